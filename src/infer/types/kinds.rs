//! Kinds, and their conjunction (Garrigue, sections 3 and 6).
//!
//! One representation serves all the constraint domains. An object has only required labels.
//! OCaml's variants forget a masked tag and may not be empty; the domains of `pure` keep both.

use std::ops::Range;

use tycert_schema::Sort;

use super::{Clash, KindId, Rank, Shape, Ty, Types};
use crate::syntax::Symbol;

/// Where a label stands between the bounds of a constraint. A conjunction has the greater of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Presence {
    /// In the upper bound alone. Its types are a conjunction.
    Possible,
    /// Outside the upper bound, though it still has types.
    Masked,
    /// In a pattern that is being typed: possible, but with one type, and not to be masked.
    Matched,
    /// In the lower bound.
    Required,
}

/// One pair of the relation R.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub label: Symbol,
    pub presence: Presence,
    pub ty: Ty,
}

#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub sort: Sort,
    /// Whether the upper bound is the labels that are not masked, and not all labels.
    pub closed: bool,
    /// Whether it is of Fig. 6's domain, where a masked label keeps its types.
    pub masking: bool,
    /// By label. The entries of one label have one presence.
    pub entries: Vec<Entry>,
    /// The name that `as` gave the variable.
    pub alias: Option<Symbol>,
    /// The abbreviation `t` for these very tags, in `[< t ]` or `[> t ]`.
    pub name: Option<Ty>,
}

impl Kind {
    pub fn new(sort: Sort, closed: bool, mut entries: Vec<Entry>) -> Self {
        entries.sort_by_key(|entry| entry.label);
        Self { sort, closed, masking: false, entries, alias: None, name: None }
    }

    /// Whether all variables of this kind stand for one type.
    pub fn is_exact(&self) -> bool {
        self.closed && self.allowed().all(|entry| entry.presence == Presence::Required)
    }

    /// Whether two kinds have one constraint, and as many types for each label.
    pub fn has_bounds_of(&self, other: &Self) -> bool {
        let bound = |entry: &Entry| (entry.label, entry.presence);
        (self.sort, self.closed) == (other.sort, other.closed)
            && self.entries.iter().map(bound).eq(other.entries.iter().map(bound))
    }

    /// The entries of each label.
    pub fn labels(&self) -> impl Iterator<Item = &[Entry]> + Clone {
        // What `chunk_by` gives is not `Clone` in Rust 1.88.
        let mut rest = &self.entries[..];
        std::iter::from_fn(move || {
            let first = rest.chunk_by(|a, b| a.label == b.label).next()?;
            rest.split_off(..first.len())
        })
    }

    /// The first entry of each label that is not masked.
    pub fn allowed(&self) -> impl Iterator<Item = Entry> + Clone {
        self.labels().map(|entries| entries[0]).filter(|entry| entry.presence != Presence::Masked)
    }

    /// The first entry of a label that is not masked.
    pub fn get(&self, label: Symbol) -> Option<Entry> {
        self.entries[self.range(label)].first().copied().filter(|e| e.presence != Presence::Masked)
    }

    pub(super) fn range(&self, label: Symbol) -> Range<usize> {
        let start = self.entries.partition_point(|entry| entry.label < label);
        start..start + self.entries[start..].iter().take_while(|e| e.label == label).count()
    }

    /// All the types that are written in it.
    pub(super) fn parts(&self) -> impl Iterator<Item = Ty> {
        self.entries.iter().map(|entry| entry.ty).chain(self.name)
    }

    /// A label that the other kind cannot do without, and that this one does not allow.
    fn lacks(&self, other: &Self) -> Option<Symbol> {
        let needed = |entry: &&Entry| entry.presence >= Presence::Matched;
        let lacking = |entry: &&Entry| self.get(entry.label).is_none();
        let entries = if self.closed { &other.entries[..] } else { &[] };
        entries.iter().filter(needed).find(lacking).map(|entry| entry.label)
    }

    /// Masks the labels that `keep` refuses.
    fn mask(&mut self, keep: impl Fn(&Entry) -> bool) {
        let masking = self.masking;
        self.entries.retain_mut(|entry| {
            let kept = keep(entry);
            if !kept {
                entry.presence = Presence::Masked;
                self.name = None;
            }
            kept || masking
        });
    }
}

