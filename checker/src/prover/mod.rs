//! Writes certificates of the calculus `hmx`, and finds the proofs of their entailments.
//!
//! The inferencer and the conversion to B(T) both write through it. Nothing here is trusted.

mod builder;
mod entailments;

pub use builder::{Builder, Limit};
pub(crate) use builder::{Given, Result, try_map};
