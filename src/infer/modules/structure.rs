//! Structures and signatures. A module is only a namespace: its definitions join those around it.

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::infer::declaring::Declarer;
use crate::infer::environment::scope::{
    Assumed, Member, Module, ModuleId, Namespace, Place, Specification,
};
use crate::infer::expressions::{Clause, Typer};
use crate::infer::reader::Result;
use crate::infer::types::Scheme;
use crate::infer::types::declarations::{ConstructorId, DeclId};
use crate::prelude;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::*;

/// The types, modules and exceptions of a structure so far, and how each came to be there.
type Defined = FxHashMap<(Namespace, Symbol), Entry>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Written,
    Included,
    /// By `include struct … end`, so that it has no other name.
    Inlined,
}

/// A structure that is being read.
struct Body<'c> {
    defined: Defined,
    /// How its present items come to be in it.
    entry: Entry,
    /// The definitions of the file, or of the expression that it stands in.
    clauses: &'c mut Vec<Clause>,
}

/// The typing of structures, in a file or in an expression.
pub(super) struct Structures<'t, 'a> {
    pub typer: &'t mut Typer<'a>,
}

impl<'a> Deref for Structures<'_, 'a> {
    type Target = Typer<'a>;

    fn deref(&self) -> &Typer<'a> {
        self.typer
    }
}

impl DerefMut for Structures<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.typer
    }
}

