//! A solved spline, and its values.

use super::piece::Piece;
use super::value::{self, Value};
use crate::error::{Error, Result};

/// What a spline is before its first knot and after its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extrapolation {
    /// The cubic of the nearest span goes on.
    Extend,
    /// The nearest end's value is held, and the derivatives are zero.
    Clamp,
    /// The spline repeats.
    Wrap,
    /// Asking is an error.
    Refuse,
}

/// A piecewise cubic function through given values, which may be numbers, points or arrays.
///
/// A query fails if its x is not finite or is [refused](Extrapolation::Refuse), or if the answer
/// overflows. At a knot, a derivative that jumps is that of the span which starts there.
///
/// ```
/// use fairline::spline::{CubicSpline, End};
///
/// let (x, y) = ([0.0, 1.0, 2.0, 4.0], [0.0, 1.0, 8.0, 64.0]);
/// let cube = CubicSpline::through(&x, &y).ends(End::Slope(0.0), End::NotAKnot).solve()?;
/// assert!((cube.value(3.0)? - 27.0).abs() < 1e-12);
/// assert!((cube.integral(0.0, 2.0)? - 4.0).abs() < 1e-12);
///
/// // A position over time.
/// let places = [[0.0, 0.0, 0.0], [3.0, 1.0, 2.0], [4.0, 5.0, 2.0]];
/// let flight = CubicSpline::through(&[0.0, 0.5, 1.0], &places).solve()?;
/// let [_, _, climb] = flight.derivative(0.25, 1)?;
/// assert!(climb > 0.0);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CubicSpline<V = f64> {
    /// Two or more, increasing. `y` and `slopes` are as long, and all are finite.
    pub(super) x: Vec<f64>,
    pub(super) y: Vec<V>,
    pub(super) slopes: Vec<V>,
    pub(super) periodic: bool,
    pub(super) extrapolation: Extrapolation,
}

impl<V: Value> CubicSpline<V> {
    /// The values of x that the spline was given.
    pub fn knots(&self) -> &[f64] {
        &self.x
    }

    /// The value at `x`, in O(log n) time. At a knot it is exactly the value given.
    pub fn value(&self, x: f64) -> Result<V> {
        self.derivative(x, 0)
    }

    /// The derivative of an order at `x`. Order 0 is the value, and those past 3 are zero.
    pub fn derivative(&self, x: f64, order: usize) -> Result<V> {
        self.evaluate(x, order, |x| self.span_at(x))
    }

    /// The value at each `x`. Sorted inputs take one pass over the spline; any order is allowed.
    pub fn values(&self, x: &[f64]) -> Result<Vec<V>> {
        self.derivatives(x, 0)
    }

    /// The derivative of an order at each `x`, in one pass like [`values`](Self::values).
    pub fn derivatives(&self, x: &[f64], order: usize) -> Result<Vec<V>> {
        let (mut span, mut found) = (0, Vec::with_capacity(x.len()));
        for &x in x {
            found.push(self.evaluate(x, order, |x| {
                span = self.span_after(span, x);
                span
            })?);
        }
        Ok(found)
    }

    /// The integral from one x to another, in time proportional to the spans between them.
    pub fn integral(&self, from: f64, to: f64) -> Result<V> {
        let [a, b] = [self.place(from)?, self.place(to)?];
        let (first, last) = self.range();
        let inside = self.integral_of_pieces(a, b);
        let total = match self.extrapolation {
            Extrapolation::Clamp => {
                let before = to.min(first) - from.min(first);
                let after = to.max(last) - from.max(last);
                let (start, end) = (self.y[0], self.y[self.y.len() - 1]);
                V::from_fn(|k| inside.at(k) + before * start.at(k) + after * end.at(k))
            }
            Extrapolation::Wrap if (a, b) != (from, to) => {
                let periods = (((to - b) - (from - a)) / (last - first)).round();
                let whole = self.integral_of_pieces(first, last);
                V::from_fn(|k| inside.at(k) + periods * whole.at(k))
            }
            _ => inside,
        };
        finite(total, to)
    }

    /// For each span, `[a, b, c, d]` in `a + b·t + c·t² + d·t³`, where `t` is x less the span's first
    /// knot.
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = [V; 4]> {
        self.pieces().map(|piece| piece.local())
    }

