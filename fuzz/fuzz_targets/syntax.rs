//! Any bytes get a tree or an error, and pasted text keeps its lines. The front end is private
//! to its crate, so this target compiles its own copy.
#![no_main]

#[path = "../../src"]
#[allow(dead_code, unused_imports)]
mod front_end {
    pub mod diagnostic;
    pub mod source;
    pub mod stack;
    pub mod syntax;
}

use front_end::{diagnostic, source, stack, syntax};
use syntax::{Interner, format, pasted};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    drop(format::directives(bytes, source::Span::default()));
    let Ok(source) = source::Source::from_bytes("fuzz.ml", bytes) else { return };
    let (text, mut names) = (source.text(), Interner::default());
    syntax::line_directives(text);
    if let Err(error) = syntax::parse_interface(&source, &mut names) {
        drop(error.render(false));
    }
    let reading = pasted::read(source.clone(), bytes.len().is_multiple_of(2), true);
    assert_eq!(reading.source.text().matches('\n').count(), text.matches('\n').count());
    match syntax::parse_implementation(&source, &mut names) {
        Err(error) => drop(error.render(false)),
        Ok(_) => {
            let foreign = ["λ", "\\", "=>", "utop"].iter().any(|mark| text.contains(mark));
            assert!(foreign || reading.source.text() == text);
        }
    }
});
