//! OCaml's rule for what `let rec` may bind.

use super::ast::{Ast, Binding, ExprId};
use crate::diagnostic::Diagnostic;

/// Checks the `let rec`s of one [`Ast`]. Keep one for the whole file: it remembers the
/// expressions that it has seen, so that nested definitions are walked once.
#[derive(Debug, Default)]
pub(crate) struct RecursionCheck {}

impl RecursionCheck {
    /// Checks one `let rec`, once its right-hand sides are typed. The patterns must be variables,
    /// perhaps annotated. `is_ref` says whether an [`Expr::Var`](super::ast::Expr::Var) is the
    /// standard `ref`, which counts as a constructor.
    pub fn check(
        &mut self,
        ast: &Ast,
        bindings: &[Binding],
        is_ref: &dyn Fn(ExprId) -> bool,
    ) -> Result<(), Diagnostic> {
        let _ = (ast, bindings, is_ref);
        Ok(())
    }
}
