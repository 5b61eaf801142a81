//! Immediate objects: `object (self) method m = e end`.

use super::{Parse, Parser};
use crate::syntax::ast::{self, Expr, ExprId};
use crate::syntax::token::Token::*;

impl Parser<'_> {
    pub(super) fn object(&mut self) -> Parse<ExprId> {
        let opening = self.keyword()?;
        let this = self.at(LeftParen).then(|| self.parenthesised_pattern()).transpose()?;
        let mut methods = Vec::new();
        loop {
            self.skip_all(FloatingAttribute);
            match self.peek() {
                Method => methods.push(self.method()?),
                Val => return self.decline(1, "instance variables"),
                Inherit => return self.decline(1, "inheritance from classes"),
                Initializer => return self.decline(1, "initializers"),
                Constraint => return self.decline(1, "type constraints"),
                _ => break,
            }
        }
        self.close(opening, End, "`method` or `end`")?;
        Ok(self.node(opening, Expr::Object { this, methods: methods.into() }))
    }

    fn method(&mut self) -> Parse<ast::Method> {
        self.advance();
        self.decline_at(Bang, "overriding methods")?;
        self.skip_all(Attribute);
        self.decline_at(Private, "private methods")?;
        self.decline_at(Virtual, "virtual methods")?;
        let name = self.name(Lowercase, "the name of the method")?;
        let ty = self.eat(Colon).then(|| self.poly_type()).transpose()?;
        let body = if ty.is_some() || self.at(Coerce) {
            self.skip_all(Attribute);
            self.expect(Equal, "`=`")?;
            self.sequence()?
        } else {
            self.function_definition()?
        };
        self.skip_all(ItemAttribute);
        Ok(ast::Method { name, ty, body })
    }
}
