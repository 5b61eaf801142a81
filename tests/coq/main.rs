//! The export to Coq, and the checker that Coq extracts. The tests that need Coq are ignored by default:
//! `cargo test --test coq -- --include-ignored` runs them all.

mod accepted;
mod coqc;
mod declined;
mod detours;
mod kind_gc;
mod names;
mod random;
mod rejected;
mod verified;

use tycert::{Error, Options, Source};
use tycert_checker::{check, convert};
use tycert_schema::{Calculus, Certificate, System};

const CONSTRUCTS: &str = include_str!("constructs.ml");
const STATE: &str = include_str!("state.ml");

fn infer_with(text: &str, options: Options) -> Result<Certificate, Error> {
    let inferred = tycert::infer(&Source::new("test.ml", text), &options.calculus(Calculus::Pure))?;
    Ok(inferred.into_certificate())
}

/// The DM' certificate of a program of the calculus `pure`.
fn infer(text: &str) -> Certificate {
    infer_with(text, Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn infer_ocaml(text: &str) -> Certificate {
    let inferred = tycert::infer(&Source::new("test.ml", text), &Options::default());
    inferred.unwrap_or_else(|error| panic!("{error}")).into_certificate()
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
