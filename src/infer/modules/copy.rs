//! Copying signatures under a substitution. It is how a module type is instantiated, a functor
//! applied, and a module given another name.
//!
//! A copy first makes an empty twin of everything in the signature, so that items may refer to each
//! other in any order, and then fills in their types from left to right.

use rustc_hash::FxHashMap;
use tycert_schema::{Origin, RealisationId, ScopeId};

use super::substitution::Substitution;
use super::{Elaborator, Site};
use crate::infer::environment::abstraction::{Interface, Realised};
use crate::infer::environment::modules::{
    Definition, Functor, Module, ModuleType, ModuleTypeId, Shape, Specification,
};
use crate::infer::environment::scope::{ModuleId, Place, Value, ValueId};
use crate::infer::reader::Result;
use crate::infer::types::declarations::{self, Contents, DeclId};
use crate::infer::types::{Head, Rank, Ty};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;

/// What the type names of a copy are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    /// New ones.
    Fresh,
    /// The original's: each declaration re-exports its own. So are its values and exceptions.
    Same,
    /// The same, for a module that is computed anew from the path `F(A)`.
    Shared,
    /// The original's, as functions of formals that this realises.
    Applied(RealisationId),
}

/// What a copy does with one declaration, in place of keeping its manifest.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// It is this type, or this type constructor at its own parameters.
    Is(Ty),
    Reexports(DeclId),
    /// It forgets its manifest, and unless `keeps_definition` its constructors or fields too.
    Abstracted {
        keeps_definition: bool,
    },
}

/// What is left to do for a twin.
enum Job {
    Type(DeclId),
    Value(ValueId),
    Exception(u32),
    /// A module of an abstract module type, which may have become another.
    Opaque(ModuleId),
    /// The result of a renamed functor, which is the original at the new parameter, or else the
    /// result of the renaming that is copied.
    Renamed(ModuleId, Option<ModuleId>),
    Functor(ModuleId),
    /// An alias, whose target is still the original's.
    Alias(ModuleId),
}

pub(super) struct Copier<'c, 't, 'a> {
    pub elaborator: &'c mut Elaborator<'t, 'a>,
    pub substitution: &'c mut Substitution,
    /// What is replaced before the substitution applies.
    pub forward: Substitution,
    pub changes: FxHashMap<DeclId, Change>,
    /// The module whose submodules become aliases, and are not copied.
    pub aliases_within: Option<ModuleId>,
    /// Types that are written by the name of a declaration that abbreviates them.
    pub folds: Vec<(Ty, DeclId)>,
    /// Whether a weak variable of an exact kind becomes a quantifier of each scheme that has it.
    pub quantifies_exact: bool,
    pub birth: Rank,
    pub span: Span,
    /// Whether `F(A)` becomes another path when `F` or `A` does.
    pub(super) moves_paths: bool,
    /// The twins whose types are still the original's, each with whether it is being filled.
    pub(super) unfilled: FxHashMap<DeclId, (bool, Option<Change>)>,
    /// Those that a functor has taken for abstract, since the graph had so many nodes.
    pub(super) knots: FxHashMap<DeclId, usize>,
    jobs: Vec<(Option<ScopeId>, Job)>,
}

impl<'t, 'a> Elaborator<'t, 'a> {
    pub(super) fn copier<'c>(
        &'c mut self,
        substitution: &'c mut Substitution,
        span: Span,
    ) -> Copier<'c, 't, 'a> {
        Copier {
            birth: self.birth(),
            elaborator: self,
            substitution,
            forward: Substitution::default(),
            changes: FxHashMap::default(),
            aliases_within: None,
            folds: Vec::new(),
            quantifies_exact: false,
            span,
            moves_paths: true,
            unfilled: FxHashMap::default(),
            knots: FxHashMap::default(),
            jobs: Vec::new(),
        }
    }

    /// A copy under no substitution but its own.
    pub(super) fn copy(
        &mut self,
        source: ModuleId,
        site: Site,
        names: Names,
        span: Span,
    ) -> Result<ModuleId> {
        self.copier(&mut Substitution::default(), span).module(source, site, names)
    }
}

