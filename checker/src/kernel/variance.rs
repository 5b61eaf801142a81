//! Where the bound variables of a type occur in it, looking through their kinds.

use std::collections::HashMap;

use tycert_schema::{DeclarationId, Id, KindId, Type, Variance};

use super::rejection::Result;
use super::schemes::Schemes;
use super::types::{NODE, Ty, Types};

/// The positions in which something occurs. The default is none at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

    pub fn join(self, other: Self) -> Self {
        Self {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
            weak: self.weak || other.weak,
        }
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

/// The polarity of each parameter of each declaration.
#[derive(Default)]
pub struct Variances(pub Vec<Vec<Polarity>>);

impl Variances {
    /// Takes every declared type to be invariant, which leaves plain occurrence.
    pub const UNKNOWN: Self = Self(Vec::new());

    /// The position of a node's n-th part in the node.
    pub fn of_part(&self, node: &Type, n: usize) -> Polarity {
        match node {
            Type::Arrow(..) if n == 0 => Polarity::CONTRAVARIANT,
            Type::Arrow(..) | Type::Tuple(_) | Type::Lazy(_) | Type::Poly(..) => {
                Polarity::COVARIANT
            }
            Type::Declared(id, _) => self.of_parameter(*id, n).unwrap_or(Polarity::INVARIANT),
            _ => Polarity::INVARIANT,
        }
    }

    fn of_parameter(&self, id: DeclarationId, n: usize) -> Option<Polarity> {
        self.0.get(id.index())?.get(n).copied()
    }

    /// The polarity of each variable of `kinds` in types that stand at the given positions.
    /// The types in a variable's kind stand where the variable does.
    pub fn of_variables(
        &self,
        types: &mut Types,
        schemes: &Schemes,
        kinds: &[Option<KindId>],
        mut pending: Vec<(Ty, Polarity)>,
    ) -> Result<Vec<Polarity>> {
        types.spend(kinds.len())?;
        let mut variables = vec![Polarity::default(); kinds.len()];
        let mut seen: HashMap<Ty, Polarity> = HashMap::new();
        while let Some((ty, position)) = pending.pop() {
            types.spend(NODE)?;
            let known = seen.entry(ty).or_default();
            if types.ceilings(ty).bound == 0 || known.join(position) == *known {
                continue;
            }
            *known = known.join(position);
            let node = types.node(ty);
            for (n, &part) in node.parts().iter().enumerate() {
                pending.push((Ty(part), position.then(self.of_part(node, n))));
            }
            if let Type::Bound(index) = *node {
                // The callers' types and kinds are locally closed under `kinds`.
                variables[index as usize] = *known;
                if let Some(kind) = kinds[index as usize] {
                    let relation = &schemes.kind(kind)?.relation;
                    pending.extend(relation.iter().map(|&(_, ty)| (ty, position)));
                }
            }
        }
        Ok(variables)
    }
}