impl<'a> Structures<'_, 'a> {
    /// `val name : ty`
    pub fn assume(&mut self, name: Name, ty: TypeExprId) -> Result {
        let (scheme, origin) = (self.declared_scheme(ty)?, self.origin.clone());
        let (primitives, representation) = Default::default();
        self.add_assumption(name, (scheme, Assumed { origin, primitives, representation }))
    }

    fn external(&mut self, written: &External) -> Result {
        let external = Declarer::new(self).external(written)?;
        self.add_assumption(written.name, external)
    }

    fn add_assumption(&mut self, name: Name, (scheme, assumed): (Scheme, Assumed)) -> Result {
        let id = self.value(name.symbol, scheme, Place::Assumed(Box::new(assumed)));
        self.export(name.symbol, Member::Value(id));
        self.specify(Specification::Value(name.symbol, id));
        Ok(())
    }

    fn export(&mut self, name: Symbol, member: Member) {
        self.scope.bind(name, member);
        self.typer.reader.env.module_mut(self.typer.reader.home).members.bind(name, member);
    }

    fn specify(&mut self, specification: Specification) {
        self.typer.reader.env.module_mut(self.typer.reader.home).signature.push(specification);
    }

    pub fn structure(&mut self, items: &'a [Item], clauses: &mut Vec<Clause>) -> Result {
        self.items(items, &mut Body { defined: Defined::default(), entry: Entry::Written, clauses })
    }

    pub fn signature(&mut self, specs: &'a [Spec]) -> Result {
        for spec in specs {
            match &spec.kind {
                SpecKind::Val(name, ty) => self.assume(*name, *ty)?,
                SpecKind::External(it) => self.external(it)?,
                SpecKind::Types { recursive, decls } => {
                    let decls = Declarer::new(self).types(*recursive, decls)?;
                    self.export_types(&decls);
                    self.specify(Specification::Types {
                        recursive: *recursive,
                        decls,
                        included: false,
                    });
                }
                SpecKind::Exception(written) => {
                    let (name, n) = Declarer::new(self).exception(written)?;
                    self.export(name.symbol, Member::Constructor(ConstructorId::Exception(n)));
                    self.specify(Specification::Exception(name.symbol, n));
                }
                SpecKind::Extension(written) => {
                    for (name, n) in Declarer::new(self).extension(written, true)? {
                        self.export(name.symbol, Member::Constructor(ConstructorId::Exception(n)));
                        self.specify(Specification::Exception(name.symbol, n));
                    }
                }
                SpecKind::Module(Some(name), written) => {
                    let (ast, parent, before) = (self.ast, self.home, self.scope.len());
                    let ModuleType::Signature(specs) = &ast[*written] else {
                        return Err(Diagnostic::declined(spec.span, "module types"));
                    };
                    let library = self.env.module(parent).library;
                    let module = self.env.add_module(Module {
                        name: Some(name.symbol),
                        parent: Some(parent),
                        library,
                        ..Module::default()
                    });
                    self.home = module;
                    self.signature(specs)?;
                    self.scope.truncate(before);
                    self.home = parent;
                    self.export(name.symbol, Member::Module(module));
                    self.specify(Specification::Module(name.symbol, module));
                }
                SpecKind::Open(path) => {
                    let module = self.find_module(*path)?;
                    self.open(module)
                }
                _ => return Err(Diagnostic::declined(spec.span, "module types")),
            }
        }
        Ok(())
    }

    fn items(&mut self, items: &'a [Item], body: &mut Body) -> Result {
        for item in items {
            if self.clashed && !self.env.module(self.home).local {
                break;
            }
            self.within_limits(item.span)?;
            deep(|| self.item(item, body))?;
        }
        Ok(())
    }

    fn item(&mut self, item: &'a Item, body: &mut Body) -> Result {
        match &item.kind {
            ItemKind::Let { recursive, bindings } => {
                let (before, global) = (self.scope.len(), !self.env.module(self.home).local);
                self.as_item(|this| this.definitions(*recursive, bindings, global, body.clauses))?;
                let module = &mut self.typer.reader.env.modules[self.typer.reader.home.0 as usize];
                for (name, member) in self.typer.reader.scope.since(before) {
                    module.members.bind(name, member);
                    module
                        .signature
                        .extend(member.as_value().map(|id| Specification::Value(name, id)));
                }
            }
            ItemKind::Expr(expr) if self.env.module(self.home).local => {
                let (term, _) = self.as_item(|this| {
                    this.enter_let();
                    this.infer(*expr)
                })?;
                body.clauses.push(Clause::Effect(term));
            }
            ItemKind::Expr(expr) => body.clauses.push(Clause::Let(self.unnamed_definition(*expr)?)),
            ItemKind::Extension(written) => {
                for (name, n) in Declarer::new(self).extension(written, false)? {
                    self.reserve(body, Namespace::Constructor, name, body.entry)?;
                    self.export(name.symbol, Member::Constructor(ConstructorId::Exception(n)));
                    self.specify(Specification::Exception(name.symbol, n));
                    if self.env.declarations.exceptions[n as usize].rebinds.is_none() {
                        body.clauses.push(Clause::Exception(n, item.span));
                    }
                }
            }
            ItemKind::RecursiveModules(_) => {
                return Err(Diagnostic::declined(item.span, "recursive modules"));
            }
            ItemKind::ModuleType(..) => {
                return Err(Diagnostic::declined(item.span, "module types"));
            }
            ItemKind::External(external) => self.external(external)?,
            ItemKind::Types { recursive, decls: written } => {
                for decl in written {
                    self.reserve(body, Namespace::Type, decl.name, body.entry)?;
                }
                let decls = Declarer::new(self).types(*recursive, written)?;
                self.export_types(&decls);
                self.specify(Specification::Types {
                    recursive: *recursive,
                    decls,
                    included: false,
                });
            }
            ItemKind::Exception(written) => {
                let (name, n) = Declarer::new(self).exception(written)?;
                self.reserve(body, Namespace::Constructor, name, body.entry)?;
                self.export(name.symbol, Member::Constructor(ConstructorId::Exception(n)));
                self.specify(Specification::Exception(name.symbol, n));
                if let ExtensionDecl::New(_) = **written {
                    body.clauses.push(Clause::Exception(n, item.span));
                }
            }
            ItemKind::Module(name, definition) => {
                let local = self.env.module(self.home).local;
                let module =
                    self.module(name.map(|it| it.symbol), *definition, local, body.clauses)?;
                if let Some(name) = *name {
                    self.reserve(body, Namespace::Module, name, body.entry)?;
                    self.export(name.symbol, Member::Module(module));
                    self.specify(match self.ast[*definition] {
                        ModuleExpr::Path(_) => Specification::Alias(name.symbol, module),
                        _ => Specification::Module(name.symbol, module),
                    });
                }
            }
            ItemKind::Open(definition) => {
                let local = self.env.module(self.home).local;
                let module = self.module(None, *definition, local, body.clauses)?;
                let is_value = |it: &Specification| {
                    matches!(it, Specification::Value(..) | Specification::Exception(..))
                };
                let opened = self.env.module(module);
                if !local
                    && opened.name.is_none()
                    && !opened.library
                    && !opened.signature.iter().all(is_value)
                {
                    return Err(Diagnostic::declined(
                        item.span,
                        "types and modules in `open struct`",
                    ));
                }
                self.open(module);
            }
            ItemKind::Include(definition) => self.include(*definition, body, item.span)?,
        }
        Ok(())
    }

    /// Within a group, the members of an earlier type hide those of a later one. From outside the
    /// module, it is the other way round.
    fn export_types(&mut self, group: &[DeclId]) {
        let members = |&id: &DeclId| {
            let decl = &self.env.declarations[id];
            let constructors = (0..).zip(decl.constructors());
            let constructors = constructors
                .map(move |(n, it)| (it.name, Member::Constructor(ConstructorId::Variant(id, n))));
            let fields = decl.fields().iter().map(move |field| (field.name, Member::Field(id)));
            [(decl.name, Member::Type(id))].into_iter().chain(constructors).chain(fields)
        };
        let members: Vec<(Symbol, Member)> = group.iter().flat_map(members).collect();
        members.iter().rev().for_each(|&(name, member)| self.scope.bind(name, member));
        let exported = &mut self.typer.reader.env.module_mut(self.typer.reader.home).members;
        members.into_iter().for_each(|(name, member)| exported.bind(name, member));
    }

    /// Two types, modules or exceptions of a structure have different names, unless the first
    /// was included.
    fn reserve(&self, body: &mut Body, namespace: Namespace, name: Name, entry: Entry) -> Result {
        let (text, sort) = (self.text(name.symbol), namespace.word());
        match body.defined.insert((namespace, name.symbol), entry) {
            None | Some(Entry::Included) => Ok(()),
            Some(Entry::Inlined) => Err(Diagnostic::declined(
                name.span,
                format!("shadowing a {sort} of `include struct`"),
            )),
            Some(Entry::Written) => {
                let message = format!("the {sort} `{text}` is defined twice in one structure");
                Err(Diagnostic::type_error(name.span, message))
            }
        }
    }

    /// The module that a path names, or that a structure defines.
    pub fn module(
        &mut self,
        name: Option<Symbol>,
        definition: ModuleExprId,
        local: bool,
        clauses: &mut Vec<Clause>,
    ) -> Result<ModuleId> {
        let ast = self.ast;
        let items = match &ast[definition] {
            ModuleExpr::Path(path) => return self.find_module(*path),
            ModuleExpr::Structure(items) => items,
            _ => return Err(Diagnostic::declined(ast.span(definition), "functors and signatures")),
        };
        let (parent, library, before) =
            (self.home, self.env.module(self.home).library, self.scope.len());
        let module = Module { name, parent: Some(parent), local, library, ..Module::default() };
        self.home = self.env.add_module(module);
        self.structure(items, clauses)?;
        self.scope.truncate(before);
        Ok(std::mem::replace(&mut self.home, parent))
    }

    fn include(&mut self, definition: ModuleExprId, body: &mut Body, span: Span) -> Result {
        let ast = self.ast;
        let id = match &ast[definition] {
            ModuleExpr::Path(path) => self.find_module(*path)?,
            ModuleExpr::Functor(..)
            | ModuleExpr::Apply(..)
            | ModuleExpr::Constraint(..)
            | ModuleExpr::Unpack(_) => {
                return Err(Diagnostic::declined(span, "functors and signatures"));
            }
            ModuleExpr::Structure(items) => {
                let (before, exported) =
                    (self.scope.len(), self.env.module(self.home).members.len());
                let entry = std::mem::replace(&mut body.entry, Entry::Inlined);
                self.items(items, body)?;
                body.entry = entry;
                // What it opens stays within it.
                self.scope.truncate(before);
                let members =
                    self.typer.reader.env.module(self.typer.reader.home).members.since(exported);
                members.for_each(|(name, member)| self.typer.reader.scope.bind(name, member));
                return Ok(());
            }
        };
        let module = self.env.module(id);
        if module.library && !module.name.is_some_and(|name| prelude::is_whole(self.text(name))) {
            return Err(Diagnostic::declined(
                span,
                "`include` of this module of the standard library",
            ));
        }
        let (members, signature) =
            (Vec::from_iter(module.members.since(0)), module.signature.clone());
        self.env.types.spend(64 * (members.len() + signature.len()));
        members.into_iter().for_each(|(name, member)| self.export(name, member));
        for specification in signature {
            for (namespace, symbol) in specification.names(&self.env.declarations) {
                if namespace != Namespace::Value {
                    self.reserve(body, namespace, Name { symbol, span }, Entry::Included)?;
                }
            }
            self.specify(specification.included());
        }
        Ok(())
    }
}
