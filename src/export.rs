//! The checker's export to Coq, with this crate's errors.

use tycert_checker::{ExportError, Verdict};

use crate::diagnostic::{Error, ErrorClass};

/// Writes a checked certificate as a self-contained file for Coq 8.16, which states the
/// certificate's claims as a theorem and proves it.
///
/// # Errors
///
/// Declines the calculus `hmx`, the constructs that the rules in Coq leave out, and a
/// derivation too large or too deep for Coq.
pub fn export_coq(verdict: &Verdict<'_>) -> Result<String, Error> {
    tycert_checker::export_coq(verdict).map_err(|error| match error {
        ExportError::Unsupported(what) => Error::unlocated(ErrorClass::Declined, what),
        ExportError::Limit(excess) => Error::unlocated(ErrorClass::Limit, excess),
        other => Error::unlocated(ErrorClass::Declined, other.to_string()),
    })
}
