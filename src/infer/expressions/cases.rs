//! `match`, `function` and `try`.

use tycert_schema::{self as schema, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Evidence, Patterns};
use crate::infer::environment::scope::{Member, Place};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::ast::{Case, ExprId, Label, Pattern};

/// What some cases take apart.
#[derive(Clone, Copy)]
struct Subject {
    scheme: Scheme,
    /// Whether it is computed by the same term, so that a case may catch its exception.
    computed: bool,
    /// Its place, if the value restriction weakened it.
    weakened: Option<Span>,
}

impl From<Ty> for Subject {
    fn from(ty: Ty) -> Self {
        Self { scheme: ty.into(), computed: false, weakened: None }
    }
}

impl Typer<'_> {
    pub(super) fn match_with(
        &mut self,
        expr: ExprId,
        cases: &[Case],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let level = self.env.types.enter();
        let (scrutinee, claim, weakened) = self.generalised(level, expr)?;
        self.check_handlers(cases, span)?;
        let weakened = weakened.then(|| self.ast.span(expr));
        let (cases, patterns) = self.cases(
            cases,
            Subject { scheme: claim.scheme, computed: true, weakened },
            expected,
        )?;
        let evidence = Evidence::Cases(Some(Box::new(claim)), patterns);
        Ok(self.conclude(Term::Match { scrutinee, cases }, expected, evidence, span))
    }

    pub(super) fn function(&mut self, cases: &[Case], expected: Ty, span: Span) -> Result<TermId> {
        let [ty, from, to] = self.arrow(Label::None, expected, span)?;
        let (cases, patterns) = self.cases(cases, from.into(), to)?;
        Ok(self.conclude(Term::Function(cases), ty, Evidence::Cases(None, patterns), span))
    }

    pub(super) fn try_with(
        &mut self,
        body: ExprId,
        cases: &[Case],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let body = self.expr(body, expected)?;
        let (cases, patterns) = self.cases(cases, self.base(DeclId::EXN).into(), expected)?;
        Ok(self.conclude(
            Term::Try { body, cases },
            expected,
            Evidence::Cases(None, patterns),
            span,
        ))
    }

    /// All the patterns are typed first, and their variables are generalised like those of a `let`.
    fn cases(
        &mut self,
        cases: &[Case],
        subject: Subject,
        result: Ty,
    ) -> Result<(Box<[schema::Case]>, Box<Patterns>)> {
        let level = self.env.types.enter();
        let ((ty, arguments), first) =
            (self.env.types.instantiate(subject.scheme), self.out.matchings.len());
        let typed = self.patterns(
            cases.iter().map(|case| case.pattern),
            (subject.scheme, ty),
            subject.computed,
        )?;
        self.note_tags(first);
        let bound = typed.iter().flat_map(|pattern| &pattern.variables).map(|&(_, ty)| ty);
        let kinding = [self.env.types.kinding(level, bound), Tys::default()];
        let variables = typed.iter().map(|it| (it.root, self.generalise_variables(level, it)));
        let patterns = Patterns { arguments, kinding, cases: variables.collect() };
        self.leave(level);

        let mut terms = Vec::with_capacity(cases.len());
        for (case, (root, variables)) in cases.iter().zip(&patterns.cases) {
            let outer = self.mark();
            for &id in variables {
                let value = &mut self.reader.env.values[id.0 as usize];
                (value.place, value.weakened) = (Place::Local(self.depth), subject.weakened);
                self.depth += 1;
                self.reader.scope.bind(value.name, Member::Value(id));
            }
            let guard =
                case.guard.map(|guard| self.expr(guard, self.base(DeclId::BOOL))).transpose()?;
            let body = self.expr(case.body, result)?;
            self.restore(outer);
            let (names, pattern) = (self.names_of(variables), self.out.matchings[*root].pattern);
            terms.push(schema::Case { names, pattern, guard, body });
        }
        Ok((terms.into(), Box::new(patterns)))
    }

    /// A `match` has a case for values, and no guarded case is for both values and exceptions.
    fn check_handlers(&self, cases: &[Case], span: Span) -> Result {
        let mut any_value = false;
        for case in cases {
            let (mut pending, mut next, mut value, mut exception) =
                (Vec::new(), Some(case.pattern), false, false);
            while let Some(pattern) = next.take().or_else(|| pending.pop()) {
                match self.ast[pattern] {
                    Pattern::Or(left, right) => pending.extend([left, right]),
                    Pattern::Annotated(inner, _) | Pattern::Open(_, inner) => next = Some(inner),
                    Pattern::Exception(_) => exception = true,
                    _ => value = true,
                }
            }
            if value && exception && case.guard.is_some() {
                let message = "a guarded case cannot be for both values and exceptions";
                return Err(Diagnostic::type_error(self.ast.span(case.pattern), message));
            }
            any_value |= value;
        }
        if any_value {
            Ok(())
        } else {
            Err(Diagnostic::type_error(span, "this `match` has no case for a value"))
        }
    }
}
