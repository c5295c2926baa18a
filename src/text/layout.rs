//! Placed glyphs, and the drawing that they make.

use kurbo::{Affine, Point, Rect};

use super::Typesetter;
use super::ink::{Ink, Layer, Painted};
use super::masks::{self, Patch};
use crate::drawing::{Drawing, Unit};
use crate::error::{Result, Warning};
use crate::font::{Font, GlyphId};
use crate::outline::{OutlineMode, Shape};
use crate::paint::{Color, Group, Style};

/// Which glyph goes where.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedGlyph {
    /// 0 for the typesetter's first font, 1 for its first fallback, and so on: its place among the
    /// [`Layout::fonts`].
    pub font: usize,
    /// The glyph in that font.
    pub glyph: GlyphId,
    /// The pixels per em.
    pub size: f64,
    /// Where the glyph's origin is. It is on whole pixels only as far as hinting or bitmaps need it.
    pub origin: Point,
}

/// Text that is ready to draw, in pixels with y up. The origin is the left end of the first baseline.
#[derive(Clone, Debug)]
pub struct Layout {
    glyphs: Vec<PlacedGlyph>,
    ink: Ink,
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
        let (ink, more) = Ink::new(&typesetter, &glyphs)?;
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

    /// All the outlines as one shape, without colours. A bitmap glyph has none.
    pub fn shape(&self) -> Shape {
        let mut all = Shape::default().fill_rule(self.typesetter.fill_rule);
        for layer in &self.ink.layers {
            match layer {
                Layer::Filled(shape, _) => all.append(shape, (0.0, 0.0)),
                Layer::Painted(index, at) => all.append(&self.ink.painted[*index].outline, *at),
            }
        }
        if all.bounds().is_none() && self.ink.strokes.bounds().is_some() {
            return self.ink.strokes.clone();
        }
        all.append(&self.ink.strokes, (0.0, 0.0));
        all
    }

    /// A drawing that holds the lines and all their ink, at one pixel to the unit. Colour glyphs
    /// keep their own fills, unless the style has none. Those with gradients, and bitmaps, are not
    /// stroked over their fill.
    pub fn drawing(&self, style: Style) -> Drawing {
        let is_filled = style.fill.is_visible();
        let in_color = |own| self.in_color(own, style.fill);
        let groups: Vec<_> = self.ink.painted.iter().map(in_color).collect();
        let paint = |drawing: Drawing, layer: &Layer| match *layer {
            Layer::Filled(ref shape, Some(fill)) if is_filled => {
                drawing.layer(shape.clone(), Style { fill, shading: None, ..style.clone() })
            }
            Layer::Filled(ref shape, _) => drawing.layer(shape.clone(), style.clone()),
            Layer::Painted(index, at) if is_filled || self.ink.painted[index].glyph.is_bitmap => {
                drawing.group(groups[index].clone().transform(Affine::translate(at)))
            }
            Layer::Painted(index, at) => {
                let mut outline = Shape::default();
                outline.append(&self.ink.painted[index].outline, at);
                drawing.layer(outline, style.clone())
            }
        };
        let mut drawing = match (&self.ink.patches, &self.ink.layers[..]) {
            (Some(patches), [Layer::Filled(plain, _), others @ ..]) if is_filled => {
                others.iter().fold(masks::drawing(patches, plain, &style), paint)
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
        let bounds = |layer: &Layer| match layer {
            Layer::Filled(shape, _) => shape.bounds(),
            Layer::Painted(index, at) => {
                let Painted { glyph, scale, .. } = &self.ink.painted[*index];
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
    fn in_color(&self, painted: &Painted, foreground: Color) -> Group {
        let PlacedGlyph { font, glyph, size, .. } = painted.first;
        let anew =
            || self.typesetter.fonts[font].painted(&self.typesetter, glyph, size, foreground);
        let differs = painted.glyph.uses_foreground && foreground != Color::BLACK;
        // It was read once, so it can be again.
        let own = differs.then(anew).and_then(Result::ok).flatten();
        own.map_or_else(|| painted.glyph.group.clone(), |own| own.group).transform(painted.scale)
    }
}
