//! Why valid certificates do not link, in words.

use std::fmt;

use tycert_schema::*;

use crate::kernel::link::copy::Aliases;
use crate::kernel::link::{Fault, Need, Supplier, Supply, Units};
use crate::show::linked::excerpt;
use crate::show::{self, Listing, Notation, Printer, Row, Style, calculus_name, names};
use crate::{Unlinked, Violation};

/// One fault of linking.
pub struct Breach {
    /// `twice`, `calculus`, `cycle`, `missing`, `mismatch` or `limit`.
    pub about: &'static str,
    /// The places of the units concerned. That of an importer comes first.
    pub units: Vec<usize>,
    /// Whether the answer is "not supported", and not "no".
    pub is_declined: bool,
    /// The name of the import at fault, if one is.
    pub item: Option<String>,
    /// What the importer assumes of it, and what the other unit has.
    pub assumed: Option<String>,
    pub found: Option<String>,
    /// All of that, on one line or more.
    pub words: String,
}

impl Breach {
    /// Those of its units that do not link: for an import, only the importer.
    pub fn at_fault(&self) -> &[usize] {
        if self.item.is_some() { &self.units[..1] } else { &self.units }
    }
}

impl fmt::Display for Unlinked {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Vec::from_iter(breaches(self).into_iter().map(|it| it.words)).join("\n"))
    }
}

impl std::error::Error for Unlinked {}

pub fn breaches(Unlinked { units, faults }: &Unlinked) -> Vec<Breach> {
    faults.iter().map(|fault| breach(units, fault)).collect()
}

/// What messages call a unit: by its name, or else by its file.
pub fn unit_name(units: &Units, n: usize) -> String {
    let name = units.all[n].name.as_ref().map(|it| names::identifier(Style::Constant, it));
    name.map_or_else(|| units.all[n].file.clone(), |it| it.to_string())
}

fn breach(units: &Units, fault: &Fault) -> Breach {
    let (name, file) = (|n| unit_name(units, n), |n: usize| &units.all[n].file);
    let calculus = |n: usize| calculus_name(units.all[n].calculus);
    let plain = |about, units: &[usize], words| Breach {
        about,
        units: units.to_vec(),
        is_declined: false,
        item: None,
        assumed: None,
        found: None,
        words,
    };
    match *fault {
        Fault::Twice(both @ [a, b]) => {
            let (unit, a, b) = (name(a), file(a), file(b));
            plain("twice", &both, format!("{a} and {b} are both certificates for the unit {unit}"))
        }
        Fault::Calculi(both @ [a, b]) => {
            let [a, b] = [a, b].map(|n| format!("{} is in {}", file(n), calculus(n)));
            plain("calculus", &both, format!("a project has one calculus, but {a} and {b}"))
        }
        Fault::NoUnits(n) => {
            let (file, calculus) = (file(n), calculus(n));
            let words = format!("{file}: linking is not supported in the calculus {calculus}");
            Breach { is_declined: true, ..plain("calculus", &[n], words) }
        }
        Fault::Cycle(ref cycle) => {
            let path = Vec::from_iter(cycle.iter().chain(&cycle[..1]).map(|&n| name(n)));
            let mut words = format!("the units are in a cycle: {}", path.join(" -> "));
            for (&n, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                let is_from_next =
                    |it: &&Need| matches!(it.supplier, Some(Supplier::Offer(m, _)) if m == next);
                // Values come last, and say most.
                if let Some(need) = units.all[n].needs.iter().rfind(is_from_next) {
                    words += &format!("\n  {} assumes {}", file(n), item(units, need.row));
                }
            }
            plain("cycle", cycle, words)
        }
        Fault::NotOffered(both @ [a, b], row) => {
            let (item, assumed) = (item(units, row), stated(units, row));
            let (importer, exporter) = (name(a), name(b));
            let words = format!(
                "{importer} assumes {item}, which {exporter} does not offer\n  {} assumes: {assumed}\n  {}",
                file(a),
                advice(file(a), file(b)),
            );
            Breach { item: Some(item), assumed: Some(assumed), ..plain("missing", &both, words) }
        }
        Fault::Unmet(_, _, Violation::Limit(what, limit))
        | Fault::Table(Violation::Limit(what, limit)) => {
            let unit = if let Fault::Unmet(n, ..) = *fault { Some(n) } else { None };
            let subject = unit.map_or("the project", |n| file(n));
            let words = format!("linking {subject} is past the limit on {what}, which is {limit}");
            Breach { is_declined: true, ..plain("limit", unit.as_slice(), words) }
        }
        Fault::Unmet(a, Need { row, supplier }, ref violation) => {
            let supplier = supplier.expect("a need with no supplier is not compared");
            mismatch(units, (a, row), supplier, violation)
        }
        Fault::Table(ref violation) => {
            plain("mismatch", &[], format!("the units' types do not fit together: {violation:?}"))
        }
    }
}

