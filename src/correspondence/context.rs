//! Declarations, exceptions and assumptions.

use tycert_checker::show::Row;
use tycert_schema::*;

use super::{Comparison, pairwise};

impl Comparison<'_> {
    /// The source's row for one of the given certificate.
    pub(super) fn partner(&self, row: Row) -> Option<Row> {
        match row {
            Row::Declaration(id) => self.declarations.get(id).map(Row::Declaration),
            Row::Exception(id) => self.exceptions.get(id).map(Row::Exception),
            Row::Assumption(atom) => self.assumptions.get(atom).map(Row::Assumption),
        }
    }

    pub(super) fn row(&mut self, a: Row, b: Row) -> bool {
        let (given, source) = (self.given, self.source);
        self.start_over();
        match (a, b) {
            (Row::Declaration(a), Row::Declaration(b)) => {
                self.declaration(&given.declarations[a], &source.declarations[b])
            }
            (Row::Exception(a), Row::Exception(b)) => {
                self.arguments(&given.exceptions[a].constructor, &source.exceptions[b].constructor)
            }
            (Row::Assumption(a), Row::Assumption(b)) => {
                self.polytype(given.assumptions[a].scheme, source.assumptions[b].scheme)
            }
            _ => false,
        }
    }

    /// The order of constructors counts. The names of parameters do not.
    fn declaration(&mut self, a: &Declaration, b: &Declaration) -> bool {
        use Definition::*;
        a.parameters.len() == b.parameters.len()
            && match (&a.definition, &b.definition) {
                (Abstract(v), Abstract(w)) if v == w => true,
                // To know nothing of a type of the library is to assume nothing false.
                (Abstract(v), _) => {
                    a.origin == Origin::Prelude && v.iter().all(|&it| it == Variance::Invariant)
                }
                (Variant(a), Variant(b)) => {
                    pairwise(a, b, |a, b| a.name == b.name && self.arguments(a, b))
                }
                (Record { kinds: k, fields: a }, Record { kinds: l, fields: b }) => {
                    self.kinds(k, l)
                        && pairwise(a, b, |a, b| {
                            (&a.name, a.mutable) == (&b.name, b.mutable) && self.ty(a.ty, b.ty)
                        })
                }
                (
                    Private { variance: v, kinds: k, representation: a },
                    Private { variance: w, kinds: l, representation: b },
                ) => v == w && self.kinds(k, l) && self.ty(*a, *b),
                _ => false,
            }
    }

    fn arguments(&mut self, a: &Constructor, b: &Constructor) -> bool {
        self.kinds(&a.kinds, &b.kinds) && self.types(&a.arguments, &b.arguments)
    }
}
