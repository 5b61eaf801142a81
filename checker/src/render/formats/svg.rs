//! SVG, on white, so that it can be read on a page of any colour.
//!
//! The reader's font is unknown. Each text gets the room that it takes in DejaVu Serif, the
//! widest of the common fonts, and is centred there, so a narrower one leaves only more air.

use std::fmt::Write;

use super::markup;
use crate::render::sheet::geometry::{Metrics, Placed};
use crate::render::sheet::{Block, Cell, Line, Role, Sheet, Tone};
use crate::render::tree::{Style, Text};

/// The unit is a hundredth of an em, and an em is this many pixels.
const PIXELS: usize = 13;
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
    leading: 80,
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
    pub body: String,
    /// The right end of all that is drawn.
    pub right: usize,
    pub bottom: usize,
}

pub fn picture(sheet: &Sheet) -> String {
    let mut canvas = Canvas::new();
    for block in &sheet.blocks {
        match block {
            Block::Paragraph(tone, lines) => canvas.paragraph(*tone, lines),
            Block::Figure(cell) => canvas.figure(cell),
        }
    }
    canvas.finish(&sheet.title)
}

impl Canvas {
    pub fn new() -> Self {
        Self { body: String::new(), right: MARGIN, bottom: MARGIN }
    }

    pub fn paragraph(&mut self, tone: Tone, lines: &[Line]) {
        for Line { margin, text } in lines {
            self.bottom += LINE;
            let x = MARGIN + 50 * margin.chars().count();
            let class = if tone == Tone::Failure { "failed" } else { "" };
            self.text(text, class, x, self.bottom - DESCENT);
            self.right = self.right.max(x + width(text));
        }
        self.bottom += if tone == Tone::Heading { 40 } else { MARGIN };
    }

    fn figure(&mut self, cell: &Cell) {
        let (extent, placed) = METRICS.place(cell);
        // The name of a topmost rule rises above its bar.
        let foot = self.bottom + extent.height + 30;
        for part @ &Placed { x, y, width, cell, line } in &placed {
            let (x, y, failed) = (MARGIN + x, foot - y, if part.fails() { " failed" } else { "" });
            if let Some(line) = line {
                let aside = if cell.role == Role::Condition { " aside" } else { "" };
                self.text(line, &format!("centred{aside}{failed}"), x + width / 2, y - DESCENT);
                continue;
            }
            let (y, cited) =
                (y - METRICS.bar / 2, if cell.role == Role::Cited { " cited" } else { "" });
            let _ =
                writeln!(self.body, r#"<path class="bar{cited}{failed}" d="M{x} {y}h{width}"/>"#);
            self.text(&capitals(&cell.label), &format!("rule{failed}"), x + width + 30, y + 25);
        }
        (self.right, self.bottom) = (self.right.max(MARGIN + extent.width), foot + MARGIN);
    }

    pub fn text(&mut self, text: &Text, class: &str, x: usize, baseline: usize) {
        if text.is_empty() {
            return;
        }
        let class = if class.is_empty() { String::new() } else { format!(r#" class="{class}""#) };
        let _ = write!(self.body, r#"<text{class} x="{x}" y="{baseline}">"#);
        for (style, run) in text.runs() {
            let class = match style {
                Style::Keyword => "keyword",
                Style::Variable => "variable",
                Style::Code => "code",
                Style::Defined => "defined",
                Style::Symbol | Style::Relation | Style::Constant | Style::Prose => {
                    self.body.push_str(&markup(run));
                    continue;
                }
            };
            let _ = write!(self.body, r#"<tspan class="{class}">{}</tspan>"#, markup(run));
        }
        self.body.push_str("</text>\n");
    }

    pub fn finish(self, title: &Text) -> String {
        let (width, height) = (self.right + MARGIN, self.bottom);
        let [wide, high] = [width, height].map(|units| (units * PIXELS).div_ceil(100));
        let style = include_str!("svg.css");
        let (title, body) = (markup(title.as_str()), self.body);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" viewBox="0 0 {width} {height}" xml:space="preserve" role="img">
<title>{title}</title>
<style>
{style}</style>
<rect width="{width}" height="{height}" rx="50" fill="#fff"/>
{body}</svg>
"##
        )
    }
}
