//! What goes wrong with a source text, and how it is shown.
//!
//! A pass reports a [`Diagnostic`], whose spans refer to the text that it is working on.
//! Whoever knows that text turns it into an [`Error`] with [`Diagnostic::in_source`].

mod brief;
mod display;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use self::display::place;
use crate::source::{Source, Span};

/// Why a program has no certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorClass {
    /// The text is not a program.
    Syntax,
    /// The program is ill typed.
    Type,
    /// The program uses a construct that is not supported. It may well be right.
    Declined,
    /// The program is past a stated limit. It may well be right.
    Limit,
    /// A file that the program imports cannot be read.
    Unreadable,
}

/// A fault at some place of a text. Boxed, so that results stay small on the happy path.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    class: ErrorClass,
    message: String,
    span: Span,
    label: String,
    secondary: Vec<(Span, String)>,
    notes: Vec<String>,
    help: Vec<String>,
    /// The text that the spans refer to, where that is not the one being worked on.
    elsewhere: Option<Option<Source>>,
}

impl Diagnostic {
    pub fn new(class: ErrorClass, span: Span, message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            class,
            message: message.into(),
            span,
            label: String::new(),
            secondary: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            elsewhere: None,
        }))
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorClass::Syntax, span, message)
    }

    pub fn type_error(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorClass::Type, span, message)
    }

    /// Declines a construct by its name, such as "functors": shown as `not supported: functors`.
    pub fn declined(span: Span, construct: impl Into<String>) -> Self {
        Self::new(ErrorClass::Declined, span, construct)
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorClass::Limit, span, message)
    }

    pub fn class(&self) -> ErrorClass {
        self.0.class
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Sets the words beside the underlined source.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    /// Points at another place of the same text.
    pub fn secondary(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.secondary.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.push(help.into());
        self
    }

    /// Makes a type error the reason for a wider one.
    pub fn because(mut self, message: impl Into<String>) -> Self {
        if self.class() == ErrorClass::Type {
            let reason = std::mem::replace(&mut self.0.message, message.into());
            self.0.notes.insert(0, reason);
        }
        self
    }

    /// Declines a construct at the same place, with this as the reason.
    pub fn declining(self, construct: &str) -> Self {
        Self::declined(self.0.span, construct).note(self.0.message)
    }

    /// Reports it at another place.
    pub fn moved(mut self, span: Span) -> Self {
        self.0.span = span;
        self
    }

    /// Keeps it in this text, when it is passed on to a pass that works on another.
    pub fn within(mut self, source: &Source) -> Self {
        self.0.elsewhere.get_or_insert_with(|| Some(source.clone()));
        self
    }

    /// The whole report, as a warning about this text.
    pub fn render_as_warning(&self, source: &Source, colour: bool) -> String {
        display::render_as(annotate_snippets::Level::WARNING, &self.0, Some(source), colour)
    }

    /// Ties the spans to the text that they refer to.
    pub fn in_source(mut self, source: &Source) -> Error {
        let source = self.0.elsewhere.take().unwrap_or_else(|| Some(source.clone()));
        Error { report: self.0, source }
    }
}

/// A syntax error, a type error, a declined construct or a limit, with the source that it is in.
#[derive(Clone, Debug)]
pub struct Error {
    report: Box<Report>,
    source: Option<Source>,
}

impl Error {
    /// An error that belongs to no place in particular.
    pub(crate) fn unlocated(class: ErrorClass, message: impl Into<String>) -> Self {
        Self { report: Diagnostic::new(class, Span::default(), message).0, source: None }
    }

    pub(crate) fn span(&self) -> Span {
        self.report.span
    }

    /// The name of the text that it is in.
    pub(crate) fn file(&self) -> Option<&str> {
        self.source.as_ref().map(Source::name)
    }

    /// Whether its spans refer to this text.
    pub(crate) fn is_in(&self, source: &Source) -> bool {
        self.source.as_ref().is_some_and(|own| own.name() == source.name())
    }

    /// The same, to be passed on by a pass that works on another text.
    pub(crate) fn into_diagnostic(mut self) -> Diagnostic {
        self.report.elsewhere = Some(self.source);
        Diagnostic(self.report)
    }

    /// Adds to the report.
    pub(crate) fn amend(self, add: impl FnOnce(Diagnostic) -> Diagnostic) -> Self {
        Self { report: add(Diagnostic(self.report)).0, ..self }
    }

    /// Whether the program is wrong, or only beyond this tool.
    pub fn class(&self) -> ErrorClass {
        self.report.class
    }

    /// The headline, without the source.
    pub fn message(&self) -> &str {
        &self.report.message
    }

    /// The whole report, with the source underlined, and with terminal colours if asked.
    pub fn render(&self, colour: bool) -> String {
        display::render(&self.report, self.source.as_ref(), colour)
    }
}

impl Source {
    /// The contents of a file saved in UTF-8, UTF-16 or Latin-1.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Self::decode(name, bytes).map_err(|why| Error::unlocated(ErrorClass::Syntax, why))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

impl std::error::Error for Error {}
