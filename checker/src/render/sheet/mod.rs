//! What every format but the page shows: paragraphs and figures, one below another, each
//! within the width.

pub mod ascii;
mod cut;
pub mod geometry;

use super::RenderOptions;
use super::part::Part;
use super::tree::{Definition, Style, Text};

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

pub struct Line {
    /// Spaces, or the guides of an outline. A format that is not text keeps only its width.
    pub margin: String,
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
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Text with no bar.
    #[default]
    Bare,
    /// A side condition, with no bar.
    Condition,
    /// The name of another figure, with no bar.
    Name(usize),
    /// A step, under a bar.
    Step,
    /// The step that fails.
    Failed,
    /// A judgement that is derived elsewhere or not at all, under a dotted bar.
    Cited,
}

impl Role {
    pub fn has_bar(self) -> bool {
        matches!(self, Self::Step | Self::Failed | Self::Cited)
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
            sheet.paragraph(Tone::Heading, [proof.heading.clone()]);
            cut::figures(&mut sheet, part, steps.clone(), &mut named);
            sheet.legend(part.legend(proof, steps.clone()));
        }
        let empty = part.proofs.is_empty().then(|| "There is no term to draw.".to_owned());
        let shortened = part.shortened.map(|depth| {
            format!(
                "Drawn to depth {depth}, since Graphviz is slow on more. svg and html show all."
            )
        });
        let remarks = [empty, shortened].into_iter().flatten().map(|r| Text::of(Style::Prose, &r));
        sheet.paragraph(Tone::Plain, tree.note.clone().into_iter().chain(remarks));
        sheet
    }

    fn legend(&mut self, definitions: Vec<&Definition>) {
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
        let lines: Vec<_> = texts.flat_map(|text| self.lines("", "    ", &text)).collect();
        if !lines.is_empty() {
            self.blocks.push(Block::Paragraph(tone, lines));
        }
    }

    /// A text after a margin, and after another on the lines that it runs over to.
    pub fn lines(&self, first: &str, later: &str, text: &Text) -> Vec<Line> {
        let text = self.spelt(text);
        let fits = first.chars().count() + text.width() <= self.columns;
        let room =
            if fits { text.width() } else { self.columns.saturating_sub(later.chars().count()) };
        let line = |(n, text)| Line { margin: if n == 0 { first } else { later }.to_owned(), text };
        text.wrap(room).into_iter().enumerate().map(line).collect()
    }

    /// How many lines a page must hold, if the sheet is too long to be cropped to one.
    pub fn page_lines(&self) -> Option<usize> {
        let (mut all, mut page) = (0, PAGE_LINES);
        for block in &self.blocks {
            all += match block {
                Block::Paragraph(_, lines) => lines.len(),
                Block::Figure(cell) => {
                    let lines = geometry::CHARACTERS.place(cell).0.height;
                    page = page.max(lines);
                    lines
                }
            };
        }
        (all > 3 * PAGE_LINES).then_some(page)
    }

    pub fn is_ascii(&self) -> bool {
        self.ascii
    }

    /// The text in the characters that this sheet may use.
    fn spelt(&self, text: &Text) -> Text {
        if self.ascii { ascii::spell(text) } else { text.clone() }
    }
}
