//! DM and DM', with kinds, data types and patterns. It can be read alone: it knows of the other
//! layers only [`rules::Layers`], the list of the places where it calls them.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `rules` | the typing rules, a function each |
//! | `derivation` | the walk that checks every step, once |
//! | `context`, `stacks` | `K; Γ`, and what it means to be fresh |
//! | `schemes` | kinds and schemes: validity, entailment, equality |
//! | `domain` | the constraint domains |
//! | `tables` | the order in which the rest of the certificate is read |
//! | `declarations` | what each declaration holds |
//! | `variance`, `promises` | where variables occur; the variance of each declaration |
//! | `syntax` | well-formed terms, and which of them are values |
//! | `types`, `hash` | interned types, opening, and the limits |
//! | `rejection` | the ways to say no |

pub mod context;
pub mod declarations;
pub mod derivation;
pub mod domain;
pub mod hash;
pub mod promises;
pub mod rejection;
pub mod rules;
pub mod schemes;
pub mod stacks;
pub mod syntax;
pub mod tables;
pub mod types;
pub mod variance;

#[cfg(test)]
mod domain_tests;
