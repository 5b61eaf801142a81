//! The command line, used as a person or a script would use it.

mod check;
mod coverage;
mod depth;
mod desk;
mod docs;
mod explain;
mod export;
mod files;
mod infer;
mod kind_gc;
mod library;
mod link;
mod modules;
#[cfg(unix)]
mod outputs;
mod pasted;
mod run;
mod source;

use desk::{Desk, Ran, TYCERT, repository};
