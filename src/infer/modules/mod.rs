//! The module language.

mod library;
mod structure;

use super::types::Ty;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use tycert_schema::{Origin, TermId};

use super::environment::Environment;
use super::environment::scope::{Member, ModuleId, Scope};
use super::expressions::{Clause, LocalModules, Typer};
use super::reader::{Modules, Reader, Result};
use crate::syntax::Symbol;
use crate::syntax::ast::*;
pub(super) use library::read_prelude;
use structure::Structures;

/// This layer, as those below it see it.
struct ModuleLanguage;

impl Modules for ModuleLanguage {
    fn unit(&self, env: &mut Environment, name: Symbol) -> Option<ModuleId> {
        library::module(env, name)
    }

    fn package(&self, _: &mut Reader, _: Path, _: &[(Path, TypeExprId)], span: Span) -> Result<Ty> {
        Err(Diagnostic::declined(span, "first-class modules"))
    }
}

impl LocalModules for ModuleLanguage {
    fn bind(
        &self,
        typer: &mut Typer,
        name: Option<Symbol>,
        definition: ModuleExprId,
        opened: bool,
    ) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        let module = Structures { typer }.module(name, definition, true, &mut clauses)?;
        match name {
            Some(name) => typer.scope.bind(name, Member::Module(module)),
            None if opened => typer.open(module),
            None => {}
        }
        Ok(clauses)
    }

    fn pack(&self, _: &mut Typer, _: ModuleExprId, _: Ty, span: Span) -> Result<TermId> {
        Err(Diagnostic::declined(span, "first-class modules"))
    }
}

/// A typer for the whole language.
pub(super) fn typer<'a>(
    env: &'a mut Environment,
    ast: &'a Ast,
    scope: Scope,
    home: ModuleId,
    origin: Origin,
) -> Typer<'a> {
    Typer::new(Reader::new(env, ast, (scope, home), origin, &ModuleLanguage), &ModuleLanguage)
}

pub(super) fn file<'a>(typer: &mut Typer<'a>, items: &'a [Item]) -> Result {
    let mut clauses = Vec::new();
    Structures { typer }.structure(items, &mut clauses)?;
    typer.out.items.extend(clauses.into_iter().filter_map(Clause::into_definition));
    typer.check_tags()
}

pub(super) fn interface<'a>(typer: &mut Typer<'a>, specs: &'a [Spec]) -> Result {
    Structures { typer }.signature(specs)
}

/// A typing that the user gives.
pub(super) fn assume(typer: &mut Typer, name: Name, ty: TypeExprId) -> Result {
    Structures { typer }.assume(name, ty)
}
