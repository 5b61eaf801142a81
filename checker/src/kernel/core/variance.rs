//! Where the bound variables of a type occur in it, looking through their kinds.

use tycert_schema::{Id, KindId, Type, Variance};

use super::hash::Map;
use super::rejection::Result;
use super::schemes::Schemes;
use super::types::{NODE, Ty, Types};

/// The positions in which something occurs. The default is none at all.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Polarity {
    pub positive: bool,
    pub negative: bool,
    /// Not strictly positive: somewhere left of an arrow, or in something mutable.
    pub weak: bool,
}

impl Polarity {
    pub const COVARIANT: Self = Self { positive: true, negative: false, weak: false };
    pub const CONTRAVARIANT: Self = Self { positive: false, negative: true, weak: true };
    pub const INVARIANT: Self = Self { positive: true, negative: true, weak: true };

    pub fn occurs(self) -> bool {
        self != Self::default()
    }

    pub fn is_invariant(self) -> bool {
        self.positive && self.negative
    }

    /// By sign alone. A promise of covariance gives the subtyping that justifies the relaxed
    /// value restriction, even where the position is not strictly positive.
    pub fn within(self, promise: Self) -> bool {
        (promise.positive || !self.positive) && (promise.negative || !self.negative)
    }

    /// Adds the positions of `other`, and says whether any was new.
    pub fn widen(&mut self, other: Self) -> bool {
        let before = *self;
        self.positive |= other.positive;
        self.negative |= other.negative;
        self.weak |= other.weak;
        *self != before
    }

    /// The position of what stands at `inner` in something that stands at `self`.
    fn then(self, inner: Self) -> Self {
        Self {
            positive: self.positive && inner.positive || self.negative && inner.negative,
            negative: self.positive && inner.negative || self.negative && inner.positive,
            weak: self.weak && inner.occurs() || self.occurs() && inner.weak,
        }
    }
}

impl From<Variance> for Polarity {
    fn from(declared: Variance) -> Self {
        match declared {
            Variance::Covariant => Self::COVARIANT,
            Variance::Contravariant => Self::CONTRAVARIANT,
            Variance::Invariant => Self::INVARIANT,
        }
    }
}

/// The polarity of each parameter of each declaration. The default knows of none, and so
/// takes every parameter to be invariant, which leaves plain occurrence.
#[derive(Default)]
pub struct Variances {
    pub parameters: Vec<Vec<Polarity>>,
    /// Whether an invariant position stays so under a parameter that is not used. An equation
    /// can tell `int phantom` from `string phantom`, though they have the same values.
    pub rigid: bool,
}

impl Variances {
    /// The position of a node's n-th part in the node.
    pub fn of_part(&self, node: &Type, n: usize) -> Polarity {
        match node {
            Type::Arrow(..) | Type::Labelled(..) if n == 0 => Polarity::CONTRAVARIANT,
            Type::Arrow(..) | Type::Labelled(..) | Type::Tuple(_) => Polarity::COVARIANT,
            Type::Lazy(_) | Type::Poly(..) => Polarity::COVARIANT,
            Type::Declared(id, _) => {
                self.parameters.get(id.index()).map_or(Polarity::INVARIANT, |of| of[n])
            }
            _ => Polarity::INVARIANT,
        }
    }

    /// The polarity of each variable of `kinds`, in types that are closed under them and
    /// stand at the given positions. The types in a variable's kind stand where it does.
    pub fn of_variables(
        &self,
        types: &mut Types,
        schemes: &Schemes,
        kinds: &[Option<KindId>],
        mut pending: Vec<(Ty, Polarity)>,
    ) -> Result<Vec<Polarity>> {
        types.spend(NODE * (1 + kinds.len() + pending.len()))?;
        let mut variables = vec![Polarity::default(); kinds.len()];
        let mut seen: Map<(Ty, bool), Polarity> = Map::default();
        while let Some((ty, position)) = pending.pop() {
            let rigid = self.rigid && position.is_invariant();
            if types.ceilings(ty).bound == 0
                || !seen.entry((ty, rigid)).or_default().widen(position)
            {
                continue;
            }
            let (node, waiting) = (types.node(ty), pending.len());
            for (n, &part) in node.parts().iter().enumerate() {
                let inner = if rigid { Polarity::INVARIANT } else { self.of_part(node, n) };
                pending.push((Ty(part), position.then(inner)));
            }
            if let Type::Bound(index) = *node {
                variables[index as usize].widen(position);
                let relation = kinds[index as usize].map(|id| &*schemes.kinds[id.index()].relation);
                pending.extend(relation.unwrap_or_default().iter().map(|&(_, ty)| (ty, position)));
            }
            // Paid for when pushed: the stack itself must stay within the limit.
            types.spend(NODE * (pending.len() - waiting))?;
        }
        Ok(variables)
    }
}
