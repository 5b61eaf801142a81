//! Text files as people save them: with a byte-order mark, in UTF-16, or in Latin-1.

use std::borrow::Cow;

/// How a text file was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    /// UTF-8, with or without a byte-order mark.
    Utf8,
    /// UTF-16, in either byte order.
    Utf16,
    /// One byte a character: what a file is when it is none of the others.
    Latin1,
}

/// A file that announces itself as UTF-16 and is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8")]
pub struct BrokenUtf16;

/// The text of a file, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Charset), BrokenUtf16> {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Without a mark, the zero byte of an ASCII character gives the order away.
        [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            Ok(match str::from_utf8(bytes) {
                Ok(text) => (text.into(), Charset::Utf8),
                Err(_) => (bytes.iter().copied().map(char::from).collect(), Charset::Latin1),
            })
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(Cow<'_, str>, Charset), BrokenUtf16> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(BrokenUtf16);
    };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    Ok((text.map_err(|_| BrokenUtf16)?.into(), Charset::Utf16))
}
