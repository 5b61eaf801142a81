//! Whether a certificate is about a program, and what that leaves open.

use tycert_checker::cli::review::{About, Caveat};
use tycert_checker::cli::{Exit, Failure, Outcome};
use tycert_checker::show::{Style, Text};
use tycert_schema::{Calculus, Certificate};

use super::program::Program;
use crate::correspondence::library::Audit;
use crate::correspondence::{OtherClaim, direct, same_program};
use crate::syntax::pasted;
use crate::{Error, ErrorClass, Inferred};

/// How many claims that are not the signature's are shown.
const LISTED: usize = 10;

/// Fails unless the certificate is about the program, and says what that leaves open. `inferred`
/// is the program's own, in the certificate's calculus.
pub(super) fn tie(
    name: &str,
    certificate: &Certificate,
    audit: &Audit,
    program: &Program,
    inferred: Result<Inferred, Error>,
) -> Outcome<Vec<Caveat>> {
    let Program { source, options, .. } = program;
    let file = source.name();
    let inferred = inferred.map_err(|error| {
        let failure = Failure::from(error);
        let hint = "If it was made with -I, --open, --env, --assume, --subtype or --stdlib, give them again.";
        let why = failure.message();
        let report = format!("error: {name} cannot be compared with {file}. {hint}\n{why}");
        Failure::verbatim(failure.exit, report)
    })?;
    let other_claims = same_program(certificate, audit, inferred.certificate()).map_err(|why| {
        Failure::new(Exit::No, format!("{name} is not a certificate for {file}: {why}"))
    })?;

    let mut caveats = Vec::new();
    let mut warn = |about, text| caveats.push(Caveat { about, text });
    if program.is_rewritten || pasted::has_lambda(source.text()) {
        warn(
            About::Calculus,
            format!("{file} is not written in OCaml, which would reject its notation"),
        );
    } else if certificate.calculus != Calculus::Ocaml
        && let Err(error) = program.infer_in(Calculus::Ocaml)
        && matches!(error.class(), ErrorClass::Syntax | ErrorClass::Type)
    {
        let why = Text::of(Style::Prose, error.message());
        warn(
            About::Calculus,
            format!("this verdict is not about OCaml, whose rules reject {file}\n  {why}"),
        );
    }
    if !other_claims.is_empty() {
        warn(About::Signature, not_the_signature(file, &other_claims));
    }
    if certificate.source.as_ref().is_some_and(|it| !visible(&it.text).eq(visible(source.text()))) {
        warn(About::Text, format!("the embedded text, which pictures show, is not that of {file}"));
    }
    if let Err(span) = direct::confirm(inferred.certificate(), source, options.expression) {
        let line = source.text()[..span.range().start].matches('\n').count() + 1;
        let text = format!(
            "from line {line} on, only the inferencer says that these terms are those of {file}"
        );
        warn(About::Unchecked, text);
    }
    Ok(caveats)
}

/// The lines of a text, without the white space that a picture does not show.
fn visible(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().lines().map(str::trim_end)
}

fn not_the_signature(file: &str, claims: &[OtherClaim]) -> String {
    let mut text = format!("the claims hold of the terms, and are not the signature of {file}");
    for OtherClaim { expected, found } in claims.iter().take(LISTED) {
        text += &format!("\n  signature: {expected}\n     proved: {found}");
    }
    if claims.len() > LISTED {
        text += &format!("\n  and {} more", claims.len() - LISTED);
    }
    text
}
