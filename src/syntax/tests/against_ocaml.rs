//! The parser beside OCaml's own: the same verdict, and the same tree or type.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};

use super::{format, reprinted, texts};
use crate::diagnostic::ErrorClass;
use crate::source::Source;
use crate::syntax::token::Token;
use crate::syntax::{Interner, lexer, parse_implementation};

/// Every construct at least once, one program a line.
const SAMPLES: &str = include_str!("samples.txt");

/// Faults that OCaml's parser lets pass, since a later phase of OCaml reports them.
const REPORTED_LATER: &[&str] = &[
    "does not fit in",
    "only characters form ranges",
    "`<-` assigns",
    "invalid number",
    "reserved for preprocessors",
    "found `val`",
];

/// Whether a text that parses has a phrase that OCaml 4.13 lacks.
fn is_beyond_ocaml(bytes: &[u8]) -> bool {
    let source = Source::from_bytes("", bytes).unwrap();
    let tokens: Vec<_> = lexer::scan(source.text()).filter_map(|(token, _)| token).collect();
    let after_let = |at: usize| {
        tokens[..at].iter().rev().take(1).any(|it| {
            matches!(
                it,
                Token::Let
                    | Token::Module
                    | Token::RightBracket
                    | Token::Dot
                    | Token::Attribute
                    | Token::ItemAttribute
                    | Token::FloatingAttribute
            )
        })
    };
    let parsed = parse_implementation(&source, &mut Interner::default()).unwrap();
    parsed.ast.newer_syntax.is_some()
        || (0..tokens.len())
            .any(|at| tokens[at] == Token::Lambda || tokens[at] == Token::Rec && !after_let(at))
}

