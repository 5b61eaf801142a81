//! 100,000 levels of nesting go through every command.

use crate::Desk;

const LEVELS: usize = 100_000;

fn goes_through(before: &str, core: &str, after: &str) {
    let desk = Desk::new();
    desk.write("a.ml", format!("let _ = {}{core}{}", before.repeat(LEVELS), after.repeat(LEVELS)));
    desk.tycert("infer a.ml --calculus pure --system dm -o dm.tyc").succeeds();
    desk.tycert("convert dm.tyc --to dm-prime -o a.tyc").succeeds();
    assert!(
        desk.tycert("check a.tyc --source a.ml").succeeds().starts_with("a.tyc: valid for a.ml")
    );
    desk.tycert("render a.tyc -o a.txt").succeeds();
    desk.tycert("run a.tyc").succeeds();
    let exported = desk.tycert("export a.tyc --format coq -o a.v");
    assert!(
        exported.code == Some(0) || exported.code == Some(3) && exported.err.contains("limit"),
        "{exported:?}"
    );
}

#[test]
fn nested_applications() {
    goes_through("succ (", "0", ")");
}

#[test]
fn nested_lets() {
    goes_through("let x = ", "0", " in x");
}

#[test]
fn nested_abstractions() {
    goes_through("fun x -> ", "0", "");
}
