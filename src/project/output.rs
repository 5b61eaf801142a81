//! The folder of certificates. One run holds it at a time, and removes only what a run wrote.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rustc_hash::FxHashSet;
use tycert_checker::cli::{Exit, Failure, Outcome, Replacement, display_name};
use tycert_schema::Certificate;

use super::journal::{Hash, Journal, Line, Written, hash_of_bytes, hash_of_file};
use super::{Project, Unit, folder};

const JOURNAL: &str = ".tycert-journal";

pub(crate) struct Output {
    folder: PathBuf,
    canonical: PathBuf,
    /// The journal as the run found it.
    pub(super) found: Journal,
    /// What the run has added to it.
    written: Mutex<Vec<Written>>,
    _lock: Option<File>,
}

impl Output {
    /// Makes the folder for the certificates of `sources`. If another run has it, calls `waiting`
    /// and waits.
    pub fn open(folder: &Path, sources: &Path, waiting: impl FnOnce()) -> Outcome<Self> {
        let name = display_name(folder);
        if folder.as_os_str() == "-" || folder.exists() && !folder.is_dir() {
            let words = format!("a folder of sources needs a folder after -o, and {name} is none");
            return Err(Failure::new(Exit::Usage, words));
        }
        let canonical = (fs::create_dir_all(folder).and_then(|()| folder.canonicalize()))
            .map_err(|why| Failure::io(format_args!("create {name}"), why))?;
        let is_within = sources.canonicalize().is_ok_and(|it| canonical.starts_with(it));
        if is_within && !folder::sources(folder, None)?.is_empty() {
            let words =
                format!("{name} holds sources: give the certificates a folder of their own");
            return Err(Failure::new(Exit::Usage, words));
        }
        let _lock = lock(folder, waiting);
        let found = File::open(folder.join(JOURNAL)).map(Journal::read).unwrap_or_default();
        Ok(Self { folder: folder.into(), canonical, found, written: Mutex::default(), _lock })
    }

    pub(super) fn canonical(&self) -> &Path {
        &self.canonical
    }

    /// The hash of what is in the place of a unit's certificate.
    pub(super) fn contents(&self, unit: &Unit) -> Option<Hash> {
        hash_of_file(&self.folder.join(&unit.certificate))
    }

    /// Writes a certificate. Its hash will show whether it reached the disk, so it does not wait.
    pub(super) fn write(&self, unit: &Unit, bytes: &[u8]) -> Outcome<Hash> {
        let (journal, contents) = (self.folder.join(JOURNAL), hash_of_bytes(bytes));
        let written = Written::of(unit, contents);
        (OpenOptions::new().create(true).append(true).open(&journal))
            .and_then(|mut file| file.write_all(&Line::Written(written.clone()).bytes()))
            .map_err(|why| Failure::io(format_args!("write {}", display_name(&journal)), why))?;
        self.written.lock().expect("no thread panics").push(written);
        Replacement::write_unsynced(&self.folder.join(&unit.certificate), bytes).map(|()| contents)
    }

    /// Removes each certificate that `journal` has no record for, and saves it. Returns remarks on
    /// what stays.
    pub(super) fn close(&self, project: &Project, mut journal: Journal) -> Outcome<Vec<String>> {
        let added = std::mem::take(&mut *self.written.lock().expect("no thread panics"));
        let is_changed = !added.is_empty();
        let mut earlier = std::mem::take(&mut journal.written);
        earlier.extend(added);
        let mut current = FxHashSet::default();
        for unit in project.members().filter(|unit| unit.is_to_certify()) {
            match journal.records.get(&unit.name).and_then(|record| record.certificate) {
                Some(contents) => {
                    current.insert(&unit.certificate);
                    journal.written.insert(Written::of(unit, contents));
                }
                // Whoever made it, it speaks for a file that has no certificate.
                None if self.has_certificate(unit) => self.remove(&unit.certificate)?,
                None => {}
            }
        }

        earlier.retain(|it| !current.contains(&it.file) && is_plain_name(&it.file));
        let (mut others, mut changed) = (0, Vec::new());
        for written in earlier {
            let source = Path::new(&written.source);
            if hash_of_file(&self.folder.join(&written.file)) != Some(written.contents) {
                changed.push(self.folder.join(&written.file));
            } else if !source.starts_with(&project.root) && source.exists() {
                others += 1;
                journal.written.insert(written);
            } else {
                self.remove(&written.file)?;
            }
        }
        if others == 0 {
            journal.records.retain(|name, _| project.unit(name).is_some());
            journal.imports.retain(|name, _| project.unit(name).is_some());
        }
        if is_changed || journal != self.found {
            Replacement::write_unsynced(&self.folder.join(JOURNAL), &journal.into_bytes())?;
        }

        changed.dedup();
        let left = |path: &PathBuf| {
            format!("{} is left as it is: it has no source, and was changed", display_name(path))
        };
        let others = (others > 0).then(|| {
            format!(
                "{} also holds certificates of another folder: {others}",
                display_name(&self.folder)
            )
        });
        Ok(changed.iter().filter(|path| path.exists()).map(left).chain(others).collect())
    }

    fn has_certificate(&self, unit: &Unit) -> bool {
        let path = self.folder.join(&unit.certificate);
        let bytes = path.is_file().then(|| fs::read(&path).ok()).flatten();
        let certificate = bytes.and_then(|bytes| Certificate::decode(&bytes).ok());
        certificate.and_then(|it| it.unit).is_some_and(|it| *it.name == *unit.name)
    }

    fn remove(&self, file: &str) -> Outcome {
        let path = self.folder.join(file);
        fs::remove_file(&path).or_else(|why| match why.kind() {
            io::ErrorKind::NotFound => Ok(()),
            _ => Err(Failure::io(format_args!("remove {}", display_name(&path)), why)),
        })
    }
}

impl Written {
    fn of(unit: &Unit, contents: Hash) -> Self {
        // The file itself may be a link out of the project.
        let (path, name) = (Path::new(".").join(unit.path()), unit.path().file_name());
        let folder = path.parent().and_then(|it| it.canonicalize().ok()).unwrap_or_default();
        let source = folder.join(name.unwrap_or_default()).to_string_lossy().into();
        Self { file: unit.certificate.clone(), contents, source }
    }
}

/// Whether a name from the journal is that of a certificate in the folder itself.
fn is_plain_name(file: &str) -> bool {
    file.ends_with(".tyc") && Path::new(file).file_name().is_some_and(|name| name == file)
}

/// Locks a folder until the file is closed, as it is when the process is killed. Where there are
/// no locks, two runs may redo each other's work.
#[cfg(unix)]
fn lock(folder: &Path, waiting: impl FnOnce()) -> Option<File> {
    use rustix::fs::{FlockOperation, flock};
    let file = File::open(folder).ok()?;
    if flock(&file, FlockOperation::NonBlockingLockExclusive) == Err(rustix::io::Errno::WOULDBLOCK)
    {
        waiting();
        flock(&file, FlockOperation::LockExclusive).ok()?;
    }
    Some(file)
}

#[cfg(not(unix))]
fn lock(_: &Path, _: impl FnOnce()) -> Option<File> {
    None
}
