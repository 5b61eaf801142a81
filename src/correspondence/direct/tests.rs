//! A faulty inferencer is played by a sound one that is given another program.

use tycert_schema::Calculus;

use super::confirm;
use crate::{Options, Source};

fn is_confirmed(calculus: Calculus, elaborated: &str, source: &str) -> bool {
    let options = Options::default().calculus(calculus);
    let inferred = crate::infer(&Source::new("a.ml", elaborated), &options).unwrap();
    confirm(inferred.certificate(), &Source::new("a.ml", source), false).is_ok()
}

#[track_caller]
fn tells_apart(calculus: Calculus, pairs: &[(&str, &str)]) {
    for &(a, b) in pairs {
        for (elaborated, source) in [(a, a), (b, b), (a, b), (b, a)] {
            let is_same = elaborated == source;
            assert_eq!(
                is_confirmed(calculus, elaborated, source),
                is_same,
                "{elaborated} for {source}"
            );
        }
    }
}

#[test]
fn shapes_literals_and_names() {
    tells_apart(
        Calculus::Ocaml,
        &[
            ("let x = 1", "let x = 2"),
            ("let x = 0.0", "let x = -0.0"),
            ("let x = 1", "let y = 1"),
            ("let x = 1", "let x = 1 let y = x"),
            ("let x = 1", "let x = 1;; succ x"),
            ("let x = true", "let x = false"),
            ("let x = succ", "let x = pred"),
            ("let x = [1; 2]", "let x = [1]"),
            ("let x = Ok 1", "let x = Error 1"),
            ("let x = `A", "let x = `B"),
            ("let x = Printf.sprintf \"%d\"", "let x = Printf.sprintf \"%i\""),
            ("let f a b = a && b", "let f a b = a || b"),
            ("let f a b = a |> b", "let f a b = a @@ b"),
            ("let f a = raise a", "let f a = lazy a"),
            ("let f a = assert a", "let f a = assert false"),
            ("let f a = for i = a to 1 do () done", "let f a = for i = a downto 1 do () done"),
            ("let f o = o#a", "let f o = o#b"),
            ("let o = object (s) method a = s end", "let o = object (s) method b = s end"),
            (
                "type t = { a : int; b : int } let r = { b = 1; a = 2 }",
                "type t = { a : int; b : int } let r = { a = 1; b = 2 }",
            ),
            (
                "type t = { a : int; b : int } let f r = { r with a = r.b }",
                "type t = { a : int; b : int } let f r = { r with a = r.a }",
            ),
        ],
    );
    tells_apart(Calculus::Pure, &[("let r = { a = `A; b = 2 }.a", "let r = { b = `A; a = 2 }.a")]);
    tells_apart(Calculus::Hmx, &[("let f r () = r := 1; !r", "let f r () = r := 1; ref r")]);
}

#[test]
fn labels_and_binding_operators() {
    let with_f = |call| format!("let f ?(o = 0) ~a ~b () = 0 let x = {call}");
    let with_let = |body| format!("let ( let* ) x f = f x let ( and* ) a b = a, b let x = {body}");
    tells_apart(
        Calculus::Ocaml,
        &[
            ("let f ~a = a", "let f ?a = a"),
            ("let f ?(a = 1) () = a", "let f ?(a = 2) () = a"),
            (&with_f("f ~b:1 ~a:2 ()"), &with_f("f ~a:1 ~b:2 ()")),
            (&with_f("f ~o:1"), &with_f("f ?o:None")),
            (&with_f("f 1 2 ()"), &with_f("f 2 1 ()")),
            ("let f ?o x = x + 1 let g = List.map f", "let f ?o x = x + 1 let g = List.map succ"),
            (&with_let("let* a = 1 and* b = 2 in a"), &with_let("let* b = 1 and* a = 2 in a")),
        ],
    );
}

#[test]
fn patterns() {
    tells_apart(
        Calculus::Ocaml,
        &[
            ("let f (a, b) = a", "let f (b, a) = a"),
            ("let f = function (a, b) | (b, a) -> a", "let f = function (a, b) | (a, b) -> a"),
            (
                "let f = function [a] as b -> b | _ -> []",
                "let f = function [b] as a -> b | _ -> []",
            ),
            ("let f = function 'a' .. 'c' -> 0", "let f = function 'a' .. 'd' -> 0"),
            ("let f = function a when a -> 0", "let f = function a -> 0"),
            ("let f { contents = 1 } = 0", "let f { contents = _ } = 0"),
            (
                "let f x = match x with exception Exit -> 0 | _ -> 1",
                "let f x = match x with Exit -> 0 | _ -> 1",
            ),
        ],
    );
}

/// These pairs have the same names in their terms, and differ only in what those mean.
#[test]
fn each_variable_has_its_binder_by_lexical_scope() {
    tells_apart(
        Calculus::Ocaml,
        &[
            ("let f x = let x = 1 and y = x in y", "let f x = let x = 1 in let y = x in y"),
            ("let x = 0 let x = 1 and y = x", "let x = 0 let x = 1 let y = x"),
            ("let succ = 1 and y = succ", "let succ = 1 let y = succ"),
            (
                "let f = 0 module M = struct let f = 1 end let g = f",
                "let f = 0 module M = struct let f = 1 end let g = 2",
            ),
        ],
    );
    let module = "let f = 0 module M = struct let f = 1 end let g =";
    assert!(!is_confirmed(Calculus::Ocaml, &format!("{module} M.f"), &format!("{module} f")));
    assert!(!is_confirmed(
        Calculus::Ocaml,
        "let f ( && ) a = Stdlib.( && ) a a",
        "let f ( && ) a = a && a"
    ));
}
