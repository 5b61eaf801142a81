//! What is found out about a valid certificate beyond the kernel's word, and what is not.

use std::fmt;

use serde_json::{Value, json};
use tycert_schema::{Calculus, Certificate};

use super::Outcome;
use crate::show::Row;

/// Compares valid certificates with what the checker alone does not have: the library, and a source.
pub trait Reviewer: Sync {
    /// What messages call the program that the certificates must be about, if there is one.
    fn source(&self) -> Option<&str>;

    /// Fails if the certificate that messages call `name` is about another program.
    fn review(&self, name: &str, certificate: &Certificate) -> Outcome<Review>;
}

/// Ties the certificates of a project to its sources.
pub trait Sources: Sync {
    /// What messages call them.
    fn name(&self) -> &str;

    /// Fails if a valid certificate, which messages call `file`, is about no source of these.
    fn tie(&self, file: &str, certificate: &Certificate) -> Outcome<Vec<Caveat>>;

    /// What is left to say once every certificate is tied, and all are linked.
    fn finish(&self) -> Outcome<Vec<Caveat>>;
}

/// What a verdict adds to the statement that the kernel accepted.
#[derive(Default)]
pub struct Review {
    /// Words to stand beside a row.
    pub marks: Vec<(Row, String)>,
    /// Words to follow the claims.
    pub caveats: Vec<Caveat>,
}

/// Something that a reader might take a verdict to mean, and that it does not.
pub struct Caveat {
    /// What kind of thing.
    pub about: About,
    /// A sentence, and perhaps further lines.
    pub text: String,
}

/// The kinds of caveat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum About {
    /// OCaml would reject the source.
    Calculus,
    /// Something is not the library's, and claims to be.
    Library,
    /// The claims are not the source's signature.
    Signature,
    /// The embedded text is not the source's.
    Text,
    /// A source has no certificate.
    Missing,
    /// A comparison was not made.
    Unchecked,
}

impl Caveat {
    /// Whether something was found to differ.
    pub(super) fn is_warning(&self) -> bool {
        self.about != About::Unchecked
    }

    /// Its line in a verdict, with the file that it is about if there are several.
    pub(super) fn write(&self, f: &mut fmt::Formatter, file: Option<&str>) -> fmt::Result {
        f.write_str(if self.is_warning() { "warning: " } else { "note: " })?;
        file.into_iter().try_for_each(|file| write!(f, "{file}: "))?;
        writeln!(f, "{}", self.text)
    }

    pub(super) fn json(&self) -> Value {
        let about = match self.about {
            About::Calculus => "calculus",
            About::Library => "library",
            About::Signature => "signature",
            About::Text => "text",
            About::Missing => "missing",
            About::Unchecked => "unchecked",
        };
        json!({ "about": about, "text": self.text })
    }
}

/// The reviewer of `tycert-checker`, which can only say what it cannot tell.
pub struct NoLibrary;

impl Reviewer for NoLibrary {
    fn source(&self) -> Option<&str> {
        None
    }

    fn review(&self, _: &str, certificate: &Certificate) -> Outcome<Review> {
        // `ref` is part of the calculus `hmx`.
        let mut rows =
            Row::all(certificate).skip(usize::from(certificate.calculus == Calculus::Hmx));
        let text = "tycert-checker has no copy of the library, so it cannot tell whether the values, \
            types and exceptions that claim to be the library's are; `tycert check` compares them";
        let caveat = Caveat { about: About::Unchecked, text: text.into() };
        let claims_library = rows.any(|(.., origin)| Row::is_of_library(origin));
        Ok(Review { marks: Vec::new(), caveats: Vec::from_iter(claims_library.then_some(caveat)) })
    }
}
