//! Cubic spans as one clamped B-spline. This is a change of basis, not an approximation.
//!
//! If the curve is C2 throughout, each inner knot appears once, so a CAD program sees that
//! continuity. Otherwise each appears three times, since Inkscape misreads a mix of the two.

use kurbo::{Point, Vec2};

use crate::outline::Span;

/// Parameter steps, whose mean is about 1, stay in this range, since readers round knots to 1e-10.
const STEPS: std::ops::Range<f64> = 1e-3..1e6;

/// A joint is C2 if treating it so moves the curve by less than this share of the spans' length.
const ROUNDING: f64 = 1e-11;

#[derive(Default)]
pub(super) struct BSpline {
    pub(super) knots: Vec<f64>,
    pub(super) points: Vec<Point>,
}

impl BSpline {
    /// The spline through one or more spans, each of which starts where the last ended.
    pub(super) fn new(spans: &[Span]) -> Self {
        Self::joined(spans, true).or_else(|| Self::joined(spans, false)).unwrap_or_default()
    }

    /// With simple knots if it is `smooth`, which fails at a joint that is not C2.
    fn joined(spans: &[Span], smooth: bool) -> Option<Self> {
        let mean = spans.iter().map(size).sum::<f64>() / spans.len() as f64;
        let fresh_step = |span: &Span| (size(span) / mean).max(10.0 * STEPS.start);
        let (first, last) = (spans[0].bezier(), spans[spans.len() - 1].bezier());
        let mut spline = Self { knots: vec![0.0; 4], points: vec![first.p0, first.p1] };
        let (mut knot, mut step) = (0.0, fresh_step(&spans[0]));
        for pair in spans.windows(2) {
            knot += step;
            if smooth {
                let (next_step, point) = smooth_joint(&pair[0], &pair[1], step)?;
                spline.knots.push(knot);
                spline.points.push(point);
                step = next_step;
            } else {
                spline.knots.extend([knot; 3]);
                spline.points.extend([pair[0].bezier().p2, pair[1].start, pair[1].bezier().p1]);
                step = fresh_step(&pair[1]);
            }
        }
        spline.knots.extend([knot + step; 4]);
        spline.points.extend([last.p2, last.p3]);
        Some(spline)
    }
}

/// About the span's length, and above zero for a loop too.
fn size(span: &Span) -> f64 {
    span.chord().length().max(0.25 * (span.leave.length() + span.arrive.length()))
}

/// If the spans meet with C2 continuity: the second's parameter step, and the joint's control point.
///
/// With steps `a` and `b` either side of a simple knot, that point is the blossom
/// `P + (b − a)/3·P′ − ab/6·P″`, which both spans must agree on.
fn smooth_joint(before: &Span, after: &Span, a: f64) -> Option<(f64, Point)> {
    let b = a * after.leave.length() / before.arrive.length();
    if before.is_line() || after.is_line() || !STEPS.contains(&b) {
        return None;
    }
    let blossom = |first: Vec2, second: Vec2, step: f64| {
        first * ((b - a) / (3.0 * step)) - second * (a * b / (6.0 * step * step))
    };
    let left = blossom(before.arrive, before.second_derivative(1.0), a);
    let right = blossom(after.leave, after.second_derivative(0.0), b);
    let kink = (before.arrive / a - after.leave / b).length() * a.max(b);
    // Moving a curve to its place rounds its points.
    let placing = 32.0 * f64::EPSILON * after.start.to_vec2().length() * (a / b).max(b / a);
    let agree = (left - right).length() + kink <= ROUNDING * (size(before) + size(after)) + placing;
    agree.then(|| (b, after.start + if a > b { left } else { right }))
}
