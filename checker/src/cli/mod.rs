//! The commands that need only a certificate, and the plumbing that both binaries share.

pub mod check;
pub mod convert;
pub mod export;
mod failure;
mod input;
mod output;
mod progress;
pub mod render;
mod statement;

pub use failure::{Exit, Failure, Outcome, finish};
pub use input::{Input, accept, display_name};
pub use output::{CertificateFile, Replacement, check_and_save, colour_on, print, spare};
pub use progress::Progress;

/// The end of every `--help`.
pub const EXIT_CODES: &str = "\
Exit codes:
  0  yes
  1  no: a syntax or type error, an invalid or malformed certificate
  2  wrong usage, or an I/O failure
  3  declined: a construct that is not supported, or a stated limit";
