//! `let f : type a. t = e`, which is `let f : 'a. t['a/a] = fun (type a) -> (e : t)`.

use rustc_hash::FxHashSet;

use super::{Parse, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::Symbol;
use crate::syntax::ast::{Expr, ExprId, NodeId, TypeExpr, TypeExprId};
use crate::syntax::token::Token::*;

impl Parser<'_> {
    /// `type a b. t = e`: the scheme and the value.
    pub(super) fn locally_abstract_definition(&mut self) -> Parse<(TypeExprId, ExprId)> {
        let start = self.here();
        let names = self.type_names()?;
        self.expect(Dot, "`.`")?;
        let ty = self.type_expr()?;
        let body = self.varified(&names.iter().map(|name| name.symbol).collect(), ty)?;
        let scheme = self.node(start, TypeExpr::Poly(names.clone(), body));
        self.expect(Equal, "`=`")?;
        let (start, value) = (self.here(), self.sequence()?);
        let value = self.node(start, Expr::Annotated(value, ty));
        let wrap = |body, name| self.node(start, Expr::NewType(name, body));
        Ok((scheme, names.into_iter().rev().fold(value, wrap)))
    }

    /// A copy of a type, with a variable for each of the `names`.
    fn varified(&mut self, names: &FxHashSet<Symbol>, ty: TypeExprId) -> Parse<TypeExprId> {
        let span = self.ast.span(ty);
        let mut copy = self.ast[ty].clone();
        match &copy {
            TypeExpr::Var(name) => self.check_unreserved(names, *name, span)?,
            TypeExpr::Alias(_, name) => self.check_unreserved(names, name.symbol, name.span)?,
            TypeExpr::Poly(bound, _) => {
                bound.iter().try_for_each(|it| self.check_unreserved(names, it.symbol, it.span))?;
            }
            TypeExpr::Apply(path, arguments)
                if arguments.is_empty()
                    && path.module.is_none()
                    && names.contains(&path.symbol) =>
            {
                copy = TypeExpr::Var(path.symbol);
            }
            _ => {}
        }
        for part in copy.parts_mut() {
            *part = deep(|| self.varified(names, *part))?;
        }
        Ok(NodeId::push(&mut self.ast, copy, span))
    }

    fn check_unreserved(&self, names: &FxHashSet<Symbol>, name: Symbol, span: Span) -> Parse<()> {
        if !names.contains(&name) {
            return Ok(());
        }
        let name = &self.names[name];
        let message = format!("the variable `'{name}` is reserved for the local type `{name}`");
        Err(Diagnostic::syntax(span, message).help(format!("write `{name}`, without the quote")))
    }
}
