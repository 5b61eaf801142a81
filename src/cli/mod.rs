//! The command line. Each command has a file, here or in the checker.

pub(crate) mod check;
mod explain;
mod export;
mod grade;
mod infer;
mod library;
mod manual;
mod program;
mod project;
mod render;
pub(crate) mod run;
mod sources;
mod tie;

use std::process::ExitCode;

use clap::Parser;
use tycert_checker::cli::{EXIT_CODES, convert, finish, parse};

/// ML type inference that writes its typing derivation as a checkable certificate.
#[derive(Parser)]
#[command(name = "tycert", version, after_help = EXIT_CODES)]
enum Command {
    /// Print the types of a program, once the kernel has accepted their derivation
    #[command(after_help = "Examples:
  tycert infer -e 'let id = fun x -> x in (id 1, id true)'
  tycert infer examples/pure/map.ml --calculus pure -o map.json
  tycert infer examples/project -o certificates
  tycert infer -e 'f (f x)' --assume \"f : 'a -> 'a list\" --assume 'x : int'")]
    Infer(infer::Args),

    /// Check certificates, and print what each proves and assumes
    #[command(after_help = "Examples:
  tycert check examples/detours.json
  tycert check examples/detours.json --source examples/detours.ml --json")]
    Check(check::Args),

    /// Derive the same claims in another system, from the certificate alone
    #[command(after_help = "Example:
  tycert convert examples/detours.json --to dm-prime -o direct.json")]
    Convert(convert::Args),

    /// Draw the derivation of a program or a certificate, or where it fails
    #[command(after_help = "Examples:
  tycert render -e 'let id = fun x -> x in (id 1, id true)'
  tycert render examples/structural/map.ml --system dm -o map.html
  tycert render examples/structural/map.ml --kinds -o kinds.svg
  tycert render examples/detours.json --format latex --standalone --width 70")]
    Render(render::Args),

    /// List the steps by which inference finds the types, or the equations that clash
    #[command(after_help = "Examples:
  tycert explain -e 'let id = fun x -> x in (id 1, id true)'
  tycert explain examples/programs/insert.ml --def insert")]
    Explain(explain::Args),

    /// Grade derivations that are written as outlines
    #[command(after_help = "Examples:
  tycert render -e 'fun f x -> f x' --format outline -o answer.txt
  tycert grade answer.txt -e 'fun f x -> f x' --json
  tycert grade examples/classroom/twice.txt examples/classroom/twice.ml")]
    Grade(grade::Args),

    /// Evaluate a program, once the kernel has accepted its derivation
    #[command(after_help = "Examples:
  tycert run examples/programs/queens.ml
  tycert run -e 'let id = fun x -> x in (id 1, id true)' --trace steps
  tycert run -e '(fun x -> x + 1) 2' --semantics big-step --tree")]
    Run(run::Args),

    /// Write a certificate, or a program's derivation, as a proof that Coq checks
    #[command(after_help = "Examples:
  tycert export examples/pure/map.ml --calculus pure -o map.v
  tycert export -e 'let id = fun x -> x in id id' --calculus pure --system dm --format coq")]
    Export(export::Args),

    /// Print the script that completes tycert's commands in a shell
    #[command(after_help = "Example:
  tycert completions bash > tycert.bash")]
    Completions(manual::CompletionsArgs),

    /// Print the manual page, or write one for each command
    #[command(after_help = "Examples:
  tycert man > tycert.1
  tycert man -o man1")]
    Man(manual::ManArgs),
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let command = match parse() {
        Ok(command) => command,
        Err(exit) => return exit,
    };
    finish(match command {
        Command::Infer(args) => infer::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Render(args) => render::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Grade(args) => grade::run(&args),
        Command::Run(args) => run::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Completions(args) => manual::completions(&args),
        Command::Man(args) => manual::man(&args),
    })
}
