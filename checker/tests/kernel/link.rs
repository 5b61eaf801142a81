//! What the linker accepts and rejects. Its table of twins is read as the others are, but a case
//! has several certificates, each of which the kernel accepts.
//!
//! | | |
//! | --- | --- |
//! | `--- U` | starts the certificate of the unit `U`; with no name, one that names no unit |
//! | `(val x σ)`, `(exn E τ…)` | an assumption or an exception, with its name |
//! | `U.x` | a name that comes from the unit `U` |
//! | `U:y`, `prelude:y`, `external:y`, `program:y` | the name `y`, with that origin |
//!
//! After `=>` come words that the fault has.

use tycert_checker::{Linker, check};
use tycert_schema::*;

use crate::{builder, twin};

const CASES: &str = include_str!("links.txt");

fn source(written: &str) -> (Name, Origin) {
    let (origin, name) = match (written.split_once(':'), written.split_once('.')) {
        (Some(both), _) => both,
        (None, Some((unit, _))) => (unit, written),
        (None, None) => ("program", written),
    };
    let origin = match origin {
        "program" => Origin::Program,
        "prelude" => Origin::Prelude,
        "external" => Origin::External("primitive".into()),
        unit => Origin::Unit(unit.into()),
    };
    (name.into(), origin)
}

/// The text with `plain` for each `named` and the word after it, and those words.
fn without_names(text: &str, named: &str, plain: &str) -> (String, Vec<String>) {
    let mut pieces = text.split(named);
    let (mut text, mut names) = (pieces.next().unwrap().to_owned(), Vec::new());
    for piece in pieces {
        let (name, rest) = piece.split_at(piece.find([' ', ')']).unwrap());
        text.extend([plain, rest]);
        names.push(name.to_owned());
    }
    (text, names)
}

fn unit(section: &str) -> Certificate {
    let (name, text) = section.split_once('\n').unwrap();
    let (text, values) = without_names(text, "(val ", "(assume");
    let (text, exceptions) = without_names(&text, "(exn ", "(exception");
    let is_bare = name.is_empty() || text.contains("(unit ");
    let mut c = builder::certificate(&if is_bare { text } else { text + "(unit)" });
    c.unit.iter_mut().for_each(|unit| unit.name = name.trim().into());
    for id in (0..c.declarations.len() as u32).map(DeclarationId) {
        let it = &mut c.declarations[id];
        (it.name, it.origin) = source(&it.name);
    }
    for (x, name) in (0..).map(TermAtom).zip(values) {
        (c.assumptions[x].name, c.assumptions[x].origin) = source(&name);
    }
    for (id, name) in (0..).map(ExceptionId).zip(exceptions) {
        (c.exceptions[id].constructor.name, c.exceptions[id].origin) = source(&name);
    }
    c
}

/// The heading of each case, its text, and the words of its fault.
fn cases() -> impl Iterator<Item = (&'static str, &'static str, Option<&'static str>)> {
    CASES.strip_prefix("# ").unwrap().split("\n# ").map(|case| {
        let (heading, body) = case.split_once('\n').unwrap();
        body.split_once("=>").map_or((heading, body, None), |it| (heading, it.0, Some(it.1)))
    })
}

fn units(body: &str, side: usize) -> Vec<Certificate> {
    twin(body, side).split("---").skip(1).map(unit).collect()
}

/// The faults, if there are any. The tools can show either answer.
fn link<'c>(units: impl IntoIterator<Item = (usize, &'c Certificate)>) -> Result<(), String> {
    let mut linker = Linker::default();
    for (n, certificate) in units {
        linker.add(&format!("{n:05}.tyc"), &check(certificate).unwrap());
    }
    let answer = linker.link();
    #[cfg(feature = "tools")]
    match &answer {
        Ok(linked) => assert!(linked.assumptions().items.is_empty()),
        Err(unlinked) => assert!(unlinked.to_string().contains(".tyc"), "{unlinked}"),
    }
    answer.map(drop).map_err(|it| format!("{it:?}").rsplit_once("faults: ").unwrap().1.to_owned())
}

#[test]
fn links() {
    let mut faults = Vec::new();
    for (heading, body, expected) in cases() {
        assert_eq!(body.contains('{'), expected.is_some(), "{heading}");
        println!("{heading}");
        // Neither the order of the files nor that in which they are added decides.
        let judge = |side| {
            let all = units(body, side);
            let answer = link(all.iter().enumerate());
            assert_eq!(link(all.iter().enumerate().rev()).is_ok(), answer.is_ok());
            assert_eq!(link(all.iter().rev().enumerate()).is_ok(), answer.is_ok());
            answer
        };
        if let Err(found) = judge(0) {
            faults.push(format!("{heading}: the valid twin is rejected: {found}"));
        }
        let Some(expected) = expected else { continue };
        let found = judge(1).err().unwrap_or("accepted".into());
        if !expected.split_whitespace().all(|word| found.contains(word)) {
            faults.push(format!("{heading}: expected {}, found {found}", expected.trim()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The linker indexes the rows that the kernel has vetted, in a table that no check has seen.
#[test]
fn valid_certificates_with_other_numbers_get_an_answer() {
    let scale: usize = std::env::var("TYCERT_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mut rng, mut answers) = (fastrand::Rng::with_seed(1), [0, 0]);
    for original in cases().map(|(_, body, _)| units(body, 0)) {
        for _ in 0..40 * scale {
            let (mut all, n) = (original.clone(), rng.usize(..original.len()));
            let changed = crate::damage::damaged(&all[n], &mut rng);
            let Some(changed) = changed.filter(|it| check(it).is_ok()) else { continue };
            all[n] = changed;
            answers[usize::from(link(all.iter().enumerate()).is_ok())] += 1;
        }
    }
    println!("{} rejected, {} linked", answers[0], answers[1]);
    assert!(answers[0] > 50 && answers[1] > 50, "{answers:?}");
}

/// Each unit has a type and a value of its own, and offers again the type of the one before.
#[test]
fn a_long_chain_links_and_a_long_cycle_does_not() {
    let (units, pattern) = (2000, unit(
        " U\n(type V.t 1 (abstract [+]) (injective 0)) (type prelude:l 1 (variant (K) (K #0 (prelude:l #0))))
        (type t 1 (variant (K (prelude:l #0) (V.t #0)))) (val V.x (V.t int)) (define (some (t int)))
        (unit [(t 1 (t #0))] [[x 1 null]])",
    ));
    let chain = |first_imports: usize| {
        let one = |n: usize| {
            let (mut c, before) = (pattern.clone(), n.checked_sub(1).unwrap_or(first_imports));
            let (ty, value) = (DeclarationId(0), TermAtom(0));
            c.unit.as_mut().unwrap().name = format!("U{n}").into();
            (c.declarations[ty].name, c.declarations[ty].origin) = source(&format!("U{before}.t"));
            (c.assumptions[value].name, c.assumptions[value].origin) =
                source(&format!("U{before}.x"));
            c
        };
        link(Vec::from_iter((0..units).map(one)).iter().enumerate())
    };
    assert_eq!(chain(units), Ok(()));
    assert!(chain(units - 1).unwrap_err().starts_with("[Cycle([0, 1999, 1998, "));
}
