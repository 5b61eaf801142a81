//! What every format but the page shows: paragraphs and figures, one below another, each
//! within the width.

pub mod ascii;
mod cut;
pub mod geometry;

use super::RenderOptions;
use super::part::{Part, Shown};
use super::tree::{Definition, Mark, Proof, Style, Text};

/// The lines of a printed page.
const PAGE_LINES: usize = 64;

pub struct Sheet {
    pub title: Text,
    pub blocks: Vec<Block>,
    pub columns: usize,
    ascii: bool,
}

pub enum Block {
    Paragraph(Tone, Vec<Line>),
    Figure(Cell),
}

/// What a paragraph is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// It names what follows.
    Heading,
    Plain,
    /// It says why this is no proof.
    Failure,
}

/// A line of a paragraph, which may be longer than the sheet is wide.
pub struct Line {
    /// Spaces, or the guides of an outline. A format that is not text keeps only its width.
    pub margin: String,
    /// The margin of the lines that it runs over to.
    pub hanging: String,
    pub text: Text,
}

/// Some lines of text, under a bar, under rows of other cells. Its height is bounded, so it
/// may be walked by recursion.
#[derive(Default)]
pub struct Cell {
    pub lines: Vec<Text>,
    pub role: Role,
    /// What stands beside the bar.
    pub label: Text,
    pub rows: Vec<Vec<Cell>>,
    /// Whether the bar spans all that is above it, and not just the premises' conclusions.
    pub spans_all: bool,
}

impl Cell {
    fn is_citation(&self) -> bool {
        self.role == Role::Cited
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Text with no bar.
    #[default]
    Bare,
    /// A side condition, with no bar.
    Condition,
    /// Why a step fails, with no bar.
    Reason,
    /// The name of another figure, with no bar.
    Name(usize),
    /// A step, under a bar.
    Step,
    /// A step that fails.
    Failed,
    /// A step that was not judged, under a dotted bar.
    Unchecked,
    /// A judgement that is derived elsewhere or not at all, under a dotted bar.
    Cited,
}

impl Role {
    /// The role of a step, and what stands beside its bar.
    pub fn of(step: &Shown) -> (Self, Text) {
        let rule = Text::of(Style::Prose, step.node.rule);
        match step.mark {
            Mark::Elided => (Self::Cited, Text::default()),
            Mark::Failed => (Self::Failed, rule.with(Style::Symbol, " ✗")),
            Mark::Unchecked => (Self::Unchecked, rule.with(Style::Symbol, " ?")),
            Mark::Plain if rule.is_empty() => (Self::Bare, rule),
            Mark::Plain => (Self::Step, rule),
        }
    }

    pub fn has_bar(self) -> bool {
        matches!(self, Self::Step | Self::Failed | Self::Unchecked | Self::Cited)
    }
}

impl Sheet {
    /// A sheet that has only its title, and the reason why it is no proof.
    pub fn new(title: &str, failure: Option<&str>, options: &RenderOptions) -> Self {
        let (columns, ascii) = (options.columns(), options.ascii);
        let mut sheet = Self { title: Text::default(), blocks: Vec::new(), columns, ascii };
        sheet.title = sheet.spelt(&Text::of(Style::Prose, title));
        if let Some(failure) = failure {
            let lines = failure.lines().enumerate().map(|(n, line)| match n {
                0 => Text::of(Style::Keyword, "No proof: ").with(Style::Prose, line),
                _ => Text::of(Style::Prose, line),
            });
            sheet.paragraph(Tone::Failure, lines);
        }
        sheet
    }

    pub fn of(part: &Part, options: &RenderOptions) -> Self {
        let tree = part.tree;
        let mut sheet = Self::new(&tree.title, tree.failure.as_deref(), options);
        let mut named = 0;
        for (proof, steps) in &part.proofs {
            sheet.heading(proof);
            cut::figures(&mut sheet, part, steps.clone(), &mut named);
            sheet.legend(part.legend(proof, steps.clone()));
        }
        sheet.remarks(part);
        sheet
    }

    pub fn heading(&mut self, proof: &Proof) {
        self.paragraph(Tone::Heading, [proof.heading.clone()]);
    }

    /// What is said last: the tree's note, and what the picture lacks.
    pub fn remarks(&mut self, part: &Part) {
        let empty = part.proofs.is_empty().then(|| "There is no term to draw.".to_owned());
        let shortened = part.shortened.map(|depth| {
            format!(
                "Drawn to depth {depth}, since Graphviz is slow on more. --layout tree shows all."
            )
        });
        let remarks = [empty, shortened].into_iter().flatten().map(|r| Text::of(Style::Prose, &r));
        self.paragraph(Tone::Plain, part.tree.note.clone().into_iter().chain(remarks));
    }

    pub fn legend(&mut self, definitions: Vec<&Definition>) {
        let equations = definitions.into_iter().map(|Definition { name, entries }| {
            Text::of(Style::Defined, name)
                .with(Style::Relation, " = ")
                .then(&Text::join(entries, ", "))
        });
        self.paragraph(Tone::Plain, equations);
    }

    /// Adds the texts, each on a line of its own and indented where it runs over.
    pub fn paragraph(&mut self, tone: Tone, texts: impl IntoIterator<Item = Text>) {
        let texts = texts.into_iter().filter(|text| !text.is_empty());
        let lines: Vec<_> = texts.map(|text| self.line("", "    ", &text)).collect();
        if !lines.is_empty() {
            self.blocks.push(Block::Paragraph(tone, lines));
        }
    }

    /// A text after a margin, and after another on the lines that it runs over to.
    pub fn line(&self, first: &str, later: &str, text: &Text) -> Line {
        Line { margin: first.to_owned(), hanging: later.to_owned(), text: self.spelt(text) }
    }

    /// The lines, broken to the sheet's width.
    pub fn wrapped(&self, lines: &[Line]) -> Vec<Line> {
        let mut wrapped = Vec::new();
        for Line { margin, hanging, text } in lines {
            let fits = margin.chars().count() + text.width() <= self.columns;
            let room = if fits {
                text.width()
            } else {
                self.columns.saturating_sub(hanging.chars().count())
            };
            wrapped.extend(text.wrap(room).into_iter().enumerate().map(|(n, text)| {
                let margin = if n == 0 { margin } else { hanging }.clone();
                Line { margin, hanging: hanging.clone(), text }
            }));
        }
        wrapped
    }

    /// The lines of each block.
    fn heights(&self) -> impl Iterator<Item = (&Block, usize)> {
        self.blocks.iter().map(|block| match block {
            Block::Paragraph(_, lines) => (block, self.wrapped(lines).len()),
            Block::Figure(cell) => (block, geometry::CHARACTERS.place(cell).0.height),
        })
    }

    /// Whether it takes more than this many pages.
    pub fn exceeds(&self, pages: usize) -> bool {
        self.heights().map(|(_, lines)| lines).sum::<usize>() > pages * PAGE_LINES
    }

    /// How many lines a page must hold, if the sheet is too long to be cropped to one.
    pub fn page_lines(&self) -> Option<usize> {
        let figures = self.heights().filter(|(block, _)| matches!(block, Block::Figure(_)));
        self.exceeds(3).then(|| figures.map(|(_, lines)| lines).fold(PAGE_LINES, usize::max))
    }

    pub fn is_ascii(&self) -> bool {
        self.ascii
    }

    /// The text in the characters that this sheet may use.
    pub fn spelt(&self, text: &Text) -> Text {
        if self.ascii { ascii::spell(text) } else { text.clone() }
    }
}
