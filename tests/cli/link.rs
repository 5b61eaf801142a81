//! `check` on a folder: the certificates, and the links between them.

use std::fs;

use serde_json::{Value, json};

use crate::{Desk, repository};

const UTIL: &str = "type t = A | B exception Odd of t let twice f x = f (f x)";
const MAIN: &str = "let flip = function Util.A -> Util.B | b -> raise (Util.Odd b)
    let () = ignore (Util.twice flip A); print_int 1";

impl Desk {
    /// Replaces the sources in `src`, and certifies them in `out`.
    fn certify(&self, out: &str, files: &[(&str, &str)]) -> &Self {
        let _ = fs::remove_dir_all(self.path("src"));
        fs::create_dir(self.path("src")).unwrap();
        files.iter().for_each(|(name, text)| _ = self.write(&format!("src/{name}"), text));
        self.tycert(&format!("infer src -o {out}")).succeeds();
        self
    }

    fn copy(&self, from: &str, to: &str) -> &Self {
        self.write(to, self.read(from))
    }

    fn verdict(&self, folder: &str) -> Value {
        serde_json::from_str(&self.tycert(&format!("check {folder} --json")).out).unwrap()
    }
}

fn project() -> Desk {
    let desk = Desk::new();
    desk.certify("out", &[("util.ml", UTIL), ("main.ml", MAIN)]);
    desk
}

/// The project with another `Util` than `Main` was made against.
fn stale(util: &str) -> Desk {
    let desk = project();
    desk.certify("new", &[("util.ml", util)]).copy("new/util.tyc", "out/util.tyc");
    desk
}

#[test]
fn a_project_assumes_only_what_no_unit_proves() {
    let desk = project();
    let shown = desk.tycert("check out").succeeds();
    let (headline, rest) = shown.split_once('\n').unwrap();
    assert!(headline.starts_with("out: valid, 2 units linked, "), "{headline}");
    let expected = "proved:
  Main (out/main.tyc) offers 1 value
  Util (out/util.tyc) offers 1 type, 1 exception, 1 value
assumed of the library:
  val ignore : 'a -> unit
  val print_int : int -> unit
";
    assert_eq!(rest.replace('\\', "/"), expected);
    assert_eq!(desk.tycert("check out -j 1").succeeds(), shown);

    let verdict = desk.verdict("out");
    assert_eq!((&verdict["valid"], &verdict["missing"]), (&json!(true), &json!([])));
    assert_eq!(verdict["certificates"][0]["imports_from"], json!(["Util"]));
    assert_eq!(verdict["assumptions"][1]["line"], "val print_int : int -> unit");
}

#[test]
fn a_stale_certificate_is_rejected_with_both_units_and_both_types() {
    let desk = stale(&UTIL.replace("f (f x)", "f (f x) + 1"));
    let ran = desk
        .tycert("check out")
        .fails(1, "Main assumes Util.twice, and Util proves something else");
    let types =
        ["val Util.twice : ('a -> 'a) -> 'a -> 'a", "val Util.twice : (int -> int) -> int -> int"];
    assert!(ran.out.is_empty() && types.iter().all(|it| ran.err.contains(it)), "{ran:?}");
    let (verdict, fault) = (desk.verdict("out"), &desk.verdict("out")["faults"][0]);
    assert_eq!((&verdict["valid"], &fault["units"]), (&json!(false), &json!(["Main", "Util"])));
    assert_eq!(
        [&fault["item"], &fault["assumed"], &fault["found"]],
        ["Util.twice", types[0], types[1]]
    );

    for (old, new, words) in [
        ("A | B", "B | A", "proves: type Util.t = B | A"),
        ("Odd of t", "Odd of int", "proves: exception Util.Odd of int"),
        ("twice", "thrice", "Main assumes Util.twice, which Util does not offer"),
    ] {
        stale(&UTIL.replace(old, new)).tycert("check out").fails(1, words);
    }
    stale(&format!("{UTIL} let unrelated = 1")).tycert("check out").succeeds();
}

