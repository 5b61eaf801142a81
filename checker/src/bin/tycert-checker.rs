//! The checker on its own: it links no parser and no inferencer.

use std::process::ExitCode;

use clap::Parser;
use tycert_checker::cli::{EXIT_CODES, check, convert, export, finish, parse, render};

#[cfg(not(target_family = "wasm"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Checks, converts, draws and exports tycert certificates.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES)]
enum Command {
    /// Check certificates, and print what each proves and assumes
    #[command(after_help = "Example:\n  tycert-checker check examples/detours.json")]
    Check(check::Alone),
    /// Derive the same claims in another system
    #[command(
        after_help = "Example:\n  tycert-checker convert examples/detours.json --to dm-prime -o direct.json"
    )]
    Convert(convert::Args),
    /// Draw a certificate's derivations, or the step that fails
    #[command(
        after_help = "Example:\n  tycert-checker render examples/detours.json -o detours.html"
    )]
    Render(render::Args),
    /// Write a certificate as a proof that Coq checks
    #[command(after_help = "Example:\n  tycert-checker export examples/detours.json -o detours.v")]
    Export(export::Args),
}

fn main() -> ExitCode {
    let command = match parse() {
        Ok(command) => command,
        Err(exit) => return exit,
    };
    finish(match command {
        Command::Check(args) => check::run_alone(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Render(args) => render::run(&args),
        Command::Export(args) => export::run(&args),
    })
}
