//! Roots and extrema of a spline of numbers.

use super::cubic::CubicSpline;
use super::piece::Piece;
use super::polynomial::{self, crossing};

/// What rounding leaves of a sum that should be zero, as a share of the size of its terms.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// A place where a spline turns from rising to falling, or back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extremum {
    /// Where it is.
    pub x: f64,
    /// The spline's value there.
    pub y: f64,
    /// Whether it is a maximum rather than a minimum.
    pub is_maximum: bool,
}

impl CubicSpline<f64> {
    /// Each x from the first knot to the last at which the spline crosses or touches zero, in order.
    /// Where whole spans are zero, their knots are given.
    pub fn roots(&self) -> Vec<f64> {
        let mut roots = Vec::from_iter((self.y[0] == 0.0).then_some(self.x[0]));
        for (piece, &end) in self.pieces().zip(&self.y[1..]) {
            let turns = piece.turns().map(|u| (u, significant(&piece.terms, u)));
            let (mut from, mut before) = (0.0, piece.terms[0]);
            for (to, after) in turns.chain([(1.0, end)]) {
                match (before == 0.0, after == 0.0) {
                    (false, true) => roots.push(if to == 1.0 { piece.to } else { piece.x(to) }),
                    // A turn that touches zero next to a knot that is zero is that knot's root.
                    (true, true) if to == 1.0 => {
                        roots.pop_if(|root| *root > piece.from);
                        roots.push(piece.to);
                    }
                    (false, false) if (before < 0.0) != (after < 0.0) => {
                        roots.push(piece.x(root_between(&piece, from, to, after.signum())));
                    }
                    _ => {}
                }
                (from, before) = (to, after);
            }
        }
        roots.dedup();
        roots
    }

    /// The local maxima and minima, in order. A level top or bottom is given once, at its start. The
    /// first and last knot do not count, unless the spline is periodic and turns there.
    pub fn extrema(&self) -> Vec<Extremum> {
        let mut extrema = Vec::new();
        // The end of the latest stretch that was not level, and whether the first such one rose.
        let (mut latest, mut first_rises) = (None::<Extremum>, None);
        for (piece, &end) in self.pieces().zip(&self.y[1..]) {
            let turns = piece.turns().map(|u| (u, piece.x(u), piece.value(u)));
            let mut from = 0.0;
            for (to, x, y) in turns.chain([(1.0, piece.to, end)]) {
                let rate = significant(&piece.rate(), 0.5 * (from + to));
                if rate != 0.0 {
                    let rises = rate > 0.0;
                    extrema.extend(latest.filter(|turn| turn.is_maximum != rises));
                    latest = Some(Extremum { x, y, is_maximum: rises });
                    first_rises.get_or_insert(rises);
                }
                from = to;
            }
        }
        match latest.filter(|turn| self.periodic && Some(turn.is_maximum) != first_rises) {
            Some(turn) if Some(&turn.x) == self.x.last() => {
                extrema.insert(0, Extremum { x: self.x[0], ..turn });
            }
            turn => extrema.extend(turn),
        }
        extrema
    }
}

/// A polynomial's value at `u`, or zero if rounding hides its sign.
fn significant(terms: &[f64], u: f64) -> f64 {
    let value = polynomial::value(terms, u);
    let size: f64 = terms.iter().map(|term| term.abs()).sum();
    if value.abs() > ROUNDING * size { value } else { 0.0 }
}

/// The root in a stretch that rises (`sign` is 1) or falls (−1) through zero.
fn root_between(piece: &Piece<f64>, from: f64, to: f64, sign: f64) -> f64 {
    crossing(from, to, |u| (sign * piece.value(u), sign * polynomial::value(&piece.rate(), u)))
}
