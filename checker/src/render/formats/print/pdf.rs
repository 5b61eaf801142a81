//! A canvas as PDF: one cropped page, or as many as a long picture needs. Its text is text, in
//! subsets of the embedded fonts, so it can be searched and copied.

use std::collections::BTreeMap;

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::channels;
use super::fonts::{self, FONTS, Font};
use crate::render::formats::canvas::{Canvas, MARGIN, Mark, Pen, frame_colours};
use crate::render::tree::Text;

/// A unit of the canvas, in points.
const POINTS: f32 = 0.1;

/// The height of a page, in units. A picture of less than two is not cut.
const PAGE: usize = 7_200;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The glyphs of a font that are used: their new numbers, and what each of those means.
struct Subset {
    numbers: GlyphRemapper,
    characters: BTreeMap<u16, char>,
}

struct Writer {
    pdf: Pdf,
    next: Ref,
    subsets: [Subset; 4],
}

pub fn document(canvas: &Canvas, title: &Text) -> Vec<u8> {
    let subsets =
        [(); 4].map(|()| Subset { numbers: GlyphRemapper::new(), characters: BTreeMap::new() });
    let mut writer = Writer { pdf: Pdf::new(), next: Ref::new(1), subsets };
    let [catalogue, tree, info] = [(); 3].map(|()| writer.next.bump());
    writer.pdf.catalog(catalogue).pages(tree);
    writer.pdf.document_info(info).title(TextStr(title.as_str())).creator(TextStr("tycert"));

    let starts = page_starts(canvas);
    let spans = || starts.iter().zip(&starts[1..]);
    let air = if starts.len() > 2 { MARGIN } else { 0 };
    let height = spans().map(|(start, end)| end.1 - start.1).max().unwrap_or(0) + 2 * air;
    let mut pages = Vec::new();
    for (&(first, top), &(end, _)) in spans() {
        let content = writer.content(&canvas.marks[first..end], top + height - air);
        let (page, content) = (writer.next.bump(), writer.stream(&content));
        writer.pdf.page(page).parent(tree).contents(content);
        pages.push(page);
    }

    let used = (0..FONTS.len()).filter(|&n| !writer.subsets[n].characters.is_empty());
    let fonts: Vec<_> = Vec::from_iter(used).into_iter().map(|n| (n, writer.font(n))).collect();
    let mut all = writer.pdf.pages(tree);
    all.count(pages.len() as i32).kids(pages);
    all.media_box(Rect::new(0.0, 0.0, canvas.size().0 as f32 * POINTS, height as f32 * POINTS));
    all.resources().fonts().pairs(fonts.into_iter().map(|(n, font)| (name(n), font)));
    all.finish();
    writer.pdf.finish()
}

/// The first mark and the top of each page, and then the end of the last.
fn page_starts(canvas: &Canvas) -> Vec<(usize, usize)> {
    let (mut starts, end) = (vec![(0, 0)], (canvas.marks.len(), canvas.bottom));
    let mut previous = (0, 0);
    for &next in canvas.breaks.iter().filter(|_| canvas.bottom > 2 * PAGE) {
        let start = starts[starts.len() - 1];
        if next.1 - start.1 > PAGE && previous != start {
            starts.push(previous);
        }
        previous = next;
    }
    starts.push(end);
    starts
}

fn name(font: usize) -> Name<'static> {
    Name(FONTS[font].name.as_bytes())
}

fn rgb(colour: &str) -> [f32; 3] {
    channels(colour).map(|channel| f32::from(channel) / 255.0)
}

fn fill_with(content: &mut Content, colour: &str) {
    let [red, green, blue] = rgb(colour);
    content.set_fill_rgb(red, green, blue);
}

fn stroke_with(content: &mut Content, pen: Pen) {
    let [red, green, blue] = rgb(pen.colour());
    let dots = Pen::DOTS.into_iter().filter(|_| pen == Pen::Dotted).map(|length| length as f32);
    content.set_stroke_rgb(red, green, blue).set_line_width(pen.width() as f32);
    content.set_dash_pattern(dots, 0.0);
}

