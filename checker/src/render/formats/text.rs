//! Characters, for a terminal or a comment.

use crate::render::sheet::geometry::{CHARACTERS, Placed};
use crate::render::sheet::{Block, Cell, Role, Sheet, Tone};
use crate::render::tree::{Style, Text};

/// Parameters of the escape sequence that selects a rendition.
const RED: &str = "1;31";
const FAINT: &str = "2";

struct Terminal {
    out: String,
    colour: bool,
    ascii: bool,
}

pub fn lines(sheet: &Sheet, colour: bool) -> String {
    let mut terminal = Terminal { out: String::new(), colour, ascii: sheet.is_ascii() };
    for line in sheet.title.wrap(sheet.columns) {
        terminal.text(&line, Some(FAINT));
        terminal.out.push('\n');
    }
    for block in &sheet.blocks {
        terminal.out.push('\n');
        match block {
            Block::Figure(cell) => terminal.figure(cell),
            Block::Paragraph(tone, lines) => sheet.wrapped(lines).iter().for_each(|line| {
                terminal.out.push_str(&line.margin);
                terminal.text(&line.text, (*tone == Tone::Failure).then_some(RED));
                terminal.out.push('\n');
            }),
        }
    }
    terminal.out
}

impl Terminal {
    fn figure(&mut self, cell: &Cell) {
        let (extent, mut placed) = CHARACTERS.place(cell);
        placed.sort_by_key(|part| (extent.height - part.y, part.x));
        let mut parts = placed.iter().peekable();
        for y in (0..extent.height).rev() {
            let mut column = 0;
            while let Some(part) = parts.next_if(|part| part.y == y) {
                self.out.extend(std::iter::repeat_n(' ', part.x.saturating_sub(column)));
                column = part.x + self.part(part);
            }
            self.out.push('\n');
        }
    }

    /// Writes a line or a bar, and returns its width.
    fn part(&mut self, part: &Placed) -> usize {
        let rendition = part.fails().then_some(RED);
        if let Some(line) = part.line {
            self.text(line, rendition);
            return part.width;
        }
        let strokes = match part.cell.role {
            Role::Failed => ["═", "="],
            Role::Cited | Role::Unchecked => ["┈", "."],
            _ => ["─", "-"],
        };
        self.run(&strokes[usize::from(self.ascii)].repeat(part.width), rendition.or(Some(FAINT)));
        let label = &part.cell.label;
        if !label.is_empty() {
            self.out.push(' ');
            self.text(label, rendition.or(Some("33")));
        }
        part.width + (CHARACTERS.label)(label)
    }

    fn text(&mut self, text: &Text, rendition: Option<&str>) {
        if rendition.is_some() {
            return self.run(text.as_str(), rendition);
        }
        for (style, run) in text.runs() {
            let rendition = match style {
                Style::Keyword => Some("1"),
                Style::Constant => Some("32"),
                Style::Defined => Some("36"),
                Style::Relation => Some("35"),
                Style::Symbol | Style::Variable | Style::Code | Style::Prose | Style::Blank => None,
            };
            self.run(run, rendition);
        }
    }

    fn run(&mut self, run: &str, rendition: Option<&str>) {
        match rendition.filter(|_| self.colour) {
            Some(rendition) => self.out.extend(["\x1b[", rendition, "m", run, "\x1b[0m"]),
            None => self.out.push_str(run),
        }
    }
}
