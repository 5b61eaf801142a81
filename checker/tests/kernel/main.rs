//! What the kernel accepts and rejects. No inferencer has a part in it.
//!
//! A file of `cases` is a table of twins. Under each heading is a certificate in the notation of
//! `builder`, where `{a|b}` is `a` in the valid twin and `b` in the forged one. After `=>` comes
//! how the kernel's violation starts. A case with no braces is only accepted.

mod builder;
mod damage;
mod equations;
#[cfg(feature = "tools")]
mod explanations;
mod hmx;
mod limits;
mod link;
mod modules;
mod reader;
mod verified;

use tycert_checker::{Rejection, Violation, check};
use tycert_schema::{Base, Certificate, Encoding, Type};

/// The text with one side of each `{a|b}`.
fn twin(text: &str, side: usize) -> String {
    let mut pieces = text.split('{');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |done, piece| {
        let (choice, rest) = piece.split_once('}').unwrap();
        done + choice.split('|').nth(side).unwrap() + rest
    })
}

/// The verdict, which the binary encoding does not change, and which the tools can show.
fn verdict(certificate: &Certificate) -> Result<(), Rejection> {
    assert_eq!(&Certificate::decode(&certificate.encode(Encoding::Binary)).unwrap(), certificate);
    let verdict = check(certificate);
    #[cfg(feature = "tools")]
    {
        use tycert_checker::{RenderOptions, convert, explain, render};
        use tycert_schema::System::{Dm, DmPrime, Ground};
        let picture = render(certificate, &RenderOptions::new()).unwrap();
        assert_eq!(picture.failure().is_some(), verdict.is_err());
        match &verdict {
            Err(rejection) => assert!(explain(certificate, rejection).starts_with("rejected at ")),
            Ok(verdict) => {
                for &to in if certificate.hmx.is_some() { &[Ground][..] } else { &[Dm, DmPrime] } {
                    let converted = convert(verdict, to).unwrap();
                    let verdict = check(&converted).map_err(|fault| explain(&converted, &fault));
                    convert(&verdict.unwrap(), if to == Dm { DmPrime } else { to }).unwrap();
                }
            }
        }
    }
    verdict.map(drop)
}

fn table(text: &str) {
    let (preamble, cases) = text.split_once("# ").unwrap();
    let mut faults = Vec::new();
    for case in cases.split("\n# ") {
        let (heading, body) = case.split_once('\n').unwrap();
        let (body, expected) =
            body.split_once("=>").map_or((body, None), |(body, it)| (body, Some(it.trim())));
        assert_eq!(body.contains('{'), expected.is_some(), "{heading}");
        println!("{heading}");
        let judge =
            |side| verdict(&builder::certificate(&(preamble.to_owned() + &twin(body, side))));
        if let Err(rejection) = judge(0) {
            faults.push(format!("{heading}: the valid twin is rejected: {rejection}"));
        }
        let found =
            expected.map(|_| judge(1).map_or_else(|it| it.to_string(), |()| "accepted".into()));
        if let Some((expected, found)) =
            expected.zip(found).filter(|(expected, found)| !found.starts_with(expected))
        {
            faults.push(format!("{heading}: expected {expected}, found {found}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_rejection_holds_the_types_that_it_speaks_of() {
    let rejection = check(&builder::certificate("(item (const bool 1))")).unwrap_err();
    let Violation::Mismatch { expected, found } = rejection.violation else {
        panic!("{rejection}")
    };
    let types = [expected, found].map(|id| rejection.types[id.0 as usize].clone());
    assert_eq!(types, [Type::Base(Base::Int), Type::Base(Base::Bool)]);
}

#[test]
fn a_verdict_names_the_layers_that_it_rests_on() {
    let gadt = "(type t 0 (indexed (K [.] t)))";
    let cases = [
        ("(item (form (~ m int int) (~ m) [int int] (some (-> int int))))".into(), "core"),
        (format!("{gadt} (item (form t (construct t 0) [int]))"), "core"),
        ("(item (coerce int 1 (equal int int)))".into(), "core subtyping"),
        ("(type s 0 (signature)) (item (structure s))".into(), "core modules"),
        (
            "(type t 0 (abstract)) (realise phi null (t int)) (item (seal t phi 1))".into(),
            "core modules",
        ),
        ("(scope s null)".into(), "core modules"),
        ("(module 1)".into(), "core modules"),
        ("(item (let-module int 1 1))".into(), "core modules"),
        ("(item (cast int 1 (reflexivity int int)))".into(), "core equations"),
        (
            format!("{gadt} (destructure (some t) (refine t (construct t 0) @0:0))"),
            "core equations",
        ),
    ];
    for (text, layers) in cases {
        assert_eq!(
            check(&builder::certificate(&text)).unwrap().layers().join(" "),
            layers,
            "{text}"
        );
    }
}

macro_rules! tables {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            table(include_str!(concat!("cases/", stringify!($name), ".txt")));
        }
    )*
        const TABLES: &[&str] = &[$(include_str!(concat!("cases/", stringify!($name), ".txt"))),*];
    };
}

tables! {
    claims terms polymorphism declarative state forms patterns declarations kinds structural objects
    subtyping numbers constrained entailment ground
    labels fields rows indexed refinement proofs local_exceptions
    signatures sealing functors instances packages recursive_modules
}
