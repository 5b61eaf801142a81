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

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;
use tycert_checker::cli::{Failure, Outcome, display_name};

use self::component::Component;
use self::libraries::Libraries;
use self::program::Refusal;
use self::sources::{Module, Origin};
use self::tree::Folder;
use super::generators::{Generator, Tool};
use super::unit::{File, Unit};
use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;
use crate::units::{Library, Units, unit_name};

/// Where dune builds, within the output.
const BUILD: &str = ".tycert-dune";

pub(super) fn is_project(folder: &Path) -> bool {
    ["dune-project", "dune-workspace"].iter().any(|file| folder.join(file).is_file())
}

/// The units, and remarks on what is left out. `given` has the command line's options.
pub(super) fn units(
    root: &Path,
    given: &Units,
    output: Option<&Path>,
) -> Outcome<(Vec<Unit>, Vec<String>)> {
    let tree = Folder::read(root)?;
    let (folders, mut components) = (tree.descendants(|_| true), Vec::new());
    for folder in &folders {
        components.extend(Component::all_of(folder)?);
    }
    let libraries = Libraries::resolve(&components);
    let mut units = libraries.installed(given)?;
    let made = made_by_rules(root, output, &components)?;

    let mut taken = FxHashSet::from_iter(units.iter().map(|unit| unit.name.clone()));
    let mut wrappers = vec![Wrappers::default(); components.len()];
    // A library has the first claim to a name.
    for is_library in [true, false] {
        for (id, component) in
            components.iter().enumerate().filter(|it| it.1.is_library == is_library)
        {
            wrappers[id] = Wrappers::choose(component, &mut taken);
        }
    }
    for (id, component) in components.iter().enumerate() {
        let (sees, lack) = libraries.closure(id);
        let mut hidden = Vec::from_iter(
            sees.iter().filter(|&&it| it != id).filter_map(|&it| wrappers.get(it)?.unseen.clone()),
        );
        hidden.sort();
        let opened = hidden.into_iter().chain(given.opened()).chain(component.opened()).collect();
        let paths = Vec::from_iter(component.modules.iter().map(|it| wrappers[id].path(it)));
        let unit = |module| unit(module, component.obstacle(module).or(lack.clone()), &made);
        let entries = paths.iter().map(Vec::as_slice).zip(component.modules.iter().map(unit));
        wrapping::wrap(entries.collect(), &Library { id, sees, opened }, &mut units);
    }

    let used = components.iter().flat_map(|it| &it.modules).flat_map(Module::origins);
    let used = FxHashSet::from_iter(used.filter_map(|origin| origin.path.canonicalize().ok()));
    let mut remarks = Vec::new();
    for folder in folders {
        let is_unused = |path: &&std::path::PathBuf| {
            path.extension().is_some_and(|it| it == "ml")
                && path.canonicalize().is_ok_and(|it| !used.contains(&it))
        };
        for path in folder.sources.iter().filter(is_unused) {
            if folder.is_scripted {
                let module = Module {
                    implementation: Some(Origin { path: path.clone(), target: None }),
                    ..Module::default()
                };
                let obstacle = Some("a dune file that is a program in OCaml".into());
                units.push(
                    unit(&module, obstacle, &made)
                        .named(&free(unit_name(&path.to_string_lossy()), &mut taken)),
                );
            } else {
                remarks.push(format!(
                    "{} is in no library or executable, and is left out",
                    display_name(path)
                ));
            }
        }
    }
    Ok((units, remarks))
}

/// The wrappers around a component's modules, from the outside.
#[derive(Clone, Default)]
struct Wrappers {
    /// One that no source names, which keeps apart units that dune never links together, such as
    /// the `Main` of two executables. Whoever sees the component opens it.
    unseen: Option<String>,
    library: Option<String>,
}

impl Wrappers {
    fn choose(component: &Component, taken: &mut FxHashSet<String>) -> Self {
        let name = unit_name(&identifier(component.names().next().unwrap_or("unnamed")));
        let mut wrappers =
            Self { unseen: None, library: component.is_wrapped().then(|| name.clone()) };
        let outermost =
            Vec::from_iter(component.modules.iter().map(|it| wrappers.path(it).swap_remove(0)));
        if !component.is_library || outermost.iter().any(|it| taken.contains(it)) {
            let folder = identifier(&component.folder.within.to_string_lossy());
            let stem =
                if folder.starts_with(char::is_alphabetic) { unit_name(&folder) } else { name };
            let kind = if component.is_library { "lib" } else { "exe" };
            wrappers.unseen = Some(free(format!("{stem}_{kind}"), taken));
        }
        taken.extend(outermost);
        wrappers
    }

    fn path(&self, module: &Module) -> Vec<String> {
        self.unseen.iter().chain(&self.library).chain(&module.path).cloned().collect()
    }
}

fn identifier(text: &str) -> String {
    text.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}

/// Takes a name, with a number after it if it has been taken.
fn free(name: String, taken: &mut FxHashSet<String>) -> String {
    let mut names = std::iter::once(name.clone()).chain((2..).map(|n| format!("{name}{n}")));
    names.find(|name| taken.insert(name.clone())).expect("the numbers do not end")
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
    let tool: Option<Tool> = module.tool.filter(|_| obstacle.is_none());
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
