//! The terms that run: the papers' calculus, with conditionals, cases and strict operations.
//!
//! Variables are de Bruijn indices, as in the certificate. Values are closed, so substitution
//! never shifts and never enters one.

use std::ops::Deref;
use std::rc::Rc;

use tycert_schema::TermId;

use super::cases::Cases;
use super::environment::Environment;
use super::operation::Operation;
use super::release::release;
use super::value::{Closure, Value};
use super::{Abort, Result};
use crate::stack::deep;

#[derive(Clone)]
pub(in crate::eval) struct Term(Rc<Node>);

struct Node {
    expr: Expr,
    /// A number above every free index.
    free: u32,
    site: Option<Site>,
}

#[derive(Clone)]
pub(in crate::eval) enum Expr {
    Value(Value),
    Bound(u32),
    /// A variable of an earlier item.
    Global(usize),
    Abs(Term),
    /// `rec f̄. λ. ē`, given by the bodies `ē`: one function, or a tuple of several.
    Rec(Box<[Term]>),
    App(Term, Term),
    Let(Term, Term),
    If(Term, Term, Term),
    /// Its cases may also catch an exception.
    Match(Term, Cases),
    /// Its operands are evaluated from right to left.
    Operation(Operation, Box<[Term]>),
}

/// The term of the certificate that a term stands for, and the row of `Program::scopes` that
/// names its environment.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Site {
    pub term: TermId,
    pub scope: Option<u32>,
}

impl Drop for Node {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.expr, Expr::Bound(0)));
    }
}

impl Deref for Term {
    type Target = Expr;
    #[inline]
    fn deref(&self) -> &Expr {
        &self.0.expr
    }
}

impl From<Expr> for Term {
    fn from(expr: Expr) -> Self {
        Self::at(expr, None)
    }
}

impl From<Value> for Term {
    fn from(value: Value) -> Self {
        Expr::Value(value).into()
    }
}

impl Expr {
    pub fn app(function: impl Into<Term>, argument: impl Into<Term>) -> Self {
        Self::App(function.into(), argument.into())
    }

    pub fn operation<const N: usize>(operation: Operation, operands: [Term; N]) -> Self {
        Self::Operation(operation, operands.into())
    }

    /// A number above every free index.
    fn free(&self) -> u32 {
        let all = |terms: &[Term]| terms.iter().map(|term| term.free(0)).max().unwrap_or(0);
        match self {
            Self::Value(_) | Self::Global(_) => 0,
            Self::Bound(index) => index + 1,
            Self::Abs(body) => body.free(1),
            Self::Rec(bodies) => all(bodies).saturating_sub(bodies.len() as u32 + 1),
            Self::App(function, argument) => function.free(0).max(argument.free(0)),
            Self::Let(bound, body) => bound.free(0).max(body.free(1)),
            Self::If(test, yes, no) => test.free(0).max(yes.free(0)).max(no.free(0)),
            Self::Match(scrutinee, cases) => scrutinee.free(0).max(cases.free()),
            Self::Operation(_, operands) => all(operands),
        }
    }

    /// Replaces each part, given how many variables this term binds in it.
    fn map(&self, f: &mut impl FnMut(&Term, u32) -> Term) -> Self {
        match self {
            Self::Value(_) | Self::Bound(_) | Self::Global(_) => self.clone(),
            Self::Abs(body) => Self::Abs(f(body, 1)),
            Self::Rec(bodies) => {
                Self::Rec(bodies.iter().map(|body| f(body, bodies.len() as u32 + 1)).collect())
            }
            Self::App(function, argument) => Self::App(f(function, 0), f(argument, 0)),
            Self::Let(bound, body) => Self::Let(f(bound, 0), f(body, 1)),
            Self::If(test, yes, no) => Self::If(f(test, 0), f(yes, 0), f(no, 0)),
            Self::Match(scrutinee, cases) => Self::Match(f(scrutinee, 0), cases.map(f)),
            Self::Operation(operation, operands) => {
                Self::Operation(operation.clone(), operands.iter().map(|e| f(e, 0)).collect())
            }
        }
    }
}

impl Term {
    pub fn at(expr: Expr, site: Option<Site>) -> Self {
        Self(Rc::new(Node { free: expr.free(), expr, site }))
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it is a `rec` of several functions.
    pub fn is_mutual(&self) -> bool {
        matches!(&**self, Expr::Rec(bodies) if bodies.len() > 1)
    }

    pub fn site(&self) -> Option<Site> {
        self.0.site
    }

    /// A number above every index that is free outside this many binders.
    pub fn free(&self, binders: u32) -> u32 {
        self.0.free.saturating_sub(binders)
    }

    /// `e[v̄/x̄]`
    pub fn substitute(&self, values: &Environment) -> Self {
        self.substitute_under(0, values)
    }

    fn substitute_under(&self, depth: u32, values: &Environment) -> Self {
        match **self {
            _ if self.free(depth) == 0 => self.clone(),
            Expr::Bound(index) => values.get(index - depth).map_or(self.clone(), Self::from),
            _ => {
                deep(|| self.map(&mut |e, bound| e.substitute_under(depth + bound, values))).into()
            }
        }
    }

    /// The value of an abstraction or a recursion in `Δ`.
    pub fn close(&self, environment: &Environment) -> Value {
        let function = |index| Value::closure(self.clone(), index, environment.clone());
        match &**self {
            Expr::Rec(bodies) if bodies.len() > 1 => {
                Value::tuple((0..bodies.len()).map(function).collect())
            }
            _ => function(0),
        }
    }
}

impl Closure {
    /// The body of the function, and `Δ ⊕ x : v`, or `Δ ⊕ f̄ : ⟨rec f̄. …, Δ⟩ ⊕ x : v`.
    #[inline]
    pub fn enter(self: &Rc<Self>, argument: Value) -> Result<(Term, Environment)> {
        let mut environment = self.environment.clone();
        let body = match &*self.code {
            Expr::Abs(body) => body,
            Expr::Rec(bodies) => {
                environment.extend((0..bodies.len()).map(|index| match index == self.index {
                    true => Value::Closure(self.clone()),
                    false => Value::closure(self.code.clone(), index, self.environment.clone()),
                }));
                &bodies[self.index]
            }
            _ => return Err(Abort::stuck("a function is expected")),
        };
        Ok((body.clone(), environment.with(argument)))
    }
}
