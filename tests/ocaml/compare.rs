//! Holds tycert's answer on one program against OCaml's.

use std::panic;

use tycert::{ErrorClass, Options, Source};
use tycert_checker::{check, convert, explain};
use tycert_schema::{Certificate, System};

use crate::oracle::{Answer, Oracle};
use crate::phantoms::without_dropped_arguments;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    SameText,
    /// OCaml finds each signature included in the other.
    Equivalent,
    BothReject,
    Declined,
    OcamlFailed,
    /// The texts differ, and OCaml refuses its own, so it cannot compare them.
    OcamlUnreadable,
    /// OCaml gives our answer once the arguments that abbreviations drop are taken out.
    OcamlInconsistent,
    WrongSignature,
    WronglyAccepted,
    WronglyRejected,
    CertificateFailed,
    Panicked,
}

impl Outcome {
    pub fn is_wrong(self) -> bool {
        self >= Self::WrongSignature
    }
}

/// tycert's signature, once the certificate has checked as inferred, as DM, and as DM' again.
pub fn certified(program: &str) -> Result<String, (Outcome, String)> {
    let attempt = || {
        let inferred = tycert::infer(&Source::new("input.ml", program), &Options::default());
        let inferred = inferred.map_err(|error| match error.class() {
            ErrorClass::Syntax | ErrorClass::Type => {
                (Outcome::WronglyRejected, error.message().into())
            }
            _ => (Outcome::Declined, error.message().into()),
        })?;
        round_trip(inferred.certificate()).map_err(|why| (Outcome::CertificateFailed, why))?;
        Ok(inferred.signature().to_owned())
    };
    panic::catch_unwind(attempt).unwrap_or_else(|_| Err((Outcome::Panicked, String::new())))
}

fn round_trip(inferred: &Certificate) -> Result<(), String> {
    let converted = |certificate: &Certificate, to| {
        let verdict = check(certificate).map_err(|rejection| {
            format!("in {:?}: {}", certificate.system, explain(certificate, &rejection))
        })?;
        convert(&verdict, to).map_err(|error| error.to_string())
    };
    let back = converted(&converted(inferred, System::Dm)?, System::DmPrime)?;
    check(&back)
        .map(drop)
        .map_err(|rejection| format!("back in DM': {}", explain(&back, &rejection)))
}

/// The outcome, and what a reader needs to understand it.
pub fn compare(oracle: &mut Oracle, program: &str) -> (Outcome, String) {
    match (certified(program), oracle.ask(program)) {
        (Err((Outcome::WronglyRejected, _)), Answer::Error(_)) => {
            (Outcome::BothReject, String::new())
        }
        (Err(fault @ (Outcome::Panicked, _)), _) => fault,
        (_, Answer::Failed) => (Outcome::OcamlFailed, String::new()),
        (Ok(ours), Answer::Error(why)) if agrees_without_phantoms(oracle, program, &ours) => {
            (Outcome::OcamlInconsistent, why)
        }
        (Ok(_) | Err((Outcome::CertificateFailed, _)), Answer::Error(why)) => {
            (Outcome::WronglyAccepted, why)
        }
        (Err(fault), _) => fault,
        (Ok(ours), Answer::Signature(theirs)) => {
            let outcome = if words(&ours) == words(&theirs) {
                Outcome::SameText
            } else if equivalent(oracle, &ours, &theirs) {
                Outcome::Equivalent
            } else if !equivalent(oracle, &theirs, &theirs) {
                Outcome::OcamlUnreadable
            } else if agrees_without_phantoms(oracle, program, &ours) {
                Outcome::OcamlInconsistent
            } else {
                Outcome::WrongSignature
            };
            (outcome, format!("tycert: {ours}ocamlc: {theirs}"))
        }
    }
}

fn agrees_without_phantoms(oracle: &mut Oracle, program: &str, ours: &str) -> bool {
    let plain = without_dropped_arguments(program);
    plain != program
        && matches!(oracle.ask(&plain), Answer::Signature(theirs) if equivalent(oracle, ours, &theirs))
}

/// A text as names and single signs, without its layout.
pub fn words(text: &str) -> Vec<&str> {
    let in_name = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let name = rest.find(|c| !in_name(c)).unwrap_or(rest.len());
        let (word, after) = rest.split_at(name.max(first.len_utf8()));
        words.push(word);
        rest = after.trim_start();
    }
    words
}

fn equivalent(oracle: &mut Oracle, ours: &str, theirs: &str) -> bool {
    // A signature cannot have weak variables. A weak row loses its mark, if both sides have as
    // many, and any other weak variable becomes an abstract type.
    let rows = |signature: &str| signature.matches("_[").chain(signature.matches("_..")).count();
    if rows(ours) != rows(theirs) {
        return false;
    }
    let ground = |signature: &str| {
        let (mut ground, mut names) =
            (signature.replace("_[", "[").replace("_..", ".."), Vec::new());
        for word in words(signature).into_iter().filter(|word| word.starts_with("'_")) {
            if !names.contains(&word) {
                names.push(word);
            }
            let number = names.iter().position(|name| *name == word).unwrap();
            ground = ground.replacen(word, &format!("weak{number}"), 1);
        }
        ground
    };
    let weak = ours.matches("'_").chain(theirs.matches("'_")).count();
    let types: String = (0..weak).map(|n| format!("type weak{n}\n")).collect();
    let [ours, theirs] = [ours, theirs].map(ground);
    // Two definitions of one module type must include each other. Functors between the two would
    // not do: a functor's parameter loses the aliases that it has of its own modules.
    let both_ways = format!(
        "{types}module M : sig module type S = sig {theirs} end end =
         struct module type S = sig {ours} end end"
    );
    matches!(oracle.ask(&both_ways), Answer::Signature(_))
}
