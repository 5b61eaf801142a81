//! Module aliases.
//!
//! OCaml prints a type by the path that it was reached through. So an alias is a module of its own,
//! whose types abbreviate its target's.

use super::copy::Names;
use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::infer::environment::modules::{Shape, Specification};
use crate::infer::environment::scope::{Member, ModuleId, Namespace};
use crate::infer::reader::Result;
use crate::infer::types::Rank;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::ModulePathId;

impl Elaborator<'_, '_> {
    /// `module name = path`
    pub(super) fn written_alias(
        &mut self,
        name: Symbol,
        path: ModulePathId,
    ) -> Result<Specification> {
        let (target, birth) = (self.alias_target(path)?, self.birth());
        // The modules of `Stdlib` are known by its names for them, and by no others.
        let is_own_name = self.home == ModuleId::STDLIB;
        Ok(Specification::Alias(
            name,
            if is_own_name {
                target
            } else {
                self.alias(Site::named(name, self.home), target, birth)
            },
        ))
    }

    pub(super) fn alias(&mut self, site: Site, target: ModuleId, birth: Rank) -> ModuleId {
        let id = self.new_module(site, birth);
        let module = self.env.module_mut(id);
        (module.alias_of, module.shape) = (Some(target), Shape::Unread);
        id
    }

    /// Gives an alias its members.
    pub(super) fn unfold_alias(&mut self, id: ModuleId, span: Span) -> Result {
        let (target, mut substitution) = (self.env.resolve(id), Substitution::default());
        self.read(target, span)?;
        let (scope, birth) = (self.env.module(id).scope, self.env.module(id).birth);
        let outer = self.env.set_scope(scope);
        let mut copier = self.copier(&mut substitution, span);
        (copier.aliases_within, copier.birth) = (Some(target), birth);
        let outcome = copier.fill_module(target, id, Names::Same);
        self.env.set_scope(outer);
        outcome
    }

    /// Unfolds the aliases of a module where a signature looks into them.
    pub(super) fn read_aliases(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        span: Span,
    ) -> Result {
        let inner = |item: &Specification| {
            if let Specification::Module(name, id) = *item { Some((name, id)) } else { None }
        };
        for (name, id) in Vec::from_iter(self.env.module(wanted).signature.iter().filter_map(inner))
        {
            if let Some(found) =
                self.env.member(actual, Namespace::Module, name).and_then(Member::as_module)
            {
                self.read(found, span)?;
                deep(|| self.read_aliases(found, id, span))?;
            }
        }
        Ok(())
    }
}
