//! The forms of `let`.

use super::declaration::Place;
use super::name::unqualified;
use super::{Parse, Parser};
use crate::source::Span;
use crate::syntax::ast::{Binding, Expr, ExprId, NodeId, OperatorBinding, Pattern, PatternId};
use crate::syntax::token::Token::*;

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
                self.open_keyword()?;
                let module = self.module_expr()?;
                Expr::Open(module, self.let_body(start)?)
            }
            Module => {
                self.advance();
                self.keyword()?;
                let (name, module) = (self.module_name()?, self.module_definition()?);
                Expr::LetModule(name, module, self.let_body(start)?)
            }
            Exception => {
                self.advance();
                let exception = self.exception(Place::Expression)?;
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
        let is_attributed = self.peek_ahead(1) == Attribute;
        self.keyword()?;
        let recursive = self.eat(Rec);
        let bindings = self.separated(And, |parser| {
            parser.skip_all(Attribute);
            let binding = parser.binding(Binder::Let)?;
            if is_attributed || parser.at(ItemAttribute) {
                parser.ast.attributed.insert(binding.pattern);
            }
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
        if simple {
            pattern = self.annotated_pattern(start, pattern)?;
        }
        self.expect(Equal, "`=`")?;
        Ok(Binding { pattern, expr: self.sequence()? })
    }

    /// What follows `let x`.
    fn value_binding(&mut self, start: Span, variable: PatternId) -> Parse<Binding> {
        if self.at(Colon) && self.peek_ahead(1) == Type {
            self.advance();
            let (scheme, expr) = self.locally_abstract_definition()?;
            let (annotated, span) = (Pattern::Annotated(variable, scheme), self.ast.span(scheme));
            return Ok(Binding {
                pattern: NodeId::push(&mut self.ast, annotated, start.to(span)),
                expr,
            });
        }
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

    /// `let* p = a and* q = b in e`
    pub(super) fn let_operator(&mut self) -> Parse<ExprId> {
        let start = self.here();
        let mut bindings = Vec::new();
        while bindings.is_empty() || self.at(AndOperator) {
            let name = self.token_name();
            let operator = self.node(name.span, Expr::Var(unqualified(name)));
            let Binding { pattern, expr } = self.operator_binding()?;
            let gathered = match bindings.last() {
                Some(&OperatorBinding { gathered, .. }) => {
                    self.node(start, Pattern::Tuple([gathered, pattern].into()))
                }
                None => pattern,
            };
            bindings.push(OperatorBinding { operator, pattern, gathered, expr });
        }
        let body = self.let_body(start)?;
        Ok(self.node(start, Expr::LetOperator(bindings.into(), body)))
    }

    /// A binding in which `x` alone means `x = x`.
    fn operator_binding(&mut self) -> Parse<Binding> {
        let start = self.next;
        if self.at_value_name() {
            let name = self.value_name()?;
            if matches!(self.peek(), In | AndOperator) {
                let pattern = self.node(name.span, Pattern::Var(name.symbol));
                let expr = self.node(name.span, Expr::Var(unqualified(name)));
                return Ok(Binding { pattern, expr });
            }
        }
        self.next = start;
        self.binding(Binder::Operator)
    }
}
