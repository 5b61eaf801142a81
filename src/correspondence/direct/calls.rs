//! Calls, labelled functions and binding operators, whose terms are not as they are written.

use tycert_schema::{self as schema, Form, Term, TermId};

use super::patterns::Variables;
use super::scope::{Meaning, Slot};
use super::structures::Cursor;
use super::{Result, Walk, require};
use crate::source::Span;
use crate::stack::deep;
use crate::syntax::ast::{Argument, Expr, ExprId, Label, OperatorBinding, Parameter};

impl<'a> Walk<'a> {
    pub(super) fn apply(
        &mut self,
        function: ExprId,
        arguments: &[Argument],
        term: TermId,
        span: Span,
    ) -> Result {
        let plain = arguments.iter().all(|it| it.label == Label::None);
        let operands: Vec<_> = arguments.iter().map(|it| it.expr).collect();
        match (self.primitive(function).filter(|_| plain), arguments, self.form(term)) {
            (Some("%raise" | "%reraise" | "%raise_notrace"), _, Some((Form::Raise, terms)))
            | (Some("%sequand"), _, Some((Form::And, terms)))
            | (Some("%sequor"), _, Some((Form::Or, terms))) => self.each(&operands, terms, span),
            (Some("%apply"), &[f, x], _) | (Some("%revapply"), &[x, f], _)
                if !self.calls(function, term) =>
            {
                deep(|| self.apply(f.expr, &[x], term, span))
            }
            (.., Some((Form::Call(parameters), [callee, given @ ..]))) => {
                self.expr(function, *callee)?;
                self.labelled_call(arguments, parameters, given, span)
            }
            _ => {
                let (callee, given) =
                    self.spine(term, arguments.len()).filter(|_| plain).ok_or(span)?;
                self.expr(function, callee)?;
                self.each(&operands, &given, span)
            }
        }
    }

