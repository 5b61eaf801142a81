//! `check OUT --source DIR`.

use serde_json::{Value, json};

use crate::Desk;

fn certified() -> Desk {
    let desk =
        Desk::with(&[("a.ml", "type t = int type u = bool let x = 1"), ("b.ml", "let y = A.x")]);
    desk.redone("");
    desk
}

#[test]
fn a_certificate_for_another_text_or_for_no_file_is_rejected() {
    let desk = certified();
    desk.write("p/b.ml", "let y = A.x + 1").tycert("check out").succeeds();
    desk.tycert("check out --source p").fails(1, "out/b.tyc is not a certificate for p/b.ml");
    desk.remove("p/b.ml");
    desk.tycert("check out --source p").fails(1, "no file there implements B");
}

#[test]
fn a_source_with_no_certificate_is_named() {
    let desk = certified();
    desk.write("p/c.ml", "").remove("out/a.tyc");
    let verdict = desk.tycert("check out --source p").succeeds();
    for line in ["warning: p/a.ml has no certificate", "warning: p/c.ml has no certificate", "A.x"]
    {
        assert!(verdict.contains(line), "{verdict}");
    }
    assert!(
        desk.tycert("check out --source p --json").succeeds().contains(r#""about": "missing""#)
    );
}

#[test]
fn a_certificate_offers_the_types_of_its_source() {
    let desk = Desk::with(&[("a.ml", "type t = T type u = U"), ("b.ml", "")]);
    desk.redone("");
    let text = desk.tycert("convert out/a.tyc --to dm-prime").succeeds();
    let mut certificate: Value = serde_json::from_str(&text).unwrap();
    let types = &mut certificate["unit"]["types"];
    (types[0][0], types[1][0]) = (json!(types[1][0]), json!(types[0][0]));
    desk.write("out/a.tyc", certificate.to_string()).tycert("check out").succeeds();
    desk.tycert("check out --source p").fails(1, "it offers other units something else");
}

#[test]
fn a_folder_goes_with_a_folder() {
    let desk = certified();
    desk.tycert("check out --source p/a.ml").fails(2, "give --source a folder");
    desk.tycert("check out/a.tyc --source p").fails(2, "p is a folder of sources");
}
