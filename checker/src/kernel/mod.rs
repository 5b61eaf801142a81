//! The trusted part: it decides whether a certificate's derivations follow the rules.
//!
//! The kernel compares and never guesses. It uses `std` and the schema's data types alone,
//! and it has no unification, search, recursion or I/O. Read it in this order:
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rules` | the typing rules, a function each |
//! | `derivation` | the walk that checks every step, once |
//! | `context` | `K; Γ`, and what it means to be fresh |
//! | `schemes` | kinds and schemes: validity, entailment, equality |
//! | `domain` | the constraint domains |
//! | `tables` | the order in which the rest of the certificate is read |
//! | `declarations`, `variance` | well-formed declarations, and their variance |
//! | `syntax` | well-formed terms, and which of them are values |
//! | `types`, `hash` | interned types, opening, and the limits |
//! | `hmx` | the calculus `hmx`, which has rules of its own |

mod context;
mod declarations;
mod derivation;
mod domain;
mod hash;
mod hmx;
mod rejection;
mod rules;
mod schemes;
mod syntax;
mod tables;
mod types;
mod variance;

#[cfg(test)]
mod domain_tests;

use tycert_schema::Certificate;

pub use rejection::{Place, Rejection, Violation};
#[cfg(feature = "tools")]
pub(crate) use {rules::built_in, rules::literal, types::Ty, types::Types};

/// The kernel's word that every claim of a certificate follows from its assumptions.
///
/// Only [`check`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Verdict<'c> {
    certificate: &'c Certificate,
    work: u64,
}

impl<'c> Verdict<'c> {
    /// The certificate that was accepted.
    pub fn certificate(&self) -> &'c Certificate {
        self.certificate
    }

    /// How much of the limit on work it took. It is for tests, and may change.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// Checks every table of a certificate, and every step of its derivations.
pub fn check(certificate: &Certificate) -> Result<Verdict<'_>, Rejection> {
    let (mut types, mut place) = (types::Types::default(), Place::Item(0));
    let outcome = match &certificate.hmx {
        None => rules::program(certificate, &mut types, &mut place),
        Some(section) => hmx::program(certificate, section, &mut types, &mut place),
    };
    match outcome {
        Ok(()) => Ok(Verdict { certificate, work: types.work }),
        Err(violation) => Err(Rejection { place, violation, types: types.into_table() }),
    }
}
