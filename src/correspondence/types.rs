//! Types, kinds and schemes, up to a renaming of their variables.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_schema::*;

use super::{Comparison, Renaming, pairwise};
use crate::stack::deep;

/// What a comparison has taken to be equal so far.
#[derive(Default)]
pub(super) struct Identified {
    pub atoms: Renaming<TypeAtom>,
    pub scopes: Renaming<ScopeId>,
    pub modules: FxHashMap<(DeclarationId, DeclarationId), bool>,
    pub realisations: FxHashMap<(RealisationId, RealisationId), bool>,
    polytypes: FxHashMap<(Polytype, Polytype), bool>,
    binder: Binder,
}

/// The scheme, constructor or declaration that is being compared.
#[derive(Default)]
struct Binder {
    /// The pairs that are equal, or else are being compared.
    types: FxHashSet<(TypeId, TypeId)>,
    /// A scheme's quantifiers, which may be in any order. A declaration's variables are not.
    quantifiers: Option<([Quantifiers; 2], Renaming<u32>)>,
}

/// The quantifiers and the body of a scheme.
pub(super) fn opened(c: &Certificate, polytype: Polytype) -> (&[Option<KindId>], TypeId) {
    match polytype {
        Polytype::Type(ty) => (&[], ty),
        Polytype::Scheme { scheme } => (&c.schemes[scheme].kinds, c.schemes[scheme].body),
    }
}

impl Comparison<'_> {
    pub(super) fn polytype(&mut self, a: Polytype, b: Polytype) -> bool {
        if let Some(&known) = self.identified.polytypes.get(&(a, b)) {
            return known;
        }
        let ((k, s), (l, t)) = (opened(self.given, a), opened(self.source, b));
        let same = self.quantified([k, l], |this| this.ty(s, t));
        self.identified.polytypes.insert((a, b), same);
        same
    }

    /// Compares types whose `Bound` variables have these kinds, in any order.
    pub(super) fn quantified(
        &mut self,
        kinds: [&[Option<KindId>]; 2],
        compare: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        self.apart(|this| {
            this.identified.binder.quantifiers = Some((kinds.map(Vec::from), Renaming::default()));
            compare(this)
        })
    }

    /// Compares types whose `Bound` variables are their own, and correspond in order.
    pub(super) fn apart(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        let outer = take(&mut self.identified.binder);
        let same = deep(|| compare(self));
        self.identified.binder = outer;
        same
    }

    pub(super) fn kinds(&mut self, a: &[KindId], b: &[KindId]) -> bool {
        pairwise(a, b, |&a, &b| deep(|| self.kind(&self.given.kinds[a], &self.source.kinds[b])))
    }

    fn kind(&mut self, a: &Kind, b: &Kind) -> bool {
        let same_set = |a: &[Label], b: &[Label]| {
            let member = |&label: &Label| {
                self.labels[label.index()].is_some_and(|label| b.binary_search(&label).is_ok())
            };
            a.len() == b.len() && a.iter().all(member)
        };
        let (c, d) = (&a.constraint, &b.constraint);
        let same_constraint = c.sort == d.sort
            && same_set(&c.required, &d.required)
            && pairwise(c.allowed.as_slice(), d.allowed.as_slice(), |a, b| same_set(a, b));

        let mut left: Vec<_> =
            a.relation.iter().map(|&(label, ty)| (self.labels[label.index()], ty)).collect();
        let mut right: Vec<_> = b.relation.iter().map(|&(label, ty)| (Some(label), ty)).collect();
        left.sort_by_key(|&(label, _)| label);
        right.sort_by_key(|&(label, _)| label);
        same_constraint && pairwise(&left, &right, |&(l, a), &(m, b)| l == m && self.ty(a, b))
    }

    pub(super) fn types(&mut self, a: &[TypeId], b: &[TypeId]) -> bool {
        pairwise(a, b, |&a, &b| deep(|| self.ty(a, b)))
    }

    pub(super) fn ty(&mut self, a: TypeId, b: TypeId) -> bool {
        if !self.identified.binder.types.insert((a, b)) {
            return true;
        }
        let (a, b) = (&self.given.types[a], &self.source.types[b]);
        let same_head = match (a, b) {
            (Type::Free(a), Type::Free(b)) => self.atom(*a, *b),
            (Type::Bound(a), Type::Bound(b)) => self.bound(*a, *b),
            (Type::Declared(a, _), Type::Declared(b, _)) => self.name(*a, *b),
            (Type::Labelled(p, ..), Type::Labelled(q, ..)) => self.parameter(*p, *q),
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
        let Some(([k, l], renaming)) = &mut self.identified.binder.quantifiers else {
            return a == b;
        };
        let (k, l) = (k[a as usize], l[b as usize]);
        renaming.identify(a, b) && self.kinds(k.as_slice(), l.as_slice())
    }
}
