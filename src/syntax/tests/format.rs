//! The arguments that format strings take.

use crate::diagnostic::ErrorClass;
use crate::source::{Source, Span};
use crate::syntax::format::Directive::{self, *};
use crate::syntax::format::directives;

fn read(text: &str) -> Result<Vec<Directive>, ErrorClass> {
    let source = Source::new("a.ml", text);
    directives(text.as_bytes(), Span::default()).map_err(|fault| fault.in_source(&source).class())
}

#[test]
fn conversions_take_their_arguments() {
    let table: &[(&str, &[Directive])] = &[
        ("100%% %!%,%@", &[]),
        ("%d %5.2f %-10s %c %B", &[Int, Float, String, Char, Bool]),
        ("%ld %Lx %nu %l %N", &[Int32, Int64, Nativeint, Int, Int]),
        ("%a%t", &[Printer, Action]),
        ("%+ #05d %.f %.-3e", &[Int, Float, Float]),
        ("@[<%d>@ %s@]@. @%d @@%d @%%d", &[Int, String, Int, Int]),
    ];
    for (text, expected) in table {
        assert_eq!(read(text).as_deref(), Ok(*expected), "{text}");
    }
}

#[test]
fn a_star_takes_an_integer_only_where_it_is_used() {
    let table: &[(&str, &[Directive])] = &[
        ("%*.*f", &[Int, Int, Float]),
        ("%.*s", &[Int, String]),
        ("%*.*s", &[Int, String]),
        ("%5.*s %0.*b", &[String, Bool]),
        ("%*C %*a %*%", &[Char, Printer]),
    ];
    for (text, expected) in table {
        assert_eq!(read(text).as_deref(), Ok(*expected), "{text}");
    }
}

#[test]
fn a_malformed_format_is_a_type_error() {
    for text in ["100%", "%5", "%z", "%5-d", "%*c", "%_a", "%99999999999999999999d"] {
        assert_eq!(read(text), Err(ErrorClass::Type), "{text}");
    }
}

#[test]
fn scanning_and_nested_formats_are_declined() {
    for text in ["%r", "%[a-z]", "%_d", "%(%d%)", "%{%d%}"] {
        assert_eq!(read(text), Err(ErrorClass::Declined), "{text}");
    }
}
