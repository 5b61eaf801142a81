use tycert_checker::{RenderOptions, render};
use tycert_schema::{Polytype, StepId, TypeId};

use crate::{assert_shows, certificate, render_file};

const TWO: &str = "let id x = x\nlet bad f = (f 1, f true)\n";

#[test]
fn a_rejected_certificate_claims_no_step_that_was_not_judged() {
    let mut forged = certificate("(fun x -> x) true", true);
    forged.steps[StepId(0)].ty = Polytype::Type(TypeId(1));
    let drawn = render(&forged, &RenderOptions::new()).unwrap();
    assert!(!drawn.is_proof());
    let all = ["No proof", "Abs ✗", "Var ?", "Const ?", "─ App\n", "has not been judged"];
    assert_shows(str::from_utf8(drawn.bytes()).unwrap(), &all);
}

#[test]
fn the_banner_of_a_rejected_certificate_has_the_trees_names() {
    let mut forged = certificate("fun x y -> x", true);
    let Polytype::Type(ty) = forged.steps[StepId(1)].ty else { panic!("DM' states types") };
    forged.steps[StepId(0)].ty = ty.into();
    let drawn = render(&forged, &RenderOptions::new()).unwrap();
    let all = ["expected: α\n", "found: β → α\n", "β → α ≠ α"];
    assert_shows(str::from_utf8(drawn.bytes()).unwrap(), &all);
}

#[test]
fn each_wrong_step_is_marked_with_its_reason() {
    for (term, rule, marks, reason) in [
        ("(fun x -> x + 1) true", "App ✗", 1, "bool ≠ int"),
        ("1.0 + 2.0", "App ✗", 2, "float ≠ int"),
        ("[1; true; \"a\"]", "Constr ✗", 2, "string ≠ int"),
        ("fun x -> x x", "App ✗", 1, "α → β ≠ α"),
        ("if 1 then 2 else 3", "If ✗", 1, "int ≠ bool"),
        ("function 0 -> 1 | 'a' -> 2", "Function ✗", 1, "char ≠ int"),
        ("fun x -> (x : [`A | `B] :> [`A])", "Equal ✗", 1, "─ Coerce"),
        ("1 2", "App ✗", 1, "int is not a function"),
    ] {
        let ran = render_file(&format!("let it = {term}"), &[]);
        assert_eq!((ran.code, ran.out.matches(rule).count()), (1, marks), "{}", ran.out);
        assert_shows(&ran.out, &["Attempt", "No proof", reason]);
    }
}

#[test]
fn the_banner_has_the_place_and_the_trees_names() {
    let ran = render_file(TWO, &[]);
    assert_shows(&ran.out, &["a.ml:2:21: this expression has type `bool`", "bad has no type"]);
    assert!(!ran.out.contains('∀'));
    let ran = render_file("let f g x = (g x, [x] + 1)", &[]);
    assert_shows(&ran.out, &["has type `α list`, but `int` was expected", "[x] : α list"]);
}

#[test]
fn a_clash_that_no_step_shows_is_said_to_be_elsewhere() {
    let ran = render_file("let it = (1 : bool)", &[]);
    assert!(ran.out.contains('✗') || ran.out.contains("annotation"), "{}", ran.out);
    assert_eq!(ran.code, 1);
}

#[test]
fn a_good_definition_is_drawn_whatever_its_siblings() {
    for file in [
        TWO,
        "let bad = 1 + true\nlet id x = x",
        "let id x = x\nclass c = object end",
        "class c = object end\ntype t = A\nlet same y = y\nlet bad x = same x + true\nlet id x = ignore A; same x",
    ] {
        let ran = render_file(file, &["--def", "id"]);
        assert_eq!(ran.code, 0, "{}", ran.err);
        assert_shows(&ran.out, &["Derivation", "id : ∀α. α → α"]);
        assert_shows(&ran.err, &["the file is not certified"]);
    }
}

#[test]
fn a_definition_is_not_drawn_without_what_it_needs() {
    for file in [
        "let one = 1\nlet one = 1 + true\nlet it = one",
        "let one = 1\nlet two, one = (2, 1 + true)\nlet it = one",
        "let ( + ) a b = a + true\nlet it = 1 + 2",
        "let it = 1\nlet it = 1 + true",
        "let other = 'a' + 1\nlet it = 1 + true",
    ] {
        let ran = render_file(file, &["--def", "it"]);
        assert_eq!(ran.code, 1, "{file}");
        assert_shows(&ran.out, &["No proof", "bool ≠ int"]);
    }
    let opened = "let one = 1\nopen struct class c = object end let one = 'a' end\nlet it = one";
    assert_eq!(render_file(opened, &["--def", "it"]).code, 3);
}
