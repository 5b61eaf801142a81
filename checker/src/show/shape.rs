//! The outermost construct of a term or pattern as a row of words and holes. Sugar makes
//! shapes, and `terms` fills their holes as far as there is room.

use tycert_schema::{PatternId, TermId};

use super::scope::Locals;
use super::{Style, Text};

/// OCaml's precedences, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// `let`, `fun`, `match`: what extends as far to the right as it can.
    Open,
    Sequence,
    If,
    Assignment,
    Alternative,
    Or,
    And,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
    Negation,
    Application,
    Projection,
    Atom,
}

/// The variables of a pattern, which are those of its case from `first` on.
#[derive(Clone)]
pub struct PatternNames<'c> {
    pub(super) locals: Locals<'c>,
    pub(super) first: usize,
}

impl<'c> From<Locals<'c>> for PatternNames<'c> {
    fn from(locals: Locals<'c>) -> Self {
        Self { locals, first: 0 }
    }
}

/// What goes in a hole.
#[derive(Clone)]
pub(super) enum Part<'c> {
    /// A term, under these binders.
    Term(TermId, Option<Locals<'c>>),
    Pattern(PatternId, PatternNames<'c>),
}

pub(super) enum Piece<'c> {
    Word(Style, &'static str),
    Text(Text),
    Hole(Part<'c>, Level),
    /// A hole that a `|` follows.
    Arm(Part<'c>),
    /// The pieces from here to the next `Resume` can be replaced by `…`.
    Cut,
    Resume,
}

pub(super) struct Shape<'c> {
    pub level: Level,
    /// Whether it would take a following `| case` as its own.
    pub has_cases: bool,
    pub pieces: Vec<Piece<'c>>,
}

impl<'c> Shape<'c> {
    pub fn new(level: Level) -> Self {
        Self { level, has_cases: false, pieces: Vec::with_capacity(8) }
    }

    pub fn atom(text: Text) -> Self {
        let negative = text.as_str().starts_with('-');
        let level = if negative { Level::Negation } else { Level::Atom };
        Self { level, has_cases: false, pieces: vec![Piece::Text(text)] }
    }

    pub fn piece(mut self, piece: Piece<'c>) -> Self {
        self.pieces.push(piece);
        self
    }

    pub fn keyword(self, word: &'static str) -> Self {
        self.piece(Piece::Word(Style::Keyword, word))
    }

    pub fn symbol(self, word: &'static str) -> Self {
        self.piece(Piece::Word(Style::Symbol, word))
    }

    pub fn text(self, text: Text) -> Self {
        self.piece(Piece::Text(text))
    }

    pub fn hole(self, part: Part<'c>, level: Level) -> Self {
        self.piece(Piece::Hole(part, level))
    }

    /// A list of at most `most` items, which can be cut short after any of them.
    pub fn list<T>(
        mut self,
        items: impl IntoIterator<Item = T>,
        most: usize,
        separator: &'static str,
        mut add: impl FnMut(Self, T) -> Self,
    ) -> Self {
        for (n, item) in items.into_iter().enumerate() {
            if n > 0 {
                self = self.symbol(separator).piece(Piece::Cut);
            }
            if n > most {
                self = self.symbol("…");
                break;
            }
            self = add(self, item);
        }
        self.piece(Piece::Resume)
    }
}

/// The level of an infix operator, and those of its operands.
pub(crate) fn infix(operator: &str) -> Option<[Level; 3]> {
    use Level::*;
    Some(match operator.as_bytes() {
        b":=" => [Assignment, Or, Assignment],
        b"||" | b"or" => [Or, And, Or],
        b"&&" | b"&" => [And, Comparison, And],
        b"::" => [Cons, Sum, Cons],
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => [Power, Negation, Power],
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => [Product, Product, Power],
        b"!=" | [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => [Comparison, Comparison, Append],
        [b'@' | b'^', ..] => [Append, Cons, Append],
        [b'+' | b'-', ..] => [Sum, Sum, Product],
        _ => return None,
    })
}
