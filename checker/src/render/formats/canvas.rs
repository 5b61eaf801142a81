//! A sheet laid out in the plane, as the marks that SVG, PNG and PDF all draw.
//!
//! The unit is a hundredth of an em, and y grows downwards. Each text gets the room that it takes
//! in DejaVu Serif, the widest of the common fonts, and is centred there, so that a reader of SVG
//! who has a narrower one sees only more air.

use super::{ACCENT, FAILURE};
use crate::render::sheet::geometry::{Metrics, Placed};
use crate::render::sheet::{Block, Cell, Line, Role, Sheet, Tone};
use crate::render::tree::{Style, Text};

pub const MARGIN: usize = 120;
pub const LINE: usize = 145;
/// From the foot of a line to its baseline.
pub const DESCENT: usize = 40;

const METRICS: Metrics = Metrics {
    text: width,
    label: |label| if label.is_empty() { 0 } else { 35 + width(&capitals(label)) * 7 / 10 },
    gap: 170,
    line: LINE,
    bar: 14,
    leading: 120,
};

/// The advance of each printable character of ASCII, upright or italic.
#[rustfmt::skip]
const ADVANCES: [u8; 95] = [
    32, 41, 46, 84, 64, 96, 90, 28, 40, 40, 50, 84, 32, 34, 32, 34,
    64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84, 84, 84, 54,
    100, 73, 74, 77, 81, 73, 70, 80, 88, 40, 41, 75, 67, 103, 88, 82,
    68, 82, 76, 69, 67, 85, 73, 103, 72, 67, 70, 40, 34, 40, 84, 50,
    50, 60, 65, 57, 65, 60, 38, 65, 65, 32, 32, 61, 32, 95, 65, 61,
    65, 65, 48, 52, 41, 65, 57, 86, 57, 57, 53, 64, 34, 64, 84,
];

pub fn width(text: &Text) -> usize {
    let advance = |style, character| match character {
        ' '..='~' if style == Style::Code => 61,
        ' '..='~' => usize::from(ADVANCES[character as usize - 32]),
        '₀'..='₉' => 44,
        'α'..='θ' | 'λ' | 'π' | 'ρ' | 'τ' | 'Γ' | '∀' => 70,
        '←'..='⋿' | '×' | 'ω' => 90,
        _ => 110,
    };
    let run = |(style, run): (Style, &str)| {
        let sum: usize = run.chars().map(|character| advance(style, character)).sum();
        if style == Style::Keyword { sum * 115 / 100 } else { sum }
    };
    text.runs().map(run).sum()
}

fn capitals(label: &Text) -> Text {
    Text::of(Style::Prose, &label.as_str().to_uppercase())
}

/// A picture that grows downwards.
pub struct Canvas {
    pub marks: Vec<Mark>,
    /// Where a page may start: the number of marks before it, and its height.
    pub breaks: Vec<(usize, usize)>,
    /// The right end of all that is drawn.
    pub right: usize,
    pub bottom: usize,
}

pub enum Mark {
    /// A line of text, by its baseline.
    Text { text: Text, pencil: Pencil, x: usize, y: usize },
    /// Straight strokes through these points.
    Path { points: Vec<(usize, usize)>, pen: Pen },
    /// A node of a graph, by its upper left corner.
    Frame { x: usize, y: usize, width: usize, height: usize, is_filled: bool },
}

/// How a text is set.
#[derive(Clone, Copy, Default)]
pub struct Pencil {
    /// Whether `x` is its middle, and not its left end.
    pub is_centred: bool,
    /// Whether it is as small as the name of a rule.
    pub is_small: bool,
    pub is_aside: bool,
    pub fails: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    Bar,
    Dotted,
    Failed,
    Edge,
    Cycle,
}

impl Pencil {
    pub const CENTRED: Self =
        Self { is_centred: true, is_small: false, is_aside: false, fails: false };
    pub const SMALL: Self =
        Self { is_centred: false, is_small: true, is_aside: true, fails: false };

