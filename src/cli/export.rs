//! `export`: a derivation that the kernel has accepted, for a proof assistant to check again.

use std::path::PathBuf;

use tycert_checker::cli::{Outcome, Replacement, accept, print};

use super::program::{Subject, Typing};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    /// The proof assistant
    #[arg(long, default_value = "coq")]
    format: Format,

    /// Where to write the proof [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    typing: Typing,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    /// One self-contained file for Coq 8.16, for the calculus `pure`
    Coq,
}

pub(super) fn run(Args { subject, format: Format::Coq, output, typing }: &Args) -> Outcome {
    if let Some(output) = output {
        subject.spare(typing, output)?;
    }
    let (name, certificate) = subject.certificate(typing)?;
    let proof = crate::export_coq(&accept(&name, &certificate)?)?;
    match output {
        Some(output) => Replacement::write(output, proof.as_bytes()),
        None => print(proof),
    }
}
