//! The equality of two declarations' types, up to the names of their variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Head, Shape, Ty, Types};

/// A one-to-one correspondence between generic variables, which grows as types are compared.
#[derive(Clone, Default)]
pub(super) struct Renaming {
    forth: FxHashMap<Ty, Ty>,
    back: FxHashMap<Ty, Ty>,
    /// A name on the right, and the one that it stands for on the left.
    identified: Option<(DeclId, DeclId)>,
}

impl Renaming {
    pub fn new(identified: Option<(DeclId, DeclId)>) -> Self {
        Self { identified, ..Self::default() }
    }

    fn same_head(&self, left: Head, right: Head) -> bool {
        let is_identified = |(b, a)| (left, right) == (Head::Declared(a), Head::Declared(b));
        left == right || self.identified.is_some_and(is_identified)
    }

    pub fn all(&mut self, types: &Types, left: &[Ty], right: &[Ty]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| self.alike(types, a, b))
    }

    pub fn alike(&mut self, types: &Types, a: Ty, b: Ty) -> bool {
        let (mut pending, mut assumed) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (types.expand(a), types.expand(b));
            match (types.shape(a), types.shape(b)) {
                _ if !assumed.insert((a, b)) => {}
                _ if types.is_variable(a) && !self.pair(types, a, b) => return false,
                (Shape::Var(_), Shape::Var(_)) => {}
                (Shape::Compound(f, xs), Shape::Compound(g, ys))
                    if self.same_head(f, g) && xs.len() == ys.len() =>
                {
                    pending.extend(types[xs].iter().copied().zip(types[ys].iter().copied()));
                }
                (Shape::Kinded(x), Shape::Kinded(y)) if types[x].has_bounds_of(&types[y]) => {
                    pending.extend(types.written_parts(a).zip(types.written_parts(b)));
                }
                _ if types.equal(a, b) => {}
                _ => return false,
            }
        }
        true
    }

    fn pair(&mut self, types: &Types, a: Ty, b: Ty) -> bool {
        (a == b || types.rank(a).is_generic() && types.rank(b).is_generic())
            && *self.forth.entry(a).or_insert(b) == b
            && *self.back.entry(b).or_insert(a) == a
    }
}
