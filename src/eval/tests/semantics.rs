use tycert_checker::{check, convert};
use tycert_schema::Calculus::{Ocaml, Pure};
use tycert_schema::{Claim, Item, Rec, Recursive, Rule, System, Term};

use super::{generator, outcome};
use crate::{Options, Source};

#[test]
fn the_semantics_agree_on_random_terms_and_none_is_stuck() {
    let terms = (0..200)
        .flat_map(|seed| [Ocaml, Pure].map(|calculus| (calculus, generator::term(calculus, seed))));
    let ends: Vec<String> = terms.map(|(calculus, term)| outcome(calculus, &term).1).collect();
    let values = ends.iter().filter(|end| end.parse::<i64>().is_ok()).count();
    assert!(values > 200 && ends.iter().any(|end| end == "raise Division_by_zero"), "{ends:?}");
}

/// Each term, what it prints, and its value, as OCaml's toplevel has them.
pub const SAMPLES: &[(&str, &str, &str)] = &[
    ("Printf.printf \"%06.3d|%.3s|%.-3s|\" 7 \"a\" \"b\"; 0. == -0.", "   007|  a|b  |", "false"),
    ("let p n = print_int n; n in (p 1, p 2, [p 3; p 4])", "4321", "(1, 2, [3; 4])"),
    ("let p n = print_int n; n in (print_int 0; (+)) (p 1) (p 2)", "210", "3"),
    ("let p n = print_int n; n in match p 1, p 2 with 0, _ -> 0 | a, b -> a - b", "12", "-1"),
    (
        "max_int + 1 = min_int, -7 / 2, -7 mod 2, -1 lsr 60, 1 lsl 62",
        "",
        "(true, -3, -1, 7, -4611686018427387904)",
    ),
    (
        "0.1 +. 0.2, 1e100, -0., string_of_float 3., int_of_float (-2.5)",
        "",
        "(0.300000000000000044, 1e+100, -0., \"3.\", -2)",
    ),
    (
        "nan = nan, compare nan nan, compare [1; 2] [1], None < Some 0, \"b\" > \"ab\"",
        "",
        "(false, 0, 1, true, true)",
    ),
    ("succ = succ", "", "raise Invalid_argument \"compare: functional value\""),
    ("let r = ref 0 in r == r, r == ref 0, r = ref 0", "", "(true, false, true)"),
    (
        "let a = Array.make 3 0 in for i = 2 downto 0 do a.(i) <- i * i done; a.(2), Array.length a",
        "",
        "(4, 3)",
    ),
    ("[|1|].(1)", "", "raise Invalid_argument \"index out of bounds\""),
    ("let n = ref 3 in while !n > 0 do print_int !n; decr n done", "321", "()"),
    (
        "let f () = let exception E in (E, function E -> 1 | _ -> 0) in let a, is = f () in is a, is (fst (f ()))",
        "",
        "(1, 0)",
    ),
    (
        "match failwith \"no\" with _ -> \"\" | exception Failure why when why <> \"\" -> why",
        "",
        "\"no\"",
    ),
    (
        "let o = object (me) method id : 'a. 'a -> 'a = fun x -> x method two = me#id 2 end in o#two, o#id 'c'",
        "",
        "(2, 'c')",
    ),
    (
        "let rec depth : 'a. 'a -> int -> int = fun x n -> if n = 0 then 0 else 1 + depth (x, x) (n - 1) in depth () 3",
        "",
        "3",
    ),
    (
        "let add = (+) 1 in let pair = (add, fun x -> x) in snd pair (fst pair 1), snd pair true",
        "",
        "(2, true)",
    ),
    (
        "Printf.printf \"%5d|%-5s|%05.1f|%x|%e|%g|%c%%\" 42 \"ab\" 2.25 255 1234.5 1e-5 'z'",
        "   42|ab   |002.2|ff|1.234500e+03|1e-05|z%",
        "()",
    ),
    (
        "int_of_string \"0x1F\", int_of_string_opt \"1x\", String.sub \"hello\" 1 3 ^ String.make 1 '\\n'",
        "",
        "(31, None, \"ell\\n\")",
    ),
    ("List.sort compare [3; 1; 2], List.assoc_opt 1 [(1, `A)]", "", "([1; 2; 3], Some `A)"),
    (
        "let p n = print_int n; n in match p 1, p 2 with a, b -> let c, d = p 3, p 4 in a + b + c + d",
        "1243",
        "10",
    ),
    ("let p n = print_int n; n in match p 1, p 2 with a, _ -> a | exception Exit -> 0", "21", "1"),
    ("let p n = print_int n; n in p 1 |> (+) (p 2)", "12", "3"),
    (
        "let (let*) x f = f x and (and*) a b = (a, b) in let* _ = print_int 1 and* _ = print_int 2 in ()",
        "12",
        "()",
    ),
    (
        "Printf.printf \"%#d %h %#F %+05.1f\" 7654321 3. 0.5 infinity",
        "7_654_321 0x1.8p+1 0x1p-1 +0inf",
        "()",
    ),
    (
        "String.length (Printf.sprintf \"%.66000e\" 0.5), float_of_string \"0x1.8p1\" = 3.",
        "",
        "(66006, true)",
    ),
    ("1. /. Float.min 0. (-0.) < 0., 1. /. Float.min (-0.) 0. < 0.", "", "(true, true)"),
    ("let a = [|1; 2|] in let s = Array.to_seq a in a.(1) <- 9; Seq.iter print_int s", "19", "()"),
    ("let n = read_int () in n, read_line ()", "", "(12, \"last\")"),
];

