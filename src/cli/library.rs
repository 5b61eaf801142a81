//! The comparison of a certificate with the library, for `check` and `run`.

use tycert_schema::Certificate;

use crate::correspondence::library::{self, Audit, Difference};
use crate::prelude::Prelude;
use crate::{Inferred, Options, Source};

/// The rows of a valid certificate that a reader would take for the built-in library's, and that
/// are not.
pub(super) fn differences(certificate: &Certificate) -> Vec<Difference> {
    audit(certificate, &Prelude::default()).differences
}

pub(super) fn audit(certificate: &Certificate, prelude: &Prelude) -> Audit {
    let elaborate = |text: &str, calculus| {
        let mut options = Options::default().calculus(calculus);
        options.units.prelude = prelude.clone();
        crate::infer(&Source::new("the prelude", text), &options)
            .ok()
            .map(Inferred::into_certificate)
    };
    library::audit(certificate, prelude, &elaborate)
}
