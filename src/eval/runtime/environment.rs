//! `Δ`: the values of the bound variables, innermost first.

use std::rc::Rc;

use super::release::release;
use super::value::Value;
use super::{Abort, Result};

/// Up to this length, a search is as quick as a skip.
const SHORT: u32 = 32;

#[derive(Clone, Default)]
pub(in crate::eval) struct Environment(Option<Rc<Binding>>);

struct Binding {
    value: Value,
    rest: Environment,
    length: u32,
    /// In a long environment, a skew-binary distance further on, so that any variable is
    /// found in logarithmic time.
    skip: Environment,
}

impl Drop for Binding {
    fn drop(&mut self) {
        self.skip = Environment::default();
        release((std::mem::take(&mut self.value), self.rest.0.take()));
    }
}

impl Environment {
    /// `Δ ⊕ v`
    #[inline]
    pub fn with(self, value: Value) -> Self {
        let length = self.len() + 1;
        let skip = if length <= SHORT { Self::default() } else { self.next_skip().clone() };
        Self(Some(Rc::new(Binding { value, rest: self, length, skip })))
    }

    fn next_skip(&self) -> &Self {
        let (once, twice) = (self.skip(), self.skip().skip());
        if self.len() - once.len() == once.len() - twice.len() && once.len() < self.len() {
            twice
        } else {
            self
        }
    }

    fn skip(&self) -> &Self {
        self.0.as_ref().filter(|binding| binding.length > SHORT).map_or(self, |last| &last.skip)
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.0.as_ref().map_or(0, |binding| binding.length)
    }

    /// `Δ(index)`
    #[inline]
    pub fn get(&self, index: u32) -> Result<Value> {
        let (wanted, mut here) = (self.len().saturating_sub(index), self);
        while let Some(binding) = &here.0 {
            if binding.length == wanted {
                return Ok(binding.value.filled());
            }
            here = if binding.skip.len() >= wanted { &binding.skip } else { &binding.rest };
        }
        Err(Abort::stuck("a variable is unbound"))
    }

    pub fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// The identity of the innermost binding, its value, and the rest.
    pub fn split(&self) -> Option<(*const (), &Value, &Self)> {
        self.0.as_ref().map(|last| (Rc::as_ptr(last).cast(), &last.value, &last.rest))
    }
}

impl Extend<Value> for Environment {
    fn extend<Values: IntoIterator<Item = Value>>(&mut self, values: Values) {
        *self = values.into_iter().fold(std::mem::take(self), Self::with);
    }
}
