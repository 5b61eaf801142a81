//! Where the parts of a figure stand, as typesetters place them: a bar spans the premises'
//! conclusions or its own, whichever is wider, and the two are centred on each other.

use super::{Cell, Role};
use crate::render::tree::Text;

/// The sizes of a format, in its own unit.
pub struct Metrics {
    pub text: fn(&Text) -> usize,
    /// The width of a rule's name, with the space before it.
    pub label: fn(&Text) -> usize,
    /// Between two premises.
    pub gap: usize,
    pub line: usize,
    pub bar: usize,
    /// Between two rows of premises.
    pub leading: usize,
}

/// A character is one unit.
pub const CHARACTERS: Metrics = Metrics {
    text: Text::width,
    label: |label| if label.is_empty() { 0 } else { label.width() + 1 },
    gap: 3,
    line: 1,
    bar: 1,
    leading: 1,
};

/// The size of a cell, and where its conclusion starts and ends.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub width: usize,
    pub height: usize,
    left: usize,
    right: usize,
}

impl Extent {
    /// That of a line of text.
    pub fn of_line(width: usize) -> Self {
        Self { width, height: 1, left: 0, right: width }
    }
}

/// Something to draw, by its left end and its height above the foot of the figure.
pub struct Placed<'s> {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub cell: &'s Cell,
    /// A line of the cell, or else its bar.
    pub line: Option<&'s Text>,
}

/// A cell's own measures, given those of the cells above it.
pub struct Arrangement {
    pub extent: Extent,
    bar: (usize, usize),
    /// The foot of each cell above, row by row.
    above: Vec<(usize, usize)>,
}

impl Metrics {
    pub fn arrange(&self, cell: &Cell, rows: &[&[Extent]]) -> Arrangement {
        let own = cell.lines.iter().map(self.text).max().unwrap_or(0);
        let block = rows.iter().map(|row| self.row_width(row)).max().unwrap_or(0);
        let (left, right) = match rows {
            _ if cell.spans_all => (0, block),
            [[first, .., last]] => (first.left, block - last.width + last.right),
            [[only]] => (only.left, only.right),
            _ => (0, block),
        };
        let span = own.max(right - left);
        let overhang = (span - (right - left)) / 2;
        let shift = overhang.saturating_sub(left);
        let start = shift + left - overhang;

        let mut height = cell.lines.len() * self.line + usize::from(cell.role.has_bar()) * self.bar;
        let mut above = Vec::new();
        for (n, row) in rows.iter().rev().enumerate() {
            height += if n > 0 { self.leading } else { 0 };
            let mut end = shift + (block + self.row_width(row)) / 2;
            for extent in row.iter().rev() {
                above.push((end - extent.width, height));
                end = end.saturating_sub(extent.width + self.gap);
            }
            height += row.iter().map(|extent| extent.height).max().unwrap_or(0);
        }
        above.reverse();

        let width = (shift + block).max(start + span + (self.label)(&cell.label));
        let left = start + (span - own) / 2;
        let extent = Extent { width, height, left, right: left + own };
        Arrangement { extent, bar: (start, span), above }
    }

    fn row_width(&self, row: &[Extent]) -> usize {
        row.iter().map(|extent| extent.width + self.gap).sum::<usize>().saturating_sub(self.gap)
    }

    /// The size of a figure, and all that is drawn in it.
    pub fn place<'s>(&self, cell: &'s Cell) -> (Extent, Vec<Placed<'s>>) {
        let (extents, parts): (Vec<Vec<_>>, Vec<Vec<_>>) =
            cell.rows.iter().map(|row| row.iter().map(|above| self.place(above)).unzip()).unzip();
        let rows: Vec<_> = extents.iter().map(Vec::as_slice).collect();
        let Arrangement { extent, bar, above } = self.arrange(cell, &rows);

        let mut placed = Vec::new();
        for (part, (x, y)) in parts.into_iter().flatten().zip(above) {
            placed.extend(part.into_iter().map(|p| Placed { x: p.x + x, y: p.y + y, ..p }));
        }
        let top = cell.lines.len() * self.line;
        if cell.role.has_bar() {
            placed.push(Placed { x: bar.0, y: top, width: bar.1, cell, line: None });
        }
        for (n, line) in cell.lines.iter().enumerate() {
            let width = (self.text)(line);
            let x = (extent.left + extent.right - width) / 2;
            placed.push(Placed { x, y: top - (n + 1) * self.line, width, cell, line: Some(line) });
        }
        (extent, placed)
    }
}

impl Placed<'_> {
    pub fn fails(&self) -> bool {
        matches!(self.cell.role, Role::Failed | Role::Reason)
    }
}
