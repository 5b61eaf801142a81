//! `check --source`: a valid certificate for another program is refused.

use crate::{Desk, Ran};

/// Checks the certificate of one program against the source of another.
fn tie(certified: &str, source: &str) -> Ran {
    let desk = Desk::new();
    desk.write("a.ml", certified).write("b.ml", source).tycert("infer a.ml -o a.tyc").succeeds();
    desk.tycert("check a.tyc --source b.ml")
}

#[test]
fn layout_comments_and_local_names_do_not_count() {
    let verdict = tie("let f x = x + 1", "(* one more *)\nlet f = fun y ->\n  y + 1").succeeds();
    assert!(verdict.starts_with("a.tyc: valid for b.ml, "));
}

#[test]
fn every_part_of_the_program_counts() {
    let rows = [
        ("let f x = x + 1", "let f x = x + 2", "expected: 2\n     found: 1"),
        ("let f x = x + 1", "let f x = x - 1", "the definition of f has another term"),
        ("let f x y = x", "let f x y = y", "another term"),
        ("let f x = x", "let g x = x", "in place of the definition of g"),
        ("let f = 1", "let f = 1 let g = 2", "number of items is 1, not 2"),
        ("let f = 1 let g = 2", "let f = 1", "number of items is 2, not 1"),
        ("let a = 1 let b = 1 let c = a", "let a = 1 let b = 1 let c = b", "another term"),
        ("let f = function 0 -> 0 | n -> n", "let f = function 1 -> 0 | n -> n", "another term"),
        ("let f = function b when b -> 0", "let f = function b -> 0", "another term"),
        ("let (a, b) = (1, 2)", "let (b, a) = (1, 2)", "defines something else"),
        ("let x = `A", "let x = `B", "another term"),
        ("let f o = o#a", "let f o = o#b", "another term"),
        ("type t = A | B let x = A", "type t = A | B let x = B", "another term"),
        ("type t = A | B let x = A", "type t = A | C let x = A", "expected: type t = A | C"),
        ("type t = { a : int }", "type t = { mutable a : int }", "another declaration"),
        ("type t = A of [ `X ]", "type t = A of [ `X | `Y ]", "another declaration"),
        ("type +'a t", "type 'a t", "another declaration"),
        ("type t = A let x = 1", "let x = 1", "expected: none"),
        ("let x = 1", "type t = A let x = 1", "lacks the declaration type t = A"),
        ("exception E of int", "exception E of bool", "expected: exception E of bool"),
        (
            "external f : 'a -> 'b = \"f\" let g = f",
            "external f : 'a -> 'a = \"f\" let g = f",
            "another assumption",
        ),
    ];
    for (certified, source, words) in rows {
        tie(certified, certified).succeeds();
        tie(certified, source).fails(1, "a.tyc is not a certificate for b.ml").fails(1, words);
    }
}

#[test]
fn an_assumption_cannot_pass_for_the_prelude() {
    let desk = Desk::new();
    desk.write("a.ml", "let f = succ");
    desk.run(&["infer", "a.ml", "--assume", "succ : 'a", "-o", "a.json"]).succeeds();
    desk.run(&["check", "a.json", "--source", "a.ml", "--assume", "succ : 'a"]).succeeds();
    desk.write("a.json", desk.text("a.json").replace(r#""given""#, r#""prelude""#));
    desk.tycert("check a.json").succeeds();
    desk.tycert("check a.json --source a.ml")
        .fails(1, "expected: val succ : int -> int\n     found: val succ : 'a");
}

#[test]
fn the_calculus_is_the_certificates_unless_one_is_demanded() {
    let desk = Desk::new();
    desk.write("a.json", include_str!("../../examples/detours.json"));
    desk.write("a.ml", include_str!("../../examples/detours.ml"));
    desk.tycert("check a.json --source a.ml").succeeds();
    desk.tycert("check a.json --source a.ml --calculus ocaml").fails(1, "another calculus");
    desk.tycert("check a.json --calculus ocaml").fails(2, "--source");
}
