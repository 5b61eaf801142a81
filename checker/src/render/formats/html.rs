//! One page that works offline. Its markup, styles and script are the files in `page/`, and
//! `page/data.js` describes the data that is written here.
//!
//! Each version of the derivation is a JSON element of its own, parsed only when it is shown.

use rustc_hash::FxHashMap;
use serde_json::json;
use tycert_schema::Span;

use super::markup;
use crate::render::part::{Part, Shown};
use crate::render::tree::{Style, Text, Tree};
use crate::render::{Layout, RenderOptions};

/// The modules of the script, each after those that it imports.
const MODULES: [&str; 12] = [
    include_str!("page/data.js"),
    include_str!("page/text.js"),
    include_str!("page/layout.js"),
    include_str!("page/stage.js"),
    include_str!("page/outline.js"),
    include_str!("page/contents.js"),
    include_str!("page/host.js"),
    include_str!("page/address.js"),
    include_str!("page/source.js"),
    include_str!("page/details.js"),
    include_str!("page/search.js"),
    include_str!("page/main.js"),
];

/// A derivation in one system and one view.
pub struct Version {
    system: &'static str,
    view: &'static str,
    json: String,
}

/// The distinct texts of a version. A judgement is stored in pieces, which repeat.
#[derive(Default)]
struct Texts {
    numbers: FxHashMap<String, usize>,
}

impl Texts {
    /// The number of these runs, as a letter and a length for each, a bar, and their text.
    fn add<'r>(&mut self, runs: impl Iterator<Item = (Style, &'r str)>) -> usize {
        let (mut styles, mut text) = (String::new(), String::new());
        for (style, run) in runs {
            styles.push(match style {
                Style::Symbol | Style::Blank => 's',
                Style::Relation => 'r',
                Style::Keyword => 'k',
                Style::Variable => 'v',
                Style::Constant => 'c',
                Style::Code => 'o',
                Style::Defined => 'd',
                Style::Prose => 'p',
            });
            styles += &run.chars().count().to_string();
            text += run;
        }
        let next = self.numbers.len();
        *self.numbers.entry(styles + "|" + &text).or_insert(next)
    }

    fn whole(&mut self, text: &Text) -> usize {
        self.add(text.runs())
    }

    fn pieces(&mut self, judgement: &Text) -> Vec<usize> {
        let runs: Vec<_> = judgement.runs().collect();
        let pieces = runs.split_inclusive(|&(style, _)| style == Style::Relation);
        pieces.map(|piece| self.add(piece.iter().copied())).collect()
    }

    fn into_table(self) -> Vec<String> {
        let mut table = vec![String::new(); self.numbers.len()];
        self.numbers.into_iter().for_each(|(text, number)| table[number] = text);
        table
    }
}

impl Version {
    pub fn of(tree: &Tree, system: &'static str, nameless: bool, depth: Option<usize>) -> Self {
        let (part, mut texts) = (Part::of(tree, depth), Texts::default());
        let offsets = utf16_offsets(tree.source.as_deref().unwrap_or_default());
        let step = |step: &Shown| {
            let node = step.node;
            let span = node.span.and_then(|Span(start, length)| {
                let end = offsets.get(start.checked_add(length)? as usize)?;
                Some((*offsets.get(start as usize)?, *end)).filter(|_| length > 0)
            });
            let mut word = |word| texts.add([(Style::Prose, word)].into_iter());
            let (rule, row) = (word(node.rule), node.row.map(|(table, row)| (word(table), row)));
            let conditions: Vec<_> =
                step.conditions().iter().map(|text| texts.whole(text)).collect();
            let conclusion = texts.pieces(&node.conclusion);
            (
                rule,
                step.mark as u8,
                step.premises.len(),
                conclusion,
                conditions,
                span,
                row,
                node.subject,
                node.title.as_ref().map(|title| texts.whole(title)),
            )
        };
        let steps: Vec<_> = part.steps.iter().map(step).collect();
        let mut proofs = Vec::new();
        for (proof, steps) in &part.proofs {
            let definitions = part.legend(proof, steps.clone()).into_iter();
            let legend = definitions
                .map(|d| (&d.name, Vec::from_iter(d.entries.iter().map(|e| texts.whole(e)))));
            let legend: Vec<_> = legend.collect();
            proofs.push((texts.whole(&proof.heading), steps.start, legend));
        }
        let note = tree.note.as_ref().map(|note| texts.whole(note));
        let data = (texts.into_table(), steps, proofs, note);
        let view = match tree.is_compact {
            true => "compact",
            false if nameless => "nameless",
            false => "full",
        };
        Self { system, view, json: serde_json::to_string(&data).unwrap_or_default() }
    }
}

/// For each offset in bytes, the offset that JavaScript means.
fn utf16_offsets(source: &str) -> Vec<u32> {
    let (mut offsets, mut units) = (Vec::with_capacity(source.len() + 1), 0);
    for character in source.chars() {
        offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
        units += character.len_utf16() as u32;
    }
    offsets.push(units);
    offsets
}

/// The page for the versions of a tree. It opens in the system of the first.
pub fn page(tree: &Tree, versions: &[Version], options: &RenderOptions) -> Vec<u8> {
    let figures = tree.figures.iter().map(|f| json!([f.rule, f.premises, f.conclusion, f.words]));
    let line = |line| Text::of(Style::Prose, line).to_string();
    let about = json!({
        "title": line(&tree.title),
        "failure": tree.failure.as_ref().map(|words| Vec::from_iter(words.lines().map(line)).join("\n")),
        "source": tree.source,
        "figures": Vec::from_iter(figures),
        "versions": Vec::from_iter(versions.iter().map(|v| json!({"system": v.system, "view": v.view}))),
        "view": if options.nameless { "nameless" } else { "compact" },
        "project": options.project,
        "layout": (options.layout == Some(Layout::Tree)).then_some("tree"),
    });
    let mut body = String::from(include_str!("page/body.html"));
    body += &data("about", &about.to_string());
    for (n, version) in versions.iter().enumerate() {
        body += &data(&format!("version-{n}"), &version.json);
    }
    body += "<script type=\"module\">\n";
    // An inline script cannot import, so the modules become one.
    let lines = MODULES
        .iter()
        .flat_map(|module| module.lines())
        .filter(|line| !line.starts_with("import "));
    lines.for_each(|line| body.extend([line.strip_prefix("export ").unwrap_or(line), "\n"]));
    body += "</script>\n";
    document(&Text::of(Style::Prose, &tree.title), include_str!("page/page.css"), &body)
}

/// A page that only shows a picture.
pub fn still(title: &Text, svg: &str) -> Vec<u8> {
    document(title, ":root { color-scheme: light dark; }\n", svg)
}

/// With no `<` in it, nothing in the JSON can end its element.
fn data(id: &str, json: &str) -> String {
    format!(
        "<script type=\"application/json\" id=\"{id}\">{}</script>\n",
        json.replace('<', r"\u003c")
    )
}

pub fn document(title: &Text, style: &str, body: &str) -> Vec<u8> {
    let (head, title) = (include_str!("page/head.html"), markup(title.as_str()));
    format!("{head}<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n").into_bytes()
}
