//! Immediate objects: `object (self) method m = e end`.

use super::{Parse, Parser};
use crate::syntax::ast::{self, Expr, ExprId};
use crate::syntax::token::Token::*;

impl Parser<'_> {
    pub(super) fn object(&mut self) -> Parse<ExprId> {
        let opening = self.keyword()?;
        let this = self.at(LeftParen).then(|| self.pattern_in_parentheses()).transpose()?;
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
        let (ty, body) = if !self.eat(Colon) {
            if self.at(Coerce) {
                return Err(self.unexpected("`=`"));
            }
            (None, self.function_definition()?)
        } else if self.at(Type) {
            self.locally_abstract_definition().map(|(ty, body)| (Some(ty), body))?
        } else {
            let ty = self.poly_type()?;
            self.skip_all(Attribute);
            self.expect(Equal, "`=`")?;
            (Some(ty), self.sequence()?)
        };
        self.skip_all(ItemAttribute);
        Ok(ast::Method { name, ty, body })
    }
}
