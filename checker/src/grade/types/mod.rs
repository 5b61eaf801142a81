//! The types of the certificate that is being built, with K and the names of its atoms.
//!
//! A name that nothing binds is a *free* atom. A binder takes atoms above all those, and above all
//! that have been taken, so they are fresh whatever the answer has called them.

mod forms;
mod matching;
mod words;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tycert_schema::*;

use crate::stack::deep;
pub use forms::Signature;
pub use matching::{Images, Misfit};

/// The nodes of types that one derivation may visit, and so the most free atoms that it can have.
pub const MOST_WORK: u32 = 20_000_000;

pub type Atoms = IndexSet<TypeAtom, FxBuildHasher>;

/// A scheme, or with no kinds a type.
#[derive(Clone)]
pub struct Sigma {
    pub kinds: Vec<Option<Kind>>,
    pub body: TypeId,
}

impl From<TypeId> for Sigma {
    fn from(body: TypeId) -> Self {
        Self { kinds: Vec::new(), body }
    }
}

#[derive(Clone)]
pub struct Types {
    pub certificate: Certificate,
    rows: FxHashMap<Type, TypeId>,
    /// K, for every atom that has had a kind.
    pub kinds: FxHashMap<TypeAtom, Kind>,
    /// The atoms that are free in the present Γ and K, outermost first.
    pub fixed: Atoms,
    pub names: FxHashMap<TypeAtom, String>,
    /// The atoms of the exercise's Γ that the answer has not been seen to name, and those that it
    /// has just been.
    pub unnamed: FxHashSet<TypeAtom>,
    pub learnt: Vec<(String, TypeAtom)>,
    /// What stands for a blank. It matches any type.
    pub hole: TypeId,
    pub is_ascii: bool,
    pub work: u32,
    next_free: u32,
    next_bound: u32,
}

