//! Outlines, exercises with blanks, and the grader.

mod answers;
mod commands;
#[path = "../properties/detours.rs"]
mod detours;
mod programs;
mod random;
#[path = "../properties/term.rs"]
mod term;

use tycert::{Options, Source};
use tycert_checker::grade::Exercise;
use tycert_checker::{Format, RenderOptions, check, convert, render};
use tycert_schema::{Calculus, Certificate, System};

const SYSTEMS: [System; 2] = [System::DmPrime, System::Dm];

/// The certificate of a program, in which an expression is an item.
fn certificate(
    text: &str,
    calculus: Calculus,
    system: System,
) -> Result<Certificate, tycert::Error> {
    let options = Options::default().calculus(calculus);
    let direct = tycert::infer(&Source::new("exercise.ml", text), &options)?.into_certificate();
    Ok(convert(&check(&direct).unwrap(), system).unwrap())
}

fn outline(certificate: &Certificate, options: RenderOptions) -> String {
    let picture = render(certificate, &options.format(Format::Outline)).unwrap();
    String::from_utf8(picture.into_bytes()).unwrap()
}

/// The exercise, unless it is declined for one of these constructs.
#[track_caller]
fn exercise_unless(c: &Certificate, def: Option<&str>, declined: &[&str]) -> Option<Exercise> {
    let exercise = Exercise::new(c, def).map_err(|why| {
        let is_named = declined.iter().any(|construct| why.to_string().contains(construct));
        let options = def.into_iter().fold(RenderOptions::new(), RenderOptions::def);
        assert!(is_named, "{why}\n{}", outline(c, options));
    });
    exercise.ok()
}
