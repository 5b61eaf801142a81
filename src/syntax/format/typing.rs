//! The type of a format: `('a, 'b, 'c, 'd, 'e, 'f) format6`.
//!
//! `'a` is the function that takes the format's arguments and gives `'f`, and `'d` the one that
//! takes its readers and gives `'e`. A printer takes a `'b` and gives a `'c`. So the type grows from
//! `('f, 'b, 'c, 'e, 'e, 'f)` by one directive at a time, from the last, and needs no unification.

use super::{Base, Directive};

/// What makes types.
pub(crate) trait Builder {
    type Type: Copy;

    /// A new variable.
    fn fresh(&mut self) -> Self::Type;
    fn base(&mut self, base: Base) -> Self::Type;
    fn arrow(&mut self, from: Self::Type, to: Self::Type) -> Self::Type;
    fn format6(&mut self, arguments: [Self::Type; 6]) -> Self::Type;
}

/// The most general type of a format with these directives.
pub(crate) fn format_type<B: Builder>(directives: &[Directive], types: &mut B) -> B::Type {
    nested_type(directives, &mut Vec::new(), types)
}

/// The type of a format, whose directives also count for each of the formats `around` it. In all
/// of them a `%a` prints the same type, and a `%r` reads the same.
fn nested_type<B: Builder>(
    directives: &[Directive],
    around: &mut Vec<[B::Type; 6]>,
    types: &mut B,
) -> B::Type {
    let [b, c, e, f] = [(); 4].map(|()| types.fresh());
    around.push([f, b, c, e, e, f]);
    directives.iter().rev().for_each(|directive| prepend(directive, around, types));
    types.format6(around.pop().expect("it was pushed above"))
}

fn prepend<B: Builder>(directive: &Directive, formats: &mut Vec<[B::Type; 6]>, types: &mut B) {
    let value = match directive {
        Directive::Value(base) => Some(types.base(*base)),
        Directive::Printer | Directive::Reader | Directive::SkippedReader => Some(types.fresh()),
        Directive::Action => None,
        Directive::Format(inner) => Some(format_type(inner, types)),
        Directive::Substituted(inner) => Some(nested_type(inner, formats, types)),
    };
    for [a, b, c, d, ..] in formats {
        if let Some(value) = value.filter(|_| *directive != Directive::SkippedReader) {
            *a = types.arrow(value, *a);
        }
        match (directive, value) {
            (Directive::Printer | Directive::Action, _) => {
                let printing = value.map_or(*c, |value| types.arrow(value, *c));
                let printer = types.arrow(*b, printing);
                *a = types.arrow(printer, *a);
            }
            (Directive::Reader | Directive::SkippedReader, Some(value)) => {
                let reader = types.arrow(*b, value);
                *d = types.arrow(reader, *d);
            }
            _ => {}
        }
    }
}
