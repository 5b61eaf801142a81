//! `fun`, with a label or a default for its parameter.

use tycert_schema::{self as schema, DeclarationId, Form, Term, TermId};

use super::bindings::Bound;
use super::{Result, Typer};
use crate::infer::derivation::{Evidence, MatchingRule, Patterns, parameter};
use crate::infer::environment::scope::ValueId;
use crate::infer::reader::observer::{Binder, Event};
use crate::infer::types::declarations::DeclId;
use crate::infer::types::{Claim, Head, Ty, Tys};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Case, ExprId, Label, Parameter, PatternId};

/// `None` or `Some`.
fn option_form(some: bool) -> Form {
    Form::Construct(DeclarationId(DeclId::OPTION.0), some.into())
}

impl Typer<'_> {
    /// The expected type as a function's, with its parameter and result.
    pub(super) fn arrow(&mut self, label: Label, expected: Ty, span: Span) -> Result<[Ty; 3]> {
        let expected = self.env.types.thaw(expected);
        let (ty, parts) = self.shaped("function", (Head::arrow(label), 2), expected, span)?;
        Ok([ty, self.env.types[parts][0], self.env.types[parts][1]])
    }

    pub(super) fn abstraction(
        &mut self,
        Parameter { label, default, pattern }: Parameter,
        body: ExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let Some(written) = parameter(label) else {
            return self.unlabelled(pattern, body, expected, span);
        };
        let [ty, from, to] = self.arrow(label, expected, span)?;
        if written.optional {
            self.held_by_option(from, span)?;
        }
        let plain = self.env.types.arrow(from, to);
        let function = match default {
            None => self.unlabelled(pattern, body, plain, span)?,
            Some(default) => {
                let (outer, mut clauses) = (self.mark(), Vec::new());
                let bound = Bound::Default(self.bind(None, from.into()), default);
                let body = if self.ast.has_constructor(pattern) {
                    self.match_with(bound, &[Case { pattern, guard: None, body }], to, span)?
                } else {
                    self.bindings(&[(pattern, bound)], false, &mut clauses)?;
                    self.unpack_bound(&mut clauses, 0)?;
                    self.expr(body, to)?
                };
                self.restore(outer);
                let name = format!("?{}", self.text(self.env.symbol(written.label))).into();
                let body = self.wrap(clauses, body, span);
                self.conclude(Term::Abs { name, body }, plain, Evidence::None, span)
            }
        };
        let (at, function) = (self.env.types.list(&[from, to]), self.demand(function, plain));
        Ok(self.form(Form::Labelled(written), &[function], at, ty, span))
    }

    fn unlabelled(
        &mut self,
        pattern: PatternId,
        body: ExprId,
        expected: Ty,
        span: Span,
    ) -> Result<TermId> {
        let Some(name) = self.lone_variable(pattern) else {
            return self.function(&[Case { pattern, guard: None, body }], expected, span);
        };
        let [mut ty, from, to] = self.arrow(Label::None, expected, span)?;
        let from = self.annotate_variable(pattern, from)?;
        if self.env.types.has_equations() {
            ty = self.env.types.arrow(from, to);
        }
        self.lambda(name, [ty, from, to], body, span)
    }

    pub(super) fn lambda(
        &mut self,
        name: Option<Symbol>,
        [ty, from, to]: [Ty; 3],
        body: ExprId,
        span: Span,
    ) -> Result<TermId> {
        let outer = self.mark();
        self.bind(name, from.into());
        self.observe(Event::Bound(Binder::Fun, name, from.into()), span);
        let body = self.expr(body, to)?;
        self.restore(outer);
        let term = Term::Abs { name: self.binder_name(name), body };
        Ok(self.conclude(term, ty, Evidence::None, span))
    }

    /// What the type of an optional parameter holds.
    pub(super) fn held_by_option(&mut self, ty: Ty, span: Span) -> Result<Ty> {
        let (_, at) = self.shaped("parameter", (Head::Declared(DeclId::OPTION), 1), ty, span)?;
        Ok(self.env.types[at][0])
    }

    /// `None`, or `Some` of a term.
    pub(super) fn optional(&mut self, term: Option<TermId>, held: Ty, span: Span) -> TermId {
        let (at, ty) = (self.env.types.list(&[held]), self.env.types.option(held));
        self.form(option_form(term.is_some()), term.as_slice(), at, ty, span)
    }

    /// `match option with Some v -> v | None -> default`
    pub(super) fn defaulted(
        &mut self,
        option: ValueId,
        default: ExprId,
        expected: Ty,
    ) -> Result<TermId> {
        let span = self.ast.span(default);
        let (scrutinee, ty) = self.occurrence(option, span);
        let held = self.held_by_option(ty, span)?;
        let (at, name) = (self.env.types.list(&[held]), self.env.names.intern("v"));
        let variable =
            self.matching(schema::Pattern::Var, MatchingRule::Var(name), &[], held, span);
        let some = self.form_pattern(option_form(true), &[variable], at, ty, span);
        let none = self.form_pattern(option_form(false), &[], at, ty, span);

        let outer = self.mark();
        let variable = self.bind(Some(name), held.into());
        let (given, _) = self.occurrence(variable, span);
        self.restore(outer);
        self.agree("parameter", held, expected, span)?;
        let given = self.demand(given, expected);
        let default = self.expr(default, expected)?;

        let typed = vec![(some, vec![variable]), (none, Vec::new())];
        let cases = typed.iter().zip([given, default]).map(|((root, variables), body)| {
            let (names, pattern) = (self.names_of(variables), self.out.matchings[*root].pattern);
            schema::Case { names, pattern, guard: None, body }
        });
        let term = Term::Match { scrutinee, cases: cases.collect() };
        let patterns =
            Patterns { arguments: Tys::default(), kinding: Default::default(), cases: typed };
        let evidence = Evidence::Cases(Some(Box::new(Claim::from(ty))), Box::new(patterns));
        Ok(self.conclude(term, expected, evidence, span))
    }
}
