//! What a rejection in the upper layers says.

use tycert_checker::{check, explain};

use crate::builder::certificate;

#[test]
fn a_rejection_says_where_it_is_and_what_differs() {
    let cases = [
        (
            "(type s 0 (signature (m int))) (module (structure s (m true)))",
            "(Struct) for `struct let m = true end`, in item 0 (module X)\n  in the component m, two types differ\n  expected: int\n     found: bool",
        ),
        (
            "(type t 1 (abstract [+])) (realise phi null (t (array #0)))",
            "in what stands for the type t, parameter 0 does not vary",
        ),
        (
            "(type t 1 (record (mutable #0)) (variance +))",
            "\"declarations\" (t)\n  parameter 0 does not vary",
        ),
        (
            "(type t 1 (abstract [=]))
             (define (cast int 1 (decomposition int int 0 (reflexivity (t int) (t int)))))",
            "equation step 1 (Decomp), in item 0 (x)\n  int t is not known to be injective in part 0",
        ),
        (
            "(scope s null x) (type x 0 (abstract) (in s)) (item (some x))",
            "in item 0\n  a type name or a scope is used outside",
        ),
    ];
    for (text, words) in cases {
        let certificate = certificate(text);
        let said = explain(&certificate, &check(&certificate).unwrap_err());
        assert!(said.contains(words), "{said}");
    }
}
