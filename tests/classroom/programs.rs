//! Real definitions: each outline is right, or its exercise is declined by name.

use std::fs;

use tycert_checker::RenderOptions;
use tycert_checker::grade::{Exercise, Grade};
use tycert_schema::{Calculus, Certificate, System, Term};

use crate::{SYSTEMS, certificate, exercise_unless, outline};

/// Whether the exercise is graded.
fn round_trip(c: &Certificate, def: Option<&str>, declined: &[&str]) -> bool {
    let Some(exercise) = exercise_unless(c, def, declined) else { return false };
    let options = def.into_iter().fold(RenderOptions::new().ascii(true), RenderOptions::def);
    let answer = outline(c, options);
    let report = exercise.grade(&answer);
    assert_eq!((report.grade, report.notes), (Grade::Right, Vec::new()), "\n{answer}");
    true
}

#[test]
fn every_definition_of_the_examples_is_graded_or_declined_by_name() {
    let (mut graded, mut declined) = (0, Vec::new());
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/programs")).unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        for system in SYSTEMS {
            let c = certificate(&text, Calculus::Ocaml, system).unwrap();
            let local = |term: &Term| {
                if let Term::Let { name, .. } = term { Some(name.to_string()) } else { None }
            };
            let words: Vec<_> = text.split_whitespace().collect();
            let defined = words.windows(2).filter(|it| ["let", "rec", "and"].contains(&it[0]));
            let names =
                defined.map(|it| it[1].to_owned()).chain(c.terms.rows().iter().filter_map(local));
            let mut names: Vec<_> = names.collect();
            names.sort();
            names.dedup();
            names
                .retain(|name| tycert_checker::render(&c, &RenderOptions::new().def(name)).is_ok());
            round_trip(&c, None, &["a module", "a coercion"]);
            for name in names {
                match round_trip(&c, Some(&name), &["module"]) {
                    true => graded += 1,
                    false => declined.push(name),
                }
            }
        }
    }
    declined.sort();
    declined.dedup();
    assert_eq!(declined, ["add", "elements", "empty", "less"], "these are in modules");
    assert!(graded > 60, "{graded}");
}

#[test]
fn each_construct_is_graded() {
    let programs = [
        "type 'a t = { mutable v : 'a; n : int } let f r = r.v <- 1; { r with v = \"a\\n\" }, { v = 'x'; n = r.n }",
        "type ('a, 'b) p = { a : 'a; b : 'b } let f { a; _ } p = { p with b = a }",
        "exception E of int * string let f x = try if x then raise (E (1, \"\")) with E _ | Not_found -> ()",
        "let f g = match g () with Some x when x > 0 -> -x | exception Exit -> -1 | _ -> 0",
        "let f a = for i = 9 downto 0 do a.(i) <- 1.5e300 done; while false do () done; [| -0.5 |]",
        "let f = function lazy [| 'a' .. 'z' |] -> lazy 1L | _ -> assert (true || false && true); lazy (-2L)",
        "let f = function (None as n) -> n | Some _ -> Some 1",
        "let f = function (x, []) | (_, [x]) -> x | _ -> 0",
        "let (a, b) = ([], fun x -> x) let c = (b 1 :: a, b true :: a)",
        "let f () = let (a, b) = ([], fun x -> x) in (b 1 :: a, b true :: a)",
        "let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)",
        "let r = ref [] let s = ref `A let f x = r := [x]; s",
        "let l = List.rev [] let f () = let exception Stop in raise Stop",
        "let f x = let x = x + 1 in let ( + ) x y = x / 2 in fun x -> x + x",
        "let ( |> ) x f = f x let g = 1 |> succ let h = succ @@ 1",
        "let f = fun 1 -> 2",
        "let f pat = match pat 1 with pat -> pat",
        "type t = A of [ `X | `Y of int ] let f = function A `X -> A (`Y 1) | a -> a",
        "type _ t = I : int t | P : 'a t * 'b t -> ('a * 'b) t let p = P (I, I)",
        "type t = A let a = A type u = t list module M = struct type t = B end let b = (a, M.B)",
        "module S = Set.Make (Int) let f (x : S.t) = [x]",
        "let f = function 1 -> Printf.printf \"%d é\\n\" 1 | _ -> ()",
    ];
    for text in programs {
        for system in SYSTEMS {
            let c = certificate(text, Calculus::Ocaml, system).unwrap();
            assert!(round_trip(&c, text.starts_with("module").then_some("f"), &[]));
        }
    }
}

#[test]
fn what_cannot_be_graded_is_declined_by_name() {
    let programs = [
        ("let f ~x = x", "a labelled argument, in `f`"),
        ("let f x = (x : [ `A ] :> [ `A | `B ])", "a coercion"),
        ("type t = { id : 'a. 'a -> 'a } let f r = r.id", "a polymorphic field"),
        ("type _ t = I : int t let f (type a) (I : a t) : a = 1", "a GADT"),
        ("let rec f : 'a. 'a -> int = fun x -> f (x, x)", "polymorphic recursion"),
        ("module M : sig end = struct end", "a module"),
        ("let f = ignore (Obj.magic 0 : x:int -> int)", "notation that the grader does not read"),
        ("type t = int", "no term"),
    ];
    for (text, construct) in programs {
        let c = certificate(text, Calculus::Ocaml, System::DmPrime).unwrap();
        let why = Exercise::new(&c, None).err().expect(text).to_string();
        assert!(why.contains(construct), "{why}");
    }
}
