//! Where variables occur in a type, and the relaxed value restriction.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Level, Node, Presence, Rank, Shape, Ty, Types};
use crate::infer::types::declarations::{Declarations, Parameter};

/// What is declined where [`Polarity::depends_on_version`].
pub(crate) const UNUSED_AND_INVARIANT: &str =
    "relying on the variance of an unused parameter that stands in an invariant position";

/// A set of positions, known from above and from below. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    /// It may have a positive one.
    pub covariant: bool,
    pub contravariant: bool,
    /// It may have one that the value restriction does not generalise.
    pub weak: bool,
    /// Equal wholes have equal parts there.
    pub injective: bool,
    /// It surely has a positive one.
    pub positive: bool,
    pub negative: bool,
    /// It surely has one that is both. In the kernel's reading: it is somewhere within one that
    /// may be both, if only under an unused parameter, which makes it invariant in version 2.
    pub invariant: bool,
}

impl Polarity {
    const NONE: Self = Self::all(false);
    pub const INVARIANT: Self = Self::all(true);
    /// Any at all.
    pub const BOTH: Self = Self::INVARIANT.bounds();
    pub const INJECTIVE: Self = Self { injective: true, ..Self::NONE };
    pub const POSITIVE: Self = Self { covariant: true, positive: true, ..Self::INJECTIVE };
    pub const NEGATIVE: Self =
        Self { contravariant: true, negative: true, weak: true, ..Self::INJECTIVE };

    const fn all(it: bool) -> Self {
        Self {
            covariant: it,
            contravariant: it,
            weak: it,
            injective: it,
            positive: it,
            negative: it,
            invariant: it,
        }
    }

    /// What is known of it from above.
    pub const fn bounds(self) -> Self {
        Self { injective: false, positive: false, negative: false, invariant: false, ..self }
    }

    pub fn occurs(self) -> bool {
        self.covariant || self.contravariant
    }

    /// Whether each sign that it may have is one that the other may have.
    pub fn is_within(self, other: Self) -> bool {
        self.covariant <= other.covariant && self.contravariant <= other.contravariant
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            covariant: self.covariant | other.covariant,
            contravariant: self.contravariant | other.contravariant,
            weak: self.weak | other.weak,
            injective: self.injective | other.injective,
            positive: self.positive | other.positive,
            negative: self.negative | other.negative,
            invariant: self.invariant | other.invariant,
        }
    }

    /// In the kernel's reading, whether it is invariant in version 2 alone.
    pub fn depends_on_version(self) -> bool {
        self.invariant && !Self::BOTH.is_within(self)
    }

    /// The positions, in the whole, of what stands at `inner` in a part that stands at `self`.
    fn compose(self, inner: Self) -> Self {
        if self.invariant && inner.injective || (self.positive || self.negative) && inner.invariant
        {
            return Self::INVARIANT;
        }
        let signs = |(p, n): (bool, bool), (q, m): (bool, bool)| (p & q | n & m, p & m | n & q);
        let (covariant, contravariant) =
            signs((self.covariant, self.contravariant), (inner.covariant, inner.contravariant));
        let (positive, negative) =
            signs((self.positive, self.negative), (inner.positive, inner.negative));
        let weak = self.weak && inner.occurs() || self.occurs() && inner.weak;
        let injective = self.injective && inner.injective;
        Self { covariant, contravariant, weak, injective, positive, negative, invariant: false }
    }
}

/// Whose idea of variance a walk follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// OCaml's, for a declaration. It takes abbreviations at their word.
    Written,
    /// OCaml's, for the value restriction. A parameter that is not used stands where its type does.
    Restricted,
    /// The kernel's.
    Certified,
}

impl Reading {
    fn compose(self, outer: Polarity, inner: Polarity) -> Polarity {
        if self != Self::Certified {
            return outer.compose(inner);
        }
        let invariant = outer.invariant || inner.invariant || Polarity::BOTH.is_within(outer);
        Polarity { invariant, ..outer.bounds().compose(inner.bounds()) }
    }

