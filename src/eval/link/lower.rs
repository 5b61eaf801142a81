//! From the terms of a certificate to the terms that run.
//!
//! The certificate has been checked, so its indices are in range. Derived forms are spelled
//! out here, once for the three semantics:
//!
//! ```text
//! function cases     =  λx. match x with cases
//! try e with cases   =  match e with x → x | exception cases
//! a; b               =  let _ = a in b
//! while c do e done  =  (rec loop. λ_. if c then (e; loop ()) else ()) ()
//! object m = e end   =  a block of λself. e
//! ```

use std::rc::Rc;

use tycert_schema::{self as schema, Certificate, Form, FormId, Name, PatternId, TermId};

use super::{Linker, Scope, Unit};
use crate::eval::primitives;
use crate::eval::runtime::cases::{Case, Cases, Parts, Pattern};
use crate::eval::runtime::head::{Head, Sort};
use crate::eval::runtime::operation::Operation;
use crate::eval::runtime::term::{Expr, Site, Term};
use crate::eval::runtime::value::Value;
use crate::stack::deep;

pub(in crate::eval) struct Lowering<'l, 'c> {
    linker: &'l mut Linker<'c>,
    unit: Rc<Unit<'c>>,
    certificate: &'c Certificate,
    /// How many variables are bound, with those that only a derived form binds.
    depth: u32,
    /// The depth at which each of the certificate's variables is bound.
    levels: Vec<u32>,
    scope: Option<u32>,
}

/// OCaml evaluates `a` first in `match a, b with`, but `b` first in `let x, y = a, b`. A
/// certificate has one term for both, so only several cases tell that it is the former.
pub(in crate::eval) fn matches_left_to_right(scrutinee: &Form, cases: usize) -> bool {
    matches!(scrutinee, Form::Tuple(_)) && cases > 1
}

fn unit() -> Term {
    Value::Unit.into()
}

impl<'l, 'c> Lowering<'l, 'c> {
    pub fn new(linker: &'l mut Linker<'c>, unit: Rc<Unit<'c>>) -> Self {
        let certificate = unit.certificate;
        Self { linker, unit, certificate, depth: 0, levels: Vec::new(), scope: None }
    }

    /// `match e with p → (x₁, …, xₙ)`, for the item `let p = e`.
    pub fn destructure(&mut self, e: TermId, pattern: PatternId, variables: u32) -> Term {
        let all = (0..variables).rev().map(|index| Expr::Bound(index).into()).collect();
        let body = Expr::Operation(Operation::Build(Head::builtin(|h| &h.tuple)), all).into();
        let case = Case { pattern: self.pattern(pattern).into(), variables, guard: None, body };
        let place = self.unit.places.of_pattern(pattern);
        Expr::Match(self.term(e), Cases::new([case].into(), place)).into()
    }

    pub fn term(&mut self, id: TermId) -> Term {
        let site = self.site(id);
        Term::at(deep(|| self.expr(id)), site)
    }

    fn site(&self, term: TermId) -> Option<Site> {
        self.unit.is_program().then_some(Site { term, scope: self.scope })
    }

    /// Goes under some of the certificate's variables, or under one of our own for each `None`.
    fn under<T>(
        &mut self,
        names: impl IntoIterator<Item = Option<&'c Name>>,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (depth, levels, scope) = (self.depth, self.levels.len(), self.scope);
        for name in names {
            self.levels.extend(name.map(|_| self.depth));
            self.depth += 1;
            self.scope = Some(self.linker.scope(Scope { name: name.cloned(), outer: self.scope }));
        }
        let result = inner(self);
        self.levels.truncate(levels);
        (self.depth, self.scope) = (depth, scope);
        result
    }

    fn body(&mut self, name: Option<&'c Name>, body: TermId) -> Term {
        self.under([name], |this| this.term(body))
    }

    /// The variable bound at this depth.
    fn level(&self, level: u32) -> Term {
        Expr::Bound(self.depth - 1 - level).into()
    }

