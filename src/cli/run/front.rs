//! What the evaluator needs from the inferencer: its library's certificates, and the prelude's types.

use rustc_hash::FxHashMap;
use tycert_checker::show::{Notation, Printer, name, names};
use tycert_schema::{Certificate, Origin, TermAtom};

use crate::eval::{Declined, Front, Library, split};
use crate::{Options, Source};

pub(crate) static LIBRARY: Library = Library::new(&Inferencer);

struct Inferencer;

impl Front for Inferencer {
    fn certify(&self, name: &str, text: &str) -> Certificate {
        let inferred = crate::infer(&Source::new(name, text), &Options::default());
        inferred.expect("a test infers each module").into_certificate()
    }

    fn is_imperative(&self, module: &str) -> bool {
        crate::prelude::is_imperative(module)
    }

    fn confirm(&self, certificate: &Certificate, used: &[TermAtom]) -> Result<(), Declined> {
        let used = used.iter().map(|&atom| &certificate.assumptions[atom]);
        // The prelude's own word on the same names. A call drops optional parameters.
        let mentions = used.filter(|it| it.origin == Origin::Prelude).map(|it| {
            let (module, own) = split(&it.name);
            let arguments =
                " (assert false)".repeat(crate::prelude::arguments_to_drop_options(&it.name));
            format!(
                "let _ = {module}.{}{arguments}\n",
                name(own).replace('(', "( ").replace(')', " )")
            )
        });
        let source = Source::new("the prelude", &mentions.collect::<String>());
        let prelude = crate::infer(&source, &Options::default())
            .map_err(|error| Declined(error.message().into()))?;
        let expected: FxHashMap<_, _> = statements(prelude.certificate()).collect();
        match statements(certificate)
            .find(|(name, it)| expected.get(name).is_some_and(|own| own != it))
        {
            Some((_, found)) => {
                Err(Declined(format!("the certificate has `{found}`, and the library has not")))
            }
            None => Ok(()),
        }
    }
}

/// What a certificate says of each value and type of the prelude.
fn statements(certificate: &Certificate) -> impl Iterator<Item = ((bool, &str), String)> {
    // Alone, so that a namesake in the program does not change how they are printed.
    let mut alone = Certificate::new(certificate.system, certificate.calculus);
    (alone.labels, alone.types) = (certificate.labels.clone(), certificate.types.clone());
    (alone.kinds, alone.schemes) = (certificate.kinds.clone(), certificate.schemes.clone());
    alone.declarations = certificate
        .declarations
        .iter()
        .map(|(id, declaration)| match declaration.origin {
            Origin::Prelude => declaration.clone(),
            _ => tycert_schema::Declaration {
                name: format!("own{}", id.0).into(),
                ..declaration.clone()
            },
        })
        .collect();
    let mut printer = Printer::new(&alone, Notation::Ocaml);
    let mut statements = Vec::new();
    for assumption in
        certificate.assumptions.rows().iter().filter(|it| it.origin == Origin::Prelude)
    {
        let typing =
            format!("val {} : {}", names::assumption(assumption), printer.claim(assumption.scheme));
        statements.push(((true, &*assumption.name), typing));
    }
    for (id, declaration) in
        certificate.declarations.iter().filter(|it| it.1.origin == Origin::Prelude)
    {
        statements.push(((false, &*declaration.name), printer.declaration(id).to_string()));
    }
    statements.into_iter()
}