    /// The primitive that a variable is, if its declaration or its name in the library says so.
    fn primitive(&self, id: ExprId) -> Option<&'a str> {
        let Expr::Var(path) = self.ast[id] else { return None };
        Some(match (self.scope.meaning(path), &self.names[path.symbol]) {
            (Meaning::Is(Slot::External(primitive)), _) => primitive,
            (Meaning::Is(_), _) => return None,
            (_, "raise" | "raise_notrace") => "%raise",
            (_, "&&" | "&") => "%sequand",
            (_, "||" | "or") => "%sequor",
            (_, "@@") => "%apply",
            (_, "|>") => "%revapply",
            _ => return None,
        })
    }

    /// Whether a term applies this very operator to two operands.
    fn calls(&self, operator: ExprId, term: TermId) -> bool {
        matches!((&self.ast[operator], self.spine(term, 2)), (Expr::Var(path), Some((callee, _))) if self.is_variable(*path, callee))
    }

    /// The function of a term that applies it to `count` arguments, and those.
    fn spine(&self, mut term: TermId, count: usize) -> Option<(TermId, Vec<TermId>)> {
        let mut given = vec![term; count];
        for place in given.iter_mut().rev() {
            let Term::App(function, argument) = self.c.terms[term] else { return None };
            (term, *place) = (function, argument);
        }
        Some((term, given))
    }

    /// Each parameter gets the first argument that is left with its label. In a call with no
    /// label, one that is not optional gets the next argument.
    fn labelled_call(
        &mut self,
        arguments: &[Argument],
        parameters: &[schema::Argument],
        given: &[TermId],
        span: Span,
    ) -> Result {
        let (mut left, plain) =
            (arguments.to_vec(), arguments.iter().all(|it| it.label == Label::None));
        let parameters: Vec<_> =
            parameters.iter().filter(|it| !it.later).map(|it| it.parameter).collect();
        require(parameters.len() == given.len(), span)?;
        for (parameter, &term) in parameters.into_iter().zip(given) {
            let is_optional = parameter.is_some_and(|it| it.optional);
            let fits = |argument: &Argument| match (argument.label, parameter) {
                (Label::Named(name) | Label::Optional(name), Some(it)) => {
                    self.is_label(it.label, name)
                }
                (Label::None, Some(_)) => plain && !is_optional,
                (label, None) => label == Label::None,
            };
            match left.iter().position(fits).map(|at| left.remove(at)) {
                Some(Argument { label: Label::Named(_), expr }) if is_optional => {
                    self.each(&[expr], self.option(term, "Some").ok_or(span)?, span)?;
                }
                Some(argument) => self.expr(argument.expr, term)?,
                None => require(is_optional && self.option(term, "None").is_some(), span)?,
            }
        }
        require(left.is_empty(), span)
    }

    fn option(&self, term: TermId, constructor: &str) -> Option<&'a [TermId]> {
        self.form(term)
            .filter(|(form, _)| self.constructor(form) == Some(constructor))
            .map(|it| it.1)
    }

    /// Whether a term is `fun x -> f ?a:None … x`, for the variable `f` just outside it.
    pub(super) fn drops_options(&self, term: TermId) -> bool {
        let Term::Abs { body, .. } = self.c.terms[term] else { return false };
        matches!(self.form(body), Some((Form::Call(_), [f, dropped @ .., x]))
            if [f, x].map(|&it| &self.c.terms[it]) == [&Term::Bound(1), &Term::Bound(0)]
                && dropped.iter().all(|&it| self.option(it, "None").is_some()))
    }

    pub(super) fn abstraction(
        &mut self,
        written: Parameter,
        body: ExprId,
        term: TermId,
        span: Span,
    ) -> Result {
        let function = match (written.label, self.form(term)) {
            (Label::None, _) => term,
            (
                Label::Named(name) | Label::Optional(name),
                Some((Form::Labelled(it), &[function])),
            ) if self.is_label(it.label, name)
                && it.optional == (written.label == Label::Optional(name)) =>
            {
                function
            }
            _ => return Err(span),
        };
        let Some(default) = written.default else {
            return self.function(written.pattern, body, function, span);
        };
        let Term::Abs { name, body: inner } = &self.c.terms[function] else { return Err(span) };
        self.scope.enter([name]);
        let mut cursor = Cursor::at(*inner, self.scope.mark());
        let variables = self.take(Some(written.pattern), span, &mut cursor, |walk, bound| {
            walk.expr(default, walk.default(bound).ok_or(span)?)
        })?;
        self.scope.bind(variables);
        self.rest(body, cursor)
    }

    /// The `d` of `match x with Some v -> v | None -> d`, for the innermost variable `x`.
    fn default(&self, term: TermId) -> Option<TermId> {
        let Term::Match { scrutinee, cases } = &self.c.terms[term] else { return None };
        let [some, none] = &cases[..] else { return None };
        let is_case = |case: &schema::Case, name, variables| {
            matches!(&self.c.patterns[case.pattern], schema::Pattern::Form(form, parts)
                if self.constructor(&self.c.forms[*form]) == Some(name)
                    && parts.iter().all(|&it| self.c.patterns[it] == schema::Pattern::Var)
                    && (parts.len(), case.guard) == (variables, None))
        };
        let is_variable = |term: TermId| self.c.terms[term] == Term::Bound(0);
        (is_variable(*scrutinee)
            && is_variable(some.body)
            && is_case(some, "Some", 1)
            && is_case(none, "None", 0))
        .then_some(none.body)
    }

    /// `let* p = a and* q = b in e` is `(let*) ((and*) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(
        &mut self,
        bindings: &[OperatorBinding],
        body: ExprId,
        term: TermId,
        span: Span,
    ) -> Result {
        let (operator, operands) = self.spine(term, 2).ok_or(span)?;
        self.expr(bindings[0].operator, operator)?;
        let Term::Function(cases) = &self.c.terms[operands[1]] else { return Err(span) };
        let (case, inner) = Self::only(cases).ok_or(span)?;
        let (mut bound, mut pattern, mut patterns) = (operands[0], case.pattern, Vec::new());
        for binding in bindings[1..].iter().rev() {
            let (operator, operands) = self.spine(bound, 2).ok_or(span)?;
            self.each(&[binding.operator, binding.expr], &[operator, operands[1]], span)?;
            let schema::Pattern::Form(form, parts) = &self.c.patterns[pattern] else {
                return Err(span);
            };
            require(self.c.forms[*form] == Form::Tuple(2), span)?;
            patterns.push(parts[1]);
            (bound, pattern) = (operands[0], parts[0]);
        }
        self.expr(bindings[0].expr, bound)?;
        let (mut variables, patterns) =
            (Variables::new(), patterns.into_iter().chain([pattern]).rev());
        require(
            bindings
                .iter()
                .zip(patterns)
                .all(|(it, part)| self.pattern(it.pattern, part, &mut variables)),
            span,
        )?;
        self.under(variables, &case.names, |walk| walk.expr(body, inner))
    }
}
