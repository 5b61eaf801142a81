//! The module language.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `structure`, `expression`, `application` | structures, module expressions, and applying functors |
//! | `signature`, `constraints` | module types, and `with` |
//! | `body`, `elimination` | the items that both share, shadowing, and names that may not escape |
//! | `copy`, `substitution`, `knots` | signatures under a substitution |
//! | `aliases` | other names for modules |
//! | `folding` | results whose types would grow too large |
//! | `matching` | a module against a signature |
//! | `packages`, `conversion`, `recursive` | first-class and recursive modules |
//! | `terms` | the terms that all of these become |
//! | `units` | files: the prelude, other units, and an interface |
//! | `gaps` | the items that are left out of another unit |

mod aliases;
mod application;
mod body;
mod constraints;
mod conversion;
mod copy;
mod elimination;
mod expression;
mod folding;
mod gaps;
mod knots;
mod matching;
mod packages;
mod recursive;
mod signature;
mod structure;
mod substitution;
mod terms;
pub(super) mod units;

use std::ops::{Deref, DerefMut};

use tycert_schema::{Origin, TermId};

use super::environment::Environment;
use super::environment::abstraction::Package;
use super::environment::modules::{Definition, Module, ModuleType, ModuleTypeId};
use super::environment::scope::{Member, ModuleId, Place, Scope, Value, ValueId};
use super::expressions::{Clause, LocalModules, Typer};
use super::reader::{Modules, Reader, Result};
use super::types::declarations::DeclId;
use super::types::{Rank, Scheme, Ty};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, ModuleExprId, Name, Path, TypeExprId};

/// The typing of modules, in a file or in an expression.
struct Elaborator<'t, 'a> {
    typer: &'t mut Typer<'a>,
    /// Whether the present definitions are items of the certificate.
    is_global: bool,
    /// Whether they are in the body of an applicative functor.
    is_applicative: bool,
    /// What the next structure is known as within a `module rec`.
    anchor: Option<ModuleId>,
    /// The text, if it is that of a unit that is only imported.
    imported: Option<Source>,
    /// Why the first item that was left out of it is declined.
    declined: Option<Diagnostic>,
}

/// Where a new module stands.
#[derive(Clone, Copy)]
struct Site {
    name: Option<Symbol>,
    parent: Option<ModuleId>,
    applied: Option<(ModuleId, ModuleId)>,
    is_parameter: bool,
    /// Whether it is the twin of an item, and not of a whole signature.
    is_member: bool,
}

impl Site {
    const ANONYMOUS: Self =
        Self { name: None, parent: None, applied: None, is_parameter: false, is_member: false };

    fn named(name: Symbol, parent: ModuleId) -> Self {
        Self { name: Some(name), ..Self::within(parent) }
    }

    fn within(parent: ModuleId) -> Self {
        Self { parent: Some(parent), ..Self::ANONYMOUS }
    }

    fn parameter(name: Option<Symbol>) -> Self {
        Self { name, is_parameter: true, ..Self::ANONYMOUS }
    }
}

impl<'a> Deref for Elaborator<'_, 'a> {
    type Target = Typer<'a>;

    fn deref(&self) -> &Typer<'a> {
        self.typer
    }
}

impl DerefMut for Elaborator<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.typer
    }
}

impl<'t, 'a> Elaborator<'t, 'a> {
    fn new(typer: &'t mut Typer<'a>) -> Self {
        let (is_global, is_applicative, anchor, imported, declined) = Default::default();
        Self { typer, is_global, is_applicative, anchor, imported, declined }
    }

    /// Runs `work` for the types that it finds, and drops its terms.
    fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (mark, scope, out) = (self.mark(), self.env.scope(), self.set_aside());
        let declared = (self.env.abstraction.declared.len(), self.env.abstraction.exceptions.len());
        let outer = (std::mem::take(&mut self.is_global), std::mem::take(&mut self.is_applicative));
        let level = self.env.types.enter();
        let outcome = work(self);
        self.env.types.kinding(level, []);
        self.env.types.leave(level);
        (self.is_global, self.is_applicative) = outer;
        self.env.abstraction.declared.truncate(declared.0);
        self.env.abstraction.exceptions.truncate(declared.1);
        self.take_back(out);
        self.env.set_scope(scope);
        self.restore(mark);
        outcome
    }

    /// No variable that is older than a type of the program may stand for it.
    fn birth(&mut self) -> Rank {
        if self.origin == Origin::Program { self.env.types.tick() } else { Rank::default() }
    }

    fn new_module(
        &mut self,
        Site { name, parent, applied, is_parameter, .. }: Site,
        birth: Rank,
    ) -> ModuleId {
        let outer = parent.map(|it| self.env.module(it));
        let in_application = applied.is_some() || outer.is_some_and(|it| it.in_application);
        let (library, scope) = (outer.is_some_and(|it| it.library), self.env.scope());
        let module = Module {
            name,
            parent,
            applied,
            in_application,
            library,
            is_parameter,
            scope,
            birth,
            ..Module::default()
        };
        self.env.add_module(module)
    }

    fn new_module_type(
        &mut self,
        name: Symbol,
        home: ModuleId,
        definition: Definition,
        birth: Rank,
    ) -> ModuleTypeId {
        let scope = self.env.scope();
        let module_type =
            self.env.add_module_type(ModuleType { name, home, scope, birth, definition });
        if let Definition::Abstract(decl) = definition {
            let package = Package { module_type, shared: Vec::new(), signature: None };
            self.env.abstraction.packages.insert(decl, package);
        }
        module_type
    }

    /// The value that a functor, or a module of an abstract type, is to the kernel.
    fn module_value(&mut self, module: ModuleId, scheme: Scheme, place: Place) -> ValueId {
        let (name, home) = self.env.value_name(module);
        self.env.add_value(Value { name, home, scheme, place, weakened: None })
    }

    fn cyclic(&self, id: DeclId, span: Span) -> Diagnostic {
        let name = self.text(self.env.declarations[id].name);
        Diagnostic::type_error(span, format!("the abbreviation `{name}` is cyclic"))
    }
}

