//! Text as people paste it: toplevel sessions, and the notations of Haskell, SML and textbooks.
//!
//! Such a text is put into OCaml before anything else sees it, line for line, and each change is
//! noted. A text that OCaml could compile is never changed.

mod notation;
mod session;

use super::ast::Item;
use super::token::Token;
use super::{Interner, Parsed, lexer, parse_expression, parse_implementation};
use crate::diagnostic::{Error, ErrorClass};
use crate::source::Source;

/// A longer text was not pasted, and is spared being parsed once more.
const MAX_PASTED_BYTES: usize = 64 << 10;

/// A text, and how it is to be read.
#[derive(Debug)]
pub(crate) struct Reading {
    pub source: Source,
    /// Whether it is one expression, and not a list of definitions.
    pub is_expression: bool,
    /// Whether it is a file of OCaml with one expression and no definition.
    pub defines_nothing: bool,
    /// What was changed, for the user.
    pub notes: Vec<String>,
}

/// Reads a text that was given as a file or as an expression. If `only_stdlib`, no name is in
/// scope around it but those of the built-in library.
pub(crate) fn read(source: Source, is_expression: bool, only_stdlib: bool) -> Reading {
    let mut reading = Reading { source, is_expression, defines_nothing: false, notes: Vec::new() };
    if reading.source.text().len() > MAX_PASTED_BYTES {
        return reading;
    }
    let as_given = file(&reading.source);
    // `utop # f x` is a method call, but on nothing that is bound.
    if (only_stdlib && reading.source.text().trim_start().starts_with("utop #")
        || as_given.as_ref().is_err_and(|it| it.class() == ErrorClass::Syntax))
        && let Some(phrases) = session::phrases(reading.source.text())
    {
        reading.change(
            &phrases,
            "read as a toplevel session, without its prompts, answers and directives",
        );
    }
    for (respell, note) in notation::respellings(only_stdlib) {
        if let Some(text) = respell(reading.source.text()) {
            reading.change(&text, note);
        }
    }
    let as_file = if reading.notes.is_empty() { as_given } else { file(&reading.source) };
    reading.choose_form(as_file, only_stdlib);
    reading
}

fn file(source: &Source) -> Result<Parsed<Box<[Item]>>, Error> {
    parse_implementation(source, &mut Interner::default())
}

impl Reading {
    fn change(&mut self, text: &str, note: &str) {
        self.source = self.source.with_text(text);
        self.notes.push(note.into());
    }

    /// Reads definitions after `-e` as a file, and a file with a lone λ-term as an expression.
    fn choose_form(&mut self, as_file: Result<Parsed<Box<[Item]>>, Error>, only_stdlib: bool) {
        let as_expression = parse_expression(&self.source, &mut Interner::default());
        match (&as_expression, &as_file) {
            (Ok(_), Ok(_)) if !self.is_expression => {
                self.is_expression = !self.notes.is_empty() || has_lambda(self.source.text());
                self.defines_nothing = !self.is_expression;
                if self.is_expression {
                    self.notes.push("the file is one expression, and is read as after `-e`".into());
                }
            }
            (Err(_), Ok(parsed)) if self.is_expression && !parsed.root.is_empty() => {
                self.is_expression = false;
                self.notes.push("these are definitions, and are read as a file".into());
            }
            // The reading that gets further has the more useful error.
            (Err(first), Err(second)) if second.span().start > first.span().start => {
                self.is_expression = false;
            }
            _ => {}
        }
        let newer = as_file.ok().and_then(|parsed| parsed.ast.newer_syntax);
        if let Some((span, version)) = newer.filter(|_| only_stdlib) {
            let line = self.source.text()[..span.start as usize].matches('\n').count() + 1;
            self.notes
                .push(format!("line {line} has syntax of OCaml {version}, which 4.13 rejects"));
        }
    }
}

/// Whether a text has a `λ`, or a `rec f x. e`.
pub(crate) fn has_lambda(text: &str) -> bool {
    let mut previous = None;
    lexer::scan(text).any(|(token, _)| {
        let ocaml = matches!(previous, Some(Token::Let | Token::Module | Token::RightBracket));
        previous = token;
        token == Some(Token::Lambda) || (token == Some(Token::Rec) && !ocaml)
    })
}
