//! The tycert certificate as plain data, with its JSON and binary encodings.
//!
//! Nothing here judges a certificate: that is the kernel's job, in `tycert-checker`.
//!
//! Another compiler writes a certificate by filling the tables of a [`Certificate`].
//! This one says that `λx. x` has the scheme `∀α. α → α`:
//!
//! ```
//! use tycert_schema::*;
//!
//! let mut c = Certificate::new(System::DmPrime, Calculus::Pure);
//!
//! // The term `λ. 0`, and the claim `∀•. 0 → 0`.
//! let x = c.terms.push(Term::Bound(0));
//! let identity = c.terms.push(Term::Abs { name: "x".into(), body: x });
//! let bound = c.types.push(Type::Bound(0));
//! let body = c.types.push(Type::Arrow(bound, bound));
//! let scheme = c.schemes.push(Scheme { kinds: vec![None], body });
//!
//! // The derivation, with the type atom 0 for α and the term atom 0 for x.
//! let alpha = c.types.push(Type::Free(TypeAtom(0)));
//! let arrow = c.types.push(Type::Arrow(alpha, alpha));
//! let var = c.steps.push(Step::new(Rule::Var(List::new()), x, alpha, []));
//! let root = c.steps.push(Step::new(Rule::Abs(Fresh::above(0, 1)), identity, arrow, [var]));
//!
//! let claim = Claim { scheme: scheme.into(), generalise: Some(Fresh::above(0, 1)) };
//! c.items.push(Item { binder: Binder::Name("id".into()), term: identity, claim, root });
//!
//! let json = c.encode(Encoding::Json);
//! assert_eq!(Certificate::decode(&json)?, c);
//! # Ok::<(), DecodeError>(())
//! ```

mod certificate;
mod declaration;
mod encoding;
mod equation;
pub mod hmx;
mod list;
mod literal;
mod module;
mod step;
mod subtyping;
mod table;
mod term;
#[doc(hidden)]
pub mod text;
mod types;
mod version;

pub use certificate::*;
pub use declaration::*;
pub use encoding::{DecodeError, Encoding, MAX_FILE_SIZE};
pub use equation::*;
pub use list::List;
pub use literal::{Bytes, Float, Literal};
pub use module::*;
pub use step::*;
pub use subtyping::*;
pub use table::*;
pub use term::*;
pub use types::*;

/// A name for display. No verdict depends on one.
pub type Name = Box<str>;

/// The rules of DM and DM' in Coq, with which every export opens.
#[doc(hidden)]
pub const COQ_RULES: &str = include_str!("../rules.v");
