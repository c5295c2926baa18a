//! Slopes with which no span overshoots its two values: PCHIP, with the same choices as SciPy's.

use super::banded::Secant;
use super::value::Value;

/// The first derivative at each knot. Each coordinate is treated on its own.
pub(super) fn slopes<V: Value>(spans: usize, secant: impl Fn(usize) -> Secant<V>) -> Vec<V> {
    if spans == 1 {
        return vec![secant(0).slope; 2];
    }
    let slope = |rule: fn([f64; 2], [f64; 2]) -> f64, a: usize, b: usize| {
        let (a, b) = (secant(a), secant(b));
        let shares = [a.length, b.length].map(|length| length / (a.length + b.length));
        V::from_fn(|k| rule(shares, [a.slope.at(k), b.slope.at(k)]))
    };
    let inner = (1..spans).map(|knot| slope(between, knot - 1, knot));
    let (first, last) = (slope(at_end, 0, 1), slope(at_end, spans - 1, spans - 2));
    [first].into_iter().chain(inner).chain([last]).collect()
}

fn agree(a: f64, b: f64) -> bool {
    (a > 0.0 && b > 0.0) || (a < 0.0 && b < 0.0)
}

/// Level where the data turn, and otherwise a harmonic mean. Each weight is at least a third, so the
/// mean is at most three times either secant, which keeps a cubic monotone.
fn between([g, h]: [f64; 2], [before, after]: [f64; 2]) -> f64 {
    if agree(before, after) { 3.0 / ((1.0 + h) / before + (1.0 + g) / after) } else { 0.0 }
}

/// The slope of the parabola through three points, kept between 0 and three times the secant.
fn at_end([share, _]: [f64; 2], [outer, inner]: [f64; 2]) -> f64 {
    let slope = outer + share * (outer - inner);
    if agree(slope, outer) { slope.abs().min(3.0 * outer.abs()).copysign(outer) } else { 0.0 }
}
