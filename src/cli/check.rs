//! `check`, with what the checker alone cannot do: the comparisons with the library and a source.

use std::path::PathBuf;

use tycert_checker::cli::check::{self, Demands};
use tycert_checker::cli::review::{About, Caveat, Review, Reviewer};
use tycert_checker::cli::{Exit, Failure, Outcome, display_name};
use tycert_schema::{Calculus, Certificate};

use super::program::{Program, Subject, Typing};
use super::tie::tie;
use super::{library, project, sources};
use crate::correspondence::library::Difference;
use crate::prelude::Prelude;
use crate::project::Project;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Args {
    #[command(flatten)]
    check: check::Args,

    /// Also confirm that the terms, declarations and assumptions are those of this file. For a folder of certificates, a folder
    #[arg(long, value_name = "FILE|DIR")]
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
    let mut demands = Demands { system: typing.system(), calculus: typing.calculus() };
    match (check.folder(), source.as_deref().filter(|it| it.is_dir())) {
        (Some(certificates), Some(folder)) => {
            let project = Project::open(folder, project::options(typing)?, None)?;
            let shared = project.read_ahead(&Vec::from_iter(project.members()));
            let library =
                Inferencer { program: None, prelude: project.options().units.prelude.clone() };
            let sources = sources::Folder::new(folder, &project, &shared);
            return check::run_folder(check, certificates, demands, &library, Some(&sources));
        }
        (Some(path), None) if source.is_some() || expression.is_some() => {
            let words = "is a folder of certificates: give --source a folder of sources";
            return Err(Failure::new(Exit::Usage, format!("{} {words}", display_name(path))));
        }
        (None, Some(path)) => {
            let words = "is a folder of sources: give it with a folder of certificates";
            return Err(Failure::new(Exit::Usage, format!("{} {words}", display_name(path))));
        }
        _ => {}
    }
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
    demands.calculus = demands.calculus.or(implied);
    check::run(check, demands, &Inferencer { program, prelude: typing.prelude()? })
}

/// What `check` says of a valid certificate that has no source beside it.
pub(crate) fn verdict(name: &str, certificate: &Certificate) -> Outcome<String> {
    check::verdict(name, certificate, &Inferencer { program: None, prelude: Prelude::default() })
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
            Some(program) => {
                tie(name, certificate, &audit, program, program.infer_in(certificate.calculus))?
            }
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