    /// For each span, `[a, b, c, d]` in `a + b·x + c·x² + d·x³`.
    ///
    /// These terms cancel where a span is short and far from x = 0: about three digits are lost for
    /// each factor of ten in that ratio. [`coefficients`](Self::coefficients) lose none.
    pub fn power_coefficients(&self) -> impl ExactSizeIterator<Item = [V; 4]> {
        self.pieces().map(|piece| {
            let mut terms = piece.local();
            // Horner's rule, three times over, shifts the origin.
            for low in [2, 1, 0, 2, 1, 2] {
                terms[low] = V::from_fn(|k| terms[low].at(k) - piece.from * terms[low + 1].at(k));
            }
            terms
        })
    }

    pub(crate) fn pieces(&self) -> impl ExactSizeIterator<Item = Piece<V>> {
        (0..self.x.len() - 1).map(|span| self.piece(span))
    }

    #[inline]
    fn piece(&self, i: usize) -> Piece<V> {
        let Self { x, y, slopes, .. } = self;
        Piece::new([x[i], x[i + 1]], [y[i], y[i + 1]], [slopes[i], slopes[i + 1]])
    }

    #[inline]
    fn range(&self) -> (f64, f64) {
        (self.x[0], self.x[self.x.len() - 1])
    }

    /// The x at which the pieces are asked in place of this one.
    #[inline]
    fn place(&self, x: f64) -> Result<f64> {
        let (first, last) = self.range();
        match self.extrapolation {
            _ if first <= x && x <= last => Ok(x),
            _ if !x.is_finite() => Err(Error::invalid(format!("x = {x} is not a finite number"))),
            Extrapolation::Extend => Ok(x),
            Extrapolation::Clamp => Ok(x.clamp(first, last)),
            Extrapolation::Wrap => Ok(first + (x - first).rem_euclid(last - first)),
            Extrapolation::Refuse => Err(Error::invalid(format!(
                "x = {x:?} is outside the data, which run from {first:?} to {last:?}"
            ))),
        }
    }

    #[inline]
    fn evaluate(&self, asked: f64, order: usize, find: impl FnOnce(f64) -> usize) -> Result<V> {
        let x = self.place(asked)?;
        if order > 0 && x != asked && self.extrapolation == Extrapolation::Clamp {
            return Ok(V::from_fn(|_| 0.0));
        }
        let span = find(x);
        let piece = self.piece(span);
        match order {
            0 if x == piece.to => Ok(self.y[span + 1]),
            1 if x == piece.to => Ok(self.slopes[span + 1]),
            _ => finite(piece.derivative(order).value(piece.u(x)), asked),
        }
    }

    fn span_at(&self, x: f64) -> usize {
        self.x[1..self.x.len() - 1].partition_point(|&knot| knot <= x)
    }

    /// Like [`span_at`](Self::span_at), in time logarithmic in the distance on from span `near`.
    #[inline]
    fn span_after(&self, near: usize, x: f64) -> usize {
        if x < self.x[near] {
            return self.span_at(x);
        }
        let ahead = &self.x[near + 1..self.x.len() - 1];
        let mut reach = 0;
        while ahead.get(reach).is_some_and(|&knot| knot <= x) {
            reach = 2 * reach + 1;
        }
        near + ahead[..reach.min(ahead.len())].partition_point(|&knot| knot <= x)
    }

    fn integral_of_pieces(&self, from: f64, to: f64) -> V {
        let (low, high, sign) = if from <= to { (from, to, 1.0) } else { (to, from, -1.0) };
        let (first, last) = (self.span_at(low), self.span_at(high));
        (first..=last).fold(V::from_fn(|_| 0.0), |sum, span| {
            let piece = self.piece(span);
            let from = if span == first { low } else { piece.from };
            let part = piece.integral(from, if span == last { high } else { piece.to });
            V::from_fn(|k| sum.at(k) + sign * part.at(k))
        })
    }
}

#[inline]
fn finite<V: Value>(answer: V, x: f64) -> Result<V> {
    if value::is_finite(answer) {
        Ok(answer)
    } else {
        Err(Error::limit(format!("the answer at x = {x:?} is too large for a 64-bit number")))
    }
}
