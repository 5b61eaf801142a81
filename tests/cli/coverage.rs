//! The warning for a pattern-matching that is not exhaustive.

use super::Desk;

/// A paragraph is a program, and then `exhaustive` or the example that `ocamlc` gives.
#[test]
fn the_example_is_the_one_that_ocaml_gives() {
    let desk = Desk::new();
    for case in include_str!("coverage.txt").trim_end().split("\n\n") {
        let (program, expected) = case.split_once('\n').unwrap();
        let ran = desk.write("a.ml", program).tycert("infer a.ml");
        let example = ran.err.lines().find_map(|line| line.split_once("is not matched: "));
        assert_eq!(ran.code, Some(0), "{program}");
        assert_eq!(example.map_or("exhaustive", |it| it.1), expected, "{program}");
    }
}

#[test]
fn only_the_first_of_many_warnings_are_shown() {
    let ran = Desk::new().write("a.ml", "let f (Some x) = x\n".repeat(30)).tycert("infer a.ml");
    assert_eq!((ran.code, ran.err.matches("warning: ").count()), (Some(0), 20));
    assert!(ran.err.contains("of 30 warnings"), "{}", ran.err);
}

#[test]
fn a_search_that_would_be_exponential_ends() {
    let columns = ["(true | false)"; 60].join(", ");
    let program = format!("let f = function {columns} -> 0");
    Desk::new().write("a.ml", program).tycert("infer a.ml").succeeds();
}
