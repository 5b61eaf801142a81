//! The commands that need only a certificate, and the plumbing that both binaries share.

pub mod check;
pub mod convert;
mod cores;
mod destination;
pub mod export;
mod failure;
mod folder;
mod input;
mod kind_gc;
mod output;
mod progress;
pub mod render;
pub mod render_folder;
mod replacement;
pub mod review;
mod rules;
mod spared;

pub use destination::is_stdout;
pub use failure::{Exit, Failure, Outcome, finish, parse};
pub use input::{Input, accept, display_name};
pub use output::{CertificateFile, check_and_save, colour_on, print};
pub use progress::Progress;
pub use replacement::Replacement;
pub use rules::{CalculusName, SystemName};
pub use spared::{count_as_input, spare};

/// The end of every `--help`.
pub const EXIT_CODES: &str = "\
Exit codes:
  0  yes
  1  no: a syntax or type error, an invalid or malformed certificate
  2  wrong usage, or an I/O failure
  3  declined: a construct that is not supported, or a stated limit";
