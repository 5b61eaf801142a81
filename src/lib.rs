//! ML type inference that writes its typing derivation as a certificate.
//!
//! This crate is the untrusted half: it reads OCaml and finds a derivation. `tycert-checker`
//! judges that derivation, converts it and draws it, and `tycert-schema` stores it.
//!
//! ```
//! use tycert::{ErrorClass, Options, Source, infer};
//! use tycert_schema::Encoding;
//!
//! let source = Source::new("twice.ml", "let twice f x = f (f x)");
//! let inferred = infer(&source, &Options::default())?;
//! assert_eq!(inferred.signature(), "val twice : ('a -> 'a) -> 'a -> 'a\n");
//!
//! // Believe it once the kernel has. These are the bytes of a `.tyc` file.
//! let verdict = tycert_checker::check(inferred.certificate()).expect("a valid derivation");
//! let bytes = verdict.certificate().encode(Encoding::Binary);
//!
//! let wrong = infer(&Source::new("omega.ml", "let omega x = x x"), &Options::default());
//! assert_eq!(wrong.unwrap_err().class(), ErrorClass::Type);
//! # Ok::<(), tycert::Error>(())
//! ```

#[doc(hidden)]
pub mod cli;
mod correspondence;
mod diagnostic;
mod emit;
mod eval;
mod explain;
mod export;
mod hints;
mod hmx;
mod infer;
mod options;
mod pipeline;
#[doc(hidden)]
pub mod playground;
mod prelude;
mod project;
mod signature;
mod source;
mod stack;
mod syntax;
mod units;

pub use diagnostic::{Error, ErrorClass};
pub use export::export_coq;
pub use options::Options;
pub use pipeline::Inferred;
#[doc(hidden)]
pub use pipeline::attempt;
pub use source::Source;

/// Infers the principal types of a program, and writes their derivation.
pub fn infer(source: &Source, options: &Options) -> Result<Inferred, Error> {
    pipeline::infer(source, options)
}
