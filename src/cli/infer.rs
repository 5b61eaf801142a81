//! `infer`: the types of a program, with a derivation that the kernel has accepted.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;

use tycert_checker::cli::{
    CertificateFile, Exit, Failure, Input, Outcome, Progress, check_and_save, colour_on, is_stdout,
    print,
};

use super::program::{Program, Subject, Typing, note};
use super::project;
use crate::project::uncertified;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    /// Where to write the certificate: .json, or .tyc for binary. For a folder, a folder
    #[arg(short, long, value_name = "CERT|OUT")]
    output: Option<PathBuf>,

    /// For a folder, how many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    /// For a folder, list the files that are certified too, and count the work
    #[arg(short, long)]
    verbose: bool,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { subject, output, jobs, verbose, typing }: &Args) -> Outcome {
    if let Some(path) = subject.file.as_deref().filter(|it| it.as_os_str() != "-") {
        if path.is_dir() {
            return project::infer(path, output.as_deref(), *jobs, *verbose, typing);
        }
        // A misspelt folder is the fault, and not that `-o` then names no certificate.
        if !path.exists() {
            Input::read(path)?;
        }
    }
    let output =
        output.clone().map(CertificateFile::new).transpose().map_err(|why| {
            Failure::new(Exit::Usage, format!("invalid value for '--output': {why}"))
        })?;
    let program = subject.program(typing)?;
    let progress = Progress::start("inferring");
    let mut inferred = program.infer()?;
    let warnings = inferred.take_warnings(&program.source, colour_on(&io::stderr()));
    let signature = inferred.signature().to_owned();
    progress.stage("checking");
    let certificate = program.certificate(inferred)?;
    check_and_save(&certificate, output.as_ref(), |rejection| {
        uncertified(&certificate, &rejection)
    })?;
    drop(progress);
    warnings.iter().for_each(|warning| _ = writeln!(io::stderr(), "{warning}"));
    if program.defines_nothing {
        note_the_type(&program);
    }
    // The process is about to end, which frees it faster.
    std::mem::forget(certificate);
    if output.as_ref().is_some_and(|output| is_stdout(&output.path)) {
        // The certificate has standard output to itself.
        let _ = io::stderr().write_all(signature.as_bytes());
        return Ok(());
    }
    print(signature)
}

/// `ocamlc -i` prints nothing for a file with one expression, whose writer wants its type.
fn note_the_type(Program { source, options, .. }: &Program) {
    if let Ok(inferred) = crate::infer(source, &options.clone().expression(true))
        && inferred.signature() != "- : unit\n"
        && tycert_checker::check(inferred.certificate()).is_ok()
    {
        let ty = inferred.signature().trim_end();
        note(&format!(
            "the file defines nothing, so its signature is empty. After `-e` it gives\n{ty}"
        ));
    }
}
