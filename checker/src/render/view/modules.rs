//! The steps for modules: structures, sealing, functors and their applications.

use std::rc::Rc;

use tycert_schema::*;

use super::context::Context;
use super::steps::Premises;
use super::{Shown, View};
use crate::render::tree::{Node, Style, Text};

impl<'c> View<'c> {
    pub(super) fn structure(
        &mut self,
        node: &mut Node,
        claims: &[Claim],
        rest: &mut Premises,
        at: Context,
    ) {
        claims.iter().for_each(|claim| _ = self.claim(node, claim, rest.next(), at));
    }

    /// `t := int`, for each name that is realised.
    pub(super) fn realised(&mut self, node: &mut Node, id: RealisationId) {
        let each = self.printer.realisation(id);
        node.conditions.extend(self.listed(each, |_, text| text));
    }

    pub(super) fn functor(
        &mut self,
        node: &mut Node,
        step: &Step,
        functor: &'c Functor,
        x: &Fresh<TermAtom>,
        rest: &mut Premises,
        at: Context,
    ) {
        let parameter = match self.definition(step.ty) {
            Some(Definition::Functor(ty)) => {
                node.conditions.extend(self.formals("for any ", ty.binds));
                self.scheme(ty.parameter.into(), None)
            }
            _ => Rc::default(),
        };
        let locals = self.variables(node, [&*functor.parameter.name], x);
        self.under(&locals, vec![parameter], at, |view, at| {
            _ = view.premise(node, rest.next(), at)
        });
    }

    pub(super) fn let_module(
        &mut self,
        node: &mut Node,
        name: &'c str,
        rule: &Binding,
        rest: &mut Premises,
        at: Context,
    ) {
        let bound = rest.next();
        let mut module = self.premise(node, bound, at);
        self.note_if_wanted(node, bound, &module);
        if let Some(opening) = rule.opening {
            module = self.unpacked(node, opening);
        }
        let locals = self.variables(node, [name], &rule.fresh);
        self.under(&locals, vec![module], at, |view, at| _ = view.premise(node, rest.next(), at));
    }

    /// The signature of a module whose hidden types get new names.
    fn unpacked(&mut self, node: &mut Node, Opening { scope, ty }: Opening) -> Rc<Shown> {
        node.conditions.extend(self.formals("new ", scope));
        self.scheme(ty.into(), None)
    }

    /// `word t, u`: the type names that a scope binds.
    pub(super) fn formals(&mut self, word: &str, scope: ScopeId) -> Option<Text> {
        let formals = &self.certificate.scopes.get(scope)?.formals;
        let names = self.listed(formals, |printer, &formal| printer.type_name(formal))?;
        Some(Text::of(Style::Prose, word).then(&names))
    }

    fn definition(&self, ty: Polytype) -> Option<&'c Definition> {
        let Polytype::Type(ty) = ty else { return None };
        let Type::Declared(name, _) = self.certificate.types.get(ty)? else { return None };
        Some(&self.certificate.declarations.get(*name)?.definition)
    }
}
