//! The three semantics, and the derivation that a big-step evaluation leaves.

pub(super) mod big_step;
pub(super) mod machine;
pub(super) mod small_step;
pub(super) mod tree;
