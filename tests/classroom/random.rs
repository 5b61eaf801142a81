//! Seeded random terms: their outlines are right, and are wrong where they are changed.

use std::collections::HashMap;
use std::sync::LazyLock;

use fastrand::Rng;
use tycert::{Options, Source, infer};
use tycert_checker::grade::{Exercise, Grade, Mark};
use tycert_checker::{Blanks, RenderOptions, check, convert};
use tycert_schema::{Calculus, Certificate, System};

use crate::term::{self, Language, Term};
use crate::{SYSTEMS, certificate, detours, exercise_unless, outline};

/// The certificates of random terms of both calculi. TYCERT_SCALE=100 makes a hundred times as many.
static TERMS: LazyLock<Vec<Certificate>> = LazyLock::new(|| {
    let grow = |seed: u64| {
        let calculus = [Calculus::Ocaml, Calculus::Pure][seed as usize % 2];
        let language = Language { calculus, structural: seed % 8 > 1 };
        let options = Options::default().calculus(calculus);
        let is_typed =
            |term: &Term| infer(&Source::new("random", &term.to_string()), &options).is_ok();
        let term = term::grow(&mut Rng::with_seed(seed), language, is_typed);
        certificate(&term.to_string(), calculus, System::DmPrime).unwrap()
    };
    (0..80 * std::env::var("TYCERT_SCALE").map_or(1, |scale| scale.parse().unwrap()))
        .map(grow)
        .collect()
});

/// Calls `test` with the exercise for one term in `every`.
fn for_exercises(
    every: usize,
    system: System,
    mut test: impl FnMut(Certificate, Exercise, &mut Rng),
) {
    let (count, mut graded) = (TERMS.len() / every, 0);
    for (seed, direct) in (0..).zip(&TERMS[..count]) {
        let mut rng = Rng::with_seed(seed);
        let certificate = convert(&check(direct).unwrap(), system).unwrap();
        let declined = ["a coercion", "a polymorphic field or method"];
        if let Some(exercise) = exercise_unless(&certificate, None, &declined) {
            test(certificate, exercise, &mut rng);
            graded += 1;
        }
    }
    assert!(graded > count * 3 / 4, "only {graded} of {count} terms are graded");
}

#[track_caller]
fn assert_right(exercise: &Exercise, answer: &str) {
    let report = exercise.grade(answer);
    assert_eq!((report.grade, report.notes), (Grade::Right, Vec::new()), "\n{answer}");
    assert!(report.lines.iter().all(|(_, mark)| *mark == Mark::Right));
}

/// The same outline, with `…` for each Γ.
fn without_variables(outline: &str) -> String {
    let line = |line: &str| match line.split_once('⊢') {
        Some((left, right)) => format!("{} … ⊢{right}\n", left.split('Γ').next().unwrap()),
        None if line.starts_with('Γ') => String::new(),
        None => format!("{line}\n"),
    };
    outline.lines().map(line).collect()
}

#[test]
fn an_outline_is_right_in_either_script_and_under_other_names() {
    for system in SYSTEMS {
        for_exercises(1, system, |certificate, exercise, _| {
            let ours = outline(&certificate, RenderOptions::new());
            assert_right(&exercise, &ours);
            assert_right(&exercise, &outline(&certificate, RenderOptions::new().ascii(true)));
            let swapped = ours.replace('α', "ξ").replace('β', "α").replace("x0", "first");
            assert_right(&exercise, &swapped.replace("  ", "\t").replace('\n', "\r\n"));
        });
    }
}

#[test]
fn an_outline_of_the_core_is_right_without_its_contexts() {
    for system in SYSTEMS {
        for_exercises(2, system, |certificate, exercise, _| {
            if certificate.kinds.is_empty() {
                assert_right(
                    &exercise,
                    &without_variables(&outline(&certificate, RenderOptions::new())),
                );
            }
        });
    }
}

