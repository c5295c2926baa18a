//! The boundary of the ink as rings, for the masks in which an edge inside the ink would show.

use i_overlay::core::fill_rule::FillRule as OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use kurbo::{Point, Rect};

use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::Limit;
use crate::outline::FillRule;

const SEGMENTS: Limit = Limit::new(1_000_000, "segments in a distance field or a stroked mask");
const NEIGHBOURS: Limit = Limit::new(4_000_000, "pairs of nearby segments in a mask");
const COMPARISONS: Limit = Limit::new(1 << 26, "pairs of segments above one another in a mask");

/// A gap or a ring about this thin, in pixels, is only the rounding between edges that coincide.
const SLIVER: f64 = 1e-4;

/// Rings that neither cross nor overlap. Those round the ink have positive area, and holes negative.
pub(super) fn merge(polygons: &Polygons, rule: FillRule) -> Result<Polygons> {
    check_work(polygons)?;
    // By the even-odd rule, an overlap would be a crack as well.
    let growth = if rule == FillRule::NonZero { SLIVER } else { 0.0 };
    let rings = polygons.iter().map(|ring| grown(ring, growth));
    let rule = if rule == FillRule::EvenOdd { OverlayRule::EvenOdd } else { OverlayRule::NonZero };
    let mut merged = Polygons::default();
    for ring in rings.collect::<Vec<Vec<_>>>().simplify_shape(rule).into_iter().flatten() {
        let ring: Vec<_> = ring.into_iter().map(|[x, y]| Point::new(x, y)).collect();
        if area(&ring).abs() > SLIVER * edges(&ring).map(|(a, b)| a.distance(b)).sum::<f64>() {
            merged.points.extend(ring);
            merged.close();
        }
    }
    Ok(merged)
}

fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

fn area(ring: &[Point]) -> f64 {
    0.5 * edges(ring).map(|(a, b)| (a - ring[0]).cross(b - a)).sum::<f64>()
}

/// A ring with its edges moved out by about `growth`, so that rings that touch overlap instead, and
/// rounding can leave no crack between them.
fn grown(ring: &[Point], growth: f64) -> Vec<[f64; 2]> {
    let area = area(ring);
    let outward = if area == 0.0 { 0.0 } else { -growth * area.signum() };
    let sides: Vec<_> =
        edges(ring).filter(|(a, b)| a != b).map(|(a, b)| (a, (b - a).normalize())).collect();
    let before = sides.iter().cycle().skip(sides.len().saturating_sub(1));
    let moved = sides
        .iter()
        .zip(before)
        .map(|(&(at, leave), &(_, arrive))| at + outward * (arrive + leave).turn_90() * 0.5);
    moved.map(|Point { x, y }| [x, y]).collect()
}

/// i_overlay's time and memory grow with the crossings, and only edges whose boxes meet can cross.
fn check_work(polygons: &Polygons) -> Result<()> {
    let count = SEGMENTS.check(polygons.points.len() as f64)?;
    if count.saturating_mul(count) / 2 <= NEIGHBOURS.most {
        return Ok(());
    }
    let mut boxes: Vec<_> = polygons.edges().map(|[a, b]| Rect::from_points(a, b)).collect();
    boxes.sort_unstable_by(|a, b| a.x0.total_cmp(&b.x0));
    let (mut comparisons, mut neighbours) = (0, 0);
    for (index, own) in boxes.iter().enumerate() {
        for other in boxes[index + 1..].iter().take_while(|other| other.x0 <= own.x1) {
            comparisons += 1;
            neighbours += usize::from(own.overlaps(*other));
        }
        if comparisons > COMPARISONS.most {
            return Err(COMPARISONS.exceeded());
        } else if neighbours > NEIGHBOURS.most {
            return Err(NEIGHBOURS.exceeded());
        }
    }
    Ok(())
}
