//! Format strings, read as the arguments that they take.
//!
//! A format with the directives `d₁ … dₙ` has the type
//! `(t₁ -> … -> tₙ -> 'f, 'b, 'c, 'e, 'e, 'f) format6`, where each `tᵢ` is given by its directive.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// What one directive adds to the type of a format. A `*` width is a directive of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directive {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bool,
    /// `%a` takes two arguments, `('b -> 'x -> 'c)` and `'x`, for a fresh `'x`.
    Printer,
    /// `%t` takes `('b -> 'c)`.
    Action,
}

/// The directives of the string literal `text`, which stands at `span`.
pub(crate) fn directives(text: &[u8], span: Span) -> Result<Vec<Directive>, Diagnostic> {
    todo!("{text:?} {span:?}")
}
