//! The few attributes that cannot be skipped, because they are part of a signature.

use super::{Parse, Parser};
use crate::syntax::ast::Attribute;
use crate::syntax::lexer;
use crate::syntax::token::Token;

pub(super) const OF_TYPE_DECLARATIONS: &[Attribute] =
    &[Attribute::Boxed, Attribute::Unboxed, Attribute::Immediate, Attribute::Immediate64];
pub(super) const OF_PRIMITIVES: &[Attribute] =
    &[Attribute::Unboxed, Attribute::Untagged, Attribute::Noalloc];
pub(super) const OF_TYPES: &[Attribute] = &[Attribute::Unboxed, Attribute::Untagged];

impl Parser<'_> {
    /// Takes the attributes of one `sort` that come next, and gives those that are `relevant`.
    pub(super) fn attributes(&mut self, sort: Token, relevant: &[Attribute]) -> Vec<Attribute> {
        let mut found = Vec::new();
        while self.at(sort) {
            let attribute = self.advance();
            let name = lexer::attribute_name(self.text(attribute));
            found.extend(relevant.iter().find(|known| known.name() == name));
        }
        found
    }

    /// Takes a keyword, and gives the `relevant` attributes that follow it.
    pub(super) fn attributed_keyword(&mut self, relevant: &[Attribute]) -> Parse<Vec<Attribute>> {
        self.advance();
        self.decline_at(Token::Percent, "extension nodes")?;
        Ok(self.attributes(Token::Attribute, relevant))
    }
}
