//! A whole run: the prelude, then what the user assumes, then the source.

use std::path::Path;

use super::derivation::Derivation;
use super::environment::Environment;
use super::environment::scope::{Member, Module, ModuleId, Scope};
use super::expressions::Suspect;
use super::modules;
use super::reader::Mode;
use crate::diagnostic::{Diagnostic, Error, ErrorClass};
use crate::options::Options;
use crate::source::{Source, Span};
use crate::syntax;
use tycert_schema::Origin;

/// A typed program.
pub(crate) struct Program {
    pub env: Environment,
    pub derivation: Derivation,
    /// Its definitions. A lone expression has none, and is the one item of the derivation.
    pub module: Option<ModuleId>,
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

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self { error, suspect: None }
    }
}

impl Program {
    pub(crate) fn infer(source: &Source, options: &Options) -> Result<Self, Error> {
        Self::run(source, options, Mode::Strict).map_err(|Stop { error, suspect }| {
            let Some((at, (name, definition))) = suspect else { return error };
            // The restriction is the cause just when the error goes away without it.
            match Self::run(source, options, Mode::Unrestricted) {
                Err(other) if other.error.span().start <= at.start => error,
                _ => error.amend(|report| {
                    let pure = options.clone().calculus(tycert_schema::Calculus::Pure);
                    let or_pure = match Self::run(source, &pure, Mode::Strict) {
                        Ok(_) => "; or try `--calculus pure`, which generalises every `let`",
                        Err(_) => "",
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

    pub(crate) fn run(source: &Source, options: &Options, mode: Mode) -> Result<Self, Stop> {
        let mut env = Environment::new(options.calculus);
        modules::read_prelude(&mut env)?;
        let assumed = assumptions(&mut env, options)?;
        let home = env.add_module(Module::default());
        let (ast, root) = if options.expression {
            let parsed = syntax::parse_expression(source, &mut env.names)?;
            (parsed.ast, Ok(parsed.root))
        } else {
            let parsed = syntax::parse_implementation(source, &mut env.names)?;
            (parsed.ast, Err(parsed.root))
        };
        let mut typer = modules::typer(&mut env, &ast, assumed.clone(), home, Origin::Program);
        typer.mode = mode;
        let typed = match &root {
            Ok(expression) => typer.lone_expression(*expression),
            Err(items) => modules::file(&mut typer, items),
        };
        if let Err(diagnostic) = typed {
            let error = diagnostic.in_source(source);
            let suspect = typer.suspect().filter(|_| error.class() == ErrorClass::Type);
            return Err(Stop { suspect: suspect.map(|it| (error.span(), it)), error });
        }
        let (clashed, derivation) = (typer.clashed, typer.out);
        env.types.flatten();
        Ok(Self { env, derivation, module: root.is_err().then_some(home), assumed, clashed })
    }
}

/// The scope that the user's interfaces and typings make.
fn assumptions(env: &mut Environment, options: &Options) -> Result<Scope, Error> {
    let mut scope = Scope::default();
    for source in &options.interfaces {
        let parsed = syntax::parse_interface(source, &mut env.names)?;
        let name = env.names.intern(&module_name(source.name()));
        let home = env.add_module(Module { name: Some(name), ..Module::default() });
        let mut typer = modules::typer(env, &parsed.ast, scope, home, Origin::Given);
        modules::interface(&mut typer, &parsed.root).map_err(located(source))?;
        typer.scope.bind(name, Member::Module(home));
        scope = typer.reader.scope;
    }
    for source in &options.typings {
        let parsed = syntax::parse_assumption(source, &mut env.names)?;
        let home = env.add_module(Module::default());
        let mut typer = modules::typer(env, &parsed.ast, scope, home, Origin::Given);
        modules::assume(&mut typer, parsed.root.0, parsed.root.1).map_err(located(source))?;
        scope = typer.reader.scope;
    }
    Ok(scope)
}

fn located(source: &Source) -> impl Fn(Diagnostic) -> Error {
    |diagnostic| diagnostic.in_source(source)
}

/// `Util` for `lib/util.mli`.
fn module_name(file: &str) -> String {
    let base = Path::new(file).file_name().and_then(|base| base.to_str()).unwrap_or(file);
    let mut letters = base.chars().take_while(|&letter| letter != '.');
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
