//! Runs that are killed, that find the disk full, or that meet another.

use std::process::Stdio;

use crate::{Desk, TYCERT};

/// The largest source goes first. Its certificate is small, and that of `long.ml` is not.
fn project(value: &str) -> Desk {
    let desk = Desk::new();
    write(&desk, value);
    desk
}

fn write(desk: &Desk, value: &str) {
    desk.write("p/first.ml", format!("let x = {value}{}", " ".repeat(4000)));
    desk.write("p/long.ml", "let l = (First.x, [1; 2; 3], fun f -> f 1)\n".repeat(70));
    desk.write("p/last.ml", "let y = First.x");
}

/// No file may grow past 8 KiB, in the blocks of `sh`.
const LIMIT: &str = "ulimit -c 0; ulimit -f 16";

#[test]
fn a_killed_run_leaves_nothing_that_a_later_one_trusts() {
    let desk = project("1");
    desk.redone("");
    write(&desk, "true");
    let ran = desk.shell(&format!("{LIMIT}; exec tycert infer p -o out -j 1"));
    assert_eq!(ran.code, None);
    // It wrote one certificate, and the others are older.
    assert_eq!(desk.tycert("check out").code, Some(1));

    // The journal still has the first run's word on these very sources.
    write(&desk, "1");
    assert_eq!(desk.redone(""), "first.ml");
    desk.links("");
    assert_eq!(desk.tree("out").len(), 4);
}

#[test]
fn what_a_killed_run_wrote_is_removed_with_its_source() {
    let desk = project("1");
    assert_eq!(desk.shell(&format!("{LIMIT}; exec tycert infer p -o out -j 1")).code, None);
    assert_eq!(desk.certificates(), "first.tyc");
    desk.remove("p/first.ml");
    desk.write("p/long.ml", "").write("p/last.ml", "").redone("");
    assert_eq!(desk.certificates(), "last.tyc long.tyc");
}

#[test]
fn a_full_disk_ends_the_run_and_leaves_no_stale_certificate() {
    let desk = project("1");
    desk.redone("");
    write(&desk, "true");
    let full = format!("trap '' XFSZ; {LIMIT}; exec tycert infer p -o out -j 1");
    let ran = desk.shell(&full).fails(2, "cannot write out/long.tyc");
    assert_eq!((&*ran.out, ran.err.lines().count()), ("", 1));
    assert_eq!(desk.certificates(), "first.tyc");
    assert_eq!(desk.redone(""), "last.ml long.ml");

    // There is no room even for the journal.
    write(&desk, "1.5");
    desk.shell(&full.replace("-f 16", "-f 0")).fails(2, "cannot write out/.tycert-journal");
    assert_eq!(desk.certificates(), "");
    desk.redone("");
    desk.links("");
}

#[test]
fn runs_at_once_take_turns() {
    let desk = project("1");
    let start = |_| {
        let mut command = desk.command(TYCERT);
        command.args(["infer", "p", "-o", "out"]).stdout(Stdio::piped()).stderr(Stdio::null());
        command.spawn().unwrap()
    };
    let runs = [(); 4].map(start).map(|run| run.wait_with_output().unwrap());
    assert!(runs.iter().all(|run| run.status.success()));
    let idle = runs.iter().filter(|run| run.stdout.starts_with(b"3 certified (3 unchanged)"));
    assert_eq!(idle.count(), 3);
    desk.links("");
}