impl Types {
    /// A fresh variable of this kind.
    pub fn kinded(&mut self, kind: Kind) -> Ty {
        let rank = self.tick();
        self.kinds.push(kind);
        let ty = self.add(Shape::Kinded(KindId(self.kinds.len() as u32 - 1)), rank);
        self.unbound.push(ty);
        ty
    }

    /// Conjoins the kinds of two variables, of which `survivor` is to represent both.
    pub(super) fn unify_kinds(&mut self, a: Ty, b: Ty, survivor: Ty) -> Result<(), Clash> {
        let (Shape::Kinded(found), Shape::Kinded(expected)) = (self.shape(a), self.shape(b)) else {
            return Err(Clash::Mismatch(a, b));
        };
        let sort = self[found].sort;
        if sort != self[expected].sort {
            return Err(Clash::Mismatch(a, b));
        }
        self.compatible(&self[found], &self[expected])?;
        let rank = self.rank(a).min(self.rank(b));
        self.age([a, b], rank)?;

        // The smaller kind goes into the larger, so that a variant grows in linear time.
        let into_expected = self[expected].entries.len() >= self[found].entries.len();
        let (large, small) = if into_expected { (expected, found) } else { (found, expected) };
        let emptied = Kind::new(sort, false, Vec::new());
        let added = std::mem::replace(&mut self.kinds[small.0 as usize], emptied);
        let equations = self.conjoin(large, &added, into_expected);

        self.nodes[a.index()].shape = Shape::Link(survivor);
        self.nodes[b.index()].shape = Shape::Link(survivor);
        self.nodes[survivor.index()].shape = Shape::Kinded(large);
        for (label, x, y) in equations {
            if let Err(clash) = self.unify(x, y) {
                self.separate([(a, found), (b, expected)], small, added);
                return Err(match clash {
                    Clash::Mismatch(..) => Clash::Conflict(sort, label, x, y),
                    other => other,
                });
            }
        }
        Ok(())
    }

    /// Undoes the link between two variables, so that an error can show each.
    fn separate(&mut self, variables: [(Ty, KindId); 2], small: KindId, kind: Kind) {
        self.kinds[small.0 as usize] = kind;
        for (variable, kind) in variables {
            self.nodes[variable.index()].shape = Shape::Kinded(kind);
        }
    }

    /// Whether the conjunction of two constraints is valid.
    fn compatible(&self, found: &Kind, expected: &Kind) -> Result<(), Clash> {
        let sort = found.sort;
        if let Some(label) = expected.lacks(found) {
            return Err(Clash::Lacks { sort, label, in_found: false });
        }
        if let Some(label) = found.lacks(expected) {
            return Err(Clash::Lacks { sort, label, in_found: true });
        }
        let meet = |a, b| found.get(a).and(expected.get(b)).is_some() && sort == Sort::Variant;
        if let Some(&(a, b)) = self.collisions.iter().find(|&&(a, b)| meet(a, b) || meet(b, a)) {
            return Err(Clash::Collision(a, b));
        }
        let must_meet = sort == Sort::Variant && !found.masking && found.closed && expected.closed;
        if must_meet && found.allowed().all(|entry| expected.get(entry.label).is_none()) {
            return Err(Clash::Disjoint);
        }
        Ok(())
    }

