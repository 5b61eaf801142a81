//! The arguments that format strings take.

use crate::diagnostic::{Diagnostic, ErrorClass};
use crate::source::{Source, Span};
use crate::syntax::format::{Base, Builder, directives, format_type};

/// Writes types as text, with `'v1`, `'v2`, … for variables.
#[derive(Default)]
struct Writer {
    types: Vec<String>,
    variables: usize,
}

impl Writer {
    fn add(&mut self, text: String) -> usize {
        self.types.push(text);
        self.types.len() - 1
    }
}

impl Builder for Writer {
    type Type = usize;

    fn fresh(&mut self) -> usize {
        self.variables += 1;
        self.add(format!("'v{}", self.variables))
    }

    fn base(&mut self, base: Base) -> usize {
        self.add(format!("{base:?}").to_lowercase())
    }

    fn arrow(&mut self, from: usize, to: usize) -> usize {
        let (from, to) = (&self.types[from], &self.types[to]);
        self.add(if from.contains("->") {
            format!("({from}) -> {to}")
        } else {
            format!("{from} -> {to}")
        })
    }

    fn format6(&mut self, arguments: [usize; 6]) -> usize {
        self.add(format!("({}) format6", arguments.map(|it| &*self.types[it]).join(", ")))
    }
}

/// The type of a format. Its own `'b`, `'c`, `'e` and `'f` are `'v1` to `'v4`.
pub(super) fn type_of(text: &str) -> Result<String, ErrorClass> {
    let class = |fault: Diagnostic| fault.in_source(&Source::new("", text)).class();
    let directives = directives(text.as_bytes(), Span::default()).map_err(class)?;
    let mut writer = Writer::default();
    let ty = format_type(&directives, &mut writer);
    Ok(writer.types.swap_remove(ty))
}

#[track_caller]
fn assert_takes(table: &[(&str, &str)]) {
    for (text, arguments) in table {
        let expected = format!("({arguments}'v4, 'v1, 'v2, 'v3, 'v3, 'v4) format6");
        assert_eq!(type_of(text), Ok(expected), "{text}");
    }
}

#[test]
fn conversions_take_their_arguments() {
    assert_takes(&[
        ("100%% %!%,%@", ""),
        ("%d %5.2f %-10s %c %B", "int -> float -> string -> char -> bool -> "),
        ("%ld %Lx %nu %l %N", "int32 -> int64 -> nativeint -> int -> int -> "),
        ("%a%t", "('v1 -> 'v5 -> 'v2) -> 'v5 -> ('v1 -> 'v2) -> "),
        ("%+ #05d %.f %.-3e", "int -> float -> float -> "),
        ("@[<%d>@ %s@]@. @%d @@%d @%%d", "int -> string -> int -> int -> "),
        ("%[]%%a-z] %_d %_[^\n] %0c", "string -> char -> "),
    ]);
}

#[test]
fn a_star_takes_an_integer_only_where_it_is_used() {
    assert_takes(&[
        ("%*.*f", "int -> int -> float -> "),
        ("%.*s", "int -> string -> "),
        ("%*.*s", "int -> string -> "),
        ("%5.*s %0.*b", "string -> bool -> "),
        ("%*C %*%", "char -> "),
    ]);
}

#[test]
fn a_malformed_format_is_a_type_error() {
    let texts = ["100%", "%5", "%z", "%5-d", "%*c", "%_a", "%_*d", "%[a", "%[%a]", "%(%d", "%{%)"];
    for text in texts.into_iter().chain(["%99999999999999999999d"]) {
        assert_eq!(type_of(text), Err(ErrorClass::Type), "{text}");
    }
}

#[test]
fn readers_are_taken_apart_from_values() {
    let expected = "('v6 -> 'v4, 'v1, 'v2, ('v1 -> 'v6) -> ('v1 -> 'v5) -> 'v3, 'v3, 'v4) format6";
    assert_eq!(type_of("%r%_r").as_deref(), Ok(expected));
}

#[test]
fn a_nested_format_is_an_argument() {
    let inner = "((int -> 'v8, 'v5, 'v6, 'v7, 'v7, 'v8) format6)";
    assert_takes(&[
        ("%{%d%}", &format!("{inner} -> ")),
        ("%(%d%)", &format!("{inner} -> int -> ")),
        ("%_(%d%)%_{%s%}", "int -> "),
    ]);
    assert_eq!(type_of(&("%(".repeat(99) + &"%)".repeat(99))), Err(ErrorClass::Limit));
}
