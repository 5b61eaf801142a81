//! The modules that a file mentions and does not define, as `ocamldep -modules` finds them.
//!
//! It takes nothing but syntax, so it may name too many: after `open M` of another file, a
//! submodule of `M` looks like a file of its own.

mod core;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Symbol;
use super::ast::{
    Ast, FunctorParameter, Item, ItemKind, ModuleExpr, ModuleExprId, ModulePathId, ModuleType,
    ModuleTypeId, Name, Path, PathStep, Spec, SpecKind, WithKind,
};
use crate::stack::deep;

/// The free modules of an implementation, each at a place that mentions it.
pub(crate) fn of_implementation(ast: &Ast, items: &[Item]) -> Vec<Name> {
    let mut walk = Walk::new(ast);
    walk.structure(items);
    walk.free.into_values().collect()
}

/// The free modules of an interface.
pub(crate) fn of_interface(ast: &Ast, specs: &[Spec]) -> Vec<Name> {
    let mut walk = Walk::new(ast);
    walk.signature(specs);
    walk.free.into_values().collect()
}

/// The submodules that a module is known to have, as an index of [`Walk::shapes`].
type Shape = usize;

/// The shape of a module that syntax says nothing about.
const UNKNOWN: Shape = 0;

type Submodules = FxHashMap<Symbol, Shape>;

struct Walk<'a> {
    ast: &'a Ast,
    free: IndexMap<Symbol, Name, FxBuildHasher>,
    shapes: Vec<Submodules>,
    scope: Submodules,
    /// Each name that was bound, and what it meant before.
    trail: Vec<(Symbol, Option<Shape>)>,
}

impl<'a> Walk<'a> {
    fn new(ast: &'a Ast) -> Self {
        let (free, scope, trail) = Default::default();
        Self { ast, free, shapes: vec![Submodules::default()], scope, trail }
    }

    /// Walks a phrase, and forgets the modules that it binds.
    fn scoped<T>(&mut self, phrase: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.trail.len();
        let result = deep(|| phrase(self));
        for (name, before) in self.trail.drain(mark..).rev() {
            match before {
                Some(shape) => self.scope.insert(name, shape),
                None => self.scope.remove(&name),
            };
        }
        result
    }

    fn bind(&mut self, name: Option<Name>, shape: Shape) {
        if let Some(Name { symbol, .. }) = name {
            self.trail.push((symbol, self.scope.insert(symbol, shape)));
        }
    }

    /// Binds a module that is part of the `whole` being walked.
    fn define(&mut self, whole: &mut Submodules, name: Option<Name>, shape: Shape) {
        self.bind(name, shape);
        whole.extend(name.map(|name| (name.symbol, shape)));
    }

    fn open(&mut self, shape: Shape) {
        for (&name, &inner) in &self.shapes[shape] {
            self.trail.push((name, self.scope.insert(name, inner)));
        }
    }

    fn include(&mut self, whole: &mut Submodules, shape: Shape) {
        self.open(shape);
        whole.extend(&self.shapes[shape]);
    }

    /// The shape of a structure or a signature, from a walk of each of its `parts`.
    fn whole<T>(&mut self, parts: &[T], walk: fn(&mut Self, &mut Submodules, &T)) -> Shape {
        let mut whole = Submodules::default();
        self.scoped(|this| parts.iter().for_each(|part| walk(this, &mut whole, part)));
        self.shapes.push(whole);
        self.shapes.len() - 1
    }

    fn path(&mut self, path: Path) {
        if let Some(module) = path.module {
            self.module_path(module);
        }
    }

    fn module_path(&mut self, path: ModulePathId) -> Shape {
        let path = &self.ast[path];
        let root = self.scope.get(&path.root.symbol).copied().unwrap_or_else(|| {
            self.free.entry(path.root.symbol).or_insert(path.root);
            UNKNOWN
        });
        path.steps.iter().fold(root, |shape, step| match *step {
            PathStep::Dot(name) => *self.shapes[shape].get(&name.symbol).unwrap_or(&UNKNOWN),
            PathStep::Apply(argument) => {
                deep(|| self.module_path(argument));
                UNKNOWN
            }
        })
    }

    fn parameter(&mut self, parameter: FunctorParameter) {
        if let FunctorParameter::Named(name, ty) = parameter {
            let shape = self.module_type(ty);
            self.bind(name, shape);
        }
    }

