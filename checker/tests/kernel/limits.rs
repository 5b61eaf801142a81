//! Small certificates that ask for much, and long ones that ask for little.

use tycert_checker::{Violation, check};
use tycert_schema::*;

use crate::builder;

/// `()`, under Kind GC of this many variables of one kind, which requires 2¹⁴ tags.
fn collected(variables: u32) -> Certificate {
    let mut c = Certificate::new(System::DmPrime, Calculus::Pure);
    let required = (0..1 << 14).map(|n| c.labels.push(format!("T{n}").into())).collect();
    let constraint = Constraint { sort: Sort::Variant, required, allowed: None };
    let kinds =
        vec![Some(c.kinds.push(Kind { constraint, relation: Vec::new() })); variables as usize];
    let (term, unit) =
        (c.terms.push(Term::Literal(Literal::Unit)), c.types.push(Type::Base(Base::Unit)));
    let premise = c.steps.push(Step::new(Rule::Const, term, unit, []));
    let rule = Rule::KindGc(Box::new(Kinding { fresh: Fresh::above(0, variables), kinds }));
    let root = c.steps.push(Step::new(rule, term, unit, [premise]));
    c.items.push(Item {
        binder: Binder::Nothing,
        term,
        claim: Claim { scheme: unit.into(), generalise: None },
        root,
    });
    c
}

#[test]
fn work_that_the_size_does_not_bound_has_a_limit() {
    check(&collected(1 << 14)).unwrap();
    let rejection = check(&collected((1 << 14) + 1)).unwrap_err();
    assert_eq!(rejection.violation, Violation::Limit("kernel work", 1 << 28));
}

/// `λ. … λ. x`, where each parameter has a type of its own.
#[test]
fn every_variable_of_a_long_context_is_found() {
    const DEPTH: u32 = 70;
    for index in 0..=DEPTH {
        let mut c = Certificate::new(System::DmPrime, Calculus::Pure);
        let atoms: Vec<TypeId> =
            (0..=DEPTH).map(|atom| c.types.push(Type::Free(TypeAtom(atom)))).collect();
        let (mut term, mut ty) = (c.terms.push(Term::Bound(index)), atoms[index as usize]);
        let mut root = c.steps.push(Step::new(Rule::Var(List::new()), term, ty, []));
        for (n, &parameter) in (0..DEPTH).zip(&atoms) {
            (term, ty) = (
                c.terms.push(Term::Abs { name: "x".into(), body: term }),
                c.types.push(Type::Arrow(parameter, ty)),
            );
            root = c.steps.push(Step::new(
                Rule::Abs(Fresh::above(DEPTH - 1 - n, 1)),
                term,
                ty,
                [root],
            ));
        }
        c.items.push(Item {
            binder: Binder::Nothing,
            term,
            claim: Claim { scheme: ty.into(), generalise: None },
            root,
        });
        let expected = (index == DEPTH).then_some(Violation::Unbound(DEPTH));
        assert_eq!(check(&c).err().map(|rejection| rejection.violation), expected);
    }
}

/// A type with 2⁶⁴ leaves, as a tree.
#[test]
fn a_shared_type_is_opened_and_searched_once_for_each_node() {
    let mut c = Certificate::new(System::DmPrime, Calculus::Ocaml);
    let leaves = [Type::Bound(0), Type::Free(TypeAtom(0))].map(|leaf| c.types.push(leaf));
    let [body, opened] = leaves
        .map(|leaf| (0..64).fold(leaf, |half, _| c.types.push(Type::Tuple([half, half].into()))));
    let scheme: Polytype = c.schemes.push(Scheme { kinds: vec![None], body }).into();
    let held = Constructor { name: "K".into(), kinds: Vec::new(), arguments: [body].into() };
    let definition = Definition::Variant(vec![held]);
    c.declarations.push(Declaration {
        name: "t".into(),
        origin: Origin::Program,
        parameters: vec!["a".into()],
        definition,
    });
    c.assumptions.push(Assumption { name: "g".into(), origin: Origin::Given, scheme });
    let term = c.terms.push(Term::Free(TermAtom(0)));
    let root = c.steps.push(Step::new(Rule::Var([leaves[1]].into()), term, opened, []));
    c.items.push(Item {
        binder: Binder::Nothing,
        term,
        claim: Claim { scheme, generalise: Some(Fresh::above(0, 1)) },
        root,
    });
    assert_eq!(check(&c).unwrap().certificate(), &c);
}

