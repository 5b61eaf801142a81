//! `convert`: the same claims, derived in another system.

use std::path::PathBuf;

use tycert_schema::{Certificate, Encoding, System};

use super::{
    CertificateFile, Input, Outcome, Progress, accept, check_and_save, display_name, print,
};
use crate::ConvertError;
use crate::convert::{typing, with_syntax};

/// The arguments of `convert`.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// The certificate, in either encoding; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,

    /// The system to convert to
    #[arg(long, value_name = "SYSTEM")]
    to: Target,

    /// Where to write the result: .json, or .tyc for binary [default: JSON on standard output]
    #[arg(short, long, value_name = "CERT", value_parser = CertificateFile::parser())]
    output: Option<CertificateFile>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Target {
    /// Damas and Milner's declarative system
    Dm,
    /// The syntax-directed system
    DmPrime,
    /// Pottier's B(T), with no type variable, from a derivation in HM(X)
    Ground,
}

/// Converts a valid certificate, and writes the result once the kernel has accepted it.
pub fn run(args: &Args) -> Outcome {
    let to = match args.to {
        Target::Ground => System::Ground,
        Target::Dm => System::Dm,
        Target::DmPrime => System::DmPrime,
    };
    let progress = Progress::start("reading");
    let original = Input::read(&args.certificate)?.certificate()?;
    progress.stage("converting");
    let converted = into_system(&display_name(&args.certificate), original, to)?;
    progress.stage("checking the result");
    let output = args.output.as_ref().map(CertificateFile::over_input);
    check_and_save(&converted, output.as_ref(), |fault| ConvertError::from(fault).into())?;
    drop(progress);
    if args.output.is_none() {
        print(converted.encode(Encoding::Json))?;
    }
    // The process is about to end, which frees it faster.
    std::mem::forget(converted);
    Ok(())
}

/// Checks and converts the certificate that messages call `name`. The result is not checked.
pub fn into_system(name: &str, original: Certificate, to: System) -> Outcome<Certificate> {
    Ok(match typing(&accept(name, &original)?, to)? {
        Some(typing) => with_syntax(typing, original),
        None => original,
    })
}