    fn module(&mut self, module: ModuleExprId) -> Shape {
        self.scoped(|this| {
            match this.ast[module] {
                ModuleExpr::Path(path) => return this.module_path(path),
                ModuleExpr::Structure(ref items) => return this.structure(items),
                ModuleExpr::Constraint(inner, ty) => {
                    this.module(inner);
                    return this.module_type(ty);
                }
                ModuleExpr::Functor(parameter, body) => {
                    this.parameter(parameter);
                    this.module(body);
                }
                ModuleExpr::Apply(functor, argument) => {
                    this.module(functor);
                    this.module(argument);
                }
                ModuleExpr::Unpack(expr) => this.expr(expr),
            }
            UNKNOWN
        })
    }

    fn module_type(&mut self, ty: ModuleTypeId) -> Shape {
        self.scoped(|this| {
            match this.ast[ty] {
                ModuleType::Signature(ref specs) => return this.signature(specs),
                ModuleType::Alias(path) => return this.module_path(path),
                ModuleType::TypeOf(module) => return this.module(module),
                ModuleType::Path(path) => this.path(path),
                ModuleType::Functor(parameter, body) => {
                    this.parameter(parameter);
                    this.module_type(body);
                }
                ModuleType::With(base, ref constraints) => {
                    this.module_type(base);
                    for constraint in constraints {
                        match constraint.kind {
                            WithKind::Type(ref decl) => this.type_declaration(decl),
                            WithKind::Module(path) => _ = this.module_path(path),
                            WithKind::ModuleType(ty) => _ = this.module_type(ty),
                        }
                    }
                }
            }
            UNKNOWN
        })
    }

    fn structure(&mut self, items: &[Item]) -> Shape {
        self.whole(items, |this, whole, item| match item.kind {
            ItemKind::Let { ref bindings, .. } => this.bindings(bindings),
            ItemKind::Expr(expr) => this.expr(expr),
            ItemKind::External(ref external) => this.ty(external.ty),
            ItemKind::Types { ref decls, .. } => {
                decls.iter().for_each(|decl| this.type_declaration(decl));
            }
            ItemKind::Extension(ref extension) => this.extension(extension),
            ItemKind::Exception(ref exception) => this.extension_constructor(exception),
            ItemKind::Module(name, module) => {
                let shape = this.module(module);
                this.define(whole, name, shape);
            }
            ItemKind::RecursiveModules(ref members) => {
                members.iter().for_each(|member| this.define(whole, member.name, UNKNOWN));
                members.iter().for_each(|member| _ = this.module(member.body));
            }
            ItemKind::ModuleType(_, ty) => _ = ty.map(|ty| this.module_type(ty)),
            ItemKind::Open(module) => {
                let shape = this.module(module);
                this.open(shape);
            }
            ItemKind::Include(module) => {
                let shape = this.module(module);
                this.include(whole, shape);
            }
        })
    }

    fn signature(&mut self, specs: &[Spec]) -> Shape {
        self.whole(specs, |this, whole, spec| match spec.kind {
            SpecKind::Val(_, ty) => this.ty(ty),
            SpecKind::External(ref external) => this.ty(external.ty),
            SpecKind::Types { ref decls, .. } | SpecKind::TypeSubstitutions(ref decls) => {
                decls.iter().for_each(|decl| this.type_declaration(decl));
            }
            SpecKind::Extension(ref extension) => this.extension(extension),
            SpecKind::Exception(ref exception) => this.extension_constructor(exception),
            SpecKind::Module(name, ty) => {
                let shape = this.module_type(ty);
                this.define(whole, name, shape);
            }
            SpecKind::ModuleSubstitution(name, path) => {
                let shape = this.module_path(path);
                this.bind(Some(name), shape);
            }
            SpecKind::RecursiveModules(ref members) => {
                members.iter().for_each(|member| this.define(whole, member.name, UNKNOWN));
                members.iter().for_each(|member| _ = this.module_type(member.body));
            }
            SpecKind::ModuleType(_, ty) => _ = ty.map(|ty| this.module_type(ty)),
            SpecKind::ModuleTypeSubstitution(_, ty) => _ = this.module_type(ty),
            SpecKind::Open(path) => {
                let shape = this.module_path(path);
                this.open(shape);
            }
            SpecKind::Include(ty) => {
                let shape = this.module_type(ty);
                this.include(whole, shape);
            }
        })
    }
}
