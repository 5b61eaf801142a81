//! The certificates of a project, which are the `.tyc` files of one folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Exit, Failure, Outcome, display_name};
use crate::explain::link::Breach;

/// They are in the order of the names that messages give them, which is also the linker's.
pub(super) fn certificates(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let unreadable = |error| Failure::io(format_args!("read {}", display_name(folder)), error);
    let entries = fs::read_dir(folder).map_err(unreadable)?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<PathBuf> = entries.collect::<Result<_, _>>().map_err(unreadable)?;
    paths.retain(|path| is_certificate(path));
    paths.sort_by_cached_key(|path| display_name(path));
    if paths.is_empty() {
        let advice = "has no .tyc file: make them with `tycert infer DIR -o OUT`";
        return Err(Failure::new(Exit::Usage, format!("{} {advice}", display_name(folder))));
    }
    Ok(paths)
}

/// A link that leads nowhere counts, so that reading it fails: a unit must not go missing unseen.
fn is_certificate(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "tyc")
        && path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
        && fs::metadata(path).map_or(true, |it| it.is_file())
}

impl From<&Breach> for Failure {
    fn from(breach: &Breach) -> Self {
        Self::new(if breach.is_declined { Exit::Declined } else { Exit::No }, &breach.words)
    }
}
