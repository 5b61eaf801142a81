//! dune projects. Those that need no installed library and no rule are read without dune.

use std::fs;

use crate::Desk;
use crate::desk::repository;
use crate::generators::{LEXER, MENHIR};

fn project(files: &[(&str, &str)]) -> Desk {
    Desk::with(&[&[("dune-project", "(lang dune 2.9)\n(using menhir 2.1)")], files].concat())
}

/// Libraries of each kind, and three programs, of which two have a `Main` and a `Util`.
const WORKSPACE: &[(&str, &str)] = &[
    (
        "dune",
        "(data_only_dirs fixture*) (dirs :standard \\ old) (subdir tools/x (executable (name x)))",
    ),
    ("fixtures/dune", "(library (name geo))"),
    ("old/dune", "(library (name geo))"),
    ("tools/x/x.ml", "let () = print_int 1"),
    (
        "flat/dune",
        "; not wrapped\n(library (name flat) (wrapped false) (modules :standard \\ Draft))",
    ),
    ("flat/base.ml", "let one = 1"),
    ("flat/draft.ml", "unfinished"),
    ("geo/dune", "(include_subdirs unqualified) (library (name geo) (libraries flat unix))"),
    ("geo/point.mli", "type t val origin : t val x : t -> int"),
    ("geo/point.ml", "type t = int let origin = Base.one let x p = p"),
    ("geo/shapes/line.ml", "type t = Line of Point.t * Point.t exception Flat"),
    ("geo/list.ml", "let last l = Stdlib.List.hd (Stdlib.List.rev l)"),
    ("api/dune", "(env (_ (flags :standard -open Geo))) (library (name api) (libraries geo))"),
    ("api/api.ml", "module Draw = Draw let version = Secret.n"),
    ("api/draw.ml", "let start (Line.Line (a, _)) = Point.x (List.last [a])"),
    ("api/secret.ml", "let n = 1"),
    ("a/dune", "(executable (name main) (libraries api) (flags (:standard -open \"Api\")))"),
    ("a/util.ml", "let line = Geo.(Line.Line (Point.origin, Point.origin))"),
    ("a/main.ml", "let () = print_int (try Draw.start Util.line with Geo.Line.Flat -> version)"),
    (
        "b/dune",
        "(executable (name main) (modules main util)) (test (name t) (modules t) (libraries geo))",
    ),
    ("b/util.ml", "let line = \"text\""),
    ("b/main.ml", "let () = print_string (List.hd [Util.line])"),
    ("b/t.ml", "let () = assert (Geo.Point.(x origin) = Base.one)"),
];

#[test]
fn libraries_and_executables_are_certified_and_link() {
    let desk = project(WORKSPACE);
    let ran =
        desk.alone("infer p -o out").fails(0, "no library or executable has them: p/flat/draft.ml");
    assert_eq!(ran.out, "13 certified, 0 declined, 0 wrong, 0 skipped\n");
    let expected = "a_exe__Main.tyc a_exe__Util.tyc api.tyc api__Draw.tyc api__Secret.tyc \
        b_exe2__T.tyc b_exe__Main.tyc b_exe__Util.tyc base.tyc geo__Line.tyc geo__List.tyc \
        geo__Point.tyc tools_x_exe__X.tyc";
    assert_eq!(desk.certificates(), expected);
    let verdict = desk.links("");
    assert!(!verdict.contains("origin") && !verdict.contains("Util.line"), "{verdict}");

    desk.remove("p/flat/draft.ml");
    assert_eq!(desk.redone(""), "");
    assert_eq!(
        desk.write("p/b/util.ml", "let line = \"\" let n = 1").redone(""),
        "b/main.ml b/util.ml"
    );
    desk.write("p/a/dune", "(executable (name main) (libraries api))");
    desk.tycert("infer p -o out").fails(1, "unbound module `Draw`");
}

#[test]
#[ignore = "needs dune"]
fn dune_builds_what_is_certified_and_its_rule_certifies() {
    let page = fs::read_to_string(repository().join("docs/projects.md")).unwrap();
    let rule = page.split("```dune\n").nth(1).unwrap().split("```").next().unwrap();
    let desk = project(WORKSPACE);
    desk.write("p/dune", format!("{}\n{rule}", WORKSPACE[0].1));
    let build = || {
        desk.shell("cd p && dune build --root . --profile release @all @certify > ../log 2>&1; echo $?; cat ../log")
    };
    for (secret, code, words) in [
        ("let n = 1", "0", "13 certified, "),
        ("let n = 2", "0", "13 certified (12 unchanged)"),
        ("let n = 2 class c = object end", "1", "classes"),
    ] {
        desk.write("p/api/secret.ml", secret);
        let log = build().succeeds();
        assert!(log.starts_with(code) && log.contains(words), "{log}");
    }
}

#[test]
fn a_module_sees_only_what_dune_would_show_it() {
    for (file, text, error) in [
        ("b/main.ml", "let x = Geo.Point.origin", "unbound module `Geo`"),
        ("b/t.ml", "let x = Point.origin", "unbound module `Point`"),
        ("a/main.ml", "let x = Api.Secret.n", "unbound module `Api.Secret`"),
        ("api/secret.ml", "let n = Secret.n", "cycle"),
    ] {
        project(WORKSPACE).write(&format!("p/{file}"), text).alone("infer p").fails(1, error);
    }
}