#[test]
fn terms_have_ocamls_output_and_value() {
    let more = [
        ("let l = lazy (print_int 1; 2) in let (lazy x) = l in x + Lazy.force l", "1", "4"),
        ("let rec cycle = 1 :: 2 :: cycle in List.nth cycle 3, cycle", "", "(2, [1; 2; <cycle>])"),
        ("((object method a = 1 method b = 2 end) :> < a : int >)#a", "", "1"),
        (
            "Printf.sprintf \"%a-%t\" (fun () n -> string_of_int n) 1 (fun () -> \"t\")",
            "",
            "\"1-t\"",
        ),
        (
            "let q = Queue.create () in Queue.add 1 q; Queue.add 2 q; let x = Queue.pop q in x, q",
            "",
            "(1, <abstr>)",
        ),
        ("(function 0 -> 0) 1", "", "raise Match_failure (\"-e\", 1, 1)"),
        (
            "let rec ones = 1 :: ones in List.compare_length_with ones 3, lazy 1 = lazy 1",
            "",
            "(1, true)",
        ),
        (
            "let rec f = let p = (f, 0) in fun x -> if x = 0 then 0 else fst p (x - 1) in f 3",
            "",
            "0",
        ),
        (
            "let q = Queue.create () in Queue.add 1 q; Queue.iter (fun x -> print_int x; Queue.add 0 q) q; Queue.iter (fun x -> print_int x; if x = 1 then Queue.add 3 q) q",
            "1103",
            "()",
        ),
        (
            "let t = Hashtbl.create 1 in List.iter (fun k -> Hashtbl.add t k ()) [\"a\"; \"b\"; \"c\"; \"d\"]; Hashtbl.iter (fun k () -> print_string k) t; Hashtbl.hash (1, [2.5])",
            "adbc",
            "324307430",
        ),
        (
            "0 +\n# 40 \"other.ml\"\n(*\n# 7 \"no\"\n*) assert false",
            "",
            "raise Assert_failure (\"other.ml\", 42, 3)",
        ),
        ("exit 3", "", "Exit(3)"),
    ];
    for &(term, output, value) in SAMPLES.iter().chain(&more) {
        assert_eq!(outcome(Ocaml, term), (output.into(), value.into()), "{term}");
    }
}

