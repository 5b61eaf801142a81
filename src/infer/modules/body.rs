//! What structures and signatures have in common: items that come into scope one by one, may be
//! included from elsewhere, and may shadow each other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elimination::Hidden;
use super::{Elaborator, Site};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::modules::{Definition, Module, Shape, Specification};
use crate::infer::environment::scope::{ModuleId, Namespace};
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{ModuleTypeId, Name};

/// The items of a structure or a signature so far.
pub(super) struct Body {
    pub module: ModuleId,
    pub items: Vec<Specification>,
    pub hidden: Hidden,
    /// The names that declined items may define, each after so many of `items`.
    pub left_out: FxHashMap<(Namespace, Symbol), usize>,
    /// The names other than those of values, each with whether a later item may shadow it.
    defined: FxHashMap<(Namespace, Symbol), bool>,
    outer: (usize, ModuleId),
}

impl Elaborator<'_, '_> {
    pub(super) fn begin(&mut self, module: ModuleId) -> Body {
        let outer = (self.scope.len(), std::mem::replace(&mut self.home, module));
        let (items, hidden, left_out, defined) = Default::default();
        Body { module, items, hidden, left_out, defined, outer }
    }

    /// Adds an item that is written there.
    pub(super) fn add(&mut self, body: &mut Body, item: Specification, span: Span) -> Result {
        self.add_item(body, item, false, span)
    }

    /// Two types, modules or exceptions have different names, unless the first was included.
    fn add_item(
        &mut self,
        body: &mut Body,
        item: Specification,
        is_included: bool,
        span: Span,
    ) -> Result {
        let mut members = Vec::new();
        item.members(&self.env.declarations, |name, member| members.push((name, member)));
        for &(name, member) in &members {
            let namespace = member.namespace();
            let is_unique = match item {
                Specification::Value(..) => false,
                Specification::Types { .. } => namespace == Namespace::Type,
                _ => true,
            };
            if is_unique && body.defined.insert((namespace, name), is_included) == Some(false) {
                let at = member
                    .as_type()
                    .filter(|_| !is_included)
                    .map_or(span, |it| self.env.declarations[it].span);
                let message = format!(
                    "the {} `{}` is defined twice in one structure",
                    namespace.word(),
                    self.text(name)
                );
                return Err(Diagnostic::type_error(at, message));
            }
        }
        // Where a group is written, the members of an earlier type hide those of a later one.
        if !is_included {
            members.reverse();
        }
        members.into_iter().for_each(|(name, member)| self.scope.bind(name, member));
        body.items.push(item);
        Ok(())
    }

    /// Adds the items of a module that has no name, and was made for this.
    pub(super) fn include(&mut self, body: &mut Body, module: ModuleId, span: Span) -> Result {
        self.check_structure(module, span)?;
        let Module { signature: items, gap, .. } = self.env.module(module);
        let (items, gap) = (items.clone(), gap.clone());
        self.env.types.spend(64 * items.len());
        items.into_iter().try_for_each(|item| self.add_item(body, item, true, span))?;
        match gap {
            Some(gap) if self.imported.is_none() => return Err(gap.why),
            Some(gap) => self.leave_out(body, *gap),
            None => {}
        }
        Ok(())
    }

    pub(super) fn check_structure(&self, module: ModuleId, span: Span) -> Result {
        let sort = match self.env.module(module).shape {
            Shape::Functor(_) => "a functor",
            Shape::Abstract(..) => "of an abstract module type",
            _ => return Ok(()),
        };
        Err(Diagnostic::type_error(span, format!("this module is {sort}, and has no members")))
    }

    pub(super) fn define_module_type(
        &mut self,
        name: Name,
        written: Option<ModuleTypeId>,
    ) -> Result<Specification> {
        let home = self.home;
        let signature = written.map(|it| self.signature(it, Site::within(home))).transpose()?;
        let birth = self.birth();
        let definition = signature.map_or_else(
            || {
                let decl = self.env.add_abstract(name.symbol, home, 0, birth);
                self.typer.reader.env.declarations[decl].origin = self.origin.clone();
                Definition::Abstract(decl)
            },
            Definition::Is,
        );
        Ok(Specification::ModuleType(
            name.symbol,
            self.new_module_type(name.symbol, home, definition, birth),
        ))
    }

    /// Gives the module its signature, less what is shadowed. If that leaves types abstract, it also
    /// gives the signature in which they are.
    pub(super) fn end(&mut self, body: Body, site: Site, span: Span) -> Result<Option<ModuleId>> {
        self.close_gap(&body);
        let Body { module, mut items, mut hidden, outer, .. } = body;
        self.scope.truncate(outer.0);
        self.home = outer.1;
        let mut later = FxHashSet::default();
        let mut is_last = |namespace, name| later.insert((namespace, name));
        items.reverse();
        items.retain_mut(|item| match *item {
            Specification::Value(name, _) => is_last(Namespace::Value, name),
            Specification::Exception(name, _) => is_last(Namespace::Constructor, name),
            Specification::Module(name, id) | Specification::Alias(name, id) => {
                is_last(Namespace::Module, name) || !hidden.modules.insert(id)
            }
            Specification::ModuleType(name, id) => {
                is_last(Namespace::ModuleType, name) || !hidden.module_types.insert(id)
            }
            Specification::Types { ref mut decls, .. } => {
                let name = |id: DeclId| self.env.declarations[id].name;
                decls.retain(|&id| is_last(Namespace::Type, name(id)) || !hidden.types.insert(id));
                !decls.is_empty()
            }
        });
        items.reverse();
        self.env.specify(module, items);
        self.eliminate(module, &hidden, site, span)
    }
}
