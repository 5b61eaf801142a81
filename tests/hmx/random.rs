//! Random terms, beside DM with the strict value restriction.

use fastrand::Rng;
use tycert::{ErrorClass, Options, Source};

use crate::{NUMBERS, ground, infer};

/// A term, the same with `(fun x -> b) a` for each `let` of a non-value, and whether it is a value.
struct Term(String, String, bool);

fn term(rng: &mut Rng, scope: usize, depth: u32) -> Term {
    let leaf = |text: String| Term(text.clone(), text, true);
    let constants = ["1", "0.5", "(true)", "ref", "(!)", "(+)", "(+.)"];
    match if depth == 0 { 0 } else { rng.u8(..8) } {
        0 if scope > 0 && rng.u8(..4) > 0 => leaf(format!("x{}", rng.usize(..scope))),
        0 => leaf(rng.choice(constants).unwrap().into()),
        1..=3 => {
            let Term(body, strict, _) = term(rng, scope + 1, depth - 1);
            Term(format!("(fun x{scope} -> {body})"), format!("(fun x{scope} -> {strict})"), true)
        }
        4 | 5 => {
            let [f, x] = [0, 1].map(|_| {
                let depth = rng.u32(..depth);
                term(rng, scope, depth)
            });
            Term(format!("({} {})", f.0, x.0), format!("({} {})", f.1, x.1), false)
        }
        _ => {
            let (bound, body) = (term(rng, scope, depth / 2), term(rng, scope + 1, depth - 1));
            let strict = match bound.2 {
                true => format!("(let x{scope} = {} in {})", bound.1, body.1),
                false => format!("((fun x{scope} -> {}) {})", body.1, bound.1),
            };
            Term(format!("(let x{scope} = {} in {})", bound.0, body.0), strict, false)
        }
    }
}

#[test]
fn with_no_order_it_accepts_what_dm_does_and_with_one_all_its_certificates_check() {
    let (mut accepted, mut rejected, mut gained) = (0, 0, 0);
    for seed in 0..1500 {
        let Term(term, strict, _) = term(&mut Rng::with_seed(seed), 0, 6);
        let in_dm =
            tycert::infer(&Source::new("-e", &strict), &Options::default().expression(true))
                .is_ok();
        let [plain, ordered] = [&[], NUMBERS].map(|order| match infer(&term, order) {
            Ok(inferred) => ground(inferred.certificate(), &term).hmx.is_some(),
            Err(error) if error.class() == ErrorClass::Type => false,
            Err(error) => panic!("{error}"),
        });
        assert_eq!(plain, in_dm, "{term}");
        assert!(ordered || !plain, "{term}");
        *if plain { &mut accepted } else { &mut rejected } += 1;
        gained += usize::from(ordered && !plain);
    }
    assert!(accepted > 300 && rejected > 300 && gained > 0, "{accepted}, {rejected}, {gained}");
}
