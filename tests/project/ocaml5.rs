//! `--stdlib`: the library of an installed OCaml.

use std::fs;

use crate::Desk;
use crate::desk::repository;

/// A library in the form in which OCaml installs it, with one module of its own.
fn desk_with_library() -> Desk {
    let desk = Desk::with(&[("a.ml", "let n = Novel.size + 1"), ("b.ml", "")]);
    let stdlib = "external ( + ) : int -> int -> int = \"%addint\"
        type ('a, 'b, 'c, 'd, 'e, 'f) format6
        module Novel   = Novel";
    desk.write("lib/stdlib.mli", stdlib).write("lib/novel.mli", "val size: int");
    desk
}

#[test]
fn every_command_reads_the_library_that_is_given() {
    let desk = desk_with_library();
    desk.tycert("infer p/a.ml").fails(1, "unbound module `Novel`");
    assert_eq!(desk.tycert("infer p/a.ml --stdlib lib -o a.tyc").succeeds(), "val n : int\n");
    desk.tycert("infer --stdlib lib -e List.map").fails(1, "unbound module `List`");
    assert!(desk.tycert("check a.tyc").succeeds().contains("is not in the library"));
    for line in [
        "check a.tyc",
        "check a.tyc --source p/a.ml",
        "render p/a.ml",
        "render a.tyc",
        "explain p/a.ml",
    ] {
        let by_flag = desk.tycert(&format!("{line} --stdlib lib")).succeeds();
        assert!(!by_flag.contains("warning"), "{by_flag}");
        assert_eq!(desk.shell(&format!("TYCERT_STDLIB=lib tycert {line}")).succeeds(), by_flag);
    }
    desk.shell("TYCERT_STDLIB=nowhere tycert infer p/a.ml --stdlib lib").succeeds();
    desk.shell("TYCERT_STDLIB= tycert infer -e List.map").succeeds();

    assert_eq!(desk.redone("--stdlib lib"), "a.ml b.ml");
    desk.links("--stdlib lib");
    desk.write("lib/novel.mli", "val size : bool")
        .tycert("infer p -o out --stdlib lib")
        .fails(1, "bool");
}

#[test]
fn a_folder_that_is_no_library_is_refused() {
    let desk = desk_with_library();
    desk.tycert("infer -e 1 --stdlib p").fails(2, "--stdlib p: it has no stdlib.mli");
    desk.shell("TYCERT_STDLIB=nowhere tycert infer -e 1").fails(2, "TYCERT_STDLIB nowhere");
    desk.remove("lib/novel.mli");
    desk.tycert("infer -e 1 --stdlib lib").fails(2, "no .mli file for the module Novel");
    desk.write("lib/stdlib.mli", "").tycert("infer -e 1 --stdlib lib").fails(2, "format6");
}

/// Certifies a use of each whole module of a library, and a program.
fn certifies_all_of(library: &str, program: &str) {
    let desk = Desk::with(&[("main.ml", program)]);
    for file in fs::read_dir(library).unwrap().map(|entry| entry.unwrap().file_name()) {
        let name = file.to_str().unwrap().strip_suffix(".mli");
        // `Topdirs` is the toplevel's, and needs the compiler's own interfaces.
        if let Some(name) = name.filter(|&name| name != "topdirs") {
            let module = name[..1].to_uppercase() + &name[1..];
            desk.write(&format!("p/use_{name}.ml"), format!("include {module}"));
        }
    }
    assert!(desk.redone(&format!("--stdlib {library}")).contains("use_list.ml"));
    desk.links(&format!("--stdlib {library}"));
}

#[test]
#[ignore = "needs OCaml 5.3 in target/ocaml-5.3, where .ci/run puts it"]
fn the_library_of_ocaml_5() {
    let program = r#"
        type _ Effect.t += Ask : int Effect.t
        let ask () = Effect.perform Ask + Domain.join (Domain.spawn Unix.getpid)
        let answer (type a) : a Effect.t -> ((a, int) Effect.Deep.continuation -> int) option = function
          | Ask -> Some (fun k -> Effect.Deep.continue k 1)
          | _ -> None
        module Words = Set.Make (String)
        let words = Words.to_list (Words.of_list (In_channel.input_lines stdin))
        let () = Printf.printf "%b" (List.is_empty words && Dynarray.is_empty (Dynarray.create ()))"#;
    certifies_all_of(repository().join("target/ocaml-5.3/lib/ocaml").to_str().unwrap(), program);
}

#[test]
#[ignore = "needs ocamlc"]
fn the_library_of_the_installed_ocaml() {
    let library = Desk::new().shell("ocamlc -where").succeeds();
    certifies_all_of(library.trim_end(), "let t = Unix.time (), Bigarray.Array1.create");
}
