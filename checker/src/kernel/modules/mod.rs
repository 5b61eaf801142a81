//! The layer of modules.
//!
//! A module is a term, and its type is a declaration that is a signature or a functor type. What
//! is new is type *names* that depend on something:
//!
//! - A **formal** is bound by a scope: a functor's parameter, or what a package hides. A step is
//!   checked for every *valuation* of the formals of its scope.
//! - Any other name is a function of the formals around its home. An **instance** applies it.
//! - A **sealed** name is, everywhere, the function that one realisation gives it. Only the step
//!   that cites the realisation may know.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rules` | the typing rules |
//! | `comparison`, `definitions` | when two types, signatures or definitions are equal |
//! | `closures` | what a type means under a valuation, one head at a time |
//! | `realisations` | when a function may stand for a name |
//! | `homes` | well-formed signatures, functor types and instances |
//! | `names`, `scopes` | the tables |

mod closures;
mod comparison;
mod definitions;
mod homes;
mod names;
mod realisations;
mod rules;
mod scopes;

use tycert_schema::Id;

pub use self::closures::FREE;
pub use self::comparison::Comparison;
pub use self::names::{Names, is_structural};
pub use self::realisations::determined;
pub use self::scopes::Scopes;
use super::core::context::Context;
use super::core::rejection::{Place, Result};
use super::core::rules::Kernel;

#[derive(Default)]
pub struct Modules<'c> {
    names: Names<'c>,
    /// For each realisation, whether it seals and no step has cited it yet.
    uncited: Vec<bool>,
}

impl<'c> Modules<'c> {
    /// Checks the tables. A comparison relies on every name's home, so those come first.
    pub fn read(k: &mut Kernel<'c>, initial: Context, scopes: Scopes<'c>) -> Result<Self> {
        let names = Names::read(k, scopes)?;
        homes::check(k, &names)?;
        realisations::check(k, &names, initial)?;
        Ok(Self { uncited: names.realisations.iter().map(|it| it.seals).collect(), names })
    }

    pub fn unused(&self) -> Option<Place> {
        self.uncited.iter().position(|&it| it).map(|n| Place::Row("realisations", n))
    }
}

fn at_row(k: &mut Kernel, table: &'static str, id: impl Id) {
    *k.place = Place::Row(table, id.index());
}
