//! `run`: its output, its exit codes, its traces and its trees.

use std::fs;

use crate::{Desk, Ran};

#[test]
fn an_expression_has_its_output_and_then_its_type_and_value() {
    let desk = Desk::new();
    let term = "print_string \"no newline\"; (Some 1, fun x -> x)";
    let expected = "no newline\n- : int option * ('a -> 'a) = (Some 1, <fun>)\n";
    assert_eq!(desk.run(&["run", "-e", term]).succeeds(), expected);
    desk.run(&["infer", "-e", term, "--system", "dm", "-o", "a.tyc"]).succeeds();
    assert_eq!(desk.tycert("run a.tyc --semantics small-step").succeeds(), expected);
    desk.write("a.ml", "print_int 1");
    assert_eq!(desk.tycert("run a.ml").succeeds(), "1");
}

#[test]
fn each_way_of_ending_has_its_exit_code() {
    let desk = Desk::new();
    let raised = desk.run(&["run", "-e", "print_int 1; failwith \"no\""]);
    assert_eq!(raised.fails(1, "uncaught exception: Failure \"no\"").out, "1");
    for semantics in ["machine", "big-step", "small-step"] {
        let endless =
            ["run", "-e", "let rec f x = f x in f 0", "--fuel", "1000", "--semantics", semantics];
        desk.run(&endless).fails(3, "fuel");
    }
    let lacking =
        desk.run(&["run", "-e", "print_int 1; f (Sys.getenv \"A\")", "--assume", "f : 'a -> 'a"]);
    assert_eq!(lacking.fails(3, "`f`").fails(3, "`Sys.getenv`").out, "");
    desk.tycert("run -e 1 --calculus hmx").fails(3, "does not apply");
    desk.tycert("run -e 1 --tree --semantics machine").fails(2, "big-step");
    desk.tycert("run -e 1 -o a.svg").fails(2, "--tree");
}

#[test]
fn a_trace_replaces_an_earlier_one_and_leaves_other_files() {
    let desk = Desk::new();
    desk.tycert("run -e 1+2+3+4 --trace steps").succeeds();
    desk.write("steps/notes.json", "mine");
    let printed = desk.tycert("run -e 1+2 --trace steps --system dm").succeeds();
    assert_eq!(printed, "   0            1 + 2\n   1  δ         3\n- : int = 3\n");
    assert_eq!(fs::read_dir(desk.path("steps")).unwrap().count(), 3);
    let checked = desk.tycert("check steps/step-00000.json steps/step-00001.json").succeeds();
    assert_eq!((checked.matches("- : int").count(), checked.matches("in DM,").count()), (2, 2));
}

#[test]
fn a_big_step_tree_is_drawn_in_any_format() {
    let desk = Desk::new();
    let text =
        desk.run(&["run", "-e", "(fun x -> x) 2", "--semantics", "big-step", "--tree"]).succeeds();
    assert!(
        text.contains("App1") && text.contains("⊢ (λx. x) 2 ↪ 2") && text.contains("Δ₁ = x : 2"),
        "{text}"
    );
    assert_eq!(desk.tycert("run -e 1+2 --tree -o a.svg").succeeds(), "- : int = 3\n");
    assert!(desk.text("a.svg").contains("<svg"));
}

#[test]
#[ignore = "needs ocaml"]
fn the_examples_print_what_ocaml_prints() {
    let (desk, mut printing) = (Desk::new(), 0);
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/programs")).unwrap() {
        desk.write("a.ml", fs::read(file.unwrap().path()).unwrap());
        let expected = Ran::of(desk.command("ocaml").args(["-w", "-a", "a.ml"])).succeeds();
        printing += usize::from(!expected.is_empty());
        for semantics in ["machine", "big-step", "small-step"] {
            assert_eq!(
                desk.tycert(&format!("run a.ml --semantics {semantics}")).succeeds(),
                expected
            );
        }
    }
    assert!(printing >= 4, "only {printing} examples print anything");
}
