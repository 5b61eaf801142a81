//! Functions and their parameters: after `fun`, after `λ`, and in definitions.

use super::pattern::starts_simple_pattern;
use super::{Parse, Parser};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprId, Name, Parameter, Pattern, PatternId};
use crate::syntax::lexer::{self, Lexeme};
use crate::syntax::token::Token::*;

/// What a function abstracts over.
#[derive(Clone, Copy)]
enum Abstracted {
    Value(Parameter),
    Type(Name),
}

/// A function's parameters, each with the span of its first token.
type Parameters = Vec<(Span, Abstracted)>;

fn positional(pattern: PatternId) -> Abstracted {
    Abstracted::Value(Parameter { label: ast::Label::None, default: None, pattern })
}

impl Parser<'_> {
    /// `x y : t = e`, with any number of parameters.
    pub(super) fn function_definition(&mut self) -> Parse<ExprId> {
        let parameters = self.parameters()?;
        let constraint = self.constraint()?;
        self.expect(Equal, "`=`")?;
        let (start, body) = (self.here(), self.sequence()?);
        let body = self.constrained(start, body, constraint);
        Ok(self.abstraction(parameters, body))
    }

    pub(super) fn fun(&mut self) -> Parse<ExprId> {
        let keyword = self.keyword()?;
        let mut parameters = self.parameters()?;
        parameters.first_mut().ok_or_else(|| self.unexpected("a parameter"))?.0 = keyword;
        let result = self.eat(Colon).then(|| self.applied_type()).transpose()?;
        self.expect(Arrow, "`->`")?;
        let (start, mut body) = (self.here(), self.sequence()?);
        if let Some(ty) = result {
            body = self.node(start, Expr::Annotated(body, ty));
        }
        Ok(self.abstraction(parameters, body))
    }

    fn abstraction(&mut self, parameters: Parameters, body: ExprId) -> ExprId {
        parameters.into_iter().rev().fold(body, |body, (start, parameter)| match parameter {
            Abstracted::Value(parameter) => self.node(start, Expr::Fun(parameter, body)),
            Abstracted::Type(name) => self.node(start, Expr::NewType(name, body)),
        })
    }

    fn parameters(&mut self) -> Parse<Parameters> {
        let mut parameters = Vec::new();
        loop {
            let start = self.here();
            let parameter = match self.peek() {
                LeftParen if self.peek_ahead(1) == Type => {
                    let names = self.new_types()?;
                    parameters.extend(names.into_iter().map(|it| (start, Abstracted::Type(it))));
                    continue;
                }
                Tilde | Label => Abstracted::Value(self.labelled_parameter()?),
                Question | OptionalLabel => Abstracted::Value(self.optional_parameter()?),
                token if starts_simple_pattern(token) => positional(self.simple_pattern()?),
                _ => return Ok(parameters),
            };
            parameters.push((start, parameter));
        }
    }

    /// `(type a b)`
    pub(super) fn new_types(&mut self) -> Parse<Box<[Name]>> {
        let opening = self.advance();
        let names = self.type_names()?;
        self.close(opening, RightParen, "`)`")?;
        Ok(names)
    }

    /// `type a b`
    pub(super) fn type_names(&mut self) -> Parse<Box<[Name]>> {
        self.advance();
        let mut names = Vec::new();
        while names.is_empty() || self.at(Lowercase) {
            names.push(self.name(Lowercase, "the name of a type")?);
        }
        Ok(names.into())
    }

    /// `~x`, `~(x : t)` or `~l:p`
    fn labelled_parameter(&mut self) -> Parse<Parameter> {
        if !self.eat(Tilde) {
            let label = ast::Label::Named(self.label());
            return Ok(Parameter { label, default: None, pattern: self.simple_pattern()? });
        }
        let opening = self.at(LeftParen).then(|| self.advance());
        let (name, mut pattern) = self.label_variable()?;
        if let Some(opening) = opening {
            pattern = self.annotated_pattern(name.span, pattern)?;
            self.close(opening, RightParen, "`)`")?;
        }
        Ok(Parameter { label: ast::Label::Named(name.symbol), default: None, pattern })
    }

    /// `?x`, `?(x : t = e)`, `?l:x` or `?l:(p : t = e)`
    fn optional_parameter(&mut self) -> Parse<Parameter> {
        let written = (!self.eat(Question)).then(|| self.label());
        let opening = self.at(LeftParen).then(|| self.advance());
        let start = self.here();
        let (label, mut pattern) = match written {
            None => self.label_variable().map(|(name, pattern)| (name.symbol, pattern))?,
            Some(label) if opening.is_some() => (label, self.pattern()?),
            Some(label) if self.at(Underscore) => (label, self.simple_pattern()?),
            Some(label) => (label, self.label_variable()?.1),
        };
        let mut default = None;
        if let Some(opening) = opening {
            pattern = self.annotated_pattern(start, pattern)?;
            default = self.eat(Equal).then(|| self.sequence()).transpose()?;
            self.close(opening, RightParen, "`)`")?;
        }
        Ok(Parameter { label: ast::Label::Optional(label), default, pattern })
    }

    fn label_variable(&mut self) -> Parse<(Name, PatternId)> {
        let name = self.name(Lowercase, "a name")?;
        Ok((name, self.node(name.span, Pattern::Var(name.symbol))))
    }

    /// `λx y. e`, or `λx : t. e`
    pub(super) fn lambda(&mut self) -> Parse<ExprId> {
        let keyword = self.advance();
        self.lambda_after(keyword)
    }

    /// Dubois's `rec f x. e`
    pub(super) fn recursive_lambda(&mut self) -> Parse<ExprId> {
        let keyword = self.advance();
        let name = self.name(Lowercase, "the name of the function")?;
        let function = self.lambda_after(self.here())?;
        Ok(self.node(keyword, Expr::Rec(name, function)))
    }

    fn lambda_after(&mut self, keyword: Span) -> Parse<ExprId> {
        if !starts_simple_pattern(self.peek()) {
            return Err(self.unexpected("a parameter"));
        }
        let (start, first) = (self.here(), self.simple_pattern()?);
        let mut parameters = vec![(keyword, positional(self.annotated_pattern(start, first)?))];
        while starts_simple_pattern(self.peek()) {
            parameters.push((self.here(), positional(self.simple_pattern()?)));
        }
        self.lambda_dot()?;
        let body = self.sequence()?;
        Ok(self.abstraction(parameters, body))
    }

    /// In `λr.!r` the lexer has joined the dot to the operator after it.
    fn lambda_dot(&mut self) -> Parse<()> {
        let span = Span { start: self.here().start + 1, end: self.here().end };
        if self.at(DotOperator)
            && let Some(token) = lexer::single_token(self.text(span))
        {
            self.lexemes[self.next] = Lexeme { token, span };
            return Ok(());
        }
        self.expect(Dot, "`.`").map(drop)
    }
}
