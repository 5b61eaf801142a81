//! Patterns, and the choice of a case.

use std::rc::Rc;

use super::environment::Environment;
use super::head::Head;
use super::operation::Operation;
use super::order::same_constant;
use super::release::release;
use super::term::{Expr, Term};
use super::value::{Block, Value};
use super::{Abort, Reduct, Result, Runtime};
use crate::stack::deep;

#[derive(Clone)]
pub(in crate::eval) enum Pattern {
    Any,
    Var,
    Constant(Value),
    Range(u8, u8),
    Block(Rc<Head>, Parts),
    /// An exception that is made at run time: the n-th of the case's `constructors`.
    Generated(usize, Parts),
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
    /// Variables, from outside the case, for the exceptions that the pattern names.
    pub constructors: Box<[Term]>,
    pub variables: u32,
    pub guard: Option<Term>,
    pub body: Term,
}

impl Case {
    pub fn plain(pattern: Pattern, variables: u32, body: impl Into<Term>) -> Self {
        Self {
            pattern: pattern.into(),
            constructors: [].into(),
            variables,
            guard: None,
            body: body.into(),
        }
    }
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

/// The identities of a case's `constructors`, and the values of its variables so far.
#[derive(Default)]
struct Bindings {
    constructors: Vec<i64>,
    values: Vec<Value>,
}

/// Why a pattern has not matched.
enum Miss {
    Mismatch,
    /// It depends on a lazy value that has not been forced.
    Unforced(Value),
    /// It depends on a hole that has not been filled.
    Unfilled(Value),
}

impl Cases {
    pub fn new(all: Rc<[Case]>, place: Value) -> Self {
        let of_case = |case: &Case| {
            let inner = case.guard.iter().chain([&case.body]).map(|term| term.free(case.variables));
            inner.chain(case.constructors.iter().map(|term| term.free(0))).max()
        };
        Self { free: all.iter().filter_map(of_case).max().unwrap_or(0), all, tried: 0, place }
    }

    /// A number above every free index.
    pub fn free(&self) -> u32 {
        self.free
    }

    pub fn map(&self, f: &mut impl FnMut(&Term, u32) -> Term) -> Self {
        let case = |Case { pattern, constructors, variables, guard, body }: &Case| Case {
            constructors: constructors.iter().map(|term| f(term, 0)).collect(),
            pattern: pattern.clone(),
            variables: *variables,
            guard: guard.as_ref().map(|guard| f(guard, *variables)),
            body: f(body, *variables),
        };
        Self::new(self.all[self.tried..].iter().map(case).collect(), self.place.clone())
    }

    /// ```text
    /// match v with p → e | …                ⟶  e[θ]                                  if v = p[θ]
    /// match v with p when g → e | cases     ⟶  if g[θ] then e[θ] else match v with cases
    /// match raise v with exception p → e    ⟶  e[θ]
    /// ```
    /// With no case left, a value raises `Match_failure` and an exception goes on.
    pub fn select(
        &self,
        runtime: &Runtime,
        value: Value,
        raised: bool,
        environment: &Environment,
    ) -> Result<Reduct> {
        let mut bound = Bindings::default();
        for (n, case) in self.all.iter().enumerate().skip(self.tried) {
            bound.values.clear();
            bound.constructors.clear();
            for variable in &case.constructors {
                let constructor = runtime.immediate(variable, environment)?;
                bound.constructors.push(
                    constructor
                        .ok_or(Abort::stuck("an exception is expected"))?
                        .as_block()?
                        .head
                        .index,
                );
            }
            match case.pattern.bind(&value, raised, &mut bound) {
                Ok(()) => {}
                Err(Miss::Mismatch) => continue,
                Err(Miss::Unfilled(hole)) => return hole.known().map(Reduct::from),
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
                bound.values.into_iter().fold(environment.clone(), Environment::with),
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
        Value::continuation(move |runtime, _| {
            rest.select(runtime, value.clone(), raised, &environment)
        })
    }
}

impl Pattern {
    /// Matches a value, or an exception if `raised`, and appends the values of the variables.
    fn bind(&self, value: &Value, raised: bool, bound: &mut Bindings) -> Matched {
        let test = |holds: bool| if holds { Ok(()) } else { Err(Miss::Mismatch) };
        match (self, value) {
            (Self::Raise(inner), _) if raised => inner.bind(0, value, false, bound),
            (Self::Alias(inner), _) => {
                inner.bind(0, value, raised, bound)?;
                // An alias of `exception p` would have the type of a value that there never was.
                test(!raised).map(|()| bound.values.push(value.clone()))
            }
            (Self::Or(sides, order), _) => {
                let start = bound.values.len();
                match sides.bind(0, value, raised, bound) {
                    Err(Miss::Mismatch) => bound.values.truncate(start),
                    decided => return decided,
                }
                sides.bind(1, value, raised, bound)?;
                let right = bound.values[start..].to_vec();
                for (value, &n) in right.into_iter().zip(order.iter()) {
                    bound.values[start + n as usize] = value;
                }
                Ok(())
            }
            _ if raised => Err(Miss::Mismatch),
            (Self::Any, _) => Ok(()),
            (Self::Var, _) => {
                bound.values.push(value.clone());
                Ok(())
            }
            (_, Value::Hole(_)) => {
                self.bind(value.known().map_err(|_| Miss::Unfilled(value.clone()))?, false, bound)
            }
            (Self::Constant(constant), _) => test(same_constant(constant, value)),
            (Self::Range(a, b), Value::Char(c)) => test(a.min(b) <= c && c <= a.max(b)),
            (Self::Block(head, parts), Value::Block(block)) => {
                parts.bind_all(head.index, block, bound)
            }
            (Self::Generated(n, parts), Value::Block(block)) => {
                parts.bind_all(bound.constructors[*n], block, bound)
            }
            (Self::Lazy(inner), Value::Block(lazy)) => match lazy.forced() {
                Some(result) => inner.bind(0, &result, false, bound),
                None => Err(Miss::Unforced(value.clone())),
            },
            _ => Err(Miss::Mismatch),
        }
    }
}

type Matched = std::result::Result<(), Miss>;

impl Parts {
    #[inline]
    fn bind_all(&self, index: i64, block: &Block, bound: &mut Bindings) -> Matched {
        let fields = block.fields.borrow();
        if index != block.head.index || fields.len() != self.0.len() {
            return Err(Miss::Mismatch);
        }
        (0..fields.len()).try_for_each(|n| self.bind(n, &fields[n], false, bound))
    }

    #[inline]
    fn bind(&self, n: usize, value: &Value, raised: bool, bound: &mut Bindings) -> Matched {
        match &self.0[n] {
            leaf @ (Pattern::Any | Pattern::Var) => leaf.bind(value, raised, bound),
            part => deep(|| part.bind(value, raised, bound)),
        }
    }
}
