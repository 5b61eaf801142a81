//! The binary encoding: bincode's standard one, little-endian with variable-length integers.

use std::io;

use bincode::Decode;
use bincode::config::standard;
use bincode::de::read::{Reader, SliceReader};
use bincode::de::{Decoder, DecoderImpl};
use bincode::enc::EncoderImpl;
use bincode::enc::write::SizeWriter;
use bincode::error::{DecodeError as Bincode, EncodeError};

use super::{DecodeError, Magic, Version, fields};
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
    let version = Version::try_from(version)?;

    let config = standard().with_limit::<CEILING>();
    let mut decoder = DecoderImpl::new(SliceReader::new(bytes), config, ());
    let allowance = bytes.len().saturating_mul(EXPANSION);
    decoder.claim_bytes_read(CEILING.saturating_sub(allowance)).map_err(explain)?;
    let certificate = Decode::decode(&mut decoder).map_err(explain)?;
    if decoder.reader().peek_read(1).is_some() {
        return Err(DecodeError::TrailingBytes);
    }
    // bincode reads a number from more bytes than it needs, and takes no other liberty.
    if size(&certificate, version) != bytes.len() {
        return Err(DecodeError::Malformed("a number takes more bytes than it needs".into()));
    }
    Ok(certificate)
}

fn size(certificate: &Certificate, version: Version) -> usize {
    let mut counter = EncoderImpl::new(SizeWriter::default(), standard());
    fields::encode(certificate, version, &mut counter).expect("counting cannot fail");
    counter.into_writer().bytes_written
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
