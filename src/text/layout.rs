//! Placed glyphs, and the drawing that they make.

use kurbo::{Affine, Rect};

use super::ink::{PaintedGlyph, TextInk, TextLayer};
use super::masks::Patch;
use super::{PlacedGlyph, Typesetter};
use crate::drawing::{Drawing, Unit};
use crate::error::{Result, Warning};
use crate::font::Font;
use crate::outline::{OutlineMode, Shape};
use crate::paint::{Color, Group, Style};

/// Text that is ready to draw, in pixels with y up. The origin is the left end of the first baseline.
#[derive(Clone, Debug)]
pub struct Layout {
    glyphs: Vec<PlacedGlyph>,
    ink: TextInk,
    width: f64,
    /// The box of the lines, inked or not.
    pub(super) area: Rect,
    /// With the installed fonts that were used.
    typesetter: Typesetter,
    warnings: Vec<Warning>,
}

impl Layout {
    pub(super) fn new(
        typesetter: Typesetter,
        glyphs: Vec<PlacedGlyph>,
        width: f64,
        area: Rect,
        mut warnings: Vec<Warning>,
    ) -> Result<Self> {
        let (ink, more) = TextInk::new(&typesetter, &glyphs)?;
        warnings.extend(more);
        Ok(Self { glyphs, ink, width, area, typesetter, warnings })
    }

    /// The typesetter's fonts, and after them the installed ones that the text needed.
    pub fn fonts(&self) -> Vec<Font> {
        self.typesetter.all_fonts()
    }

    /// The glyphs, line by line and from left to right.
    pub fn glyphs(&self) -> &[PlacedGlyph] {
        &self.glyphs
    }

    /// How far the pen moves along the longest line. Ink may reach further.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// What was not drawn as asked, such as characters that the fonts lack.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether any glyph is a colour bitmap, which has no outline to stroke or to cut.
    pub fn has_bitmaps(&self) -> bool {
        self.ink.painted.iter().any(|own| own.glyph.is_bitmap)
    }

    /// All the outlines as one shape, without colours. A bitmap glyph has none.
    pub fn shape(&self) -> Shape {
        let mut all = Shape::default().fill_rule(self.typesetter.fill_rule);
        for layer in &self.ink.layers {
            match layer {
                TextLayer::Filled(shape, _) => all.append(shape, (0.0, 0.0)),
                TextLayer::Painted(index, at) => all.append(&self.ink.painted[*index].outline, *at),
            }
        }
        if all.bounds().is_none() && self.ink.strokes.bounds().is_some() {
            return self.ink.strokes.clone();
        }
        all.append(&self.ink.strokes, (0.0, 0.0));
        all
    }

    /// A drawing that holds the lines and all their ink, at one pixel to the unit. Colour glyphs
    /// keep their own fills, unless the style has none. A colour bitmap has no outline, so it is not
    /// stroked: see [`has_bitmaps`](Self::has_bitmaps).
    pub fn drawing(&self, style: Style) -> Drawing {
        let is_filled = style.fill.is_visible();
        // A cutter would follow both the outlines of a glyph's paint and its stroke.
        let is_cut_twice = self.typesetter.outlines_only && style.stroke.is_some();
        let in_color = |own| self.in_color(own, style.fill);
        let groups: Vec<_> = self.ink.painted.iter().map(in_color).collect();
        let paint = |drawing: Drawing, layer: &TextLayer| match *layer {
            TextLayer::Filled(ref shape, Some(fill)) if is_filled => {
                drawing.layer(shape.clone(), Style { fill, shading: None, ..style.clone() })
            }
            TextLayer::Filled(ref shape, _) => drawing.layer(shape.clone(), style.clone()),
            TextLayer::Painted(index, at) => {
                let PaintedGlyph { glyph, outline, .. } = &self.ink.painted[index];
                let mut placed = Shape::default();
                placed.append(outline, at);
                let group = groups[index].clone().transform(Affine::translate(at));
                match (glyph.is_bitmap, is_filled) {
                    (true, _) => drawing.group(group),
                    (false, true) if !is_cut_twice => {
                        stroked(drawing, &placed, &style, |own| own.group(group))
                    }
                    (false, _) => drawing.layer(placed, style.clone()),
                }
            }
        };
        let mut drawing = match (&self.ink.patches, &self.ink.layers[..]) {
            (Some(patches), [TextLayer::Filled(plain, _), others @ ..]) if is_filled => {
                let patch = |drawing, patch: &Patch| patch.paint(drawing, &style);
                let fill = |drawing| patches.iter().fold(drawing, patch);
                others.iter().fold(stroked(Drawing::new(), plain, &style, fill), paint)
            }
            (_, layers) => layers.iter().fold(Drawing::new(), paint),
        };
        if self.ink.strokes.bounds().is_some() {
            drawing = drawing.layer(self.ink.strokes.clone(), style);
        }
        let drawing = drawing.merge_overlaps(self.typesetter.outline != OutlineMode::Points);
        drawing.unit(Unit::Pixel).room_for(self.area)
    }

    /// The box round all the ink.
    pub(super) fn bounds(&self) -> Option<Rect> {
        let bounds = |layer: &TextLayer| match layer {
            TextLayer::Filled(shape, _) => shape.bounds(),
            TextLayer::Painted(index, at) => {
                let PaintedGlyph { glyph, scale, .. } = &self.ink.painted[*index];
                Some(scale.transform_rect_bbox(glyph.group.bounds().ok()??) + *at)
            }
        };
        // Unless the style says otherwise, a stroke reaches less than a pixel from its line.
        let strokes = self.ink.strokes.bounds().map(|lines| lines.inflate(1.0, 1.0));
        let all = self.ink.layers.iter().filter_map(bounds).chain(strokes);
        let all = all.chain(self.ink.patches.iter().flatten().map(Patch::bounds));
        all.reduce(|a, b| a.union(b))
    }

    /// A painted glyph in pixels, with the text's colour where the font leaves that to it.
    fn in_color(&self, painted: &PaintedGlyph, foreground: Color) -> Group {
        let PlacedGlyph { font, glyph, size, .. } = painted.first;
        let anew = || {
            self.typesetter.fonts[font].painted(
                self.typesetter.form_options(),
                glyph,
                size,
                foreground,
            )
        };
        let differs = painted.glyph.uses_foreground && foreground != Color::BLACK;
        // It was read once, so it can be again.
        let own = differs.then(anew).and_then(Result::ok).flatten();
        own.map_or_else(|| painted.glyph.group.clone(), |own| own.group).transform(painted.scale)
    }
}

/// Adds what `fill` does to a drawing, with a style's stroke along `outline` over or behind it.
fn stroked(
    drawing: Drawing,
    outline: &Shape,
    style: &Style,
    fill: impl FnOnce(Drawing) -> Drawing,
) -> Drawing {
    let Some(stroke) = &style.stroke else { return fill(drawing) };
    let line = Style::fill(Color::TRANSPARENT).stroke(stroke.clone());
    match style.stroke_behind {
        true => fill(drawing.layer(outline.clone(), line)),
        false => fill(drawing).layer(outline.clone(), line),
    }
}
