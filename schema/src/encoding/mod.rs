//! A certificate as bytes. Decoding goes by content, allocates in proportion to the input,
//! and says nothing about validity.

mod binary;
mod fields;
mod header;
mod json;
mod strict;

#[cfg(feature = "json-schema")]
pub(crate) use header::with_header;
use header::{Magic, Version};

use crate::text::{self, Charset};
use crate::{Certificate, Literal, Pattern, Term};

/// The largest certificate that is decoded, in bytes. The JSON for 100,000 lines of source
/// takes less than a tenth of it.
pub const MAX_FILE_SIZE: usize = 1 << 30;

/// The two ways to store a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// JSON, one row a line: `.json`.
    Json,
    /// bincode: `.tyc`.
    Binary,
}

impl Encoding {
    /// The encoding that `bytes` start in, if they start like a certificate.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(header::MAGIC) {
            return Some(Self::Binary);
        }
        // No OCaml starts with a brace and then a string. Skipping marks and zero bytes
        // lets this see through UTF-16.
        let skipped = |byte: &&u8| !byte.is_ascii() || **byte == 0 || byte.is_ascii_whitespace();
        let start = bytes.iter().filter(|byte| !skipped(byte)).take(2);
        let opens = start.eq(b"{\"");
        opens.then_some(Self::Json)
    }
}

/// Why some bytes are not a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// There are none.
    #[error("the file is empty")]
    Empty,
    /// They start like neither encoding.
    #[error("not a certificate: it is neither a JSON object nor a binary certificate")]
    NotACertificate,
    /// There are more than [`MAX_FILE_SIZE`].
    #[error("the certificate is larger than the file size limit of {MAX_FILE_SIZE} bytes")]
    TooLarge,
    /// The header has a version that this crate does not know.
    #[error("unknown format version {0}: this release reads versions 1 to {v}", v = Certificate::VERSION)]
    UnknownVersion(u64),
    /// They stop before the certificate does.
    #[error("the certificate is truncated")]
    Truncated,
    /// They go on after it.
    #[error("there are trailing bytes after the certificate")]
    TrailingBytes,
    /// Something else is wrong.
    #[error("malformed certificate: {0}")]
    Malformed(String),
}

impl Certificate {
    /// Reads a certificate in either encoding.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        if bytes.len() > MAX_FILE_SIZE {
            return Err(DecodeError::TooLarge);
        }
        let certificate = match Encoding::of(bytes) {
            Some(Encoding::Binary) => binary::decode(bytes),
            Some(Encoding::Json) => match text::decode(bytes) {
                Ok((_, Charset::Latin1)) => Err(not_unicode(bytes)),
                Ok((text, _)) => json::decode(&text),
                Err(error) => Err(DecodeError::Malformed(error.to_string())),
            },
            None if bytes.is_empty() => Err(DecodeError::Empty),
            None if header::MAGIC.starts_with(bytes) => Err(DecodeError::Truncated),
            None => Err(DecodeError::NotACertificate),
        }?;
        let too_wide = certificate.ints().find(|&n| n << 1 >> 1 != n);
        match too_wide {
            Some(n) => Err(DecodeError::Malformed(format!("the int {n} does not fit in 63 bits"))),
            None => Ok(certificate),
        }
    }

    /// The literals of type `int`.
    fn ints(&self) -> impl Iterator<Item = i64> {
        let terms = self.terms.rows().iter().filter_map(|term| match term {
            Term::Literal(Literal::Int(n)) => Some(*n),
            _ => None,
        });
        terms.chain(self.patterns.rows().iter().filter_map(|pattern| match pattern {
            Pattern::Literal(Literal::Int(n)) => Some(*n),
            _ => None,
        }))
    }

    /// The bytes of this certificate. Equal certificates have equal bytes.
    pub fn encode(&self, encoding: Encoding) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(encoding, &mut bytes).expect("writing to memory cannot fail");
        bytes
    }

    /// Writes the bytes of [`encode`](Self::encode), through a buffer of its own.
    pub fn write(&self, encoding: Encoding, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let mut out = std::io::BufWriter::with_capacity(1 << 16, out);
        match encoding {
            Encoding::Json => json::write(self, &mut out)?,
            Encoding::Binary => binary::write(self, &mut out)?,
        }
        std::io::Write::flush(&mut out)
    }
}

fn not_unicode(bytes: &[u8]) -> DecodeError {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = valid.matches('\n').count() + 1;
    DecodeError::Malformed(format!("line {line} is not valid UTF-8: save the file as UTF-8"))
}
