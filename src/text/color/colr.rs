//! Glyphs of the [COLR table](https://learn.microsoft.com/typography/opentype/spec/colr).
//!
//! read-fonts walks the paint graph and applies its variations. Its calls become a tree of groups.

use kurbo::{Affine, BezPath, Rect, Shape as _};
use read_fonts::TableProvider;
use read_fonts::model::glyph::color::{Brush, CompositeMode, PaintSink};
use read_fonts::types::{self, BoundingBox, Matrix};

use super::{ColorGlyph, Options, gradient, palette, work};
use crate::error::{Error, Result};
use crate::font::{Font, GlyphId};
use crate::outline::{OutlineMode, Shape};
use crate::paint::{Blend, Color, Group, Style};

/// The palette entry that stands for the text's own colour.
const FOREGROUND: u16 = 0xffff;

/// In the order of the table's composite modes.
#[rustfmt::skip]
const BLENDS: [Blend; 28] = {
    use Blend::*;
    [
        Clear, Source, Destination, Normal, DestinationOver, SourceIn, DestinationIn, SourceOut,
        DestinationOut, SourceAtop, DestinationAtop, Xor, Plus, Screen, Overlay, Darken, Lighten,
        ColorDodge, ColorBurn, HardLight, SoftLight, Difference, Exclusion, Multiply, Hue,
        Saturation, Color, Luminosity,
    ]
};

pub(super) fn read(font: &Font, glyph: GlyphId, options: Options) -> Option<Result<ColorGlyph>> {
    let model = font.face.model();
    let source = model.color_glyphs().get(glyph.0.into())?;
    let paint = || {
        let colr = model.tables().colr().map_err(|_| work::broken())?;
        colr.v1_base_glyph(glyph.0.into())
            .map_or(Ok(()), |root| work::check(font, &colr, root.0))?;
        let own = source.extents().map_err(|_| work::broken())?;
        let [x, y, width, height] =
            [own.x_bearing, own.y_bearing, own.width, own.height].map(f64::from);
        let mut builder = Builder::new(font, options, Rect::new(x, y - height.abs(), x + width, y));
        source.paint(&mut builder).map_err(|_| work::broken())?;
        builder.fault.map_or(Ok(builder.glyph), Err)
    };
    Some(paint())
}

struct Builder<'a> {
    font: &'a Font,
    options: Options,
    palette: Vec<Color>,
    /// Its group is the innermost open one.
    glyph: ColorGlyph,
    /// The groups round that one, each with the clip's box if the next is clipped to no other shape.
    outer: Vec<(Group, Option<Rect>)>,
    /// Each is the product of all that are in force.
    transforms: Vec<Affine>,
    /// A box round the whole glyph.
    extents: Rect,
    fault: Option<Error>,
}

impl<'a> Builder<'a> {
    fn new(font: &'a Font, options: Options, extents: Rect) -> Self {
        let glyph = ColorGlyph {
            group: Group::new(),
            uses_foreground: false,
            is_bitmap: false,
            pixels: 0,
            shapes: 0,
            spans: 0,
        };
        let (palette, outer, transforms) = (palette(font, options.palette), Vec::new(), Vec::new());
        Self { font, options, palette, glyph, outer, transforms, extents, fault: None }
    }

    fn transform(&self) -> Affine {
        self.transforms.last().copied().unwrap_or_default()
    }

    /// A shape from a path in the glyph's own coordinates. After a fault, no more are made.
    fn shape(&mut self, path: impl FnOnce(&Self) -> Result<BezPath>) -> Shape {
        if self.fault.is_some() {
            return Shape::default();
        }
        let shape = path(self).and_then(|path| {
            self.glyph.shapes += 1;
            self.glyph.spans =
                work::SPANS.check((self.glyph.spans + path.elements().len()) as f64)?;
            Shape::from_path(&path, self.options.outline)
        });
        shape.map_err(|error| self.fault = Some(error)).unwrap_or_default()
    }

    fn outline(&mut self, glyph: types::GlyphId) -> Shape {
        let layer = GlyphId(glyph.to_u32());
        self.shape(|builder| Ok(builder.transform() * work::outline(builder.font, layer)?))
    }

