//! The binary encoding: bincode's standard one, little-endian with variable-length integers.

use std::io;

use bincode::Decode;
use bincode::config::standard;
use bincode::de::read::Reader;
use bincode::de::{Decoder, DecoderImpl};
use bincode::error::{DecodeError as Bincode, EncodeError};

use super::{DecodeError, Magic, Version};
use crate::Certificate;

/// No row takes more memory than this many times its bytes, so a length field that asks
/// for more is false.
const EXPANSION: usize = 64;

/// bincode wants its limit as a constant; `decode` lowers it to fit the input.
const CEILING: usize = usize::MAX / 2;

pub(super) fn write(certificate: &Certificate, out: &mut impl io::Write) -> io::Result<()> {
    match bincode::encode_into_std_write(certificate, out, standard()) {
        Ok(_) => Ok(()),
        Err(EncodeError::Io { inner, .. }) => Err(inner),
        Err(other) => Err(io::Error::other(other)),
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let ((Magic::Tycert, version), _): ((Magic, u64), _) =
        bincode::decode_from_slice(bytes, standard()).map_err(explain)?;
    Version::try_from(version)?;

    let config = standard().with_limit::<CEILING>();
    let mut decoder = DecoderImpl::new(Input { rest: bytes, padded: false }, config, ());
    let allowance = bytes.len().saturating_mul(EXPANSION);
    decoder.claim_bytes_read(CEILING.saturating_sub(allowance)).map_err(explain)?;
    let certificate = Decode::decode(&mut decoder).map_err(explain)?;
    match decoder.reader() {
        Input { rest: [_, ..], .. } => Err(DecodeError::TrailingBytes),
        Input { padded: true, .. } => {
            Err(DecodeError::Malformed("a number takes more bytes than it needs".into()))
        }
        _ => Ok(certificate),
    }
}

/// bincode reads a number from more bytes than it needs, and takes no other liberty. This notices.
///
/// The pinned release peeks at each number, and consumes it whole; near the end, where it cannot
/// peek, it reads. It peeks at nothing else of several bytes.
struct Input<'b> {
    rest: &'b [u8],
    padded: bool,
}

/// Whether the number with which these bytes start would fit in fewer.
#[inline(always)]
fn is_padded(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xFB, 0..=250, 0, ..] | [0xFC, _, _, 0, 0, ..] | [0xFD, _, _, _, _, 0, 0, 0, 0, ..]
    )
}

impl Reader for Input<'_> {
    #[inline]
    fn read(&mut self, bytes: &mut [u8]) -> Result<(), Bincode> {
        let Some(taken) = self.rest.split_off(..bytes.len()) else {
            return Err(Bincode::UnexpectedEnd { additional: bytes.len() - self.rest.len() });
        };
        bytes.copy_from_slice(taken);
        Ok(())
    }

    #[inline(always)]
    fn peek_read(&mut self, n: usize) -> Option<&[u8]> {
        if self.rest.len() < n {
            self.padded |= is_padded(self.rest);
        }
        self.rest.get(..n)
    }

    #[inline(always)]
    fn consume(&mut self, n: usize) {
        let (number, rest) = self.rest.split_at(n);
        self.padded |= is_padded(number);
        self.rest = rest;
    }
}

fn explain(error: Bincode) -> DecodeError {
    match error {
        // Either way the file promises more than it holds.
        Bincode::UnexpectedEnd { .. } | Bincode::LimitExceeded => DecodeError::Truncated,
        Bincode::UnexpectedVariant { type_name, found, .. } => {
            DecodeError::Malformed(format!("unknown variant {found} of {type_name}"))
        }
        Bincode::Utf8 { .. } => DecodeError::Malformed("a name is not UTF-8".into()),
        Bincode::InvalidIntegerType { .. } => {
            DecodeError::Malformed("a number is too large".into())
        }
        Bincode::OtherString(why) => DecodeError::Malformed(why),
        other => DecodeError::Malformed(other.to_string()),
    }
}
