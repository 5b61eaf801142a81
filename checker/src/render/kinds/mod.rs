//! Each claimed type with its kinds, as a graph. A recursive type is a cycle through a kind.

mod graph;
mod outline;

use graphviz_rust::dot_structures::Attribute;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use tycert_schema::{Binder, Certificate, Polytype};

use super::formats::canvas::Canvas;
use super::formats::graphviz::{self, Drawing, Stack, escaped, label, set};
use super::formats::{self, ACCENT};
use super::part::{GRAPHVIZ_NODES, too_large_for_graphviz};
use super::sheet::{Block, Sheet, Tone};
use super::tree::{Style, Text};
use super::view::{self, Standing};
use super::{Format, RenderError, RenderOptions};
use graph::TypeGraph;

pub fn draw(
    certificate: &Certificate,
    standing: Standing,
    options: &RenderOptions,
) -> Result<Vec<u8>, RenderError> {
    let mut printer = view::printer(certificate, standing, options);
    let mut sheet = Sheet::new("Types and their kinds", standing.failure().as_deref(), options);
    // Each graph, with the number of blocks that stand before it.
    let mut graphs = Vec::new();
    for (name, scheme) in claims(certificate, standing, options.def.as_deref())? {
        printer.forget_names();
        let (text, quantifiers) = printer.scheme_at(scheme, None);
        let abbreviations = printer.abbreviations().into_iter().map(|(name, ty)| {
            Text::of(Style::Defined, &name).with(Style::Relation, " = ").then(&ty)
        });
        sheet.paragraph(
            Tone::Heading,
            [view::heading(name, &text)].into_iter().chain(abbreviations),
        );
        graphs.push((
            sheet.blocks.len(),
            TypeGraph::of(certificate, &mut printer, scheme, &quantifiers),
        ));
        view::within_budget(&printer)?;
    }
    if graphs.is_empty() {
        sheet.paragraph(Tone::Plain, [Text::of(Style::Prose, "There is no type to draw.")]);
    }

    let blocks = std::mem::take(&mut sheet.blocks).into_iter().enumerate();
    let mut following = graphs.iter().peekable();
    let pieces = blocks.filter_map(|(n, block)| match block {
        Block::Paragraph(tone, lines) => {
            Some((tone, lines, following.next_if(|(at, _)| *at == n + 1).map(|(_, g)| g)))
        }
        Block::Figure(_) => None,
    });
    match options.format {
        _ if options.is_graph() => {
            let mut stack = Stack::new(&sheet.title, "out");
            for (tone, lines, graph) in pieces {
                stack.paragraph(tone, &sheet.wrapped(&lines));
                if let Some(graph) = graph {
                    stack.drawing(drawing(graph), NodeIndex::new(0), graph.lowest());
                }
            }
            let size: usize =
                graphs.iter().map(|(_, g)| g.nodes.node_count() + g.nodes.edge_count()).sum();
            match options.format {
                Format::Dot => Ok(stack.finish().into_bytes()),
                _ if size > 2 * GRAPHVIZ_NODES => Err(too_large_for_graphviz()),
                format => graphviz::run(stack.finish(), format),
            }
        }
        Format::Svg | Format::Html | Format::Png | Format::Pdf | Format::Dot => {
            let mut canvas = Canvas::new();
            for (tone, lines, graph) in pieces {
                canvas.paragraph(tone, &sheet.wrapped(&lines));
                graph.into_iter().for_each(|graph| outline::draw(&mut canvas, graph));
            }
            formats::paint(&canvas, &sheet.title, options.format)
        }
        Format::Text | Format::Outline | Format::Latex | Format::Typst => {
            for (tone, lines, graph) in pieces {
                let outline =
                    graph.map(|graph| Block::Paragraph(Tone::Plain, outline::lines(&sheet, graph)));
                sheet.blocks.extend([Block::Paragraph(tone, lines)].into_iter().chain(outline));
            }
            formats::write(&sheet, options)
        }
    }
}

/// The schemes to draw: the last of this name, or else all.
fn claims<'c>(
    certificate: &'c Certificate,
    standing: Standing,
    def: Option<&str>,
) -> Result<Vec<(Option<&'c str>, Polytype)>, RenderError> {
    let mut claims = Vec::new();
    // The last item of an attempt has no type.
    let typed =
        certificate.items.len().saturating_sub(matches!(standing, Standing::Attempt(..)).into());
    for item in &certificate.items[..typed] {
        claims.extend((item.binder == Binder::Nothing).then_some((None, item.claim.scheme)));
        claims.extend(view::defined(item).into_iter().map(|(name, scheme)| (Some(name), scheme)));
    }
    let Some(name) = def else { return Ok(claims) };
    let last = claims.into_iter().rfind(|&(defined, _)| defined == def);
    Ok(vec![
        last.ok_or_else(|| view::no_such_definition(certificate, "top-level definition", name))?,
    ])
}

fn drawing(graph: &TypeGraph) -> Drawing {
    let accent = || set("color", &format!("#{ACCENT}"));
    let mut drawing = Drawing::new();
    for node in graph.nodes.node_weights() {
        let lines: Vec<_> = node.text.wrap(60).iter().map(escaped).collect();
        let mut attributes = vec![label(&lines.join("<br/>"))];
        if node.kinded {
            attributes.extend([
                accent(),
                set("style", "rounded,filled"),
                set("fillcolor", "#e8f0fb"),
            ]);
        }
        drawing.add_node(attributes);
    }
    for edge in graph.nodes.edge_references() {
        let name = Some(edge.weight()).filter(|name| !name.is_empty());
        let mut attributes: Vec<Attribute> =
            name.map(|name| label(&format!(" {} ", escaped(name)))).into_iter().collect();
        if graph.is_on_cycle(edge.source(), edge.target()) {
            attributes.extend([accent(), set("penwidth", "2")]);
        }
        drawing.add_edge(edge.source(), edge.target(), attributes);
    }
    drawing
}
