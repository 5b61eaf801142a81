//! The modules of a folder: its files, and those that its stanzas copy or make.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::sexp::{Sexp, atoms, field, fields, word};
use super::tree::{self, Folder};
use crate::project::folder::is_source;
use crate::project::generators::Tool;
use crate::stack::deep;
use crate::units::{is_interface, unit_name};

/// The actions whose target dune infers, each with the place of that among its arguments.
const WRITERS: [(&str, usize); 5] =
    [("with-stdout-to", 0), ("with-outputs-to", 0), ("write-file", 0), ("copy", 1), ("copy#", 1)];

/// Where one file of a module comes from.
#[derive(Clone)]
pub(super) struct Origin {
    /// Where it is, or would be if it were written by hand.
    pub path: PathBuf,
    /// The target to ask dune for, if a rule makes it.
    pub target: Option<PathBuf>,
}

#[derive(Clone, Default)]
pub(super) struct Module {
    /// Its name, after those of the folders that qualify it.
    pub path: Vec<String>,
    pub implementation: Option<Origin>,
    pub interface: Option<Origin>,
    pub tool: Option<Tool>,
}

/// The modules that the stanzas of a folder choose from.
pub(super) fn modules(top: &Folder, root: &Folder) -> Vec<Module> {
    let is_grouped = top.inclusion().is_some_and(|mode| mode != "no");
    let mut modules = BTreeMap::<Vec<String>, Module>::new();
    for folder in top.descendants(|inner| is_grouped && inner.inclusion().is_none()) {
        let between = folder.within.strip_prefix(&top.within).unwrap_or(Path::new("")).iter();
        let qualifiers = between.filter(|_| top.inclusion() == Some("qualified"));
        let qualifiers = Vec::from_iter(qualifiers.map(|it| unit_name(&it.to_string_lossy())));
        for (origin, tool) in files(folder, root, &[]) {
            let stem = origin.path.file_stem().unwrap_or_default().to_string_lossy();
            // dune takes `util.pp.ml` for no module.
            let is_ocaml = is_source(&origin.path) && Tool::for_file(&origin.path).is_none();
            if !stem.contains('.') && (is_ocaml || tool.is_some()) {
                let path = [qualifiers.clone(), vec![unit_name(&stem)]].concat();
                modules
                    .entry(path.clone())
                    .or_insert(Module { path, ..Module::default() })
                    .add(origin, tool);
            }
        }
    }
    modules.into_values().collect()
}

impl Module {
    /// The first file for a role keeps it. A grammar takes both.
    fn add(&mut self, origin: Origin, tool: Option<Tool>) {
        let is_grammar = matches!(self.tool, Some(Tool::Parser | Tool::Menhir));
        if !is_interface(&origin.path) && self.implementation.is_none() {
            (self.implementation, self.tool) = (Some(origin), tool);
        } else if is_interface(&origin.path) && !is_grammar {
            self.interface.get_or_insert(origin);
        }
    }

    pub fn name(&self) -> &str {
        self.path.last().expect("a module has a name")
    }

    pub fn origins(&self) -> impl Iterator<Item = &Origin> {
        self.implementation.iter().chain(&self.interface)
    }
}

/// A file, with the tool that makes OCaml of it.
type Entry = (Origin, Option<Tool>);

/// A folder's files, in the order of their claims to a module: one that a rule has promoted is
/// taken as it stands. `copying` has the folders that are waiting to copy them.
fn files(folder: &Folder, root: &Folder, copying: &[&Path]) -> Vec<Entry> {
    let (mut generated, mut made) = (Vec::new(), Vec::new());
    let written = |path: &PathBuf| (Origin { path: path.clone(), target: None }, None);
    let mut present = Vec::from_iter(folder.sources.iter().map(written));
    for (kind, arguments) in folder.stanzas.iter().filter_map(Sexp::form) {
        let names = atoms(field(arguments, "modules").unwrap_or(arguments)).into_iter();
        match kind {
            "ocamllex" => generated.extend(names.map(|it| (it, "mll", Tool::Lexer))),
            "ocamlyacc" => generated.extend(names.map(|it| (it, "mly", Tool::Parser))),
            "menhir" if arguments.len() == 1 => {
                generated.extend(names.map(|it| (it, "mly", Tool::Menhir)))
            }
            "menhir" => match word(arguments, "merge_into") {
                Some(merged) => made.extend(both(merged)),
                None => made.extend(names.flat_map(both)),
            },
            "rule" => made.extend(targets(arguments).into_iter().map(String::from)),
            "copy_files" | "copy_files#" => {
                let copying = [copying, &[&folder.within]].concat();
                present.extend(deep(|| copied(arguments, root, &copying)).unwrap_or_default());
            }
            _ => {
                let selections =
                    fields(field(arguments, "libraries").unwrap_or_default(), "select");
                made.extend(selections.filter_map(|it| Some(it.first()?.atom()?.into())));
            }
        }
    }

    let mut files = Vec::new();
    for (name, extension, tool) in generated {
        let file = format!("{name}.{extension}");
        match present.iter().find(|(it, _)| it.path.ends_with(&file) && it.target.is_none()) {
            Some((origin, _)) => files.push((origin.clone(), Some(tool))),
            None if extension == "mll" => made.push(format!("{name}.ml")),
            None => made.extend(both(name)),
        }
    }
    let by_rule =
        |name| Origin { path: folder.path.join(name), target: Some(folder.within.join(name)) };
    files.extend(present.into_iter().chain(made.iter().map(|name| (by_rule(name), None))));
    files
}

/// The files that are made from a grammar.
fn both(name: &str) -> [String; 2] {
    [format!("{name}.ml"), format!("{name}.mli")]
}

/// What a rule makes.
fn targets(rule: &[Sexp]) -> Vec<&str> {
    if let Some(named) = field(rule, "targets").or(field(rule, "target")) {
        return atoms(named);
    }
    let of_action = |(name, arguments): (&str, _)| {
        let place = WRITERS.iter().find(|writer| writer.0 == name).map(|writer| writer.1);
        let own = place.and_then(|place| <[Sexp]>::get(arguments, place)?.atom());
        own.into_iter().chain(targets(arguments))
    };
    rule.iter().filter_map(Sexp::form).flat_map(of_action).collect()
}

/// What a `copy_files` stanza brings to the last of the folders that are copying.
fn copied(arguments: &[Sexp], root: &Folder, copying: &[&Path]) -> Option<Vec<Entry>> {
    let glob = word(arguments, "files").or(arguments.first()?.atom())?;
    let (way, pattern) = glob.rsplit_once('/')?;
    let mut steps = Vec::from_iter(copying.last()?.iter());
    for step in way.split('/') {
        match step {
            "%{project_root}" | "%{workspace_root}" => steps.clear(),
            ".." => _ = steps.pop()?,
            "." | "" => {}
            _ => steps.push(step.as_ref()),
        }
    }
    let from = steps
        .iter()
        .try_fold(root, |it, step| it.children.iter().find(|it| it.within.ends_with(step)))?;
    let mut entries = (!copying.contains(&&*from.within)).then(|| files(from, root, copying))?;
    entries.retain(|(Origin { path, .. }, tool)| {
        let name = if tool.is_some() { &path.with_extension("ml") } else { path };
        tree::matches(pattern, &name.file_name().unwrap_or_default().to_string_lossy())
    });
    Some(entries)
}