    pub fn size(self) -> usize {
        if self.is_small { 70 } else { 100 }
    }

    /// The colour of a run, as hexadecimal RGB.
    pub fn colour(self, style: Style) -> &'static str {
        match style {
            _ if self.fails => FAILURE,
            Style::Defined => ACCENT,
            _ if self.is_aside => "505050",
            _ => "111111",
        }
    }
}

impl Pen {
    /// The stroke and the gap of `Dotted`.
    pub const DOTS: [usize; 2] = [8, 22];

    pub fn colour(self) -> &'static str {
        match self {
            Self::Bar | Self::Dotted => "111111",
            Self::Failed => FAILURE,
            Self::Edge => "777777",
            Self::Cycle => ACCENT,
        }
    }

    pub fn width(self) -> usize {
        match self {
            Self::Bar | Self::Dotted | Self::Edge => 6,
            Self::Failed => 14,
            Self::Cycle => 12,
        }
    }
}

/// The inside of a frame, and the pen of its outline.
pub fn frame_colours(is_filled: bool) -> (&'static str, Pen) {
    if is_filled { ("e8f0fb", Pen::Cycle) } else { ("ffffff", Pen::Edge) }
}

impl Canvas {
    pub fn new() -> Self {
        Self { marks: Vec::new(), breaks: Vec::new(), right: MARGIN, bottom: MARGIN }
    }

    pub fn of(sheet: &Sheet) -> Self {
        let mut canvas = Self::new();
        for block in &sheet.blocks {
            match block {
                Block::Paragraph(tone, lines) => canvas.paragraph(*tone, &sheet.wrapped(lines)),
                Block::Figure(cell) => canvas.figure(cell),
            }
        }
        canvas
    }

    /// The width and the height, with the margins.
    pub fn size(&self) -> (usize, usize) {
        (self.right + MARGIN, self.bottom)
    }

    /// Allows a page to start here.
    pub fn may_break(&mut self) {
        self.breaks.push((self.marks.len(), self.bottom));
    }

    pub fn paragraph(&mut self, tone: Tone, lines: &[Line]) {
        for Line { margin, text, .. } in lines {
            self.bottom += LINE;
            let x = MARGIN + 50 * margin.chars().count();
            let pencil = Pencil { fails: tone == Tone::Failure, ..Pencil::default() };
            self.text(text, pencil, x, self.bottom - DESCENT);
            self.right = self.right.max(x + width(text));
            if tone != Tone::Heading {
                self.may_break();
            }
        }
        self.bottom += if tone == Tone::Heading { 40 } else { MARGIN };
    }

    fn figure(&mut self, cell: &Cell) {
        let (extent, placed) = METRICS.place(cell);
        // The name of a topmost rule rises above its bar.
        let foot = self.bottom + extent.height + 30;
        for part @ &Placed { x, y, width, cell, line } in &placed {
            let (x, y, fails) = (MARGIN + x, foot - y, part.fails());
            if let Some(line) = line {
                let pencil =
                    Pencil { fails, is_aside: cell.role == Role::Condition, ..Pencil::CENTRED };
                self.text(line, pencil, x + width / 2, y - DESCENT);
                continue;
            }
            let pen = match cell.role {
                Role::Failed => Pen::Failed,
                Role::Cited | Role::Unchecked => Pen::Dotted,
                _ => Pen::Bar,
            };
            let y = y - METRICS.bar / 2;
            self.marks.push(Mark::Path { points: vec![(x, y), (x + width, y)], pen });
            self.text(
                &capitals(&cell.label),
                Pencil { fails, ..Pencil::SMALL },
                x + width + 30,
                y + 25,
            );
        }
        (self.right, self.bottom) = (self.right.max(MARGIN + extent.width), foot + MARGIN);
        self.may_break();
    }

    pub fn text(&mut self, text: &Text, pencil: Pencil, x: usize, y: usize) {
        if !text.is_empty() {
            self.marks.push(Mark::Text { text: text.clone(), pencil, x, y });
        }
    }
}
