//! The work of painting a picture's groups and paints, estimated while its scene is built.
//!
//! One shape is bounded by the limits on it. But a group can be used many times over, so that a small
//! SVG file paints each pixel a million times.

use kurbo::Rect;

use crate::error::Result;
use crate::limits::Limit;
use crate::outline::stretches;
use crate::paint::{Bitmap, Pattern, Shading};
use crate::raster::fill::Region;

const OPERATIONS: Limit = Limit::new(1 << 32, "operations on pixels in the paints of a picture");
const DASHES: Limit = Limit::new(1_000_000, "dashes in the groups of a picture");
const REDUCED: Limit = Limit::new(1 << 30, "pixels read to reduce the images of a picture");

/// A large picture may take this many operations for each of its pixels, if that is more.
const FOR_EACH_PIXEL: f64 = 64.0;

/// One operation shades a pixel. Blending a plain colour or a layer is this much of one.
const PLAIN: f64 = 1.0 / 32.0;
const LAYER: f64 = 1.0 / 8.0;

/// tiny-skia searches a gradient's stops one by one, and this many take as long as the shading.
const STOPS: f64 = 8.0;

/// A pass has its own copy of the stops. To bound their memory, it counts for at least these pixels.
const COPYING: f64 = 2048.0;

/// In pixels: how much wider than a stroke the strip is that is painted for it.
const STRIP: f64 = 32.0;

pub(super) struct Work {
    /// What an operation counts for.
    weight: f64,
    operations: f64,
    dashes: f64,
    reduced: f64,
}

impl Work {
    pub(super) fn new(view: Rect) -> Self {
        let weight = (OPERATIONS.most as f64 / (FOR_EACH_PIXEL * view.area())).min(1.0);
        Self { weight, operations: 0.0, dashes: 0.0, reduced: 0.0 }
    }

    /// Adds a paint pass whose bounding box shows the pixels in `shown`.
    pub(super) fn pass(
        &mut self,
        region: &Region,
        shown: Rect,
        shading: Option<&Shading>,
    ) -> Result<()> {
        let mut pixels = shown.area();
        if let Some((pen, _)) = &region.stroke {
            let curves = region.placed.iter().flat_map(|part| &*part.curves);
            let chords = curves.flat_map(|curve| curve.spans()).map(|span| span.chord().length());
            let length = chords.sum::<f64>() * stretches(region.to_pixels.affine())[0];
            pixels = pixels.min((length + pen.width) * (pen.width + STRIP));
            if !pen.dashes.is_empty() {
                let period: f64 = pen.dashes.iter().sum();
                self.dashes += length / period * pen.dashes.len() as f64 / 2.0;
                DASHES.check(self.dashes)?;
            }
        }
        self.spend(match shading.map(|shading| &shading.pattern) {
            None => PLAIN * pixels,
            Some(Pattern::Gradient(_, stops)) => {
                pixels + stops.len() as f64 / STOPS * pixels.max(COPYING)
            }
            Some(_) => pixels,
        })
    }

    pub(super) fn layer(&mut self, shown: Rect) -> Result<()> {
        self.spend(LAYER * shown.area())
    }

    pub(super) fn reduce(&mut self, bitmap: &Bitmap) -> Result<()> {
        self.reduced += bitmap.area().area();
        REDUCED.check(self.reduced).map(drop)
    }

    fn spend(&mut self, operations: f64) -> Result<()> {
        self.operations += self.weight * operations;
        OPERATIONS.check(self.operations).map(drop).map_err(|_| OPERATIONS.exceeded())
    }
}
