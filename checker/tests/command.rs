//! The binary that has no prelude says so, and still takes demands.

use std::process::{Command, Output};

use serde_json::json;

fn check(origin: &str, options: &[&str]) -> Output {
    let certificate = json!({
        "format": "tycert", "version": 1, "system": "dm", "calculus": "pure", "items": [],
        "assumptions": { "0": { "name": "fst", "origin": origin, "type": 0 } },
        "types": { "0": { "base": "int" } },
    });
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, certificate.to_string()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tycert-checker"));
    command.arg("check").arg(file.path()).args(options).output().unwrap()
}

#[test]
fn it_cannot_tell_what_is_the_librarys() {
    for (origin, has_note) in [("prelude", true), ("given", false)] {
        let output = check(origin, &[]);
        let verdict = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && verdict.contains("val fst : int"), "{verdict}");
        assert_eq!(verdict.contains("cannot tell"), has_note, "{verdict}");
    }
}

#[test]
fn it_links_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let write = |unit: &str, assumed: &str, origin, ty: &str| {
        let certificate = json!({
            "format": "tycert", "version": 2, "system": "dm", "calculus": "ocaml", "items": [],
            "assumptions": { "0": { "name": assumed, "origin": origin, "type": 0 } },
            "types": { "0": { "base": ty } },
            "unit": { "name": unit, "values": [["x", 0, null]] },
        });
        std::fs::write(folder.path().join(format!("{unit}.tyc")), certificate.to_string()).unwrap();
    };
    let check = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tycert-checker"));
        command.arg("check").arg(folder.path()).output().unwrap()
    };
    write("A", "max_int", json!("prelude"), "int");
    write("B", "A.x", json!({ "unit": "A" }), "int");
    let verdict = String::from_utf8(check().stdout).unwrap();
    assert!(verdict.contains("val max_int : int\nnote: ") && !verdict.contains("A.x"), "{verdict}");
    write("B", "A.x", json!({ "unit": "A" }), "string");
    assert_eq!(check().status.code(), Some(1));
}

#[test]
fn a_calculus_or_a_system_can_be_demanded() {
    let exit = |options| check("given", options).status.code();
    assert_eq!(exit(&["--calculus", "pure", "--system", "dm"]), Some(0));
    assert_eq!(exit(&["--calculus", "ocaml"]), Some(1));
    assert_eq!(exit(&["--system", "dm-prime"]), Some(1));
}
