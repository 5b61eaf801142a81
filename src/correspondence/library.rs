//! Whether what a certificate says of the standard library is what the prelude says.
//!
//! Each such row becomes a line of OCaml that mentions it, its *probe*. The certificate of the
//! probes then has the prelude's own word on the same values, types, exceptions and formats.

use std::{fmt, iter};

use rustc_hash::{FxHashMap, FxHashSet};
use tycert_checker::show::{self, Notation, Printer, Row, Style, names};
use tycert_schema::*;

use super::Comparison;
use super::modules::scaffolding;
use super::types::opened;
use crate::prelude;

/// How often inference is run in the search for the probes that name nothing.
const ATTEMPTS: usize = 500;

/// The certificate of a well-typed text.
pub(crate) type Elaborate = fn(&str, Calculus) -> Option<Certificate>;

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

/// The rows of a valid certificate that differ from the library's.
pub(crate) fn differences(given: &Certificate, elaborate: Elaborate) -> Vec<Difference> {
    // `ref` is part of the calculus `hmx`, whose other types are OCaml's.
    let rows = Row::all(given).skip(usize::from(given.calculus == Calculus::Hmx));
    let made: FxHashSet<_> = scaffolding(given).collect();
    let rows = rows.filter(|(row, ..)| !made.contains(row));
    let calculus = if given.calculus == Calculus::Hmx { Calculus::Ocaml } else { given.calculus };
    let probes: Vec<_> =
        rows.filter_map(|(row, name, origin)| Probe::of(given, row, name, origin)).collect();
    if probes.is_empty() {
        return Vec::new();
    }
    let mut search = Search { calculus, elaborate, attempts: ATTEMPTS, faults: Vec::new() };
    let (library, answered) = search.answer(&probes);
    let mut faults = search.faults;

    let mut comparison = Comparison::new(given, &library);
    let found: FxHashMap<_, _> =
        Row::all(&library).map(|(row, ..)| (row.identity(&library), row)).collect();
    let items: FxHashMap<_, _> = (library.items.iter())
        .filter_map(|item| match &item.binder {
            Binder::Name(name) => Some((&**name, item)),
            _ => None,
        })
        .collect();
    let mut values = Vec::new();
    for &Probe { row, by_name, .. } in answered {
        let own = match by_name {
            true => found.get(&row.identity(given)).copied(),
            false => items.get(&*item_name(row)).and_then(|item| mentioned(&library, row, item)),
        };
        match (row, own) {
            (_, None) => faults.push((row, Fault::Missing)),
            // A value may be assumed twice, with and without its optional parameters.
            (Row::Assumption(_), Some(own)) => values.push((row, own)),
            (_, Some(own)) if !comparison.pair(row, own) => faults.push((row, Fault::Repeated)),
            _ => {}
        }
    }
    values.retain(|&(row, own)| !comparison.row(row, own));
    let is_claimed = |row: Row| Row::is_of_library(row.identity(given).origin);
    let mut printer = Printer::new(&library, Notation::Ocaml);
    for (row, own) in values.into_iter().chain(iter::from_fn(|| comparison.next_difference())) {
        let fault = if is_claimed(row) { Fault::Differs } else { Fault::Namesake };
        faults.push((row, fault(printer.row(own).to_string())));
    }

    faults.retain(|(row, fault)| is_claimed(*row) || matches!(fault, Fault::Namesake(_)));
    let mut printer = Printer::new(given, Notation::Ocaml);
    let difference = |(row, fault)| Difference { row, found: printer.row(row).to_string(), fault };
    faults.into_iter().map(difference).collect()
}

struct Probe {
    row: Row,
    /// Whether the library's row is found by its name, and not through the probe's item.
    by_name: bool,
    /// A name that is no identifier is quoted in it, so it cannot be taken for code.
    line: String,
}

impl Probe {
    fn of(c: &Certificate, row: Row, name: &str, origin: &Origin) -> Option<Self> {
        let is_claimed = Row::is_of_library(origin);
        let path = |name| names::identifier(Style::Constant, name);
        // A functor, or a type or an exception of its result.
        let is_module = matches!(row, Row::Assumption(it) if show::keyword(c, c.assumptions[it].scheme) == "module");
        let functor = name.split_once('(').map(|it| it.0).or(is_module.then_some(name));
        if let (Some(functor), Origin::Prelude) = (functor.map(path), origin) {
            let line =
                format!("module M{} = ({functor} : module type of {functor})\n", item_name(row));
            return Some(Self { row, by_name: true, line });
        }
        let path = path(name);
        let term = match (row, origin) {
            (Row::Assumption(_), Origin::Format(text)) => {
                format!("(\"{}\" : _ format6)", text.0.escape_ascii())
            }
            (Row::Assumption(_), _)
                if is_claimed || (!is_module && may_be_in_library(name, origin)) =>
            {
                show::name(name)
                    + &" (assert false)".repeat(prelude::arguments_to_drop_options(name))
            }
            _ if !is_claimed => return None,
            (Row::Declaration(id), _) => match c.declarations[id].parameters.len() {
                0 => format!("fun (_ : {path}) -> ()"),
                arity => format!("fun (_ : ({}) {path}) -> ()", vec!["_"; arity].join(", ")),
            },
            _ => format!("function {path} _ -> () | _ -> ()"),
        };
        Some(Self { row, by_name: false, line: format!("let {} = {term}\n", item_name(row)) })
    }
}

