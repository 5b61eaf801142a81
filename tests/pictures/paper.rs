use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tycert::{Options, Source};
use tycert_checker::{Format, Layout, RenderOptions, render};
use tycert_schema::{Calculus, Certificate};

use crate::{INSERT, assert_shows, certificate, picture, render_file};

const CALCULATOR: &str = include_str!("../../examples/programs/calculator.ml");

fn run(folder: &Path, command: &[&str]) -> String {
    let ran = Command::new(command[0]).args(&command[1..]).current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&ran.stdout) + String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success(), "{said}");
    said.into_owned()
}

#[test]
fn the_tree_is_png_and_pdf_with_no_other_program() {
    for (name, magic) in [("a.png", &b"\x89PNG"[..]), ("a.pdf", b"%PDF")] {
        for view in ["--compact", "--kinds"] {
            let ran = render_file(INSERT, &["--layout", "tree", view, "-o", name]);
            assert_eq!((ran.code, &*ran.err), (0, ""));
            assert!(fs::read(ran.folder.path().join(name)).unwrap().starts_with(magic));
        }
    }
}

#[test]
fn a_format_refuses_a_layout_that_it_lacks() {
    for [format, layout] in [["dot", "tree"], ["latex", "graph"]] {
        let ran = render_file(INSERT, &["--format", format, "--layout", layout]);
        assert_eq!((ran.code, &*ran.out), (2, ""));
    }
}

#[test]
fn a_picture_too_large_to_read_comes_with_a_warning() {
    assert_shows(
        &render_file(CALCULATOR, &["-o", "a.svg"]).err,
        &["too large", "--def", "--compact"],
    );
    assert_eq!(render_file(INSERT, &["-o", "a.svg", "--compact"]).err, "");
}

#[test]
fn the_graph_is_connected_and_uncut() {
    let insert = certificate(INSERT, false);
    let dot = picture(&insert, RenderOptions::new().format(Format::Dot));
    let drawn = dot.lines().filter(|line| line.contains(" -> ") && !line.contains("invis"));
    assert_eq!(drawn.count() + 1, insert.steps.len() + insert.pattern_steps.len());
    assert!(!dot.contains('π'));
}

#[test]
#[ignore = "needs Graphviz"]
fn a_graph_of_kinds_keeps_the_labels_of_its_edges() {
    let map = certificate(include_str!("../../examples/structural/map.ml"), false);
    let svg =
        picture(&map, RenderOptions::new().kinds(true).format(Format::Svg).layout(Layout::Graph));
    let edges = svg.split("class=\"edge\"").skip(1).map(|rest| rest.split_once("</g>").unwrap().0);
    assert_eq!(edges.filter(|edge| edge.contains("`Cons")).count(), 2, "{svg}");
}

#[test]
#[ignore = "needs poppler's pdftotext"]
fn a_pdf_has_its_text_and_a_long_one_has_pages() {
    let folder = tempfile::tempdir().unwrap();
    let text = |source| {
        let options = RenderOptions::new().format(Format::Pdf).layout(Layout::Tree).compact(true);
        let pdf = render(&certificate(source, false), &options).unwrap();
        fs::write(folder.path().join("a.pdf"), pdf.bytes()).unwrap();
        run(folder.path(), &["pdftotext", "a.pdf", "-"])
    };
    let insert = text(INSERT);
    assert_shows(&insert, &["insert : ∀α. α → α tree → α tree", "⊢ insert x l : α tree"]);
    assert_eq!(insert.matches('\x0c').count(), 1);
    assert!(text(CALCULATOR).matches('\x0c').count() > 3);
}

/// Every example that is a program on its own.
fn examples() -> Vec<Certificate> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files =
        |folder| fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let infer = |path: PathBuf, calculus| {
        let source = Source::new("a.ml", &fs::read_to_string(path).unwrap());
        Some(
            tycert::infer(&source, &Options::default().calculus(calculus)).ok()?.into_certificate(),
        )
    };
    let ocaml = files("programs")
        .chain(files("structural"))
        .map(|path| infer(path, Calculus::Ocaml).unwrap());
    // Some of the papers' examples are there to be ill typed.
    ocaml.chain(files("pure").filter_map(|path| infer(path, Calculus::Pure))).collect()
}

#[test]
#[ignore = "needs pdflatex, with ebproof and beamer"]
fn latex_fits_the_line_and_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let overfull = |class: &str, body: &str| {
        let preamble = format!("\\documentclass{{{class}}}\\usepackage{{amssymb,ebproof,xcolor}}");
        let document = format!("{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n");
        fs::write(folder.path().join("a.tex"), document).unwrap();
        let log = run(
            folder.path(),
            &["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"],
        );
        Vec::from_iter(log.lines().filter(|line| line.starts_with("Overfull")).map(str::to_owned))
    };
    let latex = |certificate: &Certificate, compact| {
        picture(certificate, RenderOptions::new().format(Format::Latex).compact(compact))
    };
    let all: String =
        examples().iter().flat_map(|it| [latex(it, false), latex(it, true)]).collect();
    assert_eq!(overfull("article", &all), [""; 0]);
    let frames = [false, true].map(|compact| {
        let fragment = latex(&certificate(INSERT, false), compact);
        format!("\\begin{{frame}}[allowframebreaks]\n{fragment}\\end{{frame}}\n")
    });
    assert_eq!(overfull("beamer", &frames.concat()), [""; 0]);
}
