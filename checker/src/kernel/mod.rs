//! The trusted part: it decides whether a certificate's derivations follow the rules.
//!
//! The kernel compares and never guesses. It uses `std` and the schema's data types alone,
//! and it has no unification, search, recursion or I/O. It is made of layers:
//!
//! | module | what it holds |
//! | --- | --- |
//! | `core` | DM and DM', with kinds, data types and patterns |
//! | `subtyping` | coercions; HM(X) and B(T) |
//! | `modules` | signatures, sealing, functors and packages |
//! | `equations` | what GADT patterns learn, and its uses |
//! | `layers` | which layer answers each of the core's calls |
//! | `link` | what certificates assume of each other |

mod core;
mod equations;
mod layers;
#[cfg_attr(not(feature = "tools"), allow(unused, reason = "the tools put faults into words"))]
pub(crate) mod link;
mod modules;
mod subtyping;

use tycert_schema::Certificate;

pub use self::core::rejection::{Place, Rejection, Violation};
use self::core::rules::{self, Judge};
use self::core::tables::Tables;
pub(crate) use self::core::types::Types;
#[cfg(feature = "tools")]
pub(crate) use self::core::{rules::built_in, rules::literal, types::Ty};
pub use self::link::{Linked, Linker, Unlinked};
use self::modules::Scopes;
use self::subtyping::hmx;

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

    /// The layers of the kernel on which it rests: `core`, then any of `subtyping`, `modules`
    /// and `equations`.
    pub fn layers(&self) -> Vec<&'static str> {
        layers::used(self.certificate)
    }

    /// How much of the limit on work it took. It is for tests, and may change.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.work
    }
}

impl Linker {
    /// Adds an accepted certificate, which messages call `file`.
    pub fn add(&mut self, file: &str, verdict: &Verdict) {
        self.admit(file, verdict.certificate);
    }
}

/// Checks every table of a certificate, and every step of its derivations.
pub fn check(certificate: &Certificate) -> Result<Verdict<'_>, Rejection> {
    let mut types = Types::default();
    match walk(certificate, &mut types, &mut |_, _| false) {
        Ok(()) => Ok(Verdict { certificate, work: types.work }),
        Err((place, violation)) => Err(Rejection { place, violation, types: types.into_table() }),
    }
}

/// The walk of [`check`], which stops at a fault only if `judge` does. So it gives no verdict.
/// Pictures use it to mark every wrong step.
pub(crate) fn walk(
    certificate: &Certificate,
    types: &mut Types,
    judge: &mut Judge,
) -> Result<(), (Place, Violation)> {
    let mut place = Place::Item(0);
    let outcome = match &certificate.hmx {
        None => Scopes::read(certificate, &mut place).and_then(|scopes| {
            let tables = Tables::read(certificate, &scopes.regions, types, &mut place)?;
            let layers = &mut layers::All::new(certificate, scopes);
            rules::program(certificate, &tables, types, &mut place, layers, judge)
        }),
        Some(section) => hmx::program(certificate, section, types, &mut place),
    };
    outcome.map_err(|violation| (place, violation))
}
