//! `-o`: no input is lost, any file or stream can be written, and no failure exits with 0.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::{Desk, Ran, TYCERT};

const PROGRAM: &str = "let x = 1\n";

/// Runs a line of `sh` beside `a.ml`, with the desk's programs before the system's.
fn shell(desk: &Desk, line: &str) -> Ran {
    let (here, ours) = (desk.path(""), Path::new(TYCERT).parent().unwrap());
    let path = format!("{}:{}:{}", here.display(), ours.display(), std::env::var("PATH").unwrap());
    Ran::of(desk.write("a.ml", PROGRAM).command("sh").args(["-c", line]).env("PATH", path))
}

#[test]
fn an_input_is_spared_however_it_is_reached() {
    for line in [
        "tycert render - --format text -o a.ml < a.ml",
        "cat a.ml | tycert render - --format text -o a.ml",
        "tycert render /dev/stdin --format text -o a.ml < a.ml",
        "ln -s a.ml b.json; tycert infer a.ml -o b.json",
        "ln -s a.ml b.ml; tycert render b.ml --format text -o a.ml",
        "ln a.ml b.json; tycert infer a.ml -o b.json",
        "tycert export a.ml --calculus pure -o a.ml",
        "tycert run a.ml --tree --format text -o a.ml",
        "tycert run -e 'read_line ()' --tree --format text -o a.ml < a.ml",
        "tycert render a.ml -o /dev/fd/3 3>>a.ml",
        "mkdir t; ln a.ml t/step-00007.json; tycert run a.ml --trace t",
    ] {
        let desk = Desk::new();
        shell(&desk, line).fails(2, "is the input");
        assert_eq!(desk.text("a.ml"), PROGRAM, "{line}");
    }
    let desk = Desk::new();
    desk.write("u.mli", "val y : int").write("a.mli", "val x : int");
    shell(&desk, "tycert render a.ml -I . --format text -o u.mli").fails(2, "is the input");
    shell(&desk, "tycert render a.ml --format text -o a.mli").fails(2, "is the input");
    shell(&desk, "tycert render a.ml --env u.mli --format text -o u.mli").fails(2, "is the input");
}

#[test]
fn a_trace_spares_the_folder_that_its_input_is_in() {
    let desk = Desk::new();
    desk.tycert("run -e 1+2+3 --trace t").succeeds();
    let step = desk.read("t/step-00001.json");
    desk.tycert("run t/step-00001.json --trace t").fails(2, "is the input");
    shell(&desk, "tycert run - --trace t < t/step-00001.json").fails(2, "is the input");
    assert_eq!(
        (desk.read("t/step-00001.json"), desk.path("t").read_dir().unwrap().count()),
        (step, 3)
    );
}

#[test]
fn links_are_written_through() {
    let desk = Desk::new();
    let line =
        "mkdir d; ln -s new.json d/b.json; ln -s d/b.json a.json; tycert infer a.ml -o a.json";
    shell(&desk, line).succeeds();
    assert!(desk.path("a.json").is_symlink() && desk.path("d/b.json").is_symlink());
    let certificate = desk.text("d/new.json");
    for old in ["short".into(), "long".repeat(1000)] {
        desk.write("hard.json", old);
        shell(&desk, "ln -f hard.json other.json; tycert infer a.ml -o hard.json").succeeds();
        assert_eq!(desk.text("other.json"), certificate);
    }
    shell(&desk, "ln -s loop.json loop.json; tycert infer a.ml -o loop.json")
        .fails(2, "symbolic links");
}

#[test]
fn a_read_only_file_or_a_folder_is_left_alone() {
    let desk = Desk::new();
    fs::set_permissions(desk.write("a.json", "old").path("a.json"), Permissions::from_mode(0o444))
        .unwrap();
    desk.tycert("infer -e 1 -o a.json").fails(2, "read-only");
    assert_eq!(desk.text("a.json"), "old");
    shell(&desk, "mkdir d.json; tycert infer a.ml -o d.json").fails(2, "directory");
    let missing = desk.tycert("infer -e 1 -o none/a.json").fails(2, "cannot write none/a.json");
    assert!(!missing.err.contains(".tycert"));
}

