//! How a command ends when its answer is not yes.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use super::colour_on;
use crate::ConvertError;

/// An exit code other than 0. Of several, the greatest in this order is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// 3: a construct that is not supported, or a stated limit.
    Declined,
    /// 1: a syntax or type error, an invalid or malformed certificate.
    No,
    /// 2: wrong usage, or an I/O failure.
    Usage,
}

/// An exit code, and what to say on standard error.
#[derive(Debug)]
pub struct Failure {
    /// The code.
    pub exit: Exit,
    message: Message,
}

#[derive(Debug)]
enum Message {
    /// To follow `error: `.
    Plain(String),
    /// A whole report, or nothing if all has been said.
    Verbatim(String),
}

/// The result of a command, or of a part of one.
pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// A failure with a message, which is shown after `error: `.
    pub fn new(exit: Exit, message: impl Display) -> Self {
        Self { exit, message: Message::Plain(message.to_string()) }
    }

    /// A failure whose report is shown as it is.
    pub fn verbatim(exit: Exit, report: String) -> Self {
        Self { exit, message: Message::Verbatim(report) }
    }

    /// A failure that has been reported already.
    pub fn silent(exit: Exit) -> Self {
        Self::verbatim(exit, String::new())
    }

    /// An I/O failure: `cannot {action}: {error}`.
    pub fn io(action: impl Display, error: io::Error) -> Self {
        Self::new(Exit::Usage, format!("cannot {action}: {error}"))
    }

    /// The words, without `error: `.
    pub fn message(&self) -> &str {
        let (Message::Plain(text) | Message::Verbatim(text)) = &self.message;
        text
    }

    /// Says it on standard error. If that is closed, the exit code still tells.
    pub fn report(&self) {
        let label = match self.message {
            Message::Verbatim(ref report) if report.is_empty() => return,
            Message::Verbatim(_) => "",
            Message::Plain(_) if colour_on(&io::stderr()) => "\x1b[1;91merror\x1b[0m: ",
            Message::Plain(_) => "error: ",
        };
        let _ = writeln!(io::stderr(), "{label}{}", self.message().trim_end());
    }
}

impl From<ConvertError> for Failure {
    fn from(error: ConvertError) -> Self {
        let exit =
            if matches!(error, ConvertError::Rejected(_)) { Exit::No } else { Exit::Declined };
        Self::new(exit, error)
    }
}

/// Reads the command line. `--help` and `--version` end the command, and fail if they cannot
/// be printed.
pub fn parse<C: clap::Parser>() -> Result<C, ExitCode> {
    C::try_parse().map_err(|answer| {
        finish(match answer.print().and_then(|()| io::stdout().flush()) {
            _ if answer.use_stderr() => Err(Failure::silent(Exit::Usage)),
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::io("write to standard output", error))
            }
            _ => Ok(()),
        })
    })
}

/// Reports a command's failure, if any, and gives its exit code.
pub fn finish(outcome: Outcome) -> ExitCode {
    let Err(failure) = outcome else {
        return ExitCode::SUCCESS;
    };
    failure.report();
    ExitCode::from(match failure.exit {
        Exit::No => 1,
        Exit::Usage => 2,
        Exit::Declined => 3,
    })
}
