//! The units of a plain folder: all its sources, at any depth, in one space of names.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use tycert_checker::cli::{Exit, Failure, Outcome};
use walkdir::{DirEntry, WalkDir};

use super::twice;
use super::unit::{File, Unit};
use crate::units::is_interface;

pub(super) fn units(folder: &Path, output: Option<&Path>) -> Outcome<Vec<Unit>> {
    let mut units = BTreeMap::new();
    for path in sources(folder, output)? {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let new = Unit::new(&stem);
        let unit = units.entry(new.name.clone()).or_insert(new);
        let rival = if is_interface(&path) { &unit.interface } else { &unit.implementation };
        match rival {
            None => unit.add(File::new(path)),
            // What a generator has made already needs no making, and it sorts first.
            Some(made) if made.path == path.with_extension("ml") => {}
            Some(other) => return Err(twice(&unit.name, &other.path, &path)),
        }
    }
    Ok(units.into_values().collect())
}

/// The sources under a folder, in the order of their names. As build tools do, it leaves out what
/// is hidden and the folders that start with `_`. It does not follow a link to a folder.
pub(super) fn sources(folder: &Path, output: Option<&Path>) -> Outcome<Vec<PathBuf>> {
    let is_wanted = |entry: &DirEntry| match entry.file_name().as_encoded_bytes() {
        _ if entry.depth() == 0 => true,
        [b'.', ..] => false,
        _ if !entry.file_type().is_dir() => is_source(entry.path()),
        [b'_', ..] => false,
        _ => output.is_none() || entry.path().canonicalize().ok().as_deref() != output,
    };
    let mut sources = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let entry = entry.map_err(|why| Failure::new(Exit::Usage, why))?;
        if entry.depth() > 0 && !entry.file_type().is_dir() {
            sources.push(plain(entry.path()));
        }
    }
    Ok(sources)
}

/// A path without the `./` at its start.
pub(super) fn plain(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).into()
}

pub(super) fn is_source(path: &Path) -> bool {
    matches!(path.extension().and_then(OsStr::to_str), Some("ml" | "mli" | "mll" | "mly"))
}
