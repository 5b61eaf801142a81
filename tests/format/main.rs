//! The stored form of a certificate: its golden files, its JSON Schema, and damaged files.

mod damage;
mod spellings;
mod versions;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::Value;
use tycert_schema::{Certificate, Encoding};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The certificates of format version 1, without their extensions. They are never made again.
fn golden() -> impl Iterator<Item = PathBuf> {
    let names = ["ocaml-dm-prime", "pure-dm", "hmx-hmx", "hmx-ground"];
    names.into_iter().map(|name| repository().join("tests/format/golden").join(name))
}

#[test]
fn golden_files_open_whole_and_are_written_back_byte_for_byte() {
    for path in golden() {
        let [json, binary] =
            ["json", "tyc"].map(|extension| fs::read(path.with_extension(extension)).unwrap());
        let certificate = Certificate::decode(&binary).unwrap();
        assert_eq!(Certificate::decode(&json).unwrap(), certificate);
        assert_eq!(certificate.encode(Encoding::Binary), binary);
        assert_eq!(certificate.encode(Encoding::Json), json);
    }
}

#[test]
fn golden_files_prove_what_they_did() {
    for path in golden() {
        let mut check = Command::new(env!("CARGO_BIN_EXE_tycert"));
        let printed = String::from_utf8(
            check.arg("check").arg(path.with_extension("tyc")).output().unwrap().stdout,
        )
        .unwrap();
        assert_eq!(
            printed.split_once('\n').unwrap().1,
            fs::read_to_string(path.with_extension("txt")).unwrap()
        );
    }
}

/// `TYCERT_BLESS=1` writes the file anew.
#[test]
fn the_json_schema_is_that_of_the_rust_types() {
    let path = repository().join("schema/certificate.schema.json");
    let bounded = RecursiveTransform(|schema: &mut schemars::Schema| {
        if schema.get("format").is_some_and(|format| format == "uint32") {
            schema.insert("maximum".into(), u32::MAX.into());
        }
    });
    let generator = SchemaSettings::default().with_transform(bounded).into_generator();
    let generated = format!("{:#}\n", generator.into_root_schema_for::<Certificate>().as_value());
    if std::env::var_os("TYCERT_BLESS").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == generated, "run this test with TYCERT_BLESS=1");
}

fn json_schema() -> (boon::Schemas, boon::SchemaIndex) {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    let schema =
        serde_json::from_str(include_str!("../../schema/certificate.schema.json")).unwrap();
    compiler.add_resource("certificate.json", schema).unwrap();
    let schema = compiler.compile("certificate.json", &mut schemas).unwrap();
    (schemas, schema)
}

#[test]
fn the_json_schema_admits_the_examples_and_refuses_an_unknown_rule() {
    let (schemas, schema) = json_schema();
    for path in golden().chain([repository().join("examples/detours")]) {
        let text = fs::read_to_string(path.with_extension("json")).unwrap();
        let [valid, unknown]: [Value; 2] =
            [text.clone(), text.replace("\"app\"", "\"cut\"")].map(|it| it.parse().unwrap());
        schemas
            .validate(&valid, schema)
            .unwrap_or_else(|error| panic!("{}: {error:#}", path.display()));
        assert!(schemas.validate(&unknown, schema).is_err());
    }
}
