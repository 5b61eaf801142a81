//! The units can be written one after another, as one program.

use tycert_schema::{Calculus, Name};

use super::{Fault, Units};
use crate::kernel::core::hash::Map;

/// The place of each unit that has a name. They are in one calculus, which becomes the table's:
/// `pure` generalises what would be unsafe beside the state of `ocaml`.
pub fn places(Units { table, all }: &mut Units) -> Result<Map<Name, usize>, Fault> {
    let mut places = Map::default();
    for (n, unit) in all.iter().enumerate() {
        if unit.calculus == Calculus::Hmx {
            return Err(Fault::NoUnits(n));
        }
        if unit.calculus != all[0].calculus {
            return Err(Fault::Calculi([0, n]));
        }
        if let Some(earlier) = unit.name.clone().and_then(|name| places.insert(name, n)) {
            return Err(Fault::Twice([earlier, n]));
        }
        table.calculus = unit.calculus;
    }
    Ok(places)
}

/// No unit rests on itself, even for a type: two that each seal a name by the other's would
/// prove each other's injectivity.
pub fn acyclic(units: &Units) -> Result<(), Fault> {
    let imports = Vec::from_iter(units.all.iter().map(|unit| unit.imports_from()));
    let mut importers = vec![Vec::new(); imports.len()];
    for (n, exporters) in imports.iter().enumerate() {
        exporters.iter().for_each(|&exporter| importers[exporter].push(n));
    }
    // For each unit, how many of its exporters are not in the order yet.
    let mut waiting = Vec::from_iter(imports.iter().map(Vec::len));
    let mut ready = Vec::from_iter((0..imports.len()).filter(|&n| waiting[n] == 0));
    while let Some(exporter) = ready.pop() {
        for &n in &importers[exporter] {
            waiting[n] -= 1;
            ready.extend((waiting[n] == 0).then_some(n));
        }
    }
    // Each unit that is left waits for another, so a walk among them comes round.
    let (mut walk, mut met) = (Vec::new(), vec![None; imports.len()]);
    let mut next = waiting.iter().position(|&count| count > 0);
    while let Some(n) = next {
        if let Some(start) = met[n].replace(walk.len()) {
            return Err(Fault::Cycle(walk.split_off(start)));
        }
        walk.push(n);
        next = imports[n].iter().copied().find(|&exporter| waiting[exporter] > 0);
    }
    Ok(())
}
