//! The program of a request, taken as far as the kernel.

use clap::ValueEnum;
use tycert_checker::cli::{CalculusName, Failure, SystemName, convert};
use tycert_checker::{Clash, RenderOptions, check, render, render_clash};
use tycert_schema::{Calculus, Certificate, System};

use super::{Reply, Request, within_limit, words};
use crate::diagnostic::{Diagnostic, place};
use crate::project::uncertified;
use crate::syntax::pasted::{self, Reading};
use crate::{Error, Options, Source, pipeline};

/// What messages and certificates call the program.
const NAME: &str = "playground.ml";

pub(super) struct Subject {
    pub source: Source,
    pub options: Options,
    system: Option<System>,
    /// Whether it was pasted in another notation, and has been put into OCaml line for line.
    pub is_rewritten: bool,
    pub notes: Vec<String>,
}

/// What inference found, and the kernel has accepted.
pub(super) struct Certified {
    pub signature: String,
    pub certificate: Certificate,
    pub warnings: Vec<Diagnostic>,
}

pub(super) enum Fault {
    Program(Error),
    /// A limit or an internal error, which says nothing about the program.
    Uncertified(String),
}

/// The value that an option of the command line has for this word, if there is a word.
fn chosen<Name: ValueEnum + Into<T>, T>(word: &str) -> Reply<Option<T>> {
    (!word.is_empty()).then(|| Name::from_str(word, false).map(Into::into)).transpose()
}

impl Subject {
    pub fn read(request: Request) -> Reply<Self> {
        within_limit(request.get("code").len())?;
        let written = Source::new(NAME, request.get("code"));
        let mut reading = pasted::read(written.clone(), false, true);
        if reading.defines_nothing || reading.is_expression {
            reading = pasted::read(written.clone(), true, true);
        }
        let Reading { source, is_expression, notes, .. } = reading;
        let calculus =
            chosen::<CalculusName, _>(request.get("calculus"))?.unwrap_or(Calculus::Ocaml);
        let options = Options::default().calculus(calculus).expression(is_expression);
        let subtypes = request.get("subtypes").split(',').map(str::trim);
        let subtypes = subtypes.filter(|pair| !pair.is_empty() && calculus == Calculus::Hmx);
        Ok(Self {
            is_rewritten: source.text() != written.text(),
            source,
            options: subtypes.fold(options, Options::subtype),
            system: chosen::<SystemName, _>(request.get("system"))?,
            notes,
        })
    }

    /// From an offset in bytes to the one that JavaScript means.
    pub fn offsets(&self) -> impl Fn(u32) -> usize + use<> {
        let (mut offsets, mut units) = (Vec::new(), 0);
        for character in self.source.text().chars() {
            offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
            units += character.len_utf16();
        }
        move |offset| offsets.get(offset as usize).copied().unwrap_or(units)
    }

    pub fn certify(&self) -> Result<Certified, Fault> {
        let mut inferred = crate::infer(&self.source, &self.options).map_err(Fault::Program)?;
        let (signature, warnings) =
            (inferred.signature().into(), std::mem::take(&mut inferred.warnings));
        let mut certificate = inferred.into_certificate();
        let fault = |failure: Failure| Fault::Uncertified(failure.message().into());
        if let Some(system) = self.system.filter(|&asked| asked != certificate.system) {
            certificate = convert::into_system(NAME, certificate, system).map_err(fault)?;
        }
        check(&certificate).map_err(|rejection| fault(uncertified(&certificate, &rejection)))?;
        Ok(Certified { signature, certificate, warnings })
    }

    pub fn certificate(&self) -> Reply<Certificate> {
        self.certify().map(|certified| certified.certificate).map_err(Fault::into_words)
    }

    /// A picture of the derivation, or of how far it gets before two types clash.
    pub fn draw(&self, options: &RenderOptions) -> Reply<Vec<u8>> {
        let picture = match self.certify() {
            Ok(certified) => render(&certified.certificate, options),
            Err(Fault::Program(error)) => {
                let Some(attempt) = pipeline::attempt(&self.source, &self.options) else {
                    return Err(Fault::Program(error).into_words());
                };
                let offset = error.span().start;
                let place = place(NAME, self.source.text(), offset as usize);
                let clash = Clash { place: &place, offset, words: error.message() };
                render_clash(&attempt, &clash, &options.clone().whole())
            }
            Err(fault) => return Err(fault.into_words()),
        };
        Ok(picture.map_err(words)?.into_bytes())
    }
}

impl Fault {
    fn into_words(self) -> String {
        let why = match &self {
            Self::Program(error) => error.message(),
            Self::Uncertified(why) => why,
        };
        format!("This program has no certified derivation: {why}")
    }
}
