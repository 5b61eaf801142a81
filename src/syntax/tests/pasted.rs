//! What pasted text is read as.

use crate::source::Source;
use crate::syntax::pasted::{Reading, read};

fn file(text: &str) -> Reading {
    read(Source::new("a.ml", text), false, true)
}

#[track_caller]
fn assert_read(table: &[(&str, &str)]) {
    for (text, expected) in table {
        let reading = file(text);
        assert_eq!(reading.source.text(), *expected, "{text}");
        assert!(!reading.notes.is_empty(), "{text}");
    }
}

#[test]
fn a_session_keeps_its_phrases_in_their_places() {
    assert_read(&[
        ("# let x = 1;;\nval x : int = 1\n# x;;\n- : int = 1", "  let x = 1;;\n\n  x;;\n"),
        (
            "utop # let f x =\n  x;; (* id *)\nval f : 'a -> 'a = <fun>\n",
            "       let f x =\n  x;;\n\n",
        ),
        ("utop # succ 1;;\r\n- : int = 2\r\n", "       succ 1;;\n\n"),
        ("utop[0]> let x = 1\nutop[1]> let y = 2", "         let x = 1\n         let y = 2"),
        ("# let x = 1\n# let y = 2\n#", "  let x = 1\n  let y = 2\n "),
        (
            "$ ocaml\n  OCaml version 4.13.1\n\n# #use \"a.ml\";;\n# f \";;\";;\n\"(*\n",
            "\n\n\n \n  f \";;\";;\n\n",
        ),
        ("# \"a\n# b\";;\n", "  \"a\n# b\";;\n"),
        ("#let x = 1;;\nval x : int = 1\n# #x;;", " let x = 1;;\n\n  #x;;"),
        ("# 1 + 1;;\n- : int = 2\n", "  1 + 1;;\n\n"),
        ("let x = 1;;\nval x : int =\n  1\nlet y = x;;\n", "let x = 1;;\n\n\nlet y = x;;\n"),
    ]);
}

#[test]
fn other_notations_are_respelt() {
    assert_read(&[
        ("\\f a -> f (\\(x, y) _ -> a)", "fun f a -> f (fun (x, y) _ -> a)"),
        ("λx -> λy : int -> int. y", "fun x -> λy : int -> int. y"),
        ("fn a => fn (k : int -> int) => k a", "fun a -> fun (k : int -> int) -> k a"),
        ("λv:α×β→α. v \"α\" (* β *)", "λv:'a * 'b -> 'a. v \"α\" (* β *)"),
        ("λv:α. λw:'a. v", "λv:'alpha. λw:'a. v"),
    ]);
}

#[test]
fn what_may_be_ocaml_is_left_alone() {
    let samples = include_str!("samples.txt").lines();
    for text in samples.chain([
        "let ( => ) a b = b let fn x = x let y = fn y => 1",
        "open Implications let y = fn y => 1",
        "let y = M.(fn y => 1)",
        "# 1 \"a.mll\"\nlet x = 1",
        "let x = o\n# m;;\nlet y = 2",
        "(*\n# let x = 1;;\n*) let s = \"\\\\x -> fn x => α\"",
        "module type S = sig ;;\nval x : t type u = v end",
        "let x = 1;;\nval x : int",
        "val x : int = 1",
        "let x = 1;;\nval y = 2",
    ]) {
        assert_eq!(file(text).source.text(), text);
    }
    for text in ["fn x => x", "utop # m"] {
        assert_eq!(read(Source::new("a.ml", text), false, false).source.text(), text);
    }
}

#[test]
fn the_form_follows_the_text() {
    let form = |text, is_expression| {
        let reading = read(Source::new("a.ml", text), is_expression, true);
        (reading.is_expression, reading.defines_nothing, reading.notes.len())
    };
    assert_eq!(form("let x = 1;;", true), (false, false, 1));
    assert_eq!(form("let x = 1 in x", true), (true, false, 0));
    assert_eq!(form("", true), (true, false, 0));
    assert_eq!(form("λx. x", false), (true, false, 1));
    assert_eq!(form("rec f x. f x", false), (true, false, 1));
    assert_eq!(form("let id = λx. x", false), (false, false, 0));
    assert_eq!(form("let rec f x = f x in f", false), (false, true, 0));
    assert_eq!(form("let y = f ~(x : t)", false), (false, false, 1));
}
