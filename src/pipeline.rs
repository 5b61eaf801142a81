//! One file, from its text to its certificate. Only this module knows the order of the passes.

use tycert_schema::{Calculus, Certificate};

use crate::diagnostic::{Diagnostic, Error};
use crate::infer::{Mode, Program};
use crate::options::Options;
use crate::source::Source;
use crate::{emit, hints, hmx, signature};

/// The types of a program, and the certificate for them.
#[derive(Clone, Debug)]
pub struct Inferred {
    signature: String,
    certificate: Certificate,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Inferred {
    /// What `ocamlc -i` would print, or `- : TYPE` for an expression. Each line ends in a newline.
    pub fn signature(&self) -> &str {
        &self.signature
    }

    /// The derivation, in DM' or in HM(X). The kernel has not seen it yet.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The same, without a copy.
    pub fn into_certificate(self) -> Certificate {
        self.certificate
    }
}

pub(crate) fn infer(source: &Source, options: &Options) -> Result<Inferred, Error> {
    if options.calculus == Calculus::Hmx {
        return hmx::infer(source, options).map(|(signature, certificate)| Inferred {
            signature,
            certificate,
            warnings: Vec::new(),
        });
    }
    let mut program = Program::infer(source, options)
        .map_err(|error| hints::add(error, source, options.expression))?;
    let signature = signature::of(&program);
    let warnings = std::mem::take(&mut program.derivation.warnings);
    if let Some(interface) = &options.seal {
        program.seal(source, interface)?;
    }
    Ok(Inferred { signature, certificate: emit::certificate(program, source)?, warnings })
}

/// The derivation of an ill-typed program up to its first clash, whose step is left invalid.
/// There is none if the program is well typed, or is wrong in some other way.
pub fn attempt(source: &Source, options: &Options) -> Option<Certificate> {
    if options.calculus == Calculus::Hmx {
        return None;
    }
    let program = Program::run(source, options, Mode::Lenient).ok()?;
    program.clashed.then(|| emit::certificate(program, source).ok())?
}
