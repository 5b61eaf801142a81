use std::fs;
use std::path::Path;
use std::process::Command;

use tycert_schema::{Certificate, Encoding};

use crate::assert_shows;

const FILES: [(&str, &str); 3] = [
    ("util", "type t = A | B exception Odd let twice f x = f (f x)"),
    ("shape", "let flip = function Util.A -> Util.B | Util.B -> raise Util.Odd"),
    ("main", "let () = ignore (Util.twice Shape.flip Util.A)"),
];

/// The exit code and all the output of a command.
pub fn tycert(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tycert"));
    let ran = command.args(arguments.split(' ')).current_dir(folder).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap())
}

/// Writes a project in `src`, and its certificates in `out`.
pub fn certify(folder: &Path) {
    ["src", "out"].iter().for_each(|name| fs::create_dir(folder.join(name)).unwrap());
    let interface = "type t = A | B exception Odd val twice : ('a -> 'a) -> 'a -> 'a";
    fs::write(folder.join("src/util.mli"), interface).unwrap();
    for (name, text) in FILES {
        fs::write(folder.join(format!("src/{name}.ml")), text).unwrap();
        let (code, said) = tycert(folder, &format!("infer src/{name}.ml -I src -o out/{name}.tyc"));
        assert_eq!(code, 0, "{said}");
    }
}

/// The others only keep a caption above the graph.
fn arrows(dot: &str) -> usize {
    dot.lines().filter(|line| line.contains(" -> ") && !line.contains("invis")).count()
}

fn project() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    certify(folder.path());
    folder
}

#[test]
fn the_units_are_in_order_with_what_each_assumes_from_which() {
    let folder = project();
    let (code, shown) = tycert(folder.path(), "render out");
    assert_eq!(code, 0, "{shown}");
    let lines = [
        "\nUtil offers 1 type, 1 value",
        "\nShape",
        "from Util: type t, exception Odd",
        "\nMain",
        "from Util: twice, type t",
        "from Shape: flip",
    ];
    assert_shows(&shown, &lines);
    assert!(lines.map(|line| shown.find(line)).is_sorted(), "{shown}");

    let (_, dot) = tycert(folder.path(), "render out --format dot");
    assert_eq!(arrows(&dot), 3, "{dot}");
    for arguments in
        ["-o a.svg", "-o a.tex", "-o a.typ", "--layout tree -o a.pdf", "--layout tree -o a.png"]
    {
        assert_eq!(tycert(folder.path(), &format!("render out {arguments}")), (0, String::new()));
    }
}

#[test]
fn a_large_graph_leaves_out_the_arrows_that_others_imply() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    for n in 0..10 {
        let earlier = Vec::from_iter((0..n).map(|m| format!("U{m}.x; "))).concat();
        fs::write(folder.path().join(format!("src/u{n}.ml")), format!("let x = {earlier}()"))
            .unwrap();
    }
    assert_eq!(tycert(folder.path(), "infer src -o out").0, 0);
    let (_, dot) = tycert(folder.path(), "render out --format dot");
    assert!(arrows(&dot) == 9 && dot.contains("left out"), "{dot}");
}

#[test]
fn a_missing_unit_is_shown_as_assumed() {
    let folder = project();
    fs::remove_file(folder.path().join("out/util.tyc")).unwrap();
    assert_shows(&tycert(folder.path(), "render out").1, &["Util has no certificate here"]);
}

#[test]
fn a_picture_says_linked_only_if_the_project_is_and_marks_what_fails() {
    let folder = project();
    let (path, drawn) = (|name| folder.path().join(name), |it| tycert(folder.path(), it));
    assert_shows(&drawn("render out").1, &["3 units, checked and linked"]);

    fs::write(path("src/shape.ml"), "let flip x = x + 1").unwrap();
    assert_eq!(drawn("infer src/shape.ml -I src -o out/shape.tyc").0, 0);
    let (code, shown) = drawn("render out");
    let lines = [
        "No proof: Main assumes Shape.flip, and Shape proves something else",
        "\nShape offers 1 value",
        "\nMain is valid, and does not link",
    ];
    assert_eq!(code, 1);
    assert_shows(&shown, &lines);
    assert_shows(&drawn("render out --format svg").1, &["3 units, not linked"]);

    let mut forged = Certificate::decode(&fs::read(path("out/shape.tyc")).unwrap()).unwrap();
    forged.items.clear();
    fs::write(path("out/shape.tyc"), forged.encode(Encoding::Binary)).unwrap();
    let (code, shown) = drawn("render out");
    assert!(code == 1 && shown.contains("\nShape is not accepted by the kernel"), "{shown}");
}

#[test]
fn each_unit_has_a_page_and_each_definition_a_picture() {
    let folder = project();
    assert_eq!(tycert(folder.path(), "render out -o a&b.html").0, 0);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_shows(
        &read("a&b.html"),
        &["href=\"a%26b.units/main.html\"", "twice : ∀α. (α → α) → α → α"],
    );
    assert_shows(&read("a&b.units/util.html"), &["../a%26b.html", "let twice f x"]);

    assert_shows(&tycert(folder.path(), "render out --def Util.twice").1, &["⊢ λf. λx. f (f x)"]);
    for wrong in ["render out --def twice", "render out --compact", "render src"] {
        assert_eq!(tycert(folder.path(), wrong).0, 2, "{wrong}");
    }
}