#[test]
fn what_ocaml_leaves_to_its_implementation_is_declined() {
    for term in [
        "1. == 1.",
        "Hashtbl.hash succ",
        "Hashtbl.hash Exit",
        "let module M = Map.Make (struct type t = int let compare _ _ = 0 end) in M.(bindings (add 1 0. (singleton 2 0.)))",
        "Hashtbl.hash (Stack.create ())",
        "lazy 1 = lazy (0 + 1)",
    ] {
        assert!(outcome(Ocaml, term).1.starts_with("Declined"), "{term}");
    }
}

/// The inferencer refuses these, and the kernel need not: `rec x. e` for `λx. e`, with its steps.
#[test]
fn a_definition_that_needs_its_own_value_has_an_outcome() {
    for body in ["x", "x + 1", "if x = 0 then 1 else 2", "match x with 0 -> 1 | _ -> 2"] {
        let mut c = super::certificate(Pure, &format!("fun (x : int) -> {body}"));
        let Item { term, root, .. } = c.items[0];
        let (Term::Abs { name, body }, Rule::Abs(fresh)) =
            (c.terms[term].clone(), c.steps[root].rule.clone())
        else {
            panic!("an abstraction")
        };
        let int = c.steps[c.steps[root].premises[0]].ty;
        let claim = Claim { scheme: int, generalise: None };
        c.terms[term] = Term::Rec(vec![Recursive { name, polymorphic: false, body }]);
        let rule = Rec { fresh, claims: vec![claim.clone()], arguments: Default::default() };
        (c.steps[root].rule, c.steps[root].ty, c.items[0].claim) =
            (Rule::Rec(rule.into()), int, claim);
        assert_eq!(super::outcome_of(&c).1, "Unfounded");
    }
}

#[test]
fn recursive_modules_whose_effects_ocaml_would_reorder_are_declined() {
    let program = |second: &str| {
        let text = format!(
            "module rec A : sig val f : int -> int end = struct let () = print_int 1 let f = succ end
             and B : sig {second} end = struct let () = print_int 2 let x = 0 let f = pred end"
        );
        let inferred = crate::infer(&Source::new("main.ml", &text), &Options::default()).unwrap();
        crate::eval::link::link(inferred.certificate(), &super::LIBRARY).err().map(|why| why.0)
    };
    assert_eq!(program("val f : int -> int"), None);
    assert!(program("val x : int").unwrap().contains("another order"));
}

#[test]
fn deep_recursion_and_deep_data_do_not_overflow_the_stack() {
    let term = "let rec up n = if n = 0 then [] else n :: up (n - 1) in let l = up 100000 in l = l, List.length l";
    assert_eq!(outcome(Ocaml, term).1, "(true, 100000)");
}

#[test]
fn the_machine_runs_tail_calls_in_constant_space() {
    let term = "let rec loop n = match n with 0 -> 0 | _ -> let m = n - 1 in if true then loop m else 1 in loop 10000";
    let certificate = super::certificate(Ocaml, term);
    let program = crate::eval::link::link(&certificate, &super::LIBRARY).unwrap();
    let outcome = super::observe(|channels| {
        crate::eval::items(
            &program,
            crate::eval::Runtime::new(channels, u64::MAX),
            |runtime, term, _| crate::eval::semantics::machine::evaluate_within(runtime, term, 4),
        )
    });
    assert_eq!(outcome.1, "0");
}

/// Each `.out` is what `ocaml` prints.
#[test]
fn programs_with_modules_labels_and_gadts_print_what_ocaml_does() {
    macro_rules! programs {
        ($($name:literal)*) => {
            [$((include_str!(concat!("programs/", $name, ".ml")), include_str!(concat!("programs/", $name, ".out")))),*]
        };
    }
    for (program, expected) in programs!("labels" "functors" "packages" "indices") {
        let inferred = crate::infer(&Source::new("main.ml", program), &Options::default());
        let inferred = inferred.unwrap_or_else(|error| panic!("{error}"));
        let mut certificate = inferred.into_certificate();
        assert_eq!(super::outcome_of(&certificate).0, expected);
        for system in [System::Dm, System::DmPrime] {
            certificate = convert(&check(&certificate).unwrap(), system).unwrap();
        }
        assert_eq!(super::outcome_of(&certificate).0, expected);
    }
}
