//! A whole run: the prelude, then what the user assumes, then the source.

use super::derivation::Derivation;
use super::environment::Environment;
use super::environment::modules::Module;
use super::environment::scope::{Member, ModuleId, Scope};
use super::expressions::Suspect;
use super::modules::{self, units};
use super::reader::Mode;
use super::reader::observer::Observer;
use crate::diagnostic::{Diagnostic, Error, ErrorClass};
use crate::options::Options;
use crate::source::{Source, Span};
use crate::syntax;
use crate::units::unit_name;
use tycert_schema::Origin;

/// A typed program.
pub(crate) struct Program<'e> {
    pub env: &'e mut Environment,
    pub derivation: Derivation,
    /// Its definitions. A lone expression has none, and is the one item of the derivation.
    pub module: Option<ModuleId>,
    /// The signature that seals them, once it does.
    pub interface: Option<ModuleId>,
    /// What the user's assumptions put in scope.
    pub assumed: Scope,
    /// Whether a lenient run passed over a clash.
    pub clashed: bool,
}

/// Why a run stopped.
pub(crate) struct Stop {
    error: Error,
    /// If the value restriction may be to blame: the error's place, and the definition that it
    /// last kept from being generalised and that was used since.
    suspect: Option<(Span, Suspect)>,
}

impl From<&Options> for Environment {
    fn from(options: &Options) -> Self {
        Self::new(options.calculus, options.units.clone())
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self { error, suspect: None }
    }
}

impl<'e> Program<'e> {
    /// Types a source, in an environment that is new or has only read units.
    pub(crate) fn infer(
        env: &'e mut Environment,
        source: &Source,
        options: &Options,
    ) -> Result<Self, Error> {
        let stop = |options: &Options, mode| {
            Program::run(&mut options.into(), source, options, mode).err()
        };
        Self::run(env, source, options, Mode::Strict).map_err(|Stop { error, suspect }| {
            let Some((at, (name, definition))) = suspect else { return error };
            // The restriction is the cause just when the error goes away without it.
            match stop(options, Mode::Unrestricted) {
                Some(other) if other.error.span().start <= at.start => error,
                _ => error.amend(|report| {
                    let pure = options.clone().calculus(tycert_schema::Calculus::Pure);
                    let or_pure = match stop(&pure, Mode::Strict) {
                        None => "; or try `--calculus pure`, which generalises every `let`",
                        Some(_) => "",
                    };
                    report
                        .secondary(definition, "this is not a value")
                        .note(format!(
                            "the value restriction keeps `{name}` from being polymorphic"
                        ))
                        .help(format!("if it is a function, give it a parameter{or_pure}"))
                }),
            }
        })
    }

    pub(crate) fn run(
        env: &'e mut Environment,
        source: &Source,
        options: &Options,
        mode: Mode,
    ) -> Result<Self, Stop> {
        Self::run_observed(env, source, options, (mode, None))
    }

    pub(crate) fn run_observed(
        env: &'e mut Environment,
        source: &Source,
        options: &Options,
        (mode, observer): (Mode, Option<&mut (dyn Observer + 'static)>),
    ) -> Result<Self, Stop> {
        env.sources = options.units.for_file(source.name());
        if env.modules.is_empty() {
            units::read_prelude(env)?;
        }
        let assumed = assumptions(env, options, source)?;
        let (ast, root) = if options.expression {
            let parsed = syntax::parse_expression(source, &mut env.names)?;
            (parsed.ast, Ok(parsed.root))
        } else {
            let parsed = syntax::parse_implementation(source, &mut env.names)?;
            (parsed.ast, Err(parsed.root))
        };
        let home = env.add_module(Module::default());
        let mut typer = modules::typer(env, &ast, assumed.clone(), home, Origin::Program);
        (typer.mode, typer.observer) = (mode, observer);
        let typed = match &root {
            Ok(expression) => typer.lone_expression(*expression).map(|()| None),
            Err(items) => units::file(&mut typer, items).map(Some),
        };
        let module = typed.map_err(|diagnostic| {
            let is_doubtful =
                diagnostic.class() == ErrorClass::Type && !typer.env.abstraction.folded.is_empty();
            let construct =
                "types that a chain of functors makes very deep, where their equations may matter";
            let error = if is_doubtful { diagnostic.declining(construct) } else { diagnostic }
                .in_source(source);
            let suspect = typer.suspect().filter(|_| error.class() == ErrorClass::Type);
            Stop { suspect: suspect.map(|it| (error.span(), it)), error }
        })?;
        let (clashed, derivation) = (typer.clashed, typer.out);
        env.types.flatten();
        Ok(Self { env, derivation, module, interface: None, assumed, clashed })
    }

    /// Holds the file to its interface, which may fix weak variables, and seals it with that.
    pub(crate) fn seal(&mut self, source: &Source, interface: &Source) -> Result<(), Error> {
        let (Some(file), env) = (self.module, &mut *self.env) else { return Ok(()) };
        let name = env.sources.own().to_owned();
        let parsed = syntax::parse_interface(interface, &mut env.names)?;
        let mut typer =
            modules::typer(env, &parsed.ast, self.assumed.clone(), file, Origin::Program);
        typer.out = std::mem::take(&mut self.derivation);
        let signature = units::signature(&mut typer, &parsed.root).map_err(located(interface))?;
        units::seal(&mut typer, (file, signature), &name).map_err(|error| {
            error.note(format!("the signature is that of {}", interface.name())).in_source(source)
        })?;
        (self.derivation, self.interface) = (typer.out, Some(signature));
        env.types.flatten();
        Ok(())
    }
}

/// The scope that the opened modules, and the user's interfaces and typings, make.
fn assumptions(env: &mut Environment, options: &Options, program: &Source) -> Result<Scope, Error> {
    let mut scope = units::opened(env).map_err(located(program))?;
    for source in &options.interfaces {
        let name = env.names.intern(&unit_name(source.name()));
        let home = env.add_module(Module { name: Some(name), ..Module::default() });
        units::interface(env, source, (home, scope.clone()), Origin::Given)
            .map_err(located(source))?;
        env.module(home).members.since(0).for_each(|(name, member)| scope.bind(name, member));
        scope.bind(name, Member::Module(home));
    }
    for source in &options.typings {
        let parsed = syntax::parse_assumption(source, &mut env.names)?;
        let mut typer =
            modules::typer(env, &parsed.ast, scope, ModuleId::PREDEFINED, Origin::Given);
        units::assume(&mut typer, parsed.root.0, parsed.root.1).map_err(located(source))?;
        scope = typer.reader.scope;
    }
    Ok(scope)
}

fn located(source: &Source) -> impl Fn(Diagnostic) -> Error {
    |diagnostic| diagnostic.in_source(source)
}
