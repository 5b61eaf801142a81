//! The terms that bind variables, each read after its keyword.

use tycert_schema::{Float, Literal};

use super::Read;
use super::parser::Parser;
use super::terms::{Arm, Fields, Phrase, declined, is_constructor, name, tuple};
use super::tokens::Token;

fn only_arm(pattern: Phrase, body: Phrase) -> Vec<Arm> {
    vec![Arm { pattern, guard: None, body }]
}

fn lambda(parameters: Vec<Phrase>, body: Phrase) -> Phrase {
    parameters
        .into_iter()
        .rfold(body, |body, parameter| Phrase::Function(only_arm(parameter, body)))
}

impl Parser<'_> {
    fn parameters(&mut self) -> Read<Vec<Phrase>> {
        let mut parameters = Vec::new();
        while self.starts_atom() {
            parameters.push(self.atom()?);
        }
        Ok(parameters)
    }

    /// After `λ` or `fun`.
    pub fn function(&mut self) -> Read<Phrase> {
        // In `λ1. e`, the number has taken the dot.
        if let [Token::Literal(Literal::Float(Float(bits))), after @ ..] = self.rest
            && !matches!(Parser::new(after).sign(), Some("." | "->"))
        {
            self.advance();
            let number = Phrase::Literal(Literal::Int(f64::from_bits(*bits) as i64));
            return Ok(lambda(vec![number], self.sequence()?));
        }
        let mut parameters = self.parameters()?;
        let Some(last) = parameters.pop() else { return self.expected("a parameter") };
        parameters.push(self.typed(last)?);
        if !self.eat(".") && !self.eat("=>") {
            self.expect("->")?;
        }
        Ok(lambda(parameters, self.sequence()?))
    }

    pub fn arms(&mut self) -> Read<Vec<Arm>> {
        self.eat("|");
        self.separated("|", |parser| {
            let pattern = parser.phrase(true)?;
            let guard = if parser.eat("when") { Some(parser.sequence()?) } else { None };
            parser.expect("->")?;
            Ok(Arm { pattern, guard, body: parser.sequence()? })
        })
    }

    /// `f x y : τ = e`, after the `f`.
    fn definition(&mut self) -> Read<Phrase> {
        let parameters = self.parameters()?;
        let ty = if self.eat(":") { Some(self.ty()?) } else { None };
        if !self.eat(".") {
            self.expect("=")?;
        }
        let body = self.sequence()?;
        Ok(lambda(parameters, ty.into_iter().fold(body, |body, ty| Phrase::Typed(body.into(), ty))))
    }

    /// After `rec`.
    pub fn recursive(&mut self) -> Read<Fields> {
        self.separated("and", |parser| Ok((parser.name()?, parser.definition()?)))
    }

    /// After `let`. Without its `in`, it is a definition, which stands for what it binds.
    pub fn let_in(&mut self) -> Read<Phrase> {
        let next = self.rest;
        let (pattern, bound) = match next {
            _ if self.eat("rec") => {
                let bindings = self.recursive()?;
                (tuple(bindings.iter().map(|(f, _)| name(f)).collect()), Phrase::Rec(bindings))
            }
            _ if self.is("open") => return declined("a local `open`"),
            _ if self.eat_word("exception") => {
                let exception = Phrase::Name(self.name()?);
                if self.is("of") {
                    return declined("the type of a local exception");
                }
                self.expect("in")?;
                return Ok(Phrase::Form("exception", vec![exception, self.sequence()?]));
            }
            [Token::Name(x), after @ ..]
                if !is_constructor(x)
                    && !matches!(Parser::new(after).sign(), Some("," | "::" | "as")) =>
            {
                self.advance();
                (name(x), self.definition()?)
            }
            _ => (self.left_of_equals()?, self.definition()?),
        };
        if self.is("and") {
            return declined("`let … and …`");
        } else if !self.eat("in") {
            return Ok(bound);
        }
        Ok(Phrase::Match(bound.into(), only_arm(pattern, self.sequence()?)))
    }

    /// The pattern of a `let`, in which `=` is no operator.
    fn left_of_equals(&mut self) -> Read<Phrase> {
        let mut depth = 0;
        let ends = |token: &Token| {
            let Token::Sign(sign) = token else { return false };
            depth +=
                i32::from(["(", "{"].contains(&&**sign)) - i32::from([")", "}"].contains(&&**sign));
            depth == 0 && ["=", ":"].contains(&&**sign)
        };
        let (left, rest) = self.rest.split_at(self.rest.iter().position(ends).unwrap_or(0));
        let mut parser = Parser::new(left);
        let pattern = parser.phrase(true)?;
        self.rest = rest;
        parser.end().map(|()| pattern)
    }

    pub fn for_loop(&mut self) -> Read<Phrase> {
        let counter = Phrase::Name(self.name()?);
        self.expect("=")?;
        let from = self.sequence()?;
        let way = if self.eat("downto") { "downto" } else { self.expect("to").map(|()| "to")? };
        Ok(Phrase::Form(
            way,
            vec![from, self.before("do")?, lambda(vec![counter], self.before("done")?)],
        ))
    }

    pub fn object(&mut self) -> Read<Phrase> {
        let this = if self.is("(") { self.atom()? } else { name("_") };
        let mut methods = Vec::new();
        while self.eat("method") {
            methods.push((self.name()?, self.definition()?));
        }
        self.expect("end").map(|()| Phrase::Object(this.into(), methods))
    }
}
