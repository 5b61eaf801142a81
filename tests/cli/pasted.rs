//! Text as people paste or type it, and the hints for a beginner's slips.

use crate::Desk;

#[test]
fn pasted_text_is_read_with_a_note() {
    let desk = Desk::new();
    let session = "# let cell = ref [];;\nval cell : '_weak1 list ref = {contents = []}\n\
                   # cell := [1];;\n- : unit = ()\n";
    for (text, signature, note) in [
        (session, "val cell : int list ref\n", "toplevel session"),
        ("utop # let sq n = n * n;;", "val sq : int -> int\n", "toplevel session"),
        ("λf x. f x x\n", "- : ('a -> 'a -> 'b) -> 'a -> 'b\n", "one expression"),
        ("\\f a -> f (f a)", "- : ('a -> 'a) -> 'a -> 'a\n", "`fun x -> e`"),
        ("fn a => fn k => k a", "- : 'a -> ('a -> 'b) -> 'b\n", "`fn x => e`"),
        ("λv:α. v", "- : 'a -> 'a\n", "Greek"),
        // This is OCaml, so the signature is what `ocamlc -i` prints.
        ("fun x -> x + 1", "", "- : int -> int"),
    ] {
        let ran = desk.write("a.ml", text).tycert("infer a.ml -o a.tyc").fails(0, note);
        assert_eq!(ran.out, signature, "{text}");
        assert_eq!(desk.tycert("check a.tyc --source a.ml").code, Some(0), "{text}");
    }
    let ran = desk.run(&["infer", "-e", "let one = 1;;"]).fails(0, "read as a file");
    assert_eq!(ran.out, "val one : int\n");
}

#[test]
fn an_error_in_a_session_keeps_its_place() {
    let desk = Desk::new();
    desk.write("a.ml", "# let x = 1;;\nval x : int = 1\n# x + true;;\n");
    desk.tycert("infer a.ml").fails(1, "a.ml:3:7");
}

#[test]
fn ocaml_that_looks_like_sml_is_ocaml() {
    let desk = Desk::new();
    let defined = "let ( => ) a b = (a, b) and fn = succ and x = 1 in fn x => x";
    assert_eq!(desk.run(&["infer", "-e", defined]).succeeds(), "- : int * int\n");
    let assumed = ["( => ) : int -> int -> bool", "fn : int -> int"];
    let line = ["infer", "-e", "fn 1 => 1", "--assume", assumed[0], "--assume", assumed[1]];
    assert_eq!(desk.run(&line).succeeds(), "- : bool\n");
}

#[test]
fn a_slip_gets_a_hint_that_names_its_cause() {
    let desk = Desk::new();
    for (text, hint) in [
        ("let total l = match l with [] -> 0 | h :: t -> h + total t", "`let rec`"),
        ("let even n = n = 0 || odd (n - 1) and odd n = even n in even", "`let rec`"),
        ("fun x -> if x then 1", "no `else`"),
        ("fun x -> if x then (print_newline (); 1)", "no `else`"),
        ("let r = ref 0 in r + 1", "`!r`"),
        ("let r = ref [] in List.length r", "`!r`"),
        ("let add x y = x + y in add (1, 2 * 3)", "`add 1 (2 * 3)`"),
        ("let first (x, _) = x in first 1 2", "`f (a, b)`"),
        ("List.map succ [1, 2, 3]", "separated by `;`"),
        ("let l = [1, 2] in List.map succ l", "this has one tuple"),
        ("(function [a, b] -> a + b | _ -> 0) [1; 2]", "this has one tuple"),
        ("max (1, 2) + 1", "`max 1 2`"),
        ("let r = ref 0 in r > 0", "a `!` is missing"),
        ("In_channel.input_line stdin", "OCaml 4.14 has `In_channel`"),
        ("List.take 1 []", "OCaml 5.3 has `List.take`"),
        ("let id = Fun.id Fun.id in (id 1, id true)", "--calculus pure"),
    ] {
        desk.run(&["infer", "-e", text]).fails(1, hint);
    }
}

#[test]
fn no_hint_is_given_where_it_would_not_help() {
    let desk = Desk::new();
    for (text, hint) in [
        ("let f x = 1 in g", "`let rec`"),
        ("fun x -> if x then print_int true", "`else`"),
        ("let r = ref true in r + 1", "`!r`"),
        ("List.map succ [(1, 2)]", "`;`"),
        ("List.tak", "OCaml"),
        ("let r = ref [] in r := [1]; r := [true]", "--calculus pure"),
    ] {
        let ran = desk.run(&["infer", "-e", text]).fails(1, "type error");
        assert!(!ran.err.contains(hint), "{}", ran.err);
    }
}
