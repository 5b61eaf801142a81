use std::process::Command;

use tycert_checker::{Format, RenderError, RenderOptions, check, convert, render};
use tycert_schema::{Polytype, StepId, System, TypeId};

use crate::{HOSTILE, IDENTITY, certificate, picture};

fn text(term: &str, options: RenderOptions) -> String {
    picture(&certificate(term, true), options)
}

#[track_caller]
fn assert_shows(picture: &str, all: &[&str]) {
    all.iter().for_each(|words| assert!(picture.contains(words), "no {words} in\n{picture}"));
}

#[test]
fn side_conditions_and_contexts_are_shown_in_both_systems() {
    let direct = certificate(IDENTITY, true);
    let shared = ["generalise α", "α := bool", "Γ₁ = id : ∀α. α → α"];
    assert_shows(&picture(&direct, RenderOptions::new()), &[&shared[..], &["─ Var"]].concat());
    let declarative = convert(&check(&direct).unwrap(), System::Dm).unwrap();
    assert_shows(
        &picture(&declarative, RenderOptions::new()),
        &[&shared[..], &["Taut", "Inst", "Gen"]].concat(),
    );
}

#[test]
fn shadowed_names_stay_distinct() {
    assert_shows(
        &text("fun x -> fun x -> x", RenderOptions::new()),
        &["λx. λx₁. x₁", "Γ₁ = Γ₀, x₁ : β"],
    );
}

#[test]
fn the_nameless_form_has_indices_atoms_and_avoidance_sets() {
    assert_shows(
        &text(IDENTITY, RenderOptions::new().nameless(true)),
        &["#0", "∀α₀ ∉ L₀", "∀x₀ ∉ L₀"],
    );
}

#[test]
fn text_fits_the_width_and_may_be_ascii() {
    let program = certificate(include_str!("../../examples/programs/calculator.ml"), false);
    for width in [60, 80, 120] {
        let text = picture(&program, RenderOptions::new().width(width));
        assert_eq!(text.lines().find(|line| line.chars().count() > width), None);
        assert_shows(&text, &["π₂:"]);
    }
    assert!(picture(&program, RenderOptions::new().ascii(true)).is_ascii());
    assert!(text(HOSTILE, RenderOptions::new().ascii(true)).is_ascii());
}

#[test]
fn a_definition_and_a_depth_select_a_part() {
    let program = certificate("let a = 'a' let f x = let inner y = (x, [y]) in inner 1", false);
    let part = |options: RenderOptions| picture(&program, options);
    assert!(!part(RenderOptions::new().def("f")).contains("char"));
    // The context still has what the hidden steps bound.
    assert_shows(&part(RenderOptions::new().def("inner")), &["x : α", "⊢ λy. (x, [y])"]);
    assert!(!part(RenderOptions::new().def("f").depth(2)).contains("Tuple"));
    let error = render(&program, &RenderOptions::new().def("g")).unwrap_err();
    assert!(
        matches!(&error, RenderError::NoSuchDefinition(words) if words.ends_with("a, f")),
        "{error}"
    );
}

#[test]
fn a_doubly_exponential_type_is_named_and_not_written_out() {
    let lets: String = (0..8).map(|n| format!("let f{} x = f{n} (f{n} x) in ", n + 1)).collect();
    assert!(text(&format!("let f0 x = (x, x) in {lets} f8"), RenderOptions::new()).len() < 200_000);
}

#[test]
fn kinds_are_drawn_with_their_cycles() {
    let map = certificate(include_str!("../../examples/structural/map.ml"), false);
    assert_shows(&picture(&map, RenderOptions::new().kinds(true)), &["at most {`Cons, `Nil}", "↺"]);
}

#[test]
fn users_text_stays_text() {
    let hostile = certificate(HOSTILE, true);
    let draw = |format| picture(&hostile, RenderOptions::new().format(format).width(300));
    assert!(
        !draw(Format::Text).contains('\x1b') && draw(Format::Text).contains("</script><b>&amp;")
    );
    assert!(!draw(Format::Svg).contains("<b>") && draw(Format::Svg).contains("&lt;b&gt;&amp;amp;"));
    let page = draw(Format::Html);
    assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
}

#[test]
fn a_rejected_certificate_is_drawn_with_the_step_that_fails() {
    let mut forged = certificate("(fun x -> x) true", true);
    forged.steps[StepId(0)].ty = Polytype::Type(TypeId(1));
    let drawn = render(&forged, &RenderOptions::new()).unwrap();
    assert!(!drawn.is_proof());
    assert_shows(str::from_utf8(drawn.bytes()).unwrap(), &["No proof", "Abs ✗"]);
}

#[test]
fn an_ill_typed_term_is_drawn_as_an_attempt() {
    for (term, marked) in [
        ("(fun x -> x + 1) true", "App ✗"),
        ("fun x -> x x", "App ✗"),
        ("if 1 then 2 else 3", "If ✗"),
        ("function 0 -> 1 | 'a' -> 2", "✗"),
        ("1 2", "App ✗"),
    ] {
        let ran = Command::new(env!("CARGO_BIN_EXE_tycert"))
            .args(["render", "-e", term])
            .output()
            .unwrap();
        assert_eq!(ran.status.code(), Some(1));
        assert_shows(&String::from_utf8(ran.stdout).unwrap(), &["Attempt", "No proof", marked]);
    }
}

#[test]
fn a_missing_graphviz_is_named() {
    let mut render = Command::new(env!("CARGO_BIN_EXE_tycert"));
    let ran =
        render.args(["render", "-e", "1", "--format", "png"]).env("PATH", "").output().unwrap();
    assert_eq!(ran.status.code(), Some(2));
    assert_shows(&String::from_utf8(ran.stderr).unwrap(), &["`dot` is not installed"]);
}
