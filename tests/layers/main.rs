//! Imports point down the layers that `docs/architecture.md` draws.

mod imports;

use std::path::Path;

use imports::{Found, Import};

/// The layers of one folder, from the top. A module may import only from a later line. Names
/// joined by `+` count as one module, and `*` is all that are not named.
type Layers = &'static [&'static str];

const TYCERT: Layers = &[
    "playground",
    "cli",
    "project",
    "pipeline export",
    "emit signature correspondence explain hints hmx eval",
    "infer",
    "options",
    "units",
    "prelude",
    "syntax",
    "diagnostic",
    "source",
    "stack",
];

const EVALUATOR: Layers =
    &["semantics trace", "link", "library", "primitives", "outcome", "text", "runtime"];

const CHECKER: Layers = &[
    "cli",
    "grade",
    "render export",
    "convert explain",
    "prover show",
    "constants",
    "kernel stack",
];

const KERNEL: Layers = &["layers link", "subtyping modules", "equations", "core"];

/// A certificate's header is a matter of the encoding, and its other fields are the data.
const SCHEMA: Layers = &["certificate+encoding", "*", "table", "literal", "list text"];

/// A line for each import under `folder` that does not point down.
fn faults(imports: &[Import], folder: &[&str], layers: Layers) -> Vec<String> {
    let find = |name: &str| {
        let mut units = layers
            .iter()
            .enumerate()
            .flat_map(|(depth, line)| line.split(' ').map(move |unit| (depth, unit)));
        units.find(|(_, unit)| unit.split('+').any(|member| member == name))
    };
    let place = |name: &str| find(name).or_else(|| find("*"));
    let inside = |path: &[String]| {
        let (prefix, rest) = path.split_at_checked(folder.len())?;
        rest.first().filter(|_| prefix == folder).cloned()
    };
    let modules: Vec<_> = imports.iter().filter_map(|import| inside(&import.from)).collect();
    let judge = |Import { file, from, to }: &Import| {
        let (from, to) = (inside(from)?, inside(to)?);
        // What the folder's own file defines is no module.
        if find(&to).is_none() && !modules.contains(&to) {
            return None;
        }
        let fault = match (place(&from), place(&to)) {
            (None, _) => "is in no layer, and imports",
            (_, None) => "imports a module that is in no layer:",
            (Some(a), Some(b)) if a == b || a.0 < b.0 => return None,
            _ => "may not import",
        };
        Some(format!("{}: `{from}` {fault} `{to}`", file.display()))
    };
    imports.iter().filter_map(judge).collect()
}

fn imports_of(source: &str) -> Vec<Import> {
    imports::of_crate(&Path::new(env!("CARGO_MANIFEST_DIR")).join(source))
}

fn assert_layers(source: &str, folder: &[&str], layers: Layers) {
    let faults = faults(&imports_of(source), folder, layers);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_front_end_is_in_layers() {
    assert_layers("src", &[], TYCERT);
}

#[test]
fn the_evaluator_is_in_layers() {
    assert_layers("src", &["eval"], EVALUATOR);
}

#[test]
fn the_checker_is_in_layers() {
    assert_layers("checker/src", &[], CHECKER);
}

#[test]
fn the_kernel_is_in_layers() {
    assert_layers("checker/src", &["kernel"], KERNEL);
}

#[test]
fn the_schema_is_in_layers() {
    assert_layers("schema/src", &[], SCHEMA);
}

#[test]
fn the_evaluator_reads_certificates_only() {
    for Import { file, from, to } in imports_of("src") {
        if from.first().is_some_and(|module| module == "eval") {
            assert!(["eval", "stack"].contains(&to[0].as_str()), "{}: {to:?}", file.display());
        }
    }
}

#[test]
fn an_import_that_points_up_or_sideways_is_found() {
    let imports = imports_of("checker/src");
    let says = |layers, words: &str| {
        faults(&imports, &["kernel"], layers).iter().any(|fault| fault.contains(words))
    };
    assert!(says(&["*", "core", "subtyping"], "`subtyping` may not import `core`"));
    assert!(says(&["*", "core subtyping"], "`subtyping` may not import `core`"));
    assert!(says(&["core"], "`subtyping` is in no layer"));
}

#[test]
fn paths_are_read_from_trees_and_expressions_but_not_from_text() {
    let text = r#"use crate::{a::{B, c}, d::*}; // crate::x
        pub(crate) fn f() { super::super::e::g::<u8>("crate::y") }"#;
    let paths: Vec<_> = Found::in_text(text).mentions.iter().map(|it| it.join("::")).collect();
    assert_eq!(paths, ["crate::a::B", "crate::a::c", "crate::d::*", "super::super::e::g"]);
}
