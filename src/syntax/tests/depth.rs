//! Deep programs are parsed and dropped on a test thread's small stack.

use crate::diagnostic::ErrorClass;
use crate::source::Source;
use crate::syntax::{Interner, parse_implementation};

fn outcome(text: &str) -> Result<(), ErrorClass> {
    let parsed = parse_implementation(&Source::new("a.ml", text), &mut Interner::default());
    parsed.map(drop).map_err(|error| error.class())
}

/// Each row is a start, what opens a level, the core, and what closes a level.
#[track_caller]
fn assert_nests(rows: &[[&str; 4]]) {
    for [start, open, core, close] in rows {
        let text = [*start, &open.repeat(100_000), core, &close.repeat(100_000)].concat();
        assert_eq!(outcome(&text), Ok(()), "{open}");
    }
}

#[test]
fn expressions_nest() {
    assert_nests(&[
        ["", "(", "x", ")"],
        ["", "[", "x", "]"],
        ["", "{", "x", " with a}"],
        ["", "! ", "x", ""],
        ["", "- ", "x", ""],
        ["", "x::", "x", ""],
        ["", "x;", "x", ""],
        ["", "λx.", "x", ""],
        ["", "M.(", "x", ")"],
        ["", "x.(", "x", ")"],
        ["", "x.a<-", "x", ""],
        ["", "let x=", "x", " in x"],
        ["", "if x then x else ", "x", ""],
        ["", "object method m=", "x", " end"],
    ]);
}

#[test]
fn patterns_types_modules_and_comments_nest() {
    for (open, close) in [("A ", ""), ("{a=", "}"), ("M.(", ")"), ("[", "]"), ("lazy(", ")")] {
        let text = format!("let {}x{} = 0", open.repeat(100_000), close.repeat(100_000));
        assert_eq!(outcome(&text), Ok(()), "{open}");
    }
    assert_nests(&[
        ["type t=", "(", "t", ")"],
        ["type t=", "t->", "t", ""],
        ["type t=", "[`A of ", "t", "]"],
        ["type t= ", "<m: ", "t", " >"],
        ["", "module M=struct ", "", " end"],
        ["module M=", "F(", "M", ")"],
        ["module M=", "functor()->", "M", ""],
        ["module type S=", "S->", "S", ""],
        ["module type S=", "sig module M:", "S", " end"],
        ["module type S=sig end with module M=", "F(", "M", ")"],
        ["", "(module(val ", "x", "))"],
        ["", "fun?(x=", "x", ")->x"],
        ["", "(* ", "", " *)"],
        ["x", "[@a x", "", "]"],
    ]);
}

#[test]
fn an_error_at_depth_is_reported() {
    assert_eq!(outcome(&"(".repeat(100_000)), Err(ErrorClass::Syntax));
}

#[test]
fn nesting_has_a_limit() {
    assert_eq!(outcome(&"! ".repeat(1_000_001)), Err(ErrorClass::Limit));
}
