//! The export to Coq. The tests that run `coqc` are ignored by default:
//! `cargo test --test coq -- --include-ignored` runs them all.

mod accepted;
mod coqc;
mod declined;
mod detours;
mod names;
mod random;
mod rejected;

use tycert::{Error, Options, Source};
use tycert_checker::{check, convert};
use tycert_schema::{Calculus, Certificate, System};

fn infer_with(text: &str, options: Options) -> Result<Certificate, Error> {
    let inferred = tycert::infer(&Source::new("test.ml", text), &options.calculus(Calculus::Pure))?;
    Ok(inferred.into_certificate())
}

/// The DM' certificate of a program of the calculus `pure`.
fn infer(text: &str) -> Certificate {
    infer_with(text, Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn in_system(system: System, certificate: &Certificate) -> Certificate {
    convert(&check(certificate).unwrap(), system).unwrap()
}

fn try_export(certificate: &Certificate) -> Result<String, Error> {
    tycert::export_coq(&check(certificate).unwrap())
}

fn export(certificate: &Certificate) -> String {
    try_export(certificate).unwrap_or_else(|error| panic!("{error}"))
}