/// A name that nothing in the library has.
fn item_name(row: Row) -> String {
    match row {
        Row::Declaration(id) => format!("_type'{}", id.0),
        Row::Exception(id) => format!("_exception'{}", id.0),
        Row::Assumption(atom) => format!("_value'{}", atom.0),
    }
}

/// A quick test, which spares most of a program's own `external`s a failed inference.
fn may_be_in_library(path: &str, origin: &Origin) -> bool {
    if matches!(origin, Origin::Unit(_) | Origin::Store) {
        return false;
    }
    let qualified = path.split_once('.').filter(|_| path.starts_with(char::is_uppercase));
    let (module, name) = qualified.unwrap_or(("Stdlib", path));
    let own = name.rsplit_once('.').filter(|_| name.starts_with(char::is_uppercase));
    let word = format!(" {} ", own.map_or(name, |(_, own)| own));
    prelude::module(module)
        .is_some_and(|text| text.contains(&word) || !name.starts_with(char::is_alphabetic))
}

/// The row of the library that the item of a probe mentions.
fn mentioned(library: &Certificate, row: Row, item: &Item) -> Option<Row> {
    let mut term = &library.terms[item.term];
    while let Term::App(function, _) = term {
        term = &library.terms[*function];
    }
    match (row, term) {
        (Row::Assumption(_), Term::Free(atom)) => {
            library.assumptions.get(*atom).map(|_| Row::Assumption(*atom))
        }
        (Row::Exception(_), Term::Function(cases)) => match library.patterns[cases[0].pattern] {
            Pattern::Form(form, _) => match library.forms[form] {
                Form::Exception(id) => Some(Row::Exception(id)),
                _ => None,
            },
            _ => None,
        },
        (Row::Declaration(_), _) => {
            let (_, arrow) = opened(library, item.claim.scheme);
            // Through an abbreviation, the arguments must stay the parameters.
            let is_parameter = |(ty, n): (&TypeId, u32)| library.types[*ty] == Type::Bound(n);
            match &library.types[*library.types[arrow].parts().first()?] {
                Type::Declared(id, parts) if parts.iter().zip(0..).all(is_parameter) => {
                    Some(Row::Declaration(*id))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The search for the probes that are well typed.
struct Search {
    calculus: Calculus,
    elaborate: Elaborate,
    attempts: usize,
    faults: Vec<(Row, Fault)>,
}

impl Search {
    /// The certificate of the probes that are well typed, and those probes.
    fn answer<'p>(&mut self, probes: &'p [Probe]) -> (Certificate, Vec<&'p Probe>) {
        let mut good = Vec::from_iter(probes);
        if let Some(library) = self.attempt(&good) {
            return (library, good);
        }
        good.clear();
        self.sift(probes, &mut good);
        self.attempt(&good).map(|library| (library, good.clone())).unwrap_or_else(|| {
            self.faults.extend(good.into_iter().map(|probe| (probe.row, Fault::Unchecked)));
            (Certificate::new(System::DmPrime, self.calculus), Vec::new())
        })
    }

    /// Halves probes that are not all well typed.
    fn sift<'p>(&mut self, probes: &'p [Probe], good: &mut Vec<&'p Probe>) {
        if let [probe] = probes {
            return self.faults.push((probe.row, Fault::Missing));
        }
        for half in <[_; 2]>::from(probes.split_at(probes.len() / 2)) {
            if self.attempts == 0 {
                self.faults.extend(half.iter().map(|probe| (probe.row, Fault::Unchecked)));
            } else if self.attempt(&Vec::from_iter(half)).is_some() {
                good.extend(half);
            } else {
                self.sift(half, good);
            }
        }
    }

    fn attempt(&mut self, probes: &[&Probe]) -> Option<Certificate> {
        self.attempts = self.attempts.saturating_sub(1);
        let text: String = probes.iter().map(|probe| &*probe.line).collect();
        (self.elaborate)(&text, self.calculus)
    }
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
