//! `run`: evaluates a program whose derivation the kernel has accepted.

pub(crate) mod front;

use std::cell::{Cell, RefCell};
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tycert_checker::cli::render::PictureArgs;
use tycert_checker::cli::{
    Exit, Failure, Outcome, Replacement, accept, convert, display_name, spare,
};
use tycert_checker::show::{Notation, Printer};
use tycert_checker::{Verdict, tree};
use tycert_schema::{Binder, Certificate, Encoding, System};

use super::program::{Given, Subject, Typing};
use crate::eval::trace::Trace;
use crate::eval::{self, Channels, Declined, End, Halt, Semantics};
use front::LIBRARY;

/// How many steps a trace takes, unless it is given other fuel.
const TRACE_FUEL: u64 = 10_000;

/// The columns that a term of a trace gets.
const TRACE_WIDTH: usize = 84;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: Subject,

    /// How to evaluate [default: machine]
    #[arg(long)]
    semantics: Option<Semantics>,

    /// Stop after this many steps [default: no limit, or 10000 with --trace]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,

    /// Print each small step, and write a certificate for it in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "tree")]
    trace: Option<PathBuf>,

    /// Draw the derivation of a big-step evaluation
    #[arg(long)]
    tree: bool,

    #[command(flatten)]
    picture: PictureArgs,

    #[command(flatten)]
    typing: Typing,
}

/// Standard output, which the program shares with what is said about it.
struct Console {
    out: RefCell<BufWriter<io::StdoutLock<'static>>>,
    mid_line: Cell<bool>,
}

impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.mid_line.set(bytes.last().map_or(self.mid_line.get(), |&last| last != b'\n'));
        self.out.borrow_mut().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.borrow_mut().flush()
    }
}

impl Console {
    /// Writes a line of our own.
    fn say(mut self: &Self, line: &str) -> io::Result<()> {
        let start = if self.mid_line.get() { "\n" } else { "" };
        writeln!(self, "{start}{line}")
    }
}

pub(super) fn run(args: &Args) -> Outcome {
    args.validate()?;
    let (name, certificate, signature) = match args.subject.given(&args.typing)? {
        Given::Certificate(name, certificate) => (name, *certificate, None),
        Given::Program(program) => {
            let inferred = program.infer()?;
            let signature = inferred
                .signature()
                .strip_prefix("- :")
                .map(|ty| Vec::from_iter(ty.split_whitespace()).join(" "));
            (program.source.name().into(), program.certificate(inferred)?, signature)
        }
    };
    args.picture.file().map_or(Ok(()), spare)?;
    let verdict = accept(&name, &certificate)?;
    let console = Console {
        out: RefCell::new(BufWriter::new(io::stdout().lock())),
        mid_line: Cell::new(false),
    };
    let end = args.evaluate(&verdict, &console);
    let said = match (&end, type_of_expression(&certificate)) {
        (Ok(End::Value(Some(value))), Some(ty))
            if signature.is_some() || !is_file(&certificate) =>
        {
            console.say(&format!("- : {} = {value}", signature.unwrap_or(ty)))
        }
        _ => Ok(()),
    };
    let written = said.and_then(|()| (&console).flush());
    conclude(end?)?;
    match written {
        // The program has ended well, and only its reader has gone away.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            conclude(End::Halt(Halt::Io(error)))
        }
        _ => Ok(()),
    }
}

impl Args {
    fn validate(&self) -> Outcome {
        let complaint = match self.semantics {
            Some(Semantics::Machine | Semantics::SmallStep) if self.tree => {
                "--tree is for `--semantics big-step`"
            }
            Some(Semantics::Machine | Semantics::BigStep) if self.trace.is_some() => {
                "--trace is for `--semantics small-step`"
            }
            _ if self.picture.is_given() && !self.tree => "the options of a picture are for --tree",
            _ => return Ok(()),
        };
        Err(Failure::new(Exit::Usage, complaint))
    }

