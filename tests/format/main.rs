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

/// The certificates of format versions 1 and 2, without their extensions. They are never made again.
fn golden() -> impl Iterator<Item = PathBuf> {
    let names = ["ocaml-dm-prime", "pure-dm", "hmx-hmx", "hmx-ground"];
    names
        .into_iter()
        .chain(["modules-2", "sealed-2", "equations-2"])
        .map(|name| repository().join("tests/format/golden").join(name))
}

#[test]
fn golden_files_open_whole_and_are_written_back_byte_for_byte() {
    for path in golden() {
        let [json, binary] =
            ["json", "tyc"].map(|extension| fs::read(path.with_extension(extension)).unwrap());
        let certificate = Certificate::decode(&binary).unwrap();
        assert_eq!(Certificate::decode(&json).unwrap(), certificate);
        assert_eq!(certificate.version() == 2, path.to_string_lossy().ends_with("-2"));
        assert_eq!(certificate.encode(Encoding::Binary), binary);
        assert_eq!(certificate.encode(Encoding::Json), json);
    }
}

/// What `tycert check` prints, if it exits with 0.
fn verdict(certificate: &Path, options: &[&str]) -> String {
    let mut check = Command::new(env!("CARGO_BIN_EXE_tycert"));
    check.current_dir(certificate.parent().unwrap());
    let output = check.arg("check").arg(certificate).args(options).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn golden_files_prove_what_they_did() {
    for path in golden() {
        for extension in ["tyc", "json"] {
            let printed = verdict(&path.with_extension(extension), &[]);
            let (headline, statement) = printed.split_once('\n').unwrap();
            assert!(headline.contains(": valid, ") && !headline.contains("warning"), "{headline}");
            assert_eq!(statement, fs::read_to_string(path.with_extension("txt")).unwrap());
        }
    }
}

#[test]
fn golden_files_of_version_1_are_still_those_of_their_sources() {
    let order = ["--source", "hmx.ml", "--subtype", "int <= float"];
    let sources = [&["--source", "ocaml.ml"][..], &["--source", "pure.ml"], &order, &order];
    for (path, options) in golden().zip(sources) {
        let printed = verdict(&path.with_extension("tyc"), options);
        assert!(!printed.contains("\nnote:") && !printed.contains("embedded text"), "{printed}");
        assert_eq!(
            printed.contains("not the signature"),
            path.ends_with("hmx-ground"),
            "{printed}"
        );
    }
}

/// It assumes every value, type and exception that the prelude had when version 1 was the newest.
#[test]
fn what_version_1_could_assume_of_the_library_is_still_the_librarys() {
    let printed = verdict(&repository().join("tests/format/golden/library.tyc"), &[]);
    assert!(printed.contains("val Hashtbl.create : int -> ('a, 'b) Hashtbl.t\n"));
    let lines: Vec<_> = printed.lines().collect();
    let marked: Vec<_> = lines.windows(2).filter(|it| it[1].contains("(* this")).collect();
    assert!(marked.is_empty(), "{marked:#?}");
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
