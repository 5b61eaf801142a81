//! A small kernel that checks tycert certificates, with their conversion and pictures.
//!
//! [`check`] is the kernel, and the only maker of a [`Verdict`]. The rest is untrusted, and comes
//! with the default feature `tools`.
//!
//! ```
//! use tycert_checker::{Format, RenderOptions, check, convert, explain, render};
//! use tycert_schema::{Certificate, System};
//! # use tycert_schema::*;
//! # let mut c = Certificate::new(System::DmPrime, Calculus::Pure);
//! # let (term, alpha) = (c.terms.push(Term::Bound(0)), c.types.push(Type::Free(TypeAtom(0))));
//! # let identity = c.terms.push(Term::Abs { name: "x".into(), body: term });
//! # let bound = c.types.push(Type::Bound(0));
//! # let body = c.types.push(Type::Arrow(bound, bound));
//! # let scheme = c.schemes.push(Scheme { kinds: vec![None], body });
//! # let arrow = c.types.push(Type::Arrow(alpha, alpha));
//! # let var = c.steps.push(Step::new(Rule::Var(List::new()), term, alpha, []));
//! # let root = c.steps.push(Step::new(Rule::Abs(Fresh::above(0, 1)), identity, arrow, [var]));
//! # let claim = Claim { scheme: scheme.into(), generalise: Some(Fresh::above(0, 1)) };
//! # c.items.push(Item { binder: Binder::Name("id".into()), term: identity, claim, root });
//! # let bytes = c.encode(Encoding::Json);
//!
//! // `bytes` holds a file from `tycert infer -e 'λx. x' -o id.json`.
//! let certificate = Certificate::decode(&bytes)?;
//! let verdict = check(&certificate).map_err(|rejection| explain(&certificate, &rejection))?;
//!
//! let declarative = convert(&verdict, System::Dm)?;
//! let picture = render(&declarative, &RenderOptions::new().format(Format::Text))?;
//! assert!(std::str::from_utf8(picture.bytes())?.contains("⊢ λx. x : ∀α. α → α"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod constants;
#[cfg(feature = "tools")]
mod convert;
#[cfg(feature = "tools")]
mod explain;
#[cfg(feature = "tools")]
mod export;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod grade;
mod kernel;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod prover;
#[cfg(feature = "tools")]
mod render;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod show;
#[cfg(feature = "tools")]
mod stack;

#[cfg(feature = "tools")]
pub use convert::{ConvertError, convert, without_kind_gc};
#[cfg(feature = "tools")]
pub use explain::explain;
#[cfg(feature = "tools")]
pub use export::{ExportError, export_coq};
pub use kernel::{Linked, Linker, Place, Rejection, Unlinked, Verdict, Violation, check};
#[cfg(feature = "tools")]
#[doc(hidden)]
pub use render::{
    Blanks, Clash, Project, Status, render_attempt, render_clash, render_project, tree,
};
#[cfg(feature = "tools")]
pub use render::{Format, Layout, Picture, RenderError, RenderOptions, render};