#[test]
fn two_units_may_not_prove_each_other() {
    let desk = Desk::new();
    desk.write("a.mli", "val x : 'a").write("a.ml", "let x = B.x");
    desk.write("b.mli", "val x : 'a").write("b.ml", "let x = A.x");
    fs::create_dir(desk.path("out")).unwrap();
    for unit in ["a", "b"] {
        desk.tycert(&format!("infer {unit}.ml -I . -o out/{unit}.tyc")).succeeds();
    }
    desk.tycert("check out").fails(1, "the units are in a cycle: A -> B -> A");
}

#[test]
fn a_unit_has_one_certificate() {
    let words = "util.tyc are both certificates for the unit Util";
    project().copy("out/util.tyc", "out/old.tyc").tycert("check out").fails(1, words);
}

#[test]
fn a_missing_unit_is_listed_as_assumed() {
    let desk = project();
    fs::remove_file(desk.path("out/util.tyc")).unwrap();
    let shown = desk.tycert("check out").succeeds();
    let expected = "assumed of Util, which has no certificate here:
  type Util.t = A | B
  exception Util.Odd of Util.t
  val Util.twice : ('a -> 'a) -> 'a -> 'a
";
    assert!(shown.contains("1 unit linked and 1 assumed") && shown.ends_with(expected), "{shown}");
    assert_eq!(desk.verdict("out")["missing"], json!(["Util"]));

    // Made alone, it is of version 1 and does not say which unit it proves.
    desk.tycert("infer src/util.ml -o out/util.tyc").succeeds();
    let shown = desk.tycert("check out").succeeds();
    assert!(shown.contains(expected) && shown.contains("util.tyc names no unit"), "{shown}");
}

#[test]
fn a_unit_with_only_an_interface_is_the_same_to_all() {
    let desk = Desk::new();
    let (make, open) =
        ("let x = Ast.Leaf (failwith \"\")", "let f (Ast.Leaf n) = n let n = f Make.x");
    for (out, held) in [("out", "int"), ("new", "string")] {
        let ast = format!("type t = Leaf of {held}");
        desk.certify(out, &[("ast.mli", &ast), ("make.ml", make), ("open.ml", open)]);
    }
    desk.tycert("check out").succeeds();
    desk.copy("new/open.tyc", "out/open.tyc");
    let ran =
        desk.tycert("check out").fails(1, "Open and Make assume different things of type Ast.t");
    assert!(ran.err.contains("Leaf of int") && ran.err.contains("Leaf of string"), "{ran:?}");
}

