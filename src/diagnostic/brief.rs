//! A report without its excerpt, for where the source is in sight and is underlined there.

use super::{Diagnostic, display};
use crate::source::{Source, Span};

impl Diagnostic {
    /// The headline, the other places, and the notes, each on a line.
    pub fn in_brief(&self, source: &Source) -> String {
        let report = &self.0;
        let at = |span: Span, words: &str| {
            let before = source.text().get(..span.start as usize).unwrap_or_default();
            format!("line {}: {words}", before.matches('\n').count() + 1)
        };
        let mut lines = vec![at(report.span, &report.message)];
        lines.extend(report.secondary.iter().map(|(span, label)| at(*span, label)));
        lines.extend(report.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(report.help.iter().map(|help| format!("help: {help}")));
        display::words(&lines.join("\n"))
    }

    /// The other places that it points at.
    pub fn secondary_spans(&self) -> impl Iterator<Item = Span> {
        self.0.secondary.iter().map(|&(span, _)| span)
    }
}