/// Asserts that OCaml agrees with us about each named file.
fn assert_agreement(files: &[(String, Vec<u8>)]) {
    let mut input = tempfile::tempfile().unwrap();
    let mut ours = Vec::new();
    for (name, bytes) in files {
        let result = Source::from_bytes(name, bytes).and_then(|source| reprinted(&source));
        // Names of Latin-1 letters go back as they came.
        let printed: Vec<u8> = result.as_deref().unwrap_or("").chars().map(|c| c as u8).collect();
        for text in [bytes, &printed] {
            input.write_all(&[format!("{}\n", text.len()).as_bytes(), text].concat()).unwrap();
        }
        ours.push(result);
    }
    let verdicts = run_ocaml("same_tree.ml", input);
    assert_eq!(verdicts.lines().count(), files.len());
    let (mut same, mut declined, mut faults) = (0, 0, Vec::new());
    for (((name, bytes), ours), theirs) in files.iter().zip(ours).zip(verdicts.lines()) {
        match (ours, theirs) {
            (Ok(_), "same") => same += 1,
            (Ok(printed), "invalid") if printed.contains("(rec ") || is_beyond_ocaml(bytes) => {}
            (Ok(printed), _) => faults.push(format!("{theirs}: {name}\n  read as {printed:.300}")),
            (Err(error), _) if error.class() == ErrorClass::Declined => declined += 1,
            (Err(_), "invalid") => {}
            (Err(error), _) if REPORTED_LATER.iter().any(|it| error.message().contains(it)) => {}
            (Err(error), _) => faults.push(format!("valid: {name}\n{error}")),
        }
    }
    println!("{} programs: {same} with the same tree, {declined} declined", files.len());
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

fn run_ocaml(script: &str, mut input: File) -> String {
    input.rewind().unwrap();
    let output = Command::new("ocaml")
        .args(["-I", "+compiler-libs", "ocamlcommon.cma"])
        .arg(format!("{}/src/syntax/tests/{script}", env!("CARGO_MANIFEST_DIR")))
        .stdin(input)
        .output()
        .expect("ocaml is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn sources_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|it| sources_under(&it.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|it| it == "ml" || it == "mli") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

/// `TYCERT_FILES` names the folder; by default it is the source of OCaml's standard library.
pub(super) fn real_files() -> Vec<PathBuf> {
    let folder = env::var("TYCERT_FILES").unwrap_or_else(|_| {
        let library = Command::new("ocamlc").arg("-where").output().unwrap().stdout;
        String::from_utf8(library).unwrap().trim().into()
    });
    let files = sources_under(folder.as_ref());
    assert!(!files.is_empty(), "no .ml file under {folder}");
    files
}

#[test]
#[ignore = "needs ocaml"]
fn real_files_parse_as_in_ocaml() {
    let read = |path: PathBuf| {
        let (name, mut text) = (path.display().to_string(), fs::read(path).unwrap());
        if name.ends_with(".mli") {
            text = [b"module type S = sig\n", &text[..], b"\nend"].concat();
        }
        (name, text)
    };
    let files: Vec<_> = real_files().into_iter().map(read).collect();
    assert_agreement(&files);
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |it| it.parse().unwrap())
}

/// Comments, strings, directives, numbers and operators, put together from their fragments.
#[test]
#[ignore = "needs ocaml"]
fn generated_texts_are_cut_as_in_ocaml() {
    let mut random = fastrand::Rng::with_seed(setting("TYCERT_SEED", 0));
    let texts = iter::repeat_with(|| texts::generate(&mut random));
    let texts = texts.take(setting("TYCERT_COUNT", 20_000) as usize);
    assert_agreement(
        &texts.map(|text| (format!("{text:?}"), text.into_bytes())).collect::<Vec<_>>(),
    );
}

/// `TYCERT_COUNT` says how many, and `TYCERT_SEED` which.
#[test]
#[ignore = "needs ocaml"]
fn damaged_programs_parse_as_in_ocaml() {
    let mut random = fastrand::Rng::with_seed(setting("TYCERT_SEED", 0));
    let words = |line: &'static str| -> Vec<&str> {
        lexer::scan(line).map(|(_, span)| &line[span.range()]).chain([""]).collect()
    };
    let samples: Vec<_> = SAMPLES.lines().map(words).collect();
    let damaged = iter::repeat_with(|| {
        let mut program = random.choice(&samples).unwrap().clone();
        for _ in 0..random.usize(1..4) {
            let donor = random.choice(&samples).unwrap();
            let graft = donor[random.usize(..donor.len())..].iter().take(random.usize(..4));
            let at = random.usize(..=program.len());
            program.splice(at..program.len().min(at + random.usize(..3)), graft.copied());
        }
        // Joining tokens now and then tries the lexer too.
        program
            .iter()
            .flat_map(|&word| [word, if random.u8(..20) == 0 { "" } else { " " }])
            .collect()
    });
    let damaged = damaged.take(setting("TYCERT_COUNT", 20_000) as usize);
    let programs = SAMPLES.lines().map(String::from).chain(damaged);
    assert_agreement(&programs.map(|text| (text.clone(), text.into_bytes())).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs ocaml"]
fn generated_formats_are_typed_as_in_ocaml() {
    let mut random = fastrand::Rng::with_seed(setting("TYCERT_SEED", 0));
    let texts = iter::repeat_with(|| texts::format(&mut random, 3));
    let texts = texts.take(setting("TYCERT_COUNT", 2_000) as usize);
    let typed: Vec<_> = texts.map(|text| (format::type_of(&text).ok(), text)).collect();
    let mut input = tempfile::tempfile().unwrap();
    for (ty, text) in &typed {
        writeln!(input, "{text}\n{}", ty.as_deref().unwrap_or("")).unwrap();
    }
    let verdicts = run_ocaml("same_format.ml", input);
    assert_eq!(verdicts.lines().count(), typed.len());
    for ((ty, text), theirs) in typed.iter().zip(verdicts.lines()) {
        assert_eq!(theirs, if ty.is_some() { "same" } else { "invalid" }, "{text} : {ty:?}");
    }
    println!("{} formats: {} valid", typed.len(), verdicts.matches("same").count());
}
