//! `tycert export`. What Coq says of the result is tested in `tests/coq`.

use tycert_checker::{check, convert};
use tycert_schema::{Base, Certificate, Encoding, System, Type};

use crate::Desk;

/// A folder with a program, its certificate, and an earlier export.
fn desk() -> (Desk, Certificate) {
    let desk = Desk::new();
    desk.write("id.ml", "let id x = x").write("id.v", "old");
    desk.tycert("infer id.ml --calculus pure -o id.tyc").succeeds();
    let certificate = Certificate::decode(&desk.read("id.tyc")).unwrap();
    (desk, certificate)
}

fn export(certificate: &Certificate) -> String {
    tycert::export_coq(&check(certificate).unwrap()).unwrap()
}

#[test]
fn a_certificate_is_exported_to_standard_output_or_a_file() {
    let (desk, certificate) = desk();
    assert!(desk.tycert("export id.tyc --format coq").succeeds() == export(&certificate));
    assert_eq!(desk.tycert("export id.tyc --format coq -o id.v").succeeds(), "");
    assert!(desk.text("id.v") == export(&certificate));
}

#[test]
fn source_is_exported_in_the_system_asked_for() {
    let (desk, certificate) = desk();
    let expected = export(&convert(&check(&certificate).unwrap(), System::Dm).unwrap());
    assert!(desk.tycert("export id.ml --calculus pure --system dm").succeeds() == expected);
}

#[test]
fn another_calculus_exits_with_3_and_writes_nothing() {
    let (desk, _) = desk();
    desk.tycert("export id.ml --calculus hmx -o id.v").fails(3, "`hmx`");
    assert_eq!(desk.text("id.v"), "old");
}

#[test]
fn an_invalid_certificate_exits_with_1_and_writes_nothing() {
    let (desk, mut forged) = desk();
    forged.items[0].claim.scheme = forged.types.push(Type::Base(Base::Int)).into();
    desk.write("id.tyc", forged.encode(Encoding::Binary));
    desk.tycert("export id.tyc -o id.v").fails(1, "rejected");
    assert_eq!(desk.text("id.v"), "old");
}

#[test]
fn the_input_is_not_overwritten() {
    let (desk, _) = desk();
    desk.tycert("export id.tyc -o id.tyc").fails(2, "id.tyc");
    desk.tycert("check id.tyc").succeeds();
}