impl Copier<'_, '_, '_> {
    pub fn module(&mut self, source: ModuleId, site: Site, names: Names) -> Result<ModuleId> {
        self.moves_paths &= names != Names::Same;
        let copy = self.twin(source, site, names)?;
        self.fill().map(|()| copy)
    }

    /// A signature that says what a module is. No term has it, so its paths `F(A)` are free to name
    /// the copies of `F` and `A`, as they do in OCaml.
    pub fn described(&mut self, source: ModuleId, site: Site) -> Result<ModuleId> {
        let copy = self.twin(source, site, Names::Same)?;
        self.fill().map(|()| copy)
    }

    /// [`Self::module`], into one that is empty so far.
    pub fn fill_module(&mut self, source: ModuleId, id: ModuleId, names: Names) -> Result {
        self.moves_paths &= names != Names::Same;
        self.twin_members(source, id, names).and_then(|()| self.fill())
    }

    /// A copy of a group of declarations that stays where they are.
    pub fn types(&mut self, group: &[DeclId]) -> Result<Vec<DeclId>> {
        let twin = |&id: &DeclId| {
            let home = self.elaborator.env.declarations[id].home;
            self.twin_type(id, home, Names::Fresh)
        };
        let twins = group.iter().map(twin).collect();
        self.fill().map(|()| twins)
    }

    /// A declaration under the substitution, which may well replace its own name.
    pub fn declaration(&mut self, id: DeclId) -> Result<DeclId> {
        let (image, home) =
            (self.substitution.types.get(&id).copied(), self.elaborator.env.declarations[id].home);
        let twin = self.twin_type(id, home, Names::Fresh);
        self.substitution.types.insert(id, image.unwrap_or(id));
        self.fill().map(|()| twin)
    }

    pub fn exception(&mut self, n: u32) -> Result<u32> {
        let home = self.elaborator.env.declarations.exceptions[n as usize].home;
        let twin = self.twin_exception(n, home, Names::Fresh);
        self.fill().map(|()| twin)
    }

    fn later(&mut self, job: Job) {
        self.jobs.push((self.elaborator.env.scope(), job));
    }

    fn origin(&self, names: Names) -> Origin {
        match names {
            // An instance is checked against what it applies, and is never assumed.
            Names::Applied(_) => Origin::Program,
            _ => self.elaborator.origin.clone(),
        }
    }

    fn twin(&mut self, source: ModuleId, site: Site, names: Names) -> Result<ModuleId> {
        let id = self.elaborator.new_module(site, self.birth);
        if site.is_member {
            self.elaborator.env.module_mut(id).recursion =
                self.elaborator.env.module(source).recursion;
        }
        self.twin_members(source, id, names).map(|()| id)
    }

    fn twin_members(&mut self, source: ModuleId, id: ModuleId, names: Names) -> Result {
        self.elaborator.within_limits(self.span)?;
        self.substitution.modules.insert(source, id);
        let env = &mut *self.elaborator.env;
        let &Module { shape, written, ref signature, ref gap, .. } = env.module(source);
        let (signature, gap) = (signature.clone(), gap.clone());
        env.types.spend(256 * (1 + signature.len()));
        let is_renamed = matches!(names, Names::Same | Names::Shared);
        let written = written.filter(|_| !is_renamed).map(|it| self.module_type(it)).transpose()?;
        let shape = match shape {
            Shape::Functor(functor) => self.twin_functor((source, id), functor, names)?,
            Shape::Abstract(module_type, value) => {
                self.later(Job::Opaque(id));
                Shape::Abstract(module_type, self.twin_value(value, id, names))
            }
            _ => Shape::Structure,
        };
        let items = signature.into_iter().map(|item| match item {
            Specification::Module(name, inner) if self.aliases_within == Some(source) => {
                Ok(self.twin_alias(inner, Site::named(name, id), inner))
            }
            _ => deep(|| self.twin_item(item, id, names)),
        });
        let items = items.collect::<Result<_>>()?;
        let module = self.elaborator.env.module_mut(id);
        (module.shape, module.written, module.gap) = (shape, written, gap);
        self.elaborator.env.specify(id, items);
        Ok(())
    }

    fn twin_item(
        &mut self,
        item: Specification,
        home: ModuleId,
        names: Names,
    ) -> Result<Specification> {
        use Specification::*;
        Ok(match item {
            Value(name, id) => Value(name, self.twin_value(id, home, names)),
            Types { recursive, decls } => {
                let decls = decls.into_iter().map(|id| self.twin_type(id, home, names)).collect();
                Types { recursive, decls }
            }
            Exception(name, n) => {
                let twin = self.twin_exception(n, home, names);
                // The original may be an exception of another name, which this one rebinds.
                self.elaborator.env.declarations.exceptions[twin as usize].constructor.name = name;
                Exception(name, twin)
            }
            Module(name, id) => {
                let site = Site { is_member: true, ..Site::named(name, home) };
                Module(name, self.twin(id, site, names)?)
            }
            Alias(name, id) => {
                let target = self.elaborator.env.module(id).alias_of.unwrap_or(id);
                let twin = self.twin_alias(id, Site::named(name, home), target);
                if let Alias(_, twin) = twin {
                    self.later(Job::Alias(twin));
                }
                twin
            }
            ModuleType(name, id) => ModuleType(name, self.twin_module_type(id, home, names)?),
        })
    }

    fn twin_alias(&mut self, source: ModuleId, site: Site, target: ModuleId) -> Specification {
        let twin = self.elaborator.alias(site, target, self.birth);
        // A module of `Stdlib` is its own alias there, and keeps its name.
        if self.elaborator.env.module(source).parent != Some(ModuleId::STDLIB) {
            self.substitution.defer(source, twin);
        }
        Specification::Alias(site.name.unwrap_or(Symbol::WILDCARD), twin)
    }

    fn twin_functor(
        &mut self,
        (source, id): (ModuleId, ModuleId),
        functor: Functor,
        names: Names,
    ) -> Result<Shape> {
        let (outer, binds) = (self.elaborator.env.scope(), self.elaborator.env.enter_scope());
        let parameter = functor.parameter.map(|parameter| {
            let name = self.elaborator.env.module(parameter).name;
            deep(|| self.twin(parameter, Site::parameter(name), Names::Fresh))
        });
        let parameter = parameter.transpose()?;
        if let Some(parameter) = parameter {
            self.bind_names(binds, parameter);
        }
        if let Names::Applied(realisation) = names {
            self.rename_formals(realisation, functor.binds, binds);
        }
        let is_renamed = matches!(names, Names::Same | Names::Shared);
        let hides = functor.hides.map(|_| self.elaborator.env.enter_scope());
        let result = match hides {
            None if is_renamed => {
                self.later(Job::Renamed(id, functor.same_as.map(|_| functor.result)));
                id
            }
            None => deep(|| self.twin(functor.result, Site::within(id), names))?,
            Some(hides) => {
                let result = deep(|| self.twin(functor.result, Site::within(id), Names::Fresh))?;
                self.bind_names(hides, result);
                result
            }
        };
        self.elaborator.env.set_scope(Some(binds));
        if !is_renamed {
            self.later(Job::Functor(id));
        }
        self.elaborator.env.set_scope(outer);
        let place =
            if names == Names::Same { Place::Same(functor.value) } else { Place::Specified };
        let env = &mut *self.elaborator.env;
        let (name, home) = env.value_name(id);
        let value = env.add_value(Value { name, home, place, ..env.value(functor.value).clone() });
        let same_as = is_renamed.then(|| functor.same_as.unwrap_or(source));
        Ok(Shape::Functor(Functor { parameter, result, binds, hides, value, same_as }))
    }

    /// The constructors of a twin that is not filled yet still hold the original's inline records.
    fn bind_names(&mut self, scope: ScopeId, twin: ModuleId) {
        let env = &mut *self.elaborator.env;
        env.bind_names(scope, twin);
        for name in &mut env.abstraction.scopes[scope].formals {
            *name = self.substitution.types.get(name).copied().unwrap_or(*name);
        }
    }

    /// The instances in a copied functor's result are functions of the copy's formals.
    fn rename_formals(&mut self, realisation: RealisationId, from: ScopeId, to: ScopeId) {
        let abstraction = &mut self.elaborator.env.abstraction;
        let formals = abstraction.scopes[from].formals.iter().zip(&abstraction.scopes[to].formals);
        let renamed = formals.map(|(&name, &by)| Realised {
            name,
            by,
            under: abstraction.between(Some(to), abstraction.scope_of(by)),
        });
        let renamed: Vec<Realised> = renamed.collect();
        abstraction.realisations[realisation].types.extend(renamed);
    }

    fn twin_value(&mut self, id: ValueId, home: ModuleId, names: Names) -> ValueId {
        let env = &mut *self.elaborator.env;
        let (original, external) = (env.value(id), env.external(id));
        let place = match (names, external) {
            (Names::Same, _) | (Names::Shared, Some(_)) => Place::Same(id),
            (_, Some(external)) => Place::Assumed(Box::new(external.redeclared())),
            _ => Place::Specified,
        };
        let twin = env.add_value(Value { home, place, ..original.clone() });
        if let Some(&item) = env.items.get(&id)
            && names == Names::Same
        {
            env.items.insert(twin, item);
        }
        self.later(Job::Value(twin));
        twin
    }

    fn twin_type(&mut self, id: DeclId, home: ModuleId, names: Names) -> DeclId {
        let (origin, env) = (self.origin(names), &mut *self.elaborator.env);
        let mut decl = declarations::Decl { home, origin, ..env.declarations[id].clone() };
        let is_nominal = !decl.is_abbreviation();
        let is_named = is_nominal || env.abstraction.respelled.contains(&id);
        let change = match names {
            Names::Same | Names::Shared if is_named && !decl.inline => Some(Change::Reexports(id)),
            _ => self.changes.get(&id).copied(),
        };
        match change {
            Some(Change::Abstracted { keeps_definition }) => {
                decl.manifest = None;
                if !keeps_definition {
                    (decl.definition, decl.members) =
                        (declarations::Definition::Abstract, FxHashMap::default());
                }
                if decl.is_abstract() {
                    decl.private = false;
                    decl.parameters.iter_mut().for_each(|it| it.make_abstract());
                }
            }
            Some(_) => {
                // Only its presence matters until it is filled in.
                let (quantifiers, types) = Default::default();
                decl.manifest = Some(Contents {
                    quantifiers,
                    types,
                    result: env.base(DeclId::UNIT),
                    indexed: false,
                });
                decl.private &= !decl.is_abstract();
            }
            None => {}
        }
        let twin = env.add_declaration(decl, self.birth);
        if let (Names::Applied(realisation), true) = (names, is_nominal) {
            env.abstraction.instances.insert(twin, (id, realisation));
        }
        let constructors = env.declarations[twin].constructors().iter();
        for inline in Vec::from_iter(constructors.filter_map(|it| env.inline_record(it.contents))) {
            self.twin_type(inline, home, if is_nominal { names } else { Names::Fresh });
        }
        self.substitution.types.insert(id, twin);
        self.unfilled.insert(twin, (false, change));
        self.later(Job::Type(twin));
        twin
    }

    fn twin_exception(&mut self, n: u32, home: ModuleId, names: Names) -> u32 {
        let (origin, env) = (self.origin(names), &mut *self.elaborator.env);
        let original = env.declarations.exceptions[n as usize].clone();
        let rebinds = (names == Names::Same).then(|| original.rebinds.unwrap_or(n));
        let inline = env.inline_record(original.constructor.contents);
        let exceptions = &mut env.declarations.exceptions;
        exceptions.push(declarations::Exception { home, origin, rebinds, ..original });
        let twin = exceptions.len() as u32 - 1;
        if let (Some(inline), Names::Fresh | Names::Applied(_)) = (inline, names) {
            self.twin_type(inline, home, names);
        }
        self.later(Job::Exception(twin));
        twin
    }

    fn twin_module_type(
        &mut self,
        id: ModuleTypeId,
        home: ModuleId,
        names: Names,
    ) -> Result<ModuleTypeId> {
        let &ModuleType { name, definition, .. } = self.elaborator.env.module_type(id);
        let definition = match (definition, names) {
            (Definition::Is(signature), _) => {
                Definition::Is(self.twin(signature, Site::within(home), Names::Fresh)?)
            }
            (Definition::Abstract(_), Names::Same | Names::Shared) => {
                Definition::Is(self.elaborator.opaque(id, Site::within(home)))
            }
            (Definition::Abstract(decl), _) => {
                let twin = self.twin_type(decl, home, names);
                self.substitution.types.remove(&decl);
                Definition::Abstract(twin)
            }
        };
        let twin = self.elaborator.new_module_type(name, home, definition, self.birth);
        self.substitution.module_types.insert(id, twin);
        Ok(twin)
    }

    fn fill(&mut self) -> Result {
        let outer = self.elaborator.env.scope();
        for (scope, job) in std::mem::take(&mut self.jobs) {
            self.elaborator.within_limits(self.span)?;
            self.elaborator.env.set_scope(scope);
            match job {
                Job::Type(id) => self.fill_type(id)?,
                Job::Value(id) => {
                    let scheme = self.scheme(self.elaborator.env.value(id).scheme)?;
                    self.elaborator.env.value_mut(id).scheme = scheme;
                }
                Job::Exception(n) => {
                    let exceptions = &self.elaborator.env.declarations.exceptions;
                    let contents =
                        self.contents(exceptions[n as usize].constructor.contents, &[], None)?;
                    let exceptions = &mut self.elaborator.env.declarations.exceptions;
                    exceptions[n as usize].constructor.contents = contents;
                }
                Job::Opaque(id) => self.fill_opaque(id)?,
                Job::Alias(id) => {
                    let target = self.elaborator.env.module(id).alias_of;
                    self.elaborator.env.module_mut(id).alias_of =
                        target.map(|it| self.module_path(it)).transpose()?;
                }
                Job::Renamed(id, result) => deep(|| self.fill_renamed(id, result))?,
                Job::Functor(id) => self.elaborator.type_functor(id),
            }
        }
        self.elaborator.env.set_scope(outer);
        Ok(())
    }

    pub(super) fn fill_type(&mut self, id: DeclId) -> Result {
        let Some((busy, change)) =
            self.unfilled.get_mut(&id).map(|it| (std::mem::replace(&mut it.0, true), it.1))
        else {
            return Ok(());
        };
        if busy {
            return Err(self.elaborator.cyclic(id, self.span));
        }
        let decl = &mut self.elaborator.env.declarations[id];
        let (has_manifest, old) = (decl.manifest.is_some(), decl.variables());
        let mut all = Vec::from_iter(decl.contents_mut().map(|it| *it));
        let parameters = self.parameters(&old);
        let renamed = Vec::from_iter(old.into_iter().zip(parameters.iter().copied()));
        let decl = &mut self.elaborator.env.declarations[id];
        decl.parameters.iter_mut().zip(&parameters).for_each(|(it, &ty)| it.variable = ty);
        // The manifest comes first, since the constructors may need it.
        if has_manifest {
            all[0] = match change {
                Some(change) => self.changed(change, id, &parameters)?,
                None => self.contents(all[0], &renamed, Some(id))?,
            };
            self.settle(id, all[0]);
            self.tie(id, all[0])?;
        }
        self.unfilled.remove(&id);
        for contents in &mut all[usize::from(has_manifest)..] {
            *contents = self.contents(*contents, &renamed, Some(id))?;
        }
        let decl = &mut self.elaborator.env.declarations[id];
        decl.contents_mut().zip(all).for_each(|(old, new)| *old = new);
        self.elaborator.env.register(id);
        Ok(())
    }

    /// The manifest that a change gives.
    fn changed(&mut self, change: Change, id: DeclId, parameters: &[Ty]) -> Result<Contents> {
        let level = self.elaborator.env.types.enter();
        let ty = match change {
            Change::Is(ty) => ty,
            Change::Reexports(original) => {
                self.elaborator.apply_type(original, parameters, self.span)?
            }
            Change::Abstracted { .. } => unreachable!("it has no manifest"),
        };
        let types = &mut self.elaborator.env.types;
        let result = types.make(Head::Declared(id), parameters);
        let quantifiers = types.generalise_all(level, [parameters, &[ty, result]].concat());
        types.leave(level);
        Ok(Contents { quantifiers, types: types.list(&[ty]), result, indexed: false })
    }

    fn settle(&mut self, id: DeclId, manifest: Contents) {
        let env = &mut *self.elaborator.env;
        let ty = env.types[manifest.types][0];
        let nominal = env.types.as_declared(ty).filter(|_| !env.declarations[id].is_abstract());
        let decl = &mut env.declarations[id];
        (decl.manifest, decl.nominal) = (Some(manifest), nominal.unwrap_or(id));
    }

    fn fill_opaque(&mut self, id: ModuleId) -> Result {
        if let Shape::Abstract(module_type, value) = self.elaborator.env.module(id).shape {
            let shape = Shape::Abstract(self.module_type(module_type)?, value);
            let env = &mut *self.elaborator.env;
            env.module_mut(id).shape = shape;
            (env.value_mut(value).name, env.value_mut(value).home) = env.value_name(id);
        }
        Ok(())
    }

    fn fill_renamed(&mut self, id: ModuleId, result: Option<ModuleId>) -> Result {
        let Shape::Functor(mut functor) = self.elaborator.env.module(id).shape else {
            return Ok(());
        };
        if let (Some(original), Some(parameter)) = (functor.same_as, functor.parameter) {
            let apply = || self.elaborator.application(original, parameter, self.span);
            let result = result.map_or_else(apply, Ok)?;
            // The same substitution has it name the functor's neighbours by their copies.
            let moved = std::mem::replace(&mut self.moves_paths, true);
            functor.result = self.module(result, Site::within(id), Names::Shared)?;
            self.moves_paths = moved;
            self.elaborator.env.module_mut(id).shape = Shape::Functor(functor);
        }
        Ok(())
    }
}

impl Elaborator<'_, '_> {
    /// Gives a functor's value the type that its parameter and result make.
    pub(super) fn type_functor(&mut self, id: ModuleId) {
        let env = &mut *self.env;
        let Shape::Functor(Functor { parameter, result, binds, hides, value, .. }) =
            env.module(id).shape
        else {
            return;
        };
        let outer = env.set_scope(Some(binds));
        let parameter = env.parameter_type(parameter);
        let result = match hides {
            Some(hides) => env.packed_type(result, hides),
            None => env.type_of(result, false),
        };
        env.value_mut(value).scheme =
            env.add_interface(Interface::Functor { binds, parameter, result }).into();
        env.set_scope(outer);
    }
}
