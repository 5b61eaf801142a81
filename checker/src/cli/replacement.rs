//! Files that are replaced whole or not at all.
//!
//! The new contents wait where no signal can leave them behind: in a file that has no name yet,
//! or else in memory. They reach the disk before they take the old file's name.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::destination::{Destination, folder};
use super::output::write_stdout;
use super::{Failure, Outcome, display_name, spare};

/// The new contents of a file, which leave the old ones alone until they are committed.
#[must_use]
pub struct Replacement {
    name: String,
    staged: Staged,
}

enum Staged {
    /// In the folder of the path that it will have.
    Unnamed(File, PathBuf),
    Bytes(Vec<u8>, Destination),
}

impl Replacement {
    /// Writes the new contents aside. It refuses a file that this process has read.
    pub fn stage(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<Self> {
        spare(path)?;
        Self::stage_over_input(path, write)
    }

    /// The same for contents that may stand for the input: a certificate's conversion.
    pub(super) fn stage_over_input(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<Self> {
        let name = display_name(path);
        match Destination::of(path).and_then(|destination| Staged::new(destination, write)) {
            Ok(staged) => Ok(Self { name, staged }),
            Err(error) => Err(Failure::io(format_args!("write {name}"), error)),
        }
    }

    /// Puts them in the file's place.
    pub fn commit(self) -> Outcome {
        self.finish(File::sync_all)
    }

    fn finish(self, sync: fn(&File) -> io::Result<()>) -> Outcome {
        let Self { name, staged } = self;
        staged.commit(sync).map_err(|error| Failure::io(format_args!("write {name}"), error))
    }

    /// Replaces a file with these bytes.
    pub fn write(path: &Path, bytes: &[u8]) -> Outcome {
        Self::stage(path, |out| out.write_all(bytes))?.commit()
    }

    /// The same without waiting for the disk, for one of many files that replace nothing.
    pub fn write_unsynced(path: &Path, bytes: &[u8]) -> Outcome {
        Self::stage(path, |out| out.write_all(bytes))?.finish(|_| Ok(()))
    }
}

impl Staged {
    fn new(
        destination: Destination,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        if let Destination::File(path, old) = &destination {
            old.iter().try_for_each(|old| may_write(path, old))?;
            if !old.as_ref().is_some_and(has_other_names)
                && let Some(mut file) = unnamed::create(folder(path))
            {
                old.iter().try_for_each(|old| inherit(&file, old))?;
                return write(&mut file).map(|()| Self::Unnamed(file, path.clone()));
            }
        }
        let mut bytes = Vec::new();
        write(&mut bytes).map(|()| Self::Bytes(bytes, destination))
    }

    fn commit(self, sync: fn(&File) -> io::Result<()>) -> io::Result<()> {
        match self {
            Self::Unnamed(file, path) => {
                sync(&file)?;
                match unnamed::link(&file, &path) {
                    Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                        rename(beside(&path, |name| unnamed::link(&file, name))?, &path)
                    }
                    linked => linked,
                }
            }
            Self::Bytes(bytes, Destination::Stdout) => write_stdout(&bytes),
            Self::Bytes(bytes, Destination::Stderr) => io::stderr().write_all(&bytes),
            Self::Bytes(bytes, Destination::Stream(path)) => {
                OpenOptions::new().append(true).open(path)?.write_all(&bytes)
            }
            Self::Bytes(bytes, Destination::File(path, Some(old))) if has_other_names(&old) => {
                overwrite(&path, &bytes)
            }
            // `create_new` gives the permissions of any new file, where a temporary one is private.
            Self::Bytes(bytes, Destination::File(path, old)) => {
                match beside(&path, |name| File::create_new(name)) {
                    Ok(mut file) => {
                        old.iter().try_for_each(|old| inherit(file.as_file(), old))?;
                        file.write_all(&bytes)?;
                        sync(file.as_file())?;
                        rename(file, &path)
                    }
                    Err(error)
                        if error.kind() == io::ErrorKind::PermissionDenied && old.is_some() =>
                    {
                        overwrite(&path, &bytes)
                    }
                    // Without the temporary name, which means nothing to the user.
                    Err(error) => Err(error.kind().into()),
                }
            }
        }
    }
}

/// Renaming asks only the folder's leave, and the superuser needs none.
fn may_write(path: &Path, old: &Metadata) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    OpenOptions::new().write(true).open(path).map(drop)
}

fn beside<F>(
    path: &Path,
    make: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".tycert").make_in(folder(path), make)
}

fn rename<F>(file: NamedTempFile<F>, path: &Path) -> io::Result<()> {
    file.persist(path).map(drop).map_err(|failed| failed.error)
}

/// Writes into the file itself, for its hard links' sake or because its folder is read-only.
/// What lies past the old end goes first, so that a full disk leaves the old contents.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    let end = file.seek(SeekFrom::End(0))?;
    let (start, rest) = bytes.split_at((bytes.len() as u64).min(end) as usize);
    file.write_all(rest).inspect_err(|_| drop(file.set_len(end)))?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Gives a file the permissions of the one that it replaces and, where that is allowed, its owner.
fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(old.uid()), Some(old.gid()));
    }
    file.set_permissions(old.permissions())
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// `O_TMPFILE`: a file that vanishes with the process, unless it is given a name.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use super::{File, Path, io};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
