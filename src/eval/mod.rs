//! Running a certified program, in three semantics that share their values and primitives.
//!
//! Each layer imports only those below it.
//!
//! | layer | what it holds |
//! | --- | --- |
//! | `semantics`, `trace` | the three semantics; reduction on typing derivations |
//! | `link` | from a certificate to terms that run |
//! | `library` | the assumptions that are written in OCaml |
//! | `primitives` | the assumptions that are written in Rust |
//! | `text`, `outcome` | values as text, and the end of a run |
//! | `runtime` | terms that run, their values, and the δ-rules of their forms |
//!
//! All of it reads certificates only. A [`Front`] makes those of the library.

mod library;
mod link;
mod outcome;
mod primitives;
mod runtime;
mod semantics;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod trace;

use tycert_checker::Verdict;
use tycert_checker::tree::Tree;

pub(crate) use library::{Directive, Front, Library};
use link::{Defines, Program, link};
use outcome::ROOM;
pub(crate) use outcome::{Declined, End};
use runtime::term::Term;
use runtime::value::Value;
use runtime::{Abort, Runtime};
pub(crate) use runtime::{Channels, Halt};
use semantics::tree::Recorder;
use semantics::{big_step, machine, small_step};

/// A way of evaluating.
#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Semantics {
    /// Garrigue's stack machine
    Machine,
    /// Dubois's evaluation with closures
    BigStep,
    /// Reduction by substitution, in evaluation contexts
    SmallStep,
}

/// Runs a program, for at most `fuel` steps.
pub(crate) fn run(
    verdict: &Verdict,
    library: &'static Library,
    semantics: Semantics,
    fuel: u64,
    channels: Channels,
) -> Result<End, Declined> {
    let program = link(verdict.certificate(), library)?;
    Ok(items(&program, Runtime::new(channels, fuel), |runtime, term, _| match semantics {
        Semantics::Machine => machine::evaluate(runtime, term),
        Semantics::BigStep => big_step::evaluate(runtime, term, None),
        Semantics::SmallStep => small_step::evaluate(runtime, term),
    }))
}

/// Runs a program in big steps, and gives the derivation of each item's value too.
pub(crate) fn derive(
    verdict: &Verdict,
    library: &'static Library,
    fuel: u64,
    channels: Channels,
) -> Result<(End, Tree), Declined> {
    let program = link(verdict.certificate(), library)?;
    if program.defers {
        return Err(Declined("--tree does not cover the default of an optional argument".into()));
    }
    let mut recorder = Recorder::default();
    let end = items(&program, Runtime::new(channels, fuel), |runtime, term, index| {
        recorder.items.extend(index.map(|index| (index, recorder.len())));
        big_step::evaluate(runtime, term, index.is_some().then_some(&mut recorder))
    });
    Ok((end, recorder.into_tree(verdict.certificate(), &program)))
}

fn items(
    program: &Program,
    mut runtime: Runtime,
    mut evaluate: impl FnMut(&mut Runtime, &Term, Option<usize>) -> runtime::Result<Value>,
) -> End {
    let mut last = None;
    let outcome = program.items.iter().try_for_each(|item| {
        let value = evaluate(&mut runtime, &item.term, item.index)?;
        match item.defines {
            Defines::Nothing => {}
            Defines::Itself => runtime.globals.push(value.clone()),
            Defines::Components => {
                runtime.globals.extend(value.as_block()?.fields.borrow().clone())
            }
        }
        last = Some(value);
        Ok(())
    });
    outcome.map_or_else(Abort::into, |()| End::Value(last.map(|value| text::show(&value, ROOM))))
}
