//! The prelude beside the real standard library.

use std::fs;
use std::process::Command;

use crate::compare::{Outcome, compare};
use crate::oracle::{self, Answer, Oracle};

/// The units of OCaml's library folder that are tools of the compiler, or stand for another unit.
const NOT_LIBRARY: &[&str] = &["Bigarray", "Profiling", "Std_exit", "Topdirs"];

/// Each unit that `ocamlc` finds with no option, and its signature in the prelude.
fn units() -> Vec<(String, String)> {
    let folder = Command::new("ocamlc").arg("-where").output().expect("ocamlc is installed").stdout;
    let files = fs::read_dir(String::from_utf8(folder).unwrap().trim()).unwrap();
    let unit = |file: String| {
        let name = file.strip_suffix(".cmi")?;
        let unit = name[..1].to_uppercase() + &name[1..];
        let file = name.trim_start_matches("stdlib__").to_lowercase();
        let path = format!("{}/src/prelude/{file}.mli", env!("CARGO_MANIFEST_DIR"));
        (!NOT_LIBRARY.contains(&&*unit)).then(|| (unit, fs::read_to_string(&path).expect(&path)))
    };
    files.filter_map(|file| unit(file.unwrap().file_name().into_string().unwrap())).collect()
}

/// Each signature and the real one include each other, and `ocamlc` prints them alike.
#[test]
#[ignore = "needs ocaml"]
fn every_signature_is_the_real_one() {
    let mut oracle = Oracle::start();
    let (units, mut values) = (units(), 0);
    for (unit, text) in &units {
        let ours = format!("module type S = sig\n{text}end\n");
        let real = format!("module type S = module type of {unit}\n");
        let both_ways = format!(
            "module Ours = struct {ours} end module Real = struct {real} end
             module _ (X : Ours.S) : Real.S = X module _ (X : Real.S) : Ours.S = X"
        );
        let answer = oracle.ask(&both_ways);
        assert!(matches!(answer, Answer::Signature(_)), "{unit}: {answer:?}");
        assert_eq!(oracle.ask(&ours), oracle.ask(&real), "{unit}");
        values += text.split_whitespace().filter(|&it| it == "val" || it == "external").count();
    }
    assert_eq!((units.len(), values), (66, 2935));
}

/// tycert gives each member of the library OCaml's type, definition and variance.
#[test]
#[ignore = "needs ocaml"]
fn every_member_of_the_standard_library_is_right_or_declined() {
    let listing =
        Command::new(oracle::build("members", include_str!("members.ml"))).output().unwrap();
    assert!(listing.status.success());
    let mut oracle = Oracle::start();
    let (mut confirmed, mut declined, mut faults) = (0, 0, String::new());
    for program in String::from_utf8(listing.stdout).unwrap().lines() {
        match compare(&mut oracle, program) {
            (Outcome::SameText | Outcome::Equivalent, _) => confirmed += 1,
            (Outcome::Declined, _) => declined += 1,
            (Outcome::BothReject, _) => {}
            (outcome, detail) => faults += &format!("{outcome:?}: {program}\n{detail}\n"),
        }
    }
    println!("{confirmed} programs confirmed, {declined} declined");
    assert!(faults.is_empty(), "{faults}");
    assert!(confirmed > 2000, "only {confirmed} programs are confirmed");
}
