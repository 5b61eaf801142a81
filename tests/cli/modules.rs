//! Verdicts on programs with modules, and with other units.

use serde_json::{Value, json};

use crate::Desk;

const COUNTER: &str =
    "module M : sig type t val zero : t end = struct type t = Zero let zero = Zero end";

fn certified(program: &str) -> Desk {
    let desk = Desk::new();
    desk.write("a.ml", program).tycert("infer a.ml -o a.json").succeeds();
    desk
}

#[test]
fn a_sealed_type_is_abstract_and_not_assumed() {
    let desk = certified(COUNTER);
    let verdict = desk.tycert("check a.json --source a.ml").succeeds();
    let expected = "layers core + modules\ndeclared:\n  type M.t\nassumed: nothing\n\
        proved:\n  module M : sig val zero : M.t end\n";
    assert!(verdict.ends_with(expected), "{verdict}");
    let report: Value = desk.tycert("check a.json --json").succeeds().parse().unwrap();
    assert_eq!(report["certificates"][0]["layers"], json!(["core", "modules"]));
}

#[test]
fn a_module_is_compared_with_its_source() {
    let functor = |body| {
        format!("module F (X : sig val a : int val b : int end) = struct let c = {body} end")
    };
    for (program, source) in [
        (functor("X.a"), functor("X.b")),
        (functor("1"), functor("2")),
        (functor("1"), functor("1").replace("F", "G")),
        (COUNTER.into(), COUNTER.replace("= Zero let", "= Zero | One let")),
    ] {
        let desk = certified(&program);
        let verdict = desk.tycert("check a.json --source a.ml").succeeds();
        assert!(!verdict.contains("warning") && !verdict.contains("note:"), "{verdict}");
        desk.write("b.ml", source)
            .tycert("check a.json --source b.ml")
            .fails(1, "not a certificate for");
    }
}

#[test]
fn a_certificate_that_sees_through_a_sealing_is_not_the_signature() {
    let sealed =
        |ty| format!("module M : sig type t val x : {ty} end = struct type t = int let x = 0 end");
    let desk = certified(&sealed("int"));
    let verdict = desk.write("b.ml", sealed("t")).tycert("check a.json --source b.ml").succeeds();
    assert!(verdict.contains("signature: module M : sig val x : M.t end\n"), "{verdict}");
}

#[test]
fn other_units_are_given_again_and_compared() {
    let desk = Desk::new();
    desk.write("util.mli", "type t val make : int -> t").write("a.ml", "let x = make 1");
    desk.tycert("infer a.ml -I . --open Util -o a.tyc").succeeds();
    let check = || desk.tycert("check a.tyc --source a.ml -I . --open Util");
    assert!(
        check().succeeds().contains("assumed:\n  type Util.t\n  val Util.make : int -> Util.t\n")
    );
    desk.tycert("check a.tyc --source a.ml").fails(1, "-I, --open");
    desk.write("util.mli", "type t val make : 'a -> t");
    check().fails(1, "expected: val Util.make : 'a -> Util.t");
}

#[test]
fn a_functor_of_the_library_is_compared_with_the_prelude() {
    let desk = certified("module S = Set.Make (Int) let s = S.singleton 1");
    assert!(!desk.tycert("check a.json").succeeds().contains("(* this"));
    let text = desk.text("a.json");
    let swapped =
        text.replace("\"mem\"", "\"@\"").replace("\"add\"", "\"mem\"").replace("\"@\"", "\"add\"");
    let verdict = desk.write("a.json", swapped).tycert("check a.json").succeeds();
    assert!(
        verdict.contains("(* this differs from the library, which has module Set.Make"),
        "{verdict}"
    );
    desk.tycert("run a.json").fails(3, "");
}
