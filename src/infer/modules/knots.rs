//! Copying a recursive module whose signature applies a functor to it: `type t = F(Fixed).t`.
//!
//! The application needs the twin of `t`, and that twin needs the application. So `t` is abstract
//! while the functor is applied, and gets its name back wherever it was met, once it is known.

use super::copy::Copier;
use crate::diagnostic::Diagnostic;
use crate::infer::environment::modules::Recursion;
use crate::infer::environment::scope::ModuleId;
use crate::infer::reader::Result;
use crate::infer::types::declarations::{Contents, DeclId};

impl Copier<'_, '_, '_> {
    /// `functor(argument)`, where some types of the argument may not be filled in yet.
    pub(super) fn application(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
    ) -> Result<ModuleId> {
        let waiting = self.unfilled_within(argument);
        let env = &mut *self.elaborator.env;
        let manifests = Vec::from_iter(waiting.iter().map(|&id| {
            self.knots.entry(id).or_insert(env.types.len());
            (id, env.declarations[id].manifest.take())
        }));
        let applied = self.elaborator.application(functor, argument, self.span);
        for (id, manifest) in manifests {
            self.elaborator.env.declarations[id].manifest = manifest;
        }
        applied
    }

    /// The abbreviations of a recursive module that are still the original's.
    fn unfilled_within(&self, module: ModuleId) -> Vec<DeclId> {
        let env = &*self.elaborator.env;
        if env.ancestors(module).all(|it| env.module(it).recursion == Recursion::None) {
            return Vec::new();
        }
        let is_within = |id: &DeclId| {
            let decl = &env.declarations[*id];
            decl.is_abbreviation() && env.ancestors(decl.home).any(|it| it == module)
        };
        self.unfilled.keys().copied().filter(is_within).collect()
    }

    /// Now that an abbreviation has its manifest, expands it wherever it was taken for abstract.
    pub(super) fn tie(
        &mut self,
        id: DeclId,
        Contents { types: held, result, .. }: Contents,
    ) -> Result {
        let Some(first) = self.knots.remove(&id) else { return Ok(()) };
        let types = &self.elaborator.env.types;
        let uses = Vec::from_iter(types.uses_since(first, id).filter(|&it| it != result));
        let parts = |kinds| types.parts_where(types[held][0], kinds, |_, _| true);
        if parts(false).iter().any(|it| uses.contains(it)) {
            return Err(self.elaborator.cyclic(id, self.span));
        }
        if !uses.is_empty() && parts(true).into_iter().any(|it| types.as_kind(it).is_some()) {
            let construct = "a variant or object type that is the fixed point of a functor";
            return Err(Diagnostic::declined(self.span, construct));
        }
        for node in uses {
            let arguments = self.elaborator.env.types.arguments(node).to_vec();
            let named = self.elaborator.apply_type(id, &arguments, self.span)?;
            self.elaborator.env.types.replace(node, named);
        }
        Ok(())
    }
}
