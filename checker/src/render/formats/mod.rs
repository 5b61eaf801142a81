//! The back ends. Each escapes users' text for itself, and decides nothing else about it.

pub mod canvas;
pub mod dot;
pub mod graphviz;
pub mod html;
mod latex;
pub mod outline;
#[cfg(feature = "print")]
mod print;
mod svg;
mod text;
mod typst;

use super::sheet::Sheet;
use super::tree::{Style, Text};
use super::{Format, RenderError, RenderOptions};
use canvas::Canvas;

/// The colours of print, as hexadecimal RGB.
pub const FAILURE: &str = "c01c28";
pub const ACCENT: &str = "1a5fb4";

/// A sheet in a format that needs no other tool.
pub fn write(sheet: &Sheet, options: &RenderOptions) -> Result<Vec<u8>, RenderError> {
    let written = match options.format {
        Format::Latex => latex::document(sheet, options.standalone),
        Format::Typst => typst::document(sheet, options.standalone),
        Format::Text | Format::Outline => text::lines(sheet, options.colour),
        format => return paint(&Canvas::of(sheet), &sheet.title, format),
    };
    Ok(written.into_bytes())
}

/// A canvas as SVG, PNG, PDF, or a page that only shows it.
pub fn paint(canvas: &Canvas, title: &Text, format: Format) -> Result<Vec<u8>, RenderError> {
    match format {
        #[cfg(feature = "print")]
        Format::Png => print::png(canvas),
        #[cfg(feature = "print")]
        Format::Pdf => Ok(print::pdf(canvas, title)),
        #[cfg(not(feature = "print"))]
        Format::Png | Format::Pdf => Err(RenderError::NotApplicable(
            "this build lacks the feature `print`, which draws trees as png and pdf; use svg",
        )),
        Format::Html => Ok(html::still(title, &svg::picture(canvas, title))),
        _ => Ok(svg::picture(canvas, title).into_bytes()),
    }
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
