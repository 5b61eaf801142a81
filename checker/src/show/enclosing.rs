//! One term of a certificate on its own, with its variables named by the binders above it.

use tycert_schema::*;

use super::{Notation, Terms};

/// A term in OCaml's notation, in about `room` columns. It takes one pass over the table.
pub fn term(certificate: &Certificate, term: TermId, room: usize) -> String {
    let mut binders = Vec::new();
    let mut inner = term;
    for (id, outer) in certificate.terms.iter().skip(term.index().saturating_add(1)) {
        if let Some(names) = binders_between(outer, inner) {
            binders.push(names);
            inner = id;
        }
    }
    let mut terms = Terms::new(certificate, Notation::Ocaml);
    for names in binders.into_iter().rev() {
        let locals = terms.scope.fresh(names);
        terms.scope.enter(&locals);
    }
    terms.term(term, room).to_string()
}

/// If `inner` is a part of `outer`, the variables that `outer` binds in it.
fn binders_between(outer: &Term, inner: TermId) -> Option<Vec<&str>> {
    match outer {
        Term::Abs { name, body } | Term::Let { name, body, .. } if *body == inner => {
            Some(vec![name])
        }
        Term::Let { bound: part, .. }
        | Term::Match { scrutinee: part, .. }
        | Term::Try { body: part, .. }
        | Term::Send(part, _)
        | Term::Component(part, _)
        | Term::Seal(part)
        | Term::Coerce(part)
            if *part == inner =>
        {
            Some(Vec::new())
        }
        Term::Structure(it) => it.values.iter().any(|&(_, value)| value == inner).then(Vec::new),
        Term::Functor(it) if it.body == inner => Some(vec![&it.parameter.name]),
        Term::LetModule(it) if it.body == inner => Some(vec![&it.binder.name]),
        Term::LetModule(it) if it.bound == inner => Some(Vec::new()),
        Term::App(function, argument) => [*function, *argument].contains(&inner).then(Vec::new),
        Term::Form(_, operands) => operands.contains(&inner).then(Vec::new),
        Term::Rec(bindings) if bindings.iter().any(|binding| binding.body == inner) => {
            Some(bindings.iter().map(|binding| &*binding.name).collect())
        }
        Term::Object(object) if object.methods.iter().any(|&(_, body)| body == inner) => {
            Some(vec![&object.name])
        }
        Term::Match { cases, .. } | Term::Try { cases, .. } | Term::Function(cases) => {
            let case = cases.iter().find(|case| case.body == inner || case.guard == Some(inner))?;
            Some(case.names.iter().map(|name| &**name).collect())
        }
        _ => None,
    }
}
