//! The time and memory of whole processes, run in a scratch folder.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;
use tycert_schema::Certificate;

/// A command is repeated for this long, and at least [`RUNS`] times.
const BUDGET: Duration = Duration::from_secs(1);
const RUNS: usize = 3;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The median of the runs.
    pub milliseconds: f64,
    /// The peak resident set.
    pub megabytes: f64,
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

    pub fn tycert(&self, arguments: &str) -> Cost {
        self.cost(
            &[&[env!("CARGO_BIN_EXE_tycert")], &arguments.split(' ').collect::<Vec<_>>()[..]]
                .concat(),
        )
    }

    /// OCaml's type checker alone, with the stack that it needs for large programs.
    pub fn ocamlc_deep(&self, file: &str) -> Cost {
        self.cost(&[
            "sh",
            "-c",
            &format!("ulimit -s unlimited; exec ocamlc -w -a -stop-after typing -c {file}"),
        ])
    }

    /// The same with no shell around it, which would count on a small file.
    pub fn ocamlc(&self, file: &str) -> Cost {
        self.cost(&["ocamlc", "-w", "-a", "-stop-after", "typing", "-c", file])
    }

    fn cost(&self, command: &[&str]) -> Cost {
        // This first run also warms the caches.
        self.run(&[&["time", "--format=%M", "--output=memory"], command].concat());
        let report = fs::read_to_string(self.0.path().join("memory")).expect("time's report");
        let kilobytes: f64 = report.trim().parse().expect("time reports a number");

        let (start, mut times) = (Instant::now(), Vec::new());
        while times.len() < RUNS || start.elapsed() < BUDGET {
            times.push(self.run(command));
        }
        times.sort_unstable();
        Cost {
            milliseconds: times[times.len() / 2].as_secs_f64() * 1e3,
            megabytes: kilobytes / 1024.0,
        }
    }

    fn run(&self, command: &[&str]) -> Duration {
        let mut process = Command::new(command[0]);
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
