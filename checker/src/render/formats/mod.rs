//! The back ends. Each escapes users' text for itself, and decides nothing else about it.

pub mod dot;
pub mod graphviz;
pub mod html;
mod latex;
pub mod svg;
mod text;
mod typst;

use super::sheet::Sheet;
use super::tree::Style;
use super::{Format, RenderOptions};

/// The colours of print, as hexadecimal RGB.
pub const FAILURE: &str = "c01c28";
pub const ACCENT: &str = "1a5fb4";

/// A sheet in a format that needs no other tool.
pub fn write(sheet: &Sheet, options: &RenderOptions) -> Vec<u8> {
    let written = match options.format {
        Format::Svg | Format::Html => svg::picture(sheet),
        Format::Dot | Format::Png | Format::Pdf => dot::graph(sheet),
        Format::Latex => latex::document(sheet, options.standalone),
        Format::Typst => typst::document(sheet, options.standalone),
        Format::Text => text::lines(sheet, options.colour),
    };
    written.into_bytes()
}

/// Text for XML, HTML, and Graphviz's labels that are like HTML.
pub fn markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A run in pieces, each with whether it is a subscript, whose digits are then plain.
fn subscripts(style: Style, run: &str) -> Vec<(bool, String)> {
    let mut pieces = Vec::<(bool, String)>::new();
    for character in run.chars() {
        let digit =
            super::sheet::ascii::subscript_digit(character).filter(|_| style != Style::Code);
        match pieces.last_mut() {
            Some((low, piece)) if *low == digit.is_some() => piece.push(digit.unwrap_or(character)),
            _ => pieces.push((digit.is_some(), digit.unwrap_or(character).into())),
        }
    }
    pieces
}
