//! A type's graph without Graphviz: a spanning tree with a node to each row. An edge to a
//! node that is already drawn is a row that names it, and on a canvas an arrow as well.

use std::collections::VecDeque;

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::graph::TypeGraph;
use crate::render::formats::canvas::{Canvas, DESCENT, LINE, MARGIN, Mark, Pen, Pencil, width};
use crate::render::sheet::{Line, Sheet};
use crate::render::tree::{Style, Text, subscripted};

/// A node that lies deeper starts a tree of its own, so that margins stay narrow.
const DEPTH: usize = 8;

/// In the units of the canvas: a row, a level, the air in a box, and the room between two arrows.
const ROW: usize = 220;
const INDENT: usize = 220;
const PADDING: usize = 45;
const LANE: usize = 70;
const LANES: usize = 12;

struct Row {
    node: NodeIndex,
    /// The row of the node whose part this is.
    parent: Option<usize>,
    /// For each level down to this one, whether more parts follow there.
    more: Vec<bool>,
    label: Text,
    /// Whether the node is drawn in another row.
    elsewhere: bool,
    on_cycle: bool,
    text: Text,
}

fn rows(graph: &TypeGraph) -> Vec<Row> {
    let mut rows = Vec::<Row>::new();
    let mut placed = vec![false; graph.nodes.node_count()];
    let mut roots: VecDeque<_> = graph.nodes.node_indices().take(1).collect();
    while let Some(root) = roots.pop_front() {
        let mut pending = vec![(root, None, Vec::new(), Text::default())];
        while let Some((node, parent, more, label)) = pending.pop() {
            let leaf = graph.nodes.edges(node).next().is_none() && !graph.nodes[node].kinded;
            let again = std::mem::replace(&mut placed[node.index()], true) && parent.is_some();
            let elsewhere = !leaf && (again || more.len() == DEPTH);
            if elsewhere && !again {
                roots.push_back(node);
            }
            // petgraph lists a node's edges newest first, as a stack wants them.
            for (n, edge) in graph.nodes.edges(node).enumerate().take_while(|_| !elsewhere) {
                let more = [&more[..], &[n > 0]].concat();
                pending.push((edge.target(), Some(rows.len()), more, edge.weight().clone()));
            }
            let on_cycle = parent.is_some_and(|row: usize| graph.is_on_cycle(rows[row].node, node));
            rows.push(Row {
                node,
                parent,
                more,
                label,
                elsewhere,
                on_cycle,
                text: Text::default(),
            });
        }
    }
    name(graph, &mut rows);
    rows
}

/// Puts each row into words. A constructor that another row refers to is named ρ₁, ρ₂, ….
fn name(graph: &TypeGraph, rows: &mut [Row]) {
    let mut names: Vec<_> = graph.nodes.node_weights().map(|node| node.name.clone()).collect();
    let mut aliases = 0;
    for row in rows.iter().filter(|row| row.elsewhere) {
        names[row.node.index()].get_or_insert_with(|| {
            aliases += 1;
            Text::of(Style::Symbol, &subscripted("ρ", aliases))
        });
    }
    for row in rows {
        let node = &graph.nodes[row.node];
        row.text = match names[row.node.index()].clone() {
            Some(name) if row.elsewhere && row.on_cycle => {
                Text::of(Style::Symbol, "↺ ").then(&name)
            }
            Some(name) if row.elsewhere => name,
            Some(name) if node.name.is_none() => name.with(Style::Relation, " = ").then(&node.text),
            _ => node.text.clone(),
        };
    }
}

pub fn lines(sheet: &Sheet, graph: &TypeGraph) -> Vec<Line> {
    let [fork, end, rail] =
        if sheet.is_ascii() { ["+-", "`-", "| "] } else { ["├─", "└─", "│ "] };
    let mut lines = Vec::new();
    for Row { more, label, text, .. } in rows(graph) {
        let rails =
            |more: &[bool]| String::from_iter(more.iter().map(|&m| if m { rail } else { "  " }));
        let margin = more.split_last().map_or(String::new(), |(&last, outer)| {
            rails(outer) + if last { fork } else { end } + " "
        });
        let colon = if label.is_empty() { "" } else { ": " };
        let text = label.with(Style::Symbol, colon).then(&text);
        lines.push(sheet.line(&margin, &(rails(&more) + "   "), &text));
    }
    lines
}

pub fn draw(canvas: &mut Canvas, graph: &TypeGraph) {
    let rows = rows(graph);
    let middle = |row: usize| canvas.bottom + row * ROW + ROW / 2;
    let middles: Vec<_> = (0..rows.len()).map(middle).collect();
    // The left and right end of each row's box, and the row in which each node is drawn.
    let (mut boxes, mut homes) = (Vec::<(usize, usize)>::new(), vec![0; graph.nodes.node_count()]);
    for (n, row) in rows.iter().enumerate() {
        let (y, mut left) = (middles[n], MARGIN);
        if let Some(parent) = row.parent {
            let x = boxes[parent].0 + INDENT / 3;
            left = boxes[parent].0 + INDENT + width(&row.label) * 7 / 10;
            edge(canvas, row, vec![(x, middles[parent] + LINE / 2 + 10), (x, y), (left, y)]);
            canvas.text(&row.label, Pencil::SMALL, x + PADDING, y - 22);
        }
        let wide = width(&row.text) + 2 * PADDING;
        if !row.elsewhere {
            homes[row.node.index()] = n;
            let (top, high) = (y - LINE / 2 - 10, LINE + 20);
            let is_filled = graph.nodes[row.node].kinded;
            canvas.marks.push(Mark::Frame {
                x: left,
                y: top,
                width: wide,
                height: high,
                is_filled,
            });
        }
        canvas.text(&row.text, Pencil::CENTRED, left + wide / 2, y + LINE / 2 - DESCENT);
        boxes.push((left, left + wide));
    }

    let right = boxes.iter().map(|&(_, right)| right).max().unwrap_or(MARGIN);
    canvas.right = canvas.right.max(right);
    let mut lanes = vec![None; rows.len()];
    let mut used = 0;
    for (n, row) in rows.iter().enumerate().filter(|(_, row)| row.elsewhere) {
        let home = homes[row.node.index()];
        let lane = *lanes[home].get_or_insert_with(|| {
            used += 1;
            right + LANE * (2 + (used - 1) % LANES)
        });
        let (from, to, tip) = (middles[n], middles[home], boxes[home].1 + 10);
        edge(canvas, row, vec![(boxes[n].1, from), (lane, from), (lane, to), (tip, to)]);
        edge(canvas, row, vec![(tip + 45, to - 30), (tip, to), (tip + 45, to + 30)]);
        canvas.right = canvas.right.max(lane);
    }
    canvas.bottom += rows.len() * ROW + MARGIN;
    canvas.may_break();
}

fn edge(canvas: &mut Canvas, row: &Row, points: Vec<(usize, usize)>) {
    canvas
        .marks
        .push(Mark::Path { points, pen: if row.on_cycle { Pen::Cycle } else { Pen::Edge } });
}
