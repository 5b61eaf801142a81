//! The few attributes that cannot be skipped, because they are part of a signature.

use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::Representation;
use crate::syntax::token::Token;

impl<'a> Parser<'a> {
    /// Takes the attributes after a declaration, and gives those that are `relevant` to it.
    pub(super) fn representation(&mut self, relevant: &[&'static str]) -> Representation {
        let mut names = Vec::new();
        while self.at(Token::ItemAttribute) {
            let attribute = self.advance();
            names.push(self.attribute_name(attribute));
        }
        relevant.iter().copied().filter(|name| names.contains(name)).collect()
    }

    /// Declines `(float [@unboxed])` in the type of a primitive, from token number `first` on.
    pub(super) fn decline_unboxed_arguments(&self, first: usize) -> Parse<()> {
        let marked = self.lexemes[first..self.next].iter().find(|lexeme| {
            lexeme.token == Token::Attribute
                && matches!(self.attribute_name(lexeme.span), "unboxed" | "untagged")
        });
        marked.map_or(Ok(()), |attribute| {
            Err(Diagnostic::declined(attribute.span, "unboxed arguments of primitives"))
        })
    }

    fn attribute_name(&self, attribute: Span) -> &'a str {
        let name = self.text(attribute).trim_matches(['[', '@', ']']).trim();
        name.strip_prefix("ocaml.").unwrap_or(name)
    }
}
