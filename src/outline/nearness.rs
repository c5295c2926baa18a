//! A proof that two spans with the same ends are near each other.
//!
//! Let `φ` be a cubic that rises from 0 to 1. Then `span(u)` and `target(φ(u))` each pass every point
//! of their curve, and their difference is a polynomial of degree 9. With `u = (1 − cos θ)/2` it is a
//! sum of waves in `θ` of frequency 9 at most, and such a sum cannot fall from its peak faster than
//! `cos 9θ` does (M. Riesz). Samples `π/20` apart therefore see at least `cos(9π/40)` of the peak.

use std::f64::consts::PI;
use std::sync::LazyLock;

use kurbo::Vec2;

use super::curve::Span;

const SAMPLES: usize = 20;

/// `cos(9π/40)`, rounded down.
const SEEN: f64 = 0.76;

static PLACES: LazyLock<[f64; SAMPLES]> =
    LazyLock::new(|| std::array::from_fn(|i| 0.5 - 0.5 * (PI * i as f64 / SAMPLES as f64).cos()));

/// Whether every point of each span is sure to be within `tolerance` of the other.
pub(super) fn is_within(span: &Span, target: &Span, tolerance: f64) -> bool {
    let (span, target) = (span.coefficients(), target.coefficients());
    let [early, late] = pace(span, target);
    let squares = PLACES.map(|u| {
        let paced = u + u * (1.0 - u) * (early + (late - early) * u);
        (value(span, u) - value(target, paced)).hypot2()
    });
    squares.iter().fold(true, |all, &square| all & (square <= (SEEN * tolerance).powi(2)))
}

/// The `a` and `b` of `φ(u) = u + u(1−u)(a(1−u) + bu)`. Any that make it rise give a true bound, and
/// these give a close one: they pair two points of the span with their feet on the target.
fn pace(span: [Vec2; 3], target: [Vec2; 3]) -> [f64; 2] {
    const NEAR: f64 = 0.3;
    const FAR: f64 = 1.0 - NEAR;
    let [first, second] = [NEAR, FAR].map(|u| {
        let (point, mut foot) = (value(span, u), u);
        for _ in 0..2 {
            let along = target[0] + foot * (2.0 * target[1] + 3.0 * foot * target[2]);
            foot += (point - value(target, foot)).dot(along) / (along.hypot2() + f64::MIN_POSITIVE);
        }
        (foot - u) * (1.0 / (NEAR * FAR * (FAR - NEAR)))
    });
    // End slopes from 0 to 3 keep a cubic rising.
    [(FAR * first - NEAR * second).clamp(-1.0, 2.0), (FAR * second - NEAR * first).clamp(-2.0, 1.0)]
}

/// A span's offset from its start.
#[inline]
fn value([b, c, d]: [Vec2; 3], u: f64) -> Vec2 {
    u * (b + u * (c + u * d))
}
