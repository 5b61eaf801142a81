//! What valid programs are read as.

use super::reprinted;
use crate::source::Source;

#[track_caller]
fn assert_read(table: &[(&str, &str)]) {
    for (text, expected) in table {
        let read = reprinted(&Source::new("a.ml", text)).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(read, *expected, "{text}");
    }
}

/// Asserts that both texts of each pair have the same tree.
#[track_caller]
fn assert_alike(table: &[(&str, &str)]) {
    for (text, explicit) in table {
        assert_read(&[(text, &reprinted(&Source::new("a.ml", explicit)).unwrap())]);
    }
}

#[test]
fn every_sample_survives_printing() {
    for sample in include_str!("samples.txt").lines() {
        let printed = reprinted(&Source::new("a.ml", sample)).unwrap_or_else(|it| panic!("{it}"));
        assert_read(&[(&printed, &printed)]);
    }
}

#[test]
fn each_level_of_operators_binds_tighter_than_the_one_before() {
    const LEFT: bool = true;
    let levels: [(&[&str], bool); 9] = [
        (&[":="], !LEFT),
        (&["||", "or"], !LEFT),
        (&["&&", "&"], !LEFT),
        (&["=", "<", ">", "!=", "|>", "&&&", "$", ">>="], LEFT),
        (&["@", "^", "@@"], !LEFT),
        (&["::"], !LEFT),
        (&["+", "-", "+.", "-.", "+=", "-->"], LEFT),
        (&["*", "/", "%", "mod", "land", "lor", "lxor", "*."], LEFT),
        (&["**", "lsl", "lsr", "asr", "***"], !LEFT),
    ];
    let operators = || {
        let ranked = levels.iter().enumerate();
        ranked.flat_map(|(rank, &(level, left))| level.iter().map(move |op| (op, rank, left)))
    };
    for (first, first_rank, left) in operators() {
        for (second, second_rank, _) in operators() {
            let explicit = if first_rank > second_rank || (first_rank == second_rank && left) {
                format!("(a {first} b) {second} c")
            } else {
                format!("a {first} (b {second} c)")
            };
            assert_alike(&[(&format!("a {first} b {second} c"), &explicit)]);
        }
    }
}

#[test]
fn keywords_reach_as_far_as_in_ocaml() {
    assert_alike(&[
        ("if a then b else c; d", "(if a then b else c); d"),
        ("if a then if b then c else d", "if a then (if b then c else d)"),
        ("if a then b else c, d", "if a then b else (c, d)"),
        ("if a then b := c", "if a then (b := c)"),
        ("a + let x = b in c; d", "a + (let x = b in (c; d))"),
        ("let x = a in b;, c; d", "((let x = a in b), c); d"),
        ("fun x -> a; b", "fun x -> (a; b)"),
        ("function A -> function B -> a | C -> b", "function A -> (function B -> a | C -> b)"),
        ("a.b <- c, d; e", "(a.b <- (c, d)); e"),
        ("- f x ** y", "(- (f x)) ** y"),
        ("f !a.b c#d", "f ((!a).b) (c#d)"),
        ("assert a = b", "(assert a) = b"),
    ]);
}

#[test]
fn patterns_and_types_have_their_own_precedences() {
    assert_alike(&[
        ("fun (A x :: y, z | w as v) -> 0", "fun (((((A x) :: y), z) | w) as v) -> 0"),
        ("fun (x as y, z) -> 0", "fun ((x as y), z) -> 0"),
        ("type t = a * b list -> c -> d as 'e", "type t = ((a * (b list)) -> (c -> d)) as 'e"),
    ]);
    assert_read(&[("type t = A of a * b | B of (a * b)", "type t = | A of a * b | B of (a * b)")]);
}

#[test]
fn sugar_is_expanded() {
    assert_read(&[
        ("-1, - x, -. 1.5, f -1", "((-1), ((~-) x), (-1.5), ((-) f 1))"),
        ("a.(i) <- s.[j]", "(Array.set a i (String.get s j))"),
        ("let f x : t = e", "let f = (fun x -> (e : t))"),
        ("let x : t = e", "let (x : t) = (e : t)"),
        ("{ x; M.y }", "{x = x; M.y = y}"),
        ("let+ x : t = a and+ y in e", "(let+ (x : t) = a and+ y = y in e)"),
        ("f ~x ?y", "(f ~x:x ?y:y)"),
        ("fun ~x ?(y : t = 1) -> e", "(fun ~x:x -> (fun ?y:((y : t) = 1) -> e))"),
        ("let f : type a. a t = e", "let f : 'a. ('a) t = (fun (type a) -> (e : (a) t))"),
        ("a.{i, j} <- b.{k}", "(Bigarray.Array2.set a i j (Bigarray.Array1.get b k))"),
        ("(module M : S)", "((module M) : (module S))"),
        ("module F (X : S) : T = G ()", "module F = (functor (X : S) -> (G(struct  end) : T))"),
        ("begin end x", "((()) x)"),
    ]);
}