    fn add(&mut self, shape: Shape, brush: Brush, transform: Affine) {
        let color = |entry, alpha: f32| {
            self.glyph.uses_foreground |= entry == FOREGROUND;
            let own = self.palette.get(usize::from(entry)).copied();
            let own = own.or((entry == FOREGROUND).then_some(self.options.foreground));
            let [red, green, blue, own] = own.map_or_else(
                || {
                    self.fault = Some(Error::invalid("the CPAL table lacks one of its colours"));
                    [0; 4]
                },
                Color::to_rgba,
            );
            Color::rgba(red, green, blue, (f32::from(own) * alpha.clamp(0.0, 1.0)).round() as u8)
        };
        let style = Style::paint(gradient::paint(brush, color).transform(transform));
        self.glyph.group = std::mem::take(&mut self.glyph.group).layer(shape, style);
    }

    fn open(&mut self, group: Group, clip_box: Option<Rect>) {
        self.outer.push((std::mem::replace(&mut self.glyph.group, group), clip_box));
    }

    fn close(&mut self) {
        let Some((mut outer, clip_box)) = self.outer.pop() else { return };
        let mut inner = std::mem::take(&mut self.glyph.group);
        if let Some(clip_box) = clip_box {
            // Most boxes only tell the glyph's size. To clip to one would cost a layer.
            let clips = std::mem::take(&mut inner.clips);
            if inner.bounds().is_ok_and(|ink| ink.is_none_or(|ink| clip_box.contains_rect(ink))) {
                outer.items.append(&mut inner.items);
                self.glyph.group = outer;
                return;
            }
            inner.clips = clips;
        }
        self.glyph.group = outer.group(inner);
    }

    /// A box is never smoothed, whatever the outline mode.
    fn rectangle(&mut self, rect: Rect, transform: Affine) -> Shape {
        let mode = std::mem::replace(&mut self.options.outline, OutlineMode::Exact);
        let shape = self.shape(|_| Ok(transform * rect.to_path(0.0)));
        self.options.outline = mode;
        shape
    }
}

impl PaintSink for Builder<'_> {
    fn push_transform(&mut self, transform: Matrix<f32>) {
        self.transforms.push(self.transform() * affine(transform));
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, glyph: types::GlyphId) {
        let clip = self.outline(glyph);
        self.open(Group::new().clip(clip), None);
    }

    fn push_clip_box(&mut self, BoundingBox { x_min, y_min, x_max, y_max }: BoundingBox<f32>) {
        let rect = Rect::new(x_min.into(), y_min.into(), x_max.into(), y_max.into());
        let clip = self.rectangle(rect, self.transform());
        self.open(Group::new().clip(clip), (self.transform() == Affine::IDENTITY).then_some(rect));
    }

    fn pop_clip(&mut self) {
        self.close();
    }

    /// Paints all that the clips leave. The box's own edge must lie in no pixel of the glyph's.
    fn fill(&mut self, brush: Brush) {
        let em = self.font.units_per_em();
        let margin = (em / self.options.size).clamp(em / 64.0, em / 4.0);
        let everything = self.rectangle(self.extents.inflate(margin, margin), Affine::IDENTITY);
        self.add(everything, brush, self.transform());
    }

    fn fill_glyph(&mut self, glyph: types::GlyphId, transform: Option<Matrix<f32>>, brush: Brush) {
        let shape = self.outline(glyph);
        self.add(shape, brush, self.transform() * transform.map(affine).unwrap_or_default());
    }

    fn push_layer(&mut self, mode: CompositeMode) {
        // The table's rule for a mode that is not known.
        let blend = BLENDS.get(mode as usize).copied().unwrap_or(Blend::Clear);
        self.open(Group::new().blend(blend), None);
    }

    fn pop_layer(&mut self) {
        self.close();
    }
}

fn affine(Matrix { xx, yx, xy, yy, dx, dy }: Matrix<f32>) -> Affine {
    Affine::new([xx, yx, xy, yy, dx, dy].map(f64::from))
}
