//! Which changes make a second run redo a file, and which do not.

use std::fs;

use crate::{Desk, TYCERT};

const ALL: &str = "alone.ml bare.ml main.ml middle.ml sealed.ml";

fn certified() -> Desk {
    let desk = Desk::with(&[
        ("types.mli", "type t = int"),
        ("sealed.mli", "val x : Types.t"),
        ("sealed.ml", "let x = 1"),
        ("middle.mli", "val y : int"),
        ("middle.ml", "let y = Sealed.x + 1"),
        ("bare.ml", "let z = 1"),
        ("main.ml", "let () = print_int (Middle.y + Bare.z)"),
        ("alone.ml", "let n = List.length []"),
    ]);
    assert_eq!(desk.redone(""), ALL);
    desk
}

#[test]
fn nothing_is_redone_or_written_unless_contents_change() {
    let desk = certified();
    let times = || desk.shell("ls -Ali --full-time out").succeeds();
    let before = times();
    desk.write("p/bare.ml", "let z = 1").write("p/notes.txt", "");
    let summary = desk.tycert("infer p -o out -j 1 --system dm-prime").succeeds();
    assert_eq!(summary, "5 certified (5 unchanged), 0 declined, 0 wrong, 0 skipped\n");
    assert_eq!(times(), before);
    assert_eq!(desk.write("p/new.ml", "").redone(""), "new.ml");
    let moved = desk.shell("mv p q && mv out kept && tycert infer q -o kept").succeeds();
    assert!(moved.starts_with("6 certified (6 unchanged)"), "{moved}");
}

#[test]
fn a_change_redoes_the_file_and_those_that_see_it() {
    let desk = certified();
    for (file, text, redone) in [
        ("sealed.ml", "let x = 2", "sealed.ml"),
        ("sealed.mli", "val x : Types.t (* one *)", "middle.ml sealed.ml"),
        // `Middle` never names `Types`, and `Main` sees only the interface of `Middle`.
        ("types.mli", "type u type t = int", "middle.ml sealed.ml"),
        ("bare.ml", "let z = 2", "bare.ml"),
        ("bare.ml", "let z = 2 let w = 3", "bare.ml main.ml"),
        ("bare.mli", "val z : int", "bare.ml main.ml"),
        ("list.ml", "let length _ = true", "alone.ml list.ml"),
    ] {
        assert_eq!(desk.write(&format!("p/{file}"), text).redone(""), redone, "{file}: {text}");
        assert_eq!(desk.redone(""), "");
        desk.links("");
    }
    desk.remove("p/list.ml");
    assert_eq!(desk.redone(""), "alone.ml");
    desk.remove("p/middle.mli");
    assert_eq!(desk.redone(""), "main.ml middle.ml");
    desk.links("");
}

#[test]
fn a_change_that_keeps_the_size_and_the_time_is_seen() {
    let desk = certified();
    desk.shell("cp -p p/bare.ml old && printf 'let z = 7' > p/bare.ml && touch -r old p/bare.ml")
        .succeeds();
    assert_eq!(desk.redone(""), "bare.ml");
}

#[test]
fn options_and_the_build_count() {
    let desk = certified();
    desk.write("extra.mli", "val e : int");
    for options in ["--system dm", "--open Printf", "--env extra.mli", "--assume k:int"] {
        assert_eq!(desk.redone(options), ALL, "{options}");
        assert_eq!(desk.redone(options), "", "{options}");
        assert_eq!(desk.redone(""), ALL);
    }
    desk.write("far/far.mli", "val f : int").write("p/alone.ml", "let n = Far.f");
    assert_eq!(desk.redone("-I far"), "alone.ml");
    assert_eq!(desk.write("far/far.mli", "val f : bool").redone("-I far"), "alone.ml");

    let other = format!("cp {TYCERT} other && echo >> other && ./other infer p -o out -I far");
    assert!(desk.shell(&other).succeeds().starts_with("5 certified, "));
}

#[test]
fn a_unit_that_is_only_aliased_must_still_be_there() {
    let desk = Desk::with(&[("a.ml", "module M = B"), ("b.ml", "")]);
    desk.redone("");
    desk.remove("p/b.ml");
    desk.tycert("infer p -o out").fails(1, "unbound module `B`");
}

#[test]
fn a_damaged_swapped_or_missing_certificate_is_made_again() {
    let desk = certified();
    let mut damaged = desk.read("out/main.tyc");
    *damaged.last_mut().unwrap() ^= 1;
    desk.write("out/main.tyc", damaged).write("out/bare.tyc", desk.read("out/alone.tyc"));
    desk.remove("out/sealed.tyc");
    assert_eq!(desk.redone(""), "bare.ml main.ml sealed.ml");
    desk.links("");
}

#[test]
fn a_damaged_journal_costs_only_time() {
    let desk = certified();
    let journal = desk.text("out/.tycert-journal");
    for damaged in [&journal[..journal.len() / 2], &journal.replace('7', "8"), "\0\u{ff}{"] {
        assert_ne!(desk.write("out/.tycert-journal", damaged).redone(""), "");
        assert_eq!(desk.redone(""), "");
    }
    // What it says of imports is no more believed than the rest.
    desk.write("out/.tycert-journal", journal.replace("[\"Types\"]", "[]"));
    desk.write("p/types.mli", "type t = bool").tycert("infer p -o out").fails(1, "p/middle.ml");
}

#[test]
fn a_deleted_or_failing_source_leaves_no_certificate_and_the_users_files_stay() {
    let desk = certified();
    desk.write("out/notes.txt", "mine").write("out/copy.tyc", desk.read("out/alone.tyc"));
    desk.remove("p/alone.ml");
    desk.write("p/bare.ml", "let z = 1 + true").tycert("infer p -o out").fails(1, "p/bare.ml");
    assert_eq!(desk.certificates(), "copy.tyc middle.tyc notes.txt sealed.tyc");

    desk.remove("p/main.ml");
    desk.remove("p/middle.ml");
    desk.write("out/middle.tyc", "mine now").write("out/bare.tyc", "and this");
    desk.tycert("infer p -o out").fails(1, "out/middle.tyc is left as it is");
    assert_eq!(desk.certificates(), "bare.tyc copy.tyc middle.tyc notes.txt sealed.tyc");

    // Even with no journal, a file that fails has no certificate.
    fs::remove_file(desk.path("out/.tycert-journal")).unwrap();
    desk.write("p/sealed.ml", "").tycert("infer p -o out").fails(1, "p/sealed.ml");
    assert_eq!(desk.certificates(), "bare.tyc copy.tyc middle.tyc notes.txt");
}

#[test]
fn the_last_source_takes_its_certificate_with_it() {
    let desk = Desk::with(&[("a.ml", "")]);
    desk.redone("");
    desk.remove("p/a.ml");
    desk.tycert("infer p -o out").fails(2, "p has no .ml file");
    assert_eq!(desk.certificates(), "");
}

#[test]
fn two_folders_may_share_an_output() {
    let desk = Desk::with(&[("main.ml", "let y = Util.x")]);
    desk.write("lib/util.ml", "let x = 1").tycert("infer lib -o out").succeeds();
    desk.tycert("infer p -I lib -o out")
        .fails(0, "out also holds certificates of another folder: 1");
    assert!(desk.tycert("infer lib -o out").out.contains("(1 unchanged)"));
    assert!(!desk.tycert("check out").succeeds().contains("Util.x"));
    desk.remove("lib/util.ml");
    desk.write("p/main.ml", "").redone("");
    assert_eq!(desk.certificates(), "main.tyc");
}
