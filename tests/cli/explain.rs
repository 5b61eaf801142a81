//! `explain`: the steps of inference.

use serde_json::Value;

use super::{Desk, Ran};

fn explain(program: &str, options: &str) -> Ran {
    Desk::new().write("a.ml", program).tycert(format!("explain a.ml {options}").trim_end())
}

fn steps(program: &str, options: &str) -> Value {
    serde_json::from_str(&explain(program, &format!("--json {options}")).out).unwrap()
}

/// The text of each fact with this action.
fn facts<'a>(steps: &'a Value, action: &str) -> Vec<&'a str> {
    let steps = steps["steps"].as_array().unwrap().iter();
    let facts = steps.flat_map(|step| step["facts"].as_array().unwrap());
    facts.filter(|it| it["action"] == action).map(|it| it["text"].as_str().unwrap()).collect()
}

fn clash(program: &str) -> Vec<String> {
    let steps = steps(program, "");
    let equations = steps["clash"].as_array().unwrap().iter();
    equations.map(|it| it["equation"].as_str().unwrap().into()).collect()
}

#[test]
fn each_equation_has_its_unifier() {
    let steps = steps("let apply f = f 1", "");
    assert_eq!(
        facts(&steps, "equation"),
        ["'t2 -> 't3 = 't1", "'t2 = 't4 -> 't5", "int = 't4", "'t5 = 't3"]
    );
    assert_eq!(
        facts(&steps, "unify"),
        ["'t1 := 't2 -> 't3", "'t2 := 't4 -> 't5", "'t4 := int", "'t5 := 't3"]
    );
    assert_eq!(facts(&steps, "generalise"), ["apply : ∀'t3. (int -> 't3) -> 't3"]);
    assert_eq!(steps["signature"], "val apply : (int -> 'a) -> 'a\n");
}

#[test]
fn each_use_has_an_instance_of_its_own() {
    let steps = steps("let id x = x let n = id 1 let b = id true", "");
    assert_eq!(
        facts(&steps, "instantiate"),
        ["id : 't5 -> 't5, with 't5 for 't3", "id : 't7 -> 't7, with 't7 for 't3"]
    );
}

#[test]
fn the_reason_is_given_for_each_variable_that_is_not_generalised() {
    let says = |program, options, words| {
        let text = explain(program, options).succeeds();
        Vec::from_iter(text.split_whitespace()).join(" ").contains(words)
    };
    let weak = "let f = (fun x -> x) (fun y -> y)";
    assert!(says(weak, "", "the value restriction keeps"));
    assert!(!says(weak, "--calculus pure", "value restriction"));
    assert!(says("let empty = List.rev []", "", "relaxed value restriction"));
    assert!(says("let f x = let y = x in y", "", "cannot be generalised"));
    // What is weak within a function is general outside it.
    assert!(!says("let f () = let r = ref [] in r", "", "relaxed"));
}

#[test]
fn a_clash_lists_the_equations_that_lead_to_it_and_no_other() {
    assert_eq!(clash("let g f = (f 1, 'c', f true)"), ["int = 't7", "bool = 't7"]);
    assert_eq!(clash("let f x = x x"), ["'t2 = 't4 -> 't5", "'t2 = 't4"]);
    assert_eq!(clash("let f x = x + 1 let b = f true"), ["'t2 = int", "bool = 't2"]);
    assert_eq!(clash("let n = 1 + true"), ["bool = int"]);
    assert!(clash("let n = 1 + unknown").is_empty());
    let ran = explain("let f x = x x", "").fails(1, "type error");
    assert!(ran.out.contains("'t4 occurs in 't4 -> 't5"), "{}", ran.out);
}

/// A variable is introduced once, before it is used, and is never seen again once it is solved.
#[test]
fn the_steps_of_real_programs_account_for_every_variable() {
    let folders =
        ["examples/programs", "examples/structural"].map(|it| super::repository().join(it));
    for file in folders.iter().flat_map(|folder| folder.read_dir().unwrap()) {
        let steps = steps(&std::fs::read_to_string(file.unwrap().path()).unwrap(), "");
        let (mut known, mut solved) = (0, Vec::new());
        for fact in
            steps["steps"].as_array().unwrap().iter().flat_map(|it| it["facts"].as_array().unwrap())
        {
            let text = fact["text"].as_str().unwrap();
            let mut solving = Vec::new();
            for rest in text.split("'t").skip(1) {
                let after = rest.trim_start_matches(|it: char| it.is_ascii_digit());
                let Ok(n) = rest[..rest.len() - after.len()].parse::<usize>() else { continue };
                known += usize::from(fact["action"] == "fresh");
                assert!(n <= known && !solved.contains(&n), "'t{n} in {fact}");
                solving.extend(after.starts_with(" := ").then_some(n));
            }
            solved.extend(solving);
        }
        assert!(!solved.is_empty() && steps["signature"].is_string());
    }
}

#[test]
fn an_equation_says_where_it_comes_from() {
    let text =
        explain("type t = { a : int } let f r l = if r.a > 0 then 1 :: l else []", "").succeeds();
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    for words in [
        "It is used as a record with the field `a`.",
        "`0` is a constant. It is the right operand of `>`.",
        "It is a condition, so it must be a `bool`.",
        "`1 :: l` is a list. It is a branch of an `if`",
    ] {
        assert!(text.contains(words), "{words} in {text}");
    }
}

#[test]
fn one_definition_can_be_chosen() {
    let program =
        "let a = 'a' module M = struct let f x = let inner = [x] in inner end let b = 1.5";
    for (def, bound) in [("M.f", &["f : ∀'t2. 't2 -> 't2 list"][..]), ("inner", &[])] {
        let steps = steps(program, &format!("--def {def}"));
        assert_eq!(facts(&steps, "generalise").len(), bound.len());
        let equations = facts(&steps, "equation").join("\n");
        assert!(
            equations.contains("list")
                && !equations.contains("char")
                && !equations.contains("float")
        );
    }
    explain(program, "--def c").fails(2, "there are a, M.f, b");
    let later = explain("let a = 1 + true\nlet b x = x", "--def b");
    assert!(later.code == Some(0) && later.out.contains("generalise"), "{later:?}");
}

#[test]
fn what_cannot_be_listed_is_declined() {
    explain("let f x = x", "--calculus hmx").fails(3, "hmx");
    let deep = format!("let n = {}1{}", "succ (".repeat(20_000), ")".repeat(20_000));
    explain(&deep, "").fails(3, "only the first 5000 steps");
}
