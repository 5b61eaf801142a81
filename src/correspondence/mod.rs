//! Comparisons of a valid certificate with what it is said to be about: a program, and the library.
//!
//! The other side is a certificate too, which the inferencer makes afresh. Rows may be in
//! any order, and variables may have any names.
//!
//! | module | what it compares |
//! | --- | --- |
//! | `program` | items, declarations, assumptions and claims, with a source's |
//! | `direct` | that source's certificate, with its syntax tree |
//! | `library` | what claims to be the library's, with the prelude |
//! | `terms`, `context`, `types` | one row with another |

mod context;
pub(crate) mod direct;
pub(crate) mod library;
mod program;
mod terms;
mod types;

use std::hash::Hash;

use rustc_hash::FxHashMap;
use tycert_schema::*;

pub(crate) use program::{OtherClaim, same_program};
use types::Identified;

/// Each pair has the given certificate's row first, and the source's second.
struct Comparison<'c> {
    given: &'c Certificate,
    source: &'c Certificate,
    labels: Pairing,
    declarations: Pairing,
    exceptions: Pairing,
    assumptions: Pairing,
    identified: Identified,
}

impl<'c> Comparison<'c> {
    /// Pairs the rows that have one name and one origin.
    fn new(given: &'c Certificate, source: &'c Certificate) -> Self {
        Self {
            given,
            source,
            labels: Pairing::by(&given.labels, &source.labels, |name| name),
            declarations: Pairing::by(&given.declarations, &source.declarations, |it| {
                (&it.name, &it.origin)
            }),
            exceptions: Pairing::by(&given.exceptions, &source.exceptions, |it| {
                (&it.constructor.name, &it.origin)
            }),
            assumptions: Pairing::by(&given.assumptions, &source.assumptions, |it| {
                (&it.name, &it.origin)
            }),
            identified: Identified::default(),
        }
    }
}

/// For each row of a table of the given certificate, the source's row, if it has one.
struct Pairing(Vec<Option<u32>>);

impl Pairing {
    /// Rows that share a name are paired in order.
    fn by<'c, I: Id, T, K: Hash + Eq>(
        given: &'c Table<I, T>,
        source: &'c Table<I, T>,
        name: fn(&'c T) -> K,
    ) -> Self {
        let mut unpaired: FxHashMap<K, Vec<u32>> = FxHashMap::default();
        for (id, row) in source.iter().rev() {
            unpaired.entry(name(row)).or_default().push(id.number());
        }
        Self(given.rows().iter().map(|row| unpaired.get_mut(&name(row))?.pop()).collect())
    }

    fn get<I: Id>(&self, given: I) -> Option<I> {
        self.0.get(given.index())?.map(I::new)
    }

    fn set<I: Id>(&mut self, given: I, source: Option<I>) {
        self.0[given.index()] = source.map(I::number);
    }

    fn pairs<I: Id>(&self, given: I, source: I) -> bool {
        self.get(given) == Some(source)
    }
}

/// Whether two lists have one length, and agree at each position.
fn pairwise<A, B>(a: &[A], b: &[B], mut agree: impl FnMut(&A, &B) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
}
