//! `check`: has the kernel judge certificates, and says what each proves.

mod project;
mod statement;
mod summary;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tycert_schema::{Calculus, Certificate, System};

pub use self::project::run_folder;
use self::statement::Statement;
use super::cores::on_all_cores;
use super::review::{NoLibrary, Reviewer};
use super::{CalculusName, Exit, Failure, Input, Outcome, SystemName, accept, display_name, print};
use crate::show::{calculus_name, system_name};

/// The arguments of `check`.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// Certificates, in either encoding; `-` is standard input. Or one folder, whose .tyc files are
    /// also linked
    #[arg(value_name = "CERT", required = true)]
    certificates: Vec<PathBuf>,

    /// Print the verdicts as one JSON object
    #[arg(long)]
    json: bool,

    /// Check this many certificates at a time [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// The arguments of `check` in the binary that reads only certificates.
#[derive(clap::Args, Debug)]
pub struct Alone {
    #[command(flatten)]
    check: Args,

    /// Accept only a derivation in these rules
    #[arg(long)]
    system: Option<SystemName>,

    /// Accept only a certificate in this calculus
    #[arg(long)]
    calculus: Option<CalculusName>,
}

/// What the user insists on. Otherwise the certificate chooses.
#[derive(Clone, Copy)]
pub struct Demands {
    /// `--system`
    pub system: Option<System>,
    /// `--calculus`
    pub calculus: Option<Calculus>,
}

impl Demands {
    fn enforce(self, name: &str, certificate: &Certificate) -> Outcome {
        let (what, found, asked) = match self {
            Self { calculus: Some(asked), .. } if asked != certificate.calculus => {
                ("calculus", calculus_name(certificate.calculus), calculus_name(asked))
            }
            Self { system: Some(asked), .. } if asked != certificate.system => {
                ("system", system_name(certificate.system), system_name(asked))
            }
            _ => return Ok(()),
        };
        let words = format!("{name} is in another {what} than is asked for: {found}, not {asked}");
        Err(Failure::new(Exit::No, words))
    }
}

/// A verdict, as it will be printed.
enum Report {
    Text(String),
    Json(Value),
}

/// Runs `check` with no library and no source to compare with.
pub fn run_alone(Alone { check, system, calculus }: &Alone) -> Outcome {
    let demands = Demands { system: system.map(Into::into), calculus: calculus.map(Into::into) };
    run(check, demands, &NoLibrary)
}

/// What a certificate proves and assumes, if the kernel accepts it.
pub fn verdict(name: &str, certificate: &Certificate, reviewer: &dyn Reviewer) -> Outcome<String> {
    let verdict = accept(name, certificate)?;
    Ok(Statement::of(&verdict, reviewer.review(name, certificate)?).to_string())
}

/// Reports on every certificate, and fails if any does.
pub fn run(args: &Args, demands: Demands, reviewer: &dyn Reviewer) -> Outcome {
    if let Some(folder) = args.folder() {
        return run_folder(args, folder, demands, reviewer, None);
    }
    let outcomes =
        on_all_cores(&args.certificates, args.jobs, |path| args.judge(path, demands, reviewer));
    let exit = outcomes.iter().filter_map(|outcome| Some(outcome.as_ref().err()?.exit)).max();
    let (all, valid) = (outcomes.len(), outcomes.iter().flatten().count());
    let mut entries = Vec::new();
    for (path, outcome) in args.certificates.iter().zip(outcomes) {
        match outcome {
            Ok(Report::Text(text)) => print(text)?,
            Ok(Report::Json(entry)) => entries.push(entry),
            Err(failure) if args.json => entries.push(failure_entry(path, &failure)),
            Err(failure) => failure.report(),
        }
    }
    if args.json {
        print(format!("{:#}\n", json!({ "valid": exit.is_none(), "certificates": entries })))?;
    } else if all > 1 {
        print(format!("{valid} of {all} certificates accepted\n"))?;
    }
    exit.map_or(Ok(()), |exit| Err(Failure::silent(exit)))
}

impl Args {
    /// The project, if the one argument is a folder.
    pub fn folder(&self) -> Option<&Path> {
        let [path] = &self.certificates[..] else { return None };
        (path != Path::new("-") && path.is_dir()).then_some(path)
    }

    /// `-j`
    pub fn jobs(&self) -> Option<NonZeroUsize> {
        self.jobs
    }

    fn judge(&self, path: &Path, demands: Demands, reviewer: &dyn Reviewer) -> Outcome<Report> {
        if path != Path::new("-") && path.is_dir() {
            let words = format!("{} is a folder: to link one, give it alone", display_name(path));
            return Err(Failure::new(Exit::Usage, words));
        }
        let (name, certificate) = (display_name(path), Input::read(path)?.certificate()?);
        let verdict = accept(&name, &certificate)?;
        demands.enforce(&name, &certificate)?;
        let review = reviewer.review(&name, &certificate)?;
        let (statement, source) = (Statement::of(&verdict, review), reviewer.source());
        if self.certificates.len() == 1 {
            // The process is about to end, which frees it faster.
            std::mem::forget(certificate);
        }
        Ok(if self.json {
            let mut entry = statement.json();
            entry["file"] = json!(name);
            entry["verdict"] = json!("valid");
            entry["source"] = json!(source);
            Report::Json(entry)
        } else {
            let about = source.map(|source| format!(" for {source}")).unwrap_or_default();
            Report::Text(format!("{name}: valid{about}, {statement}"))
        })
    }
}

fn failure_entry(path: &Path, failure: &Failure) -> Value {
    let verdict = match failure.exit {
        Exit::No => "rejected",
        Exit::Usage => "unreadable",
        Exit::Declined => "declined",
    };
    json!({ "file": display_name(path), "verdict": verdict, "reason": failure.message() })
}
