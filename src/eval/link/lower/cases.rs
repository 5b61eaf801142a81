//! Patterns, and the terms that match.
//!
//! ```text
//! try e with cases   =  match e with x → x | exception cases
//! ```

use tycert_schema::{Form, PatternId};

use super::*;
use crate::eval::runtime::cases::{Case, Cases, Parts, Pattern};

impl<'c> Lowering<'_, 'c> {
    /// `match e with p → (x₁, …, xₙ)`, for the item `let p = e`.
    pub fn destructure(&mut self, e: TermId, pattern: PatternId, variables: u32) -> Term {
        let all = (0..variables).rev().map(|index| Expr::Bound(index).into()).collect();
        let body = Expr::Operation(Operation::Build(Head::builtin(|h| &h.tuple)), all).into();
        let case = Case { body, ..self.bare_case(pattern, variables) };
        let place = self.unit.places.of_pattern(pattern);
        Expr::Match(self.term(e), Cases::new([case].into(), place)).into()
    }

    pub(super) fn handler(&mut self, body: TermId, cases: &'c [schema::Case]) -> Expr {
        let mut all = vec![Case::plain(Pattern::Var, 1, Expr::Bound(0))];
        all.extend(
            cases
                .iter()
                .map(|case| self.case(case, |p| Pattern::Raise(Parts(vec![p])), Self::term)),
        );
        Expr::Match(self.term(body), Cases::new(all.into(), Value::Unit))
    }

    pub(super) fn scrutinee(&mut self, id: TermId, cases: &[schema::Case]) -> Term {
        match &self.certificate.terms[id] {
            schema::Term::Form(_, parts)
                if order::matches_from_left(self.certificate, id, cases) =>
            {
                let first = self.depth;
                let tuple = self.in_order(parts, |this| {
                    let parts = (first..this.depth).map(|n| this.level(n)).collect();
                    Expr::Operation(Operation::Build(Head::builtin(|heads| &heads.tuple)), parts)
                });
                Term::at(tuple, self.site(id))
            }
            _ => self.term(id),
        }
    }

    pub(super) fn cases(&mut self, term: TermId, cases: &'c [schema::Case]) -> Cases {
        let all = cases.iter().map(|case| self.case(case, |pattern| pattern, Self::term)).collect();
        Cases::new(all, self.unit.places.of_term(term))
    }

    pub(super) fn case(
        &mut self,
        case: &'c schema::Case,
        wrap: fn(Pattern) -> Pattern,
        body: impl FnOnce(&mut Self, TermId) -> Term,
    ) -> Case {
        let bare = self.bare_case(case.pattern, case.names.len() as u32);
        let pattern = wrap(Rc::unwrap_or_clone(bare.pattern)).into();
        self.under(case.names.iter().map(Some), |this| Case {
            pattern,
            guard: case.guard.map(|guard| this.term(guard)),
            body: body(this, case.body),
            ..bare
        })
    }

    /// `p → ()`
    pub(super) fn bare_case(&mut self, pattern: PatternId, variables: u32) -> Case {
        let mut constructors = Vec::new();
        let case = Case::plain(self.pattern(pattern, &mut constructors), variables, unit());
        Case { constructors: constructors.into(), ..case }
    }

    fn pattern(&mut self, id: PatternId, constructors: &mut Vec<Term>) -> Pattern {
        let (pattern, forms) = (&self.certificate.patterns[id], &self.certificate.forms);
        let mut parts = |ids: &[PatternId]| {
            Parts(deep(|| ids.iter().map(|&p| self.pattern(p, constructors)).collect()))
        };
        match pattern {
            schema::Pattern::Any => Pattern::Any,
            schema::Pattern::Var => Pattern::Var,
            schema::Pattern::Literal(literal) => Pattern::Constant(self.literal(literal)),
            schema::Pattern::Range(first, last) => Pattern::Range(*first, *last),
            schema::Pattern::Alias(inner) => Pattern::Alias(parts(&[*inner])),
            schema::Pattern::Or { left, right, order } => {
                Pattern::Or(parts(&[*left, *right]), order[..].into())
            }
            schema::Pattern::Form(form, operands) => match (&forms[*form], parts(operands)) {
                (Form::Lazy, inner) => Pattern::Lazy(inner),
                (Form::Raise, inner) => Pattern::Raise(inner),
                (&Form::Exception(id), parts) => match self.generated(id) {
                    Some(variable) => {
                        constructors.push(variable);
                        Pattern::Generated(constructors.len() - 1, parts)
                    }
                    None => Pattern::Block(self.unit.heads.exception(id), parts),
                },
                (form, parts) => match self.unit.heads.builder(form) {
                    Some(Operation::Build(head)) => Pattern::Block(head, parts),
                    _ => Pattern::Constant(self.linker.unknown("pattern")),
                },
            },
            _ => Pattern::Constant(self.linker.unknown("pattern")),
        }
    }
}
