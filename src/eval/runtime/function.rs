//! Functions that are no closures, and the application of any function.

use std::rc::Rc;

use super::value::{Partial, Value};
use super::{Reduct, Result, Runtime};

/// A constant with a δ-rule.
pub(in crate::eval) struct Primitive {
    pub name: &'static str,
    pub arity: usize,
    pub delta: fn(&mut Runtime, &[Value]) -> Result<Reduct>,
}

impl Primitive {
    #[inline]
    pub fn is_saturated(&self, arguments: &[Value]) -> bool {
        arguments.len() == self.arity
    }

    /// `δ(c, v̄)`, or the constant with its arguments so far.
    #[inline]
    pub fn apply(&'static self, runtime: &mut Runtime, arguments: &[Value]) -> Result<Reduct> {
        if self.is_saturated(arguments) {
            return (self.delta)(runtime, arguments);
        }
        Ok(Value::Partial(Rc::new(Partial { primitive: self, arguments: arguments.into() })).into())
    }
}

impl Value {
    /// What a function becomes when it is applied.
    #[inline]
    pub fn apply(&self, runtime: &mut Runtime, argument: Self) -> Result<Reduct> {
        match self {
            Self::Closure(closure) => {
                closure.enter(argument).map(|(body, environment)| Reduct::Term(body, environment))
            }
            Self::Primitive(primitive) => primitive.apply(runtime, &[argument]),
            Self::Partial(partial) => {
                partial.primitive.apply(runtime, &[&partial.arguments[..], &[argument]].concat())
            }
            Self::Continuation(continuation) => continuation.0(runtime, argument),
            _ => self.behind("a function is expected")?.apply(runtime, argument),
        }
    }
}
