//! The time and memory of whole processes, run in a scratch folder.

use std::fs;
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
pub type Invocation = Vec<String>;

fn words(line: &str) -> Invocation {
    line.split(' ').map(String::from).collect()
}

pub fn tycert(arguments: &str) -> Invocation {
    [vec![env!("CARGO_BIN_EXE_tycert").into()], words(arguments)].concat()
}

/// OCaml's type checker alone.
pub fn ocamlc(file: &str) -> Invocation {
    words(&format!("ocamlc -w -a -stop-after typing -c {file}"))
}

/// The same, with the stack that it needs for large programs. The shell would count on small ones.
pub fn ocamlc_deep(file: &str) -> Invocation {
    vec!["sh".into(), "-c".into(), format!("ulimit -s unlimited; exec {}", ocamlc(file).join(" "))]
}

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a scratch folder"))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).expect("the scratch folder is writable");
    }

    /// The bytes of a certificate, and its steps.
    pub fn size(&self, name: &str) -> (f64, f64) {
        let bytes = fs::read(self.0.path().join(name)).expect("the certificate was written");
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
                    *milliseconds = milliseconds.min(self.run(command).as_secs_f64() * 1e3);
                }
            }
        }
        costs
    }

    fn memory(&self, command: &[String]) -> f64 {
        self.run(&[&words("time --format=%M --output=memory"), command].concat());
        let report = fs::read_to_string(self.0.path().join("memory")).expect("time's report");
        report.trim().parse::<f64>().expect("time reports kilobytes") / 1024.0
    }

    fn run(&self, command: &[String]) -> Duration {
        let mut process = Command::new(&command[0]);
        process.args(&command[1..]).current_dir(self.0.path()).stdout(Stdio::null());
        let start = Instant::now();
        let output = process.output();
        let elapsed = start.elapsed();
        let output = output.unwrap_or_else(|error| {
            panic!("{} is needed (Debian: time, ocaml-nox): {error}", command[0])
        });
        assert!(
            output.status.success(),
            "{command:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        elapsed
    }
}
