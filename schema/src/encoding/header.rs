//! The two fields with which every certificate starts.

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
#[serde(rename_all = "lowercase")]
pub(super) enum Magic {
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

/// A version of the format that this crate knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Encode)]
#[serde(try_from = "u64")]
pub(super) struct Version(pub u32);

impl Version {
    /// Refuses a certificate that has more than its header says.
    pub fn admits(self, certificate: &Certificate) -> Result<(), String> {
        match (self.0 == 1).then(|| certificate.novelty()).flatten() {
            Some(what) => Err(format!("it says version 1, and has {what} that needs version 2")),
            None => Ok(()),
        }
    }
}

impl TryFrom<u64> for Version {
    type Error = super::DecodeError;
    fn try_from(number: u64) -> Result<Self, Self::Error> {
        let known = (1..=Certificate::VERSION).find(|&known| u64::from(known) == number);
        known.map(Self).ok_or(Self::Error::UnknownVersion(number))
    }
}

impl<C> Decode<C> for Version {
    fn decode<D: Decoder<Context = C>>(decoder: &mut D) -> Result<Self, DecodeError> {
        u64::decode(decoder)?.try_into().map_err(|_| DecodeError::Other("unknown version"))
    }
}

/// Adds the two fields to the JSON Schema of a certificate.
#[cfg(feature = "json-schema")]
pub(crate) fn with_header(schema: &mut schemars::Schema) {
    use serde_json::json;
    let properties = &mut schema.ensure_object()["properties"];
    properties["format"] =
        json!({ "description": "What kind of file this is.", "const": "tycert" });
    properties["version"] = json!({
        "description": "The version of the format. It is 2 if anything that version 1 lacks is used.",
        "enum": Vec::from_iter(1..=Certificate::VERSION),
    });
    schema.insert("required".into(), json!(super::fields::REQUIRED));
}
