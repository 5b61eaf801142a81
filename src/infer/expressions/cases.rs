//! `match`, `function` and `try`.

use tycert_schema::{self as schema, Term, TermId};

use super::bindings::Bound;
use super::patterns::{Learnt, Site};
use super::{Result, Typer};
use crate::diagnostic::{Diagnostic, ErrorClass};
use crate::infer::derivation::{Conversion, Evidence, Patterns};
use crate::infer::environment::scope::{Member, Place, ValueId};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Following, Scheme, Ty, Tys};
use crate::source::Span;
use crate::syntax::ast::{Case, ExprId, Label, Pattern};

/// What some cases take apart.
#[derive(Clone, Copy)]
struct Subject {
    scheme: Scheme,
    /// Whether it is computed by the same term, so that a case may catch its exception.
    computed: bool,
    /// Where to warn if the cases miss a value, unless they are meant to.
    total: Option<Span>,
    /// Its place, if the value restriction weakened it.
    weakened: Option<Span>,
}

impl Subject {
    fn given(ty: Ty, total: Option<Span>) -> Self {
        Self { scheme: ty.into(), computed: false, total, weakened: None }
    }
}

impl Typer<'_> {
    pub(super) fn match_with(
        &mut self,
        bound: Bound,
        cases: &[Case],
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let level = self.env.types.enter();
        let (scrutinee, claim, weakened) = self.generalised(level, bound)?;
        self.check_handlers(cases, span)?;
        let weakened = weakened.then(|| self.ast.span(bound.expr()));
        let (cases, patterns) = self.cases(
            cases,
            Subject { scheme: claim.scheme, computed: true, total: Some(span), weakened },
            expected,
        )?;
        let evidence = Evidence::Cases(Some(Box::new(claim)), patterns);
        Ok(self.conclude(Term::Match { scrutinee, cases }, expected, evidence, span))
    }

    pub(super) fn function(&mut self, cases: &[Case], expected: Ty, span: Span) -> Result<TermId> {
        let [ty, from, to] = self.arrow(Label::None, expected, span)?;
        let (cases, patterns) = self.cases(cases, Subject::given(from, Some(span)), to)?;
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
        let (cases, patterns) =
            self.cases(cases, Subject::given(self.base(DeclId::EXN), None), expected)?;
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
        // Existential types are born with the first level, and the second generalises.
        let (whole, level) = (self.env.types.enter(), self.env.types.enter());
        let (ty, arguments) = if cases.iter().any(|it| self.ast.has_constructor(it.pattern)) {
            self.env.types.duplicate(subject.scheme)
        } else {
            self.env.types.occurrence(subject.scheme)
        };
        let first = self.out.matchings.len();
        let site = Site::Cases { level: whole, catches: subject.computed };
        let typed =
            self.patterns(cases.iter().map(|case| case.pattern), (subject.scheme, ty), site)?;
        self.note_tags(first);
        let mut lessened = None;
        for (case, pattern) in cases.iter().zip(&typed) {
            let span = self.ast.span(case.pattern);
            if let Some(learnt) = &pattern.learnt
                && self.pin((level, whole.outside()), (learnt, &pattern.variables), span)?
            {
                lessened = Some(span);
            }
        }
        let bound = typed.iter().flat_map(|pattern| &pattern.variables).map(|&(_, ty)| ty);
        let kinding = [self.env.types.kinding(level, bound), Tys::default()];
        let variables = typed.iter().map(|it| (it.root, self.generalise_variables(level, it)));
        let patterns = Patterns { arguments, kinding, cases: variables.collect() };
        self.leave(level);

        let mut terms = Vec::with_capacity(cases.len());
        for (n, (case, (root, variables))) in cases.iter().zip(&patterns.cases).enumerate() {
            let outer = self.mark();
            for &id in variables {
                let value = &mut self.reader.env.values[id.0 as usize];
                (value.place, value.weakened) = (Place::Local(self.depth), subject.weakened);
                self.depth += 1;
                self.reader.scope.bind(value.name, Member::Value(id));
            }
            let branch = match &typed[n].learnt {
                Some(learnt) => self.refined_branch((case, variables), learnt, result),
                None => self.branch(case, result, |this, id, ty| {
                    this.unpacking((variables, this.ast.span(case.pattern)), id, ty)
                }),
            };
            let (guard, body) = branch.map_err(|error| match lessened {
                Some(span) if error.class() == ErrorClass::Type => polymorphic_index(span),
                _ => error,
            })?;
            self.restore(outer);
            let (names, pattern) = (self.names_of(variables), self.out.matchings[*root].pattern);
            terms.push(schema::Case { names, pattern, guard, body });
        }
        let roots = typed.iter().map(|pattern| pattern.root);
        if let Some(span) = subject.total {
            self.check_exhaustive(
                roots.clone().zip(cases.iter().map(|it| it.guard.is_some())),
                ty,
                span,
            );
        }
        self.check_refutations(cases, roots, ty)?;
        let learnt = typed.iter().filter_map(|pattern| pattern.learnt.as_ref());
        if learnt.clone().any(|it| !it.refined.kinded.is_empty()) {
            self.env
                .types
                .generalise_all(whole, learnt.flat_map(|it| it.refined.kinded.iter().copied()));
            self.leave(whole);
        }
        Ok((terms.into(), Box::new(patterns)))
    }

    /// The guard and the body of a case, each typed by `rule`.
    fn branch(
        &mut self,
        case: &Case,
        result: Ty,
        rule: impl Fn(&mut Self, ExprId, Ty) -> Result<TermId>,
    ) -> Result<(Option<TermId>, TermId)> {
        let guard =
            case.guard.map(|guard| rule(self, guard, self.base(DeclId::BOOL))).transpose()?;
        Ok((guard, rule(self, case.body, result)?))
    }

    /// The same, under what its pattern has learnt.
    fn refined_branch(
        &mut self,
        (case, variables): (&Case, &[ValueId]),
        learnt: &Learnt,
        result: Ty,
    ) -> Result<(Option<TermId>, TermId)> {
        let (equations, start) = (self.env.types.equation_count(), self.env.types.tick());
        let enclosing = self.env.types.follow(Following::Body(start));
        learnt.equations.iter().for_each(|&equation| self.env.types.assume(equation));
        learnt.names.iter().for_each(|&(name, decl)| self.scope.bind(name, Member::Type(decl)));
        let branch = self.branch(case, result, |this, id, ty| {
            let level = this.env.types.enter();
            let term = this.unpacking((variables, this.ast.span(case.pattern)), id, ty)?;
            if !learnt.refined.existentials.is_empty() {
                let garbage = this.env.types.kinding(level, []);
                this.out.convert(term, Conversion::Collect(garbage), ty);
                this.leave(level);
            }
            Ok(term)
        });
        self.env.types.retract(equations);
        self.env.types.follow(enclosing);
        branch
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

/// The kernel cannot both generalise a variable and learn an equation that mentions it.
pub(super) fn polymorphic_index(span: Span) -> Diagnostic {
    Diagnostic::declined(span, "a GADT pattern that binds a variable at a polymorphic index")
}
