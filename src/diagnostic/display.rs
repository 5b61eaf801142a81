//! Lays a report out: a headline, `file:line:column`, the source underlined, and notes.
//!
//! Lines and columns count from 1, and a column counts characters of the decoded text, so neither
//! depends on how the file was saved. Nothing from the input reaches the terminal as a control.

use std::collections::BTreeMap;
use std::iter;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{ErrorClass, Report};
use crate::source::Source;

/// Lines of source with more characters than this are cut.
const LONG_LINE: usize = 140;

/// How many bytes of a cut line are kept on each side of an underline's end.
const CONTEXT: usize = 30;

/// Words beside the source are cut to this many characters a line: names and types have no bound.
const MAX_WORDS: usize = 1000;

pub(super) fn render(report: &Report, source: Option<&Source>, colour: bool) -> String {
    let heading = match report.class {
        ErrorClass::Syntax => "syntax error",
        ErrorClass::Type => "type error",
        ErrorClass::Declined => "not supported",
        ErrorClass::Unreadable => "error",
        ErrorClass::Limit => "limit reached",
    };
    render_as(Level::ERROR.with_name(heading), report, source, colour)
}

pub(super) fn render_as(
    level: Level,
    report: &Report,
    source: Option<&Source>,
    colour: bool,
) -> String {
    let title = level.primary_title(words(&report.message));
    let notes = report.notes.iter().map(|note| Level::NOTE.message(words(note)));
    let help = report.help.iter().map(|help| Level::HELP.message(words(help)));
    let remarks = notes.chain(help);
    // The library's own cutting spares spans of several lines, so it is given room not to cut.
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let renderer = renderer.term_width(10 * LONG_LINE);
    let Some(source) = source else { return renderer.render(&[title.elements(remarks)]) };

    let primary = (AnnotationKind::Primary, report.span, &report.label);
    let secondary = report.secondary.iter().map(|it| (AnnotationKind::Context, it.0, &it.1));
    let marks: Vec<_> = iter::once(primary).chain(secondary).collect();
    let ends = marks.iter().flat_map(|(_, span, _)| [span.start as usize, span.end as usize]);
    let excerpt = Excerpt::new(source.text(), ends.collect());
    let annotations = marks.iter().map(|&(kind, span, label)| {
        let range = excerpt.offset(span.start)..excerpt.offset(span.end.max(span.start));
        kind.span(range).label((!label.is_empty()).then(|| words(label)))
    });
    let file = words(source.name()).replace(['\n', '\t'], " ");
    let snippet = Snippet::source(&excerpt.text).path(&file).annotations(annotations);
    // The library counts columns in the excerpt, where the line may have been cut.
    renderer.render(&[title.element(snippet).elements(remarks)]).replacen(
        &place(&file, &excerpt.text, excerpt.offset(report.span.start)),
        &place(&file, source.text(), report.span.start as usize),
        1,
    )
}

/// `file:line:column`
pub(crate) fn place(file: &str, text: &str, offset: usize) -> String {
    let before = text.get(..offset).unwrap_or(text);
    let on_line = before.rsplit('\n').next().unwrap_or_default();
    format!("{file}:{}:{}", before.matches('\n').count() + 1, on_line.chars().count() + 1)
}

/// A text made fit to show, and where some of its places have moved to.
struct Excerpt {
    text: String,
    moved: BTreeMap<usize, usize>,
}

impl Excerpt {
    /// Of a long line it keeps the start, and what is near the `places`.
    fn new(source: &str, places: Vec<usize>) -> Self {
        let (mut text, mut moved, mut start) = (String::new(), BTreeMap::new(), 0);
        for line in source.split_inclusive('\n') {
            let long = line.trim_end().chars().nth(LONG_LINE).is_some();
            let mut cutting = false;
            for (at, character) in line.char_indices() {
                if places.contains(&(start + at)) {
                    moved.insert(start + at, text.len());
                }
                let near = |place: &usize| place.abs_diff(start + at) < CONTEXT;
                let kept = !long || character == '\n' || at < CONTEXT || places.iter().any(near);
                if kept && &line[at..] != "\r\n" {
                    text.push(visible(character));
                } else if !kept && !cutting {
                    text.push('…');
                }
                cutting = !kept;
            }
            start += line.len();
        }
        Self { text, moved }
    }

    fn offset(&self, place: u32) -> usize {
        self.moved.get(&(place as usize)).copied().unwrap_or(self.text.len())
    }
}

/// A stand-in for a character that would command the terminal or reorder the line.
fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('\u{FFFD}'),
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}

pub(super) fn words(text: &str) -> String {
    let cut = |line: &str| {
        let mut characters = line.chars().map(visible);
        let kept: String = characters.by_ref().take(MAX_WORDS).collect();
        if characters.next().is_some() { kept + "…" } else { kept }
    };
    text.lines().map(cut).collect::<Vec<_>>().join("\n")
}
