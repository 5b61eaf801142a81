//! Users' names and strings, made harmless.
//!
//! An identifier is a letter for its sort, its number, and a hint of ASCII letters, digits and
//! underscores. So it is unique, and is neither a keyword nor a name of the rules.

use std::fmt::Write;

use tycert_schema::{Certificate, DeclarationId, ExceptionId, Label, TermAtom, TypeAtom};

/// How much of a name its identifier keeps. The number alone tells identifiers apart.
const HINT_LENGTH: usize = 32;

pub(super) fn label(certificate: &Certificate, label: Label) -> String {
    format!("l{}_{}", label.0, hint(&certificate.labels[label]))
}

pub(super) fn data_type(certificate: &Certificate, id: DeclarationId) -> String {
    format!("d{}_{}", id.0, hint(&certificate.declarations[id].name))
}

pub(super) fn exception(certificate: &Certificate, id: ExceptionId) -> String {
    format!("e{}_{}", id.0, hint(&certificate.exceptions[id].constructor.name))
}

/// An assumption, or a variable that an item defines.
pub(super) fn global(atom: TermAtom, name: &str) -> String {
    format!("v{}_{}", atom.0, hint(name))
}

/// A variable of a cofinite premise.
pub(super) fn local(atom: TermAtom, name: &str) -> String {
    format!("x{}_{}", atom.0, hint(name))
}

/// A type variable of a cofinite premise.
pub(super) fn type_variable(atom: TypeAtom) -> String {
    format!("a{}", atom.0)
}

/// A name as it may stand in an identifier or a comment.
pub(super) fn hint(name: &str) -> String {
    let mut hint = String::new();
    for character in name.chars().take(HINT_LENGTH) {
        match character {
            _ if character.is_ascii_alphanumeric() => hint.push(character),
            _ => hint.push_str(spelled(character)),
        }
    }
    hint
}

fn spelled(symbol: char) -> &'static str {
    match symbol {
        '+' => "Plus",
        '-' => "Minus",
        '*' => "Star",
        '/' => "Slash",
        '=' => "Equal",
        '<' => "Less",
        '>' => "Greater",
        '^' => "Caret",
        '@' => "At",
        '|' => "Bar",
        ':' => "Colon",
        '[' => "Open",
        ']' => "Close",
        _ => "_",
    }
}

/// A string of Coq's, with `\xNN` for a quote, a backslash and all but printable ASCII.
pub(super) fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        if matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\') {
            text.push(char::from(byte));
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(text, r"\x{byte:02x}");
        }
    }
    text + "\""
}