#[test]
fn units_that_dune_never_links_together_may_share_a_name() {
    let desk = project(&[
        (
            "a/dune",
            "(library (name a) (wrapped false) (modules util)) (test (name t) (modules t) (libraries a))",
        ),
        ("a/util.ml", "let x = 1"),
        ("a/t.ml", "let y = Util.x + 1"),
        (
            "b/dune",
            "(library (name b) (wrapped false) (modules util)) (test (name t) (modules t) (libraries b))",
        ),
        ("b/util.ml", "let x = true"),
        ("b/t.ml", "let y = not Util.x"),
    ]);
    desk.redone("");
    assert_eq!(desk.certificates(), "a_exe__T.tyc b_exe__T.tyc b_lib__Util.tyc util.tyc");
    desk.links("");
}

#[test]
fn folders_may_qualify_their_modules_and_files_may_be_copied() {
    let desk = project(&[
        ("dune", "(include more.inc)"),
        ("more.inc", "(executable (name main) (libraries lib)) (copy_files# shared/*.{ml,mli})"),
        ("main.ml", "let x = Lib.Sub.Inner.x + Lib.Group.y + Common.z"),
        ("shared/common.ml", "let z = 1"),
        ("lib/dune", "(include_subdirs qualified) (library (name lib))"),
        ("lib/top.ml", "let x = 1"),
        ("lib/sub/inner.ml", "let x = Top.x"),
        ("lib/group/inner.ml", "let y = Sub.Inner.x"),
        ("lib/group/group.ml", "let y = Inner.y"),
    ]);
    desk.redone("");
    let expected = "lib__Group.tyc lib__Group__Inner.tyc lib__Sub__Inner.tyc lib__Top.tyc \
        main_exe__Common.tyc main_exe__Main.tyc";
    assert_eq!(desk.certificates(), expected);
    desk.links("");
}

#[test]
fn what_cannot_be_followed_is_declined_by_name() {
    let desk = project(&[
        (
            "lib/dune",
            "(library (name lib) (preprocess (per_module ((pps ppx_a ppx_b -- -x) a) ((action (run cppo %{input-file})) b))))",
        ),
        ("lib/a.ml", "type t = int [@@deriving show]"),
        ("lib/b.ml", "#if X"),
        ("lib/c.ml", "let x = 1"),
        ("lib/d.ml", "type t = A.t"),
        ("far/dune", "(library (name far) (libraries re))"),
        ("far/e.ml", "let r = Re.any"),
        ("flag/dune", "(library (name flag) (flags -rectypes))"),
        ("flag/f.ml", ""),
        ("rule/dune", "(library (name rule)) (rule (with-stdout-to g.ml (echo \"\")))"),
        ("script/dune", "(* -*- tuareg -*- *) let () = ()"),
        ("script/h.ml", ""),
    ]);
    let expected = "\
declined  p/far/e.ml: needs the library re, and dune, which would find it, is not installed
declined  p/flag/f.ml: needs the flag `-rectypes`
declined  p/lib/a.ml: needs the preprocessor ppx_a, ppx_b
declined  p/lib/b.ml: needs the preprocessor cppo
skipped   p/lib/d.ml: needs p/lib/a.ml
declined  p/rule/g.ml: is made by a rule, and dune is not installed
declined  p/script/h.ml: needs a dune file that is a program in OCaml
1 certified, 6 declined, 0 wrong, 1 skipped
";
    assert_eq!(
        desk.alone("infer p -o out").fails(3, "p/lib/a.ml needs the preprocessor").out,
        expected
    );
}

#[test]
fn a_malformed_dune_file_is_an_error_at_its_line() {
    for (text, error) in [
        ("\n(library (name a)", "p/dune:2: this `(` is not closed"),
        ("(a))", "p/dune:1: this `)` closes nothing"),
        ("(a \"b\\\")", "a string has no end"),
        ("(include dune)", "includes files without end"),
        (&"(".repeat(100_000), "nested too deeply"),
    ] {
        project(&[("dune", text), ("a.ml", "")]).tycert("infer p").fails(1, error);
    }
}

#[test]
#[ignore = "needs dune, menhir and the library re"]
fn dune_finds_installed_libraries_and_runs_rules_outside_the_sources() {
    let rules = "(library (name calc) (libraries re.str menhirLib)) (ocamllex lexer)
        (menhir (modules parser) (flags --table))
        (rule (mode promote) (target ast.ml) (action (copy ast.txt %{target})))";
    let desk = project(&[
        ("lib/dune", rules),
        ("lib/ast.txt", "let zero = 0"),
        ("lib/lexer.mll", LEXER),
        ("lib/parser.mly", MENHIR),
        ("lib/words.ml", "let split = Re.split (Re.compile Re.space) let r = Re.Str.regexp \"a\""),
    ]);
    let before = desk.tree("p");
    assert_eq!(desk.redone(""), "lib/ast.ml lib/lexer.mll lib/parser.ml lib/words.ml");
    assert_eq!(desk.redone(""), "");
    assert!(desk.links("").contains("Re.compile"));
    assert_eq!(desk.tree("p"), before);
    assert_eq!(desk.write("p/lib/ast.txt", "let zero = 1").redone(""), "lib/ast.ml");

    desk.remove("p/lib/ast.txt");
    desk.tycert("infer p -o out").fails(3, "dune cannot make p/lib/ast.ml");
    desk.write("p/lib/dune", rules.replace("re.str", "no-such-library"));
    desk.tycert("infer p").fails(3, "needs the library no-such-library, which is not installed");
}
