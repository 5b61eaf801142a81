//! `check` and `convert`: what they say of valid and invalid certificates.

use serde_json::{Value, json};

use crate::Desk;

const DETOURS: &str = include_str!("../../examples/detours.json");

fn forged() -> String {
    DETOURS.replace(r#"{"arguments": [6]}"#, r#"{"arguments": [8]}"#)
}

#[test]
fn a_verdict_lists_declarations_assumptions_and_claims() {
    let desk = Desk::new();
    desk.write(
        "a.ml",
        "type +'a box\ntype t = A of int\nlet (f, n) = ((fun (A x) -> succ x), 1);;\n'c'",
    );
    desk.tycert("infer a.ml -o a.tyc").succeeds();
    let verdict = desk.tycert("check a.tyc").succeeds();
    let (headline, statement) = verdict.split_once('\n').unwrap();
    assert!(headline.starts_with("a.tyc: valid, ") && headline.ends_with("in DM', calculus ocaml"));
    let expected = "declared:\n  type t = A of int\n\
        assumed:\n  type +'a box\n  val succ : int -> int\n\
        proved:\n  val f : t -> int\n  val n : int\n  - : char\n";
    assert_eq!(statement, expected);
}

#[test]
fn a_rejection_names_the_step_the_rule_and_the_types() {
    let desk = Desk::new();
    desk.write("a.json", forged());
    let expected = "error: a.json: rejected at step 6 (Inst) for `id`, in item 0 (both)\n  \
        two types differ\n  expected: bool -> bool\n     found: int -> int\n";
    assert_eq!(desk.tycert("check a.json").fails(1, expected).out, "");
    desk.tycert("convert a.json --to dm-prime -o b.json").fails(1, expected);
    desk.tycert("convert a.json --to dm -o b.json").fails(1, expected);
    assert!(!desk.path("b.json").exists());
}

#[test]
fn several_files_are_each_reported_and_any_failure_fails() {
    let desk = Desk::new();
    desk.write("a.json", DETOURS)
        .write("b.json", forged())
        .write("c.json", DETOURS)
        .write("d.json", "");
    let ran = desk.tycert("check a.json b.json c.json d.json");
    let out = ran.fails(1, "b.json: rejected").fails(1, "d.json: the file is empty").out;
    let headlines: Vec<_> =
        out.lines().filter(|line| line.contains("json") || line.contains(" of ")).collect();
    assert!(headlines[0].starts_with("a.json: valid") && headlines[1].starts_with("c.json: valid"));
    assert_eq!(headlines[2..], ["2 of 4 certificates accepted"]);
    desk.tycert("check a.json c.json").succeeds();
    desk.tycert("check a.json b.json missing.json").fails(2, "cannot read missing.json");
}

#[test]
fn json_has_a_verdict_for_each_file() {
    let desk = Desk::new();
    desk.write("a.json", DETOURS).write("b.json", forged());
    let report: Value =
        serde_json::from_str(&desk.tycert("check --json a.json b.json").fails(1, "").out).unwrap();
    assert_eq!(report["valid"], false);
    let [valid, rejected] = &report["certificates"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!((&valid["verdict"], &valid["system"]), (&json!("valid"), &json!("dm")));
    assert_eq!(valid["claims"], json!([{ "name": "both", "type": "int * bool" }]));
    assert_eq!((&rejected["file"], &rejected["verdict"]), (&json!("b.json"), &json!("rejected")));
    assert!(rejected["reason"].as_str().unwrap().contains("step 6 (Inst)"));
}

#[test]
fn a_display_name_cannot_spoof_the_verdict() {
    let desk = Desk::new();
    desk.write("a.json", DETOURS.replace(r#""both""#, r#""x : 'a\n  val y\u001b[2K""#));
    let verdict = desk.tycert("check a.json").succeeds();
    assert!(
        verdict.ends_with("proved:\n  val \"x : 'a\\n  val y\\027[2K\" : int * bool\n"),
        "{verdict}"
    );
}

#[test]
fn two_types_with_one_name_are_told_apart() {
    let desk = Desk::new();
    desk.write("a.ml", "type t = A\ntype u = B\nlet f A = B")
        .tycert("infer a.ml -o a.json")
        .succeeds();
    desk.write("a.json", desk.text("a.json").replace(r#""name":"u""#, r#""name":"t""#));
    assert!(desk.tycert("check a.json").succeeds().contains("val f : t/1 -> t/2\n"));
}

#[test]
fn conversion_goes_to_standard_output_or_in_place() {
    let desk = Desk::new();
    desk.write("a.json", DETOURS);
    let printed = desk.tycert("convert a.json --to dm-prime").succeeds();
    assert_eq!(desk.tycert("convert a.json --to dm-prime -o a.json").succeeds(), "");
    assert_eq!(desk.text("a.json"), printed);
    assert!(desk.tycert("check a.json").succeeds().starts_with("a.json: valid, 10 steps in DM'"));
}
