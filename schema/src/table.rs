//! Tables, and the indices by which their rows refer to each other.
//!
//! In JSON a table is an object keyed by row number, so that a reader can follow an
//! index without counting.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use bincode::config::{Config, Endianness, IntEncoding};
use bincode::de::Decoder;
use bincode::de::read::Reader;
use bincode::error::DecodeError;
use bincode::{Decode, Encode};
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A number of one sort: the index of a row, or an atom.
pub trait Id: Copy + Ord + Default {
    /// The id with this number.
    fn new(number: u32) -> Self;
    /// Its number.
    fn number(self) -> u32;
    /// Its number, to index a slice with.
    fn index(self) -> usize {
        self.number() as usize
    }
}

/// An optimisation: `u32::decode`, with the usual cases inline. Most of a file is such numbers.
#[inline(always)]
pub(crate) fn decode_number<D: Decoder>(from: &mut D) -> Result<u32, DecodeError> {
    let config = from.config();
    let standard =
        (config.int_encoding(), config.endianness()) == (IntEncoding::Variable, Endianness::Little);
    let reader = from.reader();
    let (number, ()) = match reader.peek_read(5).filter(|_| standard) {
        Some(&[byte @ 0..=250, ..]) => (byte.into(), reader.consume(1)),
        Some(&[0xFB, a, b, ..]) => (u16::from_le_bytes([a, b]).into(), reader.consume(3)),
        Some(&[0xFC, a, b, c, d]) => (u32::from_le_bytes([a, b, c, d]), reader.consume(5)),
        _ => return u32::decode(from),
    };
    Ok(number)
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize, Encode)]
        #[cfg_attr(feature = "json-schema", derive(schemars::JsonSchema))]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl<C> Decode<C> for $name {
            #[inline(always)]
            fn decode<D: Decoder<Context = C>>(from: &mut D) -> Result<Self, DecodeError> {
                decode_number(from).map(Self)
            }
        }

        bincode::impl_borrow_decode!($name);

        impl Id for $name {
            #[inline]
            fn new(number: u32) -> Self {
                Self(number)
            }
            #[inline]
            fn number(self) -> u32 {
                self.0
            }
        }
    )*};
}

ids! {
    /// A free type variable.
    TypeAtom,
    /// A free term variable. The assumptions are 0, 1, …, and the variables that the
    /// items bind follow in order.
    TermAtom,
    /// A row of `labels`.
    Label,
    /// A row of `declarations`.
    DeclarationId,
    /// A row of `exceptions`.
    ExceptionId,
    /// A row of `types`.
    TypeId,
    /// A row of `kinds`.
    KindId,
    /// A row of `schemes`.
    SchemeId,
    /// A row of `forms`.
    FormId,
    /// A row of `patterns`.
    PatternId,
    /// A row of `terms`.
    TermId,
    /// A row of `pattern_steps`.
    PatternStepId,
    /// A row of `subtyping_steps`.
    SubtypingStepId,
    /// A row of `steps`.
    StepId,
    /// A row of `scopes`.
    ScopeId,
    /// A row of `realisations`.
    RealisationId,
    /// A row of `equation_steps`.
    EquationStepId,
    /// A row of `hmx.constraints`.
    ConstraintId,
    /// A row of `hmx.entailments`.
    EntailmentId,
}

/// Rows of `T`, numbered from 0 by `I`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Table<I, T> {
    rows: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Id, T> Table<I, T> {
    /// Adds a row and returns its index.
    ///
    /// # Panics
    /// If the table already has 2³² rows.
    #[inline]
    pub fn push(&mut self, row: T) -> I {
        let id = I::new(u32::try_from(self.rows.len()).expect("a table has at most 2³² rows"));
        self.rows.push(row);
        id
    }

    /// The row `id`, if there is one.
    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.rows.get(id.index())
    }

    /// The rows with their indices.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator {
        self.rows.iter().enumerate().map(|(number, row)| (I::new(number as u32), row))
    }
}

impl<I, T> Table<I, T> {
    /// The rows in order.
    pub fn rows(&self) -> &[T] {
        &self.rows
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(rows: Vec<T>) -> Self {
        Self { rows, index: PhantomData }
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Rows: IntoIterator<Item = T>>(rows: Rows) -> Self {
        Vec::from_iter(rows).into()
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;
    #[inline]
    fn index(&self, id: I) -> &T {
        &self.rows[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.rows[id.index()]
    }
}

impl<I, T: Serialize> Serialize for Table<I, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.rows.iter().enumerate())
    }
}

impl<'de, I, T: Deserialize<'de>> Deserialize<'de> for Table<I, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Rows(PhantomData)).map(Self::from)
    }
}

/// The key of a row.
struct RowNumber(usize);

impl<'de> Deserialize<'de> for RowNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::literal::as_text::deserialize(deserializer).map(Self)
    }
}

/// Reads the rows 0 to n − 1, each once, in any order.
struct Rows<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Rows<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table: an object keyed by row number")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Vec<T>, A::Error> {
        let (mut rows, mut out_of_order) = (Vec::new(), Vec::new());
        while let Some((RowNumber(number), row)) = map.next_entry::<_, T>()? {
            if number == rows.len() {
                rows.push(row);
            } else {
                out_of_order.push((number, row));
            }
        }
        out_of_order.sort_by_key(|&(number, _)| number);
        for (number, row) in out_of_order {
            if number < rows.len() {
                return Err(A::Error::custom(format!("duplicate row {number}")));
            }
            if number > rows.len() {
                return Err(A::Error::custom(format!("missing row {}", rows.len())));
            }
            rows.push(row);
        }
        Ok(rows)
    }
}

#[cfg(feature = "json-schema")]
impl<I, T: schemars::JsonSchema> schemars::JsonSchema for Table<I, T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> std::borrow::Cow<'static, str> {
        format!("Table_of_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "type": "object",
            "patternProperties": { "^(0|[1-9][0-9]*)$": generator.subschema_for::<T>() },
            "additionalProperties": false,
        })
    }
}
