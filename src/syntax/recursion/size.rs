//! Whether the size of an expression's value is known before it is evaluated.

use rustc_hash::FxHashMap;

use super::{Known, variables};
use crate::stack;
use crate::syntax::Symbol;
use crate::syntax::ast::{Ast, Binding, Expr, ExprId, Pattern, TypeExpr};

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
    pub fn is_known(&mut self, ast: &Ast, expr: ExprId, known: Known) -> bool {
        let size = self.size(ast, expr, known);
        self.0.insert(expr, size);
        size == Size::Known
    }

    fn size(&self, ast: &Ast, expr: ExprId, known: Known) -> Size {
        if let Some(&size) = self.0.get(&expr) {
            return size;
        }
        let size_of = |expr| stack::deep(|| self.size(ast, expr, known));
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
            | Expr::NewType(_, last)
            | Expr::Sequence(_, last)
            | Expr::Open(_, last)
            | Expr::LetModule(_, _, last)
            | Expr::LetException(_, last) => size_of(last),
            Expr::Apply(function, _) if is_ref(ast, function, known) => Size::Known,
            Expr::Apply(..) if (known.omits_argument)(expr) => Size::Known,
            Expr::Construct(_, Some(contents)) if (known.is_unboxed)(expr) => size_of(contents),
            Expr::Record { ref fields, .. } if (known.is_unboxed)(expr) => size_of(fields[0].1),
            Expr::Var(_)
            | Expr::LetOperator(..)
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
        (Pattern::Annotated(_, ty), Expr::Annotated(_, to) | Expr::Coerce { to, .. })
            if ty == to =>
        {
            true
        }
        (Pattern::Annotated(_, ty), _) => matches!(ast[*ty], TypeExpr::Poly(..)),
        (pattern, _) => matches!(pattern, Pattern::Var(_)),
    }
}

/// An expression without its annotations.
pub(super) fn bare(ast: &Ast, mut expr: ExprId) -> ExprId {
    while let Expr::Annotated(inner, _)
    | Expr::Coerce { expr: inner, .. }
    | Expr::NewType(_, inner) = ast[expr]
    {
        expr = inner;
    }
    expr
}

pub(super) fn is_ref(ast: &Ast, function: ExprId, known: Known) -> bool {
    let function = bare(ast, function);
    matches!(ast[function], Expr::Var(_)) && (known.is_ref)(function)
}
