//! Running a certified program, in three semantics that share their values and primitives.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `big_step`, `small_step`, `machine` | the semantics |
//! | `term`, `cases`, `operation` | the terms that run, and the δ-rules of their forms |
//! | `value`, `head`, `environment`, `show` | values |
//! | `primitives`, `library` | the assumptions, in Rust and in OCaml |
//! | `link`, `lower`, `layout`, `assumptions` | from a certificate to terms that run |
//! | `tree` | the derivation of a big-step evaluation |
//! | `trace` | reduction on typing derivations, with a certificate for each step |

mod assumptions;
mod big_step;
mod cases;
mod environment;
mod head;
mod layout;
mod library;
mod link;
mod lower;
mod machine;
mod operation;
mod primitives;
mod release;
mod runtime;
mod show;
mod small_step;
mod term;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod tree;
mod value;

use std::io;

use tycert_checker::Verdict;
use tycert_checker::tree::Tree;
use tycert_schema::Calculus;

use link::{Defines, Program};
pub(crate) use runtime::Channels;
use runtime::{Abort, Runtime};
use term::Term;
use tree::Recorder;
use value::Value;

/// The most bytes of a value that are printed.
const ROOM: usize = 10_000;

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

/// Why a program is not run.
#[derive(Debug)]
pub(crate) struct Declined(pub String);

/// How a run ends.
#[derive(Debug)]
pub(crate) enum End {
    /// With the value of the last item, if there is one.
    Value(Option<String>),
    Uncaught(String),
    Exit(i64),
    OutOfFuel,
    /// No rule applies, which the papers prove impossible.
    Stuck(&'static str),
    Declined(String),
    Io(io::Error),
}

impl From<Abort> for End {
    fn from(abort: Abort) -> Self {
        match abort {
            Abort::Raise(exception) => Self::Uncaught(show::show(&exception, ROOM)),
            Abort::Exit(code) => Self::Exit(code),
            Abort::OutOfFuel => Self::OutOfFuel,
            Abort::Stuck(why) => Self::Stuck(why),
            Abort::Declined(why) => Self::Declined(why),
            Abort::Io(error) => Self::Io(error),
        }
    }
}

/// Runs a program, for at most `fuel` steps.
pub(crate) fn run(
    verdict: &Verdict,
    semantics: Semantics,
    fuel: u64,
    channels: Channels,
) -> Result<End, Declined> {
    let program = link(verdict)?;
    Ok(items(&program, Runtime::new(channels, fuel), |runtime, term, _| match semantics {
        Semantics::Machine => machine::evaluate(runtime, term),
        Semantics::BigStep => big_step::evaluate(runtime, term, None),
        Semantics::SmallStep => small_step::evaluate(runtime, term),
    }))
}

/// Runs a program in big steps, and gives the derivation of each item's value too.
pub(crate) fn derive(
    verdict: &Verdict,
    fuel: u64,
    channels: Channels,
) -> Result<(End, Tree), Declined> {
    let program = link(verdict)?;
    let mut recorder = Recorder::default();
    let end = items(&program, Runtime::new(channels, fuel), |runtime, term, index| {
        recorder.items.extend(index.map(|index| (index, recorder.len())));
        big_step::evaluate(runtime, term, index.is_some().then_some(&mut recorder))
    });
    Ok((end, recorder.into_tree(verdict.certificate(), &program)))
}

fn link(verdict: &Verdict) -> Result<Program, Declined> {
    if verdict.certificate().calculus == Calculus::Hmx {
        let reason = "an order on base types does not say how a value of one becomes another";
        return Err(Declined(format!("`run` does not apply to the calculus hmx: {reason}")));
    }
    link::link(verdict.certificate())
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
    outcome.map_or_else(Abort::into, |()| End::Value(last.map(|value| show::show(&value, ROOM))))
}
