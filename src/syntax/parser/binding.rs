//! Expressions that bind: the forms of `let`, and the forms of functions.

use super::name::unqualified;
use super::pattern::starts_simple_pattern;
use super::{Parse, Parser};
use crate::source::Span;
use crate::syntax::ast::{Binding, Expr, ExprId, Name, Pattern, PatternId};
use crate::syntax::lexer::{self, Lexeme};
use crate::syntax::token::Token::*;

/// A function's parameters, each with the span of its first token.
type Parameters = Vec<(Span, PatternId)>;

/// `let rec p = e and q = f`, before it is known whether `in` follows.
pub(super) struct Bindings {
    pub recursive: bool,
    pub bindings: Box<[Binding]>,
}

/// After a binding operator, `x : t` annotates the pattern alone, and with no quantifier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    Let,
    Operator,
}

impl Parser<'_> {
    pub(super) fn let_expression(&mut self) -> Parse<ExprId> {
        let start = self.here();
        let expr = match self.peek_ahead(1) {
            Open => {
                self.advance();
                let module = self.opened_module()?;
                Expr::Open(module, self.let_body(start)?)
            }
            Module => {
                self.advance();
                let (name, module) = self.module_binding()?;
                Expr::LetModule(name, module, self.let_body(start)?)
            }
            Exception => {
                self.advance();
                self.keyword()?;
                let exception = self.new_exception()?;
                Expr::LetException(exception, self.let_body(start)?)
            }
            _ => {
                let bindings = self.bindings()?;
                return self.let_in(start, bindings);
            }
        };
        Ok(self.node(start, expr))
    }

    pub(super) fn let_in(&mut self, start: Span, bindings: Bindings) -> Parse<ExprId> {
        let Bindings { recursive, bindings } = bindings;
        let body = self.let_body(start)?;
        Ok(self.node(start, Expr::Let { recursive, bindings, body }))
    }

    fn let_body(&mut self, keyword: Span) -> Parse<ExprId> {
        self.close(keyword, In, "`in`")?;
        self.sequence()
    }

    pub(super) fn bindings(&mut self) -> Parse<Bindings> {
        self.keyword()?;
        let recursive = self.eat(Rec);
        let bindings = self.separated(And, |parser| {
            parser.skip_all(Attribute);
            let binding = parser.binding(Binder::Let)?;
            parser.skip_all(ItemAttribute);
            Ok(binding)
        })?;
        Ok(Bindings { recursive, bindings })
    }

    fn binding(&mut self, binder: Binder) -> Parse<Binding> {
        let start = self.here();
        if self.at(Exception) {
            return Err(self.unexpected("a pattern"));
        }
        let names_value = self.at_value_name();
        let (mut pattern, simple) = self.binding_pattern()?;
        let annotated = matches!(self.peek(), Colon | Coerce);
        if names_value && simple && (binder == Binder::Let || !annotated) {
            return self.value_binding(start, pattern);
        }
        if simple && self.eat(Colon) {
            let ty = self.type_expr()?;
            pattern = self.node(start, Pattern::Annotated(pattern, ty));
        }
        self.expect(Equal, "`=`")?;
        Ok(Binding { pattern, expr: self.sequence()? })
    }

    /// What follows `let x`.
    fn value_binding(&mut self, start: Span, variable: PatternId) -> Parse<Binding> {
        if self.at(Colon) && self.at_quantifier(1) {
            self.advance();
            let scheme = self.poly_type()?;
            self.skip_all(Attribute);
            let pattern = self.node(start, Pattern::Annotated(variable, scheme));
            self.expect(Equal, "`=`")?;
            return Ok(Binding { pattern, expr: self.sequence()? });
        }
        let Some(constraint) = self.constraint()? else {
            return Ok(Binding { pattern: variable, expr: self.function_definition()? });
        };
        let pattern = self.node(start, Pattern::Annotated(variable, constraint.result()));
        self.expect(Equal, "`=`")?;
        let (value_start, value) = (self.here(), self.sequence()?);
        Ok(Binding { pattern, expr: self.constrained(value_start, value, Some(constraint)) })
    }

    /// `x y : t = e`, with any number of parameters.
    pub(super) fn function_definition(&mut self) -> Parse<ExprId> {
        let parameters = self.parameters()?;
        let constraint = self.constraint()?;
        self.expect(Equal, "`=`")?;
        let (start, body) = (self.here(), self.sequence()?);
        let body = self.constrained(start, body, constraint);
        Ok(self.abstraction(parameters, body))
    }

    fn parameters(&mut self) -> Parse<Parameters> {
        let mut parameters = Vec::new();
        loop {
            self.decline_label()?;
            if !starts_simple_pattern(self.peek()) {
                return Ok(parameters);
            }
            parameters.push((self.here(), self.simple_pattern()?));
        }
    }

    /// One parameter or more, the first of which counts as starting at `keyword`.
    fn parameters_after(&mut self, keyword: Span) -> Parse<Parameters> {
        let mut parameters = self.parameters()?;
        parameters.first_mut().ok_or_else(|| self.unexpected("a parameter"))?.0 = keyword;
        Ok(parameters)
    }

    fn abstraction(&mut self, parameters: Parameters, body: ExprId) -> ExprId {
        let wrap = |body, (start, parameter)| self.node(start, Expr::Fun(parameter, body));
        parameters.into_iter().rev().fold(body, wrap)
    }

    pub(super) fn fun(&mut self) -> Parse<ExprId> {
        let keyword = self.keyword()?;
        let parameters = self.parameters_after(keyword)?;
        let result = self.eat(Colon).then(|| self.applied_type()).transpose()?;
        self.expect(Arrow, "`->`")?;
        let (start, mut body) = (self.here(), self.sequence()?);
        if let Some(ty) = result {
            body = self.node(start, Expr::Annotated(body, ty));
        }
        Ok(self.abstraction(parameters, body))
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

    fn lambda_after(&mut self, start: Span) -> Parse<ExprId> {
        let mut parameters = self.parameters_after(start)?;
        if let [(_, parameter)] = &mut parameters[..]
            && self.eat(Colon)
        {
            let ty = self.type_expr()?;
            *parameter = self.node(self.ast.span(*parameter), Pattern::Annotated(*parameter, ty));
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

    /// `let* p = a and* q = b in e`
    pub(super) fn let_operator(&mut self) -> Parse<ExprId> {
        let operator = self.token_name();
        let start = operator.span;
        let Binding { mut pattern, mut expr } = self.operator_binding()?;
        while self.at(AndOperator) {
            let product = self.token_name();
            let next = self.operator_binding()?;
            pattern = self.node(start, Pattern::Tuple([pattern, next.pattern].into()));
            expr = self.apply_operator(start, product, [expr, next.expr].into());
        }
        let body = self.let_body(start)?;
        let continuation = self.node(start, Expr::Fun(pattern, body));
        Ok(self.apply_operator(start, operator, [expr, continuation].into()))
    }

    /// A binding in which `x` alone means `x = x`.
    fn operator_binding(&mut self) -> Parse<Binding> {
        if !(self.at(Lowercase) && matches!(self.peek_ahead(1), In | AndOperator)) {
            return self.binding(Binder::Operator);
        }
        let name @ Name { symbol, span } = self.token_name();
        let pattern = self.node(span, Pattern::Var(symbol));
        Ok(Binding { pattern, expr: self.node(span, Expr::Var(unqualified(name))) })
    }
}
