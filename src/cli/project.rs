//! `infer` on a folder: each file's errors, and then a summary.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::Path;
use std::thread;

use tycert_checker::cli::{Exit, Failure, Outcome, display_name, print};
use tycert_schema::Calculus;

use super::program::{Typing, note};
use crate::Options;
use crate::project::{Output, Project, Report, Settings, Unit, Verdict, certify};

/// How much of a failure's reason the summary repeats.
const HEADLINE: usize = 100;

pub(super) fn infer(
    folder: &Path,
    output: Option<&Path>,
    jobs: Option<NonZero<usize>>,
    verbose: bool,
    typing: &Typing,
) -> Outcome {
    let options = options(typing)?;
    let wait = |path| note(&format!("waiting for another run that writes {}", display_name(path)));
    let output = output.map(|path| Output::open(path, folder, || wait(path))).transpose()?;
    let project = Project::open(folder, options, output.as_ref())?;
    let jobs = jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    let settings = Settings { system: typing.system(), jobs, output: output.as_ref() };
    let report = certify(&project, &settings)?;

    let mut exit = None;
    for (_, verdict) in &report.verdicts {
        match verdict {
            Verdict::Certified { warnings } => {
                warnings.iter().for_each(|warning| _ = writeln!(io::stderr(), "{warning}"))
            }
            Verdict::Failed(failure, _) => {
                failure.report();
                exit = exit.max(Some(failure.exit));
            }
            Verdict::Unchanged | Verdict::Skipped(_) => {}
        }
    }
    project.remark.iter().chain(&report.remarks).for_each(|remark| note(remark));
    if !project.members().any(Unit::is_to_certify) {
        return Err(Failure::new(
            Exit::Usage,
            format!("{} has no .ml file to certify", display_name(folder)),
        ));
    }
    print(summary(&report, verbose))?;
    if output.is_none() {
        note("no certificate was kept: `-o OUT` writes them to a folder");
    }
    exit.map_or(Ok(()), |exit| Err(Failure::silent(exit)))
}

/// What all the files of a folder are typed with.
pub(super) fn options(typing: &Typing) -> Outcome<Options> {
    let options = typing.options()?;
    if options.calculus == Calculus::Hmx {
        let words = "the calculus hmx has no units: give one file, and not a folder";
        return Err(Failure::new(Exit::Usage, words));
    }
    Ok(options)
}

/// A line for each file that is not certified, and one that counts them all.
fn summary(report: &Report, verbose: bool) -> String {
    let (mut text, mut words) = (String::new(), Vec::new());
    for (unit, verdict) in &report.verdicts {
        let path = display_name(unit.path());
        let (word, reason) = match verdict {
            Verdict::Failed(failure, headline) => {
                let word = match failure.exit {
                    Exit::No => "wrong",
                    Exit::Declined => "declined",
                    Exit::Usage => "unreadable",
                };
                let rest = headline.strip_prefix(&path).filter(|it| it.starts_with([':', ' ']));
                (word, shortened(rest.map_or(headline, |it| it.trim_start_matches([':', ' ']))))
            }
            Verdict::Skipped(other) => ("skipped", format!("needs {}", display_name(other.path()))),
            _ if !unit.is_to_certify() => continue,
            Verdict::Certified { .. } => ("certified", String::new()),
            Verdict::Unchanged => ("unchanged", String::new()),
        };
        if verbose || !reason.is_empty() {
            let colon = if reason.is_empty() { "" } else { ": " };
            text += &format!("{word:9} {path}{colon}{reason}\n");
        }
        words.push(word);
    }
    if verbose {
        text += &format!("interfaces read: {}\n", report.interfaces_read);
    }
    let count = |word| words.iter().filter(|&&it| it == word).count();
    text += &format!("{} certified", count("certified") + count("unchanged"));
    if count("unchanged") > 0 {
        text += &format!(" ({} unchanged)", count("unchanged"));
    }
    for word in ["declined", "wrong", "skipped", "unreadable"] {
        if word != "unreadable" || count(word) > 0 {
            text += &format!(", {} {word}", count(word));
        }
    }
    text + "\n"
}

/// The start of a reason, with nothing that could drive a terminal.
fn shortened(reason: &str) -> String {
    let short: String = reason.chars().take_while(|it| !it.is_control()).take(HEADLINE).collect();
    if short.len() < reason.len() { short + "..." } else { short }
}
