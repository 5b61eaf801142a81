//! A program of the calculus, with its names resolved.

use rustc_hash::FxHashMap;
use tycert_schema::hmx::Primitive;
use tycert_schema::{Certificate, Id, Name, Origin, SourceText, Table, Term, TermId};

use super::order::BaseId;
use super::written::{Typing, WrittenId, WrittenTypes};
use crate::source::{Source, Span};

#[derive(Default)]
pub(super) struct Program {
    /// Each term is a part of one other, or is an item's.
    pub terms: Table<TermId, Term>,
    pub spans: Vec<Span>,
    pub items: Vec<(Option<Name>, TermId)>,
    pub written: WrittenTypes,
    /// The first term atoms.
    pub assumptions: Vec<(Name, Origin, Typing)>,
    /// The types that annotate a term, from the inside out.
    pub annotations: FxHashMap<TermId, Vec<WrittenId>>,
    /// The type of the parameter of an abstraction, if it is written.
    pub parameters: FxHashMap<TermId, WrittenId>,
    /// The type of each literal.
    pub literals: FxHashMap<TermId, BaseId>,
}

impl Program {
    pub fn span(&self, term: TermId) -> Span {
        self.spans[term.index()]
    }

    pub fn annotations(&self, term: TermId) -> &[WrittenId] {
        self.annotations.get(&term).map_or(&[], Vec::as_slice)
    }

    /// Whether a `let` generalises the term.
    pub fn is_value(&self, term: TermId) -> bool {
        !matches!(self.terms[term], Term::App(..) | Term::Let { .. })
    }

    /// The typings of the primitives, then those of the assumptions: all that an [`Environment`]
    /// starts with.
    pub fn typings(&self) -> impl Iterator<Item = Typing> {
        self.written
            .primitives
            .into_iter()
            .chain(self.assumptions.iter().map(|&(.., typing)| typing))
    }

    /// Moves the terms into their certificate.
    pub fn finish(self, source: &Source, certificate: &mut Certificate) {
        let span = |span: &Span| tycert_schema::Span(span.start, span.end - span.start);
        let name = source.name().rsplit(['/', '\\']).next().unwrap_or_default().into();
        let (text, terms) = (source.text().into(), self.spans.iter().map(span).collect());
        certificate.source = Some(SourceText { name, text, terms, patterns: Vec::new() });
        certificate.terms = self.terms;
    }
}

/// What a pass knows of each primitive and variable.
pub(super) struct Environment<T> {
    /// The primitives, the assumptions, and the variables of the items so far.
    pub globals: Vec<T>,
    pub locals: Vec<T>,
}

impl<T> Environment<T> {
    pub fn new() -> Self {
        Self { globals: Vec::new(), locals: Vec::new() }
    }

    pub fn get(&self, term: &Term) -> Option<&T> {
        match *term {
            Term::Primitive(primitive) => self.globals.get(primitive as usize),
            Term::Free(atom) => self.globals.get(PRIMITIVES.len() + atom.index()),
            Term::Bound(index) => self.locals.iter().nth_back(index as usize),
            _ => None,
        }
    }
}

/// The primitives, in the order of their declaration.
pub(super) const PRIMITIVES: [(&str, Primitive); 3] =
    [("ref", Primitive::Ref), (":=", Primitive::Assign), ("!", Primitive::Deref)];
