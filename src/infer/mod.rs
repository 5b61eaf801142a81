//! Type inference.

mod options;

use tycert_schema::Certificate;

use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;
pub use options::Options;

/// The types of a program, and the certificate for them.
#[derive(Clone, Debug)]
pub struct Inferred {
    signature: String,
    certificate: Certificate,
}

impl Inferred {
    /// What `ocamlc -i` would print, or `- : TYPE` for an expression. Each line ends in a newline.
    pub fn signature(&self) -> &str {
        &self.signature
    }

    /// The derivation in DM'. The kernel has not seen it yet.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The same, without a copy.
    pub fn into_certificate(self) -> Certificate {
        self.certificate
    }
}

/// Infers the principal types of a program, and writes their derivation.
pub fn infer(_: &Source, _: &Options) -> Result<Inferred, Error> {
    Err(Error::unlocated(ErrorClass::Declined, "type inference"))
}

/// The derivation of an ill-typed program up to its first clash, whose step is left invalid.
/// There is none if the program is well typed, or is wrong in some other way.
#[doc(hidden)]
pub fn attempt(_: &Source, _: &Options) -> Option<Certificate> {
    None
}