/// This layer, as those below it see it.
struct ModuleLanguage;

/// Runs `work` for a reader, which has no terms.
fn for_reader<T>(
    reader: &mut Reader,
    work: impl FnOnce(&mut Elaborator) -> Result<T>,
) -> Result<T> {
    let (ast, scope) = (Ast::default(), std::mem::take(&mut reader.scope));
    let mut typer = typer(reader.env, &ast, scope, reader.home, reader.origin.clone());
    let outcome = work(&mut Elaborator::new(&mut typer));
    reader.scope = typer.reader.scope;
    outcome
}

impl Modules for ModuleLanguage {
    fn read(&self, env: &mut Environment, unit: ModuleId, span: Span) -> Result {
        units::read(env, unit, span)
    }

    fn apply(
        &self,
        reader: &mut Reader,
        functor: ModuleId,
        argument: ModuleId,
        span: Span,
    ) -> Result<ModuleId> {
        for_reader(reader, |it| it.written_application(functor, argument, span))
    }

    fn package(
        &self,
        reader: &mut Reader,
        path: Path,
        equations: &[(Path, TypeExprId)],
        span: Span,
    ) -> Result<Ty> {
        let (module_type, ast, mut shared) =
            (reader.find_module_type(path)?, reader.ast, Vec::new());
        for &(path, written) in equations {
            let names = path.module.iter().flat_map(|&it| ast[it].names()).map(|it| it.symbol);
            let label = names
                .chain([path.symbol])
                .fold(None, |outer, name| Some(reader.env.within(outer, name)));
            shared.push((
                Name { symbol: label.unwrap_or(path.symbol), span: path.span },
                reader.annotation(written)?,
            ));
        }
        reader.numbered("type", shared.iter().map(|it| it.0))?;
        shared.sort_by_key(|it| reader.text(it.0.symbol));
        let (paths, arguments): (_, Vec<Ty>) =
            shared.into_iter().map(|(name, ty)| (name.symbol, ty)).unzip();
        let package = for_reader(reader, |it| it.package_type(module_type, paths, span))?;
        reader.apply_type(package, &arguments, span)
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
        let (mut elaborator, mut clauses) = (Elaborator::new(typer), Vec::new());
        match name {
            Some(name) => {
                let item = elaborator.named_module(name, definition, &mut clauses)?;
                let reader = &mut typer.reader;
                item.members(&reader.env.declarations, |name, member| {
                    reader.scope.bind(name, member)
                });
            }
            None if opened => _ = elaborator.open_module(definition, &mut clauses)?,
            None => _ = elaborator.bound(definition, Site::ANONYMOUS, &mut clauses)?,
        }
        Ok(clauses)
    }

    fn pack(
        &self,
        typer: &mut Typer,
        definition: ModuleExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        Elaborator::new(typer).pack(definition, expected, span)
    }

    fn repack(&self, typer: &mut Typer, term: TermId, expected: Ty, span: Span) -> Result<TermId> {
        Elaborator::new(typer).repack(term, expected, span)
    }

    fn unpack(
        &self,
        typer: &mut Typer,
        name: Option<Name>,
        variable: ValueId,
        span: Span,
    ) -> Result<Vec<Clause>> {
        let (mut elaborator, mut clauses) = (Elaborator::new(typer), Vec::new());
        let site = Site { name: name.map(|it| it.symbol), ..Site::within(elaborator.home) };
        let (term, ty) = elaborator.occurrence(variable, span);
        let computed = elaborator.unpacked(term, ty, span)?;
        let module = elaborator.bind(computed, site, &mut clauses, span)?;
        if let Some(name) = name {
            typer.scope.bind(name.symbol, Member::Module(module));
        }
        Ok(clauses)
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
