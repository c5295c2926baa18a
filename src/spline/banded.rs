//! The O(n) solver: the first derivative at every knot, from a tridiagonal or cyclic system.
//!
//! With span lengths `h` and secant slopes `m`, the second derivative is continuous at knot `i` if
//!
//! ```text
//! h[i]·s[i−1] + 2(h[i−1] + h[i])·s[i] + h[i−1]·s[i+1] = 3(h[i]·m[i−1] + h[i−1]·m[i])
//! ```
//!
//! These rows are diagonally dominant, so elimination needs no pivoting. For the same reason, the
//! pull of one knot's slope on another at least halves with each knot between them.

use rayon::prelude::*;

pub(crate) use super::ends::Condition;
use super::value::Value;

/// The knots of a long spline that are solved at a time. Their equations fit in a core's cache.
const WINDOW: usize = 1 << 14;
/// The knots over which a slope's pull shrinks by more than the smallest `f64`.
const REACH: usize = 1075;

/// A span's length in the parameter, and the slope of its chord.
#[derive(Clone, Copy)]
pub(crate) struct Secant<V> {
    pub(crate) length: f64,
    pub(crate) slope: V,
}

impl<V: Value> Secant<V> {
    #[inline]
    pub(crate) fn new(length: f64, from: V, to: V) -> Self {
        Self { length, slope: V::from_fn(|k| (to.at(k) - from.at(k)) / length) }
    }
}

/// One equation: `below·s[i−1] + diagonal·s[i] + above·s[i+1] = right`.
struct Row<V> {
    below: f64,
    diagonal: f64,
    above: f64,
    right: V,
}

impl<V: Value> Row<V> {
    #[inline]
    fn between(a: Secant<V>, b: Secant<V>) -> Self {
        Self {
            below: b.length,
            diagonal: 2.0 * (a.length + b.length),
            above: a.length,
            right: mix(3.0 * b.length, a.slope, 3.0 * a.length, b.slope),
        }
    }

    /// The row of an end knot. `inward` is +1 at the start and −1 at the end.
    fn at_end(condition: Condition<V>, outer: Secant<V>, inner: Secant<V>, inward: f64) -> Self {
        let (h, g) = (outer.length, inner.length);
        let (diagonal, beside, right) = match condition {
            Condition::Slope(slope) => (1.0, 0.0, slope),
            Condition::SecondDerivative(second) => {
                (2.0, 1.0, mix(3.0, outer.slope, -0.5 * inward * h, second))
            }
            Condition::Quadratic => (1.0, 1.0, mix(1.0, outer.slope, 1.0, outer.slope)),
            Condition::NotAKnot => {
                let share = h / (h + g);
                (g, h + g, mix((2.0 + share) * g, outer.slope, share * h, inner.slope))
            }
        };
        Self { below: beside, diagonal, above: beside, right }
    }
}

/// `a·u + b·v`
#[inline]
fn mix<V: Value>(a: f64, u: V, b: f64, v: V) -> V {
    V::from_fn(|k| a * u.at(k) + b * v.at(k))
}

/// The solver's memory, which can be kept from one solve to the next.
pub(crate) struct Banded<V> {
    /// The result: the first derivative at each knot, one more than there are spans.
    pub(crate) slopes: Vec<V>,
    /// After elimination, how much each unknown depends on the next.
    next: Vec<f64>,
    /// In a cyclic system, how much each unknown depends on the first. This shrinks geometrically
    /// from row to row, and the list ends where it underflows.
    first: Vec<f64>,
}

impl<V> Default for Banded<V> {
    fn default() -> Self {
        Self { slopes: Vec::new(), next: Vec::new(), first: Vec::new() }
    }
}

impl<V: Value> Banded<V> {
    fn reset(&mut self, spans: usize) {
        self.slopes.clear();
        self.slopes.reserve(spans + 1);
        self.next.clear();
        self.next.reserve(spans + 1);
    }

    /// Solves a spline of one or more spans. It is periodic without `ends`.
    pub(crate) fn solve(
        &mut self,
        spans: usize,
        secant: impl Fn(usize) -> Secant<V> + Sync,
        ends: Option<[Condition<V>; 2]>,
    ) {
        match ends {
            _ if spans > 4 * WINDOW => self.in_windows(spans, secant, ends),
            Some(ends) => self.open(spans, secant, ends),
            None => self.periodic(spans, secant),
        }
    }

