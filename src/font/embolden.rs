//! Artificial bold, by moving each side of the control polygon outward, as FreeType does.

use kurbo::{BezPath, PathEl, Point, Rect, Shape as _, Vec2};

use crate::error::Result;
use crate::limits::Limit;

const CONTOURS: Limit = Limit::new(8192, "contours in a glyph to embolden");

/// The cosine of the sharpest turn, about 160°, whose mitre is drawn.
const SHARPEST: f64 = -0.9375;

/// Thickens the stems of a path of closed contours by `growth`, to the right and upward.
pub(super) fn embolden(path: &mut BezPath, growth: Vec2) -> Result<()> {
    let is_last = |element: &PathEl| matches!(element, PathEl::ClosePath);
    let contours = path.elements().split_inclusive(is_last);
    let extents: Vec<_> = contours.map(|own| (own.bounding_box(), own.area())).collect();
    CONTOURS.check(extents.len() as f64)?;
    for (contour, own) in path.elements_mut().split_inclusive_mut(is_last).zip(&extents) {
        let polygon: Vec<Point> = contour.iter_mut().flat_map(points).map(|point| *point).collect();
        let shifts = shifts(&polygon, ink_side(&extents, *own), 0.5 * growth);
        for (point, shift) in contour.iter_mut().flat_map(points).zip(shifts) {
            *point += shift + 0.5 * growth;
        }
    }
    Ok(())
}

fn points(element: &mut PathEl) -> impl Iterator<Item = &mut Point> {
    let points = match element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => [Some(a), None, None],
        PathEl::QuadTo(a, b) => [Some(a), Some(b), None],
        PathEl::CurveTo(a, b, c) => [Some(a), Some(b), Some(c)],
        PathEl::ClosePath => [None, None, None],
    };
    points.into_iter().flatten()
}

/// 1 if the ink is on a contour's left, and −1 if it is on its right. Fonts wind either way, even
/// within a glyph, so the largest contour round it decides.
fn ink_side(contours: &[(Rect, f64)], (bounds, area): (Rect, f64)) -> f64 {
    let around = contours.iter().filter(|(other, _)| other.contains(bounds.center()));
    around.fold(area, |most, &(_, own)| if own.abs() > most.abs() { own } else { most }).signum()
}

/// How far each vertex moves for the sides to move away from the ink by `reach`.
fn shifts(polygon: &[Point], side: f64, reach: Vec2) -> Vec<Vec2> {
    // A run of equal points moves as one.
    let runs: Vec<_> = polygon.chunk_by(|a, b| a == b).collect();
    let count = runs.len() - usize::from(runs.len() > 1 && polygon.first() == polygon.last());
    let shift = |run: usize| {
        let [before, at, after] = [count - 1, 0, 1].map(|step| runs[(run + step) % count][0]);
        let (arrive, leave) = ((at - before).normalize(), (after - at).normalize());
        let cosine = arrive.dot(leave);
        if cosine.is_nan() || cosine < SHARPEST {
            return Vec2::ZERO;
        }
        let outward = -side * (arrive + leave).turn_90() / (1.0 + cosine);
        // In a notch the sides shorten, and must not pass through nothing.
        let shortening = -side * arrive.cross(leave) / (1.0 + cosine);
        let shortest = before.distance(at).min(at.distance(after));
        let most = if shortening > 0.0 { shortest / shortening } else { f64::INFINITY };
        Vec2::new(outward.x * reach.x.min(most), outward.y * reach.y.min(most))
    };
    let shifts = runs.iter().enumerate();
    shifts.flat_map(|(index, run)| std::iter::repeat_n(shift(index), run.len())).collect()
}
