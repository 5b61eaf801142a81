//! How a run ends, or why it does not start.

use super::runtime::{Abort, Halt};
use super::text::show;

/// The most bytes of a value that are printed.
pub(super) const ROOM: usize = 10_000;

/// Why a program is not run.
#[derive(Debug)]
pub(crate) struct Declined(pub String);

/// How a run ends.
#[derive(Debug)]
pub(crate) enum End {
    /// With the value of the last item, if there is one.
    Value(Option<String>),
    Uncaught(String),
    Halt(Halt),
}

impl From<Abort> for End {
    fn from(abort: Abort) -> Self {
        match abort {
            Abort::Raise(exception) => Self::Uncaught(show(&exception, ROOM)),
            Abort::Halt(halt) => Self::Halt(halt),
        }
    }
}
