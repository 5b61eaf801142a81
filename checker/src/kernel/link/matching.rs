//! When what is supplied meets a need. φ seals each imported name by its supply, and `≡` is the
//! comparison of the layer of modules, knowing φ.

use tycert_schema::*;

use super::copy::detail;
use super::{Fault, Row, Supplier, Supply, Units};
use crate::kernel::core::hash::Map;
use crate::kernel::core::rejection::{Place, Result, Violation, count, ensure};
use crate::kernel::core::rules::Kernel;
use crate::kernel::core::tables::Tables;
use crate::kernel::core::types::Types;
use crate::kernel::modules::{Comparison, FREE, Names, Scopes, determined};

/// Every need that has a supplier is met. A fault is the first need of a unit that is not.
pub fn check(units: &mut Units) -> std::result::Result<(), Vec<Fault>> {
    let phi = units.table.realisations.push(Realisation { scope: None, types: Vec::new() });
    let statements = statements(units);
    match faults(units, &statements, phi) {
        Ok(faults) if faults.is_empty() => Ok(()),
        Ok(faults) => Err(faults),
        Err(violation) => Err(vec![Fault::Table(violation)]),
    }
}

/// What each row supplies that stands for others. A name is itself, at its parameters and at all
/// the formals around its home.
fn statements(Units { table, all }: &mut Units) -> Map<Row, Supply> {
    let mut supplies = Map::default();
    for need in all.iter().flat_map(|unit| &unit.needs) {
        let Some(Supplier::Statement(_, row)) = need.supplier else { continue };
        supplies.entry(row).or_insert_with(|| match row {
            Row::Assumption(x) => Supply::Value(table.assumptions[x].scheme),
            Row::Exception(id) => Supply::Exception(id),
            Row::Declaration(id) => {
                let home = detail(table, id).and_then(|detail| detail.scope);
                let branch = std::iter::successors(home, |&scope| table.scopes[scope].parent);
                let mut under = Vec::from_iter(branch);
                under.reverse();
                let p = table.declarations[id].parameters.len();
                let parameters = (0..p as u32).map(|n| table.types.push(Type::Bound(n))).collect();
                let body = table.types.push(Type::Declared(id, parameters));
                Supply::Type(p, TypeFunction { under, kinds: Vec::new(), body })
            }
        });
    }
    supplies
}

fn faults(units: &Units, statements: &Map<Row, Supply>, phi: RealisationId) -> Result<Vec<Fault>> {
    let (c, types, place) = (&units.table, &mut Types::default(), &mut Place::Item(0));
    let scopes = Scopes::read(c, place)?;
    let tables = Tables::read(c, &scopes.regions, types, place)?;
    let judge = &mut |_, _: Option<&_>| false;
    let mut k = Kernel::new(c, &tables, types, place, judge);
    let initial = k.initial_context()?;
    let mut names = Names::read(&mut k, scopes)?;
    let supplied = |n: usize| {
        units.all[n].needs.iter().filter_map(|&need| match need.supplier? {
            Supplier::Offer(unit, n) => Some((need, &units.all[unit].offers[n].1)),
            Supplier::Statement(_, row) => Some((need, &statements[&row])),
        })
    };

    // All of φ comes first: what a unit offers may mention what it imports. Each unit has the limit
    // on work to itself, as it had when it was checked.
    let mut outcomes = Vec::from_iter((0..units.all.len()).map(|n| {
        k.types.work = 0;
        supplied(n).try_for_each(|(need, supply)| {
            seal(&mut k, &mut names, phi, need.row, supply).map_err(|it| Fault::Unmet(n, need, it))
        })
    }));
    // No mark of injectivity is in doubt: each unit has proved its own from those of its imports,
    // and there is no cycle.
    let doubtful = vec![false; c.declarations.len()];
    for (n, outcome) in outcomes.iter_mut().enumerate().filter(|(_, it)| it.is_ok()) {
        k.types.work = 0;
        let mut it = Comparison::new(&mut k, &names, initial, Some(phi));
        *outcome = supplied(n).try_for_each(|(need, supply)| {
            it.meets(phi, need.row, supply, &doubtful).map_err(|it| Fault::Unmet(n, need, it))
        });
    }
    Ok(outcomes.into_iter().filter_map(|it| it.err()).collect())
}

/// `φ(t) = f`, which has as many parameters.
fn seal<'c>(
    k: &mut Kernel,
    names: &mut Names<'c>,
    phi: RealisationId,
    row: Row,
    supply: &'c Supply,
) -> Result {
    let (Row::Declaration(t), Supply::Type(parameters, f)) = (row, supply) else { return Ok(()) };
    count("type parameters", k.certificate.declarations[t].parameters.len(), *parameters)?;
    let f = names.function(k, *parameters, f)?;
    names.import(k, phi, t, f)
}

impl<'a, 'c: 'a> Comparison<'a, 'c> {
    /// ```text
    ///  φ(t) keeps what t promises          τ̄ ⇒ τ ≡ τ̄' ⇒ τ'               σ ≡ σ'
    /// ──────────────────────────── TYPE   ───────────────────── EXN   ───────────── VALUE
    ///        φ(t) meets t                  τ̄' ⇒ τ' meets τ̄ ⇒ τ         σ' meets σ
    /// ```
    fn meets(
        &mut self,
        phi: RealisationId,
        row: Row,
        supply: &Supply,
        doubtful: &[bool],
    ) -> Result {
        let (c, names) = (self.closures.k.certificate, self.closures.names);
        match (row, supply) {
            (Row::Declaration(t), Supply::Type(..)) => {
                let f = &names.realisations[phi.index()].of[&t];
                self.realises((t, FREE), f).and_then(|()| self.finish())?;
                let reached = determined(self.closures.k, f, doubtful)?;
                let marked = self.closures.k.tables.injective(t);
                ensure(
                    marked.iter().all(|&n| reached[n as usize]),
                    Violation::Unmatched("injectivity"),
                )
            }
            (Row::Exception(wanted), &Supply::Exception(found)) => {
                self.exception([wanted, found], [FREE; 2]).and_then(|()| self.finish())
            }
            (Row::Assumption(x), &Supply::Value(found)) => self
                .schemes([c.assumptions[x].scheme, found], [FREE; 2])
                .and_then(|()| self.finish()),
            _ => unreachable!("a supply is found in the namespace of the need"),
        }
    }
}
