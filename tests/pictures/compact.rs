use tycert_checker::{Format, RenderOptions, check, convert};
use tycert_schema::System;

use crate::page_data::Proof;
use crate::{INSERT, assert_shows, certificate, picture};

/// Each step of the compact view, level by level.
fn steps(term: &str) -> Vec<String> {
    let page = picture(&certificate(term, true), RenderOptions::new().format(Format::Html));
    let steps = Proof::of(&page, "compact").steps.into_iter();
    steps.map(|step| format!("{} {}", step.rule, step.subject).trim().to_owned()).collect()
}

#[test]
fn each_construct_is_one_step() {
    for (term, expected) in [
        ("fun x -> x + 1", &["Abs λx. x + 1", "Op x + 1", "x"][..]),
        ("fun f x -> f x 1 'a'", &["Abs λf. λx. f x 1 'a'", "Call f x 1 'a'", "x"]),
        ("fun f -> f 1", &["Abs λf. f 1", "App f 1", "f"]),
        ("fun r -> succ !r", &["Abs λr. succ !r", "Call succ !r", "Op !r", "r"]),
        ("fun x -> [1; x; 3]", &["Abs λx. [1; x; 3]", "List [1; x; 3]", "x"]),
        ("fun x -> 1 :: x", &["Abs λx. 1 :: x", "Constr 1 :: x", "x"]),
        ("let f x = x in f 1", &["Let let f = λx. x in f 1", "Abs λx. x", "App f 1", "x", "Var f"]),
        ("function Some (x, _) -> x", &["Function λ(Some (x, _)). x", "Pat pat Some (x, _)", "x"]),
        ("1", &["Const 1"]),
    ] {
        assert_eq!(steps(term), expected);
    }
}

#[test]
fn it_only_abbreviates() {
    let queens = certificate(include_str!("../../examples/programs/queens.ml"), false);
    for certificate in [convert(&check(&queens).unwrap(), System::Dm).unwrap(), queens] {
        let page =
            picture(&certificate, RenderOptions::new().format(Format::Html).def("solutions"));
        let [full, compact] = ["full", "compact"].map(|view| Proof::of(&page, view).steps);
        assert!(compact.len() * 3 < full.len() * 2);
        for step in &compact {
            let is_same =
                |it: &&crate::page_data::Shown| (&it.subject, &it.ty) == (&step.subject, &step.ty);
            let mut same = full.iter().filter(is_same);
            assert!(
                same.any(|it| step.rule.is_empty() || it.context == step.context),
                "{}",
                step.subject
            );
        }
    }
}

#[test]
fn insert_is_two_trees_on_one_page() {
    for format in [Format::Text, Format::Typst] {
        let shown =
            picture(&certificate(INSERT, false), RenderOptions::new().compact(true).format(format));
        assert_eq!(shown.matches('π').count(), 2, "{shown}");
    }
    let shown = picture(&certificate(INSERT, false), RenderOptions::new().compact(true));
    assert!(shown.lines().count() <= 60);
    assert_shows(&shown, &["this abbreviates the full derivation"]);
}

#[test]
fn long_chains_and_wide_steps_stay_within_a_page() {
    let lets = "let x = succ 1 in ".repeat(3_000);
    let list = vec!["succ (succ x)"; 3_000].join("; ");
    let shown =
        picture(&certificate(&format!("{lets}[{list}]"), true), RenderOptions::new().compact(true));
    assert_eq!(shown.lines().find(|line| line.chars().count() > 100), None);
    assert!(
        shown.split("\nπ").all(|figure| figure.contains("Γ₀ =") || figure.lines().count() < 60)
    );
}
