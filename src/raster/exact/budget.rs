//! The intersection budget: refusing, before the work begins, outlines that cross beyond all use.
//!
//! Either rasterizer spends time on each crossing, and `n` points in random order have about `n²/9`.

use kurbo::{Line, Rect};

use crate::error::{Error, Result};
use crate::flatten::Polygons;
use crate::limits::CROSSINGS;

/// The crossings of a picture so far, or more.
#[derive(Clone, Copy, Default)]
pub(in crate::raster) struct Budget(f64);

impl Budget {
    /// Adds `weight` times the crossings in `view` among `count` edges. They are estimated from a
    /// sample, in time that grows as the edges do.
    pub(in crate::raster) fn add(
        &mut self,
        (count, edge): (usize, impl Fn(usize) -> Line),
        view: Rect,
        weight: f64,
    ) -> Result<()> {
        /// Its multiples spread evenly, and fall in step with no pattern in the edges.
        const GOLDEN: f64 = 0.618_033_988_749_894_9;
        /// Fewer edges than this cross too seldom, even in a job of the most points, to be counted.
        const FEW: usize = 256;
        if count < FEW {
            return Ok(());
        }
        // Each crossing in the sample then stands for as many as there are edges.
        let (edges, size) = (count as f64, count.isqrt());
        let pick = |i: usize| edge(((i as f64 * GOLDEN).fract() * edges) as usize);
        // It is kept on the stack if it can be, since a canvas promises not to allocate.
        let (mut few, mut many) = ([Line::new((0.0, 0.0), (0.0, 0.0)); FEW], Vec::new());
        let sample = few.get_mut(..size).unwrap_or_else(|| {
            many.resize(size, pick(0));
            &mut many
        });
        sample.iter_mut().enumerate().for_each(|(i, own)| *own = pick(i));
        let crossed =
            |i: usize| sample[..i].iter().filter(|&&other| cross(sample[i], other, view)).count();
        self.0 += weight * (0..size).map(crossed).sum::<usize>() as f64 * edges;
        CROSSINGS.check(self.0).map(drop).map_err(|_| {
            Error::limit(format!(
                "the outline is {}; are its points in order?",
                CROSSINGS.exceeded()
            ))
        })
    }
}

/// Refuses polygons that use up the budget alone.
pub(in crate::raster) fn check(polygons: &Polygons) -> Result<()> {
    let count = polygons.points.len();
    if 0.5 * (count as f64).powi(2) <= CROSSINGS.most as f64 {
        return Ok(());
    }
    let edge = |index| polygons.edge(index);
    Budget::default().add((count, edge), Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX), 1.0)
}

fn cross(first: Line, second: Line, view: Rect) -> bool {
    let sides = |line: Line, other: Line| {
        [other.p0, other.p1].map(|end| (line.p1 - line.p0).cross(end - line.p0))
    };
    let ([a, b], [c, d]) = (sides(first, second), sides(second, first));
    a * b < 0.0 && c * d < 0.0 && view.contains(second.p0.lerp(second.p1, a / (a - b)))
}
