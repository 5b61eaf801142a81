//! The layer of subtyping: OCaml's coercions, which add one rule to the core, and Pottier's
//! HM(X), which is a calculus of its own and shares only the core's types.

pub mod coercions;
pub mod hmx;
