//! Coq accepts what the kernel accepts.

use std::fs;
use std::path::Path;

use tycert::{Options, Source};
use tycert_schema::*;

use crate::coqc::{assert_proved, assert_proved_in_both_systems};
use crate::detours::with_detours;
use crate::{CONSTRUCTS, STATE, export, in_system, infer, infer_ocaml, infer_with, random};

#[test]
#[ignore = "needs Coq"]
fn every_pure_example() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/pure");
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    for file in files {
        let certificate = infer(&fs::read_to_string(&file).unwrap());
        assert_proved_in_both_systems(&file.display().to_string(), &certificate);
    }
}

#[test]
#[ignore = "needs Coq"]
fn every_construct() {
    assert_proved_in_both_systems("constructs.ml", &infer(CONSTRUCTS));
}

#[test]
#[ignore = "needs Coq"]
fn every_construct_of_ocaml() {
    assert_proved_in_both_systems("state.ml", &infer_ocaml(STATE));
}

#[test]
#[ignore = "needs Coq"]
fn kind_gc_of_no_kind() {
    let mut c = infer("let x = 1");
    let Step { term, ty, .. } = c.steps[c.items[0].root];
    let nothing = Kinding { fresh: Fresh::above(0, 0), kinds: Vec::new() };
    let step = Step::new(Rule::KindGc(Box::new(nothing)), term, ty, [c.items[0].root]);
    c.items[0].root = c.steps.push(step);
    assert_proved_in_both_systems("an empty Kind GC", &c);
}

#[test]
#[ignore = "needs Coq"]
fn random_terms() {
    for seed in 0..2 {
        assert_proved_in_both_systems(&format!("seed {seed}"), &infer(&random::program(seed, 40)));
    }
}

#[test]
#[ignore = "needs Coq"]
fn derivations_with_detours_and_their_normal_forms() {
    for (seed, program) in (0..).zip([CONSTRUCTS, &random::program(2, 30)]) {
        let roundabout = with_detours(seed, &in_system(System::Dm, &infer(program)));
        assert_proved("detours", &export(&roundabout));
        assert_proved("detours removed", &export(&in_system(System::DmPrime, &roundabout)));
    }
}

/// So the tests above run every tactic, and with it every rule.
#[test]
fn the_samples_use_every_tactic() {
    let certificate = infer(CONSTRUCTS);
    let files = export(&certificate) + &export(&in_system(System::Dm, &certificate));
    let files = files + &export(&infer_ocaml(STATE));
    let tactics = include_str!("../../checker/src/export/tactics.v");
    let proofs = files.replace(tactics, "");
    let defined = tactics.lines().filter_map(|line| {
        let name = line.strip_prefix("Ltac ").or(line.strip_prefix("Tactic Notation \""))?;
        name.split([' ', '"']).next().filter(|name| name.starts_with(char::is_uppercase))
    });
    let defined: Vec<_> = defined.collect();
    assert!(defined.contains(&"ABS") && defined.contains(&"TAUT"));
    for tactic in defined {
        assert!(proofs.split([' ', '.']).any(|word| word == tactic), "{tactic} is never used");
    }
}

#[test]
#[ignore = "needs Coq"]
fn assumptions_are_the_environment() {
    let assumed = ["fix : ('a -> 'a) -> 'a", "pick : [< `A of 'a | `B of 'a ] -> 'a"];
    let options = (assumed.iter()).fold(Options::default(), |options, typing| {
        options.assume(Source::new("--assume", typing))
    });
    let certificate = infer_with("let f = fix (fun f x -> pick (`A (f x)))", options).unwrap();
    assert!(export(&certificate).contains("_fix, [Any] ▷ (TBound 0 --> TBound 0) --> TBound 0)"));
    assert_proved_in_both_systems("assumptions", &certificate);
}

#[test]
#[ignore = "needs Coq"]
fn the_empty_program() {
    assert_proved_in_both_systems("the empty program", &infer(""));
}

/// `α :: [> `A of β]; v : α ⊢ let x = v in λy. y : ∀γ. γ → γ`. The inferencer gives `pure` no
/// initial K and no unbound atom, and the conversion no LET that concludes a scheme.
#[test]
#[ignore = "needs Coq"]
fn a_derivation_from_another_compiler() {
    let mut c = Certificate::new(System::Dm, Calculus::Pure);
    let [alpha, beta, gamma] = [0, 1, 2].map(|atom| c.types.push(Type::Free(TypeAtom(atom))));
    let tag = c.labels.push("A".into());
    let constraint = Constraint { sort: Sort::Variant, required: vec![tag], allowed: None };
    let kind = c.kinds.push(Kind { constraint, relation: vec![(tag, beta), (tag, beta)] });
    c.kinding.push((TypeAtom(0), kind));
    let v = Assumption { name: "v".into(), origin: Origin::Given, scheme: alpha.into() };
    let v = c.terms.push(Term::Free(c.assumptions.push(v)));
    let y = c.terms.push(Term::Bound(0));
    let identity = c.terms.push(Term::Abs { name: "y".into(), body: y });
    let term = c.terms.push(Term::Let { name: "x".into(), bound: v, body: identity });
    let bound = c.types.push(Type::Bound(0));
    let [body, arrow] = [bound, gamma].map(|ty| c.types.push(Type::Arrow(ty, ty)));
    let scheme = c.schemes.push(Scheme { kinds: vec![None], body });

    let first = c.steps.push(Step::new(Rule::Taut, v, alpha, []));
    let variable = c.steps.push(Step::new(Rule::Taut, y, gamma, []));
    let function =
        c.steps.push(Step::new(Rule::Abs(Fresh::above(2, 1)), identity, arrow, [variable]));
    let second =
        c.steps.push(Step::new(Rule::Gen(Fresh::above(2, 1)), identity, scheme, [function]));
    let claim = |scheme| Claim { scheme, generalise: None };
    let rule = Rule::Let(Box::new(Let { claim: claim(alpha.into()), fresh: Fresh::above(1, 1) }));
    let root = c.steps.push(Step::new(rule, term, scheme, [first, second]));
    c.items.push(Item { binder: Binder::Nothing, term, claim: claim(scheme.into()), root });

    assert_proved("a scheme under LET", &export(&c));
    assert_proved("a scheme under LET, in DM'", &export(&in_system(System::DmPrime, &c)));
}

/// The first is the program that docs/coq.md times.
#[test]
#[ignore = "needs Coq"]
fn derivations_of_two_hundred_steps() {
    let lets = format!("let f x = x in {}f", "let f x = f x in ".repeat(40));
    let abstractions = format!("fun y -> {}y", "fun x -> ".repeat(198));
    for program in [lets, abstractions] {
        let certificate = infer(&program);
        assert!(certificate.steps.len() >= 200);
        assert_proved_in_both_systems("200 steps", &certificate);
    }
}
