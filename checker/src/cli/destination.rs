//! What an output's path leads to, which decides how it is written.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// How many symbolic links are followed, as on Linux.
const LINKS: usize = 40;

/// Where `-o` points.
pub(super) enum Destination {
    /// `-`, `/dev/stdout` or a link to it.
    Stdout,
    /// `/dev/stderr` or a link to it.
    Stderr,
    /// A device, a FIFO or another open descriptor: it is appended to, and never replaced.
    Stream(PathBuf),
    /// A regular file, by a path that is no link, and what is there now.
    File(PathBuf, Option<Metadata>),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Stdout);
        }
        let mut path = path.to_owned();
        for _ in 0..LINKS {
            if is_descriptor(&path) {
                return Ok(match path.file_name().and_then(|number| number.to_str()) {
                    Some("1") => Self::Stdout,
                    Some("2") => Self::Stderr,
                    _ => Self::Stream(path),
                });
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder(&path).join(fs::read_link(&path)?),
                Ok(found) if found.is_file() => return Ok(Self::File(path, Some(found))),
                Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Ok(_) => return Ok(Self::Stream(path)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Ok(Self::File(path, None));
                }
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

/// Whether a path is in this process's `/dev/fd`.
fn is_descriptor(path: &Path) -> bool {
    let canonical = |folder: &Path| fs::canonicalize(folder).ok();
    let is_number = |name: &str| name.parse::<u32>().is_ok();
    path.file_name().and_then(|name| name.to_str()).is_some_and(is_number)
        && canonical(folder(path)).is_some_and(|it| Some(it) == canonical(Path::new("/dev/fd")))
}

/// The folder that a file is in.
pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether an output's path means standard output.
pub fn is_stdout(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Stdout))
}