impl Types {
    /// `others` are atoms of the exercise that its types may lack.
    pub fn new<'a>(
        mut certificate: Certificate,
        others: impl Iterator<Item = &'a TypeAtom>,
    ) -> Self {
        let rows = certificate.types.rows().iter();
        let used =
            rows.filter_map(|ty| if let Type::Free(atom) = ty { Some(atom.0) } else { None });
        let used = used
            .chain(others.map(|atom| atom.0))
            .chain(certificate.details.iter().map(|it| it.atoms));
        let last = used.chain(certificate.kinding.iter().map(|(atom, _)| atom.0)).max();
        let hole = TypeAtom(last.map_or(0, |last| last.saturating_add(1)));
        let kinding = std::mem::take(&mut certificate.kinding).into_iter();
        Self {
            kinds: kinding.map(|(atom, kind)| (atom, certificate.kinds[kind].clone())).collect(),
            hole: certificate.types.push(Type::Free(hole)),
            certificate,
            rows: FxHashMap::default(),
            fixed: Atoms::default(),
            names: [(hole, "_".into())].into_iter().collect(),
            unnamed: FxHashSet::default(),
            learnt: Vec::new(),
            is_ascii: false,
            work: 0,
            next_free: hole.0.saturating_add(1),
            next_bound: hole.0.saturating_add(2 * MOST_WORK),
        }
    }

    /// Counts a unit of work, and says whether the limit allows it.
    pub fn spend(&mut self) -> bool {
        self.spend_much(1)
    }

    pub fn spend_much(&mut self, units: u32) -> bool {
        self.work = self.work.saturating_add(units);
        self.work <= MOST_WORK
    }

    pub fn get(&self, ty: TypeId) -> &Type {
        &self.certificate.types[ty]
    }

    pub fn add(&mut self, ty: Type) -> TypeId {
        *self.rows.entry(ty).or_insert_with_key(|ty| self.certificate.types.push(ty.clone()))
    }

    pub fn as_atom(&self, ty: TypeId) -> Option<TypeAtom> {
        if let Type::Free(atom) = *self.get(ty) { Some(atom) } else { None }
    }

    pub fn free_atom(&mut self, name: &str) -> TypeAtom {
        let atom = TypeAtom(self.next_free);
        self.next_free = self.next_free.saturating_add(1);
        self.names.insert(atom, name.into());
        atom
    }

    /// `∀ᾱ ∉ L. K, ᾱ :: κ̄^ᾱ`, with `ᾱ` as types.
    pub fn introduce(&mut self, kinds: &[Option<Kind>]) -> (Fresh<TypeAtom>, Vec<TypeId>) {
        let fresh = Fresh::above(self.next_bound, kinds.len() as u32);
        self.next_bound = self.next_bound.saturating_add(kinds.len() as u32);
        let at = self.bind(&fresh.atoms, kinds);
        fresh.atoms.iter().for_each(|&atom| self.fix_kinded(atom));
        (fresh, at)
    }

    /// Notes that an atom, if it has a kind, is in the present K.
    pub fn fix_kinded(&mut self, atom: TypeAtom) {
        if self.kinds.contains_key(&atom) {
            let ty = self.add(Type::Free(atom));
            self.fix(&ty.into());
        }
    }

    fn bind(&mut self, atoms: &[TypeAtom], kinds: &[Option<Kind>]) -> Vec<TypeId> {
        let at: Vec<_> = atoms.iter().map(|&atom| self.add(Type::Free(atom))).collect();
        for (&atom, kind) in atoms.iter().zip(kinds) {
            if let Some(kind) = kind {
                let kind = self.map_kind(kind, |types, ty| types.open(ty, &at));
                self.kinds.insert(atom, kind);
            }
        }
        at
    }

    /// The same for kinds that are rows.
    pub fn give_kinds(&mut self, atoms: &[TypeAtom], kinds: &[Option<KindId>]) {
        self.bind(atoms, &self.quantifiers(kinds.iter().copied()));
    }

    fn quantifiers(&self, kinds: impl Iterator<Item = Option<KindId>>) -> Vec<Option<Kind>> {
        kinds.map(|kind| kind.map(|kind| self.certificate.kinds[kind].clone())).collect()
    }

    /// Notes that a scheme is in the present Γ.
    pub fn fix(&mut self, scheme: &Sigma) {
        let atoms = self.atoms(scheme);
        self.fixed.extend(atoms);
    }

    /// Notes that the assumptions are, and gives their atoms.
    pub fn fix_assumptions(&mut self) -> Vec<TypeAtom> {
        for n in 0..self.certificate.assumptions.len() {
            self.fix(&self.sigma(self.certificate.assumptions.rows()[n].scheme));
        }
        self.fixed.iter().copied().collect()
    }

    /// The atoms that are free in a scheme or, from there, in K.
    pub fn atoms(&self, scheme: &Sigma) -> Atoms {
        let entries = |kind: &Kind| Vec::from_iter(kind.relation.iter().rev().map(|&(_, ty)| ty));
        let mut pending: Vec<_> = scheme.kinds.iter().flatten().flat_map(entries).collect();
        pending.push(scheme.body);
        let (mut atoms, mut seen) = (Atoms::default(), FxHashSet::from_iter([self.hole]));
        while let Some(ty) = pending.pop() {
            match self.get(ty) {
                _ if !seen.insert(ty) => {}
                Type::Free(atom) => {
                    atoms.insert(*atom);
                    pending.extend(self.kinds.get(atom).into_iter().flat_map(entries));
                }
                ty => pending.extend(ty.parts().iter().rev()),
            }
        }
        atoms
    }

    pub fn has_hole(&self, ty: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            pending.extend(self.get(ty).parts().iter().filter(|&&part| seen.insert(part)));
        }
        ty == self.hole || seen.contains(&self.hole)
    }

    pub fn sigma(&self, scheme: Polytype) -> Sigma {
        match scheme {
            Polytype::Type(ty) => ty.into(),
            Polytype::Scheme { scheme } => {
                let Scheme { kinds, body } = &self.certificate.schemes[scheme];
                Sigma { kinds: self.quantifiers(kinds.iter().copied()), body: *body }
            }
        }
    }

    /// The rows for some kinds.
    pub fn store_kinds(&mut self, kinds: &[Option<Kind>]) -> Quantifiers {
        kinds.iter().map(|kind| Some(self.certificate.kinds.push(kind.clone()?))).collect()
    }

    pub fn store(&mut self, Sigma { kinds, body }: &Sigma) -> Polytype {
        match self.store_kinds(kinds) {
            kinds if kinds.is_empty() => (*body).into(),
            kinds => self.certificate.schemes.push(Scheme { kinds, body: *body }).into(),
        }
    }

    /// `τ^τ̄`
    pub fn open(&mut self, ty: TypeId, at: &[TypeId]) -> TypeId {
        let image = |leaf: &Type| {
            if let Type::Bound(n) = leaf { at.get(*n as usize).copied() } else { None }
        };
        self.replace(ty, &image, &mut FxHashMap::default())
    }

    /// `∀ᾱ :: K(ᾱ). σ`
    pub fn generalise(&mut self, atoms: &[TypeAtom], scheme: &Sigma) -> Sigma {
        let count = atoms.len() + scheme.kinds.len();
        let bound: Vec<_> = (0..count as u32).map(|n| self.add(Type::Bound(n))).collect();
        let image = |leaf: &Type| match leaf {
            Type::Free(atom) => atoms.iter().position(|it| it == atom).map(|n| bound[n]),
            Type::Bound(n) => Some(bound[atoms.len() + *n as usize]),
            _ => None,
        };
        let mut done = FxHashMap::default();
        let mut close = |types: &mut Self, ty| types.replace(ty, &image, &mut done);
        let own: Vec<_> = atoms.iter().map(|atom| self.kinds.get(atom).cloned()).collect();
        let kinds = own.iter().chain(&scheme.kinds);
        let kinds = kinds.map(|kind| Some(self.map_kind(kind.as_ref()?, &mut close))).collect();
        Sigma { kinds, body: close(self, scheme.body) }
    }

    fn map_kind(&mut self, kind: &Kind, mut map: impl FnMut(&mut Self, TypeId) -> TypeId) -> Kind {
        let relation = kind.relation.iter().map(|&(label, ty)| (label, map(self, ty))).collect();
        Kind { constraint: kind.constraint.clone(), relation }
    }

    fn replace(
        &mut self,
        ty: TypeId,
        image: &impl Fn(&Type) -> Option<TypeId>,
        done: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        let node = self.get(ty).clone();
        if let Some(known) = image(&node).or(done.get(&ty).copied()) {
            return known;
        } else if node.parts().is_empty() || !self.spend() {
            return ty;
        }
        let node = deep(|| node.map(|part| self.replace(part, image, done)));
        let new = self.add(node);
        *done.entry(ty).or_insert(new)
    }
}
