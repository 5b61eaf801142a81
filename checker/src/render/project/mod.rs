//! A project: its units, and what each assumes from which.

mod chart;
mod index;
mod units;

use petgraph::graph::NodeIndex;
use tycert_schema::Certificate;

use super::formats::canvas::Canvas;
use super::formats::graphviz::{self, Drawing, Stack, coloured, escaped, label, set};
use super::formats::{self, ACCENT, FAILURE};
use super::part::GRAPHVIZ_NODES;
use super::sheet::{Block, Sheet, Tone};
use super::tree::{Style, Text};
use super::{Format, Picture, RenderError, RenderOptions};
use units::{Import, Imports, Unit, counted};

/// The names that a line lists, and those that an edge does.
const NAMES: usize = 12;
const NAMES_ON_AN_EDGE: usize = 4;

/// The edges of a graph that still have labels, and the units of one that can still be read.
const LABELLED_EDGES: usize = 40;
const LEGIBLE_UNITS: usize = 60;

/// Certificates that have been checked, with or without success.
pub struct Project<'p> {
    /// Each with the name of its file, by which one that names no unit is called.
    pub certificates: Vec<(&'p str, &'p Certificate, Status)>,
    /// Why they are no proof together, if they are none.
    pub failure: Option<&'p str>,
    /// The address of each certificate's page, if there are any.
    pub pages: Vec<String>,
}

/// What is known of one certificate of a project.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The kernel accepts it. It is linked just when the project has no failure.
    Valid,
    /// The kernel does not accept it.
    Invalid,
    /// It is valid, and is where linking fails.
    Unlinked,
}

/// Draws the units of a project.
pub fn render_project(project: &Project, options: &RenderOptions) -> Result<Picture, RenderError> {
    let units = units::units(&project.certificates);
    let standing = if project.failure.is_some() { ", not linked" } else { ", checked and linked" };
    let title = format!("A project of {}{standing}", counted(project.certificates.len(), "unit"));
    let mut sheet = Sheet::new(&title, project.failure, options);
    // Text starts with its title, and the other formats would not show it.
    if options.format != Format::Text {
        sheet.paragraph(Tone::Plain, [sheet.title.clone()]);
    }
    let bytes = match options.format {
        Format::Html => index::page(&sheet.title, project.failure, &units, &project.pages),
        Format::Dot => graph(&sheet, &units).into_bytes(),
        format if options.is_graph() => {
            if units.iter().map(|unit| 1 + unit.imports.len()).sum::<usize>() > 2 * GRAPHVIZ_NODES {
                let advice = "the project is too large for Graphviz; use --layout tree, or html";
                return Err(RenderError::Limit(advice.into()));
            }
            graphviz::run(graph(&sheet, &units), format)?
        }
        Format::Text | Format::Outline | Format::Latex | Format::Typst => {
            for unit in &units {
                let first = unit.name.clone().with(Style::Prose, " ").then(&unit.summary);
                let imports = unit
                    .imports
                    .iter()
                    .map(|it| sheet.line("  ", "      ", &imports_line(&units, it)));
                let lines = [sheet.line("", "      ", &first)].into_iter().chain(imports).collect();
                let tone = if unit.is_at_fault { Tone::Failure } else { Tone::Plain };
                sheet.blocks.push(Block::Paragraph(tone, lines));
            }
            formats::write(&sheet, options)?
        }
        format => {
            let mut canvas = Canvas::of(&sheet);
            chart::draw(&mut canvas, &sheet, &units);
            formats::paint(&canvas, &sheet.title, format)?
        }
    };
    let is_an_image = matches!(options.format, Format::Svg | Format::Png)
        || (options.format == Format::Pdf && options.is_graph());
    let is_too_large = is_an_image && units.len() > LEGIBLE_UNITS;
    Ok(Picture { bytes, failure: project.failure.map(str::to_owned), is_too_large })
}

/// `f, type t, and 3 more`
fn listed(names: &[Import], most: usize) -> Text {
    let shown = if names.len() > most + 1 { most } else { names.len() };
    let list = Text::join(names[..shown].iter().map(|it| &it.name), ", ");
    match names.len() - shown {
        0 => list,
        more => list.with(Style::Prose, &format!(", and {more} more")),
    }
}

/// `from Util: f, type t`
fn imports_line(units: &[Unit], imports: &Imports) -> Text {
    let from =
        Text::of(Style::Prose, "from ").with(Style::Constant, units[imports.from].name.as_str());
    from.with(Style::Prose, ": ").then(&listed(&imports.names, NAMES))
}

/// For each unit, its imports from those that it does not reach through another.
fn nearest(units: &[Unit]) -> Vec<Vec<&Imports>> {
    let mut reaches = Vec::<Vec<bool>>::new();
    let mut all = Vec::new();
    for unit in units {
        let (mut reached, mut kept) = (vec![false; units.len()], Vec::new());
        for it in unit.imports.iter().rev() {
            if !std::mem::replace(&mut reached[it.from], true) {
                kept.push(it);
                // In a cycle, a unit imports from one that has not been met yet.
                let further = reaches.get(it.from).into_iter().flatten();
                reached.iter_mut().zip(further).for_each(|(own, theirs)| *own |= theirs);
            }
        }
        reaches.push(reached);
        all.push(kept);
    }
    all
}

/// A box for each unit, and an arrow to it from each that it imports from.
fn graph(sheet: &Sheet, units: &[Unit]) -> String {
    let mut drawing = Drawing::new();
    for unit in units {
        let lines: Vec<_> = unit.summary.wrap(32).iter().map(escaped).collect();
        let colour = if unit.is_at_fault { FAILURE } else { ACCENT };
        let words =
            format!("{}<br/>{}", coloured(colour, &escaped(&unit.name)), lines.join("<br/>"));
        let style = if unit.certificate.is_some() { "rounded" } else { "rounded,dashed" };
        drawing.add_node(vec![label(&words), set("style", style)]);
    }
    let has_labels = units.iter().map(|unit| unit.imports.len()).sum::<usize>() <= LABELLED_EDGES;
    let arrows = match has_labels {
        true => units.iter().map(|unit| Vec::from_iter(&unit.imports)).collect(),
        false => nearest(units),
    };
    for (n, imports) in arrows.into_iter().enumerate() {
        for Imports { from, names } in imports {
            let lines = listed(names, NAMES_ON_AN_EDGE).wrap(24);
            let lines: String =
                lines.iter().map(|it| format!(r#" {}<br align="left"/>"#, escaped(it))).collect();
            drawing.add_edge(
                NodeIndex::new(*from),
                NodeIndex::new(n),
                Vec::from_iter(has_labels.then(|| label(&lines))),
            );
        }
    }
    let mut stack = Stack::new(&sheet.title, "");
    for block in &sheet.blocks {
        if let Block::Paragraph(tone, lines) = block {
            stack.paragraph(*tone, &sheet.wrapped(lines));
        }
    }
    if !has_labels {
        let words =
            Text::of(Style::Prose, "An arrow is left out where a path of others leads there.");
        stack.paragraph(Tone::Plain, &sheet.wrapped(&[sheet.line("", "", &words)]));
    }
    // The words go above the unit that starts the longest path, and so above all.
    let mut heights = vec![0; units.len()];
    for (n, unit) in units.iter().enumerate().rev() {
        unit.imports.iter().for_each(|it| heights[it.from] = heights[it.from].max(heights[n] + 1));
    }
    if let Some(top) = (0..units.len()).max_by_key(|&n| heights[n]) {
        stack.drawing(drawing, NodeIndex::new(top), Vec::new());
    }
    stack.finish()
}
