//! From one system to the other, on the certificate alone.
//!
//! Nothing here is trusted: it starts from a verdict, so it may rely on every rule, and the
//! kernel checks what it makes. The program and its claims stay as they are.

mod declarative;
mod ground;
mod in_place;
mod syntax_directed;

use tycert_schema::{Calculus, Certificate, Item, Step, StepId, System, Table};

use crate::prover::Limit;
use crate::show::system_name;
use crate::{Rejection, Verdict, Violation, check};

/// Why a certificate was not converted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConvertError {
    /// The certificate's calculus has no derivations in that system, or the conversion does not
    /// cover this one.
    #[error("{0}")]
    NotApplicable(String),
    /// The result would be past the named limit.
    #[error("the converted derivation is past the limit on {0}, which is {1}")]
    Limit(&'static str, u64),
    /// The kernel did not accept the result, which is a fault of the conversion.
    #[error("internal error: the kernel rejects the converted derivation: {0}")]
    Rejected(Box<Rejection>),
}

impl From<Rejection> for ConvertError {
    fn from(rejection: Rejection) -> Self {
        match rejection.violation {
            Violation::Limit(name, limit) => Self::Limit(name, limit),
            _ => Self::Rejected(Box::new(rejection)),
        }
    }
}

/// The same claims, derived in the system `to`. The kernel has accepted the result.
pub fn convert(verdict: &Verdict, to: System) -> Result<Certificate, ConvertError> {
    let original = verdict.certificate();
    let converted = match typing(verdict, to)? {
        Some(typing) => with_syntax(typing, syntax(original)),
        None => original.clone(),
    };
    check(&converted)?;
    Ok(converted)
}

/// A derivation in DM' with no Kind GC, which the kernel has accepted.
///
/// The kinds that were discarded become further quantifiers of the nearest scheme, which its body
/// does not mention, or else join the certificate's kinding. So a claim may change.
pub fn without_kind_gc(verdict: &Verdict) -> Result<Certificate, ConvertError> {
    if verdict.certificate().version() > 1 {
        return Err(ConvertError::NotApplicable(
            "Kind GC cannot be removed from a certificate of format version 2 \
             (labels, polymorphic fields, modules or type equations)"
                .into(),
        ));
    }
    let canonical = convert(verdict, System::DmPrime)?;
    let converted = with_syntax(syntax_directed::kind_gc::of(&canonical)?, canonical);
    check(&converted)?;
    Ok(converted)
}

/// All of the converted certificate but its syntax, or none if it is in that system already.
pub(crate) fn typing(verdict: &Verdict, to: System) -> Result<Option<Certificate>, ConvertError> {
    let certificate = verdict.certificate();
    match (certificate.calculus, to) {
        _ if certificate.system == to => Ok(None),
        (Calculus::Ocaml | Calculus::Pure, System::Dm) => Ok(Some(declarative::of(certificate))),
        (Calculus::Ocaml | Calculus::Pure, System::DmPrime) => {
            match syntax_directed::of(certificate)? {
                None => in_place::of(certificate).map(Some),
                converted => Ok(converted),
            }
        }
        (Calculus::Hmx, System::Ground) => (certificate.hmx.as_ref())
            .map(|section| ground::of(certificate, section))
            .transpose()
            .map_err(|Limit(name, limit)| ConvertError::Limit(name, limit)),
        _ => Err(ConvertError::NotApplicable(format!(
            "a derivation in {} does not convert to {}: DM and DM' convert to each other, \
             and HM(X) to its ground form B(T)",
            system_name(certificate.system),
            system_name(to),
        ))),
    }
}

/// The original's typing with other steps for its terms. Its types and atoms stay.
fn with_steps(
    original: &Certificate,
    system: System,
    items: Vec<Item>,
    steps: Table<StepId, Step>,
) -> Certificate {
    let mut result = Certificate::new(system, original.calculus);
    (result.items, result.steps) = (items, steps);
    macro_rules! keep {
        ($($table:ident)*) => { $(result.$table = original.$table.clone();)* };
    }
    keep!(declarations exceptions assumptions kinding types kinds schemes scopes details extensions
        realisations unit pattern_steps subtyping_steps equation_steps);
    result
}

/// A copy of the tables that have no types in them.
fn syntax(original: &Certificate) -> Certificate {
    let mut copy = Certificate::new(original.system, original.calculus);
    copy.labels = original.labels.clone();
    copy.forms = original.forms.clone();
    copy.patterns = original.patterns.clone();
    copy.terms = original.terms.clone();
    copy.source = original.source.clone();
    copy
}

/// Completes the result of [`typing`] with the syntax of the original.
pub(crate) fn with_syntax(mut typing: Certificate, original: Certificate) -> Certificate {
    typing.labels = original.labels;
    typing.forms = original.forms;
    typing.patterns = original.patterns;
    typing.terms = original.terms;
    typing.source = original.source;
    typing
}
