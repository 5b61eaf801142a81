//! What the kernel is told of type names: which scope binds them, which functor's names they apply,
//! and the types of modules.

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::{Origin, RealisationId, ScopeId, Table};

use super::Environment;
use super::modules::ModuleTypeId;
use super::scope::ModuleId;
use crate::infer::types::declarations::{Decl, DeclId, Parameter};
use crate::infer::types::{Rank, Scheme, Ty};
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Default)]
pub(crate) struct Abstraction {
    pub scopes: Table<ScopeId, Binder>,
    /// Each change of the present scope, after so many declarations.
    changes: Vec<(usize, Option<ScopeId>)>,
    pub realisations: Table<RealisationId, Realisation>,
    pub instances: FxHashMap<DeclId, (DeclId, RealisationId)>,
    pub interfaces: FxHashMap<DeclId, Interface>,
    /// The package types, and the types that stand for abstract module types.
    pub packages: FxHashMap<DeclId, Package>,
    /// Those that have been written, by their module type and the types that they share.
    pub package_types: FxHashMap<(ModuleTypeId, Vec<Symbol>), DeclId>,
    /// Each path `F(A)` that has been met.
    pub applications: FxHashMap<(ModuleId, ModuleId), ModuleId>,
    /// How many of them are being made only to keep the name of an abbreviation.
    pub renaming: u32,
    /// The types of `F(A)`, where a path is an alias, that abbreviate those of the same without it.
    pub respelled: FxHashSet<DeclId>,
    /// The results of functors whose types were too deep to keep, each with what it is printed as.
    pub folded: FxHashMap<ModuleId, ModuleId>,
    /// What the program declares, which has a row whether or not it is used.
    pub declared: Vec<DeclId>,
    pub exceptions: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Binder {
    pub parent: Option<ScopeId>,
    pub depth: u32,
    pub formals: Vec<DeclId>,
}

#[derive(Clone)]
pub(crate) struct Realisation {
    pub scope: Option<ScopeId>,
    pub types: Vec<Realised>,
}

/// `name` is `by`, which for a name within functors stands under scopes for their parameters.
#[derive(Clone)]
pub(crate) struct Realised {
    pub name: DeclId,
    pub by: DeclId,
    pub under: Vec<ScopeId>,
}

/// The type of a module, to the kernel.
#[derive(Clone)]
pub(crate) enum Interface {
    Signature {
        hides: Option<ScopeId>,
        values: Vec<(Symbol, Scheme)>,
        exceptions: Vec<(Symbol, u32)>,
    },
    Functor {
        binds: ScopeId,
        parameter: Ty,
        result: Ty,
    },
}

/// `(module S with type t = …)`, whose parameters are the shared types.
#[derive(Clone)]
pub(crate) struct Package {
    pub module_type: ModuleTypeId,
    /// Their paths, in alphabetical order.
    pub shared: Vec<Symbol>,
    /// A copy of the signature, with the shared types in it. An abstract module type has none.
    pub signature: Option<(ModuleId, Vec<DeclId>)>,
}

impl Abstraction {
    /// The scope in which a declaration was made.
    pub fn scope_of(&self, decl: DeclId) -> Option<ScopeId> {
        let earlier = self.changes.partition_point(|&(count, _)| count <= decl.index());
        self.changes[..earlier].last()?.1
    }

    pub fn depth(&self, scope: Option<ScopeId>) -> u32 {
        scope.map_or(0, |scope| self.scopes[scope].depth)
    }

    /// The scopes below `outer`, down to `inner`.
    pub fn between(&self, outer: Option<ScopeId>, inner: Option<ScopeId>) -> Vec<ScopeId> {
        let branch = std::iter::successors(inner, |&scope| self.scopes[scope].parent);
        let mut scopes = Vec::from_iter(branch.take_while(|&scope| Some(scope) != outer));
        scopes.reverse();
        scopes
    }
}

impl Environment {
    /// The scope of what is declared next.
    pub fn scope(&self) -> Option<ScopeId> {
        self.abstraction.changes.last()?.1
    }

