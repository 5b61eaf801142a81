//! What this process has read, so that no output takes its place.
//!
//! A file is known by its identity, whatever the path, the link or the redirection that led to
//! it. What came down a pipe has none, and is known by its contents.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::Path;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::{Exit, Failure, Outcome, display_name};

#[derive(Default)]
struct Inputs {
    files: FxHashSet<Identity>,
    /// The length and the hash of each.
    streams: Vec<(u64, u64)>,
}

fn inputs() -> MutexGuard<'static, Inputs> {
    static INPUTS: LazyLock<Mutex<Inputs>> = LazyLock::new(Mutex::default);
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Notes that these bytes were read from `path`, where `-` is standard input.
pub(super) fn remember(path: &Path, bytes: &[u8]) {
    let identity =
        if path == Path::new("-") { Identity::of_stream(io::stdin()) } else { Identity::of(path) };
    match identity {
        Some(identity) => drop(inputs().files.insert(identity)),
        None if bytes.is_empty() => {}
        None => inputs().streams.push((bytes.len() as u64, hash(bytes))),
    }
}

/// Notes a file that may be read in some other way than as an [`Input`](super::Input).
pub fn count_as_input(path: &Path) {
    inputs().files.extend(Identity::of(path));
}

/// Refuses to replace or remove a file that has been read, or that is standard input.
pub fn spare(path: &Path) -> Outcome {
    let Some(identity) = Identity::of(path) else { return Ok(()) };
    let inputs = inputs();
    let was_piped = |&(length, sum): &(u64, u64)| {
        fs::metadata(path).is_ok_and(|file| file.len() == length)
            && fs::read(path).is_ok_and(|bytes| hash(&bytes) == sum)
    };
    if inputs.files.contains(&identity)
        || Identity::of_stream(io::stdin()) == Some(identity)
        || inputs.streams.iter().any(was_piped)
    {
        let words = format!("{} is the input: choose another output", display_name(path));
        return Err(Failure::new(Exit::Usage, words));
    }
    Ok(())
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// A regular file: its device and its inode.
#[cfg(unix)]
#[derive(PartialEq, Eq, Hash)]
struct Identity(u64, u64);

#[cfg(unix)]
impl Identity {
    fn of(path: &Path) -> Option<Self> {
        Self::new(fs::metadata(path).ok()?)
    }

    fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        Self::new(fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    fn new(file: fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        file.is_file().then(|| Self(file.dev(), file.ino()))
    }
}

/// A regular file: its canonical path.
#[cfg(not(unix))]
#[derive(PartialEq, Eq, Hash)]
struct Identity(std::path::PathBuf);

#[cfg(not(unix))]
impl Identity {
    fn of(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().filter(|path| path.is_file()).map(Self)
    }

    fn of_stream<T>(_: T) -> Option<Self> {
        None
    }
}
