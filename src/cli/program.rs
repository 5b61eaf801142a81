//! From the command line to a program: which text it is, and how it is to be typed.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tycert_checker::cli::{
    CalculusName, Exit, Failure, Input, Outcome, SystemName, convert, count_as_input, display_name,
};
use tycert_schema::{Calculus, Certificate, System};

use crate::prelude::Prelude;
use crate::syntax::pasted::{self, Reading};
use crate::{Error, Inferred, Options, Source};

/// What gives `--stdlib` to every command.
const STDLIB_VARIABLE: &str = "TYCERT_STDLIB";

/// A file or an expression.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct Subject {
    /// The file to read; `-` is standard input. `infer` also takes a folder of sources
    pub file: Option<PathBuf>,

    /// An expression, in place of a file
    #[arg(short, long = "expr", value_name = "EXPR", allow_hyphen_values = true)]
    pub expression: Option<String>,
}

/// The options of every command that takes source.
#[derive(clap::Args)]
#[command(next_help_heading = "Typing")]
pub(super) struct Typing {
    /// The rules of the derivation [default: dm-prime]
    #[arg(long)]
    system: Option<SystemName>,

    /// The language, and what `let` generalises [default: ocaml]
    #[arg(long)]
    calculus: Option<CalculusName>,

    /// A folder of other units: the module Util is util.mli there, or else util.ml
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,

    /// A module to open, in the file and in the units that it uses
    #[arg(long, value_name = "MODULE")]
    open: Vec<String>,

    /// An installed OCaml's library, as `ocamlc -where` prints it [default: $TYCERT_STDLIB, or else 4.13's, which is built in]
    #[arg(long, value_name = "DIR")]
    stdlib: Option<PathBuf>,

    /// An interface: util.mli supplies the module Util, and its names unqualified
    #[arg(long, value_name = "FILE.mli")]
    env: Vec<PathBuf>,

    /// The type of a free variable; 'a is quantified there, and '_a is free
    #[arg(long, value_name = "'x : TYPE'")]
    assume: Vec<String>,

    /// An inequality of base types, for the calculus hmx
    #[arg(long, value_name = "'int <= float'")]
    subtype: Vec<String>,
}

/// A source text, with all that its typing depends on.
pub(super) struct Program {
    pub source: Source,
    pub options: Options,
    /// Whether it is a file with one expression in it, whose signature is empty.
    pub defines_nothing: bool,
    /// Whether it was pasted in another notation, and has been put into OCaml.
    pub is_rewritten: bool,
    system: Option<System>,
}

/// What a command that takes either was given.
pub(super) enum Given {
    Program(Program),
    /// Not yet checked, with the name that messages call it by.
    Certificate(String, Box<Certificate>),
}

impl Subject {
    /// Reads what must be source.
    pub fn program(&self, typing: &Typing) -> Outcome<Program> {
        match (&self.file, &self.expression) {
            (Some(file), _) => typing.program(source(Input::read(file)?)?, false),
            (None, text) => typing.program(Source::new("-e", text.as_deref().unwrap_or("")), true),
        }
    }

    /// Reads source or a certificate, by content.
    pub fn given(&self, typing: &Typing) -> Outcome<Given> {
        let Some(file) = &self.file else {
            return self.program(typing).map(Given::Program);
        };
        let input = Input::read(file)?;
        // A damaged certificate is better reported as that than as a syntax error.
        let named_so =
            file.extension().is_some_and(|extension| extension == "tyc" || extension == "json");
        if !input.is_certificate() && !named_so {
            return typing.program(source(input)?, false).map(Given::Program);
        }
        let (name, mut certificate) = (input.name.clone(), input.certificate()?);
        let other_calculus = typing.calculus().is_some_and(|asked| asked != certificate.calculus);
        if other_calculus || typing.assumes() {
            let fixed = "is a certificate, so its calculus and its assumptions are fixed";
            return Err(Failure::new(Exit::Usage, format!("{name} {fixed}")));
        }
        if let Some(system) = typing.system().filter(|&asked| asked != certificate.system) {
            certificate = convert::into_system(&name, certificate, system)?;
        }
        Ok(Given::Certificate(name, Box::new(certificate)))
    }

    /// Reads source or a certificate, and gives a certificate that is not yet checked.
    pub fn certificate(&self, typing: &Typing) -> Outcome<(String, Certificate)> {
        match self.given(typing)? {
            Given::Certificate(name, certificate) => Ok((name, *certificate)),
            Given::Program(program) => {
                Ok((program.source.name().into(), program.certificate(program.infer()?)?))
            }
        }
    }
}

impl Typing {
    pub fn system(&self) -> Option<System> {
        self.system.map(Into::into)
    }