    /// Adds one kind to another. Returns the pairs of types, found and expected, that coherence
    /// then makes equal.
    fn conjoin(&mut self, id: KindId, added: &Kind, is_expected: bool) -> Vec<(Symbol, Ty, Ty)> {
        let emptied = Kind::new(added.sort, false, Vec::new());
        let mut kind = std::mem::replace(&mut self.kinds[id.0 as usize], emptied);
        let (was_closed, mut equations, mut merged) = (kind.closed, Vec::new(), Vec::new());
        self.work += added.entries.len();
        if added.closed {
            self.work += kind.entries.len();
            kind.mask(|entry| added.get(entry.label).is_some());
        }
        for new in added.labels() {
            let (label, range) = (new[0].label, kind.range(new[0].label));
            let old = &kind.entries[range.clone()];
            let presence = match old.first() {
                Some(entry) => entry.presence.max(new[0].presence),
                None if was_closed && !kind.masking => continue,
                None if was_closed => Presence::Masked,
                None => {
                    kind.name = None;
                    new[0].presence
                }
            };
            let (expected, found) = if is_expected { (old, new) } else { (new, old) };
            for &Entry { ty, .. } in expected.iter().chain(found) {
                self.work += merged.len();
                if presence >= Presence::Matched && !merged.is_empty() {
                    let first: &Entry = &merged[0];
                    equations.push((label, ty, first.ty));
                } else if !merged.iter().any(|known: &Entry| self.plainly_equal(known.ty, ty)) {
                    merged.push(Entry { label, presence, ty });
                }
            }
            if let (Some(own), true) = (old.first(), presence >= Presence::Matched) {
                // If the equations fail, each kind still shows its own type.
                merged[0].ty = own.ty;
            }
            self.work += (kind.entries.len() - range.end) * usize::from(range.is_empty()) / 64;
            kind.entries.splice(range, merged.drain(..));
        }
        let same_tags = || kind.allowed().count() == added.allowed().count();
        if kind.name.is_none() && added.name.is_some() && same_tags() {
            kind.name = added.name;
        }
        kind.closed |= added.closed;
        kind.alias = kind.alias.or(added.alias);
        self.kinds[id.0 as usize] = kind;
        equations
    }

    /// Whether two types are one node, or one constant under one name.
    fn plainly_equal(&self, a: Ty, b: Ty) -> bool {
        match (self.shape(a), self.shape(b)) {
            (Shape::Compound(f, xs), Shape::Compound(g, ys)) => f == g && self[xs] == self[ys],
            _ => self.resolve(a) == self.resolve(b),
        }
    }

    fn kind_mut(&mut self, ty: Ty) -> Option<&mut Kind> {
        match self.view(ty) {
            Shape::Kinded(kind) => Some(&mut self.kinds[kind.0 as usize]),
            _ => None,
        }
    }

    /// Closes a matched variant over the tags that are matched or required.
    pub fn close_variant(&mut self, ty: Ty) {
        if let Some(kind) = self.kind_mut(ty) {
            kind.mask(|entry| entry.presence >= Presence::Matched);
            kind.closed = true;
        }
    }

    /// Ends the typing of a tag in a pattern. If the variant has stayed open, it has the tag.
    pub fn settle_tag(&mut self, ty: Ty, label: Symbol) {
        if let Some(kind) = self.kind_mut(ty) {
            let range = kind.range(label);
            for entry in &mut kind.entries[range] {
                if entry.presence == Presence::Matched {
                    entry.presence =
                        if kind.closed { Presence::Possible } else { Presence::Required };
                }
            }
        }
    }

    /// Calls the tags of a variant by an abbreviation.
    pub fn name_variant(&mut self, ty: Ty, name: Ty) {
        let rank = self.rank(self.expand(ty));
        if let (Ok(()), Some(kind)) = (self.age([name], rank), self.kind_mut(ty)) {
            kind.name = Some(name);
        }
    }

    /// Whether a type has a variant with a tag that is allowed and not required.
    pub fn has_possible_tags(&mut self, ty: Ty) -> bool {
        let parts = self.reachable(ty);
        let mut kinds = parts.into_iter().filter_map(|part| self.as_kind(part));
        kinds.any(|kind| kind.entries.iter().any(|entry| entry.presence == Presence::Possible))
    }

    /// Whether any type has a kind.
    pub fn has_kinds(&self) -> bool {
        !self.kinds.is_empty()
    }

    /// The kinded variables that no quantifier binds: the K of the whole program.
    pub fn free_kinded(&self) -> impl Iterator<Item = Ty> {
        self.unbound.iter().copied().filter(|&ty| self.is_unbound(ty, Rank::default()))
    }

    /// Whether a node is a kinded variable, no older than `rank` and not yet generalised.
    pub(super) fn is_unbound(&self, ty: Ty, rank: Rank) -> bool {
        let node = &self.nodes[ty.index()];
        matches!(node.shape, Shape::Kinded(_)) && node.rank >= rank && !node.rank.is_generic()
    }
}
