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
        (
            "let f = function b when b -> 0 | _ -> 1",
            "let f = function b -> 0 | _ -> 1",
            "another term",
        ),
        ("let (a, b) = (1, 2)", "let (b, a) = (1, 2)", "defines something else"),
        ("let x = `A", "let x = `B", "another term"),
        ("let f o = o#a", "let f o = o#b", "another term"),
        ("type t = A | B let x = A", "type t = A | B let x = B", "another term"),
        ("type t = A | B let x = A", "type t = A | C let x = A", "expected: type t = A | C"),
        ("type t = { a : int }", "type t = { mutable a : int }", "another declaration"),
        ("type t = A of [ `X ]", "type t = A of [ `X | `Y ]", "another declaration"),
        ("let f ~a = a", "let f ~b = b", "another term"),
        ("let f ~a () = a", "let f ?a () = a", "another term"),
        ("let f ~a ~b = 0 let g = f ~a:1", "let f ~a ~b = 0 let g = f ~b:1", "another term"),
        ("type _ t = A : int t", "type _ t = A : bool t", "expected: type 'a t = A : bool t"),
        (
            "type t = { f : 'a. 'a -> 'a }",
            "type t = { f : 'a 'b. 'a -> 'b }",
            "another declaration",
        ),
        ("type t = .. type t += A", "type t = .. exception A", "expected: exception A"),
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
    desk.tycert("check a.json --calculus ocaml")
        .fails(1, "another calculus than is asked for: pure");
    desk.tycert("check a.json --system dm-prime").fails(1, "another system");
    let verdict = desk.tycert("check a.json --calculus pure --system dm").succeeds();
    assert!(verdict.contains("calculus pure (not OCaml's)\n"), "{verdict}");
    desk.tycert("check a.json --assume x:int").fails(2, "--source");
}

/// The verdict on the certificate of one program, for the source of another.
fn tie_in(calculus: &str, certified: &str, source: &str) -> Ran {
    let desk = Desk::new();
    desk.write("a.ml", certified).write("b.ml", source);
    desk.tycert(&format!("infer a.ml --calculus {calculus} -o a.tyc")).succeeds();
    desk.tycert("check a.tyc --source b.ml")
}

#[test]
fn a_file_that_ocaml_rejects_is_said_to_be() {
    let text = "let f = (fun x -> x) (fun x -> x)\nlet p = (f 1, f true)";
    let verdict = tie_in("pure", text, text).succeeds();
    assert!(verdict.contains("(not OCaml's), with 1 warning\n"), "{verdict}");
    assert!(verdict.contains("warning: this verdict is not about OCaml, whose rules reject b.ml"));
    let verdict = tie_in("ocaml", "let f x = x", "let f = λx. x").succeeds();
    assert!(verdict.contains("warning: b.ml is not written in OCaml"), "{verdict}");
    assert!(!tie_in("pure", "let f x = x", "let f x = x").succeeds().contains("warning"));
}

#[test]
fn in_hmx_the_terms_and_the_names_count() {
    for (certified, source, words) in [
        ("let f x = x", "let f x = 1", "the definition of f has another term"),
        ("let f x = x", "let g x = x", "in place of the definition of g"),
        ("let f x = x", "let _ = fun x -> x", "defines something else"),
        ("let a = 1 let b = 2", "let b = 2 let a = 1", "in place of"),
        ("let a = 1", "let a = 1 let b = 2", "number of items is 1, not 2"),
        ("let f = ref", "let f = ( ! )", "another term"),
        ("let f = succ", "let f = pred", "another term"),
    ] {
        assert!(!tie_in("hmx", certified, certified).succeeds().contains("warning"));
        tie_in("hmx", certified, source).fails(1, words);
    }
}

#[test]
fn in_hmx_the_order_must_follow_from_the_one_given() {
    let desk = Desk::new();
    desk.write("a.ml", "let n = 1 + 1");
    for system in ["hmx", "ground"] {
        desk.tycert(&format!("infer a.ml --subtype int<=float --system {system} -o a.json"))
            .succeeds();
        let check = |options: &str| desk.tycert(&format!("check a.json --source a.ml{options}"));
        check("").fails(1, "it assumes int <= float, which no --subtype gives");
        check(" --subtype float<=int").fails(1, "it assumes int <= float");
        check(" --subtype int<=float").succeeds();
        check(" --subtype num<=float --subtype int<=num").succeeds();
    }
    desk.tycert("infer a.ml -o a.json").succeeds();
    desk.tycert("check a.json --source a.ml --subtype int<=float").fails(1, "another calculus");
}

#[test]
fn claims_that_are_not_the_signature_are_shown_beside_it() {
    let private = |to| format!("type t = private int let f (x : t) = (x :> {to})");
    for (calculus, certified, source, signature, proved) in [
        ("ocaml", "let f x = x", "let f (x : int) = x", "int -> int", "'a -> 'a"),
        ("ocaml", "let f (x : int) = x", "let f x = x", "'a -> 'a", "int -> int"),
        ("ocaml", &private("int"), &private("t"), "t -> t", "t -> int"),
        ("ocaml", "let f, _ = [], 1", "let (f : int list), _ = [], 1", "int list", "'a list"),
        ("ocaml", "let f = `A", "let f : [ `A ] = `A", "[ `A ]", "[> `A ]"),
        (
            "pure",
            "let f x y = x",
            "let f (x : 'a) (y : 'a) = x",
            "'a -> 'a -> 'a",
            "'a -> 'b -> 'a",
        ),
        ("hmx", "let f (x : int) = x", "let f (x : bool) = x", "bool -> bool", "int -> int"),
    ] {
        assert!(!tie_in(calculus, certified, certified).succeeds().contains("warning"));
        let verdict = tie_in(calculus, certified, source).succeeds();
        let pair =
            format!("of b.ml\n  signature: val f : {signature}\n     proved: val f : {proved}\n");
        assert!(verdict.contains(&pair), "{verdict}");
    }
}

#[test]
fn an_embedded_text_that_is_not_the_files_is_named() {
    let desk = Desk::new();
    desk.write("a.ml", "let pay x = x + 1").tycert("infer a.ml -o a.json").succeeds();
    desk.write("b.ml", "let pay x = x + 1  \r\n\r\n");
    assert!(!desk.tycert("check a.json --source b.ml").succeeds().contains("warning"));
    desk.write("a.json", desk.text("a.json").replace("x + 1", "x + 9"));
    let verdict = desk.tycert("check a.json --source a.ml").succeeds();
    assert!(
        verdict.ends_with("warning: the embedded text, which pictures show, is not that of a.ml\n")
    );
    let json = desk.tycert("check a.json --source a.ml --json").succeeds();
    let json: serde_json::Value = json.parse().unwrap();
    assert_eq!(json["certificates"][0]["caveats"][0]["about"], "text");
}
