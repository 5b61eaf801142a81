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
    /// An `int`. It has 63 bits.
    Int(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::INTEGER)))]
        i64,
    ),
    /// An `int32`.
    Int32(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::INTEGER)))]
        i32,
    ),
    /// An `int64`.
    Int64(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::INTEGER)))]
        i64,
    ),
    /// A `nativeint`.
    Nativeint(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::INTEGER)))]
        i64,
    ),
    /// A `float`.
    Float(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::FLOAT)))]
        Float,
    ),
    /// A `char`, by its code.
    Char(u8),
    /// A `string`.
    String(
        #[serde(with = "as_text")]
        #[cfg_attr(feature = "json-schema", schemars(with = "String", pattern(patterns::BYTES)))]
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

/// The spellings that [`Spelled`] allows, as far as the JSON Schema can say them.
#[cfg(feature = "json-schema")]
pub(crate) mod patterns {
    pub const INTEGER: &str = "^(0|-?[1-9][0-9]*)$";
    pub const FLOAT: &str = r"^(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|-?inf|NaN)$";
    pub const BYTES: &str = r"^([^\\]|\\x(5[cC]|[89a-fA-F][0-9a-fA-F]))*$";
}

/// A value that JSON holds in a string. `FromStr` takes more spellings than the format does.
pub(crate) trait Spelled: FromStr<Err: Display> {
    /// The spellings that the format allows, in words.
    const SPELLING: &str;

    /// Whether `text`, which reads as this value, is one of them.
    fn is_spelled(&self, text: &str) -> bool;
}

macro_rules! spelled_in_decimal {
    ($($integer:ty),*) => {$(
        impl Spelled for $integer {
            const SPELLING: &str = "a decimal number with no plus sign and no leading zero";

            fn is_spelled(&self, text: &str) -> bool {
                text == "0" || !text.trim_start_matches('-').starts_with(['+', '0'])
            }
        }
    )*};
}

spelled_in_decimal!(i32, i64, usize);

impl Spelled for Float {
    const SPELLING: &str = "a number as JSON writes one, or inf, -inf or NaN";

    fn is_spelled(&self, text: &str) -> bool {
        matches!(text, "inf" | "-inf" | "NaN")
            || serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
    }
}

impl Spelled for Bytes {
    const SPELLING: &str = r"a string with \xNN only for a backslash or a byte that is not UTF-8";

    fn is_spelled(&self, text: &str) -> bool {
        !text.contains('\\') || self.to_string().eq_ignore_ascii_case(text)
    }
}

pub(crate) mod as_text {
    use std::fmt::{self, Display};
    use std::marker::PhantomData;

    use serde::de::{Error, Unexpected, Visitor};
    use serde::{Deserializer, Serializer};

    use super::Spelled;

    pub fn serialize<S: Serializer>(value: &impl Display, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: Spelled>(from: D) -> Result<T, D::Error> {
        from.deserialize_str(Text(PhantomData))
    }

    struct Text<T>(PhantomData<T>);

    impl<T: Spelled> Visitor<'_> for Text<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            write!(f, "{}, in quotes", T::SPELLING)
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
            let value: T =
                text.parse().map_err(|why| E::custom(format_args!("{text:?}: {why}")))?;
            match value.is_spelled(text) {
                true => Ok(value),
                false => Err(E::invalid_value(Unexpected::Str(text), &T::SPELLING)),
            }
        }
    }
}
