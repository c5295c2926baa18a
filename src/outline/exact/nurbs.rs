//! B-splines with knots and weights, cut into Béziers.

use kurbo::Point;

use super::chain::Chain;
use super::piece::Piece;
use super::rational::Control;

/// Knots nearer than this share of their range are one repeated knot.
const SAME_KNOT: f64 = 1e-9;

/// A knot may be less than the one before by this share of their range.
const KNOT_ROUNDING: f64 = 1e-5;

/// The largest ratio of two weights that leaves the lighter any digits.
const WEIGHT_RANGE: f64 = 1e12;

/// All of a spline but its control points: a checked degree, knots and weights.
#[derive(Debug)]
pub(crate) struct Nurbs {
    degree: usize,
    knots: Vec<f64>,
    /// Empty if they are all the same.
    weights: Vec<f64>,
}

impl Nurbs {
    /// Checks the parts of a spline with `count` control points. The error says what is wrong.
    ///
    /// Without knots it is clamped and uniform. The first and last knot have no effect on the curve,
    /// and may be left out.
    pub(crate) fn new(
        degree: usize,
        count: usize,
        mut knots: Vec<f64>,
        mut weights: Vec<f64>,
    ) -> Result<Self, String> {
        if degree == 0 || count <= degree {
            return Err(format!("{count} control points make no curve of degree {degree}"));
        }
        let needed = count + degree + 1;
        if knots.is_empty() {
            knots.extend((0..needed).map(|index| index.clamp(degree, count) as f64));
        } else if knots.len() + 2 == needed {
            knots = [&knots[..1], &knots, &knots[knots.len() - 1..]].concat();
        } else if knots.len() != needed {
            return Err(format!("it has {} knots and needs {needed}", knots.len()));
        }
        let range = knots[count] - knots[degree];
        if !(range > 0.0 && (knots[needed - 1] - knots[0]).is_finite()) {
            return Err("its knots span no range".into());
        }
        for index in 1..needed {
            let step = (knots[index] - knots[index - 1]) / range;
            if step < -KNOT_ROUNDING {
                return Err(format!("knot {} is less than the one before", index + 1));
            } else if step < SAME_KNOT {
                knots[index] = knots[index - 1];
            }
        }

        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        if weights.windows(2).all(|pair| pair[0] == pair[1])
            && (weights.len() == count || heaviest == 1.0)
        {
            weights.clear();
        } else if !weights.is_empty() && weights.len() != count {
            return Err(format!("it has {} weights and needs {count}", weights.len()));
        } else if weights.iter().any(|weight| weight * WEIGHT_RANGE <= heaviest) {
            return Err("a weight is zero, negative or vanishingly small".into());
        }
        weights.iter_mut().for_each(|weight| *weight /= heaviest);
        Ok(Self { degree, knots, weights })
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The curve over its whole knot domain: one chain, or more if repeated knots tear it.
    pub(crate) fn chains(&self, points: &[Point]) -> Vec<Chain> {
        let Self { degree, knots, weights } = self;
        let (mut chains, mut pieces) = (Vec::new(), Vec::<Piece>::new());
        let mut controls = Vec::with_capacity(degree + 1);
        for span in (*degree..points.len()).filter(|&span| knots[span] < knots[span + 1]) {
            if knots[span - degree] == knots[span] {
                chains.extend(Chain::new(std::mem::take(&mut pieces), false));
            }
            let origin = points[span - degree];
            controls.clear();
            controls.extend((span - degree..=span).map(|index| Control {
                at: points[index] - origin,
                weight: weights.get(index).copied().unwrap_or(1.0),
            }));
            to_bezier(&mut controls, &knots[span + 1 - degree..=span + degree]);
            if weights.is_empty() {
                controls.iter_mut().for_each(|control| control.weight = 1.0);
            }
            pieces.extend(Piece::rational(origin, &controls));
        }
        chains.extend(Chain::new(pieces, false));
        chains
    }
}

/// Turns the control points that act on one span into its Bézier points, by inserting the span's
/// two knots until each is repeated in full. The span lies between the middle two of `knots`.
fn to_bezier(controls: &mut [Control], knots: &[f64]) {
    let degree = controls.len() - 1;
    let (left, right) = knots.split_at(degree);
    let (start, end) = (left[degree - 1], right[0]);
    for round in 0..degree {
        for i in 0..degree - round {
            let share = (start - left[i + round]) / (right[i] - left[i + round]);
            controls[i] = controls[i].towards(controls[i + 1], share);
        }
    }
    for round in 0..degree {
        for i in (round + 1..=degree).rev() {
            let share = (end - start) / (right[i - round - 1] - start);
            controls[i] = controls[i - 1].towards(controls[i], share);
        }
    }
}
