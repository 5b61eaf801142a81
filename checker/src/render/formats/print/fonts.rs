//! The embedded faces of DejaVu, and the setting of a line in them. Its signs need no shaping,
//! so glyphs simply follow each other.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use crate::render::formats::canvas::Pencil;
use crate::render::tree::{Style, Text};

pub struct Font {
    /// Its PostScript name.
    pub name: &'static str,
    pub data: &'static [u8],
    pub face: Face<'static>,
}

const ROMAN: usize = 0;
const ITALIC: usize = 1;
const BOLD: usize = 2;
const MONO: usize = 3;

pub static FONTS: LazyLock<[Font; 4]> = LazyLock::new(|| {
    [
        ("DejaVuSerif", dejavu::serif::regular()),
        ("DejaVuSerif-Italic", dejavu::serif::italic()),
        ("DejaVuSerif-Bold", dejavu::serif::bold()),
        ("DejaVuSansMono", dejavu::sans_mono::regular()),
    ]
    .map(|(name, data)| Font {
        name,
        data,
        face: Face::parse(data, 0).expect("an embedded font"),
    })
});

/// A glyph on a line.
pub struct Glyph {
    /// Its place in `FONTS`.
    pub font: usize,
    pub id: GlyphId,
    pub character: char,
    pub colour: &'static str,
    /// Its origin, in the canvas's units.
    pub x: f32,
}

impl Font {
    /// A length of the font's, in ems.
    pub fn ems(&self, units: impl Into<f32>) -> f32 {
        units.into() / f32::from(self.face.units_per_em())
    }

    pub fn advance(&self, glyph: GlyphId) -> f32 {
        self.ems(self.face.glyph_hor_advance(glyph).unwrap_or(0))
    }
}

pub fn set(text: &Text, pencil: Pencil, x: usize) -> Vec<Glyph> {
    let (mut glyphs, mut width) = (Vec::new(), 0.0);
    for (style, run) in text.runs() {
        let wanted = match style {
            Style::Variable => ITALIC,
            Style::Keyword => BOLD,
            Style::Code => MONO,
            _ => ROMAN,
        };
        // None of the faces has the upright dots.
        for character in run.chars().map(|it| if it == '⋮' { '…' } else { it }) {
            let within = |font: usize| Some((font, FONTS[font].face.glyph_index(character)?));
            let found = [wanted, ROMAN, MONO].into_iter().find_map(within);
            let (font, id) = found.unwrap_or((ROMAN, GlyphId(0)));
            glyphs.push(Glyph { font, id, character, colour: pencil.colour(style), x: width });
            width += FONTS[font].advance(id) * pencil.size() as f32;
        }
    }
    let left = x as f32 - if pencil.is_centred { width / 2.0 } else { 0.0 };
    glyphs.iter_mut().for_each(|glyph| glyph.x += left);
    glyphs
}