#[test]
fn functors_are_applicative_across_files() {
    let desk = Desk::new();
    let files = [
        (
            "boxes.mli",
            "module Make (X : sig type t end) : sig type t exception Empty val box : X.t -> t end",
        ),
        (
            "boxes.ml",
            "module Make (X : sig type t end) = struct type t = X.t exception Empty let box x = x end",
        ),
        (
            "names.ml",
            "module S = Set.Make (String) module B = Boxes.Make (String) let both = S.empty, B.box \"\"",
        ),
        (
            "main.ml",
            "module S = Set.Make (String) module B = Boxes.Make (String)
            let all = [Names.both; S.singleton \"\", B.box \"\"] let stop () = raise Names.B.Empty",
        ),
    ];
    let shown = desk.certify("out", &files).tycert("check out").succeeds();
    assert!(!shown.contains("Boxes.") && !shown.contains("warning"), "{shown}");
    assert_eq!(shown.matches("type Set.Make(Ord).t").count(), 1, "{shown}");
}

#[test]
fn inline_records_and_unpacked_types_cross_files() {
    let util =
        "module M = struct exception E of { code : int } end exception F = M.E exception G = F
        module Make (X : sig type t = A of { x : int } end) = struct let f (X.A r) = r.x end
        module New () = struct type t = T module In (X : sig end) = struct type u = U end end
        module N = New () type after = After of N.t";
    let main = "let code = function Util.F { code } -> code | Util.M.E r -> r.code | _ -> 0
        module T = struct type t = A of { x : int } end module A = Util.Make (T)
        module I = Util.N.In (T) let all = A.f (A { x = 1 }), Util.After T, I.U";
    let desk = Desk::new();
    let shown = desk.certify("out", &[("util.ml", util), ("main.ml", main)]).tycert("check out");
    assert!(shown.succeeds().ends_with("assumed: nothing\n"));
}

#[test]
fn an_external_stays_assumed_and_a_unit_may_have_a_name_of_the_library() {
    let desk = Desk::new();
    let files = [
        ("list.mli", "val length : int -> int"),
        ("list.ml", "external length : int -> int = \"%identity\""),
        ("main.ml", "let n = List.length (Stdlib.List.length [])"),
    ];
    let shown = desk.certify("out", &files).tycert("check out").succeeds();
    let lines =
        ["  val List.length : 'a list -> int\n", "assumed by List:\n  val length : int -> int\n"];
    assert!(lines.iter().all(|it| shown.contains(it)), "{shown}");
}

#[test]
fn a_false_word_on_the_library_is_marked() {
    let desk = project();
    desk.tycert("convert out/main.tyc --to dm -o main.json").succeeds();
    desk.write("out/main.tyc", desk.text("main.json").replace("\"print_int\"", "\"print_string\""));
    let shown = desk.tycert("check out").succeeds();
    let words =
        ["in DM and DM'", "with 1 warning", "differs from the library, which has val print_string"];
    assert!(words.iter().all(|it| shown.contains(it)), "{shown}");
    desk.tycert("check out --system dm").fails(1, "util.tyc is in another system");
}

#[test]
fn a_project_has_one_calculus_which_is_not_hmx() {
    let desk = project();
    desk.run(&["infer", "-e", "1", "--calculus", "pure", "-o", "out/one.tyc"]).succeeds();
    desk.tycert("check out").fails(1, "a project has one calculus");
    desk.run(&["infer", "-e", "1", "--calculus", "hmx", "-o", "out/one.tyc"]).succeeds();
    desk.tycert("check out").fails(3, "linking is not supported in the calculus hmx");
}

#[test]
fn a_folder_may_be_empty_or_hold_junk() {
    let desk = project();
    desk.tycert("check src").fails(2, "src has no .tyc file");
    desk.tycert("check out out/main.tyc").fails(2, "out is a folder: to link one, give it alone");
    fs::create_dir(desk.path("out/folder.tyc")).unwrap();
    desk.write("out/notes.txt", "junk")
        .write("out/._main.tyc", "junk")
        .tycert("check out")
        .succeeds();

    desk.write("out/junk.tyc", "junk").write("out/util.tyc", &desk.read("out/util.tyc")[..40]);
    let ran =
        desk.tycert("check out").fails(1, "out is not linked: 2 of 3 certificates not accepted");
    assert!(ran.out.is_empty() && ran.err.contains("junk.tyc: "), "{ran:?}");
    let all = &desk.verdict("out")["certificates"];
    assert_eq!([0, 1, 2].map(|n| &all[n]["verdict"]), ["rejected", "valid", "rejected"]);
}

/// Each program of the inferencer's tables is a unit, with and without an interface, and another
/// unit imports all of it.
#[test]
fn whatever_a_unit_defines_can_be_imported() {
    let desk = Desk::new();
    fs::create_dir(desk.path("src")).unwrap();
    let tables = ["modules", "functors", "gadts", "structural"].map(|name| {
        fs::read_to_string(repository().join(format!("tests/infer/cases/{name}.txt"))).unwrap()
    });
    let cases = tables.iter().flat_map(|it| it.split("\n\n")).filter_map(|it| it.split_once('\n'));
    for (n, (program, signature)) in cases.enumerate() {
        for unit in ["Bare", "Sealed"] {
            desk.write(&format!("src/{unit}{n}.ml"), program);
            desk.write(&format!("src/Use{unit}{n}.ml"), format!("include {unit}{n}"));
        }
        desk.write(&format!("src/Sealed{n}.mli"), signature);
    }
    // Many of the programs are wrong on purpose, and a signature may have a weak variable.
    let ran = desk.tycert("infer src -o out");
    assert!(!(ran.out + &ran.err).contains("internal error"));
    let verdict = desk.verdict("out");
    assert_eq!(verdict["faults"], json!([]));
    let all = verdict["certificates"].as_array().unwrap();
    let importers = all.iter().filter(|it| it["imports_from"] != json!([])).count();
    assert!(importers > 100, "{importers}");
}
