//! Where variables occur in a type, and the relaxed value restriction.

use rustc_hash::FxHashMap;

use super::{Head, Level, Rank, Shape, Ty, Types};
use crate::infer::types::declarations::{Declarations, Parameter};

/// A set of positions. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    pub covariant: bool,
    pub contravariant: bool,
    /// Under the left side of an arrow or under state, at any depth.
    pub weak: bool,
}

impl Polarity {
    pub const POSITIVE: Self = Self { covariant: true, contravariant: false, weak: false };
    pub const NEGATIVE: Self = Self { covariant: false, contravariant: true, weak: true };
    pub const BOTH: Self = Self { covariant: true, contravariant: true, weak: true };

    pub fn union(self, other: Self) -> Self {
        Self {
            covariant: self.covariant | other.covariant,
            contravariant: self.contravariant | other.contravariant,
            weak: self.weak | other.weak,
        }
    }

    pub fn or_positive(self) -> Self {
        if self == Self::default() { Self::POSITIVE } else { self }
    }

    /// The positions, in the whole, of what stands at `inner` in a part that stands at `self`.
    fn compose(self, inner: Self) -> Self {
        let mut whole = Self::default();
        if inner.covariant {
            whole = self;
        }
        if inner.contravariant {
            let (covariant, contravariant) = (self.contravariant, self.covariant);
            whole = whole.union(Self { covariant, contravariant, weak: false });
        }
        if whole != Self::default() {
            whole.weak = self.weak | inner.weak;
        }
        whole
    }
}

/// The variance of a parameter, in a type that stands at some position.
pub(crate) type Reading = fn(&Parameter, Polarity) -> Polarity;

impl Types {
    /// The positions of the nodes, no older than `rank`, of types that stand at given positions.
    pub fn positions(
        &mut self,
        declarations: &Declarations,
        variance: Reading,
        mut pending: Vec<(Ty, Polarity)>,
        rank: Rank,
    ) -> FxHashMap<Ty, Polarity> {
        let mut positions: FxHashMap<Ty, Polarity> = FxHashMap::default();
        while let Some((ty, position)) = pending.pop() {
            let ty = self.expand(ty);
            self.work += 1;
            if self.rank(ty) < rank {
                continue;
            }
            let known = positions.entry(ty).or_default();
            if known.union(position) == std::mem::replace(known, known.union(position)) {
                continue;
            }
            match self.nodes[ty.index()].shape {
                Shape::Compound(head, parts) => {
                    for (n, &part) in self[parts].iter().enumerate() {
                        pending.push((
                            part,
                            position.compose(head.polarity(
                                declarations,
                                |it| variance(it, position),
                                n,
                            )),
                        ));
                    }
                }
                Shape::Kinded(kind) => {
                    pending.extend(self[kind].entries.iter().map(|entry| (entry.ty, position)));
                }
                _ => {}
            }
        }
        positions
    }

    /// Keeps the level from generalising the variables of a type that are not strictly positive.
    /// Returns whether there were any.
    pub fn weaken(&mut self, declarations: &Declarations, level: Level, ty: Ty) -> bool {
        if self.rank(ty) < level.start {
            return false;
        }
        // As in OCaml, a parameter that a declared type does not use stands where that type does.
        let variance: Reading = |it, _| it.variance.or_positive();
        let positions =
            self.positions(declarations, variance, vec![(ty, Polarity::POSITIVE)], level.start);
        let is_weak = |(&ty, position): (&Ty, &Polarity)| {
            (position.weak && !matches!(self.shape(ty), Shape::Compound(..))).then_some(ty)
        };
        let weak: Vec<Ty> = positions.iter().filter_map(is_weak).collect();
        let weakened = weak.iter().any(|&ty| self.is_variable(ty));
        if self.hidden_arguments {
            self.forget_phantoms(declarations, weak.clone());
        }
        // The type is that of a term of this level, so no declaration in it is younger.
        self.age(weak, level.outside()).is_ok() && weakened
    }

    /// Gives up the abbreviations in some kinds that drop an argument, which need not be weakened.
    fn forget_phantoms(&mut self, declarations: &Declarations, mut pending: Vec<Ty>) {
        self.walk += 1;
        while let Some(ty) = pending.pop().map(|ty| self.resolve(ty)) {
            let is_new = self.first_visit(ty);
            match self.shape(ty) {
                Shape::Compound(head, parts) if is_new => {
                    pending.extend(&self[parts]);
                    if let Head::Named(decl) = head
                        && declarations[decl]
                            .parameters
                            .iter()
                            .any(|it| it.variance == Polarity::default())
                    {
                        self.nodes[ty.index()].shape = Shape::Link(self[parts][parts.len() - 1]);
                    }
                }
                Shape::Kinded(kind) if is_new => pending.extend(self[kind].parts()),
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
