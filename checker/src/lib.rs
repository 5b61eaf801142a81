//! A small kernel that checks tycert certificates, with their conversion and pictures.

mod kernel;
#[cfg(feature = "tools")]
mod stack;

pub use kernel::{Place, Rejection, Verdict, Violation, check};
