//! The command line, used as a person or a script would use it.

mod check;
mod coverage;
mod depth;
mod docs;
mod export;
mod files;
mod infer;
mod kind_gc;
mod library;
mod modules;
#[cfg(unix)]
mod outputs;
mod pasted;
mod run;
mod source;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const TYCERT: &str = env!("CARGO_BIN_EXE_tycert");

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A scratch folder to run commands in.
struct Desk(TempDir);

/// How a command ended.
#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.command(TYCERT).args(arguments))
    }

    /// Runs a command whose arguments have no spaces in them.
    fn tycert(&self, line: &str) -> Ran {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    /// The standard output of a command that must succeed, and say nothing else.
    #[track_caller]
    fn succeeds(self) -> String {
        assert!(self.code == Some(0) && self.err.is_empty(), "exit {:?}: {}", self.code, self.err);
        self.out
    }

    #[track_caller]
    fn fails(self, code: i32, words: &str) -> Self {
        assert!(
            self.code == Some(code) && self.err.contains(words),
            "exit {:?}: {}",
            self.code,
            self.err
        );
        self
    }
}
