//! The modules that a file needs from outside.

use std::fs;
use std::process::Command;

use super::against_ocaml::real_files;
use crate::diagnostic::Error;
use crate::source::Source;
use crate::syntax::{Interner, dependencies, parse_implementation, parse_interface};

/// The free modules, in the alphabet's order.
fn free(source: &Source) -> Result<Vec<String>, Error> {
    let mut names = Interner::default();
    let free = if source.name().ends_with(".mli") {
        let parsed = parse_interface(source, &mut names)?;
        dependencies::of_interface(&parsed.ast, &parsed.root)
    } else {
        let parsed = parse_implementation(source, &mut names)?;
        dependencies::of_implementation(&parsed.ast, &parsed.root)
    };
    let mut free: Vec<_> = free.iter().map(|name| names[name.symbol].to_owned()).collect();
    free.sort();
    Ok(free)
}

#[test]
fn a_module_is_free_outside_the_scope_of_its_binder() {
    for (text, expected) in [
        ("let x : A.t = B.C.f { D.x = E.F } a.(0)", "A Array B D E"),
        ("module A = A.B let x = A.x", "A"),
        ("let x = let module A = B in A.x let y = C.y", "B C"),
        ("let x = (let module A = struct end in 0), A.x", "A"),
        ("module F (X : S.T) = struct include X end let x = X.x", "S X"),
        ("module rec A : sig type t = B.t end = A and B : C.S = B", "C"),
        ("module A = struct module B = struct end end open A let x = B.x", ""),
        ("open struct module B = struct end end open A let x = B.x, C.x", "A C"),
        ("let f (module A : B.S) = A.x", "B"),
        ("type t = F(X).t module type S = T with module A = B and type C.t = D.t", "B D F X"),
    ] {
        assert_eq!(free(&Source::new("a.ml", text)).unwrap().join(" "), expected, "{text}");
    }
    let interface = Source::new("a.mli", "module A := B val x : A.t open C include D.S");
    assert_eq!(free(&interface).unwrap(), ["B", "C", "D"]);
}

#[test]
fn deep_programs_are_walked() {
    let text = "module A=struct let x=".to_owned() + &"let module A=struct let x=".repeat(50_000);
    let text = text + "B.x" + &" end in 0".repeat(50_000) + " end";
    assert_eq!(free(&Source::new("a.ml", &text)).unwrap(), ["B"]);
}

#[test]
#[ignore = "needs ocaml"]
fn real_files_need_what_ocamldep_says() {
    let mut faults = Vec::new();
    for path in real_files() {
        let source = Source::from_bytes(path.to_str().unwrap(), &fs::read(&path).unwrap());
        let Ok(ours) = source.and_then(|source| free(&source)) else { continue };
        let output = Command::new("ocamldep").arg("-modules").arg(&path).output().unwrap();
        let listed = String::from_utf8_lossy(&output.stdout);
        let theirs: Vec<_> = listed.split_whitespace().skip(1).collect();
        if ours != theirs {
            faults.push(format!("{}: {ours:?}, not {theirs:?}", path.display()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
