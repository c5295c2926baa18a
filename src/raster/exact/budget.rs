//! Refusing, before the work begins, polygons that cross themselves beyond all use.
//!
//! Either rasterizer spends time on each crossing, and `n` points in random order have about `n²/9`.

use kurbo::Point;

use crate::error::{Error, Result};
use crate::flatten::Polygons;
use crate::limits::CROSSINGS;

/// Estimates the crossings from a sample of the edges, in time that grows as the edges do.
pub(in crate::raster) fn check(polygons: &Polygons) -> Result<()> {
    /// Its multiples spread evenly, and fall in step with no pattern in the polygons.
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let edges = polygons.points.len() as f64;
    if 0.5 * edges * edges <= CROSSINGS.most as f64 {
        return Ok(());
    }
    // Each crossing in the sample then stands for a quarter as many as there are edges.
    let count = (4.0 * edges).sqrt() as usize;
    let pick = |i: usize| polygons.edge(((i as f64 * GOLDEN).fract() * edges) as usize);
    let sample: Vec<_> = (0..count).map(pick).collect();
    let crossed = |i: usize| sample[..i].iter().filter(|&&other| cross(sample[i], other)).count();
    let found = (0..count).map(crossed).sum::<usize>();
    if found as f64 * edges / 4.0 > CROSSINGS.most as f64 {
        let refusal = CROSSINGS.exceeded();
        return Err(Error::limit(format!("the outline is {refusal}; are its points in order?")));
    }
    Ok(())
}

fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    parts(first, second) && parts(second, first)
}
