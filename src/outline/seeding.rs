//! A guess at the knots with which a spline will come within a tolerance of a run of Béziers.
//!
//! A span of length `h` that turns through the angle `θ` strays in three ways. As an arc, it strays by
//! a multiple of `hθ³`. If the Bézier's derivative changes by the share `v` of itself, it strays by a
//! multiple of `hθv²`. And beside a knot at which the curvature jumps by `Δκ`, which a C2 spline cannot
//! follow, it strays by about `Δκh²/40`. The fit checks the result, so a poor guess costs only time.

use super::curve::Role;
use super::span::Span;

/// The three multiples, with room to spare. They gave the least time for the fit over DejaVu Serif,
/// EB Garamond and Noto Sans CJK, at 48 and 512 px.
const BENDING: f64 = 0.01;
const VARYING: f64 = 0.15;
const JUMPING: f64 = 0.04;

/// A jump is met with equal pieces up to this many, and then by halving those beside it.
const MOST_EQUAL: f64 = 6.0;

/// The most that a curvature times a length is believed to be. It is infinite at a cusp.
const SHARPEST: f64 = 4.0;

const MOST_PIECES: f64 = 4096.0;
const MOST_HALVINGS: u32 = 40;

/// Adds the spans of `run` to `out`, in pieces.
pub(super) fn seed(run: &[(Role, Span)], ring: bool, tolerance: f64, out: &mut Vec<Span>) {
    let first = run[0].1.end_curvatures();
    let mut before = if ring { run[run.len() - 1].1.end_curvatures()[1] } else { first[0] };
    let mut own = first;
    for (index, (_, span)) in run.iter().enumerate() {
        let next = match run.get(index + 1) {
            Some((_, next)) => next.end_curvatures(),
            None if ring => first,
            None => [own[1]; 2],
        };
        let length = span.chord().hypot2().sqrt();
        let turn = |curvature: f64| {
            let turn = curvature.abs() * length;
            if turn < SHARPEST { turn } else { SHARPEST }
        };
        let high = |a: f64, b: f64| if a > b { a } else { b };
        let (angle, size) = (high(turn(own[0]), turn(own[1])), length / tolerance);
        // The squares of the numbers of equal pieces that each way of straying asks for.
        let [_, c, d] = span.coefficients();
        let slowest = -high(-span.leave.hypot2(), -span.arrive.hypot2());
        let change = high(c.hypot2(), (c + 3.0 * d).hypot2()) / slowest;
        let change = if change < SHARPEST * SHARPEST { change } else { SHARPEST * SHARPEST };
        let bending = (size * angle * (BENDING * angle * angle + VARYING * change)).sqrt();
        let jumps = [own[0] - before, next[0] - own[1]].map(|jump| JUMPING * size * turn(jump));
        let equal = high(jumps[0], jumps[1]).min(MOST_EQUAL * MOST_EQUAL - 1.0);
        let count = high(bending, equal).sqrt().min(MOST_PIECES) as i32 + 1;

        let start = out.len();
        push_equal(span, count, out);
        let enough = f64::from(count * count);
        for (end, mut jump) in jumps.into_iter().enumerate() {
            for _ in 0..MOST_HALVINGS {
                if jump <= enough {
                    break;
                }
                let place = if end == 0 { start } else { out.len() - 1 };
                out.splice(place..=place, out[place].halves());
                jump *= 0.25;
            }
        }
        (before, own) = (own[1], next);
    }
}

#[inline]
fn push_equal(span: &Span, count: i32, out: &mut Vec<Span>) {
    let ([b, c, d], step) = (span.coefficients(), 1.0 / f64::from(count));
    let (mut start, mut leave) = (span.start, span.leave * step);
    out.extend((1..count).map(|index| {
        let u = f64::from(index) * step;
        let end = span.start + u * (b + u * (c + u * d));
        let arrive = (b + u * (2.0 * c + 3.0 * u * d)) * step;
        let piece = Span { start, end, leave, arrive };
        (start, leave) = (end, arrive);
        piece
    }));
    out.push(Span { start, end: span.end, leave, arrive: span.arrive * step });
}
