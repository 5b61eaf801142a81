//! Cutting a proof into figures that fit, from the leaves down.
//!
//! Where premises do not fit side by side, the widest become figures of their own, and are
//! cited by name above their judgement. If that is not enough they are cited by name alone,
//! or else set in several rows.

use std::collections::VecDeque;
use std::ops::Range;

use super::geometry::{CHARACTERS, Extent};
use super::{Block, Cell, Role, Sheet, Tone};
use crate::render::part::{Part, Shown};
use crate::render::tree::{Mark, Style, Text, subscripted};

/// The lines of a figure: what a page holds.
const HEIGHT: usize = 48;

/// A premise of no more lines is not worth a figure of its own: two steps and a condition.
const SMALL: usize = 5;

/// More premises than this are cited in groups.
const PREMISES: usize = 24;

/// A cell, measured in characters.
struct Piece {
    cell: Cell,
    extent: Extent,
}

struct Cutter<'s> {
    sheet: &'s Sheet,
    /// The figures that have been cut off. `Role::Name` holds an index here.
    figures: Vec<Cell>,
    /// As wide as any figure's name, since they are numbered only afterwards.
    blank: Text,
}

/// Adds the figures of one proof. `named` counts those that have a name.
pub fn figures(sheet: &mut Sheet, part: &Part, steps: Range<usize>, named: &mut usize) {
    let blank = sheet.spelt(&name(*named + steps.len()));
    let mut cutter = Cutter { sheet, figures: Vec::new(), blank };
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
            let heading = name(*named).with(Style::Symbol, ":");
            queue.push_back((heading, std::mem::take(&mut figures[figure])));
            sheet.spelt(&name(*named))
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
        let extents: Vec<_> = rows.iter().map(|row| extents(row)).collect();
        let extent =
            CHARACTERS.arrange(&cell, &Vec::from_iter(extents.iter().map(|e| &e[..]))).extent;
        let cells = |row: Vec<Self>| row.into_iter().map(|piece| piece.cell).collect();
        cell.rows = rows.into_iter().filter(|row| !row.is_empty()).map(cells).collect();
        Self { cell, extent }
    }

    fn text(role: Role, lines: Vec<Text>) -> Self {
        Self::new(Cell { lines, role, ..Cell::default() }, Vec::new())
    }

    /// The name of the figure that it cites, if it cites one.
    fn citation(&self) -> Option<Self> {
        let above = self.cell.rows.first()?.first()?;
        let cites = self.cell.role == Role::Cited && matches!(above.role, Role::Name(_));
        cites.then(|| Self::text(above.role, above.lines.clone()))
    }
}

fn extents(row: &[Piece]) -> Vec<Extent> {
    row.iter().map(|piece| piece.extent).collect()
}

impl Cutter<'_> {
    fn step(&mut self, step: &Shown, mut premises: Vec<Piece>) -> Piece {
        let rule = Text::of(Style::Prose, step.node.rule);
        let (role, label) = match step.mark {
            Mark::Elided => (Role::Cited, Text::default()),
            Mark::Failed => (Role::Failed, rule.with(Style::Symbol, " ✗")),
            Mark::Plain if rule.is_empty() => (Role::Bare, rule),
            Mark::Plain => (Role::Step, rule),
        };
        let label = self.sheet.spelt(&label);
        let room = self.sheet.columns.saturating_sub((CHARACTERS.label)(&label));
        let lines = |text: &Text| self.sheet.spelt(text).wrap(room);
        if step.mark == Mark::Elided {
            premises.push(Piece::text(Role::Bare, lines(&Text::of(Style::Symbol, "⋮"))));
        }
        premises.extend(step.conditions().iter().map(|c| Piece::text(Role::Condition, lines(c))));
        let cell = Cell { lines: lines(&step.node.conclusion), role, label, rows: Vec::new() };
        while premises.len() > PREMISES {
            premises = self.grouped(premises);
        }
        self.fit(cell, premises)
    }

    /// The names of figures that each list some of the premises.
    fn grouped(&mut self, premises: Vec<Piece>) -> Vec<Piece> {
        let (mut premises, mut names) = (premises.into_iter(), Vec::new());
        while premises.len() > 0 {
            let group = self.fit(Cell::default(), premises.by_ref().take(PREMISES).collect());
            names.push(self.set_apart(group.cell));
        }
        names
    }

    fn fit(&mut self, cell: Cell, mut premises: Vec<Piece>) -> Piece {
        let columns = self.sheet.columns;
        let fits = |row: &[Extent]| CHARACTERS.arrange(&cell, &[row]).extent.width <= columns;
        for premise in premises.iter_mut().filter(|premise| premise.extent.height > HEIGHT) {
            self.cite(premise);
        }
        let mut widest: Vec<_> = (0..premises.len()).collect();
        widest.sort_by_key(|&n| std::cmp::Reverse(premises[n].extent.width));
        for &n in &widest {
            if premises[n].extent.height > SMALL && !fits(&extents(&premises)) {
                self.cite(&mut premises[n]);
            }
        }

        let (mut row, mut names) = (extents(&premises), Vec::new());
        for &n in &widest {
            if let Some(name) = premises[n].citation().filter(|_| !fits(&row)) {
                row[n] = name.extent;
                names.push((n, name));
            }
        }
        if !fits(&row) {
            let rows = self.rows(premises, columns - (CHARACTERS.label)(&cell.label).min(columns));
            return Piece::new(cell, rows);
        }
        names.into_iter().for_each(|(n, name)| premises[n] = name);
        Piece::new(cell, vec![premises])
    }

    fn rows(&mut self, premises: Vec<Piece>, room: usize) -> Vec<Vec<Piece>> {
        let (mut rows, mut used) = (Vec::<Vec<Piece>>::new(), 0);
        for mut premise in premises {
            if premise.extent.width > room {
                premise = premise.citation().unwrap_or_else(|| self.set_apart(premise.cell));
            }
            used += CHARACTERS.gap + premise.extent.width;
            match rows.last_mut() {
                Some(row) if used <= room => row.push(premise),
                _ => {
                    used = premise.extent.width;
                    rows.push(vec![premise]);
                }
            }
        }
        rows
    }

    /// Replaces a step by its judgement, under the name of a new figure.
    fn cite(&mut self, piece: &mut Piece) {
        if matches!(piece.cell.role, Role::Step | Role::Failed | Role::Bare)
            && !piece.cell.rows.is_empty()
        {
            let cited =
                Cell { lines: piece.cell.lines.clone(), role: Role::Cited, ..Cell::default() };
            let name = self.set_apart(std::mem::take(&mut piece.cell));
            *piece = Piece::new(cited, vec![vec![name]]);
        }
    }

    /// Makes a cell a figure, and returns its name.
    fn set_apart(&mut self, cell: Cell) -> Piece {
        self.figures.push(cell);
        Piece::text(Role::Name(self.figures.len() - 1), vec![self.blank.clone()])
    }
}
