//! Source texts and positions in them.
//!
//! A [`Span`] is a range of bytes of the *decoded* text, so it always fits in `u32`.

use std::ops::Range;
use std::sync::Arc;

use tycert_schema::text::{self, Charset};

/// The largest source, in bytes. Real files stay under a few megabytes, and spans are 32 bits.
pub(crate) const MAX_SOURCE_BYTES: usize = 256 << 20;

/// A named piece of source text. Clones share the text.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
    charset: Charset,
}

impl Source {
    /// A text, with the name that errors call it by.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Self { name: name.into(), text: text.into(), charset: Charset::Utf8 }
    }

    /// The contents of a file, or why they are no text.
    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Self, String> {
        let (text, charset) = text::decode(bytes).map_err(|broken| format!("{name}: {broken}"))?;
        Ok(Self { name: name.into(), text: text.into(), charset })
    }

    /// The name that errors call this text by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same file, with its text edited.
    pub(crate) fn with_text(&self, text: &str) -> Self {
        Self { text: text.into(), ..self.clone() }
    }

    /// How the file was stored, which decides the bytes of its string literals.
    pub(crate) fn charset(&self) -> Charset {
        self.charset
    }
}

/// A range of bytes of a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of a range within [`MAX_SOURCE_BYTES`].
    pub fn of(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The least span that covers both.
    pub fn hull(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
