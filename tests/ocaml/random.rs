//! Random programs, well typed and not.

use std::collections::BTreeMap;
use std::process::Command;
use std::{env, fs};

use crate::compare::{Outcome, certified, compare};
use crate::generator::program;
use crate::oracle::{Answer, Oracle};
use crate::shrink::shrink;

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// `TYCERT_COUNT` programs, numbered from `TYCERT_SEED`. The seed of each difference is printed,
/// and the first `TYCERT_SHOWN` are cut down and shown.
#[test]
#[ignore = "needs ocaml"]
fn random_programs_get_ocamls_answer() {
    let (first, count) = (setting("TYCERT_SEED", 0), setting("TYCERT_COUNT", 2000));
    let mut oracle = Oracle::start();
    let (mut tally, mut declined) = (BTreeMap::new(), BTreeMap::new());
    let mut differences = Vec::new();
    for seed in first..first + count {
        let program = program(seed);
        let (outcome, detail) = compare(&mut oracle, &program);
        if seed > first && (seed - first) % 1000 == 0 {
            println!("before seed {seed}: {tally:?}");
        }
        *tally.entry(outcome).or_insert(0) += 1;
        if outcome == Outcome::Declined {
            *declined.entry(detail).or_insert(0) += 1;
        } else if outcome.is_wrong() {
            differences.push((seed, outcome));
            println!("{outcome:?}, seed {seed}");
            if differences.len() as u64 <= setting("TYCERT_SHOWN", 10) {
                let small = shrink(program, |smaller| compare(&mut oracle, smaller).0 == outcome);
                println!("{small}{}\n", compare(&mut oracle, &small).1);
            }
        }
    }
    println!("{tally:?}\ndeclined: {declined:#?}");
    assert_eq!(differences, []);
    let share = |outcome| tally.get(&outcome).map_or(0.0, |&n| f64::from(n) / count as f64);
    assert!(share(Outcome::Declined) < 0.02, "too many programs are declined");
    let excused = share(Outcome::OcamlUnreadable) + share(Outcome::OcamlInconsistent);
    assert!(excused < 0.005, "too many differences are put down to OCaml");
    assert!(
        share(Outcome::SameText) > 0.3 && share(Outcome::BothReject) > 0.1,
        "a lopsided sample"
    );
}

#[test]
fn whatever_is_inferred_for_a_random_program_checks_and_converts() {
    let mut accepted = 0;
    for program in (0..500).map(program) {
        match certified(&program) {
            Ok(_) => accepted += 1,
            Err((Outcome::WronglyRejected | Outcome::Declined, _)) => {}
            Err(fault) => panic!("{fault:?}\n{program}"),
        }
    }
    assert!(accepted > 150, "only {accepted} programs are well typed");
}

#[test]
#[ignore = "needs ocaml"]
fn the_oracle_answers_as_the_compiler_does() {
    let (mut oracle, folder) = (Oracle::start(), tempfile::tempdir().unwrap());
    for program in (0..100).map(program) {
        fs::write(folder.path().join("input.ml"), &program).unwrap();
        let mut ocamlc = Command::new("ocamlc");
        let output =
            ocamlc.args(["-w", "-a", "-i", "input.ml"]).current_dir(&folder).output().unwrap();
        let expected = output.status.success().then(|| String::from_utf8(output.stdout).unwrap());
        match oracle.ask(&program) {
            Answer::Signature(signature) => assert_eq!(Some(signature), expected, "{program}"),
            Answer::Error(why) => {
                assert_eq!(None, expected, "{program}");
                assert!(
                    !why.contains("Syntax error"),
                    "the generator wrote nonsense:\n{program}{why}"
                );
            }
            Answer::Failed => panic!("{program}"),
        }
    }
}
