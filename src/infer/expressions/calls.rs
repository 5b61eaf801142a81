//! Which argument of a call goes to which parameter, and which parameters are left out.
//!
//! The function's type is unfolded for all the arguments before any of them is typed. They are then
//! typed in the order of the parameters.

use tycert_schema::{self as schema, Form, List, Term, TermId};

use super::{Result, Typer};
use crate::diagnostic::Diagnostic;
use crate::infer::derivation::{Evidence, parameter};
use crate::infer::reader::observer::Demand;
use crate::infer::types::{Arrow, Claim, Head, Ty};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{Argument, ExprId, Label};

#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub term: TermId,
    pub ty: Ty,
    pub span: Span,
}

/// What a parameter gets.
#[derive(Clone, Copy)]
enum Given {
    Expr(ExprId),
    /// `~x:e` for `?x`, which is `Some e`.
    Wrapped(ExprId),
    /// An optional one that is passed over gets `None`.
    Default,
    /// It is still a parameter of the result.
    Later,
}

fn name(label: Label) -> Option<Symbol> {
    match label {
        Label::None => None,
        Label::Named(name) | Label::Optional(name) => Some(name),
    }
}

fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

impl Typer<'_> {
    pub(super) fn call(
        &mut self,
        callee: Callee,
        arguments: &[Argument],
        span: Span,
    ) -> Result<(TermId, Ty)> {
        let plan = self.plan(callee, arguments)?;
        if plan.iter().any(|&(it, given)| it.label != Label::None || matches!(given, Given::Later))
        {
            let mut operands = List::from([callee.term]);
            for &(arrow, given) in &plan {
                self.operand(arrow, given, span)?.inspect(|&term| operands.push(term));
            }
            return Ok(self.labelled_call(&plan, &operands, span));
        }
        let (mut term, mut ty, mut applied) = (callee.term, callee.ty, callee.span);
        for (n, (&(arrow, _), argument)) in plan.iter().zip(arguments).enumerate() {
            let is_last = n + 1 == arguments.len();
            applied = if is_last { span } else { applied.hull(self.ast.span(argument.expr)) };
            let argument = self.passed(arrow, argument.expr)?;
            self.demand_function(term, &plan[n..=n]);
            ty = arrow.to;
            term = self.conclude(Term::App(term, argument), ty, Evidence::None, applied);
        }
        Ok((term, ty))
    }

    /// Each parameter up to the last that is given, and what it gets.
    fn plan(&mut self, callee: Callee, arguments: &[Argument]) -> Result<Vec<(Arrow, Given)>> {
        let (mut plan, mut ty) = (Vec::with_capacity(arguments.len()), callee.ty);
        // The arguments that are left are `rest`, but for those that have been `taken` out of turn.
        let (mut rest, mut taken, mut in_order) = (arguments, Vec::new(), None);
        while let Some((&next, later)) = rest.split_first() {
            if !taken.is_empty() && taken.contains(&next.expr) {
                rest = later;
                continue;
            }
            ty = self.revealed("function", ty, callee.span)?;
            let is_known = plan.last().is_none_or(|(it, _): &(Arrow, _)| !it.guessed);
            let Some(arrow) = self.env.types.as_arrow(ty).filter(|it| is_known && !it.guessed)
            else {
                let arrow = self.unknown_parameter(callee, &plan, ty, next)?;
                plan.push((arrow, Given::Expr(next.expr)));
                (ty, rest) = (arrow.to, later);
                continue;
            };
            let skips_labels = matches!(arrow.label, Label::Named(_))
                && *in_order.get_or_insert_with(|| self.is_total(callee.ty, arguments));
            let mut left = rest.iter().filter(|it| !taken.contains(&it.expr));
            let fitting =
                left.clone().find(|it| skips_labels || name(it.label) == name(arrow.label));
            let given = match fitting {
                Some(it) if is_optional(arrow.label) && !is_optional(it.label) => {
                    Given::Wrapped(it.expr)
                }
                Some(it) => Given::Expr(it.expr),
                None if is_optional(arrow.label) && left.any(|it| it.label == Label::None) => {
                    Given::Default
                }
                None => Given::Later,
            };
            match fitting {
                Some(it) if it.expr == next.expr => rest = later,
                Some(it) => taken.push(it.expr),
                None => {}
            }
            if fitting.is_none_or(|it| it.expr != next.expr) || !taken.is_empty() {
                self.env.types.spend(rest.len() * (1 + taken.len()));
                self.within_limits(callee.span)?;
            }
            plan.push((arrow, given));
            ty = arrow.to;
        }
        // OCaml looks whether the result is a function, and so applies the equation that it has.
        if let (Some((last, _)), true) = (plan.last_mut(), self.env.types.has_equations())
            && let Some(equation) = self.env.types.equation(last.to)
        {
            last.to = self.env.types.ambivalent(last.to, equation.scope);
        }
        Ok(plan)
    }

    #[inline]
    fn as_arrow(&self, ty: Ty) -> Option<Arrow> {
        self.env.types.as_arrow(self.env.types.unfold(ty))
    }

    /// Uses a term as a function with these parameters.
    #[inline]
    fn demand_function(&mut self, term: TermId, plan: &[(Arrow, Given)]) {
        if let (true, Some((last, _))) = (self.env.types.has_equations(), plan.last()) {
            let arrow = |to, (it, _): &(Arrow, _)| {
                self.reader.env.types.make(Head::arrow(it.label), &[it.from, to])
            };
            let ty = plan.iter().rfold(last.to, arrow);
            self.demand(term, ty);
        }
    }

    /// The labels of a function's parameters, and whether it may turn out to have more.
    fn labels(&mut self, mut ty: Ty) -> (Vec<Label>, bool) {
        let mut labels = Vec::new();
        while let Some(arrow) = self.as_arrow(ty) {
            labels.push(arrow.label);
            ty = arrow.to;
        }
        self.env.types.spend(labels.len());
        (labels, self.env.types.is_plain_variable(ty))
    }

    /// Whether a call gives all that a function requires, with no label. It may then omit them.
    fn is_total(&mut self, ty: Ty, arguments: &[Argument]) -> bool {
        let (labels, may_grow) = self.labels(ty);
        !may_grow
            && arguments.iter().all(|it| it.label == Label::None)
            && labels.into_iter().filter(|&it| !is_optional(it)).count() == arguments.len()
    }

    /// The parameter for an argument that cannot commute, since no more is known of the function.
    fn unknown_parameter(
        &mut self,
        callee: Callee,
        plan: &[(Arrow, Given)],
        ty: Ty,
        argument: Argument,
    ) -> Result<Arrow> {
        let types = &mut self.env.types;
        if let Some(arrow) = types.as_arrow(ty).filter(|it| it.label == argument.label) {
            return Ok(Arrow { guessed: true, ..arrow });
        }
        let guess = types.guess_arrow(argument.label);
        let arrow = types.as_arrow(guess).expect("it was made one");
        if is_optional(argument.label) {
            let option = types.fresh_parameter(argument.label);
            self.expect(arrow.from, option, callee.span)?;
        }
        if self.solve(Demand::Call(argument.expr), [ty, guess], [ty, guess], callee.span).is_err() {
            let error = self.misapplied(callee, plan, ty, argument);
            self.report(|_| error)?;
        }
        Ok(arrow)
    }

    #[cold]
    fn misapplied(
        &mut self,
        callee: Callee,
        plan: &[(Arrow, Given)],
        rest: Ty,
        argument: Argument,
    ) -> Diagnostic {
        let (labels, may_grow) = self.labels(rest);
        let (ty, extra) = (self.excerpts().ty(callee.ty), self.ast.span(argument.expr));
        let passed_over = plan.iter().any(|it| matches!(it.1, Given::Later | Given::Default));
        if !labels.is_empty() && (may_grow || labels.contains(&argument.label)) {
            let message = "this function is given its arguments in another order than before";
            return Diagnostic::type_error(callee.span, message)
                .note(format!("it has type {ty}"))
                .help("labels commute only when the function's type is known: annotate it");
        }
        if passed_over || !labels.is_empty() {
            let message = match argument.label {
                Label::None => "no unlabelled parameter is left for this argument".into(),
                Label::Named(name) => {
                    format!("no parameter `~{}` is left for this argument", self.text(name))
                }
                Label::Optional(name) => {
                    format!("no parameter `?{}` is left for this argument", self.text(name))
                }
            };
            return Diagnostic::type_error(extra, message)
                .secondary(callee.span, format!("it has type {ty}"));
        }
        if plan.is_empty() {
            let message = format!("this expression has type {ty}, but a function was expected");
            return Diagnostic::type_error(callee.span, message)
                .label(format!("expected a function, found {ty}"));
        }
        let message = format!("this function has type {ty}, and is given too many arguments");
        Diagnostic::type_error(callee.span, message)
            .secondary(extra, "one too many")
            .help("is a `;` or a pair of parentheses missing?")
    }

    fn passed(&mut self, arrow: Arrow, id: ExprId) -> Result<TermId> {
        if arrow.guessed { self.expr(id, arrow.from) } else { self.argument(id, arrow.from) }
    }

    fn operand(&mut self, arrow: Arrow, given: Given, span: Span) -> Result<Option<TermId>> {
        Ok(Some(match given {
            Given::Expr(id) => self.passed(arrow, id)?,
            Given::Wrapped(id) => {
                let held = self.held_by_option(arrow.from, span)?;
                let term = self.argument(id, held)?;
                let term = self.optional(Some(term), held, self.ast.span(id));
                self.demand(term, arrow.from)
            }
            Given::Default => {
                let held = self.held_by_option(arrow.from, span)?;
                let term = self.optional(None, held, span);
                self.demand(term, arrow.from)
            }
            Given::Later => return Ok(None),
        }))
    }

    fn labelled_call(
        &mut self,
        plan: &[(Arrow, Given)],
        operands: &[TermId],
        span: Span,
    ) -> (TermId, Ty) {
        self.demand_function(operands[0], plan);
        let (types, rest) = (&mut self.reader.env.types, plan[plan.len() - 1].0.to);
        let at = types.list(&Vec::from_iter(plan.iter().map(|it| it.0.from).chain([rest])));
        let later = plan.iter().filter(|it| matches!(it.1, Given::Later));
        let ty = later.rfold(rest, |to, (it, _)| types.make(Head::arrow(it.label), &[it.from, to]));
        let arguments = plan.iter().map(|&(arrow, given)| schema::Argument {
            parameter: parameter(arrow.label),
            later: matches!(given, Given::Later),
        });
        (self.form(Form::Call(arguments.collect()), operands, at, ty, span), ty)
    }

    /// Types an expression that is passed or stored. Where a plain function is expected, it drops
    /// its first optional parameters, unless a label further on could make that ambiguous.
    pub(super) fn argument(&mut self, id: ExprId, expected: Ty) -> Result<TermId> {
        let wanted = self.as_arrow(expected).filter(|it| it.label == Label::None);
        let Some(wanted) = wanted.filter(|_| self.finds_its_own_type(id)) else {
            return self.expr(id, expected);
        };
        let (span, is_safe) = (self.ast.span(id), self.has_no_label(wanted.to));
        let (term, whole) = self.infer(id)?;
        let (mut plan, mut ty) = (Vec::new(), whole);
        while let Some(arrow) = self.as_arrow(ty).filter(|it| is_optional(it.label)) {
            plan.push((arrow, Given::Default));
            ty = arrow.to;
        }
        let drops = !plan.is_empty()
            && match self.as_arrow(ty) {
                Some(next) => next.label == Label::None && (is_safe || self.has_no_label(next.to)),
                None => is_safe && self.env.types.is_plain_variable(ty),
            };
        if !drops {
            return self.fit(term, expected, span);
        }
        self.expect(ty, expected, span)?;
        plan.push((self.as_arrow(ty).unwrap_or(wanted), Given::Expr(id)));
        let term = self.expanded(Callee { term, ty: whole, span }, &plan)?;
        Ok(self.demand(term, expected))
    }

    fn has_no_label(&mut self, ty: Ty) -> bool {
        let (labels, may_grow) = self.labels(ty);
        !may_grow && labels.into_iter().all(|label| label == Label::None)
    }

    /// `let f = callee in fun x -> f ?a:None x`, which is a value if the callee is.
    fn expanded(&mut self, callee: Callee, plan: &[(Arrow, Given)]) -> Result<TermId> {
        let (outer, span, (last, dropped)) =
            (self.mark(), callee.span, (plan[plan.len() - 1].0, &plan[..plan.len() - 1]));
        let [function, variable] = [callee.ty, last.from].map(|ty| self.bind(None, ty.into()));
        let mut operands = List::from([self.occurrence(function, span).0]);
        for &(arrow, given) in dropped {
            self.operand(arrow, given, span)?.inspect(|&term| operands.push(term));
        }
        operands.push(self.occurrence(variable, span).0);
        let (body, _) = self.labelled_call(plan, &operands, span);
        self.restore(outer);
        let ty = self.env.types.arrow(last.from, last.to);
        let body = self.conclude(Term::Abs { name: "x".into(), body }, ty, Evidence::None, span);
        let term = Term::Let { name: "f".into(), bound: callee.term, body };
        Ok(self.conclude(term, ty, Evidence::Let(Box::new(Claim::from(callee.ty))), span))
    }
}
