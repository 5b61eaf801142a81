//! A canvas as a bitmap.

use tiny_skia::{
    Color, FillRule, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, StrokeDash, Transform,
};
use ttf_parser::OutlineBuilder;

use super::channels;
use super::fonts::{self, FONTS};
use crate::render::RenderError;
use crate::render::formats::canvas::{Canvas, Mark, Pen, frame_colours};

/// An em, in pixels: twice that of SVG, and the least that can be read.
const PIXELS: f32 = 26.0;
const LEGIBLE: f32 = 9.0;

/// The longest side and the most pixels that common viewers open.
const SIDE: f32 = 32_000.0;
const AREA: f32 = 40_000_000.0;

pub fn bitmap(canvas: &Canvas) -> Result<Vec<u8>, RenderError> {
    let (width, height) = (canvas.size().0 as f32, canvas.size().1 as f32);
    let scale =
        (PIXELS / 100.0).min(SIDE / width.max(height)).min((AREA / (width * height)).sqrt());
    let too_large = || {
        RenderError::Limit(
            "the picture is too large for png; choose one definition with --def, \
             abbreviate it with --compact, or use pdf or html"
                .into(),
        )
    };
    let pixels = |length: f32| (length * scale).ceil() as u32;
    let pixmap = (scale >= LEGIBLE / 100.0).then(|| Pixmap::new(pixels(width), pixels(height)));
    let mut painter = Painter { pixmap: pixmap.flatten().ok_or_else(too_large)?, scale };
    painter.pixmap.fill(Color::WHITE);
    canvas.marks.iter().for_each(|mark| painter.mark(mark));
    painter.pixmap.encode_png().map_err(|_| too_large())
}

struct Painter {
    pixmap: Pixmap,
    /// Pixels for each unit.
    scale: f32,
}

impl Painter {
    fn mark(&mut self, mark: &Mark) {
        let view = Transform::from_scale(self.scale, self.scale);
        match *mark {
            Mark::Text { ref text, pencil, x, y } => {
                for glyph in fonts::set(text, pencil, x) {
                    let (font, mut outline) = (&FONTS[glyph.font], Outline(PathBuilder::new()));
                    font.face.outline_glyph(glyph.id, &mut outline);
                    let size = font.ems(pencil.size() as f32);
                    let place = view.pre_translate(glyph.x, y as f32).pre_scale(size, -size);
                    self.fill(outline.0.finish(), glyph.colour, place);
                }
            }
            Mark::Path { ref points, pen } => {
                let mut path = PathBuilder::new();
                for (n, &(x, y)) in points.iter().enumerate() {
                    let go = if n == 0 { PathBuilder::move_to } else { PathBuilder::line_to };
                    go(&mut path, x as f32, y as f32);
                }
                self.stroke(path.finish(), pen, view);
            }
            Mark::Frame { x, y, width, height, is_filled } => {
                let frame = Rect::from_xywh(x as f32, y as f32, width as f32, height as f32);
                let (frame, (inside, pen)) =
                    (frame.map(PathBuilder::from_rect), frame_colours(is_filled));
                self.fill(frame.clone(), inside, view);
                self.stroke(frame, pen, view);
            }
        }
    }

    fn fill(&mut self, path: Option<Path>, colour: &str, place: Transform) {
        if let Some(path) = path {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::Winding, place, None);
        }
    }

    fn stroke(&mut self, path: Option<Path>, pen: Pen, place: Transform) {
        let dots = Pen::DOTS.map(|length| length as f32).to_vec();
        let dash = StrokeDash::new(dots, 0.0).filter(|_| pen == Pen::Dotted);
        let stroke = Stroke { width: pen.width() as f32, dash, ..Stroke::default() };
        if let Some(path) = path {
            self.pixmap.stroke_path(&path, &paint(pen.colour()), &stroke, place, None);
        }
    }
}

fn paint(colour: &str) -> Paint<'static> {
    let ([red, green, blue], mut paint) = (channels(colour), Paint::default());
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

/// A glyph's outline, as a path.
struct Outline(PathBuilder);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
