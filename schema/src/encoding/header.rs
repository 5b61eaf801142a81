//! The two fields with which every certificate starts. Each has one value.

use bincode::de::Decoder;
use bincode::enc::Encoder;
use bincode::error::{DecodeError, EncodeError};
use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use crate::Certificate;

/// The first bytes of the binary encoding. No text file starts so.
pub(super) const MAGIC: &[u8; 8] = b"\x89tycert\n";

/// What kind of file this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Magic {
    Tycert,
}

impl Encode for Magic {
    fn encode<E: Encoder>(&self, encoder: &mut E) -> Result<(), EncodeError> {
        MAGIC.encode(encoder)
    }
}

impl<C> Decode<C> for Magic {
    fn decode<D: Decoder<Context = C>>(decoder: &mut D) -> Result<Self, DecodeError> {
        let known = <[u8; 8]>::decode(decoder)? == *MAGIC;
        known.then_some(Self::Tycert).ok_or(DecodeError::Other("wrong magic number"))
    }
}

bincode::impl_borrow_decode!(Magic);

/// The version of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[cfg_attr(feature = "json-schema", schemars(extend("const" = Certificate::VERSION)))]
#[serde(try_from = "u64", into = "u64")]
pub(crate) struct Version;

impl From<Version> for u64 {
    fn from(_: Version) -> u64 {
        Certificate::VERSION.into()
    }
}

impl TryFrom<u64> for Version {
    type Error = super::DecodeError;
    fn try_from(number: u64) -> Result<Self, Self::Error> {
        (number == u64::from(Self)).then_some(Self).ok_or(Self::Error::UnknownVersion(number))
    }
}

impl Encode for Version {
    fn encode<E: Encoder>(&self, encoder: &mut E) -> Result<(), EncodeError> {
        u64::from(Self).encode(encoder)
    }
}

impl<C> Decode<C> for Version {
    fn decode<D: Decoder<Context = C>>(decoder: &mut D) -> Result<Self, DecodeError> {
        u64::decode(decoder)?.try_into().map_err(|_| DecodeError::Other("unknown version"))
    }
}

bincode::impl_borrow_decode!(Version);
