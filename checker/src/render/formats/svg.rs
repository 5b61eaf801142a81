//! SVG, on white, so that it can be read on a page of any colour.

use std::fmt::Write;

use super::canvas::{Canvas, Mark, Pen, Pencil, frame_colours};
use super::markup;
use crate::render::tree::{Style, Text};

/// An em, in pixels.
const PIXELS: usize = 13;

pub fn picture(canvas: &Canvas, title: &Text) -> String {
    let (width, height) = canvas.size();
    let [wide, high] = [width, height].map(|units| (units * PIXELS).div_ceil(100));
    let (title, style) = (markup(title.as_str()), include_str!("svg.css"));
    let mut out = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}" viewBox="0 0 {width} {height}" xml:space="preserve" role="img">
<title>{title}</title>
<style>
{style}</style>
<rect width="{width}" height="{height}" rx="50" fill="#fff"/>
"##
    );
    for mark in &canvas.marks {
        let _ = match mark {
            Mark::Text { text, pencil, x, y } => {
                let (pencil, runs) = (attributes(*pencil), runs(text, *pencil));
                writeln!(out, r#"<text x="{x}" y="{y}"{pencil}>{runs}</text>"#)
            }
            Mark::Path { points, pen } => {
                let points: Vec<_> = points.iter().map(|(x, y)| format!("{x} {y}")).collect();
                writeln!(out, r#"<path d="M{}"{}/>"#, points.join("L"), stroke(*pen))
            }
            &Mark::Frame { x, y, width, height, is_filled } => {
                let (fill, pen) = frame_colours(is_filled);
                writeln!(
                    out,
                    r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="40" fill="#{fill}"{}/>"##,
                    stroke(pen)
                )
            }
        };
    }
    out + "</svg>\n"
}

fn attributes(pencil: Pencil) -> String {
    let anchor = if pencil.is_centred { r#" text-anchor="middle""# } else { "" };
    let colour = pencil.colour(Style::Symbol);
    format!(r##"{anchor} font-size="{}" fill="#{colour}""##, pencil.size())
}

fn runs(text: &Text, pencil: Pencil) -> String {
    let run = |(style, run)| {
        let (run, colour) = (markup(run), pencil.colour(style));
        match style {
            Style::Keyword => format!(r#"<tspan class="keyword">{run}</tspan>"#),
            Style::Variable => format!(r#"<tspan class="variable">{run}</tspan>"#),
            Style::Code => format!(r#"<tspan class="code">{run}</tspan>"#),
            Style::Defined => format!(r##"<tspan fill="#{colour}">{run}</tspan>"##),
            Style::Symbol | Style::Relation | Style::Constant | Style::Prose | Style::Blank => run,
        }
    };
    text.runs().map(run).collect()
}

fn stroke(pen: Pen) -> String {
    let [on, off] = Pen::DOTS;
    let dots = if pen == Pen::Dotted {
        format!(r#" stroke-dasharray="{on} {off}""#)
    } else {
        String::new()
    };
    format!(r##" stroke="#{}" stroke-width="{}"{dots}"##, pen.colour(), pen.width())
}
