//! What inference says of a program: its signature, or what is wrong with it.

mod errors;
mod gadts;
mod labels;
mod limits;
mod modules;

use tycert::{Error, ErrorClass, Options, Source};
use tycert_checker::{check, convert, explain};
use tycert_schema::{Calculus, System};

/// The signature, once the derivation has checked in DM', in DM, and in DM' again.
fn certified(text: &str, options: &Options) -> Result<String, Error> {
    let inferred = tycert::infer(&Source::new("a.ml", text), options)?;
    let mut certificate = inferred.certificate().clone();
    for to in [System::Dm, System::DmPrime, System::DmPrime] {
        let verdict = check(&certificate)
            .unwrap_or_else(|no| panic!("{text}\n{}", explain(&certificate, &no)));
        certificate = convert(&verdict, to).unwrap();
    }
    Ok(inferred.signature().into())
}

fn pure() -> Options {
    Options::default().calculus(Calculus::Pure).expression(true)
}

/// A paragraph is a program on one line, and then `rejected` or what `ocamlc -i` prints. One that
/// is marked has a signature that ocamlc finds equivalent to its own.
fn table(cases: &str) {
    for case in cases.trim_end().split("\n\n") {
        let (program, expected) = case.split_once('\n').unwrap_or((case, ""));
        let found =
            certified(program, &Options::default()).unwrap_or_else(|error| match error.class() {
                ErrorClass::Syntax | ErrorClass::Type => "rejected".into(),
                _ => panic!("{error}"),
            });
        assert_eq!(
            found.trim_end(),
            expected.trim_start_matches("(* in other words than OCaml's *)\n"),
            "{program}"
        );
    }
}

#[test]
fn the_core_language() {
    table(include_str!("cases/core.txt"));
}

#[test]
fn everyday_ocaml() {
    table(include_str!("cases/ocaml.txt"));
}

#[test]
fn variants_and_objects() {
    table(include_str!("cases/structural.txt"));
}

#[test]
fn coercions() {
    table(include_str!("cases/subtyping.txt"));
}

#[test]
fn declarations_of_every_sort() {
    table(include_str!("cases/declarations.txt"));
}

#[test]
fn a_declaration_implements_its_specification() {
    table(include_str!("cases/inclusion.txt"));
}

#[test]
fn a_type_has_the_abbreviation_that_ocaml_gives_it() {
    table(include_str!("cases/abbreviations.txt"));
}

#[test]
fn the_weak_types_of_modules() {
    table(include_str!("cases/weak.txt"));
}

#[test]
fn a_type_is_the_same_by_every_path() {
    table(include_str!("cases/paths.txt"));
}

#[test]
fn corners_of_ocaml() {
    table(include_str!("cases/corners.txt"));
}

/// The verdicts are those of Garrigue's certified inferencer, certint.
#[test]
fn pure_terms_have_the_certified_verdicts() {
    for (verdict, term) in
        include_str!("cases/pure.tsv").lines().filter_map(|row| row.split_once('\t'))
    {
        let expected = if verdict == "accept" { Ok(()) } else { Err(ErrorClass::Type) };
        assert_eq!(
            certified(term, &pure()).map(drop).map_err(|error| error.class()),
            expected,
            "{term}"
        );
    }
}

#[test]
fn pure_types_are_those_of_the_article() {
    for (term, ty) in [
        ("fun r -> r.a", "{> a : 'a } -> 'a"),
        ("{ a = 1; contents = true }", "{< a : int; contents : bool }"),
        ("[{ a = 1; b = true }; { a = 2 }]", "{< a : int; -b : bool } list"),
        ("function `A x -> x | `B -> 0", "[< `A of int | `B of unit ] -> int"),
        ("let f = (fun x -> x) (fun x -> x) in (f 1, f true)", "int * bool"),
        ("rec f x. f x", "'a -> 'b"),
    ] {
        assert_eq!(certified(term, &pure()).unwrap(), format!("- : {ty}\n"));
    }
    for term in ["match `B 1 with `A x -> x", "function (`A _ : [> `B of int ]) -> 0"] {
        assert_eq!(certified(term, &pure()).unwrap_err().class(), ErrorClass::Type, "{term}");
    }
}

#[test]
fn a_certificate_assumes_only_what_it_uses() {
    let text = "open List let n = length [ 1 ] external unused : int -> int = \"unused\"";
    let certificate =
        tycert::infer(&Source::new("a.ml", text), &Options::default()).unwrap().into_certificate();
    assert_eq!(
        Vec::from_iter(certificate.assumptions.rows().iter().map(|it| &*it.name)),
        ["List.length"]
    );
    assert_eq!(
        Vec::from_iter(certificate.declarations.rows().iter().map(|it| &*it.name)),
        ["list"]
    );
}

#[test]
fn a_free_variable_of_the_assumptions_is_shared_and_may_be_fixed() {
    let assuming = ["f : '_a -> '_b", "x : '_a"].map(|typing| Source::new("--assume", typing));
    let options = assuming.into_iter().fold(Options::default().expression(true), Options::assume);
    assert_eq!(certified("(f x, x)", &options).unwrap(), "- : '_b * '_a\n");
    assert_eq!(certified("(f 1, x)", &options).unwrap(), "- : '_b * int\n");
}
