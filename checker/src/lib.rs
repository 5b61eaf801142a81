//! A small kernel that checks tycert certificates, with their conversion and pictures.

#[cfg(feature = "tools")]
mod convert;
mod kernel;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod show;
#[cfg(feature = "tools")]
mod stack;

#[cfg(feature = "tools")]
pub use convert::{ConvertError, convert};
pub use kernel::{Place, Rejection, Verdict, Violation, check};
