//! Values that escape some patterns, written as OCaml writes them.

use std::fmt::Write;

use tycert_schema::{Float, Literal};

use crate::stack::deep;

/// The most pieces that are written.
const MAX_PIECES: usize = 500;

/// One node of an example. An example is a list of them, each before its operands.
#[derive(Clone)]
pub(super) enum Piece<'a> {
    Any,
    Literal(Literal),
    /// A constructor or `lazy`, with its number of operands.
    Applied(&'a str, usize),
    Tag(&'a str, usize),
    Tuple(usize),
    Array(usize),
    Record(Vec<&'a str>),
    /// This many alternatives.
    Choice(usize),
}

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Cons,
    Application,
    Atom,
}

pub(super) fn write(example: &[Piece]) -> String {
    next(&mut example[..example.len().min(MAX_PIECES)].iter(), Tightness::Cons)
}

fn next(pieces: &mut std::slice::Iter<Piece>, place: Tightness) -> String {
    let Some(piece) = pieces.next() else { return "…".into() };
    let mut operands =
        |count: usize, place| Vec::from_iter((0..count).map(|_| deep(|| next(pieces, place))));
    let (text, tightness) = match *piece {
        Piece::Any => ("_".into(), Tightness::Atom),
        Piece::Literal(ref literal) => (constant(literal), Tightness::Atom),
        Piece::Applied("::", 2) => {
            let head = operands(1, Tightness::Application).concat();
            (format!("{head}::{}", operands(1, Tightness::Cons).concat()), Tightness::Cons)
        }
        Piece::Applied(name, count) | Piece::Tag(name, count) => {
            let name = if let Piece::Tag(..) = piece { format!("`{name}") } else { name.into() };
            match count {
                0 => (name, Tightness::Atom),
                1 => (
                    format!("{name} {}", operands(1, Tightness::Atom).concat()),
                    Tightness::Application,
                ),
                _ => (
                    format!("{name} ({})", operands(count, Tightness::Cons).join(", ")),
                    Tightness::Application,
                ),
            }
        }
        Piece::Tuple(count) => {
            (format!("({})", operands(count, Tightness::Cons).join(", ")), Tightness::Atom)
        }
        Piece::Array(count) => {
            (format!("[| {} |]", operands(count, Tightness::Cons).join(" ; ")), Tightness::Atom)
        }
        Piece::Record(ref names) => {
            (record(names, operands(names.len(), Tightness::Cons)), Tightness::Atom)
        }
        Piece::Choice(1) => return operands(1, place).concat(),
        Piece::Choice(count) => {
            (format!("({})", operands(count, Tightness::Cons).join("|")), Tightness::Atom)
        }
    };
    if tightness < place { format!("({text})") } else { text }
}

fn record(names: &[&str], values: Vec<String>) -> String {
    let shown = names.iter().zip(values).filter(|(_, value)| value != "_");
    let shown = Vec::from_iter(shown.map(|(name, value)| format!("{name}={value}")));
    match shown.len() {
        0 => "_".into(),
        count => {
            format!("{{{}{}}}", shown.join("; "), if count < names.len() { "; _ " } else { "" })
        }
    }
}

fn constant(literal: &Literal) -> String {
    let quoted = |quote: u8, bytes: &[u8]| {
        let mut text = String::from(char::from(quote));
        for &byte in bytes {
            match byte {
                b'\n' | b'\t' | b'\r' | b'\\' => _ = write!(text, "{}", byte.escape_ascii()),
                _ if byte == quote => text.extend(['\\', byte.into()]),
                b' '..=b'~' => text.push(byte.into()),
                _ => _ = write!(text, "\\{byte:03}"),
            }
        }
        text.push(quote.into());
        text
    };
    match literal {
        Literal::Bool(it) => it.to_string(),
        Literal::Int(n) => n.to_string(),
        Literal::Int32(n) => format!("{n}l"),
        Literal::Int64(n) => format!("{n}L"),
        Literal::Nativeint(n) => format!("{n}n"),
        Literal::Float(Float(bits)) => {
            let text = format!("{:?}", f64::from_bits(*bits));
            text.strip_suffix(".0").map_or(text.clone(), |whole| format!("{whole}."))
        }
        Literal::Char(code) => quoted(b'\'', &[*code]),
        Literal::String(text) => quoted(b'"', &text.0),
        _ => "()".into(),
    }
}

/// The first constant of the same type as `sample` that is not `taken`, in the order that OCaml tries.
pub(super) fn other_constant(
    sample: &Literal,
    taken: impl Fn(&Literal) -> bool,
) -> Option<Literal> {
    let nth = |n: i32| match sample {
        Literal::Int(_) => Literal::Int(n.into()),
        Literal::Int32(_) => Literal::Int32(n),
        Literal::Int64(_) => Literal::Int64(n.into()),
        Literal::Nativeint(_) => Literal::Nativeint(n.into()),
        Literal::Float(_) => Literal::Float(Float(f64::from(n).to_bits())),
        _ => Literal::String(tycert_schema::Bytes(vec![b'*'; n as usize].into())),
    };
    let is_free = |it: &Literal| !taken(it);
    match sample {
        Literal::Unit => None,
        Literal::Bool(_) => [false, true].map(Literal::Bool).into_iter().find(is_free),
        Literal::Char(_) => {
            let ranges = [b'a'..=b'z', b'A'..=b'Z', b'0'..=b'9', b' '..=b'~', 0..=255];
            ranges.into_iter().flatten().map(Literal::Char).find(is_free)
        }
        _ => (0..i32::MAX).map(nth).find(is_free),
    }
}
