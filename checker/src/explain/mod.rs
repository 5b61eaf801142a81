//! A rejection in words. The kernel keeps no diagnostics, so they are rebuilt here, from a
//! certificate of which nothing can be taken for granted.

mod hmx;
pub(crate) mod link;
mod place;
mod violation;

use tycert_schema::{Certificate, Type, TypeId};

use crate::show::{Notation, Printer};
use crate::{Rejection, Violation};

/// Where the kernel stopped, by which rule, and what it expected and found there.
pub fn explain(certificate: &Certificate, rejection: &Rejection) -> String {
    let verb =
        if matches!(rejection.violation, Violation::Limit(..)) { "declined" } else { "rejected" };
    let place = hmx::place(certificate, rejection.place)
        .unwrap_or_else(|| place::describe(certificate, rejection.place));
    format!("{verb} at {place}\n  {}", reason(certificate, rejection).replace('\n', "\n  "))
}

/// What was wrong, without where.
pub(crate) fn reason(certificate: &Certificate, rejection: &Rejection) -> String {
    // The kernel's types follow the certificate's, so that kinds can be printed with them.
    let offset = certificate.types.len() as u32;
    let shifted = |ty: &Type| ty.map(|part| TypeId(part.0.saturating_add(offset)));
    let own = certificate.types.rows().iter().cloned();
    let types: Vec<Type> = own.chain(rejection.types.iter().map(shifted)).collect();

    let mut printer = Printer::new(certificate, Notation::Ocaml).with_types(&types);
    place::bind_kinds(certificate, rejection.place, &mut printer);
    let judgements = hmx::judgements(certificate, rejection, &mut printer);
    sentence(certificate, &mut printer, &rejection.violation) + &judgements
}

/// A violation in the notation of a printer, whose table has the kernel's types after the certificate's.
pub(crate) fn sentence<'c>(
    certificate: &'c Certificate,
    printer: &mut Printer<'c>,
    violation: &Violation,
) -> String {
    violation::Words { certificate, printer, offset: certificate.types.len() as u32 }.of(violation)
}
