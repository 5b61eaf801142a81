//! Whether the size of an expression's value is known before it is evaluated.

use rustc_hash::FxHashMap;

use super::variables;
use crate::stack;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, Binding, Expr, ExprId, Pattern};

/// What decides a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Size {
    Known,
    Unknown,
    /// The value is that of a free variable.
    Of(Symbol),
}

/// The sizes of the right-hand sides seen so far.
#[derive(Debug, Default)]
pub(super) struct Sizes(FxHashMap<ExprId, Size>);

impl Sizes {
    pub fn is_known(&mut self, ast: &Ast, expr: ExprId, is_ref: &dyn Fn(ExprId) -> bool) -> bool {
        let size = self.size(ast, expr, is_ref);
        self.0.insert(expr, size);
        size == Size::Known
    }

    fn size(&self, ast: &Ast, expr: ExprId, standard_ref: &dyn Fn(ExprId) -> bool) -> Size {
        if let Some(&size) = self.0.get(&expr) {
            return size;
        }
        let size_of = |expr| stack::deep(|| self.size(ast, expr, standard_ref));
        match ast[expr] {
            Expr::Var(path) if path.module.is_none() => Size::Of(path.symbol),
            Expr::Let { recursive, ref bindings, .. }
                if ast.as_match(recursive, bindings).is_some() =>
            {
                Size::Unknown
            }
            Expr::Let { ref bindings, body, .. } => {
                let size = size_of(body);
                let Size::Of(name) = size else { return size };
                match bindings.iter().find(|it| variables(ast, it.pattern).contains(&name)) {
                    Some(&binding) if is_variable(ast, binding) => size_of(binding.expr),
                    Some(_) => Size::Unknown,
                    None => size,
                }
            }
            Expr::Annotated(last, _)
            | Expr::Coerce { expr: last, .. }
            | Expr::Sequence(_, last)
            | Expr::Open(_, last)
            | Expr::LetModule(_, _, last)
            | Expr::LetException(_, last) => size_of(last),
            Expr::Apply(function, _) if is_ref(ast, function, standard_ref) => Size::Known,
            Expr::Var(_)
            | Expr::Apply(..)
            | Expr::Match(..)
            | Expr::Try(..)
            | Expr::If(..)
            | Expr::Field(..)
            | Expr::Send(..)
            | Expr::Assert(_) => Size::Unknown,
            _ => Size::Known,
        }
    }
}

/// Whether it binds `x` or `x : t`. OCaml reads `(x : t)` as an alias, which does not count.
fn is_variable(ast: &Ast, binding: Binding) -> bool {
    match (&ast[binding.pattern], &ast[binding.expr]) {
        (Pattern::Annotated(_, ty), Expr::Annotated(_, to) | Expr::Coerce { to, .. }) => ty == to,
        (pattern, _) => matches!(pattern, Pattern::Var(_)),
    }
}

/// An expression without its annotations.
pub(super) fn bare(ast: &Ast, mut expr: ExprId) -> ExprId {
    while let Expr::Annotated(inner, _) | Expr::Coerce { expr: inner, .. } = ast[expr] {
        expr = inner;
    }
    expr
}

pub(super) fn is_ref(ast: &Ast, function: ExprId, standard_ref: &dyn Fn(ExprId) -> bool) -> bool {
    let function = bare(ast, function);
    matches!(ast[function], Expr::Var(_)) && standard_ref(function)
}
