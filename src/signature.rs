//! What `infer` answers for a typed program.

use crate::infer::{Program, print};

/// What `ocamlc -i` prints for a file, or `- : TYPE` for an expression.
pub(crate) fn of(Program { env, derivation, module, assumed, .. }: &Program) -> String {
    match *module {
        Some(module) => print::file(env, assumed, module),
        None => print::answer(env, assumed, derivation.items[0].claim.scheme.body),
    }
}
