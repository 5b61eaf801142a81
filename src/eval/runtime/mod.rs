//! Terms that run and their values, which hold each other: a closure has a term, and a term may
//! be a value. This file has what a program has around it, and the ways in which it stops short.

pub(super) mod cases;
pub(super) mod environment;
pub(super) mod function;
pub(super) mod head;
mod hole;
pub(super) mod operation;
pub(super) mod order;
pub(super) mod release;
pub(super) mod term;
pub(super) mod value;

use std::io::{self, BufRead, Write};

use environment::Environment;
use head::Head;
use term::{Expr, Term};
use value::Value;

pub(in crate::eval) type Result<T> = std::result::Result<T, Abort>;

/// Why a term has no value.
pub(in crate::eval) enum Abort {
    Raise(Value),
    Halt(Halt),
}

/// Why a run stops short, whatever handlers it has.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The program has called `exit`.
    Exit(i64),
    OutOfFuel,
    /// A recursive definition needs its own value, as `rec x. x` does.
    Unfounded,
    /// No rule applies, which the papers prove impossible.
    Stuck(&'static str),
    /// We cannot tell what OCaml would do, or cannot carry a derivation further, for this reason.
    Declined(String),
    Io(io::Error),
}

impl Abort {
    /// Raises an exception of the standard library.
    pub fn standard<const N: usize>(name: &str, arguments: [Value; N]) -> Self {
        Self::Raise(Value::block(Head::standard(name), arguments.into()))
    }

    pub const fn stuck(why: &'static str) -> Self {
        Self::Halt(Halt::Stuck(why))
    }

    pub fn declined(what: &str) -> Self {
        Self::Halt(Halt::Declined(format!("`run` does not cover {what}")))
    }

    pub fn failure(message: &str) -> Self {
        Self::standard("Failure", [message.into()])
    }

    pub fn invalid(message: &str) -> Self {
        Self::standard("Invalid_argument", [message.into()])
    }
}

impl From<io::Error> for Abort {
    fn from(error: io::Error) -> Self {
        Self::Halt(Halt::Io(error))
    }
}

/// What a redex becomes.
pub(in crate::eval) enum Reduct {
    Value(Value),
    /// A term, with the values of its variables.
    Term(Term, Environment),
}

impl<T: Into<Value>> From<T> for Reduct {
    #[inline]
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

impl Reduct {
    pub fn closed(expr: Expr) -> Self {
        Self::Term(expr.into(), Environment::default())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::eval) enum Channel {
    Input,
    Output,
    Error,
}

/// The standard channels of a program.
pub(crate) struct Channels<'io> {
    pub input: &'io mut dyn BufRead,
    pub output: &'io mut dyn Write,
    pub error: &'io mut dyn Write,
}

pub(in crate::eval) struct Runtime<'io> {
    pub channels: Channels<'io>,
    /// The values of the variables of the items so far.
    pub globals: Vec<Value>,
    pub fuel: u64,
}

impl<'io> Runtime<'io> {
    pub fn new(channels: Channels<'io>, fuel: u64) -> Self {
        Self { channels, globals: Vec::new(), fuel }
    }

    /// Pays for one step.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        match self.fuel.checked_sub(1) {
            Some(left) => self.fuel = left,
            None => return Err(Abort::Halt(Halt::OutOfFuel)),
        }
        Ok(())
    }

    #[inline]
    pub fn global(&self, slot: usize) -> Result<Value> {
        match self.globals.get(slot) {
            Some(value) => Ok(value.clone()),
            None => Err(Abort::stuck("a variable is not defined yet")),
        }
    }

    /// The value of a constant or a variable.
    #[inline]
    pub fn immediate(&self, term: &Term, environment: &Environment) -> Result<Option<Value>> {
        match &**term {
            Expr::Value(value) => Ok(Some(value.clone())),
            Expr::Bound(index) => environment.get(*index).map(Some),
            Expr::Global(slot) => self.global(*slot).map(Some),
            _ => Ok(None),
        }
    }

    pub fn writer(&mut self, channel: Channel) -> Result<&mut dyn Write> {
        match channel {
            Channel::Output => Ok(self.channels.output),
            Channel::Error => Ok(self.channels.error),
            Channel::Input => Err(Abort::stuck("an output channel is expected")),
        }
    }
}
