//! The rows that a verdict lists before its claims: types, exceptions and assumptions.

use std::mem::{Discriminant, discriminant};
use std::slice;

use tycert_schema::*;

use super::{Printer, Style, Text, names};
pub use crate::kernel::link::Row;

/// What tells a row from all but its namesakes.
#[derive(PartialEq, Eq, Hash)]
pub struct Identity<'c> {
    table: Discriminant<Row>,
    name: &'c str,
    /// Where the row comes from.
    pub origin: &'c Origin,
}

impl Row {
    /// That of a row which the certificate has.
    pub fn identity(self, c: &Certificate) -> Identity<'_> {
        let (name, origin) = self.source(c);
        Identity { table: discriminant(&self), name, origin }
    }

    /// Each row of a certificate, with its name and its origin.
    pub fn all(c: &Certificate) -> impl Iterator<Item = (Self, &str, &Origin)> {
        let declarations =
            c.declarations.iter().map(|(id, it)| (Self::Declaration(id), &*it.name, &it.origin));
        let exceptions = (c.exceptions.iter())
            .map(|(id, it)| (Self::Exception(id), &*it.constructor.name, &it.origin));
        let assumptions =
            c.assumptions.iter().map(|(id, it)| (Self::Assumption(id), &*it.name, &it.origin));
        declarations.chain(exceptions).chain(assumptions)
    }

    /// Whether a row of this origin claims to be as the standard library has it.
    pub fn is_of_library(origin: &Origin) -> bool {
        matches!(origin, Origin::Prelude | Origin::Format(_))
    }
}

impl Printer<'_> {
    /// A row of a [`Listing`](super::Listing). A type that a functor gave says which it applies.
    pub fn listed(&mut self, row: Row) -> Text {
        let text = self.row(row);
        let Row::Declaration(id) = row else { return text };
        let Some(Instance { of, at }) =
            super::detail(self.certificate, id).and_then(|it| it.instance)
        else {
            return text;
        };
        let functions = self.realisation(at);
        text.with(Style::Symbol, " (* ")
            .then(&self.type_name(of))
            .with(Style::Symbol, if functions.is_empty() { "" } else { " with " })
            .then(&Text::join(&functions, " and "))
            .with(Style::Symbol, " *)")
    }

    /// A row, as a signature would have it.
    pub fn row(&mut self, row: Row) -> Text {
        match row {
            Row::Declaration(id) => self.declaration(id),
            Row::Exception(id) => self.exception(id),
            Row::Assumption(atom) => match self.certificate.assumptions.get(atom) {
                Some(assumption) => {
                    Text::of(Style::Keyword, super::keyword(self.certificate, assumption.scheme))
                        .with(Style::Symbol, " ")
                        .then(&names::assumption(assumption))
                        .with(Style::Symbol, " : ")
                        .then(&self.claim(assumption.scheme))
                }
                None => names::missing("assumption", atom.0),
            },
        }
    }
}

/// What the items of a certificate claim: a scheme for each variable, or for an item that has none.
pub fn claims(certificate: &Certificate) -> impl Iterator<Item = (Option<&str>, Polytype)> {
    certificate.items.iter().flat_map(|Item { binder, claim, .. }| {
        let mut opened = None;
        let (names, types) = match binder {
            Binder::Module(module) => {
                opened = module.opening.map(|opening| opening.ty.into());
                (slice::from_ref(&module.binder.name), slice::from_ref(&claim.scheme))
            }
            Binder::Name(name) => (slice::from_ref(name), slice::from_ref(&claim.scheme)),
            Binder::Pattern(it) if !it.names.is_empty() => (&it.names[..], &it.types[..]),
            _ => (&[][..], slice::from_ref(&claim.scheme)),
        };
        types
            .iter()
            .enumerate()
            .map(move |(n, &scheme)| (names.get(n).map(|name| &**name), opened.unwrap_or(scheme)))
    })
}
