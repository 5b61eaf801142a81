use tycert_checker::check;
use tycert_checker::show::{Notation, Printer, name};
use tycert_schema::{Calculus, Certificate, Origin, Polytype, Type};

use super::LIBRARY;
use crate::eval::library::{SOURCES, definitions};
use crate::eval::{Declined, link::Program};
use crate::{Options, Source};

fn link(certificate: &Certificate) -> Result<Program, Declined> {
    crate::eval::link::link(certificate, &LIBRARY)
}

/// A certificate that assumes one value of the prelude, if the prelude has it.
fn assuming(module: &str, value: &str) -> Option<Certificate> {
    let term = format!("{module}.{}", name(value).replace('(', "( ").replace(')', " )"));
    let inferred = crate::infer(&Source::new("-e", &term), &Options::default().expression(true));
    inferred.ok().map(|inferred| inferred.into_certificate())
}

/// A scheme as it is printed with no labels, and with `t` for the type of this module.
fn erased(certificate: &Certificate, scheme: Polytype, module: &str) -> String {
    let mut plain = certificate.clone();
    let erase =
        |ty: &Type| if let Type::Labelled(_, a, b) = *ty { Type::Arrow(a, b) } else { ty.clone() };
    plain.types = certificate.types.rows().iter().map(erase).collect();
    let printed = Printer::new(&plain, Notation::Ocaml).claim(scheme).to_string();
    printed.replace(&format!("{module}.t"), "t").replace("bool option -> ", "")
}

#[test]
fn each_definition_has_the_preludes_type_and_all_that_it_uses_is_implemented() {
    let mut compared = 0;
    for (name, _) in SOURCES {
        let own = &LIBRARY.module(name).unwrap().certificate;
        check(own).unwrap();
        for (item, _, value) in definitions(own) {
            let Some(prelude) = assuming(name, value) else { continue };
            let found = erased(own, own.items[item].claim.scheme, name);
            assert_eq!(
                found,
                erased(&prelude, prelude.assumptions.rows()[0].scheme, name),
                "{name}.{value}"
            );
            assert!(link(&prelude).is_ok(), "{name}.{value}");
            compared += 1;
        }
    }
    assert!(compared > 250, "only {compared} definitions");
}

#[test]
fn all_of_list_is_implemented() {
    let values = crate::prelude::module("List")
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("val "));
    for value in values.map(|rest| rest.split(' ').next().unwrap()) {
        assert!(
            LIBRARY
                .implementation(&assuming("List", value).unwrap().assumptions.rows()[0])
                .is_some(),
            "{value}"
        );
    }
}

#[test]
fn an_assumption_at_another_type_than_the_librarys_is_declined() {
    let options =
        Options::default().expression(true).assume(Source::new("", "succ : string -> int"));
    let mut forged =
        crate::infer(&Source::new("-e", "succ \"one\""), &options).unwrap().into_certificate();
    assert!(link(&forged).err().unwrap().0.contains("no implementation of `succ`"));
    forged.assumptions[tycert_schema::TermAtom(0)].origin = Origin::Prelude;
    assert!(link(&forged).err().unwrap().0.contains("val succ : string -> int"));
    assert!(link(&super::certificate(Calculus::Ocaml, "succ 1")).is_ok());
}
