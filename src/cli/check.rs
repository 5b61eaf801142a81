//! `check`, with what the checker alone cannot do: the comparisons with the library and a source.

use std::path::PathBuf;

use tycert_checker::cli::check::{self, Demands};
use tycert_checker::cli::review::{About, Caveat, Review, Reviewer};
use tycert_checker::cli::{Exit, Failure, Outcome};
use tycert_checker::show::{Style, Text};
use tycert_schema::{Calculus, Certificate};

use super::library;
use super::program::{Program, Subject, Typing};
use crate::ErrorClass;
use crate::correspondence::library::{Audit, Difference};
use crate::correspondence::{OtherClaim, direct, same_program};
use crate::prelude::Prelude;
use crate::syntax::pasted;

/// How many claims that are not the signature's are shown.
const LISTED: usize = 10;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Args {
    #[command(flatten)]
    check: check::Args,

    /// Also confirm that the terms, declarations and assumptions are those of this file
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,

    /// The same for an expression
    #[arg(
        short,
        long = "expr",
        value_name = "EXPR",
        allow_hyphen_values = true,
        conflicts_with = "source"
    )]
    expression: Option<String>,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { check, source, expression, typing }: &Args) -> Outcome {
    let subject = Subject { file: source.clone(), expression: expression.clone() };
    let program = match source.is_some() || expression.is_some() {
        true => Some(subject.program(typing)?),
        false if typing.assumes() => {
            let advice = "the options that give assumptions apply to a source: give --source or -e";
            return Err(Failure::new(Exit::Usage, advice));
        }
        false => None,
    };
    let implied = program.as_ref().map(|it| it.options.calculus).filter(|&it| it == Calculus::Hmx);
    let demands = Demands { system: typing.system(), calculus: typing.calculus().or(implied) };
    check::run(check, demands, &Inferencer { program, prelude: typing.prelude()? })
}

/// Compares each certificate with the library, and with the program if there is one.
struct Inferencer {
    program: Option<Program>,
    prelude: Prelude,
}

impl Reviewer for Inferencer {
    fn source(&self) -> Option<&str> {
        self.program.as_ref().map(|program| program.source.name())
    }

    fn review(&self, name: &str, certificate: &Certificate) -> Outcome<Review> {
        let audit = library::audit(certificate, &self.prelude);
        let mut caveats = match &self.program {
            Some(program) => tie(name, certificate, &audit, program)?,
            None => Vec::new(),
        };
        let differences = audit.differences;
        if differences.iter().any(Difference::is_claimed) {
            let text = "what is marked claims to be the library's and is not, \
                so the claims may be false of the real library";
            caveats.push(Caveat { about: About::Library, text: text.into() });
        }
        let marks = differences.into_iter().map(|it| (it.row, format!("this {}", it.fault)));
        Ok(Review { marks: marks.collect(), caveats })
    }
}

/// Fails unless the certificate is about the program, and says what that leaves open.
fn tie(
    name: &str,
    certificate: &Certificate,
    audit: &Audit,
    program: &Program,
) -> Outcome<Vec<Caveat>> {
    let Program { source, options, .. } = program;
    let file = source.name();
    let infer = |calculus| crate::infer(source, &options.clone().calculus(calculus));
    let inferred = infer(certificate.calculus).map_err(|error| {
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
        && let Err(error) = infer(Calculus::Ocaml)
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
