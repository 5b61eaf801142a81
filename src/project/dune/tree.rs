//! The folders of a dune project, each with its stanzas and its files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use glob::Pattern;
use tycert_checker::cli::{Exit, Failure, Outcome, display_name};

use super::sexp::{self, Sexp, atoms, field, fields, word};
use crate::project::folder;
use crate::stack::deep;

/// How many files one dune file may include, so that a circle of them ends.
const MAX_INCLUDED: usize = 1000;

pub(super) struct Folder {
    /// From the project's root.
    pub within: PathBuf,
    /// As messages show it.
    pub path: PathBuf,
    pub stanzas: Vec<Sexp>,
    pub sources: Vec<PathBuf>,
    /// The flags that `env` makes standard here.
    pub flags: Vec<String>,
    /// Whether its dune file is a program in OCaml, which is not read.
    pub is_scripted: bool,
    pub children: Vec<Folder>,
}

impl Folder {
    pub fn read(root: &Path) -> Outcome<Self> {
        Self::at(root, PathBuf::new(), Vec::new(), &[])
    }

    /// `stanzas` are those that `subdir` gives it.
    fn at(root: &Path, within: PathBuf, stanzas: Vec<Sexp>, flags: &[String]) -> Outcome<Self> {
        let path = folder::plain(&root.join(&within));
        let is_scripted =
            fs::read(path.join("dune")).is_ok_and(|it| it.starts_with(b"(* -*- tuareg"));
        let own = if is_scripted { Vec::new() } else { stanzas_of(&path.join("dune"))? };
        let stanzas = [stanzas, own].concat();
        let profile = field(&stanzas, "env").and_then(|it| field(it, "dev").or(field(it, "_")));
        let flags = profile.map_or(flags.to_vec(), |profile| flags_of(profile, flags));

        let (mut sources, mut inner) = (Vec::new(), BTreeMap::<String, Vec<Sexp>>::new());
        for entry in entries(&path)? {
            let name = entry.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if entry.is_dir() && !leads_back(&entry) && is_visited(&name, &stanzas) {
                inner.insert(name, Vec::new());
            } else if folder::is_source(&entry) {
                sources.push(entry);
            }
        }
        for (target, given) in fields(&stanzas, "subdir").filter_map(<[Sexp]>::split_first) {
            let target = target.atom().unwrap_or_default();
            let (child, rest) = target.split_once('/').unwrap_or((target, ""));
            let passed_on = ["subdir", rest].map(|atom| Sexp::Atom(atom.into()));
            let stanzas = inner.entry(child.into()).or_default();
            match rest {
                "" => stanzas.extend_from_slice(given),
                _ => stanzas.push(Sexp::List([&passed_on, given].concat())),
            }
        }
        inner.retain(|name, _| !matches!(&**name, "" | "." | ".."));
        let child = |(name, stanzas)| deep(|| Self::at(root, within.join(name), stanzas, &flags));
        let children = inner.into_iter().map(child).collect::<Outcome<_>>()?;
        Ok(Self { within, path, stanzas, sources, flags, is_scripted, children })
    }

    /// It, and all the folders beneath it that `enters` lets in.
    pub fn descendants(&self, enters: impl Fn(&Self) -> bool) -> Vec<&Self> {
        let (mut all, mut next) = (vec![self], 0);
        while let Some(&folder) = all.get(next) {
            all.extend(folder.children.iter().filter(|child| enters(child)));
            next += 1;
        }
        all
    }

    /// The argument of its `include_subdirs`.
    pub fn inclusion(&self) -> Option<&str> {
        word(&self.stanzas, "include_subdirs")
    }
}

/// The flags of a stanza or a profile, given the standard ones.
pub(super) fn flags_of(fields: &[Sexp], standard: &[String]) -> Vec<String> {
    let common = field(fields, "flags").map_or(standard.to_vec(), |it| sexp::set(it, standard));
    [common, sexp::set(field(fields, "ocamlc_flags").unwrap_or_default(), &[])].concat()
}

/// The paths in a folder, in order. One that only `subdir` makes has none.
pub(super) fn entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let listed = Path::new(".").join(folder);
    if !listed.exists() {
        return Ok(Vec::new());
    }
    let path = |entry: std::io::Result<fs::DirEntry>| Ok(folder.join(entry?.file_name()));
    let mut paths: Vec<_> = (fs::read_dir(&listed).and_then(|it| it.map(path).collect()))
        .map_err(|why| Failure::io(format_args!("read {}", display_name(&listed)), why))?;
    paths.sort();
    Ok(paths)
}

/// Whether a folder is a link to one on the way to it.
fn leads_back(folder: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    let is_within = |outer| Some(real(outer)?.starts_with(real(folder)?));
    folder.is_symlink() && folder.ancestors().skip(1).any(|outer| is_within(outer) == Some(true))
}

fn is_visited(name: &str, stanzas: &[Sexp]) -> bool {
    let is_standard = !name.starts_with(['.', '_']);
    let is_in = |stanza| field(stanzas, stanza).map(|it| is_among(name, it, is_standard));
    // A cram test is a folder of data.
    is_in("dirs").unwrap_or(is_standard)
        && is_in("data_only_dirs") != Some(true)
        && !name.ends_with(".t")
}

/// Whether a name satisfies one of dune's predicates, such as `(:standard \ old*)`.
fn is_among(name: &str, items: &[Sexp], is_standard: bool) -> bool {
    let holds = |item: &Sexp| match item.atom() {
        Some(":standard") => is_standard,
        Some(glob) => matches(glob, name),
        None => is_among(name, item.items(), is_standard),
    };
    let differences = items.rsplit(|item| item.atom() == Some("\\"));
    differences.fold(false, |is_removed, kept| !is_removed && kept.iter().any(holds))
}

/// Whether a name fits a glob, which may have alternatives: `*.{ml,mli}`.
pub(super) fn matches(glob: &str, name: &str) -> bool {
    let braces = glob.split_once('}').and_then(|(left, end)| Some((left.rsplit_once('{')?, end)));
    match braces {
        Some(((start, choices), end)) => {
            choices.split(',').any(|choice| deep(|| matches(&[start, choice, end].concat(), name)))
        }
        None => Pattern::new(glob).is_ok_and(|pattern| pattern.matches(name)),
    }
}

/// The stanzas of a dune file, if there is one, and of the files that it includes.
fn stanzas_of(file: &Path) -> Outcome<Vec<Sexp>> {
    let (mut stanzas, mut files) =
        (Vec::new(), Vec::from_iter(file.is_file().then(|| file.into())));
    for _ in 0..MAX_INCLUDED {
        let Some(file): Option<PathBuf> = files.pop() else { return Ok(stanzas) };
        let name = display_name(&file);
        let bytes = fs::read(&file).map_err(|why| Failure::io(format_args!("read {name}"), why))?;
        let own = sexp::parse(&String::from_utf8_lossy(&bytes))
            .map_err(|(line, why)| Failure::new(Exit::No, format!("{name}:{line}: {why}")))?;
        files.extend(fields(&own, "include").flat_map(atoms).map(|it| file.with_file_name(it)));
        stanzas.extend(own);
    }
    Err(Failure::new(Exit::No, format!("{} includes files without end", display_name(file))))
}
