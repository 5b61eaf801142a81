//! `export`: the checker's command, for source text too.

use tycert_checker::cli::{Outcome, export};

use super::program::{Subject, Typing};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    #[command(flatten)]
    target: export::Target,

    #[command(flatten)]
    typing: Typing,
}

pub(super) fn run(Args { subject, target, typing }: &Args) -> Outcome {
    let (name, certificate) = subject.certificate(typing)?;
    target.write(&name, &certificate)
}
