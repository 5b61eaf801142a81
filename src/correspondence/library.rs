//! Whether what a certificate says of the standard library is what the prelude says.

use std::{fmt, iter};

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::show::{Notation, Printer, Row};
use tycert_schema::*;

use super::Comparison;
use super::probes::{Answer, Elaborate, Probe, answer, item_name, mentioned};
use crate::prelude::Prelude;

/// A row that a reader would take for the library's, and that is not known to be.
#[derive(Debug)]
pub(crate) struct Difference {
    pub row: Row,
    /// The row, in words.
    pub found: String,
    pub fault: Fault,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The library has this instead.
    Differs(String),
    /// The library has nothing of that name, in this calculus.
    Missing,
    /// An earlier row stands for the same type or exception.
    Repeated,
    /// Too many others are missing for this one to be looked up.
    Unchecked,
    /// It has only the name of this value of the library, and does not claim to be it.
    Namesake(String),
}

/// What a certificate has of the library.
#[derive(Default)]
pub(crate) struct Audit {
    pub differences: Vec<Difference>,
    /// The library's own name for each of its types that is stated as abstract.
    pub(super) abstract_types: Vec<(DeclarationId, Name)>,
}

/// Compares a valid certificate with the library.
pub(crate) fn audit(given: &Certificate, prelude: &Prelude, elaborate: Elaborate) -> Audit {
    let probes = Probe::all(given, prelude);
    if probes.is_empty() {
        return Audit::default();
    }
    // The types of `hmx` are OCaml's.
    let calculus = if given.calculus == Calculus::Hmx { Calculus::Ocaml } else { given.calculus };
    let Answer { library, untried } = answer(&probes, calculus, elaborate);
    let named: FxHashMap<_, _> =
        Row::all(&library).map(|(row, ..)| (row.identity(&library), row)).collect();
    let items: FxHashMap<_, _> = (library.items.iter())
        .filter_map(|item| match &item.binder {
            Binder::Name(name) => Some((&**name, item)),
            _ => None,
        })
        .collect();

    let mut comparison = Comparison::new(given, &library);
    let (mut faults, mut values, mut unanswered) = (Vec::new(), Vec::new(), Vec::new());
    let mut abstract_types = Vec::new();
    for (row, by_name) in probes.iter().filter_map(|it| Some((it.row?, it.by_name))) {
        let own = match by_name {
            true => named.get(&row.identity(given)).copied(),
            false => items.get(&*item_name(row)).and_then(|item| mentioned(&library, row, item)),
        };
        match (row, own) {
            // A value may be assumed twice, with and without its optional parameters.
            (Row::Assumption(_), Some(own)) => values.push((row, own)),
            (Row::Declaration(id), Some(own @ Row::Declaration(other)))
                if matches!(given.declarations[id].definition, Definition::Abstract(_)) =>
            {
                comparison.alias(row, own);
                abstract_types.push((id, library.declarations[other].name.clone()));
            }
            (_, Some(own)) if !comparison.pair(row, own) => faults.push((row, Fault::Repeated)),
            (_, Some(_)) => {}
            (_, None) => unanswered.push(row),
        }
    }
    values.retain(|&(row, own)| !comparison.row(row, own));
    let is_claimed = |row: Row| Row::is_of_library(row.identity(given).origin);
    let mut printer = Printer::new(&library, Notation::Ocaml);
    for (row, own) in values.into_iter().chain(iter::from_fn(|| comparison.next_difference())) {
        let fault = if is_claimed(row) { Fault::Differs } else { Fault::Namesake };
        faults.push((row, fault(printer.row(own).to_string())));
    }
    // A type that OCaml cannot name, such as an inline record, is met in another's definition.
    unanswered.retain(|&row| is_claimed(row) && comparison.rows.get(row).is_none());
    let untried = FxHashSet::from_iter(untried);
    let fault = |row| (row, if untried.contains(&row) { Fault::Unchecked } else { Fault::Missing });
    faults.extend(unanswered.into_iter().map(fault));

    let mut printer = Printer::new(given, Notation::Ocaml);
    let difference = |(row, fault)| Difference { row, found: printer.row(row).to_string(), fault };
    Audit { differences: faults.into_iter().map(difference).collect(), abstract_types }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Differs(own) => write!(f, "differs from the library, which has {own}"),
            Self::Missing => f.write_str("is not in the library of this calculus"),
            Self::Repeated => f.write_str("is not the library's, which is listed already"),
            Self::Unchecked => {
                f.write_str("was not compared with the library: too many others differ")
            }
            Self::Namesake(own) => write!(f, "is a namesake, and not the library's {own}"),
        }
    }
}

impl Difference {
    /// Whether the row claims to be the library's.
    pub fn is_claimed(&self) -> bool {
        !matches!(self.fault, Fault::Namesake(_))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{}` {}", self.found, self.fault)
    }
}
