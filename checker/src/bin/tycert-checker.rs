//! The checker on its own: it links no parser and no inferencer.

use std::process::ExitCode;

use clap::Parser;
use tycert_checker::cli::{EXIT_CODES, check, convert, finish, render};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Checks, converts and draws tycert certificates.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES)]
enum Command {
    /// Check certificates, and print what each proves and assumes
    #[command(after_help = "Example:\n  tycert-checker check examples/detours.json")]
    Check(check::Args),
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
}

fn main() -> ExitCode {
    finish(match Command::parse() {
        Command::Check(args) => check::run(&args, None),
        Command::Convert(args) => convert::run(&args),
        Command::Render(args) => render::run(&args),
    })
}
