//! `infer`: what it prints, and its exit codes.

use std::fs::File;

use crate::{Desk, Ran, TYCERT};

#[test]
fn prints_the_signature_and_nothing_else() {
    let desk = Desk::new();
    desk.write("a.ml", "type t = A | B\nlet id x = x\nlet r = ref []\n");
    let signature = "type t = A | B\nval id : 'a -> 'a\nval r : '_weak1 list ref\n";
    assert_eq!(desk.tycert("infer a.ml -o a.json").succeeds(), signature);
    assert_eq!(desk.tycert("infer a.ml --system dm -o a.tyc").succeeds(), signature);
    let piped = Ran::of(
        desk.command(TYCERT).args(["infer", "-"]).stdin(File::open(desk.path("a.ml")).unwrap()),
    );
    assert_eq!(piped.succeeds(), signature);
}

#[test]
fn an_expression_may_start_with_a_minus() {
    assert_eq!(Desk::new().run(&["infer", "-e", "-1"]).succeeds(), "- : int\n");
}

#[test]
fn open_terms_take_assumptions_and_interfaces() {
    let desk = Desk::new();
    desk.write("util.mli", "type t\nval make : 'a -> t\n");
    let arguments = ["infer", "-e", "(Util.make x, make (f 1), f true)", "--env", "util.mli"];
    let assumed = ["--assume", "x : int", "--assume", "f : 'a -> 'a"];
    assert_eq!(
        desk.run(&[&arguments[..], &assumed].concat()).succeeds().replace("Util.", ""),
        "- : t * t * bool\n"
    );
    desk.run(&["infer", "-e", "(f 1, f true)", "--assume", "f : '_a -> '_a"]).fails(1, "bool");
}

#[test]
fn each_kind_of_failure_has_its_exit_code() {
    let desk = Desk::new();
    desk.write("syntax.ml", "let x = (1").write("types.ml", "let x = 1\nlet y = x + true");
    desk.write("class.ml", "class c = object end");
    assert_eq!(desk.tycert("infer syntax.ml").fails(1, "syntax.ml:1:").out, "");
    assert_eq!(desk.tycert("infer types.ml").fails(1, "types.ml:2:13").out, "");
    assert_eq!(desk.tycert("infer class.ml").fails(3, "class").out, "");
    desk.tycert("infer missing.ml").fails(2, "cannot read missing.ml");
    desk.tycert("infer").fails(2, "Usage");
    desk.tycert("infer types.ml -e 1").fails(2, "cannot be used with");
    desk.tycert("infer -e 1 -o a.txt").fails(2, ".json");
    desk.tycert("infer -e 1 -o missing/a.json").fails(2, "cannot write missing/a.json");
}

#[test]
fn the_value_restriction_points_to_the_pure_calculus() {
    let (desk, term) = (Desk::new(), "let f = (fun x -> x) (fun x -> x) in (f 1, f true)");
    desk.run(&["infer", "-e", term]).fails(1, "value restriction").fails(1, "--calculus pure");
    assert_eq!(
        desk.run(&["infer", "-e", term, "--calculus", "pure"]).succeeds(),
        "- : int * bool\n"
    );
}

#[test]
fn completions_and_the_manual_know_every_command() {
    let desk = Desk::new();
    for text in [desk.tycert("completions bash").succeeds(), desk.tycert("man").succeeds()] {
        for command in ["infer", "check", "convert", "render", "run", "export"] {
            assert!(text.contains(command), "{command}");
        }
    }
    desk.tycert("man -o pages").succeeds();
    assert!(desk.text("pages/tycert-infer.1").contains("calculus"));
}
