//! Short lists of indices. Most have three or fewer, and those need no allocation.

use std::convert::Infallible;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bincode::de::Decoder;
use bincode::enc::Encoder;
use bincode::error::{DecodeError, EncodeError};
use bincode::{Decode, Encode};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const INLINE: usize = 3;

/// A list of indices or atoms. It dereferences to a slice.
#[derive(Clone)]
pub struct List<T>(Storage<T>);

#[derive(Clone)]
enum Storage<T> {
    Inline(u8, [T; INLINE]),
    #[expect(clippy::box_collection, reason = "a thin pointer keeps the list at 16 bytes")]
    Heap(Box<Vec<T>>),
}

impl<T: Copy + Default> List<T> {
    /// The empty list.
    #[inline]
    pub fn new() -> Self {
        Self(Storage::Inline(0, [T::default(); INLINE]))
    }

    /// The elements up to the first `None`. Unlike `push`, it builds a short list in registers.
    #[inline(always)]
    fn fill<E>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Self, E> {
        let (inline, none) = (|len, slots| Ok(Self(Storage::Inline(len, slots))), T::default());
        let Some(a) = next()? else { return inline(0, [none, none, none]) };
        let Some(b) = next()? else { return inline(1, [a, none, none]) };
        let Some(c) = next()? else { return inline(2, [a, b, none]) };
        let Some(d) = next()? else { return inline(3, [a, b, c]) };
        let mut elements = vec![a, b, c, d];
        while let Some(element) = next()? {
            elements.push(element);
        }
        Ok(Self(Storage::Heap(Box::new(elements))))
    }

    /// Adds an element at the end.
    #[inline]
    pub fn push(&mut self, element: T) {
        match &mut self.0 {
            Storage::Inline(len, slots) if usize::from(*len) < INLINE => {
                slots[usize::from(*len)] = element;
                *len += 1;
            }
            Storage::Inline(_, slots) => {
                self.0 = Storage::Heap(Box::new([&slots[..], &[element]].concat()));
            }
            Storage::Heap(elements) => elements.push(element),
        }
    }
}

impl<T> Deref for List<T> {
    type Target = [T];
    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Inline(len, slots) => &slots[..usize::from(*len)],
            Storage::Heap(elements) => elements,
        }
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::Inline(len, slots) => &mut slots[..usize::from(*len)],
            Storage::Heap(elements) => elements,
        }
    }
}

impl<T: Copy + Default> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy + Default> FromIterator<T> for List<T> {
    #[inline]
    fn from_iter<Elements: IntoIterator<Item = T>>(elements: Elements) -> Self {
        let mut elements = elements.into_iter();
        let Ok(list) = Self::fill(|| Ok::<_, Infallible>(elements.next()));
        list
    }
}

impl<T: Copy + Default> From<&[T]> for List<T> {
    #[inline]
    fn from(elements: &[T]) -> Self {
        elements.iter().copied().collect()
    }
}

impl<T: Copy + Default, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (**self).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de> + Copy + Default> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Elements(PhantomData))
    }
}

struct Elements<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + Copy + Default> Visitor<'de> for Elements<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<List<T>, A::Error> {
        std::iter::from_fn(|| elements.next_element().transpose()).collect()
    }
}

impl<T: Encode> Encode for List<T> {
    fn encode<E: Encoder>(&self, encoder: &mut E) -> Result<(), EncodeError> {
        (**self).encode(encoder)
    }
}

impl<C, T: Decode<C> + Copy + Default> Decode<C> for List<T> {
    #[inline(always)]
    fn decode<D: Decoder<Context = C>>(decoder: &mut D) -> Result<Self, DecodeError> {
        let mut remaining = 0..u64::decode(decoder)?;
        Self::fill(
            #[inline(always)]
            || if remaining.next().is_some() { T::decode(decoder).map(Some) } else { Ok(None) },
        )
    }
}

impl<'de, C, T: Decode<C> + Copy + Default> bincode::BorrowDecode<'de, C> for List<T> {
    fn borrow_decode<D: Decoder<Context = C>>(decoder: &mut D) -> Result<Self, DecodeError> {
        Self::decode(decoder)
    }
}

#[cfg(feature = "json-schema")]
impl<T: schemars::JsonSchema> schemars::JsonSchema for List<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> std::borrow::Cow<'static, str> {
        Vec::<T>::schema_name()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        Vec::<T>::json_schema(generator)
    }
}