    /// Makes another scope the present one, and returns the one before.
    pub fn set_scope(&mut self, scope: Option<ScopeId>) -> Option<ScopeId> {
        let before = self.scope();
        if before != scope {
            self.abstraction.changes.push((self.declarations.types.len(), scope));
        }
        before
    }

    /// Enters a new scope, whose formals are not known yet.
    pub fn enter_scope(&mut self) -> ScopeId {
        let parent = self.scope();
        let depth = self.abstraction.depth(parent) + 1;
        let scope = self.abstraction.scopes.push(Binder { parent, depth, formals: Vec::new() });
        self.set_scope(Some(scope));
        scope
    }

    /// A type that some types mention, and that only exists within a scope.
    pub fn scoped_type_in(&self, types: &[Ty]) -> Option<DeclId> {
        let mentioned = self.types.all_nodes(types).into_iter();
        let mut mentioned = mentioned.filter_map(|ty| self.types.as_declared(ty));
        mentioned.find(|&decl| self.abstraction.scope_of(decl).is_some())
    }

    /// Has a scope bind the type names of a module.
    pub fn bind_names(&mut self, scope: ScopeId, module: ModuleId) {
        self.abstraction.scopes[scope].formals = self.names_of(module);
    }

    /// Adds a declaration, which is its own nominal type until it is said otherwise.
    pub fn add_declaration(&mut self, decl: Decl, birth: Rank) -> DeclId {
        let id = DeclId(self.declarations.types.len() as u32);
        self.types.declare(birth);
        self.declarations.types.push(Decl { nominal: id, ..decl });
        id
    }

    /// An abstract type, which is invariant in each of its parameters.
    pub fn add_abstract(
        &mut self,
        name: Symbol,
        home: ModuleId,
        arity: usize,
        birth: Rank,
    ) -> DeclId {
        let level = self.types.enter();
        let variables = self.types.fresh_list(arity);
        let variables = self.types[variables].to_vec();
        self.types.generalise_all(level, variables.iter().copied());
        self.types.leave(level);
        let parameters = variables.into_iter().map(Parameter::unknown).collect();
        let decl =
            Decl::new(name, home, Origin::Program, Span::default(), parameters, DeclId::UNIT);
        self.add_declaration(decl, birth)
    }

    /// A type of modules, which stands in the present scope or just outside the one that it binds.
    pub fn add_interface(&mut self, interface: Interface) -> Ty {
        let (bound, name) = match interface {
            Interface::Signature { hides, .. } => (hides, "signature"),
            Interface::Functor { binds, .. } => (Some(binds), "functor"),
        };
        let home = bound.map_or(self.scope(), |scope| self.abstraction.scopes[scope].parent);
        let (before, name) = (self.set_scope(home), self.names.intern(name));
        let id = self.add_abstract(name, ModuleId::PREDEFINED, 0, Rank::default());
        self.set_scope(before);
        self.abstraction.interfaces.insert(id, interface);
        self.types.constant(id)
    }

    /// The signature of a module's components.
    pub fn signature_of(&mut self, module: ModuleId, hides: Option<ScopeId>) -> Interface {
        let components = self.components(module);
        let values =
            components.values.into_iter().map(|(label, id)| (label, self.value(id).scheme));
        Interface::Signature { hides, values: values.collect(), exceptions: components.exceptions }
    }

    /// The type of a module. One that is `boxed` is a structure even if it is a functor.
    pub fn type_of(&mut self, module: ModuleId, boxed: bool) -> Ty {
        match self.as_value(module) {
            Some(value) if !boxed => self.value(value).scheme.body,
            _ => {
                let signature = self.signature_of(module, None);
                self.add_interface(signature)
            }
        }
    }

    /// That of a functor's parameter, where `()` is the empty structure.
    pub fn parameter_type(&mut self, parameter: Option<ModuleId>) -> Ty {
        let (values, exceptions) = Default::default();
        match parameter {
            Some(module) => self.type_of(module, false),
            None => self.add_interface(Interface::Signature { hides: None, values, exceptions }),
        }
    }

    /// The type of a module whose names a scope hides.
    pub fn packed_type(&mut self, module: ModuleId, hides: ScopeId) -> Ty {
        let signature = self.signature_of(module, Some(hides));
        self.add_interface(signature)
    }
}
