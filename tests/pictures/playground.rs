//! The playground, built as its users build it, and driven by `playground.js`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

fn run(command: &mut Command) {
    let ran = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    print!("{}", String::from_utf8_lossy(&ran.stdout));
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}

/// `TYCERT_WASM_TOOLCHAIN` may name a toolchain that has the target, if the default one does not.
#[test]
#[ignore = "needs the target wasm32-unknown-unknown, Chromium, Node, and `npm ci` in tests/pictures"]
fn the_playground_works_in_a_browser() {
    let folder = tempfile::tempdir().unwrap();
    let mut cargo = Command::new("cargo");
    if let Some(toolchain) = env::var_os("TYCERT_WASM_TOOLCHAIN").map(PathBuf::from) {
        let path = env::var_os("PATH").unwrap_or_default();
        let path = [toolchain.join("bin")].into_iter().chain(env::split_paths(&path));
        cargo.env("PATH", env::join_paths(path).unwrap()).env_remove("CARGO");
    }
    // The tests' own target folder may be locked, and is of another toolchain.
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("playground"));
    run(cargo.arg("playground").arg(folder.path()));
    let mut node = Command::new("node");
    run(node
        .arg("tests/pictures/playground.js")
        .arg(folder.path())
        .arg(env!("CARGO_BIN_EXE_tycert")));
}
