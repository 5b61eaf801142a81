//! The time and memory of whole processes, run in a scratch folder.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;
use tycert_schema::Certificate;

/// In each round, a command is repeated for this long, and at least twice: on a virtual machine,
/// the first run waits for memory that the host had taken back.
const BUDGET: Duration = Duration::from_millis(400);

/// A machine's speed drifts, so the commands that are compared take turns, in this many rounds.
const ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The fastest of the runs: other work on the machine only ever adds to one.
    pub milliseconds: f64,
    /// The peak resident set.
    pub megabytes: f64,
}

/// A program and its arguments.
pub struct Invocation {
    words: Vec<String>,
    /// A folder that is removed before each run, off the clock.
    removed: Option<&'static str>,
}

impl Invocation {
    fn of<'w>(words: impl IntoIterator<Item = &'w str>) -> Self {
        Self { words: words.into_iter().map(String::from).collect(), removed: None }
    }

    pub fn without(self, folder: &'static str) -> Self {
        Self { removed: Some(folder), ..self }
    }
}

pub fn shell(script: &str) -> Invocation {
    Invocation::of(["sh", "-c", script])
}

pub fn tycert(arguments: &str) -> Invocation {
    Invocation::of([env!("CARGO_BIN_EXE_tycert")].into_iter().chain(arguments.split(' ')))
}

/// OCaml's type checker alone.
pub fn ocamlc(files: &str) -> Invocation {
    Invocation::of(format!("ocamlc -w -a -stop-after typing -c {files}").split(' '))
}

/// The same, with the stack that it needs for large programs. The shell would count on small ones.
pub fn ocamlc_deep(file: &str) -> Invocation {
    shell(&format!("ulimit -s unlimited; exec {}", ocamlc(file).words.join(" ")))
}

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a scratch folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).expect("the scratch folder is writable");
    }

    /// The bytes of a certificate, and its steps.
    pub fn size(&self, name: &str) -> (f64, f64) {
        let bytes = fs::read(self.path(name)).expect("the certificate was written");
        let c = Certificate::decode(&bytes).expect("the certificate decodes");
        (bytes.len() as f64, (c.steps.len() + c.pattern_steps.len()) as f64)
    }

    /// The cost of each command, in their order.
    pub fn costs<const N: usize>(&self, commands: [Invocation; N]) -> [Cost; N] {
        // This first run also warms the caches.
        let mut costs = commands
            .each_ref()
            .map(|command| Cost { milliseconds: f64::INFINITY, megabytes: self.memory(command) });
        for _ in 0..ROUNDS {
            for (command, Cost { milliseconds, .. }) in commands.iter().zip(&mut costs) {
                let start = Instant::now();
                for _ in (0..).take_while(|&runs| runs < 2 || start.elapsed() < BUDGET) {
                    *milliseconds =
                        milliseconds.min(self.run(command, Stdio::null()).0.as_secs_f64() * 1e3);
                }
            }
        }
        costs
    }

    /// What a command prints.
    pub fn output(&self, command: &Invocation) -> String {
        self.run(command, Stdio::piped()).1
    }

    fn memory(&self, command: &Invocation) -> f64 {
        let mut timed = Invocation::of(["time", "--format=%M", "--output=memory"]);
        timed.words.extend_from_slice(&command.words);
        self.run(&Invocation { removed: command.removed, ..timed }, Stdio::null());
        let report = fs::read_to_string(self.path("memory")).expect("time's report");
        report.trim().parse::<f64>().expect("time reports kilobytes") / 1024.0
    }

    fn run(&self, Invocation { words, removed }: &Invocation, stdout: Stdio) -> (Duration, String) {
        if let Some(folder) = removed.map(|it| self.path(it)).filter(|it| it.exists()) {
            fs::remove_dir_all(folder).expect("the scratch folder is writable");
        }
        let mut process = Command::new(&words[0]);
        process.args(&words[1..]).current_dir(self.0.path()).stdout(stdout);
        let start = Instant::now();
        let output = process.output();
        let elapsed = start.elapsed();
        let output = output.unwrap_or_else(|error| {
            panic!("{} is needed (Debian: time, ocaml-nox): {error}", words[0])
        });
        assert!(output.status.success(), "{words:?}: {}", String::from_utf8_lossy(&output.stderr));
        (elapsed, String::from_utf8_lossy(&output.stdout).into())
    }
}
