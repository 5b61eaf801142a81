//! The units of a dune project: each with the name, the opened modules and the libraries that dune
//! would compile it with.
//!
//! The dune files are read here, since `dune describe` does not give flags or preprocessors. The
//! program itself is needed only for an installed library, and for a file that a rule makes.

mod component;
mod installed;
mod libraries;
mod program;
mod sexp;
mod sources;
mod tree;
mod wrapping;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rustc_hash::FxHashSet;
use tycert_checker::cli::{Failure, Outcome, display_name};

use self::component::Component;
use self::libraries::Libraries;
use self::program::Refusal;
use self::sources::{Module, Origin};
use self::tree::Folder;
use self::wrapping::{Names, Wrappers, free};
use super::generators::Generator;
use super::unit::{File, Unit};
use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;
use crate::units::{Library, Units, unit_name};

/// Where dune builds, within the output.
const BUILD: &str = ".tycert-dune";

/// How many files that are left out are named.
const LISTED: usize = 5;

pub(super) fn is_project(folder: &Path) -> bool {
    ["dune-project", "dune-workspace"].iter().any(|file| folder.join(file).is_file())
}

/// The units, and a remark on what is left out. `given` has the command line's options.
pub(super) fn units(
    root: &Path,
    given: &Units,
    output: Option<&Path>,
) -> Outcome<(Vec<Unit>, Option<String>)> {
    let tree = Folder::read(root)?;
    let folders = tree.descendants(|_| true);
    let components = Vec::from_iter(folders.iter().flat_map(|it| Component::all_of(it, &tree)));
    let libraries = Libraries::resolve(&components);
    let mut units = libraries.installed(given)?;
    let made = made_by_rules(root, output, &components)?;

    let mut names = Names::from_iter(units.iter().map(|unit| unit.name.clone()));
    let wrappers = Wrappers::of_all(&components, &mut names);
    for (id, component) in components.iter().enumerate() {
        let (sees, lack) = libraries.closure(id);
        let others = sees.iter().filter(|&&other| other != id);
        let unseen = BTreeSet::from_iter(others.filter_map(|&it| wrappers.get(it)?.unseen.clone()));
        let opened = unseen.into_iter().chain(given.opened()).chain(component.opened()).collect();
        let paths = Vec::from_iter(component.modules.iter().map(|it| wrappers[id].path(it)));
        let unit = |module| unit(module, component.obstacle(module).or(lack.clone()), &made);
        let entries = paths.iter().map(Vec::as_slice).zip(component.modules.iter().map(unit));
        wrapping::wrap(entries.collect(), &Library { id, sees, opened }, &mut units);
    }

    let (scripted, unused): (Vec<_>, Vec<_>) =
        left_out(&folders, &components).into_iter().partition(|(folder, _)| folder.is_scripted);
    for (_, path) in scripted {
        let implementation = Some(Origin { path: path.into(), target: None });
        let obstacle = Some("a dune file that is a program in OCaml".into());
        let unit = unit(&Module { implementation, ..Module::default() }, obstacle, &made);
        let name = format!("Scripted__{}", unit_name(&path.to_string_lossy()));
        units.push(unit.named(&free(name, &mut names)));
    }
    Ok((units, remark_on(&Vec::from_iter(unused.into_iter().map(|(_, path)| path)))))
}

fn remark_on(unused: &[&Path]) -> Option<String> {
    let mut shown = Vec::from_iter(unused.iter().take(LISTED).map(|path| display_name(path)));
    shown.extend((unused.len() > LISTED).then(|| format!("and {} more", unused.len() - LISTED)));
    let remark = format!("left out, as no library or executable has them: {}", shown.join(", "));
    (!unused.is_empty()).then_some(remark)
}

/// The `.ml` files that are no component's.
fn left_out<'t>(folders: &[&'t Folder], components: &[Component]) -> Vec<(&'t Folder, &'t Path)> {
    let origins = components.iter().flat_map(|it| &it.modules).flat_map(Module::origins);
    let used = FxHashSet::from_iter(origins.map(|origin| origin.path.with_extension("ml")));
    let files = folders.iter().flat_map(|&it| it.sources.iter().map(move |path| (it, &**path)));
    let is_module = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.strip_suffix(".ml").is_some_and(|stem| !stem.contains('.'))
    };
    files.filter(|&(_, path)| is_module(path) && !used.contains(path)).collect()
}

/// The contents of each target.
type Made<'t> = BTreeMap<&'t Path, Result<Vec<u8>, Refusal>>;

fn made_by_rules<'t>(
    root: &Path,
    output: Option<&Path>,
    components: &'t [Component],
) -> Outcome<Made<'t>> {
    let supported =
        |it: &'t Component| it.modules.iter().filter(|module| it.obstacle(module).is_none());
    let origins = components.iter().flat_map(supported).flat_map(Module::origins);
    let targets = Vec::from_iter(origins.filter_map(|origin| origin.target.as_deref()));
    if targets.is_empty() {
        return Ok(Made::new());
    }
    let temporary =
        tempfile::tempdir().map_err(|why| Failure::io("create a temporary folder", why))?;
    Ok(program::build(root, &output.unwrap_or(temporary.path()).join(BUILD), targets))
}

/// A module's unit, which has no name yet. With an obstacle, none of its files is read.
fn unit(module: &Module, obstacle: Option<String>, made: &Made) -> Unit {
    let first = module.origins().next().map(|origin| origin.path.display().to_string());
    let obstacle = obstacle.map(|it| declined(format!("{} needs {it}", first.unwrap_or_default())));
    let file = |Origin { path, target }: &Origin| {
        let name = path.display().to_string();
        let text = match (&obstacle, target.as_deref().and_then(|target| made.get(target))) {
            (Some(obstacle), _) => Err(obstacle.clone()),
            (None, None) => return File::new(path.clone()),
            (None, Some(Ok(bytes))) => Source::from_bytes(&name, bytes),
            (None, Some(Err(Refusal::NotInstalled))) => {
                Err(declined(format!("{name} is made by a rule, and dune is not installed")))
            }
            (None, Some(Err(Refusal::Said(words)))) => {
                Err(declined(format!("dune cannot make {name}")).amend(|it| it.note(words)))
            }
        };
        File::given(path.clone(), text)
    };
    let tool = module.tool.filter(|_| obstacle.is_none());
    Unit {
        implementation: module.implementation.as_ref().map(file),
        interface: module.interface.as_ref().map(file),
        generator: tool.map(Generator::new),
        ..Unit::new("")
    }
}

fn declined(words: String) -> Error {
    Error::unlocated(ErrorClass::Declined, words)
}
