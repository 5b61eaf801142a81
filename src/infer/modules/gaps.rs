//! What is left out of a unit that is only imported.
//!
//! An item of it that is declined matters only to a program that needs that item. Its names hide
//! their earlier meanings, and to look one up is declined in turn.

use super::Elaborator;
use super::body::Body;
use crate::diagnostic::{Diagnostic, ErrorClass};
use crate::infer::environment::modules::Gap;
use crate::infer::environment::scope::{Member, ModuleId, Namespace};
use crate::infer::reader::Result;
use crate::source::Span;
use crate::syntax::{self, Symbol};

impl Elaborator<'_, '_> {
    /// Reads one item. If it is declined, it is left out, unless it could define any name.
    pub(super) fn tolerating(
        &mut self,
        body: &mut Body,
        item: Span,
        read: impl FnOnce(&mut Self, &mut Body) -> Result,
    ) -> Result {
        let (scope, mark) = (self.env.scope(), self.mark());
        let place = (self.home, self.is_global, self.is_applicative);
        let (why, source) = match (read(self, body), self.imported.as_ref()) {
            (Err(why), Some(source)) if why.class() == ErrorClass::Declined => {
                (why.within(source), source)
            }
            (outcome, _) => return outcome,
        };
        let text = &source.text()[item.range()];
        let Some(names) = syntax::defined_names(text, &mut self.typer.reader.env.names) else {
            return Err(why);
        };
        self.env.set_scope(scope);
        self.restore(mark);
        (self.home, self.is_global, self.is_applicative) = place;
        self.annotations = Default::default();
        self.leave_out(body, Gap { why, names });
        Ok(())
    }

    pub(super) fn leave_out(&mut self, body: &mut Body, Gap { why, names }: Gap) {
        for (namespace, name) in names {
            self.scope.bind(name, Member::LeftOut(namespace));
            body.left_out.insert((namespace, name), body.items.len());
        }
        self.scope.bind(Symbol::OPENED, Member::Module(body.module));
        self.declined.get_or_insert_with(|| why.clone());
        self.gap_of(body.module, why);
    }

    fn gap_of(&mut self, module: ModuleId, why: Diagnostic) -> &mut Gap {
        self.env.module_mut(module).gap.get_or_insert(Box::new(Gap { why, names: Vec::new() }))
    }

    /// Tells a module which names are still left out at its end.
    pub(super) fn close_gap(&mut self, body: &Body) {
        let Some(why) = self.env.gap(body.module) else { return };
        let mut left_out = body.left_out.clone();
        for (n, item) in body.items.iter().enumerate() {
            item.members(&self.env.declarations, |name, member| {
                if left_out.get(&(member.namespace(), name)).is_some_and(|&since| since <= n) {
                    left_out.remove(&(member.namespace(), name));
                }
            });
        }
        self.gap_of(body.module, why).names.extend(left_out.into_keys());
    }

    /// A value with a weak type is an error, unless an item that is left out may have fixed it.
    pub(super) fn weak(&mut self, module: ModuleId, name: Symbol, error: Diagnostic) -> Result {
        let why = self.declined.clone().ok_or(error)?;
        self.gap_of(module, why).names.push((Namespace::Value, name));
        self.env.module_mut(module).members.bind(name, Member::LeftOut(Namespace::Value));
        Ok(())
    }
}
