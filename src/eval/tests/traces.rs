use tycert_schema::Calculus::{Ocaml, Pure};

use super::semantics::SAMPLES;
use super::{generator, outcome, traced};
use crate::eval::trace::{Trace, shown};
use crate::eval::{End, Halt};

#[test]
fn each_step_of_a_random_term_is_certified_and_the_last_is_its_value() {
    let (mut steps, mut declined) = (0, 0);
    for seed in 0..40 {
        for calculus in [Ocaml, Pure] {
            let term = generator::term(calculus, seed);
            let ((expected, end), ((printed, last), rules)) =
                (outcome(calculus, &term), traced(calculus, &term));
            // `match !(ref []) with …` generalises a term that is not a value.
            if calculus == Ocaml && last.contains("has a generalised variable") {
                declined += 1;
                continue;
            }
            assert_eq!(printed, expected, "{last}: {term}");
            assert_eq!(
                last.split(' ').take(2).collect::<Vec<_>>(),
                end.split(' ').take(2).collect::<Vec<_>>(),
                "{term}"
            );
            steps += rules.len();
        }
    }
    assert!(steps > 1000 && declined < 5, "{steps} steps, and {declined} terms declined");
}

#[test]
fn a_trace_prints_and_gives_what_the_semantics_do() {
    let bare = |text: &str| text.replace(['(', ')', ' '], "");
    for &(term, output, value) in SAMPLES {
        let ((printed, last), _) = traced(Ocaml, term);
        assert_eq!(printed, output, "{term}");
        // A certificate writes a float with the fewest digits.
        assert!(bare(&last) == bare(value) || term.starts_with("0.1"), "{term}: {last}");
    }
}

#[test]
fn steps_are_named_by_their_rules() {
    assert_eq!(traced(Pure, "let id = fun x -> x in id id 1").1, ["let", "β", "β"]);
    assert_eq!(
        traced(Pure, "(function `A x -> x.a + 1) (`A {a = 1})").1,
        ["β", "match", "field", "δ"]
    );
    assert_eq!(traced(Ocaml, "1 + raise Exit").1, ["raise"]);
}

#[test]
fn a_pure_let_is_reduced_under_its_generalisation() {
    let term = "let f = (fun x -> x) (fun y -> `A y) in match f 1, f true with `A n, `A b -> if b then n else 0";
    assert_eq!(traced(Pure, term).0.1, "1");
}

#[test]
fn what_a_trace_does_not_cover_is_declined_with_the_reason() {
    for (term, reason) in [
        ("let l = List.rev [] in (1 :: l, true :: l)", "not a value"),
        ("lazy 1", "`lazy`"),
        ("(`A : [`A] :> [`A | `B])", "coercions"),
        ("let rec ones = 1 :: ones in 0", "other than a function"),
        ("format_of_string \"%d\"", "format_of_string"),
        ("Stack.create ()", "Stack"),
    ] {
        let end = traced(Ocaml, term).0.1;
        assert!(end.starts_with("Declined") && end.contains(reason), "{term}: {end}");
    }
}

#[test]
fn a_printed_step_captures_no_name() {
    for (term, expected) in [
        ("let flip = not in let not = true in flip not", "let not/1 = true in not not/1"),
        ("let add = (+) in fun (+) -> add 1 2 + 3", "fun (+)/1 -> (+)/1 (1 + 2) 3"),
        ("let e = Exit in let exception Exit in (e, Exit)", "let exception Exit' in (Exit, Exit')"),
    ] {
        let certificate = super::certificate(Ocaml, term);
        super::observe(|channels| {
            let verdict = tycert_checker::check(&certificate).unwrap();
            let mut trace = Trace::new(&verdict, &super::LIBRARY, 10, channels).unwrap();
            trace.step().unwrap();
            assert_eq!(shown(&trace.certificate().unwrap(), 80), expected);
            End::Halt(Halt::OutOfFuel)
        });
    }
}