    fn of(self, parameter: &Parameter) -> Polarity {
        match self {
            Self::Restricted if !parameter.variance.occurs() => Polarity::POSITIVE,
            Self::Restricted => parameter.variance.bounds(),
            Self::Written => parameter.variance,
            Self::Certified => parameter.certified,
        }
    }
}

impl Types {
    /// The positions of the nodes, no older than `rank`, of types that stand at given positions.
    pub fn positions(
        &mut self,
        declarations: &Declarations,
        reading: Reading,
        mut pending: Vec<(Ty, Polarity)>,
        rank: Rank,
    ) -> FxHashMap<Ty, Polarity> {
        let mut positions: FxHashMap<Ty, Polarity> = FxHashMap::default();
        while let Some((ty, position)) = pending.pop() {
            let ty = if reading == Reading::Written { self.resolve(ty) } else { self.expand(ty) };
            self.work += 1;
            if self.rank(ty) < rank {
                continue;
            }
            let known = positions.entry(ty).or_default();
            let position = known.union(position);
            if position == std::mem::replace(known, position) {
                continue;
            }
            match self.nodes[ty.index()].shape {
                Shape::Compound(head, _) => {
                    let inner = |n| head.polarity(declarations, |it| reading.of(it), n);
                    let parts = self.written_parts(ty).enumerate();
                    pending
                        .extend(parts.map(|(n, part)| (part, reading.compose(position, inner(n)))));
                }
                Shape::Kinded(kind) => pending.extend(self[kind].entries.iter().map(|entry| {
                    let is_sure = entry.presence == Presence::Required;
                    (entry.ty, if is_sure { position } else { position.bounds() })
                })),
                _ => {}
            }
        }
        positions
    }

    /// The arguments of the declared type that a type is.
    pub fn arguments(&self, ty: Ty) -> &[Ty] {
        match self.view(ty) {
            Shape::Compound(Head::Declared(_), parts) => &self[parts],
            _ => &[],
        }
    }

    /// The types that are written directly in a type. An abbreviation's are its arguments.
    pub fn written_parts(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        let (parts, entries) = match self.shape(ty) {
            Shape::Compound(Head::Named(_), parts) => (&self[parts.init()], &[][..]),
            Shape::Compound(_, parts) => (&self[parts], &[][..]),
            Shape::Kinded(kind) => (&[][..], &self[kind].entries[..]),
            _ => (&[][..], &[][..]),
        };
        parts.iter().copied().chain(entries.iter().map(|entry| entry.ty))
    }

    /// Each node that is written in some types, at any depth, from left to right.
    pub fn written_nodes(&self, roots: &[Ty]) -> Vec<Ty> {
        self.nodes_under(roots, |_| None)
    }

    /// The same, with those in the expansions of abbreviations and in the names of variants.
    pub fn all_nodes(&self, roots: &[Ty]) -> Vec<Ty> {
        self.nodes_under(roots, |shape| match shape {
            Shape::Compound(Head::Named(_), parts) => self[parts].last().copied(),
            Shape::Kinded(kind) => self[kind].name,
            _ => None,
        })
    }

    fn nodes_under(&self, roots: &[Ty], other: impl Fn(Shape) -> Option<Ty>) -> Vec<Ty> {
        let mut pending: Vec<Ty> = roots.iter().rev().copied().collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(ty) = pending.pop().map(|ty| self.resolve(ty)) {
            if seen.insert(ty) {
                found.push(ty);
                let waiting = pending.len();
                pending.extend(self.written_parts(ty).chain(other(self.shape(ty))));
                pending[waiting..].reverse();
            }
        }
        found
    }

    /// Those of them that are variables, plain or of a kind that is not exact.
    pub fn written_variables(&self, roots: &[Ty]) -> Vec<Ty> {
        let is_variable = |&ty: &Ty| self.expand(ty) == ty && self.is_variable(ty);
        self.written_nodes(roots).into_iter().filter(is_variable).collect()
    }