impl Writer {
    /// The operators for a page whose lower edge is at `foot` on the canvas.
    fn content(&mut self, marks: &[Mark], foot: usize) -> Vec<u8> {
        let up = |y: usize| foot.saturating_sub(y) as f32;
        let mut content = Content::new();
        content.transform([POINTS, 0.0, 0.0, POINTS, 0.0, 0.0]);
        for mark in marks {
            match *mark {
                Mark::Text { ref text, pencil, x, y } => {
                    let glyphs = fonts::set(text, pencil, x);
                    content.begin_text().next_line(glyphs.first().map_or(0.0, |it| it.x), up(y));
                    for run in glyphs.chunk_by(|a, b| (a.font, a.colour) == (b.font, b.colour)) {
                        let Subset { numbers, characters } = &mut self.subsets[run[0].font];
                        let codes = run.iter().flat_map(|glyph| {
                            let number = numbers.remap(glyph.id.0);
                            characters.insert(number, glyph.character);
                            number.to_be_bytes()
                        });
                        fill_with(&mut content, run[0].colour);
                        content.set_font(name(run[0].font), pencil.size() as f32);
                        content.show(Str(&Vec::from_iter(codes)));
                    }
                    content.end_text();
                }
                Mark::Path { ref points, pen } => {
                    stroke_with(&mut content, pen);
                    for (n, &(x, y)) in points.iter().enumerate() {
                        let go = if n == 0 { Content::move_to } else { Content::line_to };
                        go(&mut content, x as f32, up(y));
                    }
                    content.stroke();
                }
                Mark::Frame { x, y, width, height, is_filled } => {
                    let (inside, pen) = frame_colours(is_filled);
                    fill_with(&mut content, inside);
                    stroke_with(&mut content, pen);
                    content.rect(x as f32, up(y + height), width as f32, height as f32);
                    content.fill_nonzero_and_stroke();
                }
            }
        }
        content.finish().into_vec()
    }

    fn stream(&mut self, bytes: &[u8]) -> Ref {
        let id = self.next.bump();
        self.pdf.stream(id, &compress_to_vec_zlib(bytes, 6)).filter(Filter::FlateDecode);
        id
    }

    /// Embeds the glyphs of a font that the pages use.
    fn font(&mut self, n: usize) -> Ref {
        let (font @ Font { face, data, .. }, Subset { numbers, characters }) =
            (&FONTS[n], &self.subsets[n]);
        let thousandths = |units: i16| 1000.0 * font.ems(units);
        let widths: Vec<_> =
            numbers.remapped_gids().map(|id| 1000.0 * font.advance(GlyphId(id))).collect();
        let mut meanings = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        characters.iter().for_each(|(&number, &character)| meanings.pair(number, character));
        // A viewer may take two subsets of one name for the same, so the tag depends on the glyphs.
        let hash = numbers
            .remapped_gids()
            .fold(0u32, |hash, id| hash.wrapping_mul(31).wrapping_add(id.into()));
        let tag: String =
            (0..6).map(|k| char::from(b'A' + (hash / 26u32.pow(k) % 26) as u8)).collect();
        let base = format!("{tag}+{}", font.name);
        let base = Name(base.as_bytes());
        let file = subsetter::subset(data, 0, numbers).expect("a subset of an embedded font");
        let (file, meanings) = (self.stream(&file), self.stream(&meanings.finish()));

        let [id, descendant, descriptor] = [(); 3].map(|()| self.next.bump());
        (self.pdf.type0_font(id).base_font(base))
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(meanings);
        (self.pdf.cid_font(descendant).subtype(CidFontType::Type2).base_font(base))
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, widths);
        let bounds = face.global_bounding_box();
        let [left, low, right, high] =
            [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(thousandths);
        (self.pdf.font_descriptor(descriptor).name(base).flags(FontFlags::SYMBOLIC))
            .bbox(Rect::new(left, low, right, high))
            .italic_angle(face.italic_angle())
            .ascent(thousandths(face.ascender()))
            .descent(thousandths(face.descender()))
            .cap_height(thousandths(face.capital_height().unwrap_or(face.ascender())))
            .stem_v(80.0)
            .font_file2(file);
        id
    }
}
