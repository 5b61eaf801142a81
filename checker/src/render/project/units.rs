//! The units of a project, in an order in which each follows those that it imports from.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::Status;
use crate::kernel::link::needed;
use crate::render::tree::{Style, Text};
use crate::show::{Notation, Printer, Row, names};

/// The work allowed for the types of one unit's imports, in about characters.
const BUDGET: usize = 10_000_000;

pub struct Unit {
    pub name: Text,
    /// Its place among the certificates. A unit that is only imported from has none.
    pub certificate: Option<usize>,
    pub is_at_fault: bool,
    pub summary: Text,
    pub imports: Vec<Imports>,
}

/// What a unit assumes of one other.
pub struct Imports {
    /// That one's place among the units.
    pub from: usize,
    pub names: Vec<Import>,
}

pub struct Import {
    /// `f`, `type t` or `exception E`
    pub name: Text,
    /// The scheme of a value.
    pub scheme: Option<Text>,
}

pub fn units(certificates: &[(&str, &Certificate, Status)]) -> Vec<Unit> {
    let (mut units, mut places) = (Vec::new(), FxHashMap::default());
    for (n, &(file, certificate, status)) in certificates.iter().enumerate() {
        let name = certificate.unit.as_ref().map(|unit| &*unit.name);
        name.into_iter().for_each(|name| _ = places.entry(name).or_insert(n));
        units.push(Unit {
            certificate: Some(n),
            is_at_fault: status != Status::Valid,
            summary: summary(certificate, status),
            ..Unit::missing(name.unwrap_or(file))
        });
    }
    let valid = certificates.iter().enumerate().filter(|(_, it)| it.2 != Status::Invalid);
    for (n, (_, certificate, _)) in valid {
        for (exporter, names) in imports(certificate) {
            let from = *places.entry(exporter).or_insert_with(|| {
                units.push(Unit::missing(exporter));
                units.len() - 1
            });
            units[n].imports.push(Imports { from, names });
        }
    }
    in_order(units)
}

impl Unit {
    fn missing(name: &str) -> Self {
        let summary = Text::of(Style::Prose, "has no certificate here, so it is assumed");
        Self {
            name: names::identifier(Style::Keyword, name),
            certificate: None,
            is_at_fault: false,
            summary,
            imports: Vec::new(),
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How large a unit is, and what it assumes of no unit.
fn summary(certificate: &Certificate, status: Status) -> Text {
    let mut words = match (status, &certificate.unit) {
        (Status::Invalid, _) => return Text::of(Style::Prose, "is not accepted by the kernel"),
        (Status::Unlinked, _) => return Text::of(Style::Prose, "is valid, and does not link"),
        (Status::Valid, None) => "names no unit, so it offers nothing".into(),
        (Status::Valid, Some(unit)) => {
            match (unit.types.len(), counted(unit.values.len(), "value")) {
                (0, values) => format!("offers {values}"),
                (types, values) => format!("offers {}, {values}", counted(types, "type")),
            }
        }
    };
    let count = |is_it: fn(&Origin) -> bool| {
        certificate.assumptions.rows().iter().filter(|it| is_it(&it.origin)).count()
    };
    let assumed = [
        (count(|it| matches!(it, Origin::Prelude)), "library value"),
        (count(|it| matches!(it, Origin::External(_))), "external"),
        (count(|it| matches!(it, Origin::Format(_))), "format"),
        (
            count(|it| {
                !matches!(
                    it,
                    Origin::Prelude | Origin::External(_) | Origin::Format(_) | Origin::Unit(_)
                )
            }),
            "other value",
        ),
    ];
    for (n, (count, noun)) in assumed.into_iter().filter(|&(count, _)| count > 0).enumerate() {
        words += if n == 0 { "; assumes " } else { ", " };
        words += &counted(count, noun);
    }
    Text::of(Style::Prose, &words)
}

fn imports(certificate: &Certificate) -> BTreeMap<&str, Vec<Import>> {
    let mut rows = Vec::from_iter(needed(certificate));
    rows.sort_by_key(|row| !matches!(row, Row::Assumption(_)));

    let mut printer = Printer::new(certificate, Notation::Paper).within(BUDGET);
    let mut all = BTreeMap::<&str, Vec<Import>>::new();
    for row in rows {
        let (path, origin) = row.source(certificate);
        let (word, scheme) = match row {
            Row::Declaration(_) => ("type ", None),
            Row::Exception(_) => ("exception ", None),
            Row::Assumption(x) => ("", Some(certificate.assumptions[x].scheme)),
        };
        let Origin::Unit(unit) = origin else { continue };
        let own =
            path.strip_prefix(&**unit).and_then(|rest| rest.strip_prefix('.')).unwrap_or(path);
        let style = if scheme.is_some() { Style::Variable } else { Style::Constant };
        let name = Text::of(Style::Keyword, word).then(&names::value(style, own));
        let scheme = scheme.map(|scheme| printer.scheme(scheme)).filter(|_| printer.spend(0));
        all.entry(unit).or_default().push(Import { name, scheme });
    }
    all
}

/// A project that does not link may have a cycle, whose units then stand together.
fn in_order(units: Vec<Unit>) -> Vec<Unit> {
    let mut graph = DiGraph::<(), ()>::new();
    units.iter().for_each(|_| _ = graph.add_node(()));
    for (n, unit) in units.iter().enumerate() {
        unit.imports
            .iter()
            .for_each(|it| _ = graph.add_edge(NodeIndex::new(n), NodeIndex::new(it.from), ()));
    }
    let mut places = vec![0; units.len()];
    kosaraju_scc(&graph)
        .into_iter()
        .flatten()
        .enumerate()
        .for_each(|(place, unit)| places[unit.index()] = place);
    let mut units: Vec<_> = places.iter().zip(units).collect();
    units.sort_by_key(|&(place, _)| place);
    let renumber = |(_, mut unit): (_, Unit)| {
        unit.imports.iter_mut().for_each(|it| it.from = places[it.from]);
        unit.imports.sort_by_key(|it| it.from);
        unit
    };
    units.into_iter().map(renumber).collect()
}
