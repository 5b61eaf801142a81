//! What the evaluator needs from the inferencer: its library's certificates, and the prelude's types.

use tycert_schema::Certificate;

use crate::cli::library::differences;
use crate::correspondence::library::Difference;
use crate::eval::{Declined, Directive, Front, Library};
use crate::syntax::{LineDirective, line_directives};
use crate::{Options, Source};

pub(crate) static LIBRARY: Library = Library::new(&Inferencer);

struct Inferencer;

impl Front for Inferencer {
    fn certify(&self, name: &str, text: &str) -> Certificate {
        let inferred = crate::infer(&Source::new(name, text), &Options::default());
        inferred.expect("a test infers each module").into_certificate()
    }

    fn directives(&self, text: &str) -> Vec<Directive> {
        let directive = |it: LineDirective| Directive {
            offset: it.next_line,
            line: it.number as i64,
            file: it.file,
        };
        line_directives(text).into_iter().map(directive).collect()
    }

    fn is_imperative(&self, module: &str) -> bool {
        crate::prelude::is_imperative(module)
    }

    fn confirm(&self, certificate: &Certificate) -> Result<(), Declined> {
        match differences(certificate).into_iter().find(Difference::is_claimed) {
            Some(difference) => Err(Declined(format!("the certificate's {difference}"))),
            None => Ok(()),
        }
    }
}
