//! Compilation units: the program's file and its interface, the prelude, and other files.
//!
//! A unit is read when a path first goes through it. Its values are then assumptions.

use tycert_schema::Origin;

use super::copy::Names;
use super::terms::Computed;
use super::{Elaborator, Site, typer};
use crate::diagnostic::{Diagnostic, Error};
use crate::infer::environment::Environment;
use crate::infer::environment::modules::{File, Module, Shape, Specification};
use crate::infer::environment::scope::{Assumed, Member, ModuleId, Place, Scope, ValueId};
use crate::infer::expressions::{Clause, Typer};
use crate::infer::reader::Result;
use crate::infer::types::declarations::DeclId;
use crate::source::{Source, Span};
use crate::stack::deep;
use crate::syntax::ast::{Item, Name, Spec, TypeExprId};
use crate::syntax::{self, Symbol};

/// Reads what every program starts with: the built-in types, and `Stdlib`.
pub(in crate::infer) fn read_prelude(env: &mut Environment) -> std::result::Result<(), Error> {
    let [predefined, stdlib] = [(); 2].map(|()| env.add_module(Module::default()));
    env.module_mut(stdlib).library = true;
    let bases = (0..DeclId::BASES.len() as u32).map(|n| env.types.common(DeclId(n)));
    env.bases = bases.collect();
    let prelude = &env.sources.prelude;
    for (home, source) in
        [(predefined, prelude.predefined()), (stdlib, prelude.signature("Stdlib"))]
    {
        interface(env, &source, (home, Scope::default()), Origin::Prelude)
            .map_err(|it| it.in_source(&source))?;
    }
    // The exceptions of `Stdlib` that are built in are only other names for those.
    let built_in = |item: &Specification| match *item {
        Specification::Exception(name, _) => {
            let is_namesake = |it: &&Specification| matches!(it, Specification::Exception(own, _) if *own == name);
            env.module(predefined).signature.iter().find(is_namesake)
        }
        _ => None,
    };
    let signature = env
        .module(stdlib)
        .signature
        .iter()
        .map(|item| built_in(item).unwrap_or(item).clone())
        .collect();
    env.specify(stdlib, signature);
    Ok(())
}

/// Types the program's items. Returns the module that they make.
pub(in crate::infer) fn file<'a>(typer: &mut Typer<'a>, items: &'a [Item]) -> Result<ModuleId> {
    let (mut clauses, mut elaborator) = (Vec::new(), Elaborator::new(typer));
    elaborator.is_global = true;
    let span = items.last().map(|it| it.span).unwrap_or_default();
    let module = elaborator.structure(items, Site::ANONYMOUS, &mut clauses, span)?;
    typer.out.items.extend(clauses.into_iter().filter_map(Clause::into_definition));
    typer.check_tags().map(|()| module)
}

/// The signature that the program's own interface gives.
pub(in crate::infer) fn signature<'a>(
    typer: &mut Typer<'a>,
    specs: &'a [Spec],
) -> Result<ModuleId> {
    let (mut elaborator, span) = (Elaborator::new(typer), specs.last().map(|it| it.span));
    let birth = elaborator.birth();
    let module = elaborator.new_module(Site::ANONYMOUS, birth);
    elaborator.specifications(specs, module, Site::ANONYMOUS, span.unwrap_or_default())
}

/// Adds the last item of a unit, which seals the file with its interface.
pub(in crate::infer) fn seal(
    typer: &mut Typer,
    (file, interface): (ModuleId, ModuleId),
    name: &str,
) -> Result {
    let (mut elaborator, mut clauses, span) = (Elaborator::new(typer), Vec::new(), Span::default());
    let mut matching = elaborator.matching(span);
    matching.is_file = true;
    let (term, realised) = (matching.module(file, interface)?, matching.realised);
    let ty = elaborator.env.type_of(interface, false);
    let term = elaborator.seal_term(term, realised, ty, span);
    elaborator.is_global = true;
    // Only its variable has the unit's name: its members are known by their paths within it.
    let name = elaborator.env.names.intern(name);
    elaborator.env.module_mut(interface).name = Some(name);
    elaborator.bind(
        Computed { term, module: interface, packed: None },
        Site::ANONYMOUS,
        &mut clauses,
        span,
    )?;
    typer.env.module_mut(interface).name = None;
    typer.out.items.extend(clauses.into_iter().filter_map(Clause::into_definition));
    Ok(())
}

