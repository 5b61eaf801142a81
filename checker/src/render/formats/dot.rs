//! A derivation as a graph: a box for each step, and an arrow from each premise.

use petgraph::graph::NodeIndex;

use super::FAILURE;
use super::graphviz::{Drawing, Stack, coloured, escaped, label, set};
use crate::render::sheet::{Block, Cell, Role, Sheet};

pub fn graph(sheet: &Sheet) -> String {
    let mut stack = Stack::new(&sheet.title, "TB");
    for block in &sheet.blocks {
        match block {
            Block::Paragraph(tone, lines) => stack.paragraph(*tone, lines),
            Block::Figure(cell) => {
                let mut drawing = Drawing::new();
                add(&mut drawing, cell);
                stack.drawing(drawing);
            }
        }
    }
    stack.finish()
}

fn add(drawing: &mut Drawing, cell: &Cell) -> NodeIndex {
    let words = |cell: &Cell| cell.lines.iter().map(escaped).collect::<Vec<_>>().join("<br/>");
    let (remarks, premises): (Vec<_>, Vec<_>) = (cell.rows.iter().flatten())
        .partition(|above| above.role == Role::Condition || cell.role == Role::Cited);
    let rule = Some(escaped(&cell.label).to_uppercase()).filter(|rule| !rule.is_empty());
    let caption = rule.into_iter().chain(remarks.into_iter().map(words)).collect::<Vec<_>>();
    let caption = coloured(
        if cell.role == Role::Failed { FAILURE } else { super::ACCENT },
        &caption.join("<br/>"),
    );
    let lines: Vec<_> =
        [caption, words(cell)].into_iter().filter(|line| !line.is_empty()).collect();

    let mut attributes = match cell.role {
        _ if lines.is_empty() => {
            vec![set("shape", "point"), set("width", "0.05"), set("height", "0.05")]
        }
        Role::Step => Vec::new(),
        Role::Failed => vec![set("color", &format!("#{FAILURE}")), set("penwidth", "2")],
        Role::Cited | Role::Name(_) => vec![set("style", "rounded,dashed")],
        Role::Bare | Role::Condition => vec![set("shape", "plaintext")],
    };
    attributes.extend((!lines.is_empty()).then(|| label(&lines.join("<br/>"))));
    let conclusion = drawing.add_node(attributes);
    for premise in premises {
        let premise = add(drawing, premise);
        drawing.add_edge(premise, conclusion, Vec::new());
    }
    conclusion
}
