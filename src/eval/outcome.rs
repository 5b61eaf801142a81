//! How a run ends, or why it does not start.

use std::io;

use super::runtime::Abort;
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
    Exit(i64),
    OutOfFuel,
    /// A recursive definition needs its own value, as `rec x. x` does.
    Unfounded,
    /// No rule applies, which the papers prove impossible.
    Stuck(&'static str),
    Declined(String),
    Io(io::Error),
}

impl From<Abort> for End {
    fn from(abort: Abort) -> Self {
        match abort {
            Abort::Raise(exception) => Self::Uncaught(show(&exception, ROOM)),
            Abort::Exit(code) => Self::Exit(code),
            Abort::OutOfFuel => Self::OutOfFuel,
            Abort::Unfounded => Self::Unfounded,
            Abort::Stuck(why) => Self::Stuck(why),
            Abort::Declined(why) => Self::Declined(why),
            Abort::Io(error) => Self::Io(error),
        }
    }
}
