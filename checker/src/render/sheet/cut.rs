//! Cutting a proof into figures that fit, from the leaves down.
//!
//! Where premises do not fit side by side, the widest become figures of their own, and are
//! cited by name above their judgement. If that is not enough, or the view is the compact one,
//! they are set in several rows. Rows within rows would be misread, so there are none.

use std::collections::VecDeque;
use std::ops::Range;

use super::geometry::{CHARACTERS, Extent};
use super::{Block, Cell, Role, Sheet, Tone};
use crate::render::part::{Part, Shown};
use crate::render::tree::{Mark, Style, Text, subscripted};

/// The lines of a figure: what a page holds.
const HEIGHT: usize = 48;

/// The lines that the rows above one bar may take before their premises are cited.
const STACK: usize = 28;

/// A premise of no more lines is not worth a figure of its own: two steps and a condition.
const SMALL: usize = 5;

/// More premises than this are cited in groups.
const PREMISES: usize = 24;

/// The columns that a premise leaves for the name of the rule below it.
const BELOW: usize = 10;

/// A cell, measured in characters.
#[derive(Default)]
struct Piece {
    cell: Cell,
    extent: Extent,
    /// Its conclusion on one line.
    judgement: Text,
    /// Whether it starts a row, if there are several.
    leads: bool,
    /// Whether some step in it has several rows.
    is_stacked: bool,
    /// How many premises it stands for.
    count: usize,
}

struct Cutter<'s> {
    sheet: &'s Sheet,
    prefers_rows: bool,
    /// The figures that have been cut off, each with the words after its name. `Role::Name`
    /// holds an index here.
    figures: Vec<(Cell, Text)>,
    /// As wide as any figure's name, since they are numbered only afterwards.
    blank: Text,
}

/// Adds the figures of one proof. `named` counts those that have a name.
pub fn figures(sheet: &mut Sheet, part: &Part, steps: Range<usize>, named: &mut usize) {
    let blank = sheet.spelt(&name(*named + steps.len()));
    let mut cutter =
        Cutter { sheet, prefers_rows: part.tree.is_compact, figures: Vec::new(), blank };
    // Steps are listed level by level, so those of a conclusion are the oldest that wait.
    let mut waiting = VecDeque::new();
    for step in part.steps[steps].iter().rev() {
        let premises = waiting.drain(..step.premises.len()).rev().collect();
        waiting.push_back(cutter.step(step, premises));
    }
    let mut figures = cutter.figures;
    let mut queue: VecDeque<_> =
        waiting.into_iter().map(|root| (Text::default(), root.cell)).collect();
    while let Some((heading, mut cell)) = queue.pop_front() {
        number(&mut cell, &mut |figure| {
            *named += 1;
            let (cell, words) = std::mem::take(&mut figures[figure]);
            queue.push_back((name(*named).with(Style::Symbol, ":"), cell));
            sheet.spelt(&name(*named)).then(&words)
        });
        sheet.paragraph(Tone::Heading, [heading]);
        sheet.blocks.push(Block::Figure(cell));
    }
}

fn name(number: usize) -> Text {
    Text::of(Style::Defined, &subscripted("π", number))
}

/// Names the figures that a cell cites, left to right.
fn number(cell: &mut Cell, name: &mut impl FnMut(usize) -> Text) {
    if let Role::Name(figure) = cell.role {
        cell.lines = vec![name(figure)];
    }
    cell.rows.iter_mut().flatten().for_each(|above| number(above, name));
}

impl Piece {
    fn new(mut cell: Cell, rows: Vec<Vec<Self>>) -> Self {
        let rows: Vec<_> = rows.into_iter().filter(|row| !row.is_empty()).collect();
        let extents: Vec<_> = rows.iter().map(|row| extents(row)).collect();
        let extent =
            CHARACTERS.arrange(&cell, &Vec::from_iter(extents.iter().map(|e| &e[..]))).extent;
        let is_stacked = rows.len() > 1 || rows.iter().flatten().any(|above| above.is_stacked);
        let cells = |row: Vec<Self>| row.into_iter().map(|piece| piece.cell).collect();
        cell.rows = rows.into_iter().map(cells).collect();
        Self { cell, extent, is_stacked, count: 1, ..Self::default() }
    }

    fn text(role: Role, lines: Vec<Text>) -> Self {
        Self::new(Cell { lines, role, ..Cell::default() }, Vec::new())
    }

    fn is_large(&self) -> bool {
        self.extent.height > SMALL
    }

    /// Its extent once it is cited, if it is worth citing.
    fn least(&self) -> Extent {
        if self.is_large() { Extent::of_line(self.judgement.width()) } else { self.extent }
    }
}

fn extents(row: &[Piece]) -> Vec<Extent> {
    row.iter().map(|piece| piece.extent).collect()
}

/// The places at which the premises start a new row, and the lines that all the rows take.
fn breaks(premises: &[Piece], room: usize) -> (Vec<usize>, usize) {
    let (mut starts, mut used, mut done, mut tallest) = (Vec::new(), 0, 0, 0);
    for (n, Piece { extent, leads, .. }) in premises.iter().enumerate() {
        used += CHARACTERS.gap + extent.width;
        if n == 0 || *leads || used > room {
            starts.push(n);
            (used, done, tallest) = (extent.width, done + tallest + usize::from(n > 0), 0);
        }
        tallest = tallest.max(extent.height);
    }
    (starts, done + tallest)
}

