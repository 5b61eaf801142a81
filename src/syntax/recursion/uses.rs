//! How much of a variable's value an expression needs.

use std::iter::Sum;
use std::mem;
use std::ops::Add;

use rustc_hash::FxHashSet;

use crate::syntax::Symbol;

/// The ways to use a value, least demanding first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    /// Under a function or `lazy`.
    Delayed,
    /// Put in a block, named or thrown away.
    Stored,
    Returned,
    /// Applied, passed to a function, or taken apart.
    Inspected,
}

impl Mode {
    const ALL: [Self; 4] = [Self::Delayed, Self::Stored, Self::Returned, Self::Inspected];

    /// What this use amounts to, in an expression whose own use is `outer`.
    fn under(self, outer: Self) -> Self {
        match (outer, self) {
            (Self::Delayed | Self::Inspected, _) | (Self::Stored, Self::Returned) => outer,
            (Self::Stored | Self::Returned, _) => self,
        }
    }
}

/// The free variables of an expression, a set for each mode in which they are used. Sets change
/// mode as wholes and the smaller joins the larger, which keeps deep expressions cheap.
#[derive(Debug, Default)]
pub(super) struct Uses([FxHashSet<Symbol>; 4]);

impl Uses {
    pub fn of(variable: Symbol, mode: Mode) -> Self {
        let mut uses = Self::default();
        uses.0[mode as usize].insert(variable);
        uses
    }

    /// These uses, in an expression whose own use is `outer`.
    pub fn under(self, outer: Mode) -> Self {
        let mut uses = Self::default();
        for (mode, variables) in Mode::ALL.into_iter().zip(self.0) {
            uses.extend(mode.under(outer), variables);
        }
        uses
    }

    /// Removes a variable, and gives its most demanding use.
    pub fn bind(&mut self, variable: Symbol) -> Option<Mode> {
        Mode::ALL.into_iter().filter(|&mode| self.0[mode as usize].remove(&variable)).max()
    }

    /// The most demanding use of any of the `variables`.
    pub fn strongest_among(&self, variables: &FxHashSet<Symbol>) -> Option<Mode> {
        Mode::ALL.into_iter().rfind(|&mode| !self.0[mode as usize].is_disjoint(variables))
    }

    fn extend(&mut self, mode: Mode, mut variables: FxHashSet<Symbol>) {
        let set = &mut self.0[mode as usize];
        if set.len() < variables.len() {
            mem::swap(set, &mut variables);
        }
        set.extend(variables);
    }
}

impl Add for Uses {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (mode, variables) in Mode::ALL.into_iter().zip(other.0) {
            self.extend(mode, variables);
        }
        self
    }
}

impl Sum for Uses {
    fn sum<I: Iterator<Item = Self>>(uses: I) -> Self {
        uses.fold(Self::default(), Self::add)
    }
}