fn mismatch(units: &Units, (a, row): (usize, Row), supplier: Supplier, why: &Violation) -> Breach {
    let (b, item, assumed) = (supplier.unit(), item(units, row), stated(units, row));
    let ([importer, other], [own, others]) =
        ([a, b].map(|n| unit_name(units, n)), [a, b].map(|n| &units.all[n].file));
    let (headline, verb, found, advice) = match supplier {
        Supplier::Offer(_, n) => (
            format!("{importer} assumes {item}, and {other} proves something else"),
            "proves",
            offered(units, row, &units.all[b].offers[n].1),
            advice(own, others),
        ),
        Supplier::Statement(_, theirs) => (
            format!("{importer} and {other} assume different things of {item}"),
            "assumes",
            stated(units, theirs),
            "they may have been made against different interfaces: infer both again".into(),
        ),
    };
    let mut words = format!("{headline}\n  {own} assumes: {assumed}\n  {others} {verb}: {found}");
    words.extend(
        respect(&units.table, why).into_iter().chain([advice]).map(|it| format!("\n  {it}")),
    );
    Breach {
        about: "mismatch",
        units: vec![a, b],
        is_declined: false,
        item: Some(item),
        assumed: Some(assumed),
        found: Some(found),
        words,
    }
}

fn advice(importer: &str, exporter: &str) -> String {
    format!("{importer} was made against another interface than {exporter}: infer both again")
}

/// Where two lines differ, if that may be hard to see.
fn respect(table: &Certificate, violation: &Violation) -> Option<String> {
    Some(match violation {
        Violation::InComponent(label, _) | Violation::MissingComponent(label) => {
            format!("they differ at the component {}", names::component(table, *label))
        }
        Violation::Unmatched(respect) => format!("they differ in {respect}"),
        Violation::Variance(n) => format!("they differ in the variance of parameter {}", n + 1),
        Violation::Count { of, .. } => format!("they differ in the number of {of}"),
        _ => return None,
    })
}

/// `Util.f`, `type Util.t` or `exception Util.E`
fn item(Units { table, .. }: &Units, row: Row) -> String {
    match row {
        Row::Assumption(x) => names::assumption(&table.assumptions[x]).to_string(),
        Row::Declaration(_) => format!("type {}", show::name(row.source(table).0)),
        Row::Exception(_) => format!("exception {}", show::name(row.source(table).0)),
    }
}

fn stated(units: &Units, row: Row) -> String {
    let (c, row) = excerpt(units, &Aliases::default(), |copier| copier.row(row));
    line(&c, row)
}

/// What a unit offers, under the name by which `wanted` asks for it.
fn offered(units: &Units, wanted: Row, supply: &Supply) -> String {
    let (name, none) = (Name::from(wanted.source(&units.table).0), Aliases::default());
    match supply {
        Supply::Value(scheme) => {
            let (mut c, scheme) = excerpt(units, &none, |copier| copier.scheme(*scheme));
            let x = c.assumptions.push(Assumption { name, origin: Origin::Program, scheme });
            line(&c, Row::Assumption(x))
        }
        Supply::Exception(id) => {
            let (mut c, id) = excerpt(units, &none, |copier| copier.exception(*id));
            c.exceptions[id].constructor.name = name;
            line(&c, Row::Exception(id))
        }
        Supply::Type(_, function) => {
            let (c, function) = excerpt(units, &none, |copier| copier.function(function));
            if let Type::Declared(id, _) = c.types[function.body] {
                return line(&c, Row::Declaration(id));
            }
            let body = Printer::new(&c, Notation::Ocaml).ty(function.body);
            format!("type {} = {body}", show::name(&name))
        }
    }
}

/// A row, and the module types that it names.
fn line(c: &Certificate, row: Row) -> String {
    let listing = Listing::of(c, [row]);
    Printer::new(c, Notation::Ocaml).verdict(&listing, |printer| {
        let rows = [row].into_iter().chain(listing.module_types());
        Vec::from_iter(rows.map(|row| show::laid_out(&printer.listed(row), 2).into_owned()))
            .join("\n    ")
    })
}
