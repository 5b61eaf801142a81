//! The prelude beside the real standard library.

use std::process::Command;

use crate::compare::{Outcome, compare};
use crate::oracle::{self, Oracle};

/// Each member of the standard library has OCaml's type here, or is declined: never "unbound".
#[test]
#[ignore = "needs ocaml"]
fn every_member_of_the_standard_library_is_right_or_declined() {
    let listing =
        Command::new(oracle::build("members", include_str!("members.ml"))).output().unwrap();
    assert!(listing.status.success());
    let mut oracle = Oracle::start();
    let (mut confirmed, mut faults) = (0, String::new());
    for program in String::from_utf8(listing.stdout).unwrap().lines() {
        match compare(&mut oracle, program) {
            (Outcome::SameText | Outcome::Equivalent, _) => confirmed += 1,
            (Outcome::BothReject | Outcome::Declined, _) => {}
            (outcome, detail) => faults += &format!("{outcome:?}: {program}\n{detail}\n"),
        }
    }
    println!("{confirmed} programs confirmed");
    assert!(faults.is_empty(), "{faults}");
    assert!(confirmed > 2000, "only {confirmed} programs are confirmed");
}

/// The converse: the prelude offers no value that OCaml lacks.
#[test]
#[ignore = "needs ocaml"]
fn every_value_of_the_prelude_exists() {
    let mut oracle = Oracle::start();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/prelude")).unwrap() {
        let path = file.unwrap().path();
        let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".mli") else {
            continue;
        };
        let mut modules = vec![name[..1].to_uppercase() + &name[1..]];
        let mut program = String::new();
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            match line.trim().split_once(' ') {
                Some(("module", rest)) if rest.ends_with("sig") => {
                    modules.push(rest.split(' ').next().unwrap().into());
                }
                Some(("val" | "external", rest)) => {
                    let value = rest.split(" : ").next().unwrap().trim_end_matches(" :");
                    program += &format!("let _ = {}.{value}\n", modules.join("."));
                }
                None if line.trim() == "end" => _ = modules.pop(),
                _ => {}
            }
        }
        assert_eq!(oracle.ask(&program), oracle::Answer::Signature("\n".into()), "{name}");
    }
}