    fn expr(&mut self, id: TermId) -> Expr {
        use schema::Term::*;
        match &self.certificate.terms[id] {
            Bound(index) => {
                Expr::Bound(self.depth - 1 - self.levels[self.levels.len() - 1 - *index as usize])
            }
            Free(atom) => self.linker.variable(&self.unit, *atom),
            Literal(literal) => Expr::Value(self.literal(literal)),
            Abs { .. } | Function(_) => Expr::Abs(self.function_body(id)),
            App(function, argument) => Expr::App(self.term(*function), self.term(*argument)),
            Let { name, bound, body } => Expr::Let(self.term(*bound), self.body(Some(name), *body)),
            Rec(bindings) => self.recursion(bindings),
            Match { scrutinee, cases } => {
                let scrutinee = self.scrutinee(*scrutinee, cases.len());
                Expr::Match(scrutinee, self.cases(id, cases))
            }
            Try { body, cases } => {
                let value = Expr::Bound(0).into();
                let mut all = vec![Case {
                    pattern: Pattern::Var.into(),
                    variables: 1,
                    guard: None,
                    body: value,
                }];
                all.extend(
                    cases.iter().map(|case| self.case(case, |p| Pattern::Raise(Parts(vec![p])))),
                );
                Expr::Match(self.term(*body), Cases::new(all.into(), Value::Unit))
            }
            Form(form, operands) => self.form(id, *form, operands),
            Object(object) => {
                let head =
                    Head::new(Sort::Object(object.methods.iter().map(|m| m.0).collect()), "");
                let method = |&(_, body)| Expr::Abs(self.body(Some(&object.name), body)).into();
                Expr::Operation(
                    Operation::Build(head.into()),
                    object.methods.iter().map(method).collect(),
                )
            }
            Send(object, label) => Expr::operation(Operation::Send(*label), [self.term(*object)]),
            Coerce(inner) => Expr::Let(self.term(*inner), Expr::Bound(0).into()),
            _ => Expr::Value(self.linker.unknown("term")),
        }
    }

    fn literal(&mut self, literal: &schema::Literal) -> Value {
        Value::of_literal(literal).unwrap_or_else(|| self.linker.unknown("literal"))
    }

    /// The body of an abstraction or a `function`, under its parameter.
    fn function_body(&mut self, id: TermId) -> Term {
        match &self.certificate.terms[id] {
            schema::Term::Abs { name, body } => self.body(Some(name), *body),
            schema::Term::Function(cases) => {
                Expr::Match(Expr::Bound(0).into(), self.under([None], |this| this.cases(id, cases)))
                    .into()
            }
            _ => self.linker.unknown("function").into(),
        }
    }

    /// Functions are recursive closures. Anything else is built around holes, filled afterwards.
    fn recursion(&mut self, bindings: &'c [schema::Recursive]) -> Expr {
        let (terms, first) = (&self.certificate.terms, self.depth);
        let is_function =
            |body| matches!(terms[body], schema::Term::Abs { .. } | schema::Term::Function(_));
        let names = bindings.iter().map(|binding| Some(&binding.name));
        if bindings.iter().all(|binding| is_function(binding.body)) {
            let bodies =
                |this: &mut Self| bindings.iter().map(|b| this.function_body(b.body)).collect();
            return Expr::Rec(self.under(names, bodies));
        }
        let bodies: Vec<_> = bindings.iter().map(|binding| binding.body).collect();
        let tie = |this: &mut Self| {
            Expr::Operation(Operation::Tie, (first..this.depth).map(|n| this.level(n)).collect())
        };
        let tied = self.under(names, |this| this.in_order(&bodies, tie));
        let hole = || Expr::operation(Operation::Hole, []).into();
        bindings.iter().fold(tied, |body, _| Expr::Let(hole(), body.into()))
    }

    /// `let x₁ = e₁ in … let xₙ = eₙ in last`, with variables of our own.
    fn in_order(&mut self, terms: &[TermId], last: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let Some((first, rest)) = terms.split_first() else {
            return last(self);
        };
        let first = self.term(*first);
        Expr::Let(first, self.under([None], |this| deep(|| this.in_order(rest, last))).into())
    }

    fn scrutinee(&mut self, id: TermId, cases: usize) -> Term {
        match &self.certificate.terms[id] {
            schema::Term::Form(form, parts)
                if matches_left_to_right(&self.certificate.forms[*form], cases) =>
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

    fn cases(&mut self, term: TermId, cases: &'c [schema::Case]) -> Cases {
        let all = cases.iter().map(|case| self.case(case, |pattern| pattern)).collect();
        Cases::new(all, self.unit.places.of_term(term))
    }

    fn case(&mut self, case: &'c schema::Case, wrap: fn(Pattern) -> Pattern) -> Case {
        self.under(case.names.iter().map(Some), |this| Case {
            pattern: wrap(this.pattern(case.pattern)).into(),
            variables: case.names.len() as u32,
            guard: case.guard.map(|guard| this.term(guard)),
            body: this.term(case.body),
        })
    }

    fn pattern(&mut self, id: PatternId) -> Pattern {
        let (pattern, forms) = (&self.certificate.patterns[id], &self.certificate.forms);
        let mut parts =
            |ids: &[PatternId]| Parts(deep(|| ids.iter().map(|&p| self.pattern(p)).collect()));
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
                (form, parts) => match self.unit.heads.builder(form) {
                    Some(Operation::Build(head)) => Pattern::Block(head, parts),
                    _ => Pattern::Constant(self.linker.unknown("pattern")),
                },
            },
            _ => Pattern::Constant(self.linker.unknown("pattern")),
        }
    }

