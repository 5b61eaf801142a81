mod against_ocaml;
mod generator;
mod library;
mod semantics;
mod traces;

use tycert_checker::{check, explain};
use tycert_schema::{Calculus, Certificate};

use super::trace::Trace;
use super::{Channels, End, Halt, Semantics};
use crate::cli::run::front::LIBRARY;
use crate::{Options, Source};

const SEMANTICS: [Semantics; 3] = [Semantics::Machine, Semantics::BigStep, Semantics::SmallStep];

fn certificate(calculus: Calculus, term: &str) -> Certificate {
    let options = Options::default().calculus(calculus).expression(true);
    let inferred = crate::infer(&Source::new("-e", term), &options);
    inferred.unwrap_or_else(|error| panic!("{error}\n{term}")).into_certificate()
}

/// What a run prints, and how it ends.
fn observe_bytes(run: impl FnOnce(Channels) -> End) -> (Vec<u8>, End) {
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let end =
        run(Channels { input: &mut &b"12\nlast"[..], output: &mut output, error: &mut error });
    (output, end)
}

/// The same, as text.
fn observe(run: impl FnOnce(Channels) -> End) -> (String, String) {
    let (output, end) = observe_bytes(run);
    let end = match end {
        End::Value(value) => value.unwrap(),
        End::Uncaught(exception) => format!("raise {exception}"),
        End::Halt(Halt::Stuck(why)) => panic!("stuck: {why}"),
        End::Halt(halt) => format!("{halt:?}"),
    };
    (String::from_utf8(output).unwrap(), end)
}

/// The one outcome of all three semantics.
fn outcome(calculus: Calculus, term: &str) -> (String, String) {
    outcome_of(&certificate(calculus, term))
}

fn outcome_of(certificate: &Certificate) -> (String, String) {
    let verdict = check(certificate).unwrap();
    let [first, others @ ..] = SEMANTICS.map(|semantics| {
        observe(|channels| super::run(&verdict, &LIBRARY, semantics, 10_000_000, channels).unwrap())
    });
    others.iter().for_each(|other| {
        assert_eq!(*other, first, "{:?}", certificate.source.as_ref().map(|it| &it.text))
    });
    first
}

/// The outcome of a trace, each step of which is checked and has the first one's type, and its rules.
fn traced(calculus: Calculus, term: &str) -> ((String, String), Vec<&'static str>) {
    let (certificate, mut rules) = (certificate(calculus, term), Vec::new());
    let outcome = observe(|channels| {
        let mut trace = match Trace::new(&check(&certificate).unwrap(), &LIBRARY, 2000, channels) {
            Ok(trace) => trace,
            Err(declined) => return End::Halt(Halt::Declined(declined.0)),
        };
        let mut first = None;
        loop {
            let step = trace.certificate().unwrap();
            if let Err(rejection) = check(&step) {
                panic!("{term}\nafter {rules:?}: {}", explain(&step, &rejection));
            }
            let mut printer =
                tycert_checker::show::Printer::new(&step, tycert_checker::show::Notation::Ocaml);
            let ty = printer.claim(step.items[0].claim.scheme).to_string();
            assert_eq!(*first.get_or_insert(ty.clone()), ty, "{term}");
            match trace.step() {
                Ok(rule) => rules.push(rule),
                Err(end) => return end,
            }
        }
    });
    (outcome, rules)
}
