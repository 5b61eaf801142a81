//! Literals. JSON holds their numbers as strings, which no reformatter rounds.

use std::fmt::{self, Display, Write};
use std::str::FromStr;

use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

/// A constant of a built-in type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, Encode, Decode)]
#[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Literal {
    /// `()`
    Unit,
    /// `true` or `false`
    Bool(bool),
    /// An `int`.
    Int(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        i64,
    ),
    /// An `int32`.
    Int32(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        i32,
    ),
    /// An `int64`.
    Int64(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        i64,
    ),
    /// A `nativeint`.
    Nativeint(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        i64,
    ),
    /// A `float`.
    Float(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        Float,
    ),
    /// A `char`, by its code.
    Char(u8),
    /// A `string`.
    String(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String"))]
        Bytes,
    ),
}

/// An IEEE 754 double, by its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct Float(pub u64);

impl Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}", f64::from_bits(self.0))
    }
}

impl FromStr for Float {
    type Err = std::num::ParseFloatError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(|value: f64| Self(value.to_bits()))
    }
}

/// An OCaml string. As text it is UTF-8, with `\xNN` for a backslash and for each byte
/// that is not part of a character.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct Bytes(pub Box<[u8]>);

impl Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\\' => f.write_str(r"\x5c")?,
                    _ => f.write_char(character)?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, r"\x{byte:02x}"))?;
        }
        Ok(())
    }
}

impl FromStr for Bytes {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut pieces = text.split('\\').map(str::as_bytes);
        let mut bytes = pieces.next().unwrap_or_default().to_vec();
        let digit = |byte: &u8| char::from(*byte).to_digit(16);
        for piece in pieces {
            let escape = match piece {
                [b'x', high, low, ..] => digit(high).zip(digit(low)),
                _ => None,
            };
            let (high, low) = escape.ok_or(r"a backslash in a string must start \xNN")?;
            bytes.push((16 * high + low) as u8);
            bytes.extend(&piece[3..]);
        }
        Ok(Self(bytes.into()))
    }
}

pub(crate) mod as_text {
    use super::{Display, FromStr};
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(value: &impl Display, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(value)
    }

    pub fn deserialize<'de, D, T>(from: D) -> Result<T, D::Error>
    where
        D: Deserializer<'de>,
        T: FromStr<Err: Display>,
    {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
