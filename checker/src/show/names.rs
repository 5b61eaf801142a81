//! Names and literals. A certificate's names are anybody's text, so whatever is not an
//! identifier or an operator is shown between quotes, in ASCII.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tycert_schema::{
    Assumption, Base, Certificate, DeclarationId, Definition, Label, Literal, Origin, hmx,
};

use super::{Style, Text};

/// The characters shown of a name that types can repeat any number of times.
const LONGEST: usize = 200;

/// Unquoted, these would read as part of the type or term around them.
#[rustfmt::skip]
const KEYWORDS: [&str; 35] = [
    "and", "as", "assert", "do", "done", "downto", "else", "end", "exception", "false", "for",
    "fun", "function", "functor", "if", "in", "lazy", "let", "match", "method", "module", "mutable",
    "object", "of", "private", "rec", "sig", "struct", "then", "to", "true", "try", "type", "val",
    "with",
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
pub(crate) fn is_operator(name: &str) -> bool {
    matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        || (!name.is_empty() && name.chars().all(|c| "!$%&*+-./:<=>?@^|~#".contains(c)))
}

/// Whether this is an identifier, or a path such as `M.x`, `F(X).t` or `G().t`.
fn is_path(name: &str) -> bool {
    let (mut depth, mut after_functor, mut after_argument) = (0usize, false, false);
    let is_sound = name.split_inclusive(['.', '(', ')']).all(|piece| {
        let word = piece.trim_end_matches(['.', '(', ')']);
        let is_unit = after_functor && piece == ")";
        let fits = if after_argument { word.is_empty() } else { is_unit || is_identifier(word) };
        after_functor = piece.ends_with('(');
        after_argument = piece.ends_with(')');
        depth += usize::from(after_functor);
        fits && (!after_argument || depth.checked_sub(1).map(|less| depth = less).is_some())
    });
    is_sound && depth == 0 && !name.is_empty() && !name.ends_with('.')
}

/// A name that should be an identifier, perhaps qualified.
pub fn identifier(style: Style, name: &str) -> Text {
    if is_path(name) {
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

/// The name of a value or an exception of a module.
pub fn component(certificate: &Certificate, label: Label) -> Text {
    match certificate.labels.get(label) {
        Some(name) if name.len() <= LONGEST => value(Style::Variable, name),
        _ => self::label(certificate, label),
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

/// A different name for each declaration that is shown: those that share one, with each other
/// or with a built-in type, are `t/1`, `t/2`, …. A module type that has no name is `S`.
pub(super) fn declarations(
    certificate: &Certificate,
    is_shown: impl Fn(DeclarationId) -> bool,
) -> Vec<Text> {
    let names = || {
        certificate.declarations.iter().map(|(id, it)| match it.definition {
            _ if certificate.hmx.is_some() && id == hmx::REF => (id, "ref"),
            Definition::Signature(_) | Definition::Functor(_)
                if !is_path(&it.name) || &*it.name == "_" =>
            {
                (id, "S")
            }
            _ => (id, &*it.name),
        })
    };
    let mut bearers: FxHashMap<&str, usize> = BUILT_IN.iter().map(|&name| (name, 1)).collect();
    names()
        .filter(|&(id, _)| is_shown(id))
        .for_each(|(_, name)| *bearers.entry(name).or_default() += 1);
    let mut seen = FxHashMap::<&str, usize>::default();
    let display = |(id, name): (DeclarationId, _)| {
        let text = row_name(name, id.0);
        if !is_shown(id) {
            return text.with(Style::Constant, &format!("/#{}", id.0));
        }
        let nth = seen.entry(name).or_default();
        *nth += 1;
        if bearers[name] > 1 { text.with(Style::Constant, &format!("/{nth}")) } else { text }
    };
    names().map(display).collect()
}
