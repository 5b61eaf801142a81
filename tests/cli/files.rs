//! Files as people save them, and outputs that are never left damaged.

use std::fs;
use std::process::Stdio;

use serde_json::Value;

use crate::{Desk, TYCERT};

const PROGRAM: &str = "let twice f x = f (f x)\nlet greeting = twice (fun s -> s ^ \"!\") \"hi\"\n";

/// The same text with a byte-order mark, in UTF-16, and with CRLF.
fn saved_otherwise(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{FEFF}{text}");
    [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r\n").into(),
    ]
}

#[test]
fn source_and_json_read_the_same_however_they_are_saved() {
    let desk = Desk::new();
    let signature = desk.write("a.ml", PROGRAM).tycert("infer a.ml -o a.json").succeeds();
    let (json, verdict) =
        (desk.text("a.json"), desk.tycert("check a.json --source a.ml").succeeds());
    for (source, json) in saved_otherwise(PROGRAM).into_iter().zip(saved_otherwise(&json)) {
        desk.write("a.ml", source).write("a.json", json);
        assert_eq!(desk.tycert("infer a.ml").succeeds(), signature);
        assert_eq!(desk.tycert("check a.json --source a.ml").succeeds(), verdict);
    }
}

#[test]
fn reformatting_json_and_sorting_its_keys_changes_nothing() {
    let desk = Desk::new();
    desk.write("a.ml", PROGRAM).tycert("infer a.ml -o a.json").succeeds();
    let sorted: Value = serde_json::from_str(&desk.text("a.json")).unwrap();
    assert!(sorted.to_string().starts_with(r#"{"assumptions""#));
    for text in [format!("{sorted}"), format!("{sorted:#}")] {
        assert_eq!(
            desk.write("b.json", text).tycert("convert b.json --to dm-prime").succeeds(),
            desk.text("a.json")
        );
    }
}

#[test]
fn reading_goes_by_content_and_a_mix_up_is_named() {
    let desk = Desk::new();
    desk.write("a.ml", PROGRAM).tycert("infer a.ml -o a.tyc").succeeds();
    desk.write("binary.json", desk.read("a.tyc")).tycert("check binary.json").succeeds();
    desk.tycert("check a.ml").fails(1, "a.ml is source code, not a certificate");
    desk.tycert("infer a.tyc").fails(1, "a.tyc is a certificate, not source code");
    desk.tycert("check a.tyc --source a.tyc").fails(1, "a.tyc is a certificate, not source code");
}

#[test]
fn output_is_deterministic() {
    let desk = Desk::new();
    desk.write("a.ml", "let f o = match o#get with `A x -> x | `B (y, _) -> y\nlet g = List.map f");
    for (first, second) in [("a.json", "b.json"), ("a.tyc", "b.tyc")] {
        for name in [first, second] {
            desk.run(&["infer", "a.ml", "--system", "dm", "-o", name]).succeeds();
        }
        assert_eq!(desk.read(first), desk.read(second));
    }
}

#[test]
fn a_failed_command_leaves_the_output_as_it_was() {
    let desk = Desk::new();
    desk.write("bad.ml", "let x = 1 + true")
        .write("bad.tyc", b"\x89tycert\n")
        .write("old.json", "old");
    desk.tycert("infer bad.ml -o old.json").fails(1, "bad.ml");
    desk.tycert("convert bad.tyc --to dm -o old.json").fails(1, "truncated");
    assert_eq!(desk.text("old.json"), "old");
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn an_output_never_replaces_the_source() {
    let desk = Desk::new();
    desk.write("a.json", PROGRAM).tycert("infer a.json -o ./a.json").fails(2, "is the input");
    desk.write("a.ml", PROGRAM)
        .tycert("render a.ml --format text -o a.ml")
        .fails(2, "is the input");
    assert_eq!([desk.text("a.json"), desk.text("a.ml")], [PROGRAM; 2]);
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::new();
    desk.write("real.json", "old");
    fs::set_permissions(desk.path("real.json"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.json", desk.path("link.json")).unwrap();
    desk.tycert("infer -e 1 -o link.json").succeeds();
    assert!(desk.path("link.json").is_symlink() && desk.text("real.json").contains("tycert"));
    assert_eq!(fs::metadata(desk.path("real.json")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_file_past_the_size_limit_is_declined_unread() {
    let desk = Desk::new();
    fs::File::create(desk.path("huge.tyc"))
        .unwrap()
        .set_len(tycert_schema::MAX_FILE_SIZE as u64 + 1)
        .unwrap();
    desk.tycert("check huge.tyc").fails(3, "file size limit");
}

#[test]
fn a_closed_pipe_is_not_a_failure() {
    let desk = Desk::new();
    desk.write("a.ml", PROGRAM).tycert("infer a.ml -o a.tyc").succeeds();
    for line in [
        "infer a.ml",
        "check a.tyc",
        "convert a.tyc --to dm",
        "render a.tyc",
        "run -e 1",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = desk.command(TYCERT);
        let output =
            command.args(line.split(' ')).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}
