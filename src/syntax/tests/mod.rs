//! Tests of the front end that need to see the tree.

mod against_ocaml;
mod depth;
mod errors;
mod format;
mod grammar;
mod pasted;
mod print;
mod recursion;
mod texts;

use super::{Interner, parse_implementation};
use crate::diagnostic::Error;
use crate::source::Source;
use print::Printer;

/// A program as it was understood, with all its parentheses.
fn reprinted(source: &Source) -> Result<String, Error> {
    let mut names = Interner::default();
    let parsed = parse_implementation(source, &mut names)?;
    Ok(Printer { ast: &parsed.ast, names: &names }.items(&parsed.root))
}
