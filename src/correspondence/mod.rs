//! Whether two valid certificates are about one program: the same terms, declarations and
//! assumptions, whatever the order of their rows and the names of their local variables.
//!
//! The derivations may differ, and so may the claims: an instance of the principal type is
//! a true claim too. Top-level names do count, since a verdict prints them.

mod context;
mod terms;

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::show;
use tycert_schema::*;

/// Succeeds if `given` is about the program of `source`, or else says where they differ.
pub(crate) fn same_program(given: &Certificate, source: &Certificate) -> Result<(), String> {
    let mut comparison = Comparison::new(given, source);
    comparison.items()?;
    comparison.context()
}

/// Each pair has the given certificate's row first, and the source's second.
struct Comparison<'c> {
    given: &'c Certificate,
    source: &'c Certificate,
    labels: Namesakes,
    declarations: Namesakes,
    exceptions: Namesakes,
    assumptions: Namesakes,
    /// The free type variables that have been identified, in both directions.
    atoms: [FxHashMap<TypeAtom, TypeAtom>; 2],
    /// The pairs that are equal, or else are reported by the comparison under way.
    types: FxHashSet<(TypeId, TypeId)>,
}

impl<'c> Comparison<'c> {
    fn new(given: &'c Certificate, source: &'c Certificate) -> Self {
        Self {
            given,
            source,
            labels: Namesakes::of(&given.labels, &source.labels, |name| name),
            declarations: Namesakes::of(&given.declarations, &source.declarations, |it| {
                (&it.name, &it.origin)
            }),
            exceptions: Namesakes::of(&given.exceptions, &source.exceptions, |it| {
                (&it.constructor.name, &it.origin)
            }),
            assumptions: Namesakes::of(&given.assumptions, &source.assumptions, |it| {
                (&it.name, &it.origin)
            }),
            atoms: Default::default(),
            types: FxHashSet::default(),
        }
    }

    fn items(&self) -> Result<(), String> {
        let (given, source) = (&self.given.items, &self.source.items);
        for (n, (a, b)) in given.iter().zip(source).enumerate() {
            let item = match &b.binder {
                Binder::Name(name) => format!("the definition of {}", show::name(name)),
                _ => format!("item {n}"),
            };
            if !self.binder(&a.binder, &b.binder) {
                return Err(format!("in place of {item}, it defines something else"));
            }
            if let Some((a, b)) = self.first_difference(a.term, b.term) {
                let (found, expected) =
                    (show::term(self.given, a, 60), show::term(self.source, b, 60));
                return Err(format!(
                    "{item} has another term\n  expected: {expected}\n     found: {found}"
                ));
            }
        }
        let (found, expected) = (given.len(), source.len());
        (found == expected)
            .then_some(())
            .ok_or(format!("its number of items is {found}, not {expected}"))
    }

    fn binder(&self, a: &Binder, b: &Binder) -> bool {
        match (a, b) {
            (Binder::Pattern(a), Binder::Pattern(b)) => {
                a.names == b.names && self.pattern(a.pattern, b.pattern)
            }
            _ => a == b,
        }
    }
}

/// For each row of a table of the given certificate, the source's row of that name, if any.
/// Rows that share a name are paired in order.
struct Namesakes(Vec<Option<u32>>);

impl Namesakes {
    fn of<'c, I: Id, T, K: Hash + Eq>(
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

    fn pairs<I: Id>(&self, given: I, source: I) -> bool {
        self.get(given) == Some(source)
    }
}

/// Whether two lists have one length, and agree at each position.
fn pairwise<A, B>(a: &[A], b: &[B], mut agree: impl FnMut(&A, &B) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
}
