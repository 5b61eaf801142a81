//! What supplies each need. It is found by its origin and its name, and no type is compared here.

use tycert_schema::*;

use super::copy::detail;
use super::{Fault, Interface, Row, Supply, Units};
use crate::kernel::core::hash::Map;

/// Where a need is met.
#[derive(Clone, Copy, Debug)]
pub enum Supplier {
    /// A unit proves it, as this one of its offers.
    Offer(usize, usize),
    /// A unit assumes the same thing, in this row, which has no supplier itself.
    Statement(usize, Row),
}

impl Supplier {
    pub fn unit(self) -> usize {
        let (Self::Offer(unit, _) | Self::Statement(unit, _)) = self;
        unit
    }
}

impl Interface {
    /// The units whose offers it needs, in increasing order.
    pub fn imports_from(&self) -> Vec<usize> {
        let offers = self.needs.iter().filter_map(|need| match need.supplier {
            Some(Supplier::Offer(unit, _)) => Some(unit),
            _ => None,
        });
        let mut units = Vec::from_iter(offers);
        units.sort_unstable();
        units.dedup();
        units
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Types,
    Exceptions,
    Values,
    /// A function of the library may be assumed both with its optional parameters and without.
    /// Those are two assumptions.
    WithOptions,
}

/// Gives each need its supplier. A fault is the first import of a unit that is not offered.
pub fn find(Units { table, all }: &mut Units, places: &Map<Name, usize>) -> Result<(), Vec<Fault>> {
    let mut offers = Map::default();
    for (unit, it) in all.iter().enumerate() {
        for (n, (path, supply)) in it.offers.iter().enumerate() {
            let namespace = match supply {
                Supply::Type(..) => Namespace::Types,
                Supply::Exception(_) => Namespace::Exceptions,
                Supply::Value(_) => Namespace::Values,
            };
            offers.insert((unit, namespace, &**path), n);
        }
    }
    // For all that several units may assume, the statement that says most; of equals, the first.
    let (mut numbers, mut statements) = (Map::default(), Vec::new());
    let (mut found, mut faults) = (Vec::new(), Vec::new());
    for (unit, it) in all.iter().enumerate() {
        for row in it.needs.iter().map(|need| need.row) {
            let ((name, origin), namespace) = (row.source(table), namespace(table, row));
            if let Origin::Unit(exporter) = origin
                && let Some(&place) = places.get(exporter)
            {
                let path = name.strip_prefix(&**exporter).and_then(|it| it.strip_prefix('.'));
                let Some(&n) = path.and_then(|path| offers.get(&(place, namespace, path))) else {
                    faults.push(Fault::NotOffered([unit, place], row));
                    break;
                };
                found.push(Found::Offer(place, n));
            } else if is_shared(origin) {
                let n = *numbers.entry((origin, namespace, name)).or_insert_with(|| {
                    statements.push((unit, row));
                    statements.len() - 1
                });
                if promises(table, row) > promises(table, statements[n].1) {
                    statements[n] = (unit, row);
                }
                found.push(Found::Shared(n));
            } else {
                found.push(Found::Nothing);
            }
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    for (need, found) in all.iter_mut().flat_map(|unit| &mut unit.needs).zip(found) {
        need.supplier = match found {
            Found::Offer(unit, n) => Some(Supplier::Offer(unit, n)),
            Found::Shared(n) if statements[n].1 != need.row => {
                Some(Supplier::Statement(statements[n].0, statements[n].1))
            }
            _ => None,
        };
    }
    Ok(())
}

enum Found {
    Offer(usize, usize),
    Shared(usize),
    Nothing,
}

/// Whether a name of this origin means one thing in every unit.
fn is_shared(origin: &Origin) -> bool {
    matches!(origin, Origin::Unit(_) | Origin::Prelude | Origin::Given | Origin::Format(_))
}

fn namespace(c: &Certificate, row: Row) -> Namespace {
    match row {
        Row::Declaration(_) => Namespace::Types,
        Row::Exception(_) => Namespace::Exceptions,
        Row::Assumption(x) if has_options(c, &c.assumptions[x]) => Namespace::WithOptions,
        Row::Assumption(_) => Namespace::Values,
    }
}

fn has_options(c: &Certificate, it: &Assumption) -> bool {
    let body = match it.scheme {
        Polytype::Type(ty) => ty,
        Polytype::Scheme { scheme } => c.schemes[scheme].body,
    };
    let result = |ty: &&Type| match **ty {
        Type::Arrow(_, to) | Type::Labelled(_, _, to) => Some(&c.types[to]),
        _ => None,
    };
    let mut arrows = std::iter::successors(Some(&c.types[body]), result).take(PARAMETERS);
    it.origin == Origin::Prelude
        && arrows.any(|ty| matches!(ty, Type::Labelled(parameter, ..) if parameter.optional))
}

/// More than any function of the library has. Assumptions may share one very long type.
const PARAMETERS: usize = 64;

/// How much a row says. A type's definition says more than any marks of an abstract one.
fn promises(c: &Certificate, row: Row) -> (bool, usize) {
    let Row::Declaration(id) = row else { return (true, 0) };
    let injective = detail(c, id).map_or(0, |detail| detail.injective.len());
    match &c.declarations[id].definition {
        Definition::Abstract(variance) => {
            (false, injective + variance.iter().filter(|&&it| it != Variance::Invariant).count())
        }
        _ => (true, injective),
    }
}
