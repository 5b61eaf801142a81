use std::process::Command;

use tycert_checker::{Format, RenderError, RenderOptions, check, convert, render};
use tycert_schema::System;

use crate::{HOSTILE, IDENTITY, assert_shows, certificate, picture};

fn text(term: &str, options: RenderOptions) -> String {
    picture(&certificate(term, true), options)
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
fn a_path_selects_a_definition_within_another() {
    let program = certificate(
        "module M = struct let f x = 'm' end let g x = let f y = 1.5 in f x \
         let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)",
        false,
    );
    let part = |def| picture(&program, RenderOptions::new().def(def));
    assert_shows(&part("M.f"), &["M.f : ∀α. α → char"]);
    assert_shows(&part("g.f"), &["⊢ λy. 1.5"]);
    assert_shows(&part("odd"), &["odd : int → bool", "⊢ n <> 0"]);
    assert!(!part("odd").contains("n = 0"));
}

#[test]
fn an_instantiation_keeps_its_names_apart() {
    let shown = text("fun x -> List.map (fun y -> [y]) [x] = []", RenderOptions::new());
    assert_shows(&shown, &["List.map : ∀β γ.", "β := α, γ := α list"]);
    let shown = text("let id x = x in let wrap y = id [y] in wrap", RenderOptions::new());
    assert!(!shown.contains("α := α") && !shown.contains("at α"), "{shown}");
}

#[test]
fn a_reference_says_what_it_proves() {
    let program = certificate(include_str!("../../examples/programs/calculator.ml"), false);
    let shown = picture(&program, RenderOptions::new().width(70));
    let lines: Vec<Vec<char>> = shown.lines().map(|line| line.chars().collect()).collect();
    let mut references = 0;
    for (n, line) in lines.iter().enumerate().filter(|(_, line)| line.last() != Some(&':')) {
        for column in (0..line.len()).filter(|&column| line[column] == 'π') {
            let is_a_group = String::from_iter(line).contains(" premise");
            assert!(is_a_group || lines[n + 1].get(column) == Some(&'┈'), "line {n} of\n{shown}");
            references += 1;
        }
    }
    assert!(references > 10);
}

#[test]
fn a_term_that_fits_is_whole() {
    let term = "fun f -> (f \"a string of some length\" \"and another, which is longer\", 1)";
    assert!(!text(term, RenderOptions::new().width(120)).contains('…'));
}

#[test]
fn a_missing_graphviz_is_named() {
    let mut render = Command::new(env!("CARGO_BIN_EXE_tycert"));
    let ran =
        render.args(["render", "-e", "1", "--format", "png"]).env("PATH", "").output().unwrap();
    assert_eq!(ran.status.code(), Some(2));
    assert_shows(
        &String::from_utf8(ran.stderr).unwrap(),
        &["`dot` is not installed", "--layout tree"],
    );
}
