//! The walk over a table of steps, from a root to the leaves.
//!
//! Every step states its conclusion, so a rule is checked against what its premises state.
//! The premises then wait on an agenda, each with the `Goal` that it was relied on for. That
//! goal comes from the one place that uses the step, so no step may be used twice.

use tycert_schema::{Id, Table};

use super::rejection::{Result, Violation, count, ensure, present, row};

pub struct Derivation<'c, I, Step, Goal> {
    table: &'static str,
    steps: &'c [Step],
    premises_of: fn(&Step) -> &[I],
    used: Vec<bool>,
    agenda: Vec<(I, Goal)>,
    /// The premises of the present step, how many of them its rule has taken, and the rows
    /// that they may be.
    premises: &'c [I],
    taken: usize,
    earlier: &'c [Step],
}

impl<'c, I: Id, Step, Goal> Derivation<'c, I, Step, Goal> {
    pub fn new(table: &'static str, all: &'c Table<I, Step>, of: fn(&Step) -> &[I]) -> Self {
        let (steps, used, agenda) = (all.rows(), vec![false; all.len()], Vec::new());
        Self { table, steps, premises_of: of, used, agenda, premises: &[], taken: 0, earlier: &[] }
    }

    /// Makes a root the next premise.
    pub fn start(&mut self, root: &'c I) {
        (self.premises, self.earlier) = (std::slice::from_ref(root), self.steps);
    }

    /// Relies on the next premise of the present step.
    #[inline(always)]
    pub fn premise(&mut self, goal: Goal) -> Result<&'c Step> {
        let id = *present(self.premises.get(self.taken), Violation::TooFew("premises"))?;
        let step = row(self.table, self.earlier, id)?;
        ensure(!self.used[id.index()], Violation::Reused(id.number()))?;
        self.used[id.index()] = true;
        self.taken += 1;
        self.agenda.push((id, goal));
        Ok(step)
    }

    /// Forgets the premises that the present step, which has failed, did not take.
    pub fn give_up(&mut self) {
        self.premises = &self.premises[..self.taken];
    }

    /// Leaves the present step, which may have no other premise, for the next on the agenda:
    /// depth first, and left to right.
    #[inline(always)]
    pub fn advance(&mut self) -> Result<Option<(I, &'c Step, Goal)>> {
        count("premises", self.taken, self.premises.len())?;
        let older = self.agenda.len() - std::mem::take(&mut self.taken);
        self.agenda[older..].reverse();
        Ok(self.agenda.pop().map(|(id, goal)| {
            let step = &self.steps[id.index()];
            (self.premises, self.earlier) = ((self.premises_of)(step), &self.steps[..id.index()]);
            (id, step, goal)
        }))
    }

    /// The first step on which nothing has relied.
    pub fn unused(&self) -> Option<I> {
        self.used.iter().position(|used| !used).map(|id| I::new(id as u32))
    }
}
