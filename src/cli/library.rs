//! The comparison of a certificate with the library, for `check` and `run`.

use tycert_schema::{Calculus, Certificate};

use crate::correspondence::library::{self, Audit, Difference};
use crate::{Inferred, Options, Source};

/// The rows of a valid certificate that a reader would take for the library's, and that are not.
pub(super) fn differences(certificate: &Certificate) -> Vec<Difference> {
    audit(certificate).differences
}

pub(super) fn audit(certificate: &Certificate) -> Audit {
    library::audit(certificate, elaborate)
}

fn elaborate(text: &str, calculus: Calculus) -> Option<Certificate> {
    let options = Options::default().calculus(calculus);
    crate::infer(&Source::new("the prelude", text), &options).ok().map(Inferred::into_certificate)
}