/// A typing that the user gives.
pub(in crate::infer) fn assume(typer: &mut Typer, name: Name, ty: TypeExprId) -> Result {
    let scheme = typer.declared_scheme(ty)?;
    let id =
        typer.value(name.symbol, scheme, Place::Assumed(Box::new(Assumed::from(Origin::Given))));
    typer.scope.bind(name.symbol, Member::Value(id));
    Ok(())
}

/// Reads an interface into a module that is empty so far, and assumes its values.
pub(in crate::infer) fn interface(
    env: &mut Environment,
    source: &Source,
    (home, scope): (ModuleId, Scope),
    origin: Origin,
) -> Result {
    let parsed = syntax::parse_import(source, &mut env.names).map_err(Error::into_diagnostic)?;
    let mut typer = typer(env, &parsed.ast, scope, home, origin.clone());
    let mut elaborator = Elaborator::new(&mut typer);
    elaborator.imported = (origin != Origin::Given).then(|| source.clone());
    let (site, span) = (Site::within(home), Span::default());
    let module = elaborator
        .specifications(&parsed.root, home, site, span)
        .map_err(|it| it.within(source))?;
    adopt(env, module, home, &origin);
    Ok(())
}

/// Types an implementation that has no interface, and keeps only its signature.
fn implementation(
    env: &mut Environment,
    source: &Source,
    (home, scope): (ModuleId, Scope),
    origin: Origin,
) -> Result {
    let parsed = syntax::parse_imported_implementation(source, &mut env.names)
        .map_err(Error::into_diagnostic)?;
    let mut typer = typer(env, &parsed.ast, scope, home, Origin::Program);
    let (mut elaborator, span) = (Elaborator::new(&mut typer), Span::default());
    elaborator.imported = Some(source.clone());
    let typed = elaborator.quietly(|this| {
        this.is_global = true;
        let module = this.structure(&parsed.root, Site::ANONYMOUS, &mut Vec::new(), span)?;
        this.check_generalised(module, span).map(|()| module)
    });
    elaborator.origin = origin.clone();
    let module =
        typed.and_then(|module| elaborator.copy(module, Site::within(home), Names::Fresh, span));
    adopt(env, module.map_err(|it| it.within(source))?, home, &origin);
    Ok(())
}

/// Gives a unit its signature, whose values are assumed.
fn adopt(env: &mut Environment, signature: ModuleId, unit: ModuleId, origin: &Origin) {
    if signature != unit {
        env.module_mut(unit).gap = env.module(signature).gap.clone();
        env.specify(unit, env.module(signature).signature.clone());
    }
    let mut pending = vec![unit];
    while let Some(module) = pending.pop() {
        let mut values = Vec::from_iter(env.as_value(module));
        for item in &env.module(module).signature {
            match *item {
                Specification::Value(_, id) => values.push(id),
                Specification::Module(_, inner) => pending.push(inner),
                _ => {}
            }
        }
        for id in values {
            let assumed = match (env.external(id), origin) {
                (Some(external), Origin::Unit(_)) => external.redeclared(),
                (Some(external), _) => Assumed { origin: origin.clone(), ..external.clone() },
                (None, _) => Assumed::from(origin.clone()),
            };
            env.value_mut(id).place = Place::Assumed(Box::new(assumed));
        }
    }
}

