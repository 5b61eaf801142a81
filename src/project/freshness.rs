//! Hashes of all that a unit's certificate depends on. It is fresh while they stay the same.
//!
//! The hash of an interface covers those of the interfaces that it imports, so that a unit's
//! record is as long as its list of direct imports, however much lies beneath them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tycert_schema::System;

use super::journal::{Hash, Journal, hash, hash_of_file};
use super::unit::File;
use super::{Project, Unit};
use crate::infer::capitalised_words;
use crate::source::Source;
use crate::stack::deep;

pub(super) struct Hashes<'p> {
    project: &'p Project,
    /// This build of tycert, and the options.
    common: Hash,
    /// Of each unit's implementation and interface. A file that cannot be read has none.
    texts: FxHashMap<(&'p str, bool), Option<Hash>>,
    /// Of each unit's interface with all beneath it, by the journal of the moment.
    interfaces: FxHashMap<&'p str, Option<Hash>>,
}

impl<'p> Hashes<'p> {
    pub fn new(project: &'p Project, system: Option<System>) -> Self {
        let options = &project.options;
        let build = std::env::current_exe().ok().and_then(|it| hash_of_file(&it));
        let given = [&options.interfaces, &options.typings]
            .map(|sources| Vec::from_iter(sources.iter().map(contents)));
        let prelude = Vec::from_iter(options.units.prelude.files().map(contents));
        let rules = (system.unwrap_or(System::DmPrime) as u8, options.calculus as u8);
        let common = hash((env!("CARGO_PKG_VERSION"), build, rules, given, prelude));
        Self { project, common, texts: FxHashMap::default(), interfaces: FxHashMap::default() }
    }

    /// A unit's own files, and how they are read.
    pub fn inputs(&mut self, unit: &'p Unit) -> Option<Hash> {
        Some(hash((self.common, self.text(unit, false)?, self.text(unit, true)?)))
    }

    /// Forgets what depended on the journal, which has changed.
    pub fn refresh(&mut self) {
        self.interfaces.clear();
    }

    /// The interfaces of some units. There is none if one is missing, or they have a cycle.
    pub fn context(&mut self, imports: &[String], journal: &Journal) -> Option<Hash> {
        let interface = |name| deep(|| self.interface(self.project.unit(name)?, journal));
        imports.iter().map(String::as_str).map(interface).collect::<Option<Vec<_>>>().map(hash)
    }

    fn interface(&mut self, unit: &'p Unit, journal: &Journal) -> Option<Hash> {
        if let Some(&known) = self.interfaces.get(&*unit.name) {
            return known;
        }
        self.interfaces.insert(&unit.name, None);
        let record = journal.records.get(&unit.name).filter(|_| unit.is_member);
        let own = match record.and_then(|it| it.signature) {
            _ if unit.interface.is_some() => self.text(unit, true)?,
            Some(signature) => signature,
            None => self.text(unit, false)?,
        };
        let imports = self.context(journal.imports.get(&unit.name)?, journal)?;
        // Menhir writes an interface with the types of the actions.
        let actions = match record.filter(|_| unit.generator.is_some() && unit.interface.is_none())
        {
            Some(record) => self.context(&record.imports, journal),
            None => None,
        };
        let whole = Some(hash((&unit.name, own, imports, actions)));
        self.interfaces.insert(&unit.name, whole);
        whole
    }

    fn text(&mut self, unit: &'p Unit, is_interface: bool) -> Option<Hash> {
        let of = |file: &File| {
            let (source, units) = (file.text().ok()?, self.project.options.units.but(&unit.name));
            // A unit that appears may hide a module of the library. One that is only aliased is
            // not read, and yet must be there.
            let named =
                BTreeSet::from_iter(capitalised_words(source.text()).filter(|it| units.has(it)));
            let generator = unit.generator.iter().filter(|_| !is_interface);
            let programs = generator.flat_map(|it| it.programs()).map(|it| hash_of_file(&it));
            Some(hash((contents(&source), named, units.opened(), Vec::from_iter(programs))))
        };
        let file = if is_interface { &unit.interface } else { &unit.implementation };
        let key = (&*unit.name, is_interface);
        *self.texts.entry(key).or_insert_with(|| file.as_ref().map_or(Some(0), of))
    }
}

/// A certificate has its file's name, but not the folder's.
fn contents(source: &Source) -> Hash {
    let name = std::path::Path::new(source.name()).file_name();
    hash((name, source.text(), source.charset() as u8))
}
