//! Comparisons of a valid certificate with what it is said to be about: a program, and the library.
//!
//! The other side is a certificate too, which the inferencer makes afresh. Rows may be in
//! any order, and variables may have any names.
//!
//! | module | what it compares |
//! | --- | --- |
//! | `program` | items, declarations, assumptions and claims, with a source's |
//! | `direct` | that source's certificate, with its syntax tree |
//! | `library`, `probes` | what claims to be the library's, with the prelude |
//! | `terms`, `context`, `modules`, `types` | one row with another |

mod context;
pub(crate) mod direct;
pub(crate) mod library;
mod modules;
mod probes;
mod program;
mod terms;
mod types;

use std::hash::Hash;

use rustc_hash::FxHashMap;
use tycert_checker::show::Row;
use tycert_schema::*;

pub(crate) use program::{OtherClaim, same_program};
use types::Identified;

/// Each pair has the given certificate's part first, and the source's second.
///
/// Two rows with one name are paired when they are first met at the same place, so namesakes may
/// be in any order. What they say is compared later, which lets declarations refer to each other.
struct Comparison<'c> {
    given: &'c Certificate,
    source: &'c Certificate,
    labels: Vec<Option<Label>>,
    rows: Renaming<Row>,
    /// The pairs of rows that have not been compared yet.
    pending: Vec<(Row, Row)>,
    identified: Identified,
}

impl<'c> Comparison<'c> {
    fn new(given: &'c Certificate, source: &'c Certificate) -> Self {
        let labels: FxHashMap<_, _> =
            source.labels.iter().map(|(label, name)| (name, label)).collect();
        let labels = given.labels.rows().iter().map(|name| labels.get(name).copied()).collect();
        let (rows, pending, identified) = Default::default();
        Self { given, source, labels, rows, pending, identified }
    }

    fn label(&self, a: Label, b: Label) -> bool {
        self.labels[a.index()] == Some(b)
    }

    fn parameter(&self, a: Parameter, b: Parameter) -> bool {
        a.optional == b.optional && self.label(a.label, b.label)
    }

    /// Pairs two rows that have one name and one origin, unless either is taken.
    fn namesakes(&mut self, a: Row, b: Row) -> bool {
        self.rows.get(a).map_or_else(
            || a.identity(self.given) == b.identity(self.source) && self.pair(a, b),
            |it| it == b,
        )
    }

    fn pair(&mut self, a: Row, b: Row) -> bool {
        let is_new = self.rows.get(a).is_none();
        let is_paired = self.rows.identify(a, b);
        self.pending.extend((is_new && is_paired).then_some((a, b)));
        is_paired
    }

    /// Pairs an abstract type with a row that others may have too: two such types may be one.
    fn alias(&mut self, a: Row, b: Row) {
        self.rows.0[0].insert(a, b);
        self.pending.push((a, b));
    }

    /// Compares the rows that have been paired, until two differ.
    fn next_difference(&mut self) -> Option<(Row, Row)> {
        while let Some((a, b)) = self.pending.pop() {
            if !self.row(a, b) {
                return Some((a, b));
            }
        }
        None
    }
}

/// A partial bijection.
struct Renaming<T>([FxHashMap<T, T>; 2]);

impl<T> Default for Renaming<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T: Copy + Eq + Hash> Renaming<T> {
    fn get(&self, a: T) -> Option<T> {
        self.0[0].get(&a).copied()
    }

    fn is_taken(&self, b: T) -> bool {
        self.0[1].contains_key(&b)
    }

    /// Adds a pair if neither side is in another, and says whether it is there.
    fn identify(&mut self, a: T, b: T) -> bool {
        if self.get(a).is_none() && !self.is_taken(b) {
            self.0[0].insert(a, b);
            self.0[1].insert(b, a);
        }
        self.get(a) == Some(b)
    }
}

/// Whether two lists have one length, and agree at each position.
fn pairwise<A, B>(a: &[A], b: &[B], mut agree: impl FnMut(&A, &B) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
}
