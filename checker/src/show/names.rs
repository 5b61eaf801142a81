//! Names and literals. A certificate's names are anybody's text, so whatever is not an
//! identifier or an operator is shown between quotes, in ASCII.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tycert_schema::{Assumption, Base, Certificate, Label, Literal, Origin, hmx};

use super::{Style, Text};

/// The characters shown of a name that types can repeat any number of times.
const LONGEST: usize = 200;

/// Unquoted, these would read as part of the type or term around them.
#[rustfmt::skip]
const KEYWORDS: [&str; 31] = [
    "and", "as", "assert", "do", "done", "downto", "else", "end", "exception", "false", "for",
    "fun", "function", "if", "in", "lazy", "let", "match", "method", "mutable", "object", "of",
    "private", "rec", "then", "to", "true", "try", "type", "val", "with",
];

#[rustfmt::skip]
const BUILT_IN: [&str; 13] = [
    "unit", "bool", "int", "int32", "int64", "nativeint", "float", "char", "string", "bytes",
    "exn", "array", "lazy_t",
];

/// Whether this is one of OCaml's identifiers, whose letters are Latin-1.
pub(super) fn is_identifier(name: &str) -> bool {
    let letter = |c: char| c == '_' || (c.is_alphabetic() && matches!(c, 'A'..='z' | 'À'..='ÿ'));
    name.starts_with(letter)
        && name.chars().all(|c| letter(c) || c.is_ascii_digit() || c == '\'')
        && !KEYWORDS.contains(&name)
}

/// Whether this is the name of a prefix or infix operator.
pub(super) fn is_operator(name: &str) -> bool {
    matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        || (!name.is_empty() && name.chars().all(|c| "!$%&*+-./:<=>?@^|~#".contains(c)))
}

/// A name that should be an identifier, perhaps qualified.
pub fn identifier(style: Style, name: &str) -> Text {
    if name.split('.').all(is_identifier) {
        Text::of(style, name)
    } else {
        Text::of(Style::Code, &quoted(name.as_bytes(), |_| false))
    }
}

/// The name of a value or a constructor, as it is written alone: `map`, `( + )`, `[]`.
pub fn value(style: Style, name: &str) -> Text {
    let (path, last) = match name.rfind(|c: char| c.is_alphanumeric()) {
        Some(end) if name[end..].get(1..2) == Some(".") => name.split_at(end + 2),
        _ => ("", name),
    };
    if matches!(name, "[]" | "()") {
        Text::of(Style::Symbol, name)
    } else if is_operator(last) && path.split_terminator('.').all(is_identifier) {
        let (open, close) = if last.contains('*') { ("( ", " )") } else { ("(", ")") };
        Text::of(style, path)
            .with(Style::Symbol, open)
            .with(Style::Code, last)
            .with(Style::Symbol, close)
    } else {
        identifier(style, name)
    }
}

/// The name of an assumption: for a format, its string, which no other name resembles.
pub fn assumption(assumption: &Assumption) -> Text {
    match &assumption.origin {
        Origin::Format(string) => Text::of(Style::Code, &quoted(&string.0, char::is_alphabetic)),
        _ => match value(Style::Variable, &assumption.name) {
            quoted if quoted.as_str().starts_with('"') => {
                Text::of(Style::Symbol, "(").then(&quoted).with(Style::Symbol, ")")
            }
            name => name,
        },
    }
}

/// The name of a method, a field, or a tag without its backquote.
pub fn label(certificate: &Certificate, label: Label) -> Text {
    match certificate.labels.get(label) {
        Some(name) => row_name(name, label.0),
        None => missing("label", label.0),
    }
}

/// The name of a label or a declaration. A very long one is cut, and told apart by its row.
fn row_name(name: &str, row: u32) -> Text {
    match name.char_indices().nth(LONGEST) {
        // Bare, it is the type of a label that has none.
        None if name == "_" => Text::of(Style::Code, "\"_\""),
        None => identifier(Style::Constant, name),
        Some((end, _)) => {
            identifier(Style::Constant, &name[..end]).with(Style::Symbol, &format!("…/{row}"))
        }
    }
}

