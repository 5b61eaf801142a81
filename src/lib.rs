//! ML type inference that writes its typing derivation as a certificate.

mod diagnostic;
mod prelude;
mod source;
mod stack;
mod syntax;

pub use diagnostic::{Error, ErrorClass};
pub use source::Source;
