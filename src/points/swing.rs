//! Where a curve swings far from the polygon through its points.

use kurbo::Point;

use crate::outline::{Curve, Span, bounding_box, distance_to_segment};

/// A place on a curve, and its distance from the polygon.
pub(crate) type Swing = (Point, f64);

fn samples(span: Span) -> impl Iterator<Item = Point> {
    (1..8).map(move |step| span.point(f64::from(step) / 8.0))
}

/// The furthest that a curve swings from the line between two knots, if that is more than `least`
/// and than what is `allowed` for the span of that number.
fn furthest(curve: &Curve, least: f64, allowed: impl Fn(usize) -> f64) -> Option<Swing> {
    let mut worst = (None, least);
    for (i, span) in curve.spans().enumerate() {
        if span.is_line() || span.leave.length() + span.arrive.length() < worst.1 {
            continue;
        }
        let allowed = allowed(i);
        for point in samples(span) {
            let distance = distance_to_segment(point, span.start, span.end);
            if distance > allowed.max(worst.1) {
                worst = (Some(point), distance);
            }
        }
    }
    Some((worst.0?, worst.1))
}

/// The furthest swing of a curve through points, if it is more than the knots round it suggest.
pub(crate) fn wild_swing(curve: &Curve) -> Option<Swing> {
    /// A swing that is a smaller part of the curve's size than this is hard to see.
    const VISIBLE: f64 = 0.02;
    /// A quarter of a circle bulges by 0.21 of its chord.
    const BULGE: f64 = 0.22;
    let count = curve.span_count();
    let size = bounding_box(curve.knots().map(|(knot, _)| knot)).size().max_side();
    let chord = |i: usize| curve.span(i % count).chord().length();
    furthest(curve, VISIBLE * size, |i| {
        // The ends of an open curve bend as their conditions say.
        let is_end = !curve.is_closed() && (i == 0 || i + 1 == count);
        let (before, after) = (chord(i + count - 1), chord(i + 1));
        if is_end {
            f64::INFINITY
        } else {
            before.max(after).min(before.min(after).max(BULGE * chord(i)))
        }
    })
}

/// The furthest swing of a curve through points, if it is more than `least`.
pub(crate) fn swing(curve: &Curve, least: f64) -> Option<Swing> {
    furthest(curve, least, |_| 0.0)
}

/// The same for a curve that only passes near the points. Its time grows as their number squared.
pub(crate) fn swing_from(curve: &Curve, points: &[Point], least: f64) -> Option<Swing> {
    let sides = Curve::polyline(points, curve.is_closed());
    let off = |point: Point| {
        let distances = sides.spans().map(|side| distance_to_segment(point, side.start, side.end));
        (point, distances.fold(f64::INFINITY, f64::min))
    };
    let halves = curve.spans().flat_map(|span| span.halves());
    halves
        .flat_map(samples)
        .map(off)
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|swing| swing.1 > least)
}
