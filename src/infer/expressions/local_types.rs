//! Types that only a part of an expression knows: locally abstract ones, and existential ones.

use tycert_schema::{Origin, TermId};

use super::{Result, Typer};
use crate::infer::environment::scope::{Member, ModuleId};
use crate::infer::types::declarations::{Decl, DeclId};
use crate::infer::types::{Rank, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Expr, ExprId};

impl Typer<'_> {
    /// A type that nothing older than `birth` may mention, and that is `variable` afterwards.
    pub(super) fn local_type(
        &mut self,
        name: Symbol,
        variable: Ty,
        birth: Rank,
        span: Span,
    ) -> DeclId {
        let id = DeclId(self.env.declarations.types.len() as u32);
        let decl = Decl::new(name, ModuleId::PREDEFINED, Origin::Program, span, Vec::new(), id);
        self.env.declarations.types.push(decl);
        self.env.types.declare(birth);
        self.env.types.declare_local(id, variable);
        id
    }

    /// `fun (type a b) -> body`. The term is the body's, with a variable for each of those types.
    pub(super) fn locally_abstract(
        &mut self,
        mut id: ExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let (outer, nodes) = (self.mark(), self.env.types.len());
        let first = self.env.declarations.types.len();
        while let Expr::NewType(name, body) = self.ast[id] {
            let is_fit_for_variable = !self.text(name.symbol).starts_with('_');
            let (rank, birth) = (self.env.types.tick(), self.env.types.tick());
            let variable =
                self.env.types.variable(is_fit_for_variable.then_some(name.symbol), rank);
            let decl = self.local_type(name.symbol, variable, birth, name.span);
            self.scope.bind(name.symbol, Member::Type(decl));
            id = body;
        }
        let own = first..self.env.declarations.types.len();
        let (term, _) = self.infer(id)?;
        self.restore(outer);
        self.env.types.release(nodes, |decl| own.contains(&decl.index()));
        self.fit(term, expected, span)
    }
}