    fn form(&mut self, id: TermId, form: FormId, operands: &[TermId]) -> Expr {
        let truth = |b| Term::from(Value::Bool(b));
        let form = &self.certificate.forms[form];
        match (form, operands) {
            (Form::If, &[test, a, b]) => Expr::If(self.term(test), self.term(a), self.term(b)),
            (Form::When, &[test, a]) => Expr::If(self.term(test), self.term(a), unit()),
            (Form::And, &[a, b]) => Expr::If(self.term(a), self.term(b), truth(false)),
            (Form::Or, &[a, b]) => Expr::If(self.term(a), truth(true), self.term(b)),
            (Form::Sequence, &[a, b]) => Expr::Let(self.term(a), self.body(None, b)),
            (Form::Assert, &[test]) => {
                Expr::If(self.term(test), unit(), self.assert_failure(id).into())
            }
            (Form::AssertFalse, []) => self.assert_failure(id),
            (Form::While, &[test, body]) => self.under([None, None], |this| {
                let again = Expr::Let(this.term(body), Expr::app(Expr::Bound(2), unit()).into());
                let turn = Expr::If(this.term(test), again.into(), unit());
                Expr::app(Expr::Rec([turn.into()].into()), unit())
            }),
            (Form::ForUp, _) => self.for_loop(operands, "<=", "succ"),
            (Form::ForDown, _) => self.for_loop(operands, ">=", "pred"),
            (Form::Lazy, &[inner]) => {
                let lazy = Operation::Build(Head::builtin(|heads| &heads.lazy));
                Expr::operation(lazy, [truth(false), Expr::Abs(self.body(None, inner)).into()])
            }
            (Form::LetException(exception), &[body]) => {
                let generate = Operation::LetException(self.unit.heads.exception(*exception));
                Expr::operation(generate, [Expr::Abs(self.body(None, body)).into()])
            }
            _ => self.strict(form, operands),
        }
    }

    /// A form that evaluates all its operands.
    fn strict(&mut self, form: &Form, operands: &[TermId]) -> Expr {
        let mut operands: Box<[Term]> =
            operands.iter().map(|&operand| self.term(operand)).collect();
        if let Form::Update(..) = form {
            // The record is evaluated first.
            operands.rotate_left(1);
        }
        match self.unit.heads.operation(form) {
            // An exception is left an operation, in which `let exception` can rename it.
            Some(Operation::Build(head)) if operands.is_empty() && head.sort != Sort::Exception => {
                Expr::Value(Value::block(head, Vec::new()))
            }
            Some(operation) => Expr::Operation(operation, operands),
            None => Expr::Value(self.linker.unknown("form")),
        }
    }

    fn assert_failure(&self, id: TermId) -> Expr {
        let exception =
            Value::block(Head::standard("Assert_failure"), vec![self.unit.places.of_term(id)]);
        Expr::operation(Operation::Raise, [exception.into()])
    }

    /// ```text
    /// let a = … in let b = … in let f = … in
    /// if a ≤ b then (rec loop. λi. f i; if i = b then () else loop (succ i)) a
    /// ```
    fn for_loop(&mut self, operands: &[TermId], within: &str, next: &str) -> Expr {
        let call = |name: &str, arguments: &[u32]| {
            let function = Term::from(primitives::find(name).unwrap_or_default());
            arguments.iter().fold(function, |f, &index| Expr::app(f, Expr::Bound(index)).into())
        };
        let rest = Expr::If(
            call("=", &[1, 4]),
            unit(),
            Expr::app(Expr::Bound(2), call(next, &[1])).into(),
        );
        let turn = Expr::Let(Expr::app(Expr::Bound(2), Expr::Bound(0)).into(), rest.into());
        let start = Expr::app(Expr::Rec([turn.into()].into()), Expr::Bound(2));
        self.in_order(operands, |_| Expr::If(call(within, &[2, 1]), start.into(), unit()))
    }
}
