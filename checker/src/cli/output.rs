//! Writing: standard output that may be closed, and certificates that the kernel has accepted.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::{env, thread};

use tycert_schema::{Certificate, Encoding};

use super::destination::Destination;
use super::{Failure, Outcome, Replacement};
use crate::{Rejection, check};

/// Writes to standard output. A reader that has gone away is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    write_stdout(bytes.as_ref()).map_err(|error| Failure::io("write to standard output", error))
}

pub(super) fn write_stdout(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Whether a stream takes colours: only a terminal does, and never under `NO_COLOR`.
pub fn colour_on(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Where `-o` sends a certificate, and the encoding that its extension asks for.
#[derive(Clone, Debug)]
pub struct CertificateFile {
    /// The file.
    pub path: PathBuf,
    encoding: Encoding,
    may_be_input: bool,
}

impl CertificateFile {
    /// The parser of an argument that names one.
    pub fn parser() -> impl clap::builder::TypedValueParser<Value = Self> {
        use clap::builder::{PathBufValueParser, TypedValueParser};
        PathBufValueParser::new().try_map(Self::new)
    }

    /// The file at a path, unless its name suits no encoding.
    pub fn new(path: PathBuf) -> Result<Self, &'static str> {
        let is = |wanted| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
        let is_stream =
            || Destination::of(&path).is_ok_and(|it| !matches!(it, Destination::File(..)));
        let encoding = match is("tyc") {
            true => Encoding::Binary,
            false if is("json") || is_stream() => Encoding::Json,
            _ => return Err("a certificate's name ends in .json, or in .tyc for binary"),
        };
        Ok(Self { path, encoding, may_be_input: false })
    }

    /// The same file, for a certificate that may take the place of the one it was made from.
    pub(super) fn over_input(&self) -> Self {
        Self { may_be_input: true, ..self.clone() }
    }

    fn stage(&self, certificate: &Certificate) -> Outcome<Replacement> {
        let write = |out: &mut dyn Write| certificate.write(self.encoding, out);
        if self.may_be_input {
            Replacement::stage_over_input(&self.path, write)
        } else {
            Replacement::stage(&self.path, write)
        }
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
    let stage = || file.map(|file| file.stage(certificate));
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
