//! What is declined, what is wrong, and what is said of each.

use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;
use crate::syntax::{Interner, parse_assumption, parse_implementation, parse_interface};

fn fault(text: &str) -> Error {
    parse_implementation(&Source::new("a.ml", text), &mut Interner::default()).expect_err(text)
}

#[test]
fn valid_ocaml_beyond_the_language_is_declined_by_name() {
    for (text, construct) in [
        ("class c = object end", "classes"),
        ("new c", "classes"),
        ("object val x = 1 end", "instance variables"),
        ("object method private m = 1 end", "private methods"),
        ("let é = 1", "accented letters in names, which OCaml has from 5.3 on"),
        ("match x with effect E, k -> 0", "OCaml 5's effect handlers"),
        ("type t = M.(u list)", "OCaml 5's local opens in types"),
        ("let \\#mod = 1", "OCaml 5's raw names, `\\#name`"),
        ("f {%sql|select|}", "extension nodes"),
        ("[@@@ocaml.alert \"@all\"]", "alerts that are errors"),
        ("let%lwt x = a in b", "extension nodes"),
        ("A x [%%expect {||}]", "extension nodes"),
        ("A (x, y) [@explicit_arity]", "the attribute `explicit_arity`"),
    ] {
        let error = fault(text);
        assert_eq!((error.class(), error.message()), (ErrorClass::Declined, construct), "{text}");
    }
}

#[test]
fn a_syntax_error_says_what_and_where() {
    for (text, column, words) in [
        ("let x = (1 + 2", 15, "expected `)`, found the end of the input"),
        ("let x = 1 +", 12, "expected an expression"),
        ("let = 1", 5, "expected a pattern, found `=`"),
        ("if a b", 7, "expected `then`"),
        ("let x = 1 let y = 2 in y", 21, "needs `;;` before it"),
        ("if a then b; c else d", 16, "needs `begin … end`"),
        ("Node l r", 8, "a constructor takes only one argument"),
        ("x <- 1", 1, "a reference takes `:=`"),
        ("a.b <- assert c d", 17, "found `d`"),
        ("let f [@a] x = 1", 12, "expected `=`"),
        ("fun M.(x : t) -> 0", 10, "expected `)`"),
        ("val x : int", 1, "an interface"),
        ("#use \"a.ml\";;", 1, "toplevel"),
        ("(* (* *)", 1, "this comment is never closed"),
        ("f (*) 1", 3, "`( * )`"),
        ("\"abc", 1, "this string is never closed"),
        ("\"\\300\"", 2, "escape out of range"),
        ("'é'", 1, "more than one byte"),
        ("12ab", 1, "invalid number"),
        ("4611686018427387905", 1, "does not fit in `int`"),
        ("1 [@a let let]", 11, "an attribute's payload must be OCaml"),
        ("1 [@]", 5, "expected the name of the attribute, found `]`"),
        ("a ## b", 3, "reserved for preprocessors"),
        ("# 1 \"a.ml\nx", 5, "never closed"),
        ("(* \"\\u{D800}\" *)", 5, "escape out of range"),
        ("f ~to:1", 3, "the keyword `to` cannot be a label"),
        ("type t = ~x:int -> int", 10, "a label has no `~`"),
        ("type t = x:int", 15, "expected `->`"),
        ("let f : type a. 'a -> a = g", 17, "reserved for the local type `a`"),
        ("(module M : sig end)", 13, "the name of a module type"),
        ("(module M : S with type 'a t = int)", 20, "the form `type t = …`"),
        ("λx x", 5, "expected `.`"),
    ] {
        let error = fault(text);
        let shown = error.to_string();
        assert_eq!(error.class(), ErrorClass::Syntax, "{shown}");
        assert!(shown.contains(words) && shown.contains(&format!("a.ml:1:{column}\n")), "{shown}");
    }
}

#[test]
fn characters_pasted_from_a_document_are_named() {
    for (text, message) in [
        ("f “a”", "illegal curly double quote (U+201C)"),
        ("f ‘a’", "illegal curly single quote (U+2018)"),
        ("type ’a t", "illegal curly single quote (U+2019)"),
        ("let\u{A0}x = 1", "illegal non-breaking space (U+00A0)"),
        ("x\u{200B}", "illegal zero-width character (U+200B)"),
        ("1 − 2", "illegal typographic dash (U+2212)"),
        ("fun x → x", "illegal arrow character (U+2192)"),
    ] {
        assert_eq!(fault(text).message(), message);
    }
}

#[test]
fn a_string_that_a_curly_quote_fails_to_close_says_so() {
    let shown = fault("print_string \"hello”").to_string();
    assert!(shown.contains("curly"), "{shown}");
}

#[test]
fn interfaces_and_assumptions_take_only_specifications() {
    let (mut names, source) = (Interner::default(), |text| Source::new("a.mli", text));
    let signature = "type t val x : t exception E module M : sig val ( + ) : t end module N = M";
    assert_eq!(parse_interface(&source(signature), &mut names).unwrap().root.len(), 5);
    let error = parse_interface(&source("let x = 1"), &mut names).unwrap_err();
    assert_eq!(error.class(), ErrorClass::Syntax);
    let error = parse_interface(&source("class c : object end"), &mut names).unwrap_err();
    assert_eq!(error.class(), ErrorClass::Declined);

    let (name, _) = parse_assumption(&source("( + ) : 'a -> '_b"), &mut names).unwrap().root;
    assert_eq!(&names[name.symbol], "+");
    let error = parse_assumption(&source("x = 1"), &mut names).unwrap_err();
    assert_eq!(error.message(), "expected `:`, found `=`");
}
