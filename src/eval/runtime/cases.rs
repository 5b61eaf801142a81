//! Patterns, and the choice of a case.

use std::rc::Rc;

use super::environment::Environment;
use super::head::Head;
use super::operation::Operation;
use super::order::same_constant;
use super::release::release;
use super::term::{Expr, Term};
use super::value::Value;
use super::{Abort, Reduct, Result};
use crate::stack::deep;

#[derive(Clone)]
pub(in crate::eval) enum Pattern {
    Any,
    Var,
    Constant(Value),
    Range(u8, u8),
    Block(Rc<Head>, Parts),
    /// `lazy p`
    Lazy(Parts),
    /// `exception p`
    Raise(Parts),
    Alias(Parts),
    /// Two sides, and for each variable of the right its number in the left.
    Or(Parts, Rc<[u32]>),
}

#[derive(Clone)]
pub(in crate::eval) struct Parts(pub Vec<Pattern>);

impl Drop for Parts {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.0));
    }
}

#[derive(Clone)]
pub(in crate::eval) struct Case {
    pub pattern: Rc<Pattern>,
    pub variables: u32,
    pub guard: Option<Term>,
    pub body: Term,
}

/// The cases of a `match`, less those that have been tried.
#[derive(Clone)]
pub(in crate::eval) struct Cases {
    all: Rc<[Case]>,
    tried: usize,
    /// The argument of `Match_failure`.
    place: Value,
    free: u32,
}

/// Why a pattern has not matched.
enum Miss {
    Mismatch,
    /// It depends on a lazy value that has not been forced.
    Unforced(Value),
}

impl Cases {
    pub fn new(all: Rc<[Case]>, place: Value) -> Self {
        let of_case = |case: &Case| {
            case.guard.iter().chain([&case.body]).map(|term| term.free(case.variables)).max()
        };
        Self { free: all.iter().filter_map(of_case).max().unwrap_or(0), all, tried: 0, place }
    }

    /// A number above every free index.
    pub fn free(&self) -> u32 {
        self.free
    }

    fn rebuilt(&self, case: impl FnMut(&Case) -> Case) -> Self {
        Self::new(self.all[self.tried..].iter().map(case).collect(), self.place.clone())
    }

    pub fn map(&self, f: &mut impl FnMut(&Term, u32) -> Term) -> Self {
        self.rebuilt(|Case { pattern, variables, guard, body }| Case {
            pattern: pattern.clone(),
            variables: *variables,
            guard: guard.as_ref().map(|guard| f(guard, *variables)),
            body: f(body, *variables),
        })
    }

    /// The cases with the exception `new` for `old` in their patterns.
    pub fn rename(&self, old: &Rc<Head>, new: &Rc<Head>) -> Self {
        self.rebuilt(|case| Case { pattern: case.pattern.rename(old, new).into(), ..case.clone() })
    }

    /// ```text
    /// match v with p → e | …                ⟶  e[θ]                                  if v = p[θ]
    /// match v with p when g → e | cases     ⟶  if g[θ] then e[θ] else match v with cases
    /// match raise v with exception p → e    ⟶  e[θ]
    /// ```
    /// With no case left, a value raises `Match_failure` and an exception goes on.
    pub fn select(&self, value: Value, raised: bool, environment: &Environment) -> Result<Reduct> {
        let mut bound = Vec::new();
        for (n, case) in self.all.iter().enumerate().skip(self.tried) {
            bound.clear();
            match case.pattern.bind(&value, raised, &mut bound) {
                Ok(()) => {}
                Err(Miss::Mismatch) => continue,
                Err(Miss::Unforced(lazy)) => {
                    let force = Expr::operation(Operation::Force, [lazy.into()]);
                    let again = self.resume(n, value, raised, environment);
                    return Ok(Reduct::closed(Expr::app(again, force)));
                }
            }
            let term = match &case.guard {
                None => case.body.clone(),
                Some(guard) => {
                    let rest =
                        Expr::app(self.resume(n + 1, value, raised, environment), Value::Unit);
                    Expr::If(guard.clone(), case.body.clone(), rest.into()).into()
                }
            };
            return Ok(Reduct::Term(
                term,
                bound.into_iter().fold(environment.clone(), Environment::with),
            ));
        }
        Err(match raised {
            true => Abort::Raise(value),
            false => Abort::standard("Match_failure", [self.place.clone()]),
        })
    }

