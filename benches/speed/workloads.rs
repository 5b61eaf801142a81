//! The programs and derivations that are measured, each at any size.

use tycert_schema::*;

/// A family of OCaml programs, and the size at which it is compared with ocamlc.
pub struct Family {
    pub name: &'static str,
    pub size: usize,
    pub program: fn(usize) -> String,
}

pub const FAMILIES: [Family; 4] = [
    Family { name: "definitions", size: 15_000, program: definitions },
    Family { name: "lets", size: 10_000, program: lets },
    Family { name: "literal", size: 100_000, program: literal },
    Family { name: "tags", size: 2_000, program: tags },
];

fn lines(numbers: std::ops::Range<usize>, line: impl Fn(usize) -> String) -> String {
    numbers.map(|i| line(i) + "\n").collect()
}

/// Many recursive polymorphic functions over a data type, seven lines each.
fn definitions(n: usize) -> String {
    let function = |i: usize| {
        let (half, previous) = (i / 2, i - 1);
        format!(
            "let rec map{i} f t =\n  match t with\n  | Leaf -> map{half} f Leaf\n  \
             | Node (l, x, r) ->\n    let pair y = (y, f x) in\n    let (_, y) = pair {i} in\n    \
             Node (map{i} f l, y, map{previous} f r)"
        )
    };
    format!(
        "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree\n\
         let map0 f t = match t with Leaf -> Leaf | Node (_, x, _) -> Node (Leaf, f x, Leaf)\n{}",
        lines(1..n, function)
    )
}

/// Nested polymorphic lets: a deep derivation under a long context.
fn lets(n: usize) -> String {
    let lets = lines(1..n, |i| format!("  let f{i} x = f{} (f{} x) in", i - 1, i / 2));
    format!("let main =\n  let f0 x = x in\n{lets}  f{} 0\n", n - 1)
}

/// One long list.
fn literal(n: usize) -> String {
    format!("let xs = [\n{}]\n", lines(0..n, |i| format!("  ({i}, \"s\");")))
}

/// A match on many tags, used once with each.
fn tags(n: usize) -> String {
    let cases = lines(0..n, |i| format!("  | `T{i} x -> x + {i}"));
    format!(
        "let f = function\n{cases}let main = [\n{}]\n",
        lines(0..n, |i| format!("  f (`T{i} 0);"))
    )
}

/// A type with 2^(2^n) leaves as a tree, and 2^n nodes as a graph.
pub fn doubling(n: usize) -> String {
    let lets = lines(0..n, |i| format!("  let f{} x = f{i} (f{i} x) in", i + 1));
    format!("let main =\n  let f0 x = (x, x) in\n{lets}  let _ = f{n} 0 in 0\n")
}

/// A DM derivation for `(λx. x) ((λx. x) (… (λx. x)))` in which every argument is
/// generalised, and then instantiated at the variable of the generalisation around it.
pub fn detours(n: u32) -> Certificate {
    let mut c = Certificate::new(System::Dm, Calculus::Pure);
    let x = c.terms.push(Term::Bound(0));
    let identity = c.terms.push(Term::Abs { name: "x".into(), body: x });
    let bound = c.types.push(Type::Bound(0));
    let body = c.types.push(Type::Arrow(bound, bound));
    let scheme = c.schemes.push(Scheme { kinds: vec![None], body });
    let identity_at = |c: &mut Certificate, ty: TypeId| {
        let arrow = c.types.push(Type::Arrow(ty, ty));
        let taut = c.steps.push(Step::new(Rule::Taut, x, ty, []));
        (c.steps.push(Step::new(Rule::Abs(Fresh::above(0, 1)), identity, arrow, [taut])), arrow)
    };

    let innermost = c.types.push(Type::Free(TypeAtom(n)));
    let (mut term, (mut step, _)) = (identity, identity_at(&mut c, innermost));
    for atom in (0..n).rev() {
        let general =
            c.steps.push(Step::new(Rule::Gen(Fresh::above(atom + 1, 1)), term, scheme, [step]));
        let variable = c.types.push(Type::Free(TypeAtom(atom)));
        let ty = c.types.push(Type::Arrow(variable, variable));
        let inst =
            Rule::Inst(Box::new(Instantiation { fresh: None, arguments: [variable].into() }));
        let argument = c.steps.push(Step::new(inst, term, ty, [general]));
        let (function, _) = identity_at(&mut c, ty);
        term = c.terms.push(Term::App(identity, term));
        step = c.steps.push(Step::new(Rule::App, term, ty, [function, argument]));
    }
    let root = c.steps.push(Step::new(Rule::Gen(Fresh::above(0, 1)), term, scheme, [step]));
    let claim = Claim { scheme: scheme.into(), generalise: None };
    c.items.push(Item { binder: Binder::Nothing, term, claim, root });
    c
}