impl Cutter<'_> {
    fn step(&mut self, step: &Shown, mut premises: Vec<Piece>) -> Piece {
        let (role, label) = Role::of(step);
        let (label, columns) = (self.sheet.spelt(&label), self.sheet.columns);
        let room = columns.saturating_sub((CHARACTERS.label)(&label));
        let room = if step.is_root() { room } else { room.saturating_sub(BELOW.min(columns / 6)) };
        let lines = |text: &Text| self.sheet.spelt(text).wrap(room);
        if step.mark == Mark::Elided {
            premises.push(Piece::text(Role::Bare, lines(&Text::of(Style::Symbol, "⋮"))));
        }
        let (reasons, conditions) = match role {
            Role::Failed => (lines(&Text::join(step.conditions(), ", ")), &[][..]),
            _ => (Vec::new(), step.conditions()),
        };
        premises.extend(conditions.iter().map(|c| Piece::text(Role::Condition, lines(c))));
        let judgement = self.sheet.spelt(&step.node.conclusion);
        let cell = Cell { lines: judgement.wrap(room), role, label, ..Cell::default() };
        while premises.len() > PREMISES {
            premises = self.grouped(premises, PREMISES);
        }
        let piece = if reasons.iter().all(Text::is_empty) {
            self.fit(cell, premises, columns)
        } else {
            // Why a step fails stands between its premises and its bar, where it takes no width.
            let reasons = Cell { lines: reasons, role: Role::Reason, ..Cell::default() };
            let above = self.fit(
                reasons,
                premises,
                columns.saturating_sub((CHARACTERS.label)(&cell.label)),
            );
            Piece::new(Cell { spans_all: true, ..cell }, vec![vec![above]])
        };
        Piece { judgement, leads: step.node.leads, ..piece }
    }

    /// The names of figures that each list `size` of the premises.
    fn grouped(&mut self, premises: Vec<Piece>, size: usize) -> Vec<Piece> {
        let (mut premises, mut names) = (premises.into_iter(), Vec::new());
        while premises.len() > 0 {
            let group: Vec<_> = premises.by_ref().take(size).collect();
            let count = group.iter().map(|premise| premise.count).sum();
            let words = format!(" ({count} premise{})", if count == 1 { "" } else { "s" });
            let figure = self.fit(Cell::default(), group, self.sheet.columns).cell;
            names.push(Piece { count, ..self.set_apart(figure, Text::of(Style::Prose, &words)) });
        }
        names
    }

    fn fit(&mut self, mut cell: Cell, mut premises: Vec<Piece>, columns: usize) -> Piece {
        let room = columns.saturating_sub((CHARACTERS.label)(&cell.label));
        for premise in &mut premises {
            if premise.extent.height > HEIGHT || premise.extent.width > room {
                self.cite(premise, room);
            }
        }
        let fits = |row: &[Extent]| CHARACTERS.arrange(&cell, &[row]).extent.width <= columns;
        let mut widest: Vec<_> = (0..premises.len()).filter(|&n| premises[n].is_large()).collect();
        widest.sort_by_key(|&n| std::cmp::Reverse(premises[n].extent.width));
        let one_row_will_do = premises.len() > 1
            && !self.prefers_rows
            && fits(&Vec::from_iter(premises.iter().map(Piece::least)));
        for &n in &widest {
            let is_misread = premises[n].is_stacked && breaks(&premises, room).0.len() > 1;
            if (one_row_will_do || is_misread) && !fits(&extents(&premises)) {
                self.cite(&mut premises[n], room);
            }
        }
        if fits(&extents(&premises)) {
            return Piece::new(cell, vec![premises]);
        }

        widest.sort_by_key(|&n| std::cmp::Reverse(premises[n].extent.height));
        for &n in &widest {
            let (starts, height) = breaks(&premises, room);
            if starts.len() > 1 && height > STACK {
                self.cite(&mut premises[n], room);
            }
        }
        if premises.len() > 2 && breaks(&premises, room).1 > HEIGHT {
            let half = premises.len().div_ceil(2);
            premises = self.grouped(premises, half);
        }
        let starts = breaks(&premises, room).0;
        let mut rows: Vec<_> = starts.into_iter().rev().map(|n| premises.split_off(n)).collect();
        rows.reverse();
        cell.spans_all = true;
        Piece::new(cell, rows)
    }

    /// Replaces a step by its judgement, under the name of a new figure.
    fn cite(&mut self, piece: &mut Piece, room: usize) {
        if piece.judgement.is_empty() || piece.cell.is_citation() {
            return;
        }
        let Piece { cell, judgement, leads, .. } = std::mem::take(piece);
        let cited = Cell { lines: judgement.wrap(room), role: Role::Cited, ..Cell::default() };
        let name = self.set_apart(cell, Text::default());
        *piece = Piece { judgement, leads, ..Piece::new(cited, vec![vec![name]]) };
    }

    /// Makes a cell a figure, and returns its name with some words after it.
    fn set_apart(&mut self, cell: Cell, words: Text) -> Piece {
        let name =
            Piece::text(Role::Name(self.figures.len()), vec![self.blank.clone().then(&words)]);
        self.figures.push((cell, words));
        name
    }
}