/// Reads a unit or unfolds an alias, unless that is done.
pub(super) fn read(env: &mut Environment, unit: ModuleId, span: Span) -> Result {
    let target = env.resolve(unit);
    if let Some(file) = &env.modules[target.0 as usize].file {
        if !env.imports.contains(&target) {
            env.imports.push(target);
        }
        file.failure.clone().map_or(Ok(()), Err)?;
    }
    match env.module(unit) {
        Module { shape: Shape::Unread, alias_of: Some(_), .. } => {
            let ast = Default::default();
            let mut typer = typer(env, &ast, Scope::default(), unit, Origin::Program);
            return Elaborator::new(&mut typer).unfold_alias(unit, span);
        }
        Module { shape: Shape::Unread | Shape::Reading, .. } => {}
        _ => return Ok(()),
    }
    let Module { shape, library, name, .. } = *env.module(unit);
    let name = name.map_or(String::new(), |name| env.names[name].into());
    match shape {
        Shape::Unread => env.module_mut(unit).shape = Shape::Reading,
        Shape::Reading => {
            return Err(Diagnostic::type_error(
                span,
                format!("the unit `{name}` depends on itself"),
            ));
        }
        _ => return Ok(()),
    }
    let (outer, imports) = (env.set_scope(None), std::mem::take(&mut env.imports));
    let own_view = env.sources.but(&name);
    let sources = std::mem::replace(&mut env.sources, own_view);
    let outcome = deep(|| {
        if library {
            let source = env.sources.prelude.signature(&name);
            return interface(env, &source, (unit, Scope::default()), Origin::Prelude);
        }
        let (source, is_interface) = env.sources.read().map_err(Error::into_diagnostic)?;
        let (scope, origin) = (opened(env)?, Origin::Unit(name.as_str().into()));
        if is_interface {
            interface(env, &source, (unit, scope), origin)
        } else {
            implementation(env, &source, (unit, scope), origin)
        }
    });
    env.set_scope(outer);
    env.sources = sources;
    let (imports, module) = (std::mem::replace(&mut env.imports, imports), env.module_mut(unit));
    module.shape = if outcome.is_ok() { Shape::Structure } else { Shape::Unread };
    if let Some(file) = &mut module.file {
        **file = File { imports, failure: outcome.clone().err() };
    }
    outcome
}

/// Reads the unit that a program would mean by this name. A fault is left for such a program.
pub(in crate::infer) fn read_named(env: &mut Environment, name: &str) {
    let (ast, span) = (Default::default(), Span::default());
    let mut typer = typer(env, &ast, Scope::default(), ModuleId::PREDEFINED, Origin::Given);
    let symbol = typer.env.names.intern(name);
    _ = typer.submodule(None, Name { symbol, span }).and_then(|it| read(typer.env, it.0, span));
}

/// The scope that the modules given with `--open` make, for the program or for another unit.
pub(in crate::infer) fn opened(env: &mut Environment) -> Result<Scope> {
    let (ast, paths) = (Default::default(), env.sources.opened());
    let mut typer = typer(env, &ast, Scope::default(), ModuleId::PREDEFINED, Origin::Given);
    for path in paths {
        let (source, mut module) = (Source::new("--open", &path), None);
        for name in path.split('.') {
            let name = Name { symbol: typer.env.names.intern(name), span: Span::of(0..path.len()) };
            let (inner, _) = typer.submodule(module, name).map_err(|it| it.within(&source))?;
            read(typer.env, inner, name.span).map_err(|it| it.within(&source))?;
            module = Some(inner);
        }
        module.into_iter().for_each(|it| typer.open(it));
    }
    Ok(typer.reader.scope)
}

impl Elaborator<'_, '_> {
    pub(super) fn read(&mut self, module: ModuleId, span: Span) -> Result {
        read(self.env, module, span)
    }

    /// A signature that stands for a module elsewhere has no weak variable.
    pub(super) fn check_generalised(&mut self, module: ModuleId, span: Span) -> Result {
        if let Shape::Functor(functor) = self.env.module(module).shape {
            return deep(|| self.check_generalised(functor.result, span));
        }
        for item in self.env.module(module).signature.clone() {
            match item {
                Specification::Module(_, inner) => deep(|| self.check_generalised(inner, span))?,
                Specification::Value(name, id) => {
                    self.check_scheme(name, id, span).or_else(|it| self.weak(module, name, it))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn check_scheme(&mut self, name: Symbol, id: ValueId, span: Span) -> Result {
        let ty = self.env.value(id).scheme.body;
        let (parts, types) = (self.env.types.reachable(ty), &self.env.types);
        if !parts.into_iter().any(|it| types.is_variable(it) && !types.rank(it).is_generic()) {
            return Ok(());
        }
        let message =
            format!("the type of `{}` has variables that cannot be generalised", self.text(name));
        let error =
            Diagnostic::type_error(self.env.items.get(&id).copied().unwrap_or(span), message);
        Err(error.note(format!("it is {}", self.excerpts().ty(ty))))
    }
}
