//! Text whose pixels are not plain coverage: with gamma, for an LCD, of one bit, or stroked. Its
//! glyphs become masks at one pixel to the unit, and a drawing paints through those.

use kurbo::{Affine, Rect, Shape as _, Vec2};
use rayon::prelude::*;

use crate::drawing::Drawing;
use crate::error::Result;
use crate::font::{MaskKind, MaskOptions};
use crate::limits::Limit;
use crate::outline::{FillRule, OutlineMode, Shape};
use crate::paint::{Bitmap, Blend, Group, Paint, Style};
use crate::raster::Mask;

const PIXELS: Limit = Limit::new(1 << 26, "pixels in a text with gamma, for an LCD, or of one bit");

/// Glyphs whose origins are within this many pixels of the first share a mask.
const NEAR: Vec2 = Vec2::new(512.0, 64.0);

/// Gathers neighbouring glyphs, so that they are filled as one.
#[derive(Default)]
pub(super) struct Neighbours(Vec<(Vec2, Shape)>);

/// A mask, and the box that it covers.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    mask: Mask,
    bounds: Rect,
    area: Shape,
}

impl Neighbours {
    /// `None` if the options ask for no more than the drawing's own coverage.
    pub(super) fn new(options: &MaskOptions) -> Option<Self> {
        let is_plain =
            options.kind == MaskKind::Grey && options.gamma == 1.0 && options.stroke == 0.0;
        (!is_plain).then(Self::default)
    }

    pub(super) fn add(&mut self, glyph: &Shape, at: Vec2) {
        match self.0.last_mut() {
            Some((first, shape))
                if (at.x - first.x).abs() < NEAR.x && (at.y - first.y).abs() < NEAR.y =>
            {
                shape.append(glyph, at);
            }
            _ => {
                let mut shape = Shape::default();
                shape.append(glyph, at);
                self.0.push((at, shape));
            }
        }
    }

    pub(super) fn draw(self, options: MaskOptions, rule: FillRule) -> Result<Vec<Patch>> {
        let reach = 0.5 * (options.stroke + options.range);
        let boxes = self.0.iter().filter_map(|(_, shape)| shape.bounds());
        PIXELS.check(boxes.map(|own| own.inflate(reach, reach).area()).sum())?;
        let patch = |(_, shape): &(Vec2, Shape)| {
            let mask = shape.clone().fill_rule(rule).mask(1.0, options)?;
            let [left, top] = [mask.left(), mask.top()].map(f64::from);
            let bounds = Rect::new(
                left,
                top - f64::from(mask.height()),
                left + f64::from(mask.width()),
                top,
            );
            Ok(Patch {
                mask,
                bounds,
                area: Shape::from_path(&bounds.to_path(0.0), OutlineMode::Exact)?,
            })
        };
        let patches: Vec<_> = self.0.par_iter().map(patch).collect::<Result<_>>()?;
        Ok(patches.into_iter().filter(|patch| patch.mask.width() > 0).collect())
    }
}

impl Patch {
    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Adds a style's fill to a drawing, through the mask.
    pub(super) fn paint(&self, drawing: Drawing, style: &Style) -> Drawing {
        if self.mask.channels() == 1 {
            let fill =
                Group::new().layer(self.area.clone(), Style { stroke: None, ..style.clone() });
            return drawing.group(fill.alpha_mask(self.image(|levels| [levels[0]; 4])));
        }
        // Each channel has an alpha of its own: the ground is dimmed by it, and the colour added.
        let [red, green, blue, alpha] = style.fill.to_rgba();
        let times = |a: u8, b: u8| ((u16::from(a) * u16::from(b) + 127) / 255) as u8;
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, 255];
        let dimmed =
            self.image(|levels| opaque([0, 1, 2].map(|at| 255 - times(levels[at], alpha))));
        let lit = self.image(|levels| {
            opaque([0, 1, 2].map(|at| times(times(levels[at], alpha), [red, green, blue][at])))
        });
        drawing.group(dimmed.blend(Blend::Multiply)).group(lit.blend(Blend::Plus))
    }

    /// The mask as an image, with a premultiplied colour for the levels of each pixel.
    fn image(&self, pixel: impl Fn(&[u8]) -> [u8; 4]) -> Group {
        let data = self.mask.data().chunks(self.mask.channels()).flat_map(pixel).collect();
        let bitmap = Bitmap { width: self.mask.width(), height: self.mask.height(), data };
        let place = Affine::new([1.0, 0.0, 0.0, -1.0, self.bounds.x0, self.bounds.y1]);
        Group::new().layer(
            self.area.clone(),
            Style::paint(Paint::bitmap(bitmap).pixelated().transform(place)),
        )
    }
}