/// A charge that falls lets a small file take a long time. One that rises may decline a
/// certificate that an earlier release accepted.
#[test]
fn each_sort_of_work_is_charged() {
    let sorts = [
        ("parameters", "(type t 3 (variant (K)))", 29),
        ("hidden kinds", "(type t 0 (variant (K [(variant [A B C] [A B C] (A int) (B int) (C int))] #0)))", 37),
        ("variance", "(type t 1 (variant (K (-> #0 #0) (* #0 #0 #0) (lazy #0))))", 94),
        ("fields", "(type t 0 (record int int int)) (row forms (record t))", 20),
        ("opening a type", "(assume (all [.] (* #0 #0 #0))) (item (var (* int int int) g0 [int]))", 12),
        (
            "opening a kind",
            "(kinded 0 (variant [A] [A B C] (A int) (B int) (C int)))
             (assume (all [(variant [A] [A B C] (A #1) (B #1) (C #1)) .] #0)) (item (var a0 g0 [a0 int]))",
            26,
        ),
        (
            "opening a constraint",
            "(calculus hmx) (system hmx) (type reference 1 (abstract [=]))
             (name (by (witness true (exists 1 [(#0 int)]) [int] (each true [(int int)] (reflexivity true (<= int int)))))
               (forall-intro (exists 1 [(#0 int)]) (forall 1 [(#0 int)] int) true @0:0 (const [(a0 int)] int 1)))",
            16,
        ),
    ];
    for (sort, text, work) in sorts {
        assert_eq!(check(&builder::certificate(text)).unwrap().work(), work, "{sort}");
    }
}

/// Functor n applies functor n − 1 to its own result, so its type has 2ⁿ applications.
fn chain(length: usize) -> Certificate {
    let mut text = "(type empty 0 (signature)) (scope s0 null x0) (type x0 0 (abstract) (in s0))
        (type t0 0 (abstract) (in s0)) (type f0 0 (functor s0 empty t0)) (assume f0)"
        .to_owned();
    for (m, n) in (0..length).zip(1..) {
        text += &format!(
            "(scope s{n} null x{n}) (type x{n} 0 (abstract) (in s{n}))
             (realise once{n} s{n} (x{m} x{n})) (type half{n} 0 (abstract) (in s{n}) (of t{m} once{n}))
             (realise twice{n} s{n} (x{m} half{n})) (type t{n} 0 (abstract) (in s{n}) (of t{m} twice{n}))
             (type f{n} 0 (functor s{n} empty t{n}))
             (module (functor f{n} (let-module t{n} (apply half{n} once{n} (var f{m} g{m}) (some empty))
               (apply t{n} twice{n} (var f{m} g{m}) (some empty)))))"
        );
    }
    builder::certificate(&text)
}

#[test]
fn a_chain_of_functors_is_not_expanded() {
    let [short, long] = [15, 30].map(|length| check(&chain(length)).unwrap().work());
    assert!(long < 4 * short, "{short} then {long}");
}

/// `type 'a id = 'a and t = t id` has no head.
#[test]
#[ignore = "runs to the limit on work"]
fn a_sealed_type_that_unfolds_for_ever_is_declined() {
    let text = "(type id 1 (abstract [=])) (type t 0 (abstract))
        (realise phi null (id #0) (t (id t))) (item (seal t phi 1))";
    let rejection = check(&builder::certificate(text)).unwrap_err();
    assert_eq!(rejection.violation, Violation::Limit("kernel work", 1 << 28));
}

#[test]
#[ignore = "takes a gigabyte"]
fn the_number_of_types_has_a_limit() {
    const BASES: u32 = 11;
    let mut c = Certificate::new(System::DmPrime, Calculus::Pure);
    (0..(1 << 23) - BASES).for_each(|atom| _ = c.types.push(Type::Free(TypeAtom(atom))));
    check(&c).unwrap();
    c.types.push(Type::Bound(0));
    assert_eq!(check(&c).unwrap_err().violation, Violation::Limit("types", 1 << 23));
}
