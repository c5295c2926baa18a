//! One span of a spline, as a polynomial.

use super::polynomial;
use super::value::Value;

/// A cubic over x from `from` to `to`, in a parameter `u` from 0 to 1. No power of the span's length
/// is ever formed, so spans may be of any size.
#[derive(Clone, Copy)]
pub(crate) struct Piece<V> {
    pub(crate) from: f64,
    pub(crate) to: f64,
    /// The coefficients of 1, `u`, `u²` and `u³`.
    pub(crate) terms: [V; 4],
}

impl<V: Value> Piece<V> {
    #[inline]
    pub(super) fn new([from, to]: [f64; 2], values: [V; 2], slopes: [V; 2]) -> Self {
        let leave = V::from_fn(|k| slopes[0].at(k) * (to - from));
        let rise = |k| values[1].at(k) - values[0].at(k);
        let early = |k| rise(k) - leave.at(k);
        let late = |k| slopes[1].at(k) * (to - from) - rise(k);
        let square = V::from_fn(|k| 2.0 * early(k) - late(k));
        Self { from, to, terms: [values[0], leave, square, V::from_fn(|k| late(k) - early(k))] }
    }

    #[inline]
    pub(super) fn length(&self) -> f64 {
        self.to - self.from
    }

    #[inline]
    pub(super) fn u(&self, x: f64) -> f64 {
        (x - self.from) / self.length()
    }

    pub(super) fn x(&self, u: f64) -> f64 {
        (self.from + u * self.length()).min(self.to)
    }

    #[inline]
    pub(crate) fn value(&self, u: f64) -> V {
        let [a, b, c, d] = self.terms;
        V::from_fn(|k| a.at(k) + u * (b.at(k) + u * (c.at(k) + u * d.at(k))))
    }

    /// The derivative of an order by x.
    #[inline]
    pub(crate) fn derivative(mut self, order: usize) -> Self {
        for _ in 0..order.min(4) {
            let [_, b, c, d] = self.terms;
            let lower = |term: V, power: f64| V::from_fn(|k| power * term.at(k) / self.length());
            self.terms = [lower(b, 1.0), lower(c, 2.0), lower(d, 3.0), V::from_fn(|_| 0.0)];
        }
        self
    }

    /// The integral between two values of x. Two Gauss points are exact for a cubic, and a short
    /// stretch loses nothing to the cancellation that an antiderivative would have.
    pub(super) fn integral(&self, from: f64, to: f64) -> V {
        let (low, high) = (self.u(from), self.u(to));
        let (middle, offset) = (0.5 * (low + high), (high - low) / 12_f64.sqrt());
        let [a, b] = [middle - offset, middle + offset].map(|u| self.value(u));
        V::from_fn(|k| 0.5 * (to - from) * (a.at(k) + b.at(k)))
    }

    /// The coefficients of the powers of `x − from`.
    pub(super) fn local(&self) -> [V; 4] {
        std::array::from_fn(|power| {
            V::from_fn(|k| (0..power).fold(self.terms[power].at(k), |term, _| term / self.length()))
        })
    }
}

impl Piece<f64> {
    /// The derivative by `u`.
    pub(super) fn rate(&self) -> [f64; 3] {
        let [_, b, c, d] = self.terms;
        [b, 2.0 * c, 3.0 * d]
    }

    /// The values of `u`, between 0 and 1, at which the piece turns back.
    pub(crate) fn turns(&self) -> impl Iterator<Item = f64> + use<> {
        polynomial::roots(&self.rate()).into_iter()
    }
}
