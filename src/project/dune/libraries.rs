//! Which libraries each component may use: the project's own, and installed ones.
//!
//! The components are numbered first, and then the folders of installed libraries.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use rustc_hash::FxHashSet;
use tycert_checker::cli::Outcome;

use super::component::Component;
use super::installed;
use super::program::{self, Refusal};
use crate::project::Unit;
use crate::units::{Library, Units};

/// The libraries whose units the prelude has.
const STANDARD: [&str; 6] = ["bigarray", "bytes", "seq", "stdlib", "str", "unix"];

pub(super) struct Libraries {
    /// For each component, what it asks for, and in words the first thing that it lacks.
    needs: Vec<(Vec<usize>, Option<String>)>,
    /// Each installed folder, with those that are included wherever it is.
    folders: Vec<(PathBuf, FxHashSet<usize>)>,
}

impl Libraries {
    pub fn resolve(components: &[Component]) -> Self {
        let mut local = BTreeMap::<_, Vec<_>>::new();
        for (id, component) in components.iter().enumerate().filter(|it| it.1.is_library) {
            component.names().for_each(|name| local.entry(name).or_default().push(id));
        }
        let asked = components.iter().flat_map(Component::libraries).map(|(name, _)| name);
        let foreign = BTreeSet::from_iter(
            asked.filter(|it| !local.contains_key(it) && !STANDARD.contains(it)),
        );
        let located = program::locate(&Vec::from_iter(foreign));

        let paths = Vec::from_iter(BTreeSet::from_iter(
            located.iter().flat_map(|it| it.values()).flatten(),
        ));
        let ids = |closure: &[PathBuf]| -> Vec<_> {
            closure
                .iter()
                .flat_map(|it| paths.binary_search(&it))
                .map(|n| components.len() + n)
                .collect()
        };
        let folder = |&path: &&PathBuf| {
            let closures = located.iter().flat_map(|it| it.values()).filter(|it| it.contains(path));
            let sees = closures.map(|it| FxHashSet::from_iter(ids(it))).reduce(|a, b| &a & &b);
            (path.clone(), sees.unwrap_or_default())
        };
        let needs = |component: &Component| {
            let (mut needs, mut lack) = (Vec::new(), None);
            // Two projects of one workspace may each have a private library of one name.
            let nearness = |&&id: &&usize| {
                let pairs = components[id].folder.within.iter().zip(&component.folder.within);
                pairs.take_while(|(a, b)| a == b).count()
            };
            for (name, is_optional) in component.libraries() {
                let why = match (local.get(name), located.as_ref().map(|it| it.get(name))) {
                    (Some(candidates), _) => {
                        Ok(Vec::from_iter(candidates.iter().max_by_key(nearness).copied()))
                    }
                    (_, Ok(Some(closure))) => Ok(ids(closure)),
                    _ if is_optional || STANDARD.contains(&name) => Ok(Vec::new()),
                    (_, Ok(None)) => Err("which is not installed".into()),
                    (_, Err(Refusal::NotInstalled)) => {
                        Err("and dune, which would find it, is not installed".into())
                    }
                    (_, Err(Refusal::Said(words))) => {
                        Err(format!("which dune cannot find: {words}"))
                    }
                };
                match why {
                    Ok(found) => needs.extend(found),
                    Err(why) => _ = lack.get_or_insert(format!("the library {name}, {why}")),
                }
            }
            (needs, lack)
        };
        Self {
            needs: components.iter().map(needs).collect(),
            folders: paths.iter().map(folder).collect(),
        }
    }

    /// All that a component sees, however indirectly, and the first thing that it lacks.
    pub fn closure(&self, id: usize) -> (FxHashSet<usize>, Option<String>) {
        let (mut sees, mut pending, mut first) = (FxHashSet::from_iter([id]), vec![id], None);
        while let Some(id) = pending.pop() {
            if let Some((needs, lack)) = self.needs.get(id) {
                pending.extend(needs.iter().filter(|&&it| sees.insert(it)));
                first = first.or(lack.clone());
            }
        }
        (sees, first)
    }

    /// The units of the installed libraries. Of two with one name, the first stays.
    pub fn installed(&self, given: &Units) -> Outcome<Vec<Unit>> {
        let is_standard = |name: &str| name.starts_with("Stdlib__") || given.prelude.is_unit(name);
        let (mut units, mut names) = (Vec::new(), FxHashSet::default());
        for (id, (folder, sees)) in (self.needs.len()..).zip(&self.folders) {
            let library = Library { id, sees: sees.clone(), opened: Vec::new() };
            let found = installed::units(folder, &library, is_standard)?;
            units.extend(found.into_iter().filter(|unit| names.insert(unit.name.clone())));
        }
        Ok(units)
    }
}
