//! What a variable of the source means by lexical scope, and what one of the term does.

use rustc_hash::FxHashMap;
use tycert_schema::{Id, Name, Origin, Term, TermId};

use super::Walk;
use crate::syntax::Symbol;
use crate::syntax::ast::Path;

/// A variable of the term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot<'a> {
    /// A binder, by the order in which they were met.
    Local(u32),
    Global(u32),
    /// An assumption of this primitive.
    External(&'a str),
}

pub(super) struct Scope<'a> {
    /// The name of each free atom.
    globals: Vec<&'a str>,
    /// The binders around the term, outermost first.
    binders: Vec<(u32, &'a str)>,
    met: u32,
    /// What the source has bound, in order. None is an `open` or an `include`, which may bind anything.
    bound: Vec<Option<Symbol>>,
    /// For each of those, its places in `bound`, and what it is there.
    meanings: FxHashMap<Option<Symbol>, Vec<(usize, Slot<'a>)>>,
}

/// How much is bound, in the source and in the term.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub source: usize,
    pub term: usize,
}

/// What lexical scope says of a variable.
pub(super) enum Meaning<'a> {
    Is(Slot<'a>),
    /// The file does not bind it.
    Outside,
    /// It is, or may be, in a module.
    Unknown,
}

impl<'a> Scope<'a> {
    pub fn new(globals: Vec<&'a str>) -> Self {
        Self {
            globals,
            binders: Vec::new(),
            met: 0,
            bound: Vec::new(),
            meanings: FxHashMap::default(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { source: self.bound.len(), term: self.binders.len() }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.binders.truncate(mark.term);
        for name in self.bound.drain(mark.source..) {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Goes under a binder of the term.
    pub fn enter(&mut self, names: impl IntoIterator<Item = &'a Name>) -> Vec<Slot<'a>> {
        let enter = |name: &'a Name| {
            self.met += 1;
            self.binders.push((self.met, name));
            Slot::Local(self.met)
        };
        names.into_iter().map(enter).collect()
    }

    /// Goes under a binder of the source.
    pub fn bind(&mut self, variables: impl IntoIterator<Item = (Symbol, Slot<'a>)>) {
        variables.into_iter().for_each(|(name, slot)| self.push(Some(name), slot));
    }

    pub fn open(&mut self) {
        self.push(None, Slot::Local(0));
    }

    fn push(&mut self, name: Option<Symbol>, slot: Slot<'a>) {
        self.meanings.entry(name).or_default().push((self.bound.len(), slot));
        self.bound.push(name);
    }

    pub fn meaning(&self, path: Path) -> Meaning<'a> {
        let last = |name| self.meanings.get(&name).and_then(|all| all.last().copied());
        match (last(Some(path.symbol)), last(None)) {
            _ if path.module.is_some() => Meaning::Unknown,
            (Some((place, slot)), opened) if opened.is_none_or(|it| it.0 < place) => {
                Meaning::Is(slot)
            }
            (_, None) => Meaning::Outside,
            _ => Meaning::Unknown,
        }
    }
}

impl Walk<'_> {
    pub(super) fn is_variable(&self, path: Path, term: TermId) -> bool {
        let (term, meaning) = (&self.c.terms[term], self.scope.meaning(path));
        let (slot, name) = match *term {
            Term::Bound(index) => match self.scope.binders.iter().nth_back(index as usize) {
                Some(&(binder, name)) => (Some(Slot::Local(binder)), name),
                None => return false,
            },
            Term::Free(atom) => match self.c.assumptions.get(atom).map(|it| &it.origin) {
                Some(Origin::External(primitive)) => {
                    (Some(Slot::External(primitive)), self.scope.globals[atom.index()])
                }
                Some(_) => (None, self.scope.globals[atom.index()]),
                None => (Some(Slot::Global(atom.0)), self.scope.globals[atom.index()]),
            },
            Term::Primitive(primitive) => (None, ["ref", ":=", "!"][primitive as usize]),
            Term::Component(module, label) => {
                return matches!(meaning, Meaning::Unknown)
                    && self.is_named(&self.c.labels[label], path.symbol)
                    && matches!(self.c.terms[module], Term::Bound(_) | Term::Free(_));
            }
            _ => return false,
        };
        self.is_named(name, path.symbol)
            && match meaning {
                Meaning::Is(bound) => slot == Some(bound),
                Meaning::Outside => slot.is_none(),
                Meaning::Unknown => true,
            }
    }
}