#[test]
fn streams_are_written_and_never_replaced() {
    let desk = Desk::new();
    for line in [
        "tycert infer a.ml -o /dev/stdout 2>/dev/null | tycert check -",
        "tycert infer a.ml -o - 2>/dev/null | tycert check -",
        "tycert infer a.ml -o /dev/fd/3 3>&1 >/dev/null | tycert check -",
        "mkfifo f; tycert infer a.ml -o f >/dev/null & tycert check f; wait; test -p f",
        "mkfifo f.tyc; tycert infer a.ml -o f.tyc >/dev/null & tycert check f.tyc; wait",
    ] {
        assert!(shell(&desk, line).succeeds().ends_with("val x : int\n"), "{line}");
    }
    shell(&desk, "{ echo first; tycert render a.ml -o /dev/stdout; echo last; } > log").succeeds();
    let log = desk.text("log");
    assert!(
        log.starts_with("first\n") && log.contains("1 : int") && log.ends_with("\nlast\n"),
        "{log}"
    );
    shell(&desk, "tycert check - - < log").fails(2, "only once");
}

/// The limit on a file's size kills the process in the middle of its writing.
#[cfg(target_os = "linux")]
#[test]
fn a_killed_command_leaves_the_old_file_and_no_other() {
    let desk = Desk::new();
    desk.write("a.json", "old").write("b.ml", PROGRAM.repeat(500));
    let ran = shell(&desk, "ulimit -c 0; ulimit -f 1; exec tycert infer b.ml -o a.json");
    assert_eq!((ran.code, desk.text("a.json")), (None, "old".into()));
    let full = "ln a.json c.json; trap '' XFSZ; ulimit -f 1; exec tycert infer b.ml -o a.json";
    shell(&desk, full).fails(2, "cannot write a.json");
    assert_eq!((desk.text("a.json"), desk.path("").read_dir().unwrap().count()), ("old".into(), 4));
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_is_lost_is_a_failure() {
    let desk = Desk::new();
    desk.tycert("infer -e 1 -o a.tyc").succeeds();
    for line in [
        "--help",
        "--version",
        "infer a.ml",
        "check a.tyc",
        "check a.tyc --json",
        "convert a.tyc --to dm",
        "render a.ml",
        "run -e 1",
        "export a.ml --calculus pure",
        "man",
        "completions bash",
    ] {
        shell(&desk, &format!("tycert {line} > /dev/full")).fails(2, "No space left");
    }
    desk.tycert("infer a.ml -o /dev/full").fails(2, "No space left");
}

#[test]
fn a_program_that_a_closed_pipe_stops_has_not_succeeded() {
    for (print, redirection) in
        [("prerr_endline", "2>&1 >/dev/null"), ("print_endline", "2>/dev/null")]
    {
        let desk = Desk::new();
        desk.write(
            "b.ml",
            format!("let () = for _ = 1 to 100000 do {print} \"x\" done; failwith \"no\""),
        );
        shell(&desk, &format!("{{ tycert run b.ml {redirection}; echo $? > code; }} | head -1"))
            .succeeds();
        assert_ne!(desk.text("code"), "0\n");
    }
}

#[test]
fn a_dot_that_does_not_draw_is_an_error_and_its_words_are_shown() {
    let desk = Desk::new();
    let render = |script: &str| {
        let line = format!(
            "printf '#!/bin/sh\\n{script}\\n' > dot; chmod +x dot; tycert render a.ml -o a.png"
        );
        shell(desk.write("a.png", "old"), &line)
    };
    for (script, words) in [
        ("cat >/dev/null", "it drew nothing"),
        ("echo half; echo out of room >&2; exit 1", "exit status: 1\n  out of room"),
        ("echo half; kill -9 $$", "SIGKILL"),
    ] {
        render(script).fails(2, words);
        assert_eq!(desk.text("a.png"), "old");
    }
    render("echo drawn; echo no such font >&2").fails(0, "warning: dot: no such font");
    assert_eq!(desk.text("a.png"), "drawn\n");
}
