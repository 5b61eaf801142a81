//! The units on a canvas: one below another, with an arrow from each to the lines that name it.

use super::imports_line;
use super::units::Unit;
use crate::render::formats::canvas::{Canvas, DESCENT, LINE, MARGIN, Mark, Pen, Pencil, width};
use crate::render::sheet::Sheet;

/// In the units of the canvas: the air in a box, the margin of a line below one, and the room
/// between two arrows.
const PADDING: usize = 45;
const INDENT: usize = 150;
const LANE: usize = 60;

/// More arrows than this side by side cannot be followed, and the lines say all that they would.
const LANES: usize = 16;

/// A lane for the arrow of each unit that a later one imports from, if so few will do.
fn lanes(units: &[Unit]) -> Option<Vec<Option<usize>>> {
    let mut last_uses = vec![None; units.len()];
    for (n, unit) in units.iter().enumerate() {
        unit.imports.iter().filter(|it| it.from < n).for_each(|it| last_uses[it.from] = Some(n));
    }
    let mut busy_until = [None; LANES];
    let lane = |(n, last_use): (usize, Option<usize>)| {
        let Some(last_use) = last_use else { return Some(None) };
        let lane = busy_until.iter().position(|&end| end < Some(n))?;
        busy_until[lane] = Some(last_use);
        Some(Some(lane))
    };
    last_uses.into_iter().enumerate().map(lane).collect()
}

pub fn draw(canvas: &mut Canvas, sheet: &Sheet, units: &[Unit]) {
    let lanes = lanes(units).unwrap_or_else(|| vec![None; units.len()]);
    let left = MARGIN + LANE * lanes.iter().flatten().max().map_or(0, |lane| lane + 2);
    // Where each unit's arrow has got to, so that a page holds the parts that belong to it.
    let mut reached = Vec::new();
    for (unit, lane) in units.iter().zip(&lanes) {
        let (top, wide) = (canvas.bottom, width(&unit.name) + 2 * PADDING);
        let (middle, baseline) = (top + LINE / 2 + 10, top + 10 + LINE - DESCENT);
        let is_filled = unit.certificate.is_some();
        canvas.marks.push(Mark::Frame {
            x: left,
            y: top,
            width: wide,
            height: LINE + 20,
            is_filled,
        });
        let [centred, small] =
            [Pencil::CENTRED, Pencil::SMALL].map(|it| Pencil { fails: unit.is_at_fault, ..it });
        canvas.text(&unit.name, centred, left + wide / 2, baseline);
        canvas.text(&unit.summary, small, left + wide + PADDING, baseline);
        canvas.right = canvas.right.max(left + wide + PADDING + width(&unit.summary) * 7 / 10);
        canvas.bottom += LINE + 40;
        let x = lane.map(|lane| left - LANE * (lane + 2));
        x.into_iter().for_each(|x| edge(canvas, vec![(left, middle), (x, middle)]));
        reached.push(x.map(|x| (x, middle)));

        for imports in &unit.imports {
            if let Some(Some((x, from))) = reached.get_mut(imports.from) {
                let (y, tip) = (canvas.bottom + LINE / 2, left + INDENT - PADDING);
                edge(canvas, vec![(*x, std::mem::replace(from, y)), (*x, y), (tip, y)]);
                edge(canvas, vec![(tip - 40, y - 25), (tip, y), (tip - 40, y + 25)]);
            }
            for line in sheet.wrapped(&[sheet.line("", "    ", &imports_line(units, imports))]) {
                let x = left + INDENT + 50 * line.margin.len();
                canvas.bottom += LINE;
                canvas.text(&line.text, Pencil::default(), x, canvas.bottom - DESCENT);
                canvas.right = canvas.right.max(x + width(&line.text));
            }
        }
        canvas.bottom += MARGIN / 2;
        canvas.may_break();
    }
    canvas.bottom += MARGIN / 2;
}

fn edge(canvas: &mut Canvas, points: Vec<(usize, usize)>) {
    canvas.marks.push(Mark::Path { points, pen: Pen::Edge });
}
