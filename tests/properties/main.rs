//! Seeded properties of inference and conversion, on random terms.

mod algorithm_w;
mod detours;
mod printing;
mod term;

use std::collections::HashMap;

use fastrand::Rng;
use tycert::{ErrorClass, Inferred, Options, Source};
use tycert_checker::show::{Notation, Printer};
use tycert_checker::{check, convert, explain};
use tycert_schema::{Calculus, Certificate, Encoding, Rule, System};

use term::{Language, Term};

const CALCULI: [Calculus; 2] = [Calculus::Ocaml, Calculus::Pure];

/// The seeds to try. TYCERT_SCALE=100 tries a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("TYCERT_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn infer(term: &Term, calculus: Calculus) -> Option<Inferred> {
    let options = Options::default().calculus(calculus).expression(true);
    match tycert::infer(&Source::new("random", &term.to_string()), &options) {
        Ok(inferred) => Some(inferred),
        Err(error) if error.class() == ErrorClass::Type => None,
        Err(error) => panic!("{error}"),
    }
}

/// A well-typed term that may have variants, and records or objects.
fn structural(seed: u64, calculus: Calculus) -> (Term, Certificate) {
    let language = Language { calculus, structural: true };
    let term =
        term::grow(&mut Rng::with_seed(seed), language, |term| infer(term, calculus).is_some());
    let certificate = infer(&term, calculus).unwrap().into_certificate();
    (term, certificate)
}

fn converted(certificate: &Certificate, to: System, term: &Term) -> Certificate {
    let verdict =
        check(certificate).unwrap_or_else(|no| panic!("{term}\n{}", explain(certificate, &no)));
    let result = convert(&verdict, to).unwrap_or_else(|error| panic!("{term}\n{error}"));
    assert_eq!(result.system, to);
    result
}

fn claim(certificate: &Certificate) -> String {
    Printer::new(certificate, Notation::Ocaml).claim(certificate.items[0].claim.scheme).to_string()
}

#[test]
fn verdicts_and_types_are_those_of_algorithm_w() {
    for calculus in CALCULI {
        let (mut accepted, mut rejected, mut weak) = (0, 0, 0);
        for seed in seeds(400) {
            // Now and then a step of the growth is kept although it is ill typed.
            let (mut rng, mut careless) = (Rng::with_seed(seed), Rng::with_seed(!seed));
            let keep = |term: &Term| {
                algorithm_w::infer(term, calculus).is_some() || careless.u8(..12) == 0
            };
            let term = term::grow(&mut rng, Language { calculus, structural: false }, keep);

            let expected = algorithm_w::infer(&term, calculus).map(|ty| format!("- : {ty}"));
            let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
            let found = infer(&term, calculus).map(|inferred| words(inferred.signature()));
            assert_eq!(found, expected, "{term} in {calculus:?}");
            *if found.is_some() { &mut accepted } else { &mut rejected } += 1;
            weak += usize::from(found.is_some_and(|ty| ty.contains("'_weak")));
        }
        assert!(accepted > 100 && rejected > 40, "{accepted} accepted, {rejected} rejected");
        assert_eq!(weak > 0, calculus == Calculus::Ocaml);
    }
}

#[test]
fn whatever_is_inferred_checks_in_both_systems_and_encodings() {
    for calculus in CALCULI {
        let mut kinded = 0;
        for seed in seeds(60) {
            let (term, direct) = structural(seed, calculus);
            let declarative = converted(&direct, System::Dm, &term);
            let back = converted(&declarative, System::DmPrime, &term);
            for certificate in [&direct, &declarative, &back] {
                assert_eq!(claim(certificate), claim(&direct), "{term}");
                for encoding in [Encoding::Json, Encoding::Binary] {
                    let decoded = Certificate::decode(&certificate.encode(encoding)).unwrap();
                    assert_eq!(&decoded, certificate, "{term}");
                    assert!(check(&decoded).is_ok(), "{term}");
                }
            }
            kinded += usize::from(!direct.kinds.is_empty());
        }
        assert!(kinded > 20, "only {kinded} terms have kinds");
    }
}

#[test]
fn derivations_with_random_detours_convert_and_keep_their_claim() {
    let mut taken = HashMap::new();
    for calculus in CALCULI {
        for seed in seeds(80) {
            let (term, direct) = structural(1000 + seed, calculus);
            let declarative = converted(&direct, System::Dm, &term);
            let winding = detours::add(declarative, &mut Rng::with_seed(seed), &mut taken);
            let straight = converted(&winding, System::DmPrime, &term);

            assert_eq!(claim(&straight), claim(&winding), "{term}");
            assert_eq!(straight.terms, winding.terms);
            let is_detour = |rule: &Rule| matches!(rule, Rule::Gen(_) | Rule::Inst(_) | Rule::Taut);
            assert!(!straight.steps.rows().iter().any(|step| is_detour(&step.rule)));
        }
    }
    for (name, _) in detours::ALL {
        assert!(taken.get(name) >= Some(&10), "{name} was taken {:?} times", taken.get(name));
    }
}
