//! Attributes. All must be well formed, and the few that are part of a signature are kept.

use super::signature::starts_spec;
use super::{Parse, Parser};
use crate::diagnostic::ErrorClass;
use crate::syntax::ast::Attribute;
use crate::syntax::lexer;
use crate::syntax::token::Token;

pub(super) const OF_TYPE_DECLARATIONS: &[Attribute] =
    &[Attribute::Boxed, Attribute::Unboxed, Attribute::Immediate, Attribute::Immediate64];
pub(super) const OF_PRIMITIVES: &[Attribute] =
    &[Attribute::Unboxed, Attribute::Untagged, Attribute::Noalloc];
pub(super) const OF_TYPES: &[Attribute] = &[Attribute::Unboxed, Attribute::Untagged];

impl Parser<'_> {
    /// Parses what is in an attribute.
    pub(super) fn check_attribute(&mut self) -> Parse<()> {
        // The closing bracket ends the payload, as the end of the input ends a file.
        let closing = self.lexemes.len() - 2;
        if self.lexemes[closing].token == Token::RightBracket {
            self.lexemes[closing].token = Token::EndOfInput;
        }
        self.in_attribute = true;
        self.attribute_contents().map_err(|fault| match fault.class() {
            ErrorClass::Syntax => fault.note("an attribute's payload must be OCaml"),
            _ => fault,
        })
    }

    fn attribute_contents(&mut self) -> Parse<()> {
        self.separated(Token::Dot, |parser| {
            let word = parser.text(parser.here());
            let is_word = word.starts_with(char::is_alphabetic) || parser.at(Token::Lowercase);
            let excluded = [
                Token::Multiplicative,
                Token::Power,
                Token::Lambda,
                Token::LetOperator,
                Token::AndOperator,
            ];
            if !is_word || excluded.contains(&parser.peek()) {
                return Err(parser.unexpected("the name of the attribute"));
            }
            Ok(parser.advance())
        })?;
        // We keep no alerts, so we cannot tell whether one that is made an error is met.
        let name = self.text(self.since(self.lexemes[0].span));
        if matches!(name, "alert" | "ocaml.alert")
            && matches!(self.peek(), Token::String | Token::QuotedString)
            && ["@", "++"].iter().any(|mark| self.text(self.here()).contains(mark))
        {
            return self.decline(1, "alerts that are errors");
        }
        if self.eat(Token::Colon) {
            if starts_spec(self.peek()) || self.at(Token::EndOfInput) {
                self.interface()?;
            } else {
                self.type_expr()?;
            }
        } else if self.eat(Token::Question) {
            self.pattern()?;
            self.eat(Token::When).then(|| self.sequence()).transpose()?;
        } else {
            self.implementation()?;
        }
        self.expect(Token::EndOfInput, "`]`").map(drop)
    }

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
