//! Reading files, and telling by their content what they are.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use tycert_schema::{Certificate, DecodeError, Encoding, MAX_FILE_SIZE, text};

use super::{Exit, Failure, Outcome, spared};
use crate::{Verdict, Violation, explain};

/// The contents of a file, or of standard input.
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// At most [`MAX_FILE_SIZE`].
    pub bytes: Vec<u8>,
}

impl Input {
    /// Reads a file, or standard input for `-`. No output will take its place.
    pub fn read(path: &Path) -> Outcome<Self> {
        let name = display_name(path);
        let read = if path == Path::new("-") {
            // A second reading would find nothing, and take that for an empty file.
            static TAKEN: AtomicBool = AtomicBool::new(false);
            if TAKEN.swap(true, Ordering::Relaxed) {
                return Err(Failure::new(Exit::Usage, "standard input can be read only once"));
            }
            up_to_limit(io::stdin().lock(), 0)
        } else {
            File::open(path).and_then(|file| up_to_limit(&file, file.metadata()?.len()))
        };
        match read {
            Ok(Some(bytes)) => {
                spared::remember(path, &bytes);
                Ok(Self { name, bytes })
            }
            Ok(None) => Err(Failure::new(
                Exit::Declined,
                format!("{name} is larger than the file size limit of {MAX_FILE_SIZE} bytes"),
            )),
            Err(error) => Err(Failure::io(format_args!("read {name}"), error)),
        }
    }

    /// Whether it starts as a certificate does, in either encoding.
    pub fn is_certificate(&self) -> bool {
        Encoding::of(&self.bytes).is_some()
    }

    /// Decodes it. That says nothing of its validity.
    pub fn certificate(self) -> Outcome<Certificate> {
        let name = &self.name;
        Certificate::decode(&self.bytes).map_err(|error| match error {
            DecodeError::NotACertificate if self.looks_like_source() => {
                let advice = format!("make one with `tycert infer {name} -o CERT.json`");
                Failure::new(
                    Exit::No,
                    format!("{name} is source code, not a certificate: {advice}"),
                )
            }
            // The decoder's words may quote the file.
            _ => Failure::new(Exit::No, format!("{name}: {}", printable(&error.to_string()))),
        })
    }

    fn looks_like_source(&self) -> bool {
        const OPENINGS: [&str; 12] = [
            "(",
            "let",
            "type",
            "open",
            "module",
            "exception",
            "external",
            "val",
            "fun",
            "rec",
            "λ",
            "\\",
        ];
        let opens = |(text, _): (std::borrow::Cow<str>, _)| {
            OPENINGS.iter().any(|opening| text.trim_start().starts_with(opening))
        };
        self.name.ends_with(".ml")
            || self.name.ends_with(".mli")
            || text::decode(&self.bytes).is_ok_and(opens)
    }
}

/// All that a reader has, or none if that is past the limit.
fn up_to_limit(reader: impl Read, expected: u64) -> io::Result<Option<Vec<u8>>> {
    if expected > MAX_FILE_SIZE as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(expected as usize);
    reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= MAX_FILE_SIZE).then_some(bytes))
}

/// What messages call a path.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { printable(&path.to_string_lossy()) }
}

/// Text that cannot start a line of its own, or drive a terminal.
fn printable(text: &str) -> String {
    let shown =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

/// Runs the kernel on the certificate that messages call `name`.
pub fn accept<'c>(name: &str, certificate: &'c Certificate) -> Outcome<Verdict<'c>> {
    crate::check(certificate).map_err(|rejection| {
        let limit = matches!(rejection.violation, Violation::Limit(..));
        let exit = if limit { Exit::Declined } else { Exit::No };
        Failure::new(exit, format!("{name}: {}", explain(certificate, &rejection)))
    })
}
