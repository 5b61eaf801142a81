//! The units of a project, in an order in which each follows those that it imports from.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use tycert_schema::*;

use crate::render::tree::{Style, Text};
use crate::show::{Notation, Printer, names};

/// The work allowed for the types of one unit's imports, in about characters.
const BUDGET: usize = 10_000_000;

pub struct Unit {
    pub name: Text,
    /// Its place among the certificates. A unit that is only imported from has none.
    pub certificate: Option<usize>,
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

pub fn units(certificates: &[(&str, &Certificate)]) -> Vec<Unit> {
    let (mut units, mut places) = (Vec::new(), FxHashMap::default());
    for (n, &(file, certificate)) in certificates.iter().enumerate() {
        let name = certificate.unit.as_ref().map_or(file, |unit| &unit.name);
        places.entry(name).or_insert(n);
        units.push(Unit {
            certificate: Some(n),
            summary: summary(certificate),
            ..Unit::missing(name)
        });
    }
    for (n, (_, certificate)) in certificates.iter().enumerate() {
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
            summary,
            imports: Vec::new(),
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How large a unit is, and what it assumes of no unit.
fn summary(certificate: &Certificate) -> Text {
    let offered = certificate.unit.as_ref().map_or(0, |unit| unit.values.len());
    let mut words = format!(
        "offers {}, in {}",
        counted(offered, "value"),
        counted(certificate.steps.len(), "step")
    );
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
    let is_a_name = |it: &&Declaration| {
        !matches!(it.definition, Definition::Signature(_) | Definition::Functor(_))
    };
    let types = certificate.declarations.rows().iter().filter(is_a_name);
    let types = types.map(|it| (&it.origin, "type ", &it.name, None));
    let exceptions = certificate.exceptions.rows().iter();
    let exceptions = exceptions.map(|it| (&it.origin, "exception ", &it.constructor.name, None));
    let values =
        certificate.assumptions.rows().iter().map(|it| (&it.origin, "", &it.name, Some(it.scheme)));

    let mut printer = Printer::new(certificate, Notation::Paper).within(BUDGET);
    let mut all = BTreeMap::<&str, Vec<Import>>::new();
    for (origin, word, path, scheme) in values.chain(types).chain(exceptions) {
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
