//! The linker: what valid certificates assume of each other is what they prove.
//!
//! A derivation stays valid if a type name is replaced by a function that keeps its promises, and
//! an assumption by a variable of the same scheme. So linking is one *sealing*. The interfaces of
//! all the units are copied into one table, each imported name is sealed by what its unit offers,
//! and the layer of modules compares the two sides, knowing that. In an order with no cycle, the
//! units are then one program.
//!
//! What no certificate here offers stays assumed, and must be the same thing to all that assume
//! it. One unit's statement of it stands for the rest, as if that were offered.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `matching` | the rules: when what is supplied meets a need |
//! | `supplies` | what supplies each need, found by its name alone |
//! | `order` | the units are distinct, in one calculus, and in no cycle |
//! | `interface` | what one certificate needs and offers |
//! | `copy` | rows of one certificate, renumbered as those of another |

pub mod copy;
mod interface;
mod matching;
mod order;
mod supplies;

use tycert_schema::Certificate;

use self::copy::Destination;
pub use self::copy::Row;
pub use self::interface::{Interface, Need, Supply, needed};
pub use self::supplies::Supplier;
use super::core::rejection::Violation;

/// The interfaces of accepted certificates, which may be dropped once they are added.
#[derive(Default)]
pub struct Linker {
    table: Destination,
    units: Vec<Interface>,
}

/// Units, and the one table in which their interfaces stand.
#[derive(Debug)]
pub struct Units {
    /// It has no item.
    pub table: Certificate,
    /// In the order of their files' names. A unit is known by its place here.
    pub all: Vec<Interface>,
}

/// The kernel's word that the claims of some certificates follow from what none of them offers.
///
/// Only [`Linker::link`] makes one.
#[derive(Debug)]
pub struct Linked(Units);

/// Why some valid certificates are no proof together.
#[derive(Debug)]
pub struct Unlinked {
    pub(crate) units: Units,
    pub(crate) faults: Vec<Fault>,
}

/// A condition of linking that does not hold.
#[derive(Debug)]
pub enum Fault {
    /// These two certificates are for one unit.
    Twice([usize; 2]),
    /// These two are in different calculi.
    Calculi([usize; 2]),
    /// This one is in a calculus that has no units.
    NoUnits(usize),
    /// Each imports from the next, and the last from the first.
    Cycle(Vec<usize>),
    /// The first unit imports this row from the second, which offers nothing of that name.
    NotOffered([usize; 2], Row),
    /// This need of a unit, the first of its own to fail, is not met by its supplier.
    Unmet(usize, Need, Violation),
    /// The interfaces together are past a limit.
    Table(Violation),
}

impl Linker {
    /// Only the verdict on a certificate may lead here.
    pub(super) fn admit(&mut self, file: &str, certificate: &Certificate) {
        self.units.push(Interface::of(file, certificate, &mut self.table));
    }

    /// Matches what each certificate imports against what another offers.
    pub fn link(mut self) -> Result<Linked, Box<Unlinked>> {
        self.units.sort_by(|a, b| a.file.cmp(&b.file));
        let mut units = Units { table: self.table.certificate, all: self.units };
        match check(&mut units) {
            Ok(()) => Ok(Linked(units)),
            Err(faults) => Err(Box::new(Unlinked { units, faults })),
        }
    }
}

fn check(units: &mut Units) -> Result<(), Vec<Fault>> {
    let places = order::places(units).map_err(|fault| vec![fault])?;
    supplies::find(units, &places)?;
    order::acyclic(units).map_err(|fault| vec![fault])?;
    matching::check(units)
}

impl Linked {
    /// A need that has no supplier is an assumption of the whole.
    pub(crate) fn units(&self) -> &Units {
        &self.0
    }
}
