use tycert::{ErrorClass, Options};

use crate::{certified, pure};

#[track_caller]
fn fails(program: &str, options: &Options, class: ErrorClass, words: &[&str]) {
    let error = certified(program, options).expect_err(program);
    let report = error.to_string();
    assert!(error.class() == class && words.iter().all(|it| report.contains(it)), "{report}");
}

#[test]
fn a_type_error_has_its_place_its_types_and_its_reason() {
    for (program, words) in [
        (
            "let a = 1\nlet b = a +. 2.",
            &["a.ml:2:9", "expected `float`, found `int`", "own literals"][..],
        ),
        ("let f (l : int list) : bool list = l", &["`int` is not compatible with `bool`"]),
        ("let f x = x x", &["occurs inside"]),
        ("let x = succ 1 2", &["`int -> int`", "too many arguments"]),
        ("let f = function 0 -> 0 | \"\" -> 1", &["this pattern has type `string`"]),
        ("let f = (function `A -> 1) `B", &["does not allow the tag `B"]),
        ("let l = [ `A 1; `A true ]", &["`bool`", "`int`"]),
        ("let l = [ `A; `A 1 ]", &["the tag `A would both have and lack an argument"]),
        ("let n = (object method a = 1 end)#b", &["lacks the method b"]),
        ("let f x = (x : [ `A | `B ] :> [ `A ])", &["is not a subtype of", "the tag `B"]),
        ("let f : 'a. 'a -> 'a = succ", &["less general than `'a. 'a -> 'a`"]),
        ("type t = A let x = A module M = struct type t = B let y : t = x end", &["`t/2`"]),
    ] {
        fails(program, &Options::default(), ErrorClass::Type, words);
    }
    fails("{ a = 1 }.b", &pure(), ErrorClass::Type, &["lacks the field b"]);
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    for (program, meant) in [
        ("let length = 1 let x = lenght", "length"),
        ("let x = List.fold_lft", "fold_left"),
        ("let x = Lsit.map", "List"),
        ("let x : strnig = \"\"", "string"),
        ("type t = Leaf | Node let x = Laef", "Leaf"),
        ("type t = { width : int } let f r = r.widht", "width"),
    ] {
        fails(
            program,
            &Options::default(),
            ErrorClass::Type,
            &[&format!("did you mean `{meant}`?")],
        );
    }
}

#[test]
fn the_value_restriction_is_blamed_only_when_it_is_the_cause() {
    let weak = "let f = List.map (fun x -> x) let a = f [ 1 ]";
    let words = ["value restriction keeps `f`", "--calculus pure"];
    fails(&format!("{weak} let b = f [ true ]"), &Options::default(), ErrorClass::Type, &words);
    let other = certified(&format!("{weak} let b = f true"), &Options::default()).unwrap_err();
    assert!(!other.to_string().contains("value restriction"), "{other}");
}

#[test]
fn what_is_not_supported_is_declined_by_name() {
    for (program, construct) in [
        ("class c = object end", "classes"),
        ("let x = [%here]", "extension"),
        ("module M = Mutex", "`Mutex`, which the prelude lacks"),
        ("type t = < m : 'a. [ `A of 'a ] >", "a polymorphic method"),
        (
            "module type S = sig type t end let f l = (l : (module S with type t = int) list :> (module S) list)",
            "package types inside another type",
        ),
        ("module F (X : sig end) = struct type t = T let r = ref (`A T) end", "a weak variant"),
        (
            "module F (X : sig type t end) = struct module type S = sig val x : X.t end end \
             module R = F (struct type t end)",
            "making a module type abstract",
        ),
    ] {
        fails(program, &Options::default(), ErrorClass::Declined, &[construct, "^"]);
    }
}

#[test]
fn an_unused_parameter_in_an_invariant_position_varies_only_in_version_1() {
    let types = "type 'a u = U type 'a t = T of 'a * 'a u Queue.t";
    for usage in ["let f x = (x : [ `A ] t :> [ `A | `B ] t)", "let x : 'a t = Obj.magic 0"] {
        crate::certified(&format!("{types} {usage}"), &Options::default()).unwrap();
        let program = format!("{types} {usage} let labelled ~x = x");
        fails(&program, &Options::default(), ErrorClass::Declined, &["an unused parameter", "^"]);
    }
    let sealed = format!("module M : sig type +'a t end = struct {types} end");
    fails(&sealed, &Options::default(), ErrorClass::Declined, &["an unused parameter", "^"]);
}

#[test]
fn a_weak_variant_of_a_functor_is_blamed_on_its_definition() {
    let program = "module F (X : sig end) = struct type t = T let r = ref (`A T) end\nlet y = 0";
    fails(program, &Options::default(), ErrorClass::Declined, &["a.ml:1:52"]);
}

#[test]
fn pure_declines_state() {
    for term in [
        "ref 1",
        "[| 1 |]",
        "Hashtbl.create 1",
        "fun (x : int array) -> x",
        "object end",
        "Sys.argv",
    ] {
        fails(term, &pure(), ErrorClass::Declined, &["in the calculus `pure`"]);
    }
}
