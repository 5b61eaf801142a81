//! `grade` and `render --blanks`, as a teacher's script would use them.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const RIGHT: &str = "⊢ λx. x : α → α by Abs\n  x : α ⊢ x : α by Var\n";

/// The exit code and all the output, in a folder that has some answers to `id.ml`.
fn tycert(arguments: &[&str]) -> (i32, String) {
    let folder = TempDir::new().unwrap();
    let utf16 = format!("\u{feff}{}", RIGHT.replace('\n', "\r\n"));
    let files = [
        ("id.ml", "let id x = x".into()),
        ("broken.ml", "let bad = 1 1\nlet id x = x".into()),
        ("right.txt", RIGHT.into()),
        ("windows.txt", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("wrong.txt", RIGHT.replace("Var", "App").into_bytes()),
    ];
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_tycert"));
    let ran = command.current_dir(&folder).args(arguments).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap())
}

#[test]
fn each_answer_gets_a_line_and_the_worst_gives_the_exit_code() {
    let both = "right.txt: right\nwindows.txt: right\n";
    assert_eq!(tycert(&["grade", "right.txt", "windows.txt", "id.ml"]), (0, both.into()));
    let (code, out) = tycert(&["grade", "wrong.txt", "right.txt", "-e", "fun y -> y"]);
    assert_eq!(code, 1);
    assert!(
        out.starts_with("wrong.txt:2: wrong: App") && out.ends_with("right.txt: right\n"),
        "{out}"
    );
}

#[test]
fn json_has_every_answer_even_if_one_cannot_be_read() {
    let (code, out) = tycert(&["grade", "--json", "lost.txt", "wrong.txt", "id.ml"]);
    let all: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(
        (code, &all[0]["grade"], &all[1]["grade"]),
        (2, &json!("unreadable"), &json!("wrong"))
    );
    assert_eq!((&all[1]["answer"], &all[1]["line"]), (&json!("wrong.txt"), &json!(2)));
    assert_eq!(all[1]["lines"][0], json!({ "line": 1, "mark": "right" }));
}

#[test]
fn a_fault_of_the_exercise_is_never_a_wrong_answer() {
    assert_eq!(tycert(&["grade", "right.txt"]).0, 2);
    assert_eq!(tycert(&["grade", "right.txt", "broken.ml"]).0, 2);
    assert_eq!(tycert(&["grade", "right.txt", "broken.ml", "--def", "id"]).0, 0);
    assert_eq!(tycert(&["grade", "right.txt", "id.ml", "--def", "other"]).0, 2);
    assert_eq!(tycert(&["grade", "right.txt", "id.ml", "--calculus", "hmx"]).0, 3);
    assert_eq!(tycert(&["grade", "right.txt", "-e", "fun ~x -> x"]).0, 3);
}

#[test]
fn an_exercise_gives_away_nothing_that_it_leaves_out() {
    let exercise = |format, blanks| {
        let term = "let two = fun x -> 2 in two true";
        tycert(&["render", "-e", term, "--format", format, blanks]).1
    };
    for format in ["outline", "latex", "typst", "text"] {
        let (types, rules) = (exercise(format, "--blanks"), exercise(format, "--blanks=rules"));
        assert!(types.contains("Abs") && !types.contains("bool"), "{types}");
        assert!(rules.contains("bool") && !rules.contains("Abs"), "{rules}");
    }
    assert_eq!(tycert(&["render", "id.ml", "--blanks", "--format", "html"]).0, 3);
}
