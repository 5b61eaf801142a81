//! Values as text: what the primitives read and write, and what the toplevel prints.

pub(super) mod numerals;
mod show;

pub(super) use show::show;

/// Text as it is written between two of this quote.
pub(super) fn escape(text: &[u8], quote: u8) -> Vec<u8> {
    let mut escaped = Vec::new();
    for &byte in text {
        match byte {
            b'\n' => escaped.extend(b"\\n"),
            b'\t' => escaped.extend(b"\\t"),
            b'\r' => escaped.extend(b"\\r"),
            8 => escaped.extend(b"\\b"),
            _ if byte == b'\\' || byte == quote => escaped.extend([b'\\', byte]),
            b' '..=b'~' => escaped.push(byte),
            _ => escaped.extend(format!("\\{byte:03}").bytes()),
        }
    }
    escaped
}
