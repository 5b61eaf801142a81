//! What a certificate cannot state, where that shows only once the whole program is typed.

use tycert_schema::{Certificate, Span};

use crate::diagnostic::{Diagnostic, Error};
use crate::infer::derivation::Derivation;
use crate::infer::environment::Environment;
use crate::infer::types::UNUSED_AND_INVARIANT;
use crate::source::{self, Source};

/// The initial K stands outside all functors, and so cannot mention their types.
pub(super) fn check_kinding(env: &Environment, source: &Source) -> Result<(), Error> {
    if env.abstraction.scopes.is_empty() {
        return Ok(());
    }
    let kinded = Vec::from_iter(env.types.free_kinded());
    let Some(decl) = env.scoped_type_in(&kinded) else { return Ok(()) };
    let is_at_fault = |&ty: &_| kinded.contains(&ty) && env.scoped_type_in(&[ty]) == Some(decl);
    let mut weak = env.values.iter().filter_map(|value| Some((value.weakened?, value.scheme.body)));
    let blamed = weak.find(|&(_, ty)| env.types.all_nodes(&[ty]).iter().any(is_at_fault));
    let end = source.text().trim_end().len() as u32;
    let span = blamed.map_or(source::Span { start: end, end }, |(span, _)| span);
    let construct = "a weak variant or object type that mentions a type of a functor";
    Err(Diagnostic::declined(span, construct)
        .note(format!("that type is `{}`", &env.names[env.declarations[decl].name]))
        .help("annotate the definition with an exact type, or seal the functor's result")
        .in_source(source))
}

pub(super) fn check_version(
    derivation: &Derivation,
    certificate: &Certificate,
    source: &Source,
) -> Result<(), Error> {
    let Some(term) = derivation.needs_version_1.filter(|_| certificate.version() > 1) else {
        return Ok(());
    };
    let Span(start, length) = derivation.term_spans[term.0 as usize];
    Err(Diagnostic::declined(source::Span { start, end: start + length }, UNUSED_AND_INVARIANT)
        .in_source(source))
}
