//! Writing a graph as DOT, and running `dot` on it.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};
use std::thread;

use graphviz_rust::dot_structures::*;
use graphviz_rust::printer::PrinterContext;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{ACCENT, FAILURE, markup};
use crate::render::sheet::{Line, Tone};
use crate::render::tree::{Style, Text};
use crate::render::{Format, RenderError};

/// The lines of a paragraph that are shown. Graphviz reads a label in quadratic time.
const PARAGRAPH_LINES: usize = 200;

/// A graph whose nodes and edges are their own attributes.
pub type Drawing = DiGraph<Vec<Attribute>, Vec<Attribute>>;

/// Drawings and paragraphs, one below another. Edges that are not drawn tie them into one graph:
/// packing them as components would lose the labels of edges.
pub struct Stack {
    statements: Vec<Stmt>,
    pieces: usize,
    /// The nodes below which the next piece stands.
    lowest: Vec<NodeId>,
}

/// An attribute whose value is ours, and not a user's.
pub fn set(name: &str, value: &str) -> Attribute {
    Attribute(Id::Plain(name.into()), Id::Escaped(format!("\"{value}\"")))
}

/// A label, from pieces that `escaped` has made.
pub fn label(html: &str) -> Attribute {
    Attribute(Id::Plain("label".into()), Id::Html(format!("<{html}>")))
}

pub fn coloured(colour: &str, html: &str) -> String {
    if html.is_empty() {
        String::new()
    } else {
        format!(r##"<font color="#{colour}">{html}</font>"##)
    }
}

/// Text for a label. graphviz-rust escapes nothing, and Graphviz expands `\N` even here.
/// It also sets each change of font apart, so a line is kept in one.
pub fn escaped(text: &Text) -> String {
    markup(text.as_str()).replace('\\', r"\\").replace(']', "&#93;")
}

impl Stack {
    /// `ordering` names the edges of a node that keep their order: `in`, `out` or none.
    pub fn new(title: &Text, ordering: &str) -> Self {
        let font = || [set("fontname", "DejaVu Serif,serif"), set("fontsize", "11")];
        let comment = title.as_str().replace(['"', '\\'], "");
        let graph =
            [("ordering", ordering), ("nodesep", "0.2"), ("ranksep", "0.28"), ("pad", "0.2")];
        let graph =
            graph.into_iter().chain([("comment", &*comment)]).map(|(name, value)| set(name, value));
        let node =
            [("shape", "box"), ("style", "rounded"), ("color", "#777777"), ("height", "0.3")];
        let node = node.into_iter().chain([("width", "0.3")]).map(|(name, value)| set(name, value));
        let edge = [set("color", "#777777"), set("arrowsize", "0.6")];
        let defaults = [
            GraphAttributes::Graph(graph.collect()),
            GraphAttributes::Node(node.chain(font()).collect()),
            GraphAttributes::Edge(edge.into_iter().chain(font()).collect()),
        ];
        Self {
            statements: defaults.into_iter().map(Stmt::GAttribute).collect(),
            pieces: 0,
            lowest: Vec::new(),
        }
    }

    pub fn paragraph(&mut self, tone: Tone, lines: &[Line]) {
        let line =
            |margin: &str, text: &Text| format!(r#"{margin}{}<br align="left"/>"#, escaped(text));
        let mut html: String =
            lines.iter().take(PARAGRAPH_LINES).map(|it| line(&it.margin, &it.text)).collect();
        if lines.len() > PARAGRAPH_LINES {
            let more = format!(
                "and {} more lines, which --layout tree shows",
                lines.len() - PARAGRAPH_LINES
            );
            html += &line("", &Text::of(Style::Prose, &more));
        }
        let html = match tone {
            Tone::Failure => coloured(FAILURE, &html),
            Tone::Heading => coloured(ACCENT, &html),
            Tone::Plain => html,
        };
        let mut drawing = Drawing::new();
        let only = drawing.add_node(vec![set("shape", "plain"), label(&html)]);
        self.drawing(drawing, only, vec![only]);
    }

    /// Adds a graph, given its highest node and those that may be its lowest.
    pub fn drawing(&mut self, drawing: Drawing, highest: NodeIndex, lowest: Vec<NodeIndex>) {
        self.pieces += 1;
        let id = |n: NodeIndex| NodeId(Id::Plain(format!("n{}_{}", self.pieces, n.index())), None);
        let edge = |from: NodeId, to: NodeId, attributes| {
            Stmt::from(Edge { ty: EdgeTy::Pair(from.into(), to.into()), attributes })
        };
        let nodes = drawing.node_indices().map(|n| Node::new(id(n), drawing[n].clone()).into());
        self.statements.extend(nodes);
        let edges = drawing.edge_references();
        self.statements
            .extend(edges.map(|it| edge(id(it.source()), id(it.target()), it.weight().clone())));
        for above in std::mem::replace(&mut self.lowest, lowest.into_iter().map(id).collect()) {
            let unseen = vec![set("style", "invis"), set("weight", "0")];
            self.statements.push(edge(above, id(highest), unseen));
        }
    }

    pub fn finish(self) -> String {
        let graph = Graph::DiGraph {
            id: Id::Plain("tycert".into()),
            strict: false,
            stmts: self.statements,
        };
        graphviz_rust::print(graph, &mut PrinterContext::default()) + "\n"
    }
}

/// The PNG, PDF or SVG of a graph. What `dot` warns of goes to standard error.
pub fn run(dot: String, format: Format) -> Result<Vec<u8>, RenderError> {
    let arguments: &[&str] = match format {
        Format::Pdf => &["-Tpdf"],
        Format::Svg => &["-Tsvg"],
        // The size, in inches, keeps the bitmap within what viewers open.
        _ => &["-Tpng", "-Gdpi=144", "-Gsize=40,200"],
    };
    let Output { status, stdout, stderr } = piped(Command::new("dot").args(arguments), dot)
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => RenderError::NoGraphviz,
            _ => RenderError::Graphviz(error),
        })?;
    let said = String::from_utf8_lossy(&stderr);
    let said = said.lines().filter(|line| !line.trim().is_empty());
    let mut said = said.map(|line| Text::of(Style::Prose, line));
    let fault = match status.success() {
        false => status.to_string(),
        true if stdout.is_empty() => "it drew nothing".into(),
        true => {
            let _ = said.try_for_each(|line| writeln!(io::stderr(), "warning: dot: {line}"));
            return Ok(stdout);
        }
    };
    let words = said.fold(fault, |words, line| format!("{words}\n  {line}"));
    Err(RenderError::Graphviz(io::Error::other(words)))
}

/// Runs a command on an input. It may stop reading early: its exit status tells why.
fn piped(command: &mut Command, input: String) -> io::Result<Output> {
    let pipe = Stdio::piped;
    let mut child = command.stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn()?;
    let mut stdin = child.stdin.take().expect("it was piped");
    thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })
}
