//! What `let rec` may bind. The verdicts are those of `ocamlc`.

use crate::source::Source;
use crate::syntax::ast::{Expr, ItemKind, Label, Path};
use crate::syntax::recursion::{Known, RecursionCheck};
use crate::syntax::{Interner, parse_implementation};

fn allowed(bindings: &str) -> bool {
    let (source, mut names) =
        (Source::new("a.ml", &format!("let rec {bindings}")), Interner::default());
    let parsed = parse_implementation(&source, &mut names).unwrap();
    let ItemKind::Let { bindings, .. } = &parsed.root[0].kind else { unreachable!() };
    let is_ref = |expr| matches!(parsed.ast[expr], Expr::Var(path) if &names[path.symbol] == "ref");
    // Names stand in for types: `Unboxed` is so, a field `x` is a float, and `~later` skips a label.
    let named = |path: Path, name| &names[path.symbol] == name;
    let known = Known {
        is_ref: &is_ref,
        may_hold_floats: &|_| false,
        is_float_record: &|it| matches!(&parsed.ast[it], Expr::Record { fields, .. } if named(fields[0].0, "x")),
        is_unboxed: &|it| matches!(parsed.ast[it], Expr::Construct(path, _) if named(path, "Unboxed")),
        is_extension: &|it| matches!(parsed.ast[it], Expr::Construct(path, _) if named(path, "E")),
        omits_argument: &|it| matches!(&parsed.ast[it], Expr::Apply(_, xs) if xs[0].label != Label::None),
        copies_module: &|_| false,
    };
    RecursionCheck::default().check(&parsed.ast, bindings, known).is_ok()
}

#[test]
fn a_group_may_be_stored_or_closed_over() {
    for bindings in [
        "x = 1 :: x",
        "x = 1 :: y and y = 2 :: x",
        "x = ref (fun () -> !x ())",
        "x = lazy (Lazy.force x)",
        "x = { next = x }",
        "f = let g = fun y -> f y in g",
        "f = (print_newline (); fun y -> f y)",
        "x = (x; 1)",
        "x = let y = x in 1 :: y",
        "x = 1 :: (if c then x else [])",
        "x = 1 :: (match x with y -> y)",
        "x = Some (let* y = a in x)",
        "f = g ~later:f",
        "f : type a. a -> a = fun ?(y = f) x -> f x",
        "x = Unboxed (1 :: x)",
        "x = (module struct let y = x end)",
        "x = (module functor () -> (val x))",
        "x = let module M = struct let y = x end in 1 :: x",
    ] {
        assert!(allowed(bindings), "{bindings}");
    }
}

#[test]
fn anything_goes_that_does_not_mention_the_group() {
    for bindings in ["x = f 1", "x = let x = 1 in x + 1", "x = f (fun x -> x)", "x = M.x"] {
        assert!(allowed(bindings), "{bindings}");
    }
}

#[test]
fn a_group_may_not_be_inspected_or_returned() {
    for bindings in [
        "x = x",
        "x = x + 1",
        "x = y and y = 1",
        "x = 1 :: f x",
        "x = Some (f (fun () -> x))",
        "x = let y = x in y",
        "x = let y = [x] in Some (f y)",
        "x = let (a, b) = x in (b, a)",
        "x = { x with a = 1 }",
        "x = lazy x",
        "x = Unboxed x",
        "r = { x = y } and y = 1.",
        "x = (module (val x))",
        "x = (module F (struct let y = x end))",
        "x = let module M = (val x) in M.E",
        "x = object method m = x end",
        "x = let rec y = [x] and z = (f y, 1) in []",
        "x = let module M = struct let y = x end in 1 :: M.y",
    ] {
        assert!(!allowed(bindings), "{bindings}");
    }
}

#[test]
fn a_recursive_value_needs_a_known_size() {
    for bindings in [
        "f = if c then fun x -> f x else fun x -> x",
        "x = match c with _ -> 1 :: x",
        "x = let y = 1 :: x in z",
        "x = let (y : t) = 1 :: x in y",
    ] {
        assert!(!allowed(bindings), "{bindings}");
    }
}

#[test]
fn a_deep_right_hand_side_is_checked() {
    let heads: String = (0..100_000).map(|n| format!("v{n} :: ")).collect();
    assert!(allowed(&format!("x = {heads} x")));
    assert!(!allowed(&format!("x = {heads} f x")));
}