    /// Solves the windows of a long spline in parallel. Each takes in [`REACH`] more knots on either
    /// side, so it makes no difference that the spline is cut off there.
    fn in_windows(
        &mut self,
        spans: usize,
        secant: impl Fn(usize) -> Secant<V> + Sync,
        ends: Option<[Condition<V>; 2]>,
    ) {
        self.slopes.clear();
        self.slopes.par_extend(rayon::iter::repeat_n(V::from_fn(|_| 0.0), spans + 1));
        let windows = self.slopes.par_chunks_mut(WINDOW).enumerate();
        windows.for_each_init(Self::default, |part, (index, slopes)| {
            let (first, inside) = (index * WINDOW, slopes.len() - 1);
            let side = |side: usize, to_end: usize| match ends {
                Some(ends) if to_end <= REACH => (to_end, ends[side]),
                _ => (REACH, Condition::natural()),
            };
            let ((before, start), (after, end)) = (side(0, first), side(1, spans - first - inside));
            let from = first + spans - before;
            part.open(before + inside + after, |i| secant((from + i) % spans), [start, end]);
            slopes.copy_from_slice(&part.slopes[before..=before + inside]);
        });
        if ends.is_none() {
            self.slopes[spans] = self.slopes[0];
        }
    }

    fn open(&mut self, spans: usize, secant: impl Fn(usize) -> Secant<V>, ends: [Condition<V>; 2]) {
        self.reset(spans);
        let [start, end] = determined(ends, spans, secant(0).slope);
        let (mut slope, mut next) = (V::from_fn(|_| 0.0), 0.0);
        let mut eliminate = |row: Row<V>| {
            let scale = 1.0 / (row.diagonal - row.below * next);
            slope = mix(scale, row.right, -row.below * scale, slope);
            next = row.above * scale;
            self.slopes.push(slope);
            self.next.push(next);
        };
        let mut before = secant(0);
        eliminate(Row::at_end(start, before, secant(1.min(spans - 1)), 1.0));
        for i in 1..spans {
            let after = secant(i);
            eliminate(Row::between(before, after));
            before = after;
        }
        eliminate(Row::at_end(end, before, secant(spans.saturating_sub(2)), -1.0));
        self.substitute();
    }

    /// The last slope repeats the first.
    ///
    /// Elimination carries `s[0]` along as an unknown. The row of knot 0, which holds the wrap-around
    /// entries, then gives `s[0]` itself.
    fn periodic(&mut self, spans: usize, secant: impl Fn(usize) -> Secant<V>) {
        self.reset(spans);
        self.first.clear();

        // s[i] = slopes[i] + first[i]·s[0] − next[i]·s[i+1]
        let (mut slope, mut first, mut next) = (V::from_fn(|_| 0.0), 1.0_f64, 0.0);
        self.slopes.push(slope);
        self.first.push(first);
        self.next.push(next);
        let mut before = secant(0);
        for i in 1..spans {
            let after = secant(i);
            let row = Row::between(before, after);
            let scale = 1.0 / (row.diagonal - row.below * next);
            slope = mix(scale, row.right, -row.below * scale, slope);
            next = row.above * scale;
            self.slopes.push(slope);
            self.next.push(next);
            if first.abs() >= f64::MIN_POSITIVE {
                first *= -row.below * scale;
                self.first.push(first);
            }
            before = after;
        }

        let row = Row::between(before, secant(0));
        let (last, last_share) = self.by_first(spans - 1);
        let (second, second_share) = self.by_first(1);
        let scale = 1.0 / (row.diagonal + row.below * last_share + row.above * second_share);
        let start = mix(scale, row.right, -scale, mix(row.below, last, row.above, second));
        for (slope, &first) in self.slopes.iter_mut().zip(&self.first) {
            *slope = mix(1.0, *slope, first, start);
        }
        self.slopes.push(start);
        self.next.push(0.0);
        self.substitute();
    }

    /// `s[knot]` of an eliminated cyclic system, as a constant and a multiple of `s[0]`. Each row
    /// further on weighs at most half as much, so the sum ends early.
    fn by_first(&self, knot: usize) -> (V, f64) {
        let (mut constant, mut share, mut weight) = (V::from_fn(|_| 0.0), 0.0, 1.0_f64);
        for i in knot..self.slopes.len() {
            constant = mix(1.0, constant, weight, self.slopes[i]);
            share += weight * self.first.get(i).unwrap_or(&0.0);
            weight *= -self.next[i];
            if weight.abs() < f64::MIN_POSITIVE {
                break;
            }
        }
        (constant, share + weight)
    }

    /// Back substitution, from the last slope, which is known.
    fn substitute(&mut self) {
        let mut slope = self.slopes[self.slopes.len() - 1];
        for (own, next) in self.slopes.iter_mut().zip(&self.next).rev().skip(1) {
            slope = mix(1.0, *own, -next, slope);
            *own = slope;
        }
    }
}

/// Replaces conditions that leave a spline of one or two spans undetermined with those of the
/// lowest degree, as SciPy does: a line through two points, a parabola through three.
fn determined<V: Value>(ends: [Condition<V>; 2], spans: usize, chord: V) -> [Condition<V>; 2] {
    use Condition::{NotAKnot, Quadratic, Slope};
    match (spans, ends) {
        (1, [Quadratic, Quadratic]) => [Slope(chord); 2],
        (1, _) => ends.map(|end| if matches!(end, NotAKnot) { Slope(chord) } else { end }),
        (2, [NotAKnot, NotAKnot]) => [Quadratic; 2],
        _ => ends,
    }
}
