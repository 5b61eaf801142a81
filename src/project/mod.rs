//! Many files: finding them, certifying them on all cores, and doing it again quickly.
//!
//! No order is needed to type them, since a unit is read when a path first goes through it. What
//! each file read then gives the cycles, and what its certificate depends on.

mod certify;
mod dune;
mod folder;
mod freshness;
mod generators;
mod journal;
mod output;
mod report;
mod unit;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tycert_checker::cli::{Exit, Failure, Outcome, Progress, display_name};

pub(crate) use self::certify::{Settings, certify, uncertified};
pub(crate) use self::output::Output;
pub(crate) use self::report::{Report, Verdict};
use self::unit::File;
pub(crate) use self::unit::Unit;
use crate::options::Options;
use crate::pipeline::Shared;
use crate::source::Source;

/// The units of a folder, and those from elsewhere that they may use.
pub(crate) struct Project {
    /// The folder, by its canonical path.
    root: PathBuf,
    units: BTreeMap<String, Arc<Unit>>,
    /// What all its files are typed with. It finds `units`.
    options: Options,
    /// On what was left out.
    pub remark: Option<String>,
}

impl Project {
    /// Finds the sources of a folder, but for those in the folder of the output.
    pub fn open(folder: &Path, mut options: Options, output: Option<&Output>) -> Outcome<Self> {
        let root = (folder.canonicalize())
            .map_err(|why| Failure::io(format_args!("read {}", display_name(folder)), why))?;
        let _progress = Progress::start("finding the sources");
        let output = output.map(Output::canonical);
        let (found, remark) = if dune::is_project(folder) {
            dune::units(folder, &options.units, output)?
        } else {
            let is_part = folder.join("dune").is_file();
            let outer =
                root.ancestors().find(|it| is_part && dune::is_project(it)).map(display_name);
            let remark =
                outer.map(|it| format!("dune files are read only from their project's root, {it}"));
            (folder::units(folder, output)?, remark)
        };
        let mut units = BTreeMap::new();
        for unit in found.into_iter().map(Arc::new) {
            if let Some(other) = units.insert(unit.name.clone(), unit.clone()) {
                return Err(twice(&unit.name, other.path(), unit.path()));
            }
        }
        for (name, file) in options.units.files() {
            units
                .entry(name.into())
                .or_insert_with(|| Arc::new(Unit::foreign(name, File::new(file.into()))));
        }
        units.iter().for_each(|(name, unit)| options.units.insert(name, unit.clone()));
        Ok(Self { root, units, options, remark })
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The units whose files are in the folder.
    pub fn members(&self) -> impl Iterator<Item = &Unit> {
        self.units.values().map(|unit| &**unit).filter(|unit| unit.is_member)
    }

    pub fn unit(&self, name: &str) -> Option<&Unit> {
        self.units.get(name).map(|unit| &**unit)
    }

    /// Types the interfaces that some units may use, once for them all.
    pub fn read_ahead(&self, units: &[&Unit]) -> Shared {
        // A unit's own name is for an interface that is only opened.
        let names = |unit: &&Unit| {
            let mut names = self.options.units.but(&unit.name).opened();
            names.extend(unit.implementation.is_none().then(|| unit.name.clone()));
            Source::new("", &names.join(" "))
        };
        let texts = units.iter().flat_map(|unit| unit.files().flat_map(|file| file.text()));
        Shared::read(&self.options, &Vec::from_iter(texts.chain(units.iter().map(names))))
    }
}

fn twice(unit: &str, first: &Path, second: &Path) -> Failure {
    let [first, second] = [first, second].map(display_name);
    let advice = "If they belong to two programs, give each program's folder by itself";
    Failure::new(Exit::Usage, format!("{first} and {second} are both the unit {unit}. {advice}"))
}
