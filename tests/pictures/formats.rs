use std::fs;
use std::process::Command;

use tycert::{Options, Source};
use tycert_checker::{Format, RenderOptions, check, convert};
use tycert_schema::{Polytype, StepId, System, TypeId};

use crate::{HOSTILE, IDENTITY, INSERT, SETS, certificate, picture, render_file};

/// Pictures of all sorts, as whole documents.
fn samples(format: Format) -> Vec<String> {
    let options = || RenderOptions::new().format(format).standalone(true);
    let (identity, map) = (
        certificate(IDENTITY, true),
        certificate(include_str!("../../examples/structural/map.ml"), false),
    );
    let mut forged = identity.clone();
    forged.steps[StepId(0)].ty = Polytype::Type(TypeId(0));
    let hmx = Options::default().calculus(tycert_schema::Calculus::Hmx).subtype("int <= float");
    let hmx = tycert::infer(
        &Source::new("a.ml", "let twice f x = f (f x) let y = twice ((+.) 1) 2"),
        &hmx,
    )
    .unwrap();
    vec![
        picture(&convert(&check(&identity).unwrap(), System::Dm).unwrap(), options()),
        picture(&identity, options().nameless(true)),
        picture(&forged, options()),
        picture(&certificate(SETS, false), options().compact(true)),
        picture(&certificate(crate::modules::INDEXED, false), options()),
        picture(&certificate(INSERT, false), options().compact(true)),
        render_file("let f x = [x; 1; 'a'; x x]", &["--format", format.name(), "--standalone"]).out,
        picture(&map, options()),
        picture(&map, options().kinds(true)),
        picture(&certificate(HOSTILE, true), options().width(300)),
        picture(&certificate(&format!("{}0", "fun x -> ".repeat(15)), true), options()),
        picture(&certificate("(1, 2, 3, 4, 5, 6, 7, 8)", true), options().width(200)),
        picture(&certificate(include_str!("../../examples/programs/shapes.ml"), false), options()),
        picture(hmx.certificate(), options()),
        picture(&convert(&check(hmx.certificate()).unwrap(), System::Ground).unwrap(), options()),
    ]
}

/// Runs a command on each sample, which is saved under this name.
fn compile(format: Format, name: &str, command: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    for sample in samples(format) {
        fs::write(folder.path().join(name), &sample).unwrap();
        let ran =
            Command::new(command[0]).args(&command[1..]).current_dir(&folder).output().unwrap();
        let said = String::from_utf8_lossy(&ran.stdout) + String::from_utf8_lossy(&ran.stderr);
        assert!(ran.status.success() && ran.stderr.is_empty(), "{said}\n{sample}");
    }
}

#[test]
#[ignore = "needs pdflatex, with ebproof and standalone"]
fn latex_compiles() {
    compile(
        Format::Latex,
        "a.tex",
        &["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"],
    );
}

#[test]
#[ignore = "needs the Python package typst"]
fn typst_compiles() {
    compile(
        Format::Typst,
        "a.typ",
        &["python3", "-c", "import typst; typst.compile('a.typ', output='a.pdf')"],
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_compiles() {
    compile(Format::Dot, "a.dot", &["dot", "-Tsvg", "a.dot", "-o", "a.svg"]);
    for (format, magic) in [(Format::Png, &b"\x89PNG"[..]), (Format::Pdf, b"%PDF")] {
        let drawn = tycert_checker::render(
            &certificate(IDENTITY, true),
            &RenderOptions::new().format(format),
        );
        assert!(drawn.unwrap().bytes().starts_with(magic));
    }
}

#[test]
#[ignore = "needs Python"]
fn svg_is_well_formed() {
    compile(
        Format::Svg,
        "a.svg",
        &["python3", "-c", "import xml.dom.minidom as xml; xml.parse('a.svg')"],
    );
}

#[test]
#[ignore = "needs Chromium, Node, and `npm ci` in tests/pictures"]
fn the_page_works_in_a_browser() {
    let folder = tempfile::tempdir().unwrap();
    let large = format!("let all = ({})", vec!["succ (succ 1)"; 10_000].join(", "));
    let pages = [
        ("identity", certificate(IDENTITY, true)),
        ("hostile", certificate(HOSTILE, true)),
        ("queens", certificate(include_str!("../../examples/programs/queens.ml"), false)),
        ("sets", certificate(SETS, false)),
        ("large", certificate(&large, false)),
    ];
    for (name, certificate) in pages {
        let page = picture(&certificate, RenderOptions::new().format(Format::Html));
        fs::write(folder.path().join(name).with_extension("html"), page).unwrap();
    }
    let failure = render_file(&INSERT.replace("insert x r", "insert x"), &["--format", "html"]);
    fs::write(folder.path().join("failure.html"), failure.out).unwrap();
    crate::projects::certify(folder.path());
    assert_eq!(crate::projects::tycert(folder.path(), "render out -o project.html").0, 0);
    let mut node = Command::new("node");
    let ran = node
        .arg("tests/pictures/page.js")
        .arg(folder.path())
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    print!("{}", String::from_utf8_lossy(&ran.stdout));
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}
