//! The certificate itself, field by field, in both encodings. Its header says which fields follow.

use std::fmt;

use bincode::de::Decoder;
use bincode::enc::Encoder;
use bincode::error::{DecodeError, EncodeError};
use bincode::{Decode, Encode};
use serde::de::{Error, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Magic, Version};
use crate::{Calculus, Certificate, System};

/// The fields that JSON has even when they are empty.
pub(super) const REQUIRED: [&str; 5] = ["format", "version", "system", "calculus", "items"];

fn blank() -> Certificate {
    Certificate::new(System::Dm, Calculus::Pure)
}

/// Each field after the header, in order, under the version that introduced it.
macro_rules! fields {
    ($($since:literal: $($field:ident)*;)*) => {
        const FIELDS: &[&str] = &["format", "version", $($(stringify!($field),)*)*];

        impl Encode for Certificate {
            fn encode<E: Encoder>(&self, to: &mut E) -> Result<(), EncodeError> {
                let version = Version(self.version());
                (Magic::Tycert, version).encode(to)?;
                $(if version.0 >= $since {
                    $(Encode::encode(&self.$field, to)?;)*
                })*
                Ok(())
            }
        }

        impl<C> Decode<C> for Certificate {
            fn decode<D: Decoder<Context = C>>(from: &mut D) -> Result<Self, DecodeError> {
                let ((Magic::Tycert, version), mut c) = (<(Magic, Version)>::decode(from)?, blank());
                $(if version.0 >= $since {
                    $(c.$field = Decode::decode(from)?;)*
                })*
                version.admits(&c).map_err(DecodeError::OtherString).map(|()| c)
            }
        }

        impl Serialize for Certificate {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                let (mut map, blank) = (to.serialize_map(None)?, blank());
                map.serialize_entry("format", &Magic::Tycert)?;
                map.serialize_entry("version", &Version(self.version()))?;
                $($(if REQUIRED.contains(&stringify!($field)) || self.$field != blank.$field {
                    map.serialize_entry(stringify!($field), &self.$field)?;
                })*)*
                map.end()
            }
        }

        /// Reads the value of the field `name`, and gives the version that introduced it.
        fn read<'de, A: MapAccess<'de>>(c: &mut Certificate, name: &str, map: &mut A) -> Result<u32, A::Error> {
            match name {
                $($(stringify!($field) => map.next_value().map(|it| c.$field = it).map(|()| $since),)*)*
                _ => map.next_value().map(|Magic::Tycert| 1),
            }
        }
    };
}

fields! {
    1: system calculus labels declarations exceptions assumptions kinding types kinds schemes forms
       patterns terms pattern_steps subtyping_steps steps items hmx source;
    2: scopes details extensions realisations equation_steps unit;
}

bincode::impl_borrow_decode!(Certificate);

impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Fields)
    }
}

struct Fields;

impl<'de> Visitor<'de> for Fields {
    type Value = Certificate;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a certificate")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Certificate, A::Error> {
        let (mut c, mut seen, mut version, mut newest) = (blank(), Vec::new(), Version(1), (1, ""));
        while let Some(key) = map.next_key::<String>()? {
            let name = FIELDS.iter().find(|&&name| name == key);
            let &name = name.ok_or_else(|| Error::unknown_field(&key, FIELDS))?;
            if seen.contains(&name) {
                return Err(Error::duplicate_field(name));
            }
            seen.push(name);
            match name {
                "version" => version = map.next_value()?,
                _ => newest = newest.max((read(&mut c, name, &mut map)?, name)),
            }
        }
        if let Some(name) = REQUIRED.into_iter().find(|name| !seen.contains(name)) {
            return Err(Error::missing_field(name));
        }
        if newest.0 > version.0 {
            return Err(Error::custom(format!(
                "version {} has no field `{}`",
                version.0, newest.1
            )));
        }
        version.admits(&c).map_err(Error::custom).map(|()| c)
    }
}
