//! `(module M)` in a pattern. It binds a variable `M`, which is unpacked wherever it is in scope.

use tycert_schema::TermId;

use super::{Clause, Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::environment::scope::ValueId;
use crate::infer::types::Ty;
use crate::source::Span;
use crate::syntax::ast::{ExprId, Name, Pattern, PatternId};

impl Typer<'_> {
    /// Only such a variable has a module's name.
    #[inline]
    fn is_packed(&self, variable: ValueId) -> bool {
        self.text(self.env.value(variable).name).starts_with(char::is_uppercase)
    }

    /// The name in `(module M)`, if a pattern is no more than that and annotations.
    pub(super) fn lone_module(&self, mut id: PatternId) -> Option<Name> {
        while let Pattern::Annotated(inner, _) = self.ast[id] {
            id = inner;
        }
        if let Pattern::Unpack(name) = self.ast[id] { name } else { None }
    }

    /// Brings the modules among the variables of a pattern into scope.
    #[inline]
    fn unpack(&mut self, variables: &[ValueId], span: Span, clauses: &mut Vec<Clause>) -> Result {
        for &variable in variables {
            if self.is_packed(variable) {
                let (name, modules) =
                    (Name { symbol: self.env.value(variable).name, span }, self.modules);
                clauses.extend(modules.unpack(self, Some(name), variable, span)?);
            }
        }
        Ok(())
    }

    /// The same for the variables of the clauses from the `first` on.
    pub(super) fn unpack_bound(&mut self, clauses: &mut Vec<Clause>, first: usize) -> Result {
        let mut unpacked = Vec::new();
        for clause in &clauses[first..] {
            if let Clause::Let(definition) = clause {
                self.unpack(definition.left.variables(), definition.span, &mut unpacked)?;
            }
        }
        clauses.append(&mut unpacked);
        Ok(())
    }

    /// The `let` of a structure binds no module.
    pub(super) fn check_not_packed(&self, clauses: &[Clause]) -> Result {
        for clause in clauses {
            if let Clause::Let(definition) = clause
                && definition.left.variables().iter().any(|&it| self.is_packed(it))
            {
                let error = Diagnostic::type_error(
                    definition.span,
                    "only a local `let` may bind a module in a pattern",
                );
                return Err(error.help("write `module M = (val …)`"));
            }
        }
        Ok(())
    }

    /// Types an expression in the scope of the variables of the pattern at `span`.
    #[inline]
    pub(super) fn unpacking(
        &mut self,
        (variables, span): (&[ValueId], Span),
        id: ExprId,
        expected: Ty,
    ) -> Result<TermId> {
        let (outer, mut clauses) = (self.mark(), Vec::new());
        self.unpack(variables, span, &mut clauses)?;
        let term = self.expr(id, expected)?;
        self.restore(outer);
        Ok(self.wrap(clauses, term, self.ast.span(id)))
    }
}
