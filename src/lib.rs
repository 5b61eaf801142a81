//! ML type inference that writes its typing derivation as a certificate.

#[doc(hidden)]
pub mod cli;
mod correspondence;
mod diagnostic;
mod export;
mod infer;
mod prelude;
mod source;
mod stack;
mod syntax;

pub use diagnostic::{Error, ErrorClass};
pub use export::export_coq;
pub use infer::{Inferred, Options, attempt, infer};
pub use source::Source;
