//! ML type inference that writes its typing derivation as a certificate.

#[doc(hidden)]
pub mod cli;
mod correspondence;
mod diagnostic;
mod emit;
mod eval;
mod export;
mod hmx;
mod infer;
mod prelude;
mod signature;
mod source;
mod stack;
mod syntax;

pub use diagnostic::{Error, ErrorClass};
pub use export::export_coq;
pub use infer::{Inferred, Options, infer};
pub use source::Source;
