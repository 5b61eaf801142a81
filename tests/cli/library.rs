//! What claims to be the library's is compared with it: `check` marks it, and `run` refuses it.

use std::fs;

use serde_json::Value;

use crate::{Desk, repository};

/// The certificate of a program, in which what it declares or is given claims to be the library's.
fn forged(program: &str, options: &[&str]) -> Desk {
    let desk = Desk::new();
    desk.write("a.ml", program)
        .run(&[&["infer", "a.ml", "-o", "a.json"], options].concat())
        .succeeds();
    let mut json: Value = desk.text("a.json").parse().unwrap();
    for table in ["declarations", "exceptions", "assumptions"] {
        for row in
            json.get_mut(table).into_iter().flat_map(|it| it.as_object_mut().unwrap().values_mut())
        {
            row["origin"] = "prelude".into();
        }
    }
    desk.write("a.json", json.to_string());
    desk
}

#[track_caller]
fn is_marked(desk: &Desk, mark: &str) {
    let verdict = desk.tycert("check a.json").succeeds();
    assert!(verdict.contains(&format!("(* this {mark}")), "{verdict}");
    assert!(verdict.contains("with 1 warning\n") && verdict.contains("\nwarning: what is marked"));
    desk.tycert("run a.json").fails(3, "");
}

#[test]
fn a_false_value_type_or_exception_is_marked_and_not_run() {
    let differs = |own: &str| format!("differs from the library, which has {own} *)");
    let missing = || "is not in the library".to_owned();
    for (program, mark) in [
        (
            "external fst : 'a * 'b -> 'b = \"%p\" let x = fst (1, 2)",
            differs("val fst : 'a * 'b -> 'a"),
        ),
        ("external succ : 'a = \"%p\" let x = succ", differs("val succ : int -> int")),
        ("external magic : 'a = \"%p\" let x = magic", missing()),
        ("exception Failure of int", differs("exception Failure of string")),
        ("exception Not_found of int", differs("exception Not_found")),
        ("exception Mine", missing()),
        ("type 'a option = Some of 'a | None", differs("type 'a option = None | Some of 'a")),
        ("type 'a ref = { contents : 'a }", differs("type 'a ref = { mutable contents : 'a; }")),
        ("type +'a ref", differs("type 'a ref = { mutable contents : 'a; }")),
        ("type in_channel = A", differs("type in_channel")),
        ("type ('a, 'b) list = A", missing()),
        ("type int = A", missing()),
    ] {
        is_marked(&forged(program, &[]), &mark);
    }
}

#[test]
fn no_spelling_of_a_name_escapes_the_comparison() {
    for name in
        ["Stdlib.fst", "Stdlib.Stdlib.fst", "fst let _ = snd", "(fst)", "None", "", "_", "module"]
    {
        let desk = forged("external f : int = \"%p\" let x = f + 1", &[]);
        desk.write(
            "a.json",
            desk.text("a.json").replace(r#""name":"f""#, &format!(r#""name":"{name}""#)),
        );
        is_marked(&desk, "");
        assert_eq!(desk.tycert("check a.json").out.matches("(* this").count(), 1, "{name}");
    }
}

#[test]
fn a_type_of_the_program_is_not_its_namesake_in_the_library() {
    let desk = Desk::new();
    desk.write("a.ml", "type 'a list = A external hd : 'a list -> 'a = \"%p\" let x = hd A");
    desk.tycert("infer a.ml -o a.json").succeeds();
    let claimed = desk
        .text("a.json")
        .replace(r#""hd","origin":{"external":"%p"}"#, r#""List.hd","origin":"prelude""#);
    is_marked(desk.write("a.json", claimed), "differs from the library");
}

#[test]
fn a_format_string_is_compared_with_its_directives() {
    let desk = Desk::new();
    desk.write("a.ml", "let () = Printf.printf \"%d\" 1").tycert("infer a.ml -o a.json").succeeds();
    let honest = desk.text("a.json");
    is_marked(desk.write("a.json", honest.replace("%d", "%s")), "differs from the library");
    is_marked(desk.write("a.json", honest.replace("%d", "%")), "is not in the library");
}

#[test]
fn state_is_not_the_librarys_in_pure() {
    let desk = forged("let x = ref 1", &["--calculus", "pure", "--assume", "ref : 'a -> 'a"]);
    is_marked(&desk, "is not in the library of this calculus");
}

#[test]
fn a_namesake_is_told_from_the_librarys_value() {
    let desk = Desk::new();
    desk.write(
        "a.ml",
        "external succ : bool = \"%p\" external pred : int -> int = \"%p\" let x = succ, pred",
    );
    desk.tycert("infer a.ml -o a.json").succeeds();
    let verdict = desk.tycert("check a.json").succeeds();
    let expected = "assumed:\n  val succ : bool\n    \
        (* this is a namesake, and not the library's val succ : int -> int *)\n  val pred : int -> int\nproved";
    assert!(verdict.contains(expected) && !verdict.contains("warning"), "{verdict}");
}

#[test]
fn what_tycert_writes_is_never_marked() {
    let desk = Desk::new();
    for (folder, calculus) in [("programs", "ocaml"), ("structural", "ocaml"), ("pure", "pure")] {
        for file in fs::read_dir(repository().join("examples").join(folder)).unwrap() {
            desk.write("a.ml", fs::read(file.unwrap().path()).unwrap());
            if desk.tycert(&format!("infer a.ml --calculus {calculus} -o a.tyc")).code == Some(0) {
                let verdict = desk.tycert("check a.tyc").succeeds();
                assert!(!verdict.contains("(* this"), "{verdict}");
            } else {
                assert_eq!(folder, "pure");
            }
        }
    }
    let program = "Printf.printf \"%a\\n\\255\\\"\" (fun _ -> ignore) (List.sort compare [2; 1]); \
        try assert (Some (ref 1) = None) with _ -> ()";
    desk.run(&["infer", "-e", program, "-o", "a.tyc"]).succeeds();
    assert!(!desk.tycert("check a.tyc").succeeds().contains("(* this"));
}

#[test]
fn many_false_names_take_a_bounded_search_and_none_passes() {
    let program: String = (0..60).map(|n| format!("exception E{n}\n")).collect();
    let verdict = forged(&program, &[]).tycert("check a.json").succeeds();
    assert_eq!(verdict.matches("(* this").count(), 60);
    assert!(verdict.contains("was not compared"));
}

#[test]
fn the_definition_of_formats_is_the_librarys() {
    let desk = Desk::new();
    desk.write("a.ml", "let text (CamlinternalFormatBasics.Format (_, text)) = text");
    desk.tycert("infer a.ml -o a.tyc").succeeds();
    let verdict = desk.tycert("check a.tyc").succeeds();
    assert!(verdict.contains("format6 = Format of") && !verdict.contains("warning"), "{verdict}");
}
