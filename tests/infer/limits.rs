use tycert::{ErrorClass, Options, Source};
use tycert_schema::Calculus;

use crate::certified;

/// A function whose result has 2^(2^n) leaves as a tree.
fn doubling(n: usize) -> String {
    let lets: String = (0..n).map(|n| format!("let f{} x = f{n} (f{n} x) in ", n + 1)).collect();
    format!("let f = let f0 x = (x, x) in {lets} f{n}")
}

#[test]
fn a_type_too_large_for_a_tree_is_printed_with_its_sharing() {
    let signature = certified(&doubling(7), &Options::default()).unwrap();
    assert!(signature.contains("as 'b") && signature.len() < 20_000, "{signature}");
}

#[test]
#[ignore = "takes a gigabyte"]
fn a_graph_of_types_past_the_limit_is_declined() {
    let error =
        tycert::infer(&Source::new("a.ml", &doubling(40)), &Options::default()).unwrap_err();
    assert!(
        error.class() == ErrorClass::Limit && error.message().contains("graph of types"),
        "{error}"
    );
}

#[test]
fn every_sort_of_nesting_goes_deep() {
    const LEVELS: usize = 20_000;
    for (start, before, core, after) in [
        ("let x = ", "Some (", "0", ")"),
        ("let x = ", "(0, ", "0", ")"),
        ("let x = ", "match 0 with _ -> ", "0", ""),
        ("let x = ", "(); ", "0", ""),
        ("let x = ", "", "0", " |> succ"),
        ("let f = function ", "Some (", "_", ") -> 0"),
        ("let f = function ", "0 | ", "_ -> 0", ""),
        ("type t = ", "", "int", " list"),
        ("", "module M = struct ", "", " end"),
    ] {
        let (closing, end) = after.split_at(after.find(" ->").unwrap_or(after.len()));
        let program =
            format!("{start}{}{core}{}{end}", before.repeat(LEVELS), closing.repeat(LEVELS));
        let inferred = tycert::infer(&Source::new("a.ml", &program), &Options::default());
        let inferred =
            inferred.unwrap_or_else(|error| panic!("{before}{after}: {}", error.message()));
        assert!(tycert_checker::check(inferred.certificate()).is_ok(), "{before}{after}");
    }
}

/// At this depth, quadratic work would be past the limit.
#[test]
fn nested_kinds_take_linear_work() {
    const LEVELS: usize = 40_000;
    for (calculus, before, after) in [
        (Calculus::Ocaml, "`A (", ")"),
        (Calculus::Ocaml, "object method m = ", " end"),
        (Calculus::Pure, "{ a = ", " }"),
    ] {
        let program = format!("let _ = {}0{}", before.repeat(LEVELS), after.repeat(LEVELS));
        let options = Options::default().calculus(calculus);
        let inferred = tycert::infer(&Source::new("a.ml", &program), &options);
        let inferred = inferred.unwrap_or_else(|error| panic!("{before}: {}", error.message()));
        assert!(tycert_checker::check(inferred.certificate()).is_ok(), "{before}");
    }
}