    fn evaluate(&self, verdict: &Verdict, mut console: &Console) -> Outcome<End> {
        let (shared, options) = (console, self.picture.options()?);
        let (mut input, mut error, mut aside) = (io::stdin().lock(), io::stderr(), io::stderr());
        // A picture that goes to standard output has it to itself.
        let is_taken = self.tree && self.picture.file().is_none();
        let output: &mut dyn Write = if is_taken { &mut aside } else { &mut console };
        let channels = Channels { input: &mut input, output, error: &mut error };
        let fuel = self.fuel.unwrap_or(if self.trace.is_some() { TRACE_FUEL } else { u64::MAX });
        if let Some(folder) = &self.trace {
            return trace(
                Trace::new(verdict, &LIBRARY, fuel, channels)?,
                verdict.certificate().system,
                folder,
                shared,
            );
        }
        if !self.tree {
            return Ok(eval::run(
                verdict,
                &LIBRARY,
                self.semantics.unwrap_or(Semantics::Machine),
                fuel,
                channels,
            )?);
        }
        let (end, tree) = eval::derive(verdict, &LIBRARY, fuel, channels)?;
        if !matches!(end, End::Halt(Halt::Declined(_))) {
            self.picture.write(&tree::draw(&tree, &options)?)?;
        }
        Ok(if is_taken && matches!(end, End::Value(_)) { End::Value(None) } else { end })
    }
}

/// Writes each step's certificate, once the kernel has accepted it.
fn trace(mut trace: Trace, system: System, folder: &Path, console: &Console) -> Outcome<End> {
    clear(folder)?;
    let mut rule = "";
    for number in 0u64.. {
        let (name, certificate) = match trace.certificate() {
            Ok(certificate) => (format!("step-{number:05}.json"), certificate),
            Err(end) => return Ok(end),
        };
        let certificate = convert::into_system(&name, certificate, system)?;
        accept(&name, &certificate)?;
        Replacement::write_unsynced(&folder.join(name), &certificate.encode(Encoding::Json))?;
        let term = eval::trace::shown(&certificate, TRACE_WIDTH);
        match console
            .say(&format!("{number:>4}  {rule:<9} {term}"))
            .map_err(|error| End::Halt(Halt::Io(error)))
            .and_then(|()| trace.step())
        {
            Ok(next) => rule = next,
            Err(end) => return Ok(end),
        }
    }
    Ok(End::Halt(Halt::OutOfFuel))
}

/// Makes the folder, and removes the steps of an earlier trace from it, unless one is the input.
fn clear(folder: &Path) -> Outcome {
    let unusable = |error| Failure::io(format_args!("use {}", display_name(folder)), error);
    let steps = fs::create_dir_all(folder).and_then(|()| steps_in(folder)).map_err(unusable)?;
    steps.iter().try_for_each(|step| spare(step))?;
    steps.iter().try_for_each(fs::remove_file).map_err(unusable)
}

fn steps_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut steps = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        let number =
            name.to_str().and_then(|name| name.strip_prefix("step-")?.strip_suffix(".json"));
        if number
            .is_some_and(|number| number.len() >= 5 && number.bytes().all(|it| it.is_ascii_digit()))
        {
            steps.push(entry.path());
        }
    }
    Ok(steps)
}

/// Whether a certificate was made from a file, whose top-level expressions print nothing.
fn is_file(certificate: &Certificate) -> bool {
    certificate.source.as_ref().is_some_and(|source| &*source.name != "-e")
}

fn type_of_expression(certificate: &Certificate) -> Option<String> {
    let [item] = &certificate.items[..] else { return None };
    let ty = || Printer::new(certificate, Notation::Ocaml).claim(item.claim.scheme).to_string();
    (item.binder == Binder::Nothing).then(ty)
}

fn conclude(end: End) -> Outcome {
    let (exit, message) = match end {
        End::Value(_) | End::Halt(Halt::Exit(0)) => return Ok(()),
        End::Halt(Halt::Io(error)) => {
            return Err(Failure::io("carry out the program's input or output", error));
        }
        End::Uncaught(exception) => (Exit::No, format!("uncaught exception: {exception}")),
        End::Halt(Halt::Exit(code)) => (Exit::No, format!("the program called `exit {code}`")),
        End::Halt(Halt::OutOfFuel) => {
            (Exit::Declined, "the program ran out of fuel: give it more with --fuel".into())
        }
        End::Halt(Halt::Unfounded) => {
            (Exit::No, "a recursive definition needs its own value before it has one".into())
        }
        End::Halt(Halt::Declined(why)) => (Exit::Declined, why),
        End::Halt(Halt::Stuck(why)) => {
            (Exit::No, format!("the program is stuck, so an assumption is false: {why}"))
        }
    };
    Err(Failure::new(exit, message))
}

impl From<Declined> for Failure {
    fn from(Declined(why): Declined) -> Self {
        Self::new(Exit::Declined, why)
    }
}
