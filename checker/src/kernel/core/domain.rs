//! Constraint domains (Garrigue, section 3 and Fig. 4). The rules know nothing else about
//! constraints. The laws that a domain must obey are the property tests beside this file.

use tycert_schema::{Calculus, Constraint, Label, Sort};

use super::rejection::{Result, Violation};

pub trait Domain {
    /// Whether some type satisfies the constraint.
    fn valid(&self, c: &Constraint) -> bool;

    /// `c₁ ⊨ c₂`: the bounds of `c₁` lie within those of `c₂`.
    fn entails(&self, c1: &Constraint, c2: &Constraint) -> bool {
        let below_upper = match (&c1.allowed, &c2.allowed) {
            (_, None) => true,
            (Some(high1), Some(high2)) => subset(high1, high2),
            (None, Some(_)) => false,
        };
        c1.sort == c2.sort && subset(&c2.required, &c1.required) && below_upper
    }

    /// Whether the label may have only one type.
    fn unique(&self, c: &Constraint, label: Label) -> bool {
        c.required.binary_search(&label).is_ok()
    }

    /// Whether the label's types may be forgotten (Garrigue, section 2.3).
    fn discards(&self, _: &Constraint, _: Label) -> bool {
        false
    }
}

/// Fig. 6: variants, and records with maskable fields, both with conjunctive types.
struct Masking;

impl Domain for Masking {
    fn valid(&self, c: &Constraint) -> bool {
        c.allowed.as_ref().is_none_or(|high| subset(&c.required, high))
    }
}

/// OCaml's variants: the empty one is invalid, and a masked tag loses its types.
struct Variants;

impl Domain for Variants {
    fn valid(&self, c: &Constraint) -> bool {
        Masking.valid(c) && c.allowed.as_ref().is_none_or(|high| !high.is_empty())
    }

    fn discards(&self, c: &Constraint, label: Label) -> bool {
        c.allowed.as_ref().is_some_and(|high| high.binary_search(&label).is_err())
    }
}

/// Records à la Ohori, which are OCaml's objects: open or exact, and always coherent.
struct Ohori;

impl Domain for Ohori {
    fn valid(&self, c: &Constraint) -> bool {
        c.allowed.as_ref().is_none_or(|high| *high == c.required)
    }

    fn unique(&self, _: &Constraint, _: Label) -> bool {
        true
    }
}

pub fn domain(calculus: Calculus, sort: Sort) -> Result<&'static dyn Domain> {
    match (calculus, sort) {
        (Calculus::Pure, Sort::Variant | Sort::Record) => Ok(&Masking),
        (Calculus::Ocaml, Sort::Variant) => Ok(&Variants),
        (Calculus::Ocaml, Sort::Object) => Ok(&Ohori),
        _ => Err(Violation::WrongCalculus("sort of kind")),
    }
}

/// The members of `small` that `large` lacks. Both are strictly increasing.
pub fn missing<'a, T: Ord>(small: &'a [T], mut large: &'a [T]) -> impl Iterator<Item = &'a T> {
    small.iter().filter(move |&member| {
        // The lists are often equal, and then nothing needs searching for.
        let found = if large.first() == Some(member) { Ok(0) } else { large.binary_search(member) };
        found.map(|position| large = &large[position + 1..]).is_err()
    })
}

pub fn subset(small: &[Label], large: &[Label]) -> bool {
    small == large || missing(small, large).next().is_none()
}
