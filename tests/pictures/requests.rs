//! The requests that the playground makes, with no browser.

use serde_json::{Value, json};
use tycert::playground::reply;

fn ask(task: &str, code: &str, mut fields: Value) -> Value {
    (fields["task"], fields["code"]) = (task.into(), code.into());
    serde_json::from_str(&reply(&fields.to_string(), Vec::new())).unwrap()
}

fn open(name: &str, bytes: impl Into<Vec<u8>>) -> Value {
    let request = json!({ "task": "open", "name": name }).to_string();
    serde_json::from_str(&reply(&request, bytes.into())).unwrap()
}

fn has(text: &Value, words: &str) -> bool {
    text.as_str().is_some_and(|text| text.contains(words))
}

#[test]
fn a_text_is_an_expression_or_a_file() {
    let types = |code| ask("types", code, json!({}));
    assert_eq!(types("fun x -> x")["report"], "- : 'a -> 'a\n");
    let file = types("let a = 1 let b = 'b'");
    assert_eq!((&file["definitions"], &file["notes"]), (&json!(["a", "b"]), &json!([])));
    assert_eq!(types("class c = object end")["status"], "unsupported");
}

#[test]
fn a_place_is_counted_as_javascript_counts_it() {
    let reply = ask("types", "(\"😀\", λx. 1 + true)", json!({}));
    assert_eq!((&reply["status"], &reply["errors"]), (&json!("type"), &json!([[15, 19]])));
}

#[test]
fn the_system_and_the_calculus_are_those_asked_for() {
    let fields = json!({ "format": "certificate", "system": "dm", "calculus": "pure" });
    let certificate = ask("download", "let id = fun x -> x in id id", fields);
    let verdict = open("a.json", certificate["content"].as_str().unwrap());
    assert!(has(&verdict["report"], "in DM, calculus pure"), "{verdict}");
    let fields = json!({ "calculus": "hmx", "subtypes": "int <= float, " });
    assert_eq!(ask("types", "1 +. 2.", fields)["report"], "- : float\n");
    assert!(has(&ask("types", "1", json!({ "system": "f" }))["failure"], "invalid"));
}

#[test]
fn an_ill_typed_program_has_a_picture_and_no_certificate() {
    let download = |format| ask("download", "1 + true", json!({ "format": format }));
    assert!(has(&download("svg")["content"], "No proof"));
    assert!(has(&download("certificate")["failure"], "no certified derivation"));
}

#[test]
fn a_file_is_told_by_its_content() {
    assert_eq!(open("a.ml", b"let caf\xe9 = 1".as_slice())["source"], "let café = 1");
    assert!(has(&open("a.tyc", "let x = 1")["failure"], "not a certificate"));
    assert!(has(&open("a.ml", " ".repeat(1 << 20))["failure"], "too long"));
}

#[test]
fn an_exercise_is_graded() {
    let outline = ask("exercise", "fun x -> x", json!({ "blanks": "rules" }))["outline"].clone();
    let grade = |rules: &[&str]| {
        let fill = |text: String, rule: &&str| text.replacen("by ?", &format!("by {rule}"), 1);
        let answer = rules.iter().fold(outline.as_str().unwrap().to_owned(), fill);
        ask("grade", "fun x -> x", json!({ "answer": answer }))["grade"].clone()
    };
    assert_eq!(
        [grade(&[]), grade(&["Abs", "Var"]), grade(&["App", "Var"])],
        ["unfinished", "right", "wrong"]
    );
}