    pub fn calculus(&self) -> Option<Calculus> {
        self.calculus.map(Into::into)
    }

    /// Whether any option adds to what the program may take for granted.
    pub fn assumes(&self) -> bool {
        let words = [&self.open, &self.assume, &self.subtype];
        !(self.env.is_empty() && self.include.is_empty() && words.iter().all(|it| it.is_empty()))
    }

    pub fn prelude(&self) -> Outcome<Prelude> {
        let (name, folder) = match (&self.stdlib, env::var_os(STDLIB_VARIABLE)) {
            (Some(folder), _) => ("--stdlib", folder.clone()),
            (None, Some(folder)) if !folder.is_empty() => (STDLIB_VARIABLE, folder.into()),
            _ => return Ok(Prelude::default()),
        };
        let prelude = Prelude::installed(&folder).map_err(|why| {
            Failure::new(Exit::Usage, format!("{name} {}: {why}", display_name(&folder)))
        })?;
        prelude.files().for_each(|file| count_as_input(Path::new(file.name())));
        Ok(prelude)
    }

    /// The options that do not depend on the file.
    pub fn options(&self) -> Outcome<Options> {
        let calculus = self.calculus().unwrap_or(if self.subtype.is_empty() {
            Calculus::Ocaml
        } else {
            Calculus::Hmx
        });
        if !self.subtype.is_empty() && self.calculus().is_some_and(|asked| asked != Calculus::Hmx) {
            return Err(Failure::new(Exit::Usage, "--subtype is for `--calculus hmx`"));
        }
        let mut options = Options::default().calculus(calculus);
        options.units.prelude = self.prelude()?;
        for folder in &self.include {
            options = options.include(folder).map_err(|why| {
                Failure::new(Exit::Usage, format!("-I {}: {why}", folder.display()))
            })?;
        }
        options.units.files().for_each(|(_, file)| count_as_input(file));
        options = self.open.iter().fold(options, |options, module| options.open(module));
        for path in &self.env {
            options = options.env(source(Input::read(path)?)?);
        }
        for typing in &self.assume {
            options = options.assume(Source::new("--assume", typing));
        }
        crate::hmx::Order::new(&self.subtype)
            .map_err(|why| Failure::new(Exit::Usage, format!("--subtype: {}", why.message())))?;
        Ok(self.subtype.iter().fold(options, |options, pair| options.subtype(pair)))
    }

    fn program(&self, source: Source, is_expression: bool) -> Outcome<Program> {
        let options = self.options()?;
        let only_stdlib = !self.assumes() && options.units.prelude.is_built_in();
        let reading = pasted::read(source.clone(), is_expression, only_stdlib);
        let is_rewritten = reading.source.text() != source.text();
        let Reading { source, is_expression, defines_nothing, notes } = reading;
        notes.iter().for_each(|text| note(text));
        let mut options = options.expression(is_expression);
        let beside = Path::new(source.name()).with_extension("mli");
        if source.name().ends_with(".ml")
            && !is_expression
            && options.calculus != Calculus::Hmx
            && beside.exists()
        {
            options = options.interface(self::source(Input::read(&beside)?)?);
        }
        Ok(Program { source, options, defines_nothing, is_rewritten, system: self.system() })
    }
}

impl Program {
    /// A file that is read as it stands.
    pub fn new(source: Source, options: Options) -> Self {
        Self { source, options, defines_nothing: false, is_rewritten: false, system: None }
    }

    pub fn infer_in(&self, calculus: Calculus) -> Result<Inferred, Error> {
        crate::infer(&self.source, &self.options.clone().calculus(calculus))
    }

    pub fn infer(&self) -> Outcome<Inferred> {
        Ok(crate::infer(&self.source, &self.options)?)
    }

    /// The certificate in the system that was asked for. It is not yet checked.
    pub fn certificate(&self, inferred: Inferred) -> Outcome<Certificate> {
        let certificate = inferred.into_certificate();
        match self.system.filter(|&asked| asked != certificate.system) {
            Some(system) => convert::into_system(self.source.name(), certificate, system),
            None => Ok(certificate),
        }
    }
}

/// Says something on standard error that is no fault.
pub(super) fn note(text: &str) {
    let _ = writeln!(io::stderr(), "note: {text}");
}

fn source(input: Input) -> Outcome<Source> {
    let name = &input.name;
    if input.is_certificate() {
        let advice = format!("check it with `tycert check {name}`");
        return Err(Failure::new(
            Exit::No,
            format!("{name} is a certificate, not source code: {advice}"),
        ));
    }
    Ok(Source::from_bytes(name, &input.bytes)?)
}
