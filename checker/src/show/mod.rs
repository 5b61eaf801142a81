//! Printers for the types, schemes, declarations and terms of a certificate.
//!
//! They are total: a certificate need not have been checked, and a row that it lacks is
//! printed as `<type 7?>`. Their work is linear in the tables, whatever the size of the trees.
//!
//! | to print | call |
//! | --- | --- |
//! | a claim or an assumption | [`Printer::claim`], or [`Printer::claims`] for those of one verdict |
//! | what was expected and found | [`Printer::pair`], after [`Printer::bind`] for local kinds |
//! | a kind, a declaration, an exception | [`Printer::kind`], [`Printer::declaration`], [`Printer::exception`] |
//! | the lines of a verdict | [`Printer::verdict`], for the rows of a [`Listing`] |
//! | a name | [`name`], [`names::assumption`], [`names::label`], [`Printer::type_name`] |
//! | a term | [`term`], or [`Terms`] for many |

mod abbreviations;
mod declarations;
mod enclosing;
mod forms;
pub(crate) mod hmx;
pub(crate) mod kinds;
pub(crate) mod linked;
mod listing;
mod module_terms;
mod modules;
pub mod names;
mod printer;
mod rows;
mod rules;
mod scope;
mod shape;
mod sharing;
mod statement;
mod sugar;
mod terms;
#[cfg(test)]
mod tests;
mod text;
mod writer;

pub use declarations::{detail, extension};
pub use enclosing::term;
pub use listing::Listing;
pub use modules::{in_lines, keyword, laid_out};
pub use printer::Printer;
pub use rows::{Identity, Row, claims};
pub use rules::{
    calculus_name, equation_rule_name, form_name, pattern_rule_name, rule_name,
    subtyping_rule_name, system_name,
};
pub use scope::{Local, Locals, Scope};
pub use shape::PatternNames;
pub(crate) use shape::{Level, infix};
pub use statement::HmxStatement;
pub use terms::Terms;
pub use text::{Style, Text, subscripted};

/// A way of writing types and terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `'a list -> int`, with kinds in place.
    Ocaml,
    /// `∀α. α list → int`, with kinds apart.
    Paper,
    /// The certificate as it is: `• ▷ #0 list → int`, with indices and numbered atoms.
    Nameless,
}

/// The name of a value as it is written after `val`, quoted if it is no identifier or operator.
pub fn name(name: &str) -> String {
    names::value(Style::Variable, name).to_string()
}
