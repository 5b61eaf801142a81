//! `infer`: the types of a program, with a derivation that the kernel has accepted.

use std::io::{self, Write};

use tycert_checker::cli::{
    CertificateFile, Exit, Failure, Outcome, Progress, check_and_save, is_stdout, print,
};
use tycert_checker::{Rejection, Violation, explain};
use tycert_schema::Certificate;

use super::program::{Subject, Typing};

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
    let inferred = program.infer()?;
    let signature = inferred.signature().to_owned();
    progress.stage("checking");
    let certificate = program.certificate(inferred)?;
    check_and_save(&certificate, output.as_ref(), |rejection| {
        uncertified(&certificate, &rejection)
    })?;
    drop(progress);
    // The process is about to end, which frees it faster.
    std::mem::forget(certificate);
    if output.as_ref().is_some_and(|output| is_stdout(&output.path)) {
        // The certificate has standard output to itself.
        let _ = io::stderr().write_all(signature.as_bytes());
        return Ok(());
    }
    print(signature)
}

/// The kernel has not accepted the inferencer's own derivation, so no type is reported.
fn uncertified(certificate: &Certificate, rejection: &Rejection) -> Failure {
    let why = explain(certificate, rejection);
    match rejection.violation {
        Violation::Limit(..) => Failure::new(Exit::Declined, format!("the derivation is {why}")),
        _ => Failure::new(Exit::No, format!("internal error: the inferred derivation is {why}")),
    }
}
