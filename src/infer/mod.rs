//! Type inference: from a syntax tree to principal types, and a derivation for them.
//!
//! It follows OCaml's order, and pushes the expected type down as OCaml does, since that decides
//! which constructor or field a name means, and where an error is reported. Each layer imports
//! only those above it in this table. Where the language nests the other way, as a module does in
//! an expression, the lower layer states what it needs as a trait.
//!
//! | module | what it holds |
//! | --- | --- |
//! | `types` | the graph of types and their declarations: unification, kinds, generalisation |
//! | `environment` | the modules and values that are known, and scopes of names |
//! | `derivation` | what the rules record for `emit` |
//! | `print` | types and signatures as OCaml prints them |
//! | `reader` | what names and written types mean where they stand |
//! | `declaring` | declarations of types and exceptions |
//! | `expressions` | the core language |
//! | `modules` | the module language |
//! | `program` | a whole run: the prelude, the assumptions, the source |
//! | `shared` | the units that are read once for many runs |

mod declaring;
pub(crate) mod derivation;
pub(crate) mod environment;
mod expressions;
mod modules;
pub(crate) mod print;
mod program;
mod reader;
mod shared;
pub(crate) mod types;

pub(crate) use program::Program;
pub(crate) use reader::{Mode, observer};
pub(crate) use shared::{capitalised_words, read_ahead};
