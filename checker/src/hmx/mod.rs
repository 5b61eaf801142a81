//! The untrusted tools of the calculus `hmx`: writing its certificates, grounding them, and
//! putting them into words and pictures.

mod builder;
pub(crate) mod explain;
pub(crate) mod ground;
mod prover;
mod statement;

pub use builder::{Builder, Limit};
pub use statement::Statement;
