//! Finding the sources, going on past failures, and the summary.

use std::fs;

use crate::Desk;
use crate::desk::repository;

#[test]
fn the_example_is_certified_in_either_system_and_links() {
    let desk = Desk::new();
    for entry in fs::read_dir(repository().join("examples/project")).unwrap().map(Result::unwrap) {
        desk.write(&format!("p/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
    }
    let before = desk.tree("p");
    for system in ["dm", "dm-prime"] {
        let summary = desk.tycert(&format!("infer p -o out --system {system}")).succeeds();
        assert_eq!(summary, "4 certified, 0 declined, 0 wrong, 0 skipped\n");
        assert!(!desk.links(&format!("--system {system}")).contains("Env.find"));
    }
    assert_eq!(desk.certificates(), "env.tyc eval.tyc expr.tyc main.tyc");
    assert_eq!(desk.tree("p"), before);
}

#[test]
fn a_misspelt_folder_is_named() {
    Desk::with(&[("a.ml", "let x = 1")]).tycert("infer pp -o out").fails(2, "cannot read pp");
}

#[test]
fn it_goes_on_past_failures_and_exits_with_the_worst() {
    let desk = Desk::with(&[
        ("bad.ml", "let x = 1 + true"),
        ("needs_bad.ml", "let y = Bad.x"),
        ("needs_that.ml", "let z = Needs_bad.y"),
        ("classy.ml", "class c = object end"),
        ("sealed.ml", "let x = true"),
        ("sealed.mli", "val x : int"),
        ("needs_sealed.ml", "let y = Sealed.x + 1"),
        ("types.mli", "type t = missing"),
    ]);
    let ran = desk.tycert("infer p -o out").fails(1, "p/bad.ml:1:13");
    let expected = "\
wrong     p/bad.ml: this expression has type `bool`, but `int` was expected
declined  p/classy.ml: classes
skipped   p/needs_bad.ml: needs p/bad.ml
skipped   p/needs_that.ml: needs p/bad.ml
wrong     p/sealed.ml: the value `x` does not match its specification
wrong     p/types.mli: unbound type `missing`
1 certified, 1 declined, 3 wrong, 2 skipped
";
    assert_eq!(ran.out, expected);
    assert_eq!(ran.err.matches("p/bad.ml:1:13").count(), 1);
    assert_eq!(desk.certificates(), "needs_sealed.tyc");

    for file in ["bad.ml", "needs_bad.ml", "needs_that.ml", "sealed.ml", "types.mli"] {
        desk.remove(&format!("p/{file}"));
    }
    desk.tycert("infer p -o out").fails(3, "classes");
    std::os::unix::fs::symlink("nowhere", desk.path("p/lost.ml")).unwrap();
    let ran = desk.tycert("infer p -o out").fails(2, "cannot read p/lost.ml");
    assert!(ran.out.ends_with(" 1 declined, 0 wrong, 0 skipped, 1 unreadable\n"));
}

#[test]
fn a_cycle_is_named_and_has_no_certificate() {
    for interfaces in [false, true] {
        let desk = Desk::with(&[
            ("a.ml", "let x = B.x + 1"),
            ("b.ml", "let x = C.x + 1"),
            ("c.ml", "let x = A.x + 1"),
            ("free.ml", "let x = 1"),
        ]);
        for name in ["a", "b", "c"].into_iter().filter(|_| interfaces) {
            desk.write(&format!("p/{name}.mli"), "val x : int");
        }
        let cycle = "a dependency cycle: p/a.ml -> p/b.ml -> p/c.ml -> p/a.ml";
        for _ in 0..2 {
            let ran = desk.tycert("infer p -o out").fails(1, cycle);
            assert!(ran.out.ends_with("0 declined, 3 wrong, 0 skipped\n"), "{}", ran.out);
            assert_eq!(desk.certificates(), "free.tyc");
        }
        assert_eq!(desk.write("p/c.ml", "let x = 1").redone(""), "a.ml b.ml c.ml");
        // Only one file changes, and the cycle goes through two that are fresh.
        desk.write("p/c.ml", "let x = A.x").tycert("infer p -o out").fails(1, cycle);
        assert_eq!(desk.certificates(), "free.tyc");
    }
    let desk = Desk::with(&[("a.mli", "type t = B.t"), ("b.mli", "type t = A.t"), ("c.ml", "")]);
    desk.tycert("infer p").fails(1, "p/a.mli -> p/b.mli -> p/a.mli");
}

#[test]
fn a_unit_named_as_a_module_of_the_library_sees_that_module() {
    let desk = Desk::with(&[
        ("list.ml", "let size (l : _ List.t) = List.length l"),
        ("list.mli", "val size : 'a List.t -> int"),
        ("main.ml", "let n = List.size [1]"),
    ]);
    assert_eq!(desk.redone(""), "list.ml main.ml");
    desk.links("");
}

#[test]
fn sources_are_found_at_any_depth_but_not_in_hidden_or_build_folders() {
    let desk = Desk::with(&[
        ("main.ml", "let x = Util.x"),
        ("lib/deep/Util.ml", "let x = 1"),
        ("_build/main.ml", "wrong"),
        (".git/main.ml", "wrong"),
        (".#main.ml", "wrong"),
    ]);
    std::os::unix::fs::symlink("..", desk.path("p/lib/loop")).unwrap();
    assert_eq!(desk.redone(""), "lib/deep/Util.ml main.ml");
    assert_eq!(desk.certificates(), "Util.tyc main.tyc");
    desk.write("p/other/main.ml", "").tycert("infer p -o out").fails(2, "both the unit Main");
}

#[test]
fn the_output_is_a_folder_with_no_source_in_it() {
    let desk = Desk::with(&[("a.ml", "let x = 1"), ("lib/b.ml", "")]);
    let before = desk.tree("p");
    desk.tycert("infer p -o p").fails(2, "p holds sources");
    desk.tycert("infer p -o p/lib").fails(2, "p/lib holds sources");
    desk.tycert("infer p -o p/a.ml").fails(2, "needs a folder");
    desk.tycert("infer p -o -").fails(2, "needs a folder");
    desk.tycert("infer p --calculus hmx").fails(2, "hmx has no units");
    desk.tycert("infer p -j 0").fails(2, "--jobs");
    let ran = desk.tycert("infer p").fails(0, "no certificate was kept");
    assert_eq!(
        (&*ran.out, desk.tree("p")),
        ("2 certified, 0 declined, 0 wrong, 0 skipped\n", before)
    );

    desk.shell("cd p && tycert infer . -o new/out && tycert check new/out --source .").succeeds();
    desk.write("empty/notes.txt", "").tycert("infer empty").fails(2, "empty has no .ml file");
}

#[test]
fn other_folders_and_opened_modules_are_used_and_not_certified() {
    let desk = Desk::with(&[("base.ml", "let one = 1"), ("main.ml", "let x = one + Far.two")]);
    desk.write("far/far.mli", "val two : int");
    // What `--open` opens, the units of `-I` open too.
    assert_eq!(desk.redone("-I far --open Base"), "base.ml main.ml");
    assert!(desk.links("-I far --open Base").contains("Far.two"));
    desk.write("far/far.mli", "val two : unknown")
        .tycert("infer p -I far --open Base")
        .fails(1, "far.mli");
}

#[test]
fn the_certificates_do_not_depend_on_the_threads_or_on_what_else_was_redone() {
    let files = [
        ("a.ml", "type t = { x : int } let make x = { x } module S = Set.Make (String)"),
        ("b.ml", "let f (a : A.t) = `One a.x let g = Printf.sprintf \"%d\""),
        (
            "c.ml",
            "let h = function `Two | `One _ -> A.S.empty let b = Buffer.create (Hashtbl.hash B.f)",
        ),
    ];
    let [first, second] = [(); 2].map(|()| Desk::with(&files));
    first.redone("-j 1");
    second.redone("-j 3");
    for name in ["out/a.tyc", "out/b.tyc", "out/c.tyc"] {
        assert!(first.read(name) == second.read(name), "{name}");
        second.remove(name);
        second.redone("");
        assert!(first.read(name) == second.read(name), "{name}, by itself");
    }
}

/// Each file uses the one before it, and has no interface: the worst case for reading them again.
#[test]
fn the_work_grows_in_proportion_to_two_thousand_files() {
    let work = |files: usize| {
        let desk = Desk::with(&[("m0.ml", "type t = A let f A = 0")]);
        for n in 1..files {
            let text = format!("type t = A of M{0}.t let f (A x) = M{0}.f x + 1", n - 1);
            desk.write(&format!("p/m{n}.ml"), text);
        }
        let listing = desk.tycert("infer p -o out -v").succeeds();
        let summary = format!("{files} certified, 0 declined, 0 wrong, 0 skipped\n");
        assert!(listing.ends_with(&format!("interfaces read: {}\n{summary}", files - 1)));
        desk.write("p/m0.ml", "type t = A let f A = 1");
        assert_eq!(desk.redone(""), "m0.ml");
        desk.tycert("check out").succeeds();
        desk.tree("out").values().map(Vec::len).sum::<usize>()
    };
    let (small, large) = (work(200), work(2000));
    assert!(large < 11 * small, "{small} bytes, and then {large}");
}
