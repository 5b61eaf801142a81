//! Which layer answers each of the core's calls.

use tycert_schema::{Certificate, Rule, Term};

use super::core::rejection::{Place, Result, Violation};
use super::core::rules::{Goal, Kernel, Layers};
use super::subtyping::coercions::Coercions;

/// The state of every layer above the core.
pub struct All<'c> {
    coercions: Coercions<'c>,
}

impl<'c> All<'c> {
    pub fn new(c: &'c Certificate) -> Self {
        Self { coercions: Coercions::new(c) }
    }
}

impl<'c> Layers<'c> for All<'c> {
    fn step(&mut self, k: &mut Kernel<'c>, goal: &Goal<'c>, rule: &'c Rule, term: &Term) -> Result {
        match (rule, term) {
            (Rule::Coerce(proof), Term::Coerce(e)) => self.coercions.coerce(k, goal, *e, proof),
            _ => Err(Violation::WrongRule),
        }
    }

    fn unused(&self) -> Option<Place> {
        self.coercions.unused()
    }
}
