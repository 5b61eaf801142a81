//! Seeded random programs of the calculus `pure`. Terms are drawn with no regard for types,
//! and those that have one are kept.

use fastrand::Rng;
use tycert::{ErrorClass, Options};

use crate::infer_with;

/// A term shorter than this, in bytes, would test little.
const SHORTEST: usize = 70;

/// `$` is a hole for a term. `$x` is one that may use `x`, and `$xy` one that may use both.
const SHAPES: [&str; 22] = [
    "fun x -> $x",
    "fun y -> $y",
    "fun x y -> $xy",
    "$ $",
    "(fun x -> $x) $",
    "let x = $ in $x",
    "let y x = $x in (y $, y $y)",
    "let rec x y = $xy in $x",
    "let (x, y) = ($, $) in $xy",
    "($, $)",
    "[$; $]",
    "Some $",
    "if $ = $ then $ else $",
    "`A $",
    "`B $",
    "{ a = $; b = $ }",
    "{ a = $ }",
    "$ .a",
    "$ .b",
    "function `A x -> $x | `B y -> $y",
    "function (`A x | `B x) as y -> $xy | _ -> $",
    "match $ with x :: y when $xy -> $xy | [] as y -> $y | _ -> $",
];

pub fn program(seed: u64, items: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let drawn = std::iter::repeat_with(|| format!("let it x y = {}\n", term(&mut rng, 3, "xy")));
    drawn.filter(|item| item.len() >= SHORTEST && has_a_type(item)).take(items).collect()
}

fn has_a_type(item: &str) -> bool {
    let error = infer_with(item, Options::default()).err();
    error.inspect(|error| assert_eq!(error.class(), ErrorClass::Type, "{error}")).is_none()
}

/// Each letter of `scope` is a variable. The inner ones are repeated, and so drawn more often.
fn term(rng: &mut Rng, depth: u32, scope: &str) -> String {
    if depth == 0 || rng.u32(..4) == 0 {
        let constant = rng.choice(["1", "true", "[]"]).filter(|_| rng.u32(..5) == 0);
        let variable = scope.chars().nth(rng.usize(..scope.len())).unwrap();
        return constant.map_or(variable.to_string(), str::to_owned);
    }
    let mut pieces = rng.choice(SHAPES).unwrap().split('$');
    let mut text = format!("({}", pieces.next().unwrap());
    for piece in pieces {
        let rest = piece.trim_start_matches(['x', 'y']);
        let bound = &piece[..piece.len() - rest.len()];
        text += &term(rng, depth - 1, &format!("{scope}{bound}{bound}"));
        text += rest;
    }
    text + ")"
}
