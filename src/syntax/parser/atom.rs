//! Expressions that end by themselves: names, constants, and whatever is in brackets.

use super::name::unqualified;
use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Expr, ExprId, ModuleExpr, ModulePathId, Name, NodeId, Path, TypeExprId};
use crate::syntax::token::Token::{self, *};

pub(super) fn starts_atom(token: Token) -> bool {
    matches!(token, Lowercase | Uppercase | Backquote | True | False)
        || matches!(token, Int | Float | Char | String | QuotedString)
        || matches!(token, LeftParen | LeftBracket | LeftArray | LeftBrace | Begin | Object)
        || matches!(token, Bang | Prefix | New | BraceLess | Extension | QuotedExtension)
}

/// What may follow an expression in parentheses, or precede the `=` of a binding or a field.
#[derive(Clone, Copy)]
pub(super) enum Constraint {
    Annotation(TypeExprId),
    Coercion { from: Option<TypeExprId>, to: TypeExprId },
}

impl Constraint {
    /// The type of the constrained expression.
    pub(super) fn result(self) -> TypeExprId {
        let (Self::Annotation(to) | Self::Coercion { to, .. }) = self;
        to
    }
}

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parse<ExprId> {
        let start = self.here();
        let expr = match self.peek() {
            _ if self.at_value_name() => Expr::Var(unqualified(self.value_name()?)),
            Uppercase => return self.capitalised(),
            Int | Float | Char | String | QuotedString => Expr::Literal(self.literal()?),
            _ if self.special_constructor().is_some() => {
                Expr::Construct(unqualified(self.constructor_name()?), None)
            }
            Backquote => Expr::Tag(self.tag()?, None),
            LeftParen if self.peek_ahead(1) == Module => return self.packed(),
            LeftParen => return self.parenthesised(),
            Begin => return self.block(),
            LeftBracket => Expr::List(self.bracketed(Self::expr)?),
            LeftArray => Expr::Array(self.bracketed(Self::expr)?),
            LeftBrace => self.nested(Self::record)?,
            Bang | Prefix => {
                let operator = self.token_name();
                let operand = self.nested(Self::atom)?;
                return Ok(self.apply_operator(start, operator, [operand]));
            }
            Object => {
                return self.object().inspect(|&object| self.newer(self.ast.span(object), "4.14"));
            }
            New => return self.decline(1, "classes"),
            BraceLess => return self.decline(1, "copies of self, `{< … >}`"),
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.node(start, expr))
    }

    /// `C`, `M.C`, `M.x`, or a local open.
    fn capitalised(&mut self) -> Parse<ExprId> {
        let start = self.here();
        let expr = match self.qualifier() {
            module if self.at_qualifiable_constructor() => {
                Expr::Construct(self.constructor_path(module)?, None)
            }
            Some(module) if !self.at_value_name() => self.local_open(module)?,
            module => {
                let name = self.value_name()?;
                Expr::Var(self.qualified(module, name))
            }
        };
        Ok(self.node(start, expr))
    }

    fn local_open(&mut self, module: ModulePathId) -> Parse<Expr> {
        let body = match self.peek() {
            LeftParen if !matches!(self.peek_ahead(1), RightParen | Module) => {
                let opening = self.advance();
                let body = self.sequence()?;
                self.close(opening, RightParen, "`)`")?;
                body
            }
            LeftParen if self.peek_ahead(1) == Module => {
                let package = self.packed()?;
                if let Expr::Pack(_) = self.ast[package] {
                    let message = "after a module's name, a first-class module needs its type";
                    return Err(Diagnostic::syntax(self.ast.span(package), message));
                }
                package
            }
            LeftParen | LeftBracket | LeftArray | LeftBrace | BraceLess => self.atom()?,
            _ => return Err(self.unexpected("a name")),
        };
        let span = self.ast.span(module);
        Ok(Expr::Open(NodeId::push(&mut self.ast, ModuleExpr::Path(module), span), body))
    }

    fn parenthesised(&mut self) -> Parse<ExprId> {
        let opening = self.advance();
        let expr = self.sequence()?;
        let constraint = self.constraint()?;
        self.close(opening, RightParen, "`)`")?;
        Ok(self.constrained(opening, expr, constraint))
    }

    /// `(module m)` or `(module m : S)`
    fn packed(&mut self) -> Parse<ExprId> {
        let opening = self.advance();
        self.keyword()?;
        let module = self.module_expr()?;
        let ty = self.eat(Colon).then(|| self.package_type()).transpose()?;
        self.close(opening, RightParen, "`)`")?;
        let package = self.node(opening, Expr::Pack(module));
        Ok(self.constrained(opening, package, ty.map(Constraint::Annotation)))
    }

    fn block(&mut self) -> Parse<ExprId> {
        let opening = self.keyword()?;
        if self.eat(End) {
            let unit = Name { symbol: Symbol::UNIT, span: self.since(opening) };
            return Ok(self.node(opening, Expr::Construct(unqualified(unit), None)));
        }
        let expr = self.sequence()?;
        self.close(opening, End, "`end`")?;
        Ok(expr)
    }

    /// `: t`, `: t :> u`, `:> u` or nothing.
    pub(super) fn constraint(&mut self) -> Parse<Option<Constraint>> {
        let from = self.eat(Colon).then(|| self.type_expr()).transpose()?;
        if self.eat(Coerce) {
            return Ok(Some(Constraint::Coercion { from, to: self.type_expr()? }));
        }
        Ok(from.map(Constraint::Annotation))
    }

    pub(super) fn constrained(
        &mut self,
        start: Span,
        expr: ExprId,
        constraint: Option<Constraint>,
    ) -> ExprId {
        let constrained = match constraint {
            None => return expr,
            Some(Constraint::Annotation(ty)) => Expr::Annotated(expr, ty),
            Some(Constraint::Coercion { from, to }) => Expr::Coerce { expr, from, to },
        };
        self.node(start, constrained)
    }

    fn record(&mut self) -> Parse<Expr> {
        let opening = self.advance();
        let modules = self.qualifier_length();
        let starts_with_field = self.peek_ahead(modules) == Lowercase
            && matches!(self.peek_ahead(modules + 1), Equal | Semi | RightBrace | Colon | Coerce);
        let mut base = None;
        if !starts_with_field {
            base = Some(self.simple()?);
            self.expect(With, "`=` or `with`")?;
        }
        let fields = self.semicolon_list(RightBrace, Self::field_value)?;
        self.close(opening, RightBrace, "`}`")?;
        Ok(Expr::Record { base, fields })
    }

    fn field_value(&mut self) -> Parse<(Path, ExprId)> {
        let field = self.field_path()?;
        let constraint = self.constraint()?;
        let value = if self.eat(Equal) {
            self.expr()?
        } else {
            self.node(field.span, Expr::Var(Path { module: None, ..field }))
        };
        Ok((field, self.constrained(field.span, value, constraint)))
    }
}
