//! `completions` and `man`, both made from the definition of the command line.

use std::fs;
use std::path::PathBuf;

use clap::CommandFactory;
use clap_complete::Shell;
use tycert_checker::cli::{Failure, Outcome, display_name, print};

use super::Command;

#[derive(clap::Args)]
pub(super) struct CompletionsArgs {
    /// The shell
    shell: Shell,
}

#[derive(clap::Args)]
pub(super) struct ManArgs {
    /// Write tycert.1, tycert-infer.1 and the others into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn completions(args: &CompletionsArgs) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Command::command(), "tycert", &mut script);
    print(script)
}

pub(super) fn man(args: &ManArgs) -> Outcome {
    let command = Command::command().disable_help_subcommand(true);
    if let Some(folder) = &args.output {
        let written =
            fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder));
        return written.map_err(|error| {
            Failure::io(format_args!("write into {}", display_name(folder)), error)
        });
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(command)
        .render(&mut page)
        .map_err(|error| Failure::io("make the page", error))?;
    print(page)
}
