//! `export`: a derivation that the kernel has accepted, for a proof assistant to check again.

use std::path::PathBuf;

use super::{Exit, Failure, Input, Outcome, Replacement, accept, display_name, print};

/// The arguments of `export`.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// The certificate, in either encoding; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,

    #[command(flatten)]
    target: Target,
}

/// What to write, and where.
#[derive(clap::Args, Debug)]
pub struct Target {
    /// The proof assistant
    #[arg(long, default_value = "coq")]
    format: Format,

    /// Where to write the proof [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Format {
    /// One self-contained file for Coq 8.16, for the calculi `ocaml` and `pure`
    Coq,
}

/// Exports a certificate from a file.
pub fn run(Args { certificate, target }: &Args) -> Outcome {
    target.write(&display_name(certificate), &Input::read(certificate)?.certificate()?)
}

impl Target {
    /// Checks and exports the certificate that messages call `name`.
    pub fn write(&self, name: &str, certificate: &tycert_schema::Certificate) -> Outcome {
        let Self { format: Format::Coq, output } = self;
        let proof = crate::export_coq(&accept(name, certificate)?)
            .map_err(|error| Failure::verbatim(Exit::Declined, error.to_string()))?;
        match output {
            Some(output) => Replacement::write(output, proof.as_bytes()),
            None => print(proof),
        }
    }
}
