//! One file, from its text to its certificate. Only this module knows the order of the passes.

#[cfg(test)]
mod tests;

use tycert_schema::{Calculus, Certificate};

use crate::diagnostic::{Diagnostic, Error, ErrorClass};
use crate::explain::{Explanation, Recorder};
use crate::infer::environment::Environment;
use crate::infer::{self, Mode, Program};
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

    /// The first warnings as they are shown, in the order of the text.
    pub(crate) fn take_warnings(&mut self, source: &Source, colour: bool) -> Vec<String> {
        const MOST: usize = 20;
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.sort_by_key(|warning| warning.span().start);
        let rest = (warnings.len() > MOST).then(|| {
            format!("note: of {} warnings, only the first {MOST} are shown", warnings.len())
        });
        let first = warnings.iter().take(MOST);
        first.map(|warning| warning.render_as_warning(source, colour)).chain(rest).collect()
    }
}

pub(crate) fn infer(source: &Source, options: &Options) -> Result<Inferred, Error> {
    infer_in(&mut options.into(), source, options, true)
}

fn infer_in(
    env: &mut Environment,
    source: &Source,
    options: &Options,
    prints: bool,
) -> Result<Inferred, Error> {
    if options.calculus == Calculus::Hmx {
        return hmx::infer(source, options).map(|(signature, certificate)| Inferred {
            signature,
            certificate,
            warnings: Vec::new(),
        });
    }
    let mut program =
        Program::infer(env, source, options).map_err(|error| hints::add(error, source, options))?;
    let signature = if prints { signature::of(&program) } else { String::new() };
    let warnings = std::mem::take(&mut program.derivation.warnings);
    if let Some(interface) = &options.seal {
        program.seal(source, interface)?;
    }
    Ok(Inferred { signature, certificate: emit::certificate(program, source)?, warnings })
}

/// The interfaces that the files of a project use, typed once for them all.
pub(crate) struct Shared(Environment);

/// One thread's copy of them.
pub(crate) struct Worker<'s> {
    shared: &'s Shared,
    env: Environment,
}

impl Shared {
    /// Reads the units that these texts may name. The error of one is kept for those that need it.
    pub fn read<'s>(options: &Options, texts: impl IntoIterator<Item = &'s Source>) -> Self {
        Self(infer::read_ahead(options, texts))
    }

    pub fn worker(&self) -> Worker<'_> {
        Worker { shared: self, env: Environment::new(self.0.calculus, self.0.sources.clone()) }
    }
}

impl Worker<'_> {
    /// What [`infer`] gives, and the user's units that the file or its interface went through. The
    /// options must have the calculus of the shared ones, and read each unit as they do. A file that
    /// an interface seals is spared the printing of its signature.
    pub fn infer(
        &mut self,
        source: &Source,
        options: &Options,
    ) -> (Result<Inferred, Error>, Vec<String>) {
        self.env.restore(&self.shared.0);
        let inferred = infer_in(&mut self.env, source, options, options.seal.is_none());
        (inferred, self.env.unit_names(&self.env.imports))
    }

    /// The units that what stands for a unit went through. Each that the last file needed, however
    /// indirectly, has an answer.
    pub fn imports_of(&self, unit: &str) -> Option<Vec<String>> {
        self.env.imports_of(unit)
    }
}

/// The derivation of an ill-typed program up to its first clash, whose step is left invalid.
/// There is none if the program is well typed, or is wrong in some other way.
pub fn attempt(source: &Source, options: &Options) -> Option<Certificate> {
    if options.calculus == Calculus::Hmx {
        return None;
    }
    let mut env = options.into();
    let program = Program::run(&mut env, source, options, Mode::Lenient).ok()?;
    program.clashed.then(|| emit::certificate(program, source).ok())?
}

/// The steps that inference takes, as far as it gets: all of them, or those of the definitions
/// that have this name.
pub(crate) fn explain(
    source: &Source,
    options: &Options,
    def: Option<&str>,
) -> Result<Explanation, Error> {
    if options.calculus == Calculus::Hmx {
        let construct = "the steps of inference in the calculus `hmx`";
        return Err(Error::unlocated(ErrorClass::Declined, construct));
    }
    let (mut env, mut recorder) = (options.into(), Recorder::new(source, def));
    let run = Program::run_observed(&mut env, source, options, (Mode::Strict, Some(&mut recorder)));
    Ok(recorder.finish(run.is_err()))
}
