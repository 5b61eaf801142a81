//! Typst, with no package: `prelude.typ` lays a tree out. Users' text stands only in strings.

use std::fmt::Write;

use super::subscripts;
use crate::render::sheet::{Block, Cell, Line, Role, Sheet, Tone};
use crate::render::tree::{BLANK_RULE, Style, Text};

pub fn document(sheet: &Sheet, standalone: bool) -> String {
    let mut out = format!("// {}.\n", sheet.title);
    if standalone {
        let height = sheet.page_lines().map_or("auto".into(), |n| format!("{}pt", 12 * n + 72));
        let _ = writeln!(
            out,
            "#set page(width: auto, height: {height}, margin: 12pt)\n#set text(size: 10pt)"
        );
    }
    out.push_str("#{\n");
    out.push_str(include_str!("prelude.typ"));
    for block in &sheet.blocks {
        match block {
            Block::Paragraph(tone, lines) => {
                let tone = match tone {
                    Tone::Heading => "sticky: true",
                    Tone::Failure => "failed: true",
                    Tone::Plain => "",
                };
                out.push_str("\nlines(\n");
                for Line { margin, text, .. } in &sheet.wrapped(lines) {
                    let _ = writeln!(out, "  ({}, {}),", margin.chars().count(), content(text));
                }
                let _ = writeln!(out, "{tone})");
            }
            Block::Figure(cell) => {
                out.push_str("\nproof(\n");
                step(&mut out, cell, 2);
                out.push_str(")\n");
            }
        }
    }
    out + "}\n"
}

fn step(out: &mut String, cell: &Cell, indent: usize) {
    let lines: Vec<_> = cell.lines.iter().map(content).collect();
    let conclusion = if lines.is_empty() { "[]".to_owned() } else { lines.join(r#" + "\n" + "#) };
    let _ = write!(out, "{:indent$}step({conclusion}", "");
    let _ = match cell.role {
        Role::Step if cell.label.as_str() == BLANK_RULE => {
            write!(out, ", rule: blank({})", string(BLANK_RULE))
        }
        Role::Step => write!(out, ", rule: {}", string(cell.label.as_str())),
        Role::Failed => {
            write!(out, ", rule: {}, failed: true", string(&cell.label.as_str().replace('✗', "⊠")))
        }
        Role::Unchecked => write!(out, ", rule: {}, cited: true", string(cell.label.as_str())),
        Role::Reason => write!(out, ", failed: true"),
        Role::Cited => write!(out, ", cited: true"),
        _ => Ok(()),
    };
    out.push_str(if cell.spans_all { ", spans-all: true" } else { "" });
    for row in &cell.rows {
        out.push_str(", (\n");
        row.iter().for_each(|above| step(out, above, indent + 2));
        let _ = write!(out, "{:indent$})", "");
    }
    out.push_str("),\n");
}

fn content(text: &Text) -> String {
    let mut pieces = Vec::new();
    for (style, run) in text.runs() {
        for (low, piece) in subscripts(style, run) {
            let function = match style {
                _ if low => "low",
                Style::Symbol | Style::Relation | Style::Defined => "",
                Style::Keyword => "kw",
                Style::Variable => "var",
                Style::Code => "code",
                Style::Blank => "blank",
                Style::Constant | Style::Prose => "text",
            };
            let piece = string(&piece);
            pieces.push(if function.is_empty() { piece } else { format!("{function}({piece})") });
        }
    }
    format!("m({})", pieces.join(", "))
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}
