//! When what is supplied meets a need. φ seals each imported name by its supply, and `≡` is the
//! comparison of the layer of modules, knowing φ.

use tycert_schema::*;

use super::copy::detail;
use super::{Fault, Need, Row, Supplier, Supply, Units};
use crate::kernel::core::context::Context;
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
    let names = Names::read(&mut k, scopes)?;
    let doubtful = vec![false; c.declarations.len()];
    let mut matcher = Matcher { k, names, initial, phi, doubtful };

    // All of φ comes first: what a unit offers may mention what it imports.
    let mut faults = Vec::from_iter(units.all.iter().map(|_| None));
    for rule in [Matcher::seal, Matcher::meets] {
        for (n, unit) in units.all.iter().enumerate() {
            // Each unit has the limit to itself, as it had when it was checked.
            matcher.k.types.work = 0;
            let unmet = |&need @ Need { row, supplier }: &Need| {
                let supply = match supplier? {
                    Supplier::Offer(unit, n) => &units.all[unit].offers[n].1,
                    Supplier::Statement(_, row) => &statements[&row],
                };
                rule(&mut matcher, row, supply).err().map(|fault| Fault::Unmet(n, need, fault))
            };
            if faults[n].is_none() {
                faults[n] = unit.needs.iter().find_map(unmet);
            }
        }
    }
    Ok(faults.into_iter().flatten().collect())
}

struct Matcher<'c> {
    k: Kernel<'c>,
    names: Names<'c>,
    /// It has the kinds of all the units' weak variables.
    initial: Context,
    phi: RealisationId,
    /// No mark of injectivity is in doubt: each unit has proved its own from those of its imports,
    /// and there is no cycle.
    doubtful: Vec<bool>,
}

impl<'c> Matcher<'c> {
    /// `φ(t) = f`, which has as many parameters.
    fn seal(&mut self, row: Row, supply: &'c Supply) -> Result {
        let (Row::Declaration(t), Supply::Type(parameters, f)) = (row, supply) else {
            return Ok(());
        };
        count("type parameters", self.k.certificate.declarations[t].parameters.len(), *parameters)?;
        let f = self.names.function(&mut self.k, *parameters, f)?;
        self.names.import(&mut self.k, self.phi, t, f)
    }

    /// ```text
    ///  φ(t) keeps what t promises          τ̄ ⇒ τ ≡ τ̄' ⇒ τ'               σ ≡ σ'
    /// ──────────────────────────── TYPE   ───────────────────── EXN   ───────────── VALUE
    ///        φ(t) meets t                  τ̄' ⇒ τ' meets τ̄ ⇒ τ         σ' meets σ
    /// ```
    fn meets(&mut self, row: Row, supply: &'c Supply) -> Result {
        let (c, names) = (self.k.certificate, &self.names);
        let mut it = Comparison::new(&mut self.k, names, self.initial, Some(self.phi));
        match (row, supply) {
            (Row::Declaration(t), Supply::Type(..)) => {
                let f = &names.realisations[self.phi.index()].of[&t];
                it.realises((t, FREE), f).and_then(|()| it.finish())?;
                let reached = determined(&mut self.k, f, &self.doubtful)?;
                let injective = self.k.tables.injective(t).iter().all(|&n| reached[n as usize]);
                return ensure(injective, Violation::Unmatched("injectivity"));
            }
            (Row::Exception(wanted), &Supply::Exception(found)) => {
                it.exception([wanted, found], [FREE; 2])?
            }
            (Row::Assumption(x), &Supply::Value(found)) => {
                it.schemes([c.assumptions[x].scheme, found], [FREE; 2])?
            }
            _ => unreachable!("a supply is found in the namespace of the need"),
        }
        it.finish()
    }
}
