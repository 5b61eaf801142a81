//! Parts of the linker's table, as small certificates with no items. The table has each type once
//! for every unit that mentions it, so it cannot be printed as it stands.

use rustc_hash::FxHashMap;
use tycert_schema::*;

use super::modules::ModuleType;
use super::{Row, detail};
use crate::Linked;
use crate::kernel::link::copy::{Aliases, Copier, Destination};
use crate::kernel::link::{Supplier, Units};

/// What linked units assume, all together.
pub struct Assumed {
    /// It has those rows, and whatever they mention.
    pub certificate: Certificate,
    /// Each once, with the place of a unit that assumes it.
    pub rows: Vec<(usize, Row)>,
}

impl Assumed {
    /// The needs that nothing supplies.
    pub fn of(linked: &Linked) -> Self {
        let units = linked.units();
        let (certificate, rows) = excerpt(units, &aliases(units), |copier| {
            let needs = units.all.iter().enumerate();
            let needs = needs.flat_map(|(n, unit)| unit.needs.iter().map(move |need| (n, need)));
            let open = needs.filter(|(_, need)| need.supplier.is_none());
            open.map(|(n, need)| (n, copier.row(need.row))).collect()
        });
        Self { certificate, rows }
    }
}

impl Linked {
    /// A certificate with no items, which assumes and declares all that the units take on trust.
    /// It also has the types of theirs that those mention.
    pub fn assumptions(&self) -> Certificate {
        Assumed::of(self).certificate
    }
}

/// What `copy` copies. A unit's own types have its name before theirs, as the others know them.
pub(crate) fn excerpt<T>(
    Units { table, all }: &Units,
    aliases: &Aliases,
    copy: impl FnOnce(&mut Copier) -> T,
) -> (Certificate, T) {
    let mut destination = Destination::default();
    let mut copier = Copier::new(table, &mut destination, aliases);
    let (rows, names) = (copy(&mut copier), copier.finish());
    let mut certificate = destination.certificate;
    certificate.calculus = table.calculus;

    let mut owners = Vec::from_iter(all.iter().filter(|unit| !unit.names.is_empty()));
    owners.sort_by_key(|unit| unit.names.start);
    for (id, copy) in names {
        let it = &mut certificate.declarations[copy];
        let is_plain = it.origin == Origin::Program
            && !it.name.contains('(')
            && ModuleType::of(table, id).is_none()
            && detail(table, id).is_none_or(|detail| detail.scope.is_none());
        let owner = owners[owners.partition_point(|unit| unit.names.end <= id.index())];
        if let Some(unit) = owner.name.as_ref().filter(|_| is_plain) {
            it.name = format!("{unit}.{}", it.name).into();
        }
    }
    (certificate, rows)
}

/// One row for all the names that linking has found to be one. Within a functor, the scopes and
/// their formals go with it, unless they have gone with another.
fn aliases(Units { table, all }: &Units) -> Aliases {
    let branch = |id| {
        let home = detail(table, id).and_then(|detail| detail.scope);
        std::iter::successors(home, |&scope| table.scopes[scope].parent)
    };
    let (mut aliases, mut first, mut pairs) =
        (Aliases::default(), FxHashMap::default(), Vec::new());
    for need in all.iter().flat_map(|unit| &unit.needs) {
        let Row::Declaration(id) = need.row else { continue };
        let meant = match need.supplier {
            Some(Supplier::Offer(unit, n)) => *first.entry((unit, n)).or_insert(id),
            Some(Supplier::Statement(_, Row::Declaration(stated))) => stated,
            _ => id,
        };
        aliases.scopes.extend(branch(meant).map(|scope| (scope, scope)));
        pairs.push((id, meant));
    }
    for (id, meant) in pairs {
        let scopes = || branch(id).zip(branch(meant));
        if scopes().all(|(s, t)| aliases.scopes.get(&s).is_none_or(|&known| known == t)) {
            aliases.names.insert(id, meant);
            for (s, t) in scopes() {
                aliases.scopes.insert(s, t);
                let [own, theirs] = [s, t].map(|it| table.scopes[it].formals.iter().copied());
                aliases.names.extend(own.zip(theirs));
            }
        }
    }
    aliases
}
