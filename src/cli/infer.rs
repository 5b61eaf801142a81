//! `infer`: the types of a program, with a derivation that the kernel has accepted.

use std::io::{self, Write};

use tycert_checker::cli::{
    CertificateFile, Exit, Failure, Outcome, Progress, check_and_save, colour_on, is_stdout, print,
};
use tycert_checker::{Rejection, Violation, explain};
use tycert_schema::Certificate;

use super::program::{Program, Subject, Typing, note};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    /// Where to write the certificate: .json, or .tyc for binary
    #[arg(short, long, value_name = "CERT", value_parser = CertificateFile::parser())]
    output: Option<CertificateFile>,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { subject, output, typing }: &Args) -> Outcome {
    let program = subject.program(typing)?;
    let progress = Progress::start("inferring");
    let mut inferred = program.infer()?;
    let warnings = std::mem::take(&mut inferred.warnings);
    let signature = inferred.signature().to_owned();
    progress.stage("checking");
    let certificate = program.certificate(inferred)?;
    check_and_save(&certificate, output.as_ref(), |rejection| {
        uncertified(&certificate, &rejection)
    })?;
    drop(progress);
    warn(warnings, &program.source);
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

/// Shows the first warnings, in the order of the text.
fn warn(mut warnings: Vec<Diagnostic>, source: &Source) {
    const MOST: usize = 20;
    warnings.sort_by_key(|warning| warning.span().start);
    for warning in warnings.iter().take(MOST) {
        let _ = writeln!(
            io::stderr(),
            "{}",
            warning.render_as_warning(source, colour_on(&io::stderr()))
        );
    }
    if warnings.len() > MOST {
        note(&format!("of {} warnings, only the first {MOST} are shown", warnings.len()));
    }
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

/// The kernel has not accepted the inferencer's own derivation, so no type is reported.
pub(crate) fn uncertified(certificate: &Certificate, rejection: &Rejection) -> Failure {
    let why = explain(certificate, rejection);
    // Neither says anything about the program.
    Failure::new(
        Exit::Declined,
        match rejection.violation {
            Violation::Limit(..) => format!("the derivation is {why}"),
            _ => format!("internal error: the inferred derivation is {why}"),
        },
    )
}