#[test]
fn textbook_spellings_are_functions() {
    assert_alike(&[
        ("λx. x", "fun x -> x"),
        ("\\x y. x y", "fun x y -> x y"),
        ("λf.λx.f x", "fun f x -> f x"),
        ("\\f.\\x.f (f x)", "fun f x -> f (f x)"),
        ("λr.!r", "fun r -> !r"),
        ("λx.(x, x)", "fun x -> (x, x)"),
        ("λ(a, b)._a", "fun (a, b) -> _a"),
        ("λx : int -> int. x", "fun (x : int -> int) -> x"),
        ("(λx.x) 1", "(fun x -> x) 1"),
        ("(λx.x) λy.y", "(fun x -> x) (fun y -> y)"),
        ("f a \\y. y b", "f a (fun y -> y b)"),
        ("λx.Some x", "fun x -> Some x"),
        ("let id = λx.x in id", "let id = fun x -> x in id"),
    ]);
    assert_read(&[("rec f x y. f y x", "(rec f. (fun x -> (fun y -> (f y x))))")]);
}

#[test]
fn literals_have_ocamls_values() {
    assert_read(&[
        ("0x1F, 0o17, 0b1_1, 1_000", "(31, 15, 3, 1000)"),
        ("4611686018427387904, 0x7FFFFFFFFFFFFFFF", "((-4611686018427387904), (-1))"),
        ("-2147483648l, 0xFFFFFFFFl, 1L, 1n", "((-2147483648l), (-1l), 1L, 1n)"),
        ("1., 1e3, 0x1.8p1, 0x1p-1074", "(1.0, 1000.0, 3.0, 5e-324)"),
        (r"'\n', '\065', '\x41', '\o101', '\''", r"('\010', 'A', 'A', 'A', '\039')"),
        ("\"\\u{e9}é\\q\"", r#""\195\169\195\169\092q""#),
        ("\"a\\\n   b\r\nc\"", r#""ab\013\010c""#),
        (r"{id|\n|}|id}", r#""\092n|}""#),
    ]);
}

#[test]
fn comments_attributes_and_directives_leave_no_trace() {
    assert_alike(&[
        (r#"(* a (* b *) "*)" '"' {|*)|} it's *) x"#, "x"),
        ("let[@a] x = 1 [@b [1]] [@@c \"]\"] [@@@d]", "let x = 1"),
        (r#"(* '\000''"' *) x (* '"' *)"#, "x"),
        (r#"(* {%sql|count(*)|} {%a.b c|"|c} *) x"#, "x"),
        ("x [@a: val x : t] [@b? Some y when z] [@c.let 1g, y <- a ## b] [@d val x : t]", "x"),
        ("type t = [ `A ] [@a]", "type t = [ `A ]"),
        ("# 1 \"a.mll\"\nx", "x"),
    ]);
}

#[test]
fn newer_syntax_means_what_the_older_does() {
    assert_alike(&[
        ("f ~(x : t) ~(y :> u)", "f ~x:(x : t) ~y:(y :> u)"),
        ("f object end#m", "f (object end)#m"),
        ("external f : 'a. 'a = \"f\"", "external f : 'a = \"f\""),
        ("type t = A : 'a 'b. 'a * 'b -> t", "type t = A : 'a * 'b -> t"),
        ("module type S = () -> (X : A) () -> B", "module type S = functor () (X : A) () -> B"),
    ]);
}

#[test]
fn line_directives_are_found_outside_comments_and_strings() {
    let text = "# 7 \"a.mll\" 1\r\nx (*\n# 8 \"b\" *) {|\n# 9 \"c\"|}\n#10\"d\"";
    let found = crate::syntax::line_directives(text);
    let found: Vec<_> = found.iter().map(|it| (it.next_line, it.number, &*it.file)).collect();
    assert_eq!(found, [(15, 7, "a.mll"), (text.len(), 10, "d")]);
}
