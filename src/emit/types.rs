//! From nodes of the graph to rows of types, kinds and schemes, each stored once.
//!
//! The first atoms are set aside for the variables that no quantifier binds. A quantifier gets the
//! next atom when its binder is entered, and its scheme is its type closed over that atom.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use tycert_schema::*;

use super::rows::Rows;
use crate::infer::derivation::label;
use crate::infer::environment::Environment;
use crate::infer::types::declarations::{Decl, DeclId, ModuleId};
use crate::infer::types::{self as graph, Column, Head, Presence, Shape, Ty, Tys};
use crate::stack::deep;

/// The generation of the images that never go stale: those of variables.
const LASTING: u32 = u32::MAX;

pub(super) struct TypeTables<'a> {
    pub env: &'a Environment,
    pub rows: Rows,
    types: IndexSet<Type, FxBuildHasher>,
    /// One for each of `types`.
    facts: Vec<Facts>,
    kinds: IndexSet<Kind, FxBuildHasher>,
    schemes: IndexSet<Scheme, FxBuildHasher>,
    /// The row of each node, and the generation in which it was found.
    images: Column<(u32, TypeId)>,
    /// The variable that each atom was last given to.
    variables: Vec<Ty>,
    /// It changes when a variable that two bindings share gets another atom.
    generation: u32,
    /// The next of the atoms that are set aside.
    free: u32,
    /// The first atom that is not in use.
    next: u32,
    /// The first that has never been.
    highest: u32,
    closing: Closing,
}

struct Facts {
    /// A number above all its atoms.
    ceiling: u32,
    /// The last closing that met it, and what it became there.
    closed: (u32, TypeId),
}

/// The replacement of some atoms by bound variables that is under way.
#[derive(Default)]
struct Closing {
    number: u32,
    /// The least of those atoms.
    floor: u32,
}

/// The atoms that are in use at some step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Scope(u32);

impl<'a> TypeTables<'a> {
    pub fn new(env: &'a Environment) -> Self {
        Self {
            env,
            rows: Rows::new(env),
            types: IndexSet::default(),
            facts: Vec::new(),
            kinds: IndexSet::default(),
            schemes: IndexSet::default(),
            images: env.types.column((0, TypeId(0))),
            variables: Vec::new(),
            generation: 1,
            free: 0,
            next: env.types.count_free() as u32,
            highest: 0,
            closing: Closing::default(),
        }
    }

    pub fn scope(&self) -> Scope {
        Scope(self.next)
    }

    pub fn restore(&mut self, scope: Scope) {
        self.next = scope.0;
    }

    /// Gives the next atoms to the variables of some lists.
    pub fn introduce(&mut self, lists: &[Tys]) -> Fresh<TypeAtom> {
        let (avoid, graph) = (self.next, &self.env.types);
        for &variable in lists.iter().flat_map(|&list| &graph[list]) {
            let atom = self.give(self.next, variable);
            let image = (LASTING, self.intern(atom));
            let before = std::mem::replace(&mut self.images[graph.expand(variable).index()], image);
            self.generation += u32::from(before.0 == LASTING && before != image);
            self.next += 1;
        }
        self.highest = self.highest.max(self.next);
        Fresh::above(avoid, self.next - avoid)
    }

    /// The same, as the K that they add.
    pub fn kinding(&mut self, lists: &[Tys]) -> Kinding {
        let fresh = self.introduce(lists);
        Kinding { fresh, kinds: self.abstract_over(lists) }
    }

    fn give(&mut self, atom: u32, variable: Ty) -> Type {
        if self.variables.len() <= atom as usize {
            self.variables.resize(atom as usize + 1, variable);
        }
        self.variables[atom as usize] = variable;
        Type::Free(TypeAtom(atom))
    }

    pub fn row(&self, ty: TypeId) -> &Type {
        &self.types[ty.index()]
    }