    /// `λ_. match v with` the cases from `tried` on.
    fn resume(&self, tried: usize, value: Value, raised: bool, environment: &Environment) -> Value {
        let (rest, environment) = (Self { tried, ..self.clone() }, environment.clone());
        Value::continuation(move |_, _| rest.select(value.clone(), raised, &environment))
    }
}

impl Pattern {
    /// Matches a value, or an exception if `raised`, and appends the values of the variables.
    fn bind(&self, value: &Value, raised: bool, bound: &mut Vec<Value>) -> Matched {
        let test = |holds: bool| if holds { Ok(()) } else { Err(Miss::Mismatch) };
        match (self, value) {
            (Self::Raise(inner), _) if raised => inner.bind(0, value, false, bound),
            (Self::Alias(inner), _) => {
                inner.bind(0, value, raised, bound)?;
                // An alias of `exception p` would have the type of a value that there never was.
                test(!raised).map(|()| bound.push(value.clone()))
            }
            (Self::Or(sides, order), _) => {
                let start = bound.len();
                match sides.bind(0, value, raised, bound) {
                    Err(Miss::Mismatch) => bound.truncate(start),
                    decided => return decided,
                }
                sides.bind(1, value, raised, bound)?;
                let right = bound[start..].to_vec();
                for (value, &n) in right.into_iter().zip(order.iter()) {
                    bound[start + n as usize] = value;
                }
                Ok(())
            }
            _ if raised => Err(Miss::Mismatch),
            (Self::Any, _) => Ok(()),
            (Self::Var, _) => {
                bound.push(value.clone());
                Ok(())
            }
            (Self::Constant(constant), _) => test(same_constant(constant, value)),
            (Self::Range(a, b), Value::Char(c)) => test(a.min(b) <= c && c <= a.max(b)),
            (Self::Block(head, parts), Value::Block(block)) => {
                let fields = block.fields.borrow();
                test(head.index == block.head.index && fields.len() == parts.0.len())?;
                (0..fields.len()).try_for_each(|n| parts.bind(n, &fields[n], false, bound))
            }
            (Self::Lazy(inner), Value::Block(lazy)) => match lazy.forced() {
                Some(result) => inner.bind(0, &result, false, bound),
                None => Err(Miss::Unforced(value.clone())),
            },
            _ => Err(Miss::Mismatch),
        }
    }

    fn rename(&self, old: &Rc<Head>, new: &Rc<Head>) -> Self {
        let each =
            |parts: &Parts| Parts(deep(|| parts.0.iter().map(|p| p.rename(old, new)).collect()));
        match self {
            Self::Block(head, parts) => {
                Self::Block(if Rc::ptr_eq(head, old) { new } else { head }.clone(), each(parts))
            }
            Self::Lazy(parts) => Self::Lazy(each(parts)),
            Self::Raise(parts) => Self::Raise(each(parts)),
            Self::Alias(parts) => Self::Alias(each(parts)),
            Self::Or(parts, order) => Self::Or(each(parts), order.clone()),
            Self::Any | Self::Var | Self::Constant(_) | Self::Range(..) => self.clone(),
        }
    }
}

type Matched = std::result::Result<(), Miss>;

impl Parts {
    #[inline]
    fn bind(&self, n: usize, value: &Value, raised: bool, bound: &mut Vec<Value>) -> Matched {
        match &self.0[n] {
            leaf @ (Pattern::Any | Pattern::Var) => leaf.bind(value, raised, bound),
            part => deep(|| part.bind(value, raised, bound)),
        }
    }
}
