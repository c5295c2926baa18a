//! The second opinion: every coefficient of every span is an unknown of one dense system, which
//! Gaussian elimination with partial pivoting solves. It shares no code with the banded solver.
//!
//! Span `i` is `a + b·u + c·u² + d·u³` for `u` from 0 to 1, and its coefficients are the unknowns
//! `4i` to `4i + 3`.

use super::ends::Condition;
use super::value::Value;
use crate::error::{Error, Result};

const MOST_POINTS: usize = 500;

/// A span and its derivatives 1 to 3 by `u`, as multiples of (a, b, c, d), at `u = 0` and `u = 1`.
const DERIVATIVES: [[[f64; 4]; 2]; 4] = [
    [[1.0, 0.0, 0.0, 0.0], [1.0, 1.0, 1.0, 1.0]],
    [[0.0, 1.0, 0.0, 0.0], [0.0, 1.0, 2.0, 3.0]],
    [[0.0, 0.0, 2.0, 0.0], [0.0, 0.0, 2.0, 6.0]],
    [[0.0, 0.0, 0.0, 6.0], [0.0, 0.0, 0.0, 6.0]],
];
const START: usize = 0;
const END: usize = 1;

/// Refuses more points than this solver should take.
pub(crate) fn check(points: usize) -> Result<()> {
    if points <= MOST_POINTS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "{points} points are past the Gaussian solver's limit of {MOST_POINTS}: its dense matrix \
         takes memory as n² and time as n³; the banded solver gives the same spline in linear time"
    )))
}

/// The first derivative at each of `values`, which are `lengths` apart. It is periodic without `ends`.
pub(crate) fn slopes<V: Value>(
    lengths: &[f64],
    values: &[V],
    ends: Option<[Condition<V>; 2]>,
) -> Vec<V> {
    let last = lengths.len() - 1;
    let mut system = System { lengths, values, rows: Vec::with_capacity(4 * lengths.len()) };
    for span in 0..=last {
        // Doubled, this row is always the pivot for `a`. Elimination then takes the difference of
        // neighbouring values first, and a large common offset costs no precision.
        system.require(span, START, 0, values[span]).scale(2.0);
        system.require(span, END, 0, values[span + 1]);
        if span < last || ends.is_none() {
            (1..=2).for_each(|order| system.join(span, (span + 1) % lengths.len(), order));
        }
    }
    if let Some(ends) = ends {
        system.ends(ends);
    }
    let solution = eliminate(system.rows);
    let slope = |span: usize, side: usize| {
        let terms = DERIVATIVES[1][side].iter().zip(&solution[4 * span..]);
        V::from_fn(|k| terms.clone().map(|(times, v)| times * v.at(k)).sum::<f64>() / lengths[span])
    };
    let closing = if ends.is_some() { slope(last, END) } else { slope(0, START) };
    (0..=last).map(|span| slope(span, START)).chain([closing]).collect()
}

/// One equation.
struct Row<V> {
    left: Vec<f64>,
    right: V,
}

impl<V: Value> Row<V> {
    fn scale(&mut self, factor: f64) {
        self.left.iter_mut().for_each(|entry| *entry *= factor);
        self.right = V::from_fn(|k| self.right.at(k) * factor);
    }
}

struct System<'a, V> {
    lengths: &'a [f64],
    values: &'a [V],
    rows: Vec<Row<V>>,
}

impl<V: Value> System<'_, V> {
    /// Adds the equation that a derivative by `u`, at one side of a span, has a value.
    fn require(&mut self, span: usize, side: usize, order: usize, right: V) -> &mut Row<V> {
        let mut left = vec![0.0; 4 * self.lengths.len()];
        left[4 * span..][..4].copy_from_slice(&DERIVATIVES[order][side]);
        let index = self.rows.len();
        self.rows.push(Row { left, right });
        &mut self.rows[index]
    }

    /// Adds the equation that a derivative by x is continuous from one span to another.
    fn join(&mut self, before: usize, after: usize, order: usize) {
        let shorter = self.lengths[before].min(self.lengths[after]);
        let mut left = vec![0.0; 4 * self.lengths.len()];
        for (span, side, sign) in [(before, END, 1.0), (after, START, -1.0)] {
            let weight = sign * (shorter / self.lengths[span]).powi(order as i32);
            for (entry, times) in left[4 * span..].iter_mut().zip(DERIVATIVES[order][side]) {
                *entry += weight * times;
            }
        }
        self.rows.push(Row { left, right: V::from_fn(|_| 0.0) });
    }

    /// With one or two spans, both ends may ask for the same thing. The spline of the lowest degree
    /// is then chosen, as in SciPy.
    fn ends(&mut self, ends: [Condition<V>; 2]) {
        let (spans, zero) = (self.lengths.len(), V::from_fn(|_| 0.0));
        for (side, span) in [(START, 0), (END, spans - 1)] {
            let (length, values) = (self.lengths[span], self.values);
            let (order, right) = match (ends[side], ends[START], side, spans) {
                (Condition::Slope(slope), ..) => (1, V::from_fn(|k| slope.at(k) * length)),
                (Condition::SecondDerivative(second), ..) => {
                    (2, V::from_fn(|k| second.at(k) * length * length))
                }
                (Condition::Quadratic, Condition::Quadratic, END, 1) => (2, zero),
                (Condition::NotAKnot, _, _, 1) => {
                    (1, V::from_fn(|k| values[1].at(k) - values[0].at(k)))
                }
                (Condition::Quadratic, ..) | (Condition::NotAKnot, Condition::NotAKnot, END, 2) => {
                    (3, zero)
                }
                (Condition::NotAKnot, ..) => {
                    self.join(span - side, span - side + 1, 3);
                    continue;
                }
            };
            self.require(span, side, order, right);
        }
    }
}

fn eliminate<V: Value>(mut rows: Vec<Row<V>>) -> Vec<V> {
    let count = rows.len();
    for column in 0..count {
        let size = |row: usize| rows[row].left[column].abs();
        let largest = (column..count).fold(column, |a, b| if size(b) > size(a) { b } else { a });
        rows.swap(column, largest);
        let (done, below) = rows.split_at_mut(column + 1);
        let pivot = &done[column];
        for row in below.iter_mut().filter(|row| row.left[column] != 0.0) {
            let factor = row.left[column] / pivot.left[column];
            for (entry, above) in row.left[column..].iter_mut().zip(&pivot.left[column..]) {
                *entry -= factor * above;
            }
            row.right = V::from_fn(|k| row.right.at(k) - factor * pivot.right.at(k));
        }
    }
    let mut solution = vec![V::from_fn(|_| 0.0); count];
    for (index, row) in rows.iter().enumerate().rev() {
        solution[index] = V::from_fn(|k| {
            let known = row.left.iter().zip(&solution).skip(index + 1).map(|(a, v)| a * v.at(k));
            (row.right.at(k) - known.sum::<f64>()) / row.left[index]
        });
    }
    solution
}
