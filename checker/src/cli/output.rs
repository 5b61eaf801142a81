//! Writing: standard output that may be closed, and files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::{env, thread};

use tempfile::NamedTempFile;
use tycert_schema::{Certificate, Encoding};

use super::{Exit, Failure, Outcome, display_name};
use crate::{Rejection, check};

/// Writes to standard output. A reader that has gone away is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("write to standard output", error))
        }
        _ => Ok(()),
    }
}

/// Whether a stream takes colours: only a terminal does, and never under `NO_COLOR`.
pub fn colour_on(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Refuses an output that would take the place of an input of another kind.
pub fn spare(input: &Path, output: &Path) -> Outcome {
    match (fs::canonicalize(input), fs::canonicalize(output)) {
        (Ok(read), Ok(written)) if read == written && read.is_file() => {
            let name = display_name(output);
            Err(Failure::new(
                Exit::Usage,
                format!("{name} is the input: choose another output file"),
            ))
        }
        _ => Ok(()),
    }
}

/// The new contents of a file, which leave the old ones alone until they are committed.
#[must_use]
pub struct Replacement {
    name: String,
    staged: Staged,
}

enum Staged {
    /// Beside the file that it will be renamed to.
    File(NamedTempFile, PathBuf),
    /// For a device or a pipe, which cannot be renamed over.
    Bytes(Vec<u8>, PathBuf),
}

impl Replacement {
    /// Writes the new contents aside.
    pub fn stage(
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<Self> {
        let name = display_name(path);
        match Staged::new(path, write) {
            Ok(staged) => Ok(Self { name, staged }),
            Err(error) => Err(Failure::io(format_args!("write {name}"), error)),
        }
    }

    /// Puts them in the file's place, in one step.
    pub fn commit(self) -> Outcome {
        match self.staged {
            Staged::File(file, path) => file.persist(path).map(drop).map_err(|failed| failed.error),
            Staged::Bytes(bytes, path) => fs::write(path, bytes),
        }
        .map_err(|error| Failure::io(format_args!("write {}", self.name), error))
    }

    /// Replaces a file with these bytes.
    pub fn write(path: &Path, bytes: &[u8]) -> Outcome {
        Self::stage(path, |out| out.write_all(bytes))?.commit()
    }
}

impl Staged {
    fn new(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            let mut bytes = Vec::new();
            return write(&mut bytes).map(|()| Self::Bytes(bytes, path.into()));
        }
        // Through a symbolic link, it is the file pointed to that is replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = path.parent().unwrap_or(Path::new("."));
        // `create_new` gives the permissions of any new file, where a temporary one is private.
        let mut file = tempfile::Builder::new()
            .prefix(".tycert")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        write(file.as_file_mut()).map(|()| Self::File(file, path))
    }
}

/// Where `-o` sends a certificate, and the encoding that its extension asks for.
#[derive(Clone, Debug)]
pub struct CertificateFile {
    /// The file.
    pub path: PathBuf,
    encoding: Encoding,
}

impl CertificateFile {
    /// The parser of an argument that names one.
    pub fn parser() -> impl clap::builder::TypedValueParser<Value = Self> {
        use clap::builder::{PathBufValueParser, TypedValueParser};
        PathBufValueParser::new().try_map(|path| {
            let is =
                |wanted| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
            let encoding = match (is("json"), is("tyc")) {
                (true, _) => Encoding::Json,
                (_, true) => Encoding::Binary,
                _ => return Err("a certificate's name ends in .json, or in .tyc for binary"),
            };
            Ok(Self { path, encoding })
        })
    }
}

/// Below this many steps, a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 2000;

/// Has the kernel check a new certificate while it is written aside, and saves it only if
/// the kernel accepts it.
pub fn check_and_save(
    certificate: &Certificate,
    file: Option<&CertificateFile>,
    rejected: impl FnOnce(Rejection) -> Failure,
) -> Outcome {
    let stage = || {
        file.map(|file| Replacement::stage(&file.path, |out| certificate.write(file.encoding, out)))
    };
    let (verdict, staged) = if file.is_some() && certificate.steps.len() >= WORTH_A_THREAD {
        thread::scope(|scope| {
            let writer = scope.spawn(stage);
            (check(certificate), writer.join().expect("writing does not panic"))
        })
    } else {
        (check(certificate), stage())
    };
    verdict.map_err(rejected)?;
    staged.map_or(Ok(()), |staged| staged?.commit())
}
