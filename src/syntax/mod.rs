//! From text to abstract syntax, and the checks that need nothing but syntax.
//!
//! Valid OCaml either parses or is declined by name; it is never a syntax error.

pub(crate) mod ast;
mod declined;
pub(crate) mod format;
mod lexer;
mod literal;
mod parser;
pub(crate) mod pasted;
mod queries;
pub(crate) mod recursion;
mod slice;
mod symbol;
#[cfg(test)]
mod tests;
mod token;

use crate::diagnostic::Error;
use crate::source::Source;
use ast::{Ast, ExprId, Item, Name, Spec, TypeExprId};
pub(crate) use declined::defined_names;
pub(crate) use lexer::{LineDirective, line_directives};
pub(crate) use slice::slice;
pub(crate) use symbol::{Interner, Namespace, Symbol};

/// A parsed text: its nodes, and what it is as a whole.
#[derive(Debug)]
pub(crate) struct Parsed<T> {
    pub ast: Ast,
    pub root: T,
}

/// Parses an `.ml` file.
pub(crate) fn parse_implementation(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<Box<[Item]>>, Error> {
    parser::parse(source, names, |parser| parser.implementation())
}

/// The same for one that is only imported, in which an item may be [`ast::ItemKind::Declined`].
pub(crate) fn parse_imported_implementation(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<Box<[Item]>>, Error> {
    parser::parse(source, names, |parser| {
        parser.is_import = true;
        parser.implementation()
    })
}

/// Parses an `.mli` file.
pub(crate) fn parse_interface(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<Box<[Spec]>>, Error> {
    parser::parse(source, names, |parser| parser.interface())
}

/// The same for one that is only imported, in which an item may be [`ast::SpecKind::Declined`].
pub(crate) fn parse_import(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<Box<[Spec]>>, Error> {
    parser::parse(source, names, |parser| {
        parser.is_import = true;
        parser.interface()
    })
}

/// Parses a lone expression.
pub(crate) fn parse_expression(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<ExprId>, Error> {
    parser::parse(source, names, |parser| parser.lone_expression())
}

/// Parses `x : TYPE`.
pub(crate) fn parse_assumption(
    source: &Source,
    names: &mut Interner,
) -> Result<Parsed<(Name, TypeExprId)>, Error> {
    parser::parse(source, names, |parser| parser.assumption())
}
