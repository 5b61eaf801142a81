//! The JSON encoding, laid out one row a line.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use super::strict::Strict;
use super::{DecodeError, Version};
use crate::Certificate;

pub(super) fn write(certificate: &Certificate, out: &mut impl Write) -> io::Result<()> {
    let layout = RowPerLine { depth: 0, rows: ROWS, filled: false };
    certificate.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, layout))?;
    out.write_all(b"\n")
}

pub(super) fn decode(text: &str) -> Result<Certificate, DecodeError> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let certificate =
        Certificate::deserialize(Strict(&mut reader)).map_err(|error| explain(text, error))?;
    reader.end().map_err(|_| DecodeError::TrailingBytes)?;
    Ok(certificate)
}

/// Another version may differ anywhere, so its number is the better explanation.
fn explain(text: &str, error: serde_json::Error) -> DecodeError {
    #[derive(Deserialize)]
    struct Header {
        version: u64,
    }
    match serde_json::from_str(text).map(|Header { version }| Version::try_from(version)) {
        Ok(Err(unknown)) => unknown,
        Err(syntax) if syntax.is_eof() => DecodeError::Truncated,
        _ => DecodeError::Malformed(error.to_string()),
    }
}

/// Breaks lines between the certificate's fields and between their rows, and nowhere else.
struct RowPerLine {
    depth: usize,
    /// The depth of the rows in the present field of the certificate.
    rows: usize,
    /// Whether the innermost open bracket has an element yet.
    filled: bool,
}

/// The depth of a table's rows.
const ROWS: usize = 2;

impl RowPerLine {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.filled = false;
        out.write_all(bracket)
    }

    fn element(&mut self, out: &mut (impl Write + ?Sized), first: bool) -> io::Result<()> {
        self.filled = true;
        if !first {
            out.write_all(b",")?;
        }
        if self.depth <= self.rows { self.new_line(out) } else { Ok(()) }
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if self.depth < self.rows && self.filled {
            self.new_line(out)?;
        }
        self.filled = true;
        out.write_all(bracket)
    }

    fn new_line(&self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(&b"\n      "[..1 + 2 * self.depth])
    }
}

impl Formatter for RowPerLine {
    /// The tables of the section `hmx` stand one level deeper than the others.
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if self.depth == 1 {
            self.rows = ROWS + usize::from(text == "hmx");
        }
        out.write_all(text.as_bytes())
    }

    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.element(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.element(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth <= self.rows { b": " } else { b":" })
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
