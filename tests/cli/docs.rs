//! The commands that the README, the docs and `--help` show do what they are shown to do.
//!
//! In a `console` block, each `$ ` line is run by `sh`, in a copy of `examples/`'s parent.
//! The lines after it are its output, where `...` stands for any lines. A command shown
//! with no output must succeed. A block opened with `console tools` needs other programs.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Desk, Ran, TYCERT, repository};

struct Shown {
    command: String,
    output: Vec<String>,
    needs_tools: bool,
}

fn commands(page: &str) -> Vec<Shown> {
    let (mut shown, mut block) = (Vec::<Shown>::new(), None);
    for line in page.lines() {
        match (block, line.strip_prefix("$ ")) {
            (None, _) => block = line.strip_prefix("```console").map(|rest| rest.contains("tools")),
            (Some(_), _) if line == "```" => block = None,
            (Some(needs_tools), Some(command)) => {
                shown.push(Shown { command: command.into(), output: Vec::new(), needs_tools });
            }
            (Some(_), None) => match shown.last_mut().unwrap() {
                last if last.command.ends_with('\\') => last.command += &format!("\n{line}"),
                last => last.output.push(line.trim_end().into()),
            },
        }
    }
    shown
}

fn fits(expected: &[String], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((any, rest)) if any.trim() == "..." => {
            (0..=found.len()).any(|n| fits(rest, &found[n..]))
        }
        Some((line, rest)) => {
            found.first().is_some_and(|first| first.trim_end() == line) && fits(rest, &found[1..])
        }
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// Runs commands in order, and describes each that is not as shown.
fn faults<'s>(shown: impl Iterator<Item = &'s Shown>) -> Vec<String> {
    let desk = Desk::new();
    copy(&repository().join("examples"), &desk.path("examples"));
    fs::create_dir_all(desk.path("docs/img")).unwrap();
    let path =
        format!("{}:{}", Path::new(TYCERT).parent().unwrap().display(), env::var("PATH").unwrap());
    let fault = |Shown { command, output, .. }: &Shown| {
        let ran = Ran::of(desk.command("sh").args(["-c", command]).env("PATH", &path));
        let all = ran.out + &ran.err;
        let as_shown = match output.is_empty() {
            true => ran.code == Some(0),
            false => fits(output, &all.trim_end().lines().collect::<Vec<_>>()),
        };
        (!as_shown).then(|| format!("$ {command}\n{all}(exit {:?})", ran.code))
    };
    shown.filter_map(fault).collect()
}

fn run_pages(with_tools: bool) {
    let mut pages: Vec<PathBuf> = vec![repository().join("README.md")];
    pages.extend(
        fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path()),
    );
    let (mut wrong, mut run) = (Vec::new(), 0);
    for page in
        pages.iter().filter(|page| page.extension().is_some_and(|extension| extension == "md"))
    {
        let mut shown = commands(&fs::read_to_string(page).unwrap());
        let wanted = !with_tools || shown.iter().any(|shown| shown.needs_tools);
        shown.retain(|shown| wanted && (with_tools || !shown.needs_tools));
        run += shown.len();
        wrong.extend(
            faults(shown.iter()).into_iter().map(|fault| format!("{}:\n{fault}", page.display())),
        );
    }
    assert!(
        run > 0 && wrong.is_empty(),
        "of {run} commands, these are not as shown:\n{}",
        wrong.join("\n\n")
    );
}

#[test]
fn the_commands_of_the_docs_are_as_shown() {
    run_pages(false);
}

#[test]
#[ignore = "needs Graphviz, Coq, LaTeX, Typst and OCaml"]
fn the_commands_of_the_docs_that_need_other_programs_are_as_shown() {
    run_pages(true);
}

#[test]
fn the_help_of_each_command_has_examples_that_work() {
    for command in
        ["infer", "check", "convert", "render", "grade", "run", "export", "completions", "man"]
    {
        let help = Desk::new().run(&[command, "--help"]).succeeds();
        let example = |line: &str| {
            let command = line.starts_with("  tycert ").then(|| line.trim().to_owned())?;
            Some(Shown { command, output: Vec::new(), needs_tools: false })
        };
        let examples: Vec<Shown> = help.lines().filter_map(example).collect();
        assert!(!examples.is_empty(), "{command} has no example");
        assert_eq!(faults(examples.iter()), [""; 0]);
    }
}
