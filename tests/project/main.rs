//! `infer DIR` and `check OUT --source DIR`, used as a person or a build would use them.
#![cfg(unix)]

mod accidents;
mod again;
#[path = "../cli/desk.rs"]
mod desk;
mod dune;
mod folders;
mod generators;
mod ocaml5;
mod sources;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use desk::{Desk, Ran, TYCERT};

impl Desk {
    /// One with these files in the folder `p`.
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self::new();
        files.iter().for_each(|(name, text)| _ = desk.write(&format!("p/{name}"), text));
        desk
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// Runs a script that can call `tycert`.
    fn shell(&self, script: &str) -> Ran {
        let own = Path::new(TYCERT).parent().unwrap().display();
        let path = format!("{own}:{}", env::var("PATH").unwrap());
        Ran::of(self.command("sh").args(["-c", script]).env("PATH", path))
    }

    /// Runs a command on a machine that has no other program.
    fn alone(&self, line: &str) -> Ran {
        Ran::of(self.command(TYCERT).args(line.split(' ')).env("PATH", self.path("nowhere")))
    }

    /// Certifies `p` into `out`, and gives the files that were typed again.
    fn redone(&self, options: &str) -> String {
        let listing = self.tycert(format!("infer p -o out -v {options}").trim_end()).succeeds();
        let files = listing.lines().filter_map(|line| line.strip_prefix("certified p/"));
        Vec::from_iter(files).join(" ")
    }

    /// The files of `out` that are not hidden.
    fn certificates(&self) -> String {
        let names = self.tree("out").into_keys().map(|path| path.display().to_string());
        Vec::from_iter(names.filter(|name| !name.starts_with('.'))).join(" ")
    }

    /// All that is in a folder, with the contents of each file.
    fn tree(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root).min_depth(1).into_iter().map(Result::unwrap);
        let within = |path: &Path| path.strip_prefix(&root).unwrap().to_owned();
        entries.map(|it| (within(it.path()), fs::read(it.path()).unwrap_or_default())).collect()
    }

    /// `out` links, is about `p`, and leaves nothing to warn of.
    #[track_caller]
    fn links(&self, options: &str) -> String {
        let verdict = self.tycert(format!("check out --source p {options}").trim_end()).succeeds();
        assert!(verdict.contains("valid for p") && !verdict.contains("warning:"), "{verdict}");
        verdict
    }
}
