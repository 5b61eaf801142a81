//! From the terms of a certificate to the terms that run.
//!
//! The certificate has been checked, so its indices are in range. Derived forms are spelled
//! out in this folder, once for the three semantics. An object is a block of `λself. e`.

mod cases;
mod forms;
mod functions;
mod modules;

use std::rc::Rc;

use tycert_schema::{self as schema, Certificate, ExceptionId, Name, TermId};

use super::{Linker, Scope, Unit, order};
use crate::eval::runtime::head::{Head, Sort};
use crate::eval::runtime::operation::Operation;
use crate::eval::runtime::term::{Expr, Site, Term};
use crate::eval::runtime::value::Value;
use crate::stack::deep;

pub(super) struct Lowering<'l, 'c> {
    linker: &'l mut Linker<'c>,
    unit: Rc<Unit<'c>>,
    certificate: &'c Certificate,
    /// How many variables are bound, with those that only a derived form binds.
    depth: u32,
    /// The depth at which each of the certificate's variables is bound.
    levels: Vec<u32>,
    /// The exceptions that are bound here, innermost last, each with its depth.
    exceptions: Vec<(ExceptionId, u32)>,
    scope: Option<u32>,
}

fn unit() -> Term {
    Value::Unit.into()
}

impl<'l, 'c> Lowering<'l, 'c> {
    pub fn new(linker: &'l mut Linker<'c>, unit: Rc<Unit<'c>>) -> Self {
        let certificate = unit.certificate;
        Self {
            linker,
            unit,
            certificate,
            depth: 0,
            levels: Vec::new(),
            exceptions: Vec::new(),
            scope: None,
        }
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
            App(function, argument) => {
                match order::applies_from_left(self.certificate, *function) {
                    None => Expr::App(self.term(*function), self.term(*argument)),
                    Some((operator, left)) => self.in_order(&[left, *argument], |this| {
                        Expr::app(Expr::app(this.term(operator), Expr::Bound(1)), Expr::Bound(0))
                    }),
                }
            }
            Let { name, bound, body } => Expr::Let(self.term(*bound), self.body(Some(name), *body)),
            Structure(structure) => self.structure(structure),
            Component(module, label) => {
                Expr::operation(Operation::Member(self.member(*label, false)), [self.term(*module)])
            }
            Functor(functor) => Expr::Abs(self.in_module(&functor.parameter, functor.body)),
            LetModule(it) => {
                Expr::Let(self.module(it.bound, &it.binder), self.in_module(&it.binder, it.body))
            }
            Rec(bindings) => self.recursion(bindings),
            Match { scrutinee, cases } => {
                let scrutinee = self.scrutinee(*scrutinee, cases);
                Expr::Match(scrutinee, self.cases(id, cases))
            }
            Try { body, cases } => self.handler(*body, cases),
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
            Coerce(inner) | Seal(inner) => Expr::Let(self.term(*inner), Expr::Bound(0).into()),
            _ => Expr::Value(self.linker.unknown("term")),
        }
    }

    fn literal(&mut self, literal: &schema::Literal) -> Value {
        Value::of_literal(literal).unwrap_or_else(|| self.linker.unknown("literal"))
    }

    /// `let x₁ = e₁ in … let xₙ = eₙ in last`, with variables of our own.
    fn in_order(&mut self, terms: &[TermId], last: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let Some((first, rest)) = terms.split_first() else {
            return last(self);
        };
        let first = self.term(*first);
        Expr::Let(first, self.under([None], |this| deep(|| this.in_order(rest, last))).into())
    }
}
