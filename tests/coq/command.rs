//! `tycert export`.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use tempfile::TempDir;
use tycert_schema::{Base, Certificate, Encoding, System, Type};

use crate::{export, in_system, infer};

const PROGRAM: &str = "let id x = x";

fn folder_with(certificate: &Certificate) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("id.ml"), PROGRAM).unwrap();
    fs::write(folder.path().join("id.tyc"), certificate.encode(Encoding::Binary)).unwrap();
    fs::write(folder.path().join("id.v"), "old").unwrap();
    folder
}

fn tycert(folder: impl AsRef<Path>, arguments: &str) -> Assert {
    Command::new(env!("CARGO_BIN_EXE_tycert"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .assert()
}

fn written(folder: &TempDir) -> String {
    fs::read_to_string(folder.path().join("id.v")).unwrap()
}

#[test]
fn a_certificate_is_exported_to_standard_output_or_a_file() {
    let certificate = infer(PROGRAM);
    let folder = folder_with(&certificate);
    tycert(&folder, "export id.tyc --format coq").success().stdout(export(&certificate));
    tycert(&folder, "export id.tyc --format coq -o id.v").success().stdout("");
    assert!(written(&folder) == export(&certificate));
}

#[test]
fn source_is_exported_in_the_system_asked_for() {
    let certificate = infer(PROGRAM);
    let expected = export(&in_system(System::Dm, &certificate));
    let folder = folder_with(&certificate);
    tycert(&folder, "export id.ml --calculus pure --system dm").success().stdout(expected);
}

#[test]
fn another_calculus_exits_with_3_and_writes_nothing() {
    let folder = folder_with(&infer(PROGRAM));
    let outcome = tycert(&folder, "export id.ml -o id.v").code(3).stdout("");
    assert!(String::from_utf8_lossy(&outcome.get_output().stderr).contains("--calculus pure"));
    assert_eq!(written(&folder), "old");
}

#[test]
fn an_invalid_certificate_exits_with_1_and_writes_nothing() {
    let mut forged = infer(PROGRAM);
    forged.items[0].claim.scheme = forged.types.push(Type::Base(Base::Int)).into();
    let folder = folder_with(&forged);
    tycert(&folder, "export id.tyc -o id.v").code(1).stdout("");
    assert_eq!(written(&folder), "old");
}

#[test]
fn the_input_is_not_overwritten() {
    let folder = folder_with(&infer(PROGRAM));
    tycert(&folder, "export id.tyc -o id.tyc").code(2);
    tycert(&folder, "check id.tyc").success();
}
