//! Signed distance fields.
//!
//! The input is the boundary of the ink, with overlaps already merged, so no edge lies inside the
//! ink and the distance to the nearest edge is the distance to the outline.

mod correct;
mod multi;
mod single;

use kurbo::{Point, Vec2};

use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::Limit;
use crate::outline::bounding_box;
use crate::raster::mask::Mask;

const PIXELS: Limit = Limit::new(1 << 24, "pixels in a distance field");

/// How far the segments may stray from the outline, in pixels. It is 0.4 of a level, and rounding
/// adds half a level.
pub(super) fn tolerance(range: f64) -> f64 {
    /// A wide field is magnified like any other, so its outline must be as smooth.
    const COARSEST: f64 = 0.02;
    (0.4 * range / 255.0).min(COARSEST)
}

/// The field of `boundary`, which is in pixels with y down and has the ink on the side of positive
/// area. It has three channels if `keeps_corners`.
pub(super) fn draw(mut boundary: Polygons, range: f64, keeps_corners: bool) -> Result<Mask> {
    if boundary.points.is_empty() {
        return Ok(Mask::default());
    }
    let bounds = bounding_box(boundary.points.iter().copied());
    // Rounding alone must not add a row or a column of zeros.
    let reach = 0.5 * range - 1e-3;
    let bounds = bounds.inflate(reach, reach).expand();
    PIXELS.check(bounds.area())?;
    boundary.points.iter_mut().for_each(|point| *point -= bounds.origin().to_vec2());
    let grid = Grid { width: bounds.width() as usize, height: bounds.height() as usize, range };
    let distances = single::distances(&boundary, grid)?;
    let levels = if keeps_corners {
        multi::levels(&boundary, grid, &distances)?.into_flattened()
    } else {
        distances.iter().map(|&distance| grid.level(distance)).collect()
    };
    Ok(Mask::within(bounds, levels))
}

/// A field's pixels. The top left corner of the first is at (0, 0).
#[derive(Clone, Copy)]
struct Grid {
    width: usize,
    height: usize,
    range: f64,
}

impl Grid {
    #[inline]
    fn level(self, distance: f32) -> u8 {
        // The cast clamps, and the extra half rounds.
        (distance * (255.0 / self.range) as f32 + 128.0) as u8
    }

    /// Cuts an edge into pieces that are short beside `reach`, and gives the columns and the rows of
    /// the pixels whose centres may be within that reach of each.
    fn near(
        self,
        [from, to]: [Point; 2],
        reach: f64,
    ) -> impl Iterator<Item = [std::ops::Range<usize>; 2]> {
        let along: Vec2 = to - from;
        let pieces = (along.x.abs().min(along.y.abs()) / (2.0 * reach)) as usize + 1;
        let step = along / pieces as f64;
        (0..pieces).map(move |piece| {
            let (a, b) = (from + piece as f64 * step, from + (piece + 1) as f64 * step);
            let span = |a: f64, b: f64, count: usize| {
                (a.min(b) - reach + 0.5) as usize..count.min((a.max(b) + reach + 0.5) as usize)
            };
            [span(a.x, b.x, self.width), span(a.y, b.y, self.height)]
        })
    }
}
