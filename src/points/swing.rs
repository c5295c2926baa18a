//! Where a curve swings far from its knots.

use kurbo::{Point, Rect};

use super::corners::Turns;
use super::ring::is_square;
use crate::outline::{Curve, distance_to_segment};

/// The place at which a curve swings furthest from the line between two knots, and how far, if
/// that is more than the knots round it suggest. Less is allowed where the corners are `guessed`
/// and the knots could be those of a polygon.
pub(crate) fn swing(curve: &Curve, guessed: bool) -> Option<(Point, f64)> {
    /// A swing that is a smaller part of the curve's size than this is hard to see.
    const VISIBLE: f64 = 0.02;
    /// A quarter of a circle bulges by 0.21 of its chord.
    const BULGE: f64 = 0.22;
    /// A side that bulges by this part of the size spoils a polygon.
    const BLOB: f64 = 0.05;
    let count = curve.span_count();
    let knots = curve.knots().map(|(knot, _)| Rect::from_points(knot, knot));
    let size = knots.reduce(|a, b| a.union(b))?.size().max_side();
    let mut worst = (None, VISIBLE * size);
    let most = if guessed && could_be_polygon(curve) { BLOB * size } else { f64::INFINITY };
    let chord = |i: usize| curve.span(i % count).chord().length();
    // The ends of an open curve bend as their conditions say.
    let ends = usize::from(!curve.is_closed());
    for (i, span) in curve.spans().enumerate().take(count - ends).skip(ends) {
        if span.leave.length() + span.arrive.length() < worst.1 {
            continue;
        }
        let (before, after) = (chord(i + count - 1), chord(i + 1));
        let allowed = before.max(after).min(before.min(after).max(BULGE * chord(i))).min(most);
        for point in (1..8).map(|step| span.point(f64::from(step) / 8.0)) {
            let distance = distance_to_segment(point, span.start, span.end);
            if distance > allowed.max(worst.1) {
                worst = (Some(point), distance);
            }
        }
    }
    Some((worst.0?, worst.1))
}

/// Whether a curve is a ring of a few knots that is not plainly smooth, and has a corner or two
/// sides that are square to each other.
fn could_be_polygon(curve: &Curve) -> bool {
    if !curve.is_closed() || !(5..=16).contains(&curve.span_count()) {
        return false;
    }
    let (knots, sides): (Vec<_>, Vec<_>) = curve.spans().map(|s| (s.start, s.chord())).unzip();
    let has_mate = |i: usize| sides[..i].iter().any(|&side| is_square(side, sides[i]));
    (curve.corners().next().is_some() || (0..sides.len()).any(has_mate))
        && !Turns::new(&knots, true).are_smooth()
}
