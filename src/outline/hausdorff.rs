//! A bound on the Hausdorff distance between two spans with the same ends.
//!
//! Let `φ` be a cubic that rises from 0 to 1. Then `span(u)` and `target(φ(u))` each pass every point
//! of their curve, and their difference is a polynomial of degree 9. With `u = (1 − cos θ)/2` it is a
//! sum of waves in `θ` of frequency 9 at most, and such a sum cannot fall from its peak faster than
//! `cos 9θ` does (M. Riesz). Samples `π/20` apart therefore see at least `cos(9π/40)` of the peak.

use std::f64::consts::PI;
use std::sync::LazyLock;

use kurbo::Vec2;

use super::span::Span;

const SAMPLES: usize = 20;

/// `cos(9π/40)`, rounded down.
const SEEN: f64 = 0.76;

static PLACES: LazyLock<[f64; SAMPLES]> =
    LazyLock::new(|| std::array::from_fn(|i| 0.5 - 0.5 * (PI * i as f64 / SAMPLES as f64).cos()));

/// That a span with these end derivatives is within the tolerance of its target, with room to spare.
#[derive(Clone, Copy)]
pub(super) struct Proof {
    leave: Vec2,
    arrive: Vec2,
    spare: f64,
}

impl Proof {
    /// A proof, if every point of each span is sure to be within `tolerance` of the other.
    pub(super) fn find(span: &Span, target: &Span, tolerance: f64) -> Option<Self> {
        let Span { leave, arrive, .. } = *span;
        let (span, target) = (span.coefficients(), target.coefficients());
        let [early, late] = pace(span, target);
        let mut most = 0.0;
        for &u in PLACES.iter() {
            let paced = u + u * (1.0 - u) * (early + (late - early) * u);
            let square = (value(span, u) - value(target, paced)).hypot2();
            // A span that is not finite is so at every sample, the last included.
            most = if most > square { most } else { square };
        }
        let spare = tolerance - most.sqrt() * (1.0 / SEEN);
        (spare >= 0.0).then_some(Self { leave, arrive, spare })
    }

    /// Whether it holds for another span with the same ends. A change to an end derivative moves no
    /// point by more than 4/27 of that change.
    pub(super) fn covers(&self, span: &Span) -> bool {
        let (first, second) = (span.leave - self.leave, span.arrive - self.arrive);
        first.x.abs() + first.y.abs() + second.x.abs() + second.y.abs() <= 6.75 * self.spare
    }
}

/// Whether a looser bound than [`Proof`]'s, at a fifth of the cost, is within `tolerance`.
///
/// Here `φ` takes up the part of each end's change of derivative that runs along the target. By
/// Taylor's theorem what is left is `u(1−u)` times a cubic, and a term in `(φ − u)²`.
#[inline]
pub(super) fn is_plainly_near(span: &Span, target: &Span, tolerance: f64) -> bool {
    let (first, last) = (target.leave, target.arrive);
    let middle = 3.0 * target.chord() - first - last;
    let (early, late) = (span.leave - first, span.arrive - last);
    let (a, b) = (early.dot(first) / first.hypot2(), late.dot(last) / last.hypot2());
    let (start, end) = (early - a * first, b * last - late);
    let high = |a: f64, b: f64| if a > b { a } else { b };
    let about = |v: Vec2| v.x.abs() + v.y.abs();

    // The peaks of u(1−u)/2 and of u(1−u)(1−2u)/2, for the line between the cubic's ends.
    let line = 0.125 * (start + end).hypot2().sqrt() + 0.0482 * (start - end).hypot2().sqrt();
    let (before, after) = (first - middle, middle - last);
    let rest = [2.0 * a * before + b * (before + after), a * (before + after) + 2.0 * b * after];
    let shift = high(a * a, b * b);
    let small = high(about(rest[0]), about(rest[1])) + high(about(before), about(after)) * shift;
    shift <= 1.0 && line + small * (1.0 / 16.0) <= tolerance
}

/// The `a` and `b` of `φ(u) = u + u(1−u)(a(1−u) + bu)`. Any that make it rise give a true bound, and
/// these give a close one: they pair two points of the span with their feet on the target.
fn pace(span: [Vec2; 3], target: [Vec2; 3]) -> [f64; 2] {
    const NEAR: f64 = 0.3;
    const FAR: f64 = 1.0 - NEAR;
    let (points, mut feet) = ([value(span, NEAR), value(span, FAR)], [NEAR, FAR]);
    for _ in 0..2 {
        for (foot, point) in feet.iter_mut().zip(points) {
            let along = target[0] + *foot * (2.0 * target[1] + 3.0 * *foot * target[2]);
            let square = along.hypot2() + f64::MIN_POSITIVE;
            *foot += (point - value(target, *foot)).dot(along) / square;
        }
    }
    let share = 1.0 / (NEAR * FAR * (FAR - NEAR));
    let (first, second) = ((feet[0] - NEAR) * share, (feet[1] - FAR) * share);
    // End slopes from 0 to 3 keep a cubic rising.
    [(FAR * first - NEAR * second).clamp(-1.0, 2.0), (FAR * second - NEAR * first).clamp(-2.0, 1.0)]
}

/// A span's offset from its start.
#[inline]
fn value([b, c, d]: [Vec2; 3], u: f64) -> Vec2 {
    u * (b + u * (c + u * d))
}
