//! Placed glyphs, and the shapes that they make.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use kurbo::{Point, Rect, Shape as _};
use rustc_hash::FxHashMap;

use super::{GLYPHS, Typesetter};
use crate::drawing::{Drawing, Unit};
use crate::error::{Result, Warning};
use crate::font::{GlyphId, listed};
use crate::limits::Limit;
use crate::outline::{OutlineMode, Shape};
use crate::paint::{Color, Style};

const SPANS: Limit = Limit::new(2_000_000, "lines and curves in the distinct glyphs of a text");

/// Which glyph goes where.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedGlyph {
    /// 0 for the typesetter's first font, 1 for its first fallback, and so on.
    pub font: usize,
    /// The glyph in that font.
    pub glyph: GlyphId,
    /// The pixels per em.
    pub size: f64,
    /// Where the glyph's origin is. It is not rounded to pixels.
    pub origin: Point,
}

/// Text that is ready to draw, in pixels with y up. The origin is the left end of the first baseline.
#[derive(Clone, Debug)]
pub struct Layout {
    glyphs: Vec<PlacedGlyph>,
    /// From the bottom up. The first is all the plain glyphs; those without a colour have the text's.
    layers: Vec<(Shape, Option<Color>)>,
    /// The box of the lines, inked or not.
    pub(super) area: Rect,
    #[cfg_attr(not(feature = "formats"), expect(dead_code, reason = "only merging asks"))]
    outline: OutlineMode,
    warnings: Vec<Warning>,
}

impl Layout {
    pub(super) fn new(
        typesetter: &Typesetter,
        glyphs: Vec<PlacedGlyph>,
        area: Rect,
        mut warnings: Vec<Warning>,
    ) -> Result<Self> {
        let empty = || Shape::default().fill_rule(typesetter.fill_rule);
        let (mut outlines, mut count) = (Outlines::new(typesetter)?, 0);
        let mut layers = vec![(empty(), None)];
        for placed in &glyphs {
            let own = outlines.layers(placed)?;
            count = GLYPHS.check((count + own.len()) as f64)?;
            for (depth, &(glyph, color)) in own.iter().enumerate() {
                // Letters that join are filled as one, even with coloured marks between them.
                let is_plain = depth == 0 && color.is_none();
                if !is_plain && layers.last().is_none_or(|top| top.1 != color) {
                    layers.push((empty(), color));
                }
                let into = if is_plain { 0 } else { layers.len() - 1 };
                let shape = outlines.shape(&PlacedGlyph { glyph, ..*placed })?;
                layers[into].0.append(shape, placed.origin.to_vec2());
            }
        }
        warnings.extend(outlines.warnings());
        Ok(Self { glyphs, layers, area, outline: typesetter.outline, warnings })
    }

    /// The glyphs, line by line and from left to right.
    pub fn glyphs(&self) -> &[PlacedGlyph] {
        &self.glyphs
    }

    /// How far the pen moves along the longest line. Ink may reach further.
    pub fn width(&self) -> f64 {
        self.area.width()
    }

    /// What was not drawn as asked, such as characters that the fonts lack.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// All the outlines as one shape, without colours.
    pub fn shape(&self) -> Shape {
        let mut all = self.layers[0].0.clone();
        self.layers[1..].iter().for_each(|(shape, _)| all.append(shape, (0.0, 0.0)));
        all
    }

    /// A drawing that holds the lines and all their ink, at one pixel to the unit. Colour glyphs
    /// keep their own fills, unless the style has none.
    pub fn drawing(&self, style: Style) -> Drawing {
        let paint = |drawing: Drawing, (shape, color): &(Shape, Option<Color>)| {
            let fill = color.filter(|_| style.fill.is_visible()).unwrap_or(style.fill);
            let mut style = style.clone();
            style.fill = fill;
            drawing.layer(shape.clone(), style)
        };
        let drawing = self.layers.iter().fold(Drawing::new(), paint);
        #[cfg(feature = "formats")]
        let drawing = drawing.merge_overlaps(self.outline != OutlineMode::Points);
        drawing.unit(Unit::Pixel).room_for(self.area)
    }
}

/// A glyph's outlines from the bottom up, each with its colour unless that is the text's.
type Layers = Vec<(GlyphId, Option<Color>)>;

/// Reads each distinct glyph once.
struct Outlines<'a> {
    typesetter: &'a Typesetter,
    shapes: FxHashMap<(usize, GlyphId, u64), Shape>,
    spans: usize,
    /// By font and form, the glyphs that have a finer form than was drawn.
    plainer: BTreeMap<(usize, &'static str), Vec<String>>,
    layers: FxHashMap<(usize, GlyphId), Layers>,
}

impl<'a> Outlines<'a> {
    fn new(typesetter: &'a Typesetter) -> Result<Self> {
        let most = typesetter.fonts.iter().map(|own| own.font.palette_count()).max().unwrap_or(0);
        if let Some(palette) = typesetter.palette.filter(|&palette| palette >= most.max(1)) {
            let cause =
                format!("there is no palette {palette}; the font has {most}, counted from 0");
            return Err(typesetter.font(0).refuse(cause));
        }
        let (shapes, plainer, layers) = Default::default();
        Ok(Self { typesetter, shapes, spans: 0, plainer, layers })
    }

    /// A plain glyph is its own only layer.
    fn layers(&mut self, placed: &PlacedGlyph) -> Result<Layers> {
        let slot = match self.layers.entry((placed.font, placed.glyph)) {
            Entry::Occupied(known) => return Ok(known.get().clone()),
            Entry::Vacant(slot) => slot,
        };
        let (font, mut layers) = (self.typesetter.font(placed.font), Vec::new());
        let id = font.checked(placed.glyph)?;
        if let Some(palette) = self.typesetter.palette {
            let palette = if palette < font.palette_count() { palette } else { 0 };
            let own = font.face.layers(id, palette).map_err(|e| font.in_glyph(placed.glyph, &e))?;
            let color = |[red, green, blue, alpha]: [u8; 4]| Color::rgba(red, green, blue, alpha);
            layers.extend(own.into_iter().map(|(id, rgba)| (GlyphId(id.into()), rgba.map(color))));
            if let Some(form) = font.face.undrawable(id) {
                self.plainer
                    .entry((placed.font, form))
                    .or_default()
                    .push(font.describe(placed.glyph));
            }
        }
        if layers.is_empty() {
            layers.push((placed.glyph, None));
        }
        Ok(slot.insert(layers).clone())
    }

    fn shape(&mut self, placed: &PlacedGlyph) -> Result<&Shape> {
        let slot = match self.shapes.entry((placed.font, placed.glyph, placed.size.to_bits())) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(slot) => slot,
        };
        let mut path = self.typesetter.font(placed.font).path(placed.glyph, placed.size)?;
        self.spans = SPANS.check((self.spans + path.elements().len()) as f64)?;
        // Glyphs that wind against each other would cancel where they overlap. TrueType winds
        // clockwise and CFF the other way, and a mirrored component winds against its own font.
        if (path.area() < 0.0) != (self.typesetter.font(0).format() == "TrueType") {
            path = path.reverse_subpaths();
        }
        Ok(slot.insert(Shape::from_path(&path, self.typesetter.outline)?))
    }

    fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.plainer.iter().map(|(&(font, form), glyphs)| {
            let (font, glyphs) = (self.typesetter.font(font).name(), listed(glyphs));
            Warning::new(format!(
                "{font}: {form} cannot be drawn, so a plain form stands in for {glyphs}"
            ))
        })
    }
}