/// The name of a tag.
pub fn tag(certificate: &Certificate, tag: Label) -> Text {
    Text::of(Style::Constant, "`").then(&label(certificate, tag))
}

/// What stands for a row that the certificate lacks.
pub(crate) fn missing(table: &str, row: u32) -> Text {
    Text::of(Style::Code, &format!("<{table} {row}?>"))
}

/// A constant, as OCaml writes it. A string is cut after `room` bytes.
pub fn literal(literal: &Literal, room: usize) -> Text {
    let code = match literal {
        Literal::Unit => return Text::of(Style::Symbol, "()"),
        Literal::Bool(truth) => return Text::of(Style::Constant, &truth.to_string()),
        Literal::Int(n) => return Text::of(Style::Constant, &n.to_string()),
        Literal::Float(x) => return Text::of(Style::Constant, &x.to_string()),
        Literal::Int32(n) => format!("{n}l"),
        Literal::Int64(n) => format!("{n}L"),
        Literal::Nativeint(n) => format!("{n}n"),
        Literal::Char(b'\'') => r"'\''".to_owned(),
        Literal::Char(b'"') => "'\"'".to_owned(),
        Literal::Char(code) => format!("'{}'", escaped(&[*code], |_| false)),
        Literal::String(string) if string.0.len() > room => {
            let inside_character = |n: &usize| string.0[*n] & 0xC0 == 0x80;
            let end = (0..=room).rev().find(|n| !inside_character(n)).unwrap_or(0);
            let start = format!("\"{}", escaped(&string.0[..end], char::is_alphabetic));
            return Text::of(Style::Code, &start).with(Style::Symbol, "…").with(Style::Code, "\"");
        }
        Literal::String(string) => quoted(&string.0, char::is_alphabetic),
        _ => "<literal>".to_owned(),
    };
    Text::of(Style::Code, &code)
}

fn quoted(bytes: &[u8], keep: fn(char) -> bool) -> String {
    format!("\"{}\"", escaped(bytes, keep))
}

/// The inside of an OCaml string. Beyond ASCII, only what `keep` allows stays as it is.
fn escaped(bytes: &[u8], keep: fn(char) -> bool) -> String {
    let mut out = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            let _ = match character {
                '"' | '\\' | '\n' | '\t' | '\r' => write!(out, "{}", character.escape_default()),
                ' '..='~' => write!(out, "{character}"),
                '\0'..='\x7f' => write!(out, "\\{:03}", u32::from(character)),
                _ if keep(character) => write!(out, "{character}"),
                _ => write!(out, "{}", character.escape_unicode()),
            };
        }
        for byte in chunk.invalid() {
            let _ = write!(out, "\\{byte:03}");
        }
    }
    out
}

/// The name of a built-in type.
pub(crate) fn base(base: Base) -> String {
    format!("{base:?}").to_ascii_lowercase()
}

/// A different name for each declaration: those that share one, with each other or with a
/// built-in type, are `t/1`, `t/2`, ….
pub(super) fn declarations(certificate: &Certificate) -> Vec<Text> {
    let is_ref = |id| certificate.hmx.is_some() && id == hmx::REF;
    let names = || {
        certificate.declarations.iter().map(|(id, it)| if is_ref(id) { "ref" } else { &*it.name })
    };
    let mut bearers: FxHashMap<&str, usize> = BUILT_IN.iter().map(|&name| (name, 1)).collect();
    names().for_each(|name| *bearers.entry(name).or_default() += 1);
    let mut seen = FxHashMap::<&str, usize>::default();
    let display = |(name, row)| {
        let nth = seen.entry(name).or_default();
        *nth += 1;
        let text = row_name(name, row);
        if bearers[name] > 1 { text.with(Style::Constant, &format!("/{nth}")) } else { text }
    };
    names().zip(0..).map(display).collect()
}
