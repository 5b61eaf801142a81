//! OCaml's type checker, kept running: see `oracle.ml`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

/// What `ocamlc -i` says of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Signature(String),
    Error(String),
    /// The compiler crashed, or did not finish.
    Failed,
}

pub struct Oracle {
    server: Child,
    replies: BufReader<ChildStdout>,
}

/// Compiles a program that uses the compiler's libraries, and gives the executable.
pub fn build(name: &str, source: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("main.ml"), source).unwrap();
    let status = Command::new("ocamlopt")
        .args(["-I", "+compiler-libs", "unix.cmxa", "ocamlcommon.cmxa", "main.ml", "-o", name])
        .current_dir(&folder)
        .status()
        .expect("ocamlopt is installed");
    assert!(status.success(), "{name} needs the compiler libraries of OCaml 4.13");
    folder.join(name)
}

impl Oracle {
    pub fn start() -> Self {
        static SERVER: LazyLock<PathBuf> =
            LazyLock::new(|| build("oracle", include_str!("oracle.ml")));
        let mut server =
            Command::new(&*SERVER).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Self { server, replies }
    }

    pub fn ask(&mut self, program: &str) -> Answer {
        let request = format!("{}\n{program}", program.len());
        self.server.stdin.as_mut().unwrap().write_all(request.as_bytes()).unwrap();
        let (mut printed, mut code) = (Vec::new(), String::new());
        self.replies.read_until(0, &mut printed).unwrap();
        assert_eq!(printed.pop(), Some(0), "the oracle has stopped");
        self.replies.read_line(&mut code).unwrap();
        let printed = String::from_utf8_lossy(&printed).into_owned();
        match code.trim() {
            "0" => Answer::Signature(printed),
            "2" if printed.contains("Error") => Answer::Error(printed),
            _ => Answer::Failed,
        }
    }
}

impl Drop for Oracle {
    fn drop(&mut self) {
        // Waiting closes the server's input, at which it ends.
        self.server.wait().unwrap();
    }
}
