//! The calculus `hmx`: what it infers, beside DM, and its ground form.

mod random;

use tycert::{Error, ErrorClass, Inferred, Options, Source};
use tycert_checker::{ConvertError, RenderOptions, check, convert, explain, render};
use tycert_schema::{Calculus, Certificate, System};

const NUMBERS: &[&str] = &["int <= float"];

fn infer(term: &str, order: &[&str]) -> Result<Inferred, Error> {
    let options = Options::default().calculus(Calculus::Hmx).expression(true);
    tycert::infer(
        &Source::new("-e", term),
        &order.iter().fold(options, |options, pair| options.subtype(pair)),
    )
}

/// The ground form of a certificate. The kernel accepts both.
fn ground(certificate: &Certificate, term: &str) -> Certificate {
    let verdict =
        check(certificate).unwrap_or_else(|no| panic!("{term}\n{}", explain(certificate, &no)));
    let ground =
        convert(&verdict, System::Ground).unwrap_or_else(|error| panic!("{term}\n{error}"));
    check(&ground).unwrap_or_else(|no| panic!("{term}\n{}", explain(&ground, &no)));
    ground
}

fn type_of(term: &str, order: &[&str]) -> String {
    let inferred = infer(term, order).unwrap_or_else(|error| panic!("{error}"));
    ground(inferred.certificate(), term);
    inferred.signature().trim_start_matches("- : ").trim_end().into()
}

#[test]
fn subtyping_follows_the_order_and_no_further() {
    let twice = "let twice f x = f (f x) in twice (fun x -> x +. 0.5) 1";
    assert_eq!(type_of(twice, NUMBERS), "float");
    assert_eq!(type_of("'c' +. 1", &["char <= int", "int <= float"]), "float");
    for (term, order) in [(twice, &[][..]), ("(fun x -> x + 1) 1.0", NUMBERS)] {
        assert_eq!(infer(term, order).unwrap_err().class(), ErrorClass::Type, "{term}");
    }
}

#[test]
fn schemes_are_simplified() {
    assert_eq!(type_of("fun f x -> f (f x)", NUMBERS), "('a -> 'b) -> 'a -> 'b where 'b <= 'a");
    assert_eq!(type_of("fun f x -> f (f x)", &[]), "('a -> 'a) -> 'a -> 'a");
    assert_eq!(type_of("fun f g x -> f (g x)", NUMBERS), "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b");
}

#[test]
fn a_reference_is_invariant_and_a_computed_let_is_monomorphic() {
    assert_eq!(type_of("let r = ref 1 in let _ = r := 0.5 in !r", NUMBERS), "float");
    for term in
        ["let r = ref 1 in let _ = r := 0.5 in !r + 1", "let f = (fun x -> x) (fun x -> x) in f f"]
    {
        assert_eq!(infer(term, NUMBERS).unwrap_err().class(), ErrorClass::Type, "{term}");
    }
}

#[test]
fn an_order_whose_components_are_not_lattices_is_refused() {
    for order in [
        &["int <= float", "int <= string"][..],
        &["int <= float", "float <= int"],
        &["int < float"],
    ] {
        assert!(infer("1", order).is_err(), "{order:?}");
    }
    let diamond = ["char <= int", "char <= string", "int <= float", "string <= float"];
    assert_eq!(type_of("1", &diamond), "int");
}

#[test]
fn what_is_outside_the_fragment_is_declined() {
    for term in ["(1, 2)", "if true then 1 else 2", "List.map", "let rec f x = f x in f"] {
        assert_eq!(infer(term, &[]).unwrap_err().class(), ErrorClass::Declined, "{term}");
    }
    let certificate = infer("1", &[]).unwrap().into_certificate();
    assert!(matches!(
        convert(&check(&certificate).unwrap(), System::Dm),
        Err(ConvertError::NotApplicable(_))
    ));
}

#[test]
fn a_ground_let_has_the_instances_that_are_used() {
    let term = "let id x = x in let _ = id true in id (id 1)";
    let ground = ground(infer(term, &[]).unwrap().certificate(), term);
    let section = ground.hmx.unwrap();
    assert_eq!(section.steps[section.items[0].roots[0]].premises.len(), 2 + 1);
}

#[test]
fn derivations_are_drawn_in_both_systems() {
    let term = "let twice f x = f (f x) in twice (fun x -> x +. 0.5) 1";
    let certificate = infer(term, NUMBERS).unwrap().into_certificate();
    let picture = |it: &Certificate| {
        String::from_utf8(render(it, &RenderOptions::new()).unwrap().into_bytes()).unwrap()
    };
    let (constrained, ground) = (picture(&certificate), picture(&ground(&certificate, term)));
    assert!(
        ["∀Intro", "∀Elim", "int ≤ float", "C₀ = "].iter().all(|it| constrained.contains(it)),
        "{constrained}"
    );
    assert!(["B-Let", "B-Sub", "⊨"].iter().all(|it| ground.contains(it)), "{ground}");
}
