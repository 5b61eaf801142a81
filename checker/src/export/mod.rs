//! A certificate as one Coq file: the rules, the program, a tactic for each rule, and the proof.
//!
//! Nothing here is trusted. A reader checks the rules and the program by eye, and Coq checks
//! the proof. Text from the certificate reaches the file only through [`names`].

mod layout;
mod names;
mod patterns;
mod printer;
mod program;
mod proof;
mod terms;
mod types;

use tycert_schema::Calculus;

use crate::Verdict;

/// Why a certificate was not exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// The rules in Coq leave out this calculus or construct.
    #[error("not supported: {0}")]
    Unsupported(String),
    /// The file would be too large or too deep for Coq.
    #[error("limit reached: {0}")]
    Limit(String),
}

type Result<T> = std::result::Result<T, ExportError>;

/// Writes a checked certificate as a self-contained file for Coq 8.16, which states the
/// certificate's claims as a theorem and proves it.
///
/// # Errors
///
/// Declines the calculus `hmx`, the constructs that the rules in Coq leave out, and a
/// derivation too large or too deep for Coq.
pub fn export_coq(verdict: &Verdict<'_>) -> Result<String> {
    let certificate = verdict.certificate();
    match certificate.calculus {
        Calculus::Ocaml | Calculus::Pure if certificate.version() == 1 => {
            program::write(certificate)
        }
        Calculus::Ocaml | Calculus::Pure => Err(declined(
            "format version 2 (labels, polymorphic fields, modules or type equations)",
        )),
        _ => Err(declined("the calculus `hmx`")),
    }
}

fn declined(construct: &str) -> ExportError {
    ExportError::Unsupported(format!("{construct} in an export to Coq"))
}