    /// The kind of a type, if it is an atom that has one.
    pub fn kind_of(&self, ty: TypeId) -> Option<&'a graph::Kind> {
        let Type::Free(atom) = self.row(ty) else { return None };
        self.env.types.as_kind(self.variables[atom.index()])
    }

    fn intern(&mut self, ty: Type) -> TypeId {
        let (row, is_new) = self.types.insert_full(ty);
        if is_new {
            let ceiling = match &self.types[row] {
                Type::Free(atom) => atom.0 + 1,
                ty => ty
                    .parts()
                    .iter()
                    .map(|part| self.facts[part.index()].ceiling)
                    .max()
                    .unwrap_or(0),
            };
            self.facts.push(Facts { ceiling, closed: (0, TypeId(0)) });
        }
        TypeId(row as u32)
    }

    #[inline]
    pub fn ty(&mut self, ty: Ty) -> TypeId {
        let ty = self.env.types.expand(ty);
        match self.images[ty.index()] {
            (generation, image) if generation >= self.generation => image,
            _ => self.translate(ty),
        }
    }

    pub fn list(&mut self, types: Tys) -> List<TypeId> {
        self.env.types[types].iter().map(|&ty| self.ty(ty)).collect()
    }

    fn translate(&mut self, ty: Ty) -> TypeId {
        let (generation, row) = match self.env.types.shape(ty) {
            Shape::Compound(head, parts) => {
                let parts = deep(|| self.list(parts));
                (self.generation, self.compound(head, parts))
            }
            Shape::Universal(n, _) => (LASTING, Type::Universal(n)),
            _ => {
                self.free += 1;
                (LASTING, self.give(self.free - 1, ty))
            }
        };
        let image = self.intern(row);
        self.images[ty.index()] = (generation, image);
        image
    }

    fn compound(&mut self, head: Head, parts: List<TypeId>) -> Type {
        match head {
            Head::Arrow => Type::Arrow(parts[0], parts[1]),
            Head::Labelled { label: name, optional } => {
                let label = self.rows.label(label(name));
                Type::Labelled(Parameter { label, optional }, parts[0], parts[1])
            }
            Head::Tuple => Type::Tuple(parts),
            Head::Poly(count) => Type::Poly(count, parts[0]),
            Head::Declared(DeclId::ARRAY) => Type::Array(parts[0]),
            Head::Declared(DeclId::LAZY) => Type::Lazy(parts[0]),
            Head::Declared(decl) | Head::Named(decl) => match DeclId::BASES.get(decl.index()) {
                Some(&base) => Type::Base(base),
                None => Type::Declared(self.rows.declaration(decl), parts),
            },
        }
    }

    /// The atom of a variable.
    pub fn atom(&mut self, variable: Ty) -> TypeAtom {
        let row = self.ty(variable);
        TypeAtom(self.facts[row.index()].ceiling - 1)
    }

    /// A scheme whose quantifiers have their atoms.
    pub fn scheme(&mut self, scheme: graph::Scheme) -> Polytype {
        if scheme.quantifiers.is_empty() {
            return self.ty(scheme.body).into();
        }
        let kinds = self.abstract_over(&[scheme.quantifiers]);
        let scheme = Scheme { kinds, body: self.closed(scheme.body) };
        SchemeId(self.schemes.insert_full(scheme).0 as u32).into()
    }

    /// A scheme that stands by itself, outside any derivation.
    pub fn closed_scheme(&mut self, scheme: graph::Scheme) -> Polytype {
        let outer = self.scope();
        self.introduce(&[scheme.quantifiers]);
        let scheme = self.scheme(scheme);
        self.restore(outer);
        scheme
    }

    /// A declared type at the variables of its declaration.
    pub fn at_parameters(&mut self, id: DeclId, count: usize) -> TypeId {
        let parameters = (0..count as u32).map(|n| self.intern(Type::Bound(n))).collect();
        let ty = self.compound(Head::Declared(id), parameters);
        self.intern(ty)
    }

    /// Whether no declaration can mention an atom.
    pub fn is_closed(&self) -> bool {
        // The types of modules, and the locally abstract and existential types, are in no module.
        let is_made = |it: &Decl| it.home == ModuleId::PREDEFINED && it.origin == Origin::Program;
        let all = &self.env.declarations.types;
        !all[all.copied()..].iter().any(is_made)
    }

    /// The variables of declarations get atoms that differ from those that they may mention.
    pub fn start_declarations(&mut self) {
        if !self.is_closed() {
            self.next = self.next.max(self.highest);
        }
    }

    /// Starts to close over some variables, which [`Self::closed`] goes on with, and gives their kinds.
    pub fn abstract_over(&mut self, lists: &[Tys]) -> Quantifiers {
        let graph = &self.env.types;
        let variables = lists.iter().flat_map(|&list| &graph[list]);
        self.closing = Closing { number: self.closing.number + 1, floor: u32::MAX };
        for (index, &variable) in (0..).zip(variables.clone()) {
            let (free, bound) = (self.ty(variable), self.intern(Type::Bound(index)));
            self.facts[free.index()].closed = (self.closing.number, bound);
            self.closing.floor = self.closing.floor.min(self.atom(variable).0);
        }
        variables.map(|&variable| graph.as_kind(variable).map(|kind| self.kind(kind))).collect()
    }

    #[inline]
    pub fn closed(&mut self, ty: Ty) -> TypeId {
        let row = self.ty(ty);
        self.close(row)
    }

    fn close(&mut self, row: TypeId) -> TypeId {
        let Facts { ceiling, closed: (number, image) } = self.facts[row.index()];
        if ceiling <= self.closing.floor {
            return row;
        }
        if number == self.closing.number {
            return image;
        }
        let ty = self.types[row.index()].clone().map(|part| deep(|| self.close(part)));
        let image = self.intern(ty);
        self.facts[row.index()].closed = (self.closing.number, image);
        image
    }

    /// A kind, under the present closing.
    fn kind(&mut self, kind: &graph::Kind) -> KindId {
        let (mut required, mut allowed) = (Vec::new(), Vec::new());
        for entry in kind.allowed() {
            let row = self.rows.label(label(entry.label));
            required.extend((entry.presence == Presence::Required).then_some(row));
            allowed.extend(kind.closed.then_some(row));
        }
        required.sort_unstable();
        allowed.sort_unstable();
        let constraint =
            Constraint { sort: kind.sort, required, allowed: kind.closed.then_some(allowed) };
        let relation =
            kind.entries.iter().map(|it| (self.rows.label(label(it.label)), self.closed(it.ty)));
        let kind = Kind { constraint, relation: relation.collect() };
        KindId(self.kinds.insert_full(kind).0 as u32)
    }

    /// Adds the initial K and the declarations, and hands over the tables.
    pub fn finish(mut self, certificate: &mut Certificate) {
        let graph = &self.env.types;
        self.abstract_over(&[]);
        for variable in graph.free_kinded() {
            let (atom, kind) = (self.atom(variable), graph.as_kind(variable));
            certificate.kinding.extend(kind.map(|kind| (atom, self.kind(kind))));
        }
        certificate.kinding.sort_unstable();
        self.declare(certificate);
        let text = |&label: &Label| self.env.names[self.env.symbol(label)].into();
        certificate.labels = self.rows.labels.iter().map(text).collect();
        certificate.types = self.types.into_iter().collect();
        certificate.kinds = self.kinds.into_iter().collect();
        certificate.schemes = self.schemes.into_iter().collect();
    }
}