#[test]
fn an_outline_with_detours_is_right() {
    let mut taken = HashMap::new();
    for_exercises(1, System::Dm, |certificate, _, rng| {
        // A detour may change the term.
        let winding = detours::add(certificate, rng, &mut taken);
        let exercise = exercise_unless(&winding, None, &[]).unwrap();
        assert_right(&exercise, &outline(&winding, RenderOptions::new().ascii(true)));
    });
    for (name, _) in detours::ALL {
        assert!(taken.contains_key(name), "{name} was never taken");
    }
}

/// The number of the line that the n-th, from 0, is a premise of.
fn user(lines: &[String], n: usize) -> Option<usize> {
    let margin = |line: &str| line.len() - line.trim_start().len();
    lines[..n].iter().rposition(|line| margin(line) < margin(&lines[n])).map(|n| n + 1)
}

/// Changes lines one at a time. `change` takes a judgement and its rule, and gives others.
fn assert_changes_are_found(change: impl Fn(&str, &str, &mut Rng) -> Option<(String, String)>) {
    for system in SYSTEMS {
        let mut changes = 0;
        for_exercises(2, system, |certificate, exercise, rng| {
            let ours = outline(&certificate, RenderOptions::new());
            for _ in 0..10 {
                let mut lines: Vec<_> = ours.lines().map(String::from).collect();
                let n = rng.usize(..lines.len());
                let changed =
                    lines[n].split_once("   by ").and_then(|(left, rule)| change(left, rule, rng));
                let Some((judgement, rule)) = changed else { continue };
                lines[n] = format!("{judgement}   by {rule}");
                let answer = lines.join("\n");
                let grade = exercise.grade(&answer).grade;
                let is_there = |line| line == n + 1 || Some(line) == user(&lines, n);
                assert!(
                    matches!(grade, Grade::Wrong { line, .. } if is_there(line)),
                    "line {} is changed, and the grade is {grade:?}\n{answer}",
                    n + 1
                );
                changes += 1;
            }
        });
        assert!(changes > 150, "only {changes} changes");
    }
}

#[test]
fn a_changed_type_is_wrong_at_its_line_or_the_one_that_uses_it() {
    assert_changes_are_found(|judgement, rule, rng| {
        let (subject, _) = judgement.split_once(" : ").filter(|_| !judgement.contains('⇝'))?;
        let ty = &judgement[subject.len() + 3..];
        let names = ["int", "bool", "unit", "α", "β"];
        let name = names[rng.usize(..names.len())];
        let start =
            ty.rfind(name).filter(|&at| !ty[at + name.len()..].starts_with(char::is_numeric));
        let other = match start.filter(|_| !ty.contains('∀') && rng.bool()) {
            Some(at) => format!("{}char{}", &ty[..at], &ty[at + name.len()..]),
            None => "char".into(),
        };
        Some((format!("{subject} : {other}"), rule.into()))
    });
}

#[test]
fn a_changed_rule_is_wrong_at_its_line() {
    const RULES: [&str; 12] = [
        "Var", "Taut", "Inst", "Gen", "Abs", "App", "Let", "Const", "Tuple", "Kind GC", "P-Var",
        "Magic",
    ];
    assert_changes_are_found(|judgement, rule, rng| {
        let other = rng.choice(RULES).filter(|&other| other != rule)?;
        Some((judgement.into(), other.into()))
    });
}

#[test]
fn blanks_are_never_wrong_and_never_right() {
    for system in SYSTEMS {
        for_exercises(2, system, |certificate, exercise, rng| {
            let ours = outline(&certificate, RenderOptions::new());
            for blanks in [Blanks::Types, Blanks::Rules, Blanks::Both] {
                let blank = exercise.blank(blanks, false).unwrap();
                assert_eq!(blank.lines().count(), ours.lines().count());
                // Some lines are filled in, and never the first.
                let lines = blank.lines().zip(ours.lines()).enumerate();
                let half: Vec<_> =
                    lines.map(|(n, it)| if n < 2 || rng.bool() { it.0 } else { it.1 }).collect();
                for answer in [&blank, &half.join("\n")] {
                    assert_eq!(
                        exercise.grade(answer).grade,
                        Grade::Unfinished { line: 2 },
                        "\n{answer}"
                    );
                }
            }
        });
    }
}
