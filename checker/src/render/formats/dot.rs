//! A derivation as a graph: a box for each step, and an arrow from each premise. It is not cut.

use petgraph::graph::NodeIndex;

use super::graphviz::{Drawing, Stack, coloured, escaped, label, set};
use super::{ACCENT, FAILURE};
use crate::render::RenderOptions;
use crate::render::part::{Part, Shown};
use crate::render::sheet::{Block, Role, Sheet};
use crate::render::tree::{Mark, Text};

/// The characters on a line of a box. Graphviz sets the leaves side by side.
const BOX: usize = 44;

pub fn graph(part: &Part, options: &RenderOptions) -> String {
    let mut sheet = Sheet::new(&part.tree.title, part.tree.failure.as_deref(), options);
    let mut stack = Stack::new(&sheet.title, "in");
    for (proof, steps) in &part.proofs {
        paragraphs(&mut sheet, &mut stack);
        let mut drawing = Drawing::new();
        let node = |step: usize| NodeIndex::new(step - steps.start);
        for step in &part.steps[steps.clone()] {
            drawing.add_node(attributes(&sheet, step));
        }
        for step in steps.clone() {
            for premise in part.steps[step].premises.clone() {
                drawing.add_edge(node(premise), node(step), Vec::new());
            }
        }
        // Steps are listed level by level, so the last is a highest one.
        stack.drawing(drawing, node(steps.end - 1), vec![node(steps.start)]);
        sheet.heading(proof);
        sheet.legend(part.legend(proof, steps.clone()));
    }
    sheet.remarks(part);
    paragraphs(&mut sheet, &mut stack);
    stack.finish()
}

/// Moves the paragraphs that have been written to the graph.
fn paragraphs(sheet: &mut Sheet, stack: &mut Stack) {
    for block in std::mem::take(&mut sheet.blocks) {
        if let Block::Paragraph(tone, lines) = block {
            stack.paragraph(tone, &sheet.wrapped(&lines));
        }
    }
}

fn attributes(sheet: &Sheet, step: &Shown) -> Vec<graphviz_rust::dot_structures::Attribute> {
    let words = |text: &Text| Vec::from_iter(sheet.spelt(text).wrap(BOX).iter().map(escaped));
    let (role, rule) = Role::of(step);
    let mut caption = Vec::from_iter(words(&rule).iter().map(|rule| rule.to_uppercase()));
    caption.extend((step.mark == Mark::Elided).then(|| "...".to_owned()));
    caption.extend(step.conditions().iter().flat_map(words));
    caption.retain(|line| !line.is_empty());
    let colour = if role == Role::Failed { FAILURE } else { ACCENT };
    let mut lines = vec![coloured(colour, &caption.join("<br/>"))];
    lines.extend(words(&step.node.conclusion));
    lines.retain(|line| !line.is_empty());

    let mut attributes = match role {
        Role::Failed => vec![set("color", &format!("#{FAILURE}")), set("penwidth", "2")],
        Role::Cited | Role::Unchecked => vec![set("style", "rounded,dashed")],
        Role::Bare => vec![set("shape", "plaintext")],
        _ => Vec::new(),
    };
    attributes.push(if lines.is_empty() { set("label", "") } else { label(&lines.join("<br/>")) });
    attributes
}
