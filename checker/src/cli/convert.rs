//! `convert`: the same claims, derived in another system.

use std::io::{self, Write};
use std::path::PathBuf;

use tycert_schema::{Certificate, Encoding, System};

use super::{
    CertificateFile, Input, Outcome, Progress, accept, check_and_save, display_name, kind_gc, print,
};
use crate::ConvertError;
use crate::convert::{typing, with_syntax, without_kind_gc};

/// The arguments of `convert`.
#[derive(clap::Args, Debug)]
pub struct Args {
    /// The certificate, in either encoding; `-` is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,

    /// The system to convert to
    #[arg(long, value_name = "SYSTEM", required_unless_present = "no_kind_gc")]
    to: Option<Target>,

    /// Remove Kind GC, and say how the claims and the kinding change. Without --to, the system stays
    #[arg(long)]
    no_kind_gc: bool,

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
    let progress = Progress::start("reading");
    let original = Input::read(&args.certificate)?.certificate()?;
    progress.stage("converting");
    let to = match args.to {
        Some(Target::Ground) => System::Ground,
        Some(Target::Dm) => System::Dm,
        Some(Target::DmPrime) => System::DmPrime,
        None => original.system,
    };
    let (name, mut changes) = (display_name(&args.certificate), String::new());
    let converted = if args.no_kind_gc {
        let plain = without_kind_gc(&accept(&name, &original)?)?;
        changes = kind_gc::changes(&original, &plain);
        into_system(&name, plain, to)?
    } else {
        into_system(&name, original, to)?
    };
    progress.stage("checking the result");
    let output = args.output.as_ref().map(CertificateFile::over_input);
    check_and_save(&converted, output.as_ref(), |fault| ConvertError::from(fault).into())?;
    drop(progress);
    // Standard output may hold the certificate. A remark that cannot be written is no failure.
    let _ = io::stderr().write_all(changes.as_bytes());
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
