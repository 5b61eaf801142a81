//! The checker that Coq extracts gives the kernel's verdict on the twins, and on changes to them.

mod agreement;

use std::fs;
use std::path::{Path, PathBuf};

use agreement::{agree, changed, json};
use serde_json::Value;
use tycert_checker::check;
use tycert_schema::*;

use crate::{builder, twin};

fn beside(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether it keeps to format version 1 and the core layer.
fn in_scope(c: &Certificate) -> bool {
    let private = |it: &Declaration| matches!(it.definition, Definition::Private { .. });
    let object = |it: &Term| matches!(it, Term::Object(_) | Term::Send(..) | Term::Coerce(_));
    c.version() == 1
        && matches!(
            (c.system, c.calculus),
            (System::Dm | System::DmPrime, Calculus::Ocaml | Calculus::Pure)
        )
        && c.hmx.is_none()
        && c.subtyping_steps.is_empty()
        && !c.declarations.rows().iter().any(private)
        && !c.terms.rows().iter().any(|it| object(it) || matches!(it, Term::Primitive(_)))
        && !c.kinds.rows().iter().any(|it| it.constraint.sort == Sort::Object)
        && !c.types.rows().iter().any(|it| matches!(it, Type::Poly(..) | Type::Universal(_)))
}

/// Every twin of every table that is in scope.
fn twins() -> Vec<Certificate> {
    let files = fs::read_dir(beside("tests/kernel/cases")).unwrap();
    let mut files: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let mut twins = Vec::new();
    for text in files.iter().map(|file| fs::read_to_string(file).unwrap()) {
        let (preamble, cases) = text.split_once("# ").unwrap();
        for case in cases.split("\n# ") {
            let body = case.split_once('\n').unwrap().1.split("=>").next().unwrap();
            let sides = 0..=usize::from(body.contains('{'));
            twins.extend(
                sides.map(|side| builder::certificate(&(preamble.to_owned() + &twin(body, side)))),
            );
        }
    }
    twins.retain(in_scope);
    twins
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_verified_checker_agrees_on_every_forgery_in_its_scope() {
    let twins = twins();
    let agreed = agree(&beside("proofs"), twins.iter().map(json));
    println!("{agreed:?}");
    assert!(agreed.valid > 200 && agreed.invalid > 200);
    // Its indices are unary, so it has a limit where the kernel has none.
    for (n, reason) in agreed.skipped {
        let text = json(&twins[n]).to_string();
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse::<u64>);
        assert!(reason.contains("an index") && numbers.any(|n| n > 1 << 20), "{reason}: {text}");
    }
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_verified_checker_agrees_on_changed_twins() {
    let valid: Vec<Value> = twins().iter().filter(|it| check(it).is_ok()).map(json).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let changes = valid.iter().cycle().take(10_000).map(|it| changed(&mut rng, it));
    let agreed = agree(&beside("proofs"), changes);
    println!("{agreed:?}");
    assert!(agreed.valid > 300 && agreed.skipped.len() < 50);
}