    /// Keeps the level from generalising the variables of a type that are not strictly positive.
    /// Returns whether there were any.
    pub fn weaken(&mut self, declarations: &Declarations, level: Level, ty: Ty) -> bool {
        if self.rank(ty) < level.start {
            return false;
        }
        let whole = vec![(ty, Polarity::POSITIVE)];
        let positions = self.positions(declarations, Reading::Restricted, whole, level.start);
        self.promised |= positions.iter().any(|(&ty, position)| {
            !position.weak
                && self.as_declared(ty).is_some_and(|id| declarations[id].needs_promise())
        });
        self.needs_version_1 |= positions.iter().any(|(&ty, position)| {
            let parameters = self.as_declared(ty).map(|id| &declarations[id].parameters);
            let mut arguments = parameters.into_iter().flatten().zip(self.arguments(ty));
            !position.weak
                && arguments.any(|(it, &argument)| {
                    it.certified.depends_on_version()
                        && !it.variance.weak
                        && self.rank(argument) >= level.start
                })
        });
        let is_weak = |(&ty, position): (&Ty, &Polarity)| {
            (position.weak && !matches!(self.shape(ty), Shape::Compound(..))).then_some(ty)
        };
        let weak: Vec<Ty> = positions.iter().filter_map(is_weak).collect();
        let weakened = weak.iter().any(|&ty| self.is_variable(ty));
        self.forget_phantoms(declarations, &weak);
        self.weakened.extend(&weak);
        // The type is that of a term of this level, so no declaration in it is younger.
        self.age(weak, level.outside()).is_ok() && weakened
    }

    /// What [`Self::end_module`] needs to know of the time before a module.
    pub fn begin_module(&mut self) -> (usize, Rank) {
        (self.weakened.len(), self.tick())
    }

    /// Makes the weak variables of a module older than its types, as OCaml does: seen from
    /// outside, those are all declared after its values.
    pub fn end_module(&mut self, (first, before): (usize, Rank)) {
        let weakened = self.weakened.split_off(first);
        for ty in self.written_nodes(&weakened) {
            self.work += 8;
            if let Node { shape: Shape::Var(_), rank, .. } = &mut self.nodes[ty.index()]
                && !rank.is_generic()
            {
                *rank = before.min(*rank);
                self.weakened.push(ty);
            }
        }
    }

    /// Gives up the abbreviations in some types that drop an argument. OCaml does so where that
    /// argument would be weakened, and in the type of a method or a field.
    pub fn forget_phantoms(&mut self, declarations: &Declarations, types: &[Ty]) {
        let mut pending = if self.hidden_arguments { types.to_vec() } else { Vec::new() };
        self.walk += 1;
        while let Some(ty) = pending.pop().map(|ty| self.resolve(ty)) {
            let is_new = self.first_visit(ty);
            match self.shape(ty) {
                Shape::Compound(head, parts) if is_new => {
                    pending.extend(&self[parts]);
                    if let Head::Named(decl) = head
                        && declarations[decl].is_abstract()
                        && declarations[decl].parameters.iter().any(|it| !it.variance.occurs())
                    {
                        self.nodes[ty.index()].shape = Shape::Link(self[parts][parts.len() - 1]);
                    }
                }
                Shape::Kinded(kind) if is_new => {
                    pending.extend(self[kind].entries.iter().map(|entry| entry.ty));
                    // The name of a variant's tags stays, whatever it drops.
                    pending.extend(self[kind].name.iter().flat_map(|&it| self.written_parts(it)));
                }
                _ => {}
            }
        }
    }
}

impl Head {
    /// The position of the n-th part of a compound type.
    pub fn polarity(
        self,
        declarations: &Declarations,
        variance: impl Fn(&Parameter) -> Polarity,
        n: usize,
    ) -> Polarity {
        match self {
            Self::Arrow | Self::Labelled { .. } if n == 0 => Polarity::NEGATIVE,
            Self::Declared(decl) | Self::Named(decl) => variance(&declarations[decl].parameters[n]),
            _ => Polarity::POSITIVE,
        }
    }
}
