//! tycert beside `ocamlc -i` of OCaml 4.13: on random programs, and on the standard library.

mod compare;
mod generator;
mod oracle;
mod phantoms;
mod prelude;
mod random;
mod shrink;
