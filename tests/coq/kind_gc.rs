//! The theorem that eliminates Kind GC, as a conversion. The kernel checks each result.

use tycert_checker::{ConvertError, check, without_kind_gc};
use tycert_schema::{Certificate, Polytype, Rule, System};

use crate::detours::with_detours;
use crate::{CONSTRUCTS, STATE, in_system, infer, infer_ocaml, random};

fn has_kind_gc(c: &Certificate) -> bool {
    c.steps.rows().iter().any(|step| matches!(step.rule, Rule::KindGc(_)))
}

fn eliminated(c: &Certificate) -> Certificate {
    let result = without_kind_gc(&check(c).unwrap()).unwrap();
    assert!(!has_kind_gc(&result) && result.terms == c.terms);
    result
}

/// How many quantifiers each claim has, and how many atoms have kinds.
fn shape(c: &Certificate) -> (Vec<usize>, usize) {
    let quantifiers = c.items.iter().map(|item| match item.claim.scheme {
        Polytype::Type(_) => 0,
        Polytype::Scheme { scheme } => c.schemes[scheme].kinds.len(),
    });
    (quantifiers.collect(), c.kinding.len())
}

#[test]
fn kinds_go_to_the_nearest_scheme_or_else_to_the_kinding() {
    let f = "let f x = (fun _ -> x) (`A x)";
    for (program, quantifiers, kinded) in [
        ("let n = (fun _ -> 1) `A".to_owned(), vec![0], 1),
        (f.into(), vec![2], 0),
        (format!("{f} let two = (f 1, f true)"), vec![2, 0], 2),
        (format!("{f} let g y = f (f [y])"), vec![2, 3], 0),
        (format!("let n = {f} in f 1 + f 2"), vec![0], 2),
        (format!("{f} let (a, b) = ((fun y -> f y), 1) let c = a 1"), vec![2, 2, 0], 0),
        (
            format!("{f} let n = match (fun y -> f y) with g when g true -> g 1 | _ -> f 0"),
            vec![2, 0],
            1,
        ),
        (format!("{f} let rec r x = try r (f x) with _ -> f x"), vec![2, 3], 0),
        (format!("{f} let o = object method m = f 1 end"), vec![2, 2], 0),
    ] {
        let original = infer_ocaml(&program);
        assert!(has_kind_gc(&original), "{program}");
        assert_eq!(shape(&eliminated(&original)), (quantifiers, kinded), "{program}");
    }
}

#[test]
fn it_goes_from_every_construct_and_from_detours() {
    for (seed, program) in (0..).zip([CONSTRUCTS, &random::program(4, 20)]) {
        let original = infer(program);
        let roundabout = with_detours(seed, &in_system(System::Dm, &original));
        assert!(has_kind_gc(&roundabout));
        eliminated(&original);
        eliminated(&roundabout);
    }
    eliminated(&infer_ocaml(STATE));
}

#[test]
fn a_polymorphic_method_cannot_take_more_quantifiers() {
    let c =
        infer_ocaml("let o = object method m : 'a. 'a -> 'a = fun x -> (fun _ -> x) (`A x) end");
    let error = without_kind_gc(&check(&c).unwrap()).unwrap_err();
    assert!(error.to_string().contains("the polymorphic method `m`"), "{error}");
}

#[test]
fn quantifiers_that_double_at_each_let_are_past_a_limit() {
    let doubling = "let f x = f (f x) in ".repeat(70);
    let c = infer_ocaml(&format!("let n = let f x = (fun _ -> x) (`A x) in {doubling} f 1"));
    assert!(matches!(without_kind_gc(&check(&c).unwrap()), Err(ConvertError::Limit(..))));
}
