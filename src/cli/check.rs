//! `check`, with `--source`: a certificate is tied to a program by elaborating that again.

use std::path::PathBuf;

use tycert_checker::cli::{Exit, Failure, Outcome, check};
use tycert_schema::{Calculus, Certificate, System};

use super::program::{Program, Subject, Typing};
use crate::correspondence::same_program;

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
    if source.is_none() && expression.is_none() {
        if typing.is_given() {
            return Err(Failure::new(
                Exit::Usage,
                "the typing options apply to a source: give --source or -e",
            ));
        }
        return check::run(check, None);
    }
    let program =
        Subject { file: source.clone(), expression: expression.clone() }.program(typing)?;
    check::run(
        check,
        Some(&Expected { program, system: typing.system(), calculus: typing.calculus() }),
    )
}

/// The program, and the system and calculus if the user insists on them.
struct Expected {
    program: Program,
    system: Option<System>,
    calculus: Option<Calculus>,
}

impl check::Program for Expected {
    fn name(&self) -> &str {
        self.program.source.name()
    }

    fn confirm(&self, name: &str, certificate: &Certificate) -> Outcome {
        let source = self.name();
        let unrelated = |why: &str| {
            Failure::new(Exit::No, format!("{name} is not a certificate for {source}: {why}"))
        };
        if self.system.is_some_and(|asked| asked != certificate.system) {
            return Err(unrelated("it is in another system than --system says"));
        }
        if self.calculus.is_some_and(|asked| asked != certificate.calculus) {
            return Err(unrelated("it is in another calculus than --calculus says"));
        }
        let options = self.program.options.clone().calculus(certificate.calculus);
        let inferred = crate::infer(&self.program.source, &options).map_err(|error| {
            let failure = Failure::from(error);
            let hint = "If it was made with --env, --assume or --subtype, give them again.";
            let report = format!(
                "error: {name} cannot be compared with {source}. {hint}\n{}",
                failure.message()
            );
            Failure::verbatim(failure.exit, report)
        })?;
        same_program(certificate, inferred.certificate()).map_err(|why| unrelated(&why))
    }
}
