use tycert_checker::check;
use tycert_checker::show::{Notation, Printer, name};
use tycert_schema::{Calculus, Certificate, Origin, Polytype, Term, Type};

use super::LIBRARY;
use crate::eval::library::{SOURCES, definitions};
use crate::eval::{Declined, link::Program};
use crate::{Options, Source};

fn link(certificate: &Certificate) -> Result<Program, Declined> {
    crate::eval::link::link(certificate, &LIBRARY)
}

fn path(module: &str, value: &str) -> String {
    format!("{module}.{}", name(value).replace('(', "( ").replace(')', " )"))
}

/// The names of the values at the top of a module of the prelude.
fn declared(module: &str) -> impl Iterator<Item = &'static str> {
    let values = crate::prelude::module(module).unwrap().lines();
    let values =
        values.filter_map(|line| line.strip_prefix("val ").or(line.strip_prefix("external ")));
    values.map(|rest| rest.split(" :").next().unwrap().trim_matches(['(', ' ', ')']))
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
        let known: Vec<_> =
            definitions(own).filter(|&(.., value)| declared(name).any(|it| it == value)).collect();
        let paths = known.iter().map(|&(.., value)| format!("let _ = {}\n", path(name, value)));
        let user =
            crate::infer(&Source::new("user.ml", &paths.collect::<String>()), &Options::default());
        let user = user.unwrap().into_certificate();
        assert!(link(&user).is_ok(), "{name}");
        for (&(item, _, value), mention) in known.iter().zip(&user.items) {
            let Term::Free(atom) = user.terms[mention.term] else {
                panic!("{name}.{value} is no assumption")
            };
            let found = erased(own, own.items[item].claim.scheme, name);
            assert_eq!(found, erased(&user, user.assumptions[atom].scheme, name), "{name}.{value}");
            compared += 1;
        }
    }
    assert!(compared > 400, "only {compared} definitions");
}

#[test]
fn some_modules_are_implemented_whole() {
    for module in ["List", "Seq", "Option", "Result", "Either", "Queue", "Stack"] {
        assert!(declared(module).count() > 10, "{module}");
        for value in declared(module) {
            assert!(LIBRARY.named(&format!("{module}.{value}")).is_some(), "{module}.{value}");
        }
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
