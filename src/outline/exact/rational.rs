//! Rational Béziers of any degree, and cubics that are provably near them.

use kurbo::{Point, Rect, Vec2};

use crate::error::Result;
use crate::limits::POINTS;
use crate::outline::span::Span;

/// Halving a parameter more often than this changes nothing.
const MOST_DEPTH: u32 = f64::MANTISSA_DIGITS;

/// A control point, measured from some origin, and its weight, which is above zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Control {
    pub(super) at: Vec2,
    pub(super) weight: f64,
}

impl Control {
    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        let weight = (1.0 - share) * self.weight + share * other.weight;
        let at = if share == 1.0 {
            other.at
        } else {
            self.at.lerp(other.at, share * other.weight / weight)
        };
        Self { at, weight }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rational {
    origin: Point,
    /// Three or more.
    controls: Box<[Control]>,
}

impl Rational {
    pub(super) fn new(origin: Point, controls: &[Control]) -> Self {
        Self { origin, controls: controls.into() }
    }

    pub(super) fn point(&self, u: f64) -> Point {
        let at = match u {
            0.0 => self.controls[0].at,
            1.0 => self.controls[self.controls.len() - 1].at,
            _ => split(&self.controls, u)[1][0].at,
        };
        self.origin + at
    }

    pub(super) fn reverse(&mut self) {
        self.controls.reverse();
    }

    pub(super) fn hull(&self) -> Rect {
        hull(&self.controls) + self.origin.to_vec2()
    }

    /// The smallest box round the curve, to within `precision`.
    pub(super) fn bounds(&self, precision: f64) -> Rect {
        let mut found = hull(&[self.controls[0], self.controls[self.controls.len() - 1]]);
        let mut pending = vec![(self.controls.to_vec(), 0)];
        while let Some((controls, depth)) = pending.pop() {
            if depth < MOST_DEPTH
                && !found.inflate(precision, precision).contains_rect(hull(&controls))
            {
                let halves = split(&controls, 0.5);
                found = found.union_pt(halves[1][0].at.to_point());
                pending.extend(halves.map(|half| (half, depth + 1)));
            }
        }
        found + self.origin.to_vec2()
    }

    pub(super) fn approximate(&self, tolerance: f64, out: &mut Vec<Span>) -> Result<()> {
        let mut pending = vec![(self.controls.to_vec(), 0)];
        while let Some((controls, depth)) = pending.pop() {
            // Each halving rounds the control points, and that is all that is left in the end.
            let rounding = controls[0].at.length() * f64::EPSILON * controls.len() as f64;
            if depth < MOST_DEPTH && straying(&controls) > tolerance.max(rounding) {
                let [first, second] = split(&controls, 0.5);
                pending.extend([(second, depth + 1), (first, depth + 1)]);
            } else {
                out.push(hermite(self.origin, &controls));
                POINTS.check(out.len() as f64)?;
            }
        }
        Ok(())
    }
}

fn hull(controls: &[Control]) -> Rect {
    let first = controls[0].at.to_point();
    controls.iter().fold(Rect::from_points(first, first), |all, c| all.union_pt(c.at.to_point()))
}

/// The curve before and after a parameter (de Casteljau).
fn split(controls: &[Control], u: f64) -> [Vec<Control>; 2] {
    let (mut before, mut after) = (Vec::with_capacity(controls.len()), controls.to_vec());
    for last in (0..controls.len()).rev() {
        before.push(after[0]);
        for index in 0..last {
            after[index] = after[index].towards(after[index + 1], u);
        }
    }
    [before, after]
}

/// The cubic with the curve's ends and end derivatives.
pub(super) fn hermite(origin: Point, controls: &[Control]) -> Span {
    let degree = controls.len() - 1;
    let inward = |end: Control, next: Control| {
        (next.at - end.at) * (degree as f64 * next.weight / end.weight)
    };
    Span {
        start: origin + controls[0].at,
        end: origin + controls[degree].at,
        leave: inward(controls[0], controls[1]),
        arrive: -inward(controls[degree], controls[degree - 1]),
    }
}

/// A bound on the distance from the curve to its [`hermite`] cubic.
///
/// With control points `P` and weights `w`, and the cubic's control points `C`, the difference is
/// `Σ Bᵢ·Bⱼ·wᵢ·(Pᵢ − Cⱼ) / Σ Bᵢ·Bⱼ·wᵢ`. That is a rational Bézier again, with positive weights, so
/// it is no longer than the longest of its control points.
fn straying(controls: &[Control]) -> f64 {
    let origin = controls[0].at;
    let cubic = hermite((-origin).to_point(), controls).bezier();
    let cubic = [(cubic.p0, 1.0), (cubic.p1, 3.0), (cubic.p2, 3.0), (cubic.p3, 1.0)];
    let mut sums = vec![(Vec2::ZERO, 0.0); controls.len() + 3];
    let mut binomial = 1.0;
    for (i, control) in controls.iter().enumerate() {
        for (sum, (point, factor)) in sums[i..].iter_mut().zip(cubic) {
            let weight = binomial * factor * control.weight;
            *sum = (sum.0 + weight * (control.at - origin - point.to_vec2()), sum.1 + weight);
        }
        binomial *= (controls.len() - 1 - i) as f64 / (i + 1) as f64;
    }
    sums.into_iter().fold(0.0, |most, (sum, weight)| (sum / weight).length().max(most))
}
