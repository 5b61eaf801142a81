//! A small kernel that checks tycert certificates, with their conversion and pictures.

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "tools")]
mod convert;
#[cfg(feature = "tools")]
mod explain;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod hmx;
mod kernel;
#[cfg(feature = "tools")]
mod render;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod show;
#[cfg(feature = "tools")]
mod stack;

#[cfg(feature = "tools")]
pub use convert::{ConvertError, convert};
#[cfg(feature = "tools")]
pub use explain::explain;
pub use kernel::{Place, Rejection, Verdict, Violation, check};
#[cfg(feature = "tools")]
pub use render::{Format, Picture, RenderError, RenderOptions, render};
#[cfg(feature = "tools")]
#[doc(hidden)]
pub use render::{render_attempt, tree};
