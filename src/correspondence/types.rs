//! Types, kinds and schemes, up to a renaming of their variables.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::{Comparison, pairwise};
use crate::stack::deep;

/// What a comparison has taken to be equal so far.
#[derive(Default)]
pub(super) struct Identified {
    atoms: Renaming<TypeAtom>,
    polytypes: FxHashMap<(Polytype, Polytype), bool>,
    /// Within one scheme or declaration: the pairs that are equal, or else are being compared.
    types: FxHashSet<(TypeId, TypeId)>,
    /// Within one scheme: its quantifiers, which may be in any order. A declaration's are not.
    bound: Option<([SchemeId; 2], Renaming<u32>)>,
}

/// A partial bijection.
#[derive(Default)]
struct Renaming<T>([FxHashMap<T, T>; 2]);

impl<T: Copy + Eq + Hash> Renaming<T> {
    fn identify(&mut self, a: T, b: T) -> bool {
        let [forwards, backwards] = &mut self.0;
        *forwards.entry(a).or_insert(b) == b && *backwards.entry(b).or_insert(a) == a
    }
}

impl Comparison<'_> {
    pub(super) fn polytype(&mut self, a: Polytype, b: Polytype) -> bool {
        if let Some(&known) = self.identified.polytypes.get(&(a, b)) {
            return known;
        }
        self.start_over();
        if let (Polytype::Scheme { scheme: a }, Polytype::Scheme { scheme: b }) = (a, b) {
            self.identified.bound = Some(([a, b], Renaming::default()));
        }
        let body = |c: &Certificate, polytype| match polytype {
            Polytype::Type(ty) => ty,
            Polytype::Scheme { scheme } => c.schemes[scheme].body,
        };
        let same = self.ty(body(self.given, a), body(self.source, b));
        self.identified.polytypes.insert((a, b), same);
        same
    }

    /// Leaves the scope of the last scheme or declaration.
    pub(super) fn start_over(&mut self) {
        (self.identified.types, self.identified.bound) = Default::default();
    }

    pub(super) fn kinds(&mut self, a: &[KindId], b: &[KindId]) -> bool {
        pairwise(a, b, |&a, &b| deep(|| self.kind(&self.given.kinds[a], &self.source.kinds[b])))
    }

    fn kind(&mut self, a: &Kind, b: &Kind) -> bool {
        let same_set = |a: &[Label], b: &[Label]| {
            let member = |&label| {
                self.labels.get(label).is_some_and(|label| b.binary_search(&label).is_ok())
            };
            a.len() == b.len() && a.iter().all(member)
        };
        let (c, d) = (&a.constraint, &b.constraint);
        let same_constraint = c.sort == d.sort
            && same_set(&c.required, &d.required)
            && pairwise(c.allowed.as_slice(), d.allowed.as_slice(), |a, b| same_set(a, b));

        let mut left: Vec<_> =
            a.relation.iter().map(|&(label, ty)| (self.labels.get(label), ty)).collect();
        let mut right: Vec<_> = b.relation.iter().map(|&(label, ty)| (Some(label), ty)).collect();
        left.sort_by_key(|&(label, _)| label);
        right.sort_by_key(|&(label, _)| label);
        same_constraint && pairwise(&left, &right, |&(l, a), &(m, b)| l == m && self.ty(a, b))
    }

    pub(super) fn types(&mut self, a: &[TypeId], b: &[TypeId]) -> bool {
        pairwise(a, b, |&a, &b| deep(|| self.ty(a, b)))
    }

    pub(super) fn ty(&mut self, a: TypeId, b: TypeId) -> bool {
        if !self.identified.types.insert((a, b)) {
            return true;
        }
        let (a, b) = (&self.given.types[a], &self.source.types[b]);
        let same_head = match (a, b) {
            (Type::Free(a), Type::Free(b)) => self.atom(*a, *b),
            (Type::Bound(a), Type::Bound(b)) => self.bound(*a, *b),
            (Type::Declared(a, _), Type::Declared(b, _)) => self.declarations.pairs(*a, *b),
            _ => a.map(|_| TypeId::default()) == b.map(|_| TypeId::default()),
        };
        same_head && self.types(&a.parts(), &b.parts())
    }

    /// Identifies two free variables, if neither is taken and their kinds agree.
    fn atom(&mut self, a: TypeAtom, b: TypeAtom) -> bool {
        let kind = |c: &Certificate, atom| {
            c.kinding.binary_search_by_key(&atom, |&(atom, _)| atom).ok().map(|at| c.kinding[at].1)
        };
        self.identified.atoms.identify(a, b)
            && self.kinds(kind(self.given, a).as_slice(), kind(self.source, b).as_slice())
    }

    /// The same for two quantifiers.
    fn bound(&mut self, a: u32, b: u32) -> bool {
        let Some(([s, t], renaming)) = &mut self.identified.bound else { return a == b };
        let (k, l) =
            (self.given.schemes[*s].kinds[a as usize], self.source.schemes[*t].kinds[b as usize]);
        renaming.identify(a, b) && self.kinds(k.as_slice(), l.as_slice())
    }
}
