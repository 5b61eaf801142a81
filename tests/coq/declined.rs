//! What the export leaves out is declined by name, and what is too large under a named limit.

use tycert::{ErrorClass, Options, Source};
use tycert_schema::{Calculus, Certificate};

use crate::{infer, infer_ocaml, try_export};

#[track_caller]
fn assert_refused(certificate: &Certificate, class: ErrorClass, words: &str) {
    let error = try_export(certificate).map(drop).expect_err(words);
    assert_eq!(error.class(), class);
    assert!(error.message().contains(words), "{}", error.message());
}

#[test]
fn another_calculus_is_declined() {
    let options = Options::default().calculus(Calculus::Hmx);
    let inferred = tycert::infer(&Source::new("test.ml", "let f x = x"), &options).unwrap();
    assert_refused(&inferred.into_certificate(), ErrorClass::Declined, "the calculus `hmx`");
}

#[test]
fn constructs_outside_the_rules_are_declined_by_name() {
    for (program, construct) in [
        ("let f o = o#m", "objects"),
        ("let f x = (x : [`A] :> [`A | `B])", "coercions"),
        ("type t = private int let f (x : t) = x", "private types"),
        ("let rec f x = x and l : 'a. 'a list = (fun () -> []) ()", "a recursive group"),
    ] {
        assert_refused(&infer_ocaml(program), ErrorClass::Declined, construct);
    }
}

#[test]
fn a_deep_derivation_is_past_a_limit() {
    let program = format!("let x = {}0", "let x = 0 in ".repeat(100_000));
    assert_refused(&infer(&program), ErrorClass::Limit, "nest more than");
}

#[test]
fn a_type_with_an_exponential_tree_is_past_a_limit() {
    let program = format!("let f x = {}0", "let x = (x, x) in ".repeat(100));
    assert_refused(&infer(&program), ErrorClass::Limit, "nodes");
}

#[test]
fn long_lists_and_strings_are_past_a_limit() {
    let many = |text: &dyn Fn(usize) -> String| (0..3_000).map(text).collect::<String>();
    for (program, things) in [
        (format!("let t = (0{})", ", 0".repeat(3_000)), "elements in a list"),
        (format!("let s = \"{}\"", "s".repeat(3_000)), "bytes in a string"),
        (many(&|n| format!("let x{n} = 0\n")), "items"),
        (many(&|n| format!("type t{n} = C{n} let _ = C{n}\n")), "data types"),
    ] {
        assert_refused(&infer(&program), ErrorClass::Limit, things);
    }
}
