//! Files that share their interfaces are typed as each would be alone.

use tempfile::TempDir;

use super::*;

const UNITS: &[(&str, &str)] = &[
    (
        "shape.mli",
        "type t = Dot | Box of int module Set : Set.S with type elt = t val area : t -> int",
    ),
    ("table.ml", "module M = Map.Make (String) let empty : Shape.t M.t = M.empty"),
    ("lib.ml", "module Table = Table"),
    ("broken.mli", "val x : missing"),
    ("user.mli", "val y : Broken.t"),
];

const PROGRAMS: &[&str] = &[
    "let n = Shape.area (Box 2)",
    "type size = int let n : size = Shape.area Dot let r = ref []",
    "module S = Set.Make (String) let s = S.singleton \"a\"",
    "open Lib let found = Table.M.find \"a\" Table.empty",
    "let wrong = Shape.area (`Box 1)",
    "let f (type a) (x : a) = Printf.sprintf \"%d\" (Shape.Set.cardinal Shape.Set.empty), x",
    "let y = User.y",
];

fn project() -> (TempDir, Options, Vec<Source>) {
    let folder = TempDir::new().unwrap();
    for (name, text) in UNITS {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let options = Options::default().include(folder.path()).unwrap();
    (folder, options, PROGRAMS.iter().map(|text| Source::new("main.ml", text)).collect())
}

#[test]
fn a_file_gets_the_answer_that_it_would_get_alone() {
    let (_folder, options, programs) = project();
    let shared = Shared::read(&options, &programs);
    let mut worker = shared.worker();
    let answer = |outcome: Result<Inferred, Error>| {
        let inferred = outcome.map_err(|error| error.to_string())?;
        tycert_checker::check(inferred.certificate()).unwrap();
        Ok::<_, String>((inferred.certificate.steps.len(), inferred.certificate.assumptions.len()))
    };
    for program in &programs {
        assert_eq!(answer(worker.infer(program, &options).0), answer(infer(program, &options)));
    }
}

#[test]
fn a_certificate_does_not_depend_on_the_files_before_it() {
    let (_folder, options, programs) = project();
    let shared = Shared::read(&options, &programs);
    let certificate = |worker: &mut Worker, program| {
        worker.infer(program, &options).0.ok().map(Inferred::into_certificate)
    };
    let mut busy = shared.worker();
    for program in programs.iter().chain(programs.iter().rev()) {
        assert_eq!(certificate(&mut busy, program), certificate(&mut shared.worker(), program));
    }
}

#[test]
fn an_interface_is_read_once() {
    let (folder, options, programs) = project();
    let shared = Shared::read(&options, &programs);
    drop(folder);
    assert!(shared.worker().infer(&programs[3], &options).0.is_ok());
    assert_eq!(infer(&programs[3], &options).unwrap_err().class(), crate::ErrorClass::Unreadable);
}

#[test]
fn imports_are_known_whether_or_not_they_were_read_ahead() {
    let (_folder, options, programs) = project();
    for shared in [Shared::read(&options, &programs), Shared::read(&options, [])] {
        let mut worker = shared.worker();
        assert_eq!(worker.infer(&programs[3], &options).1, ["Lib", "Table"]);
        assert_eq!(worker.imports_of("Table").unwrap(), ["Shape"]);
        assert_eq!(worker.infer(&programs[6], &options).1, ["User"]);
        assert_eq!(worker.imports_of("User").unwrap(), ["Broken"]);
    }
}
