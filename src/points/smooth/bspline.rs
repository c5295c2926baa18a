//! A cubic B-spline in the plane, fitted by least squares.

use kurbo::Vec2;

/// The weight of a control point that is fixed.
const PINNED: f64 = 1e16;

/// A point that the spline should pass at a parameter.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) point: Vec2,
    pub(super) t: f64,
    pub(super) weight: f64,
}

pub(super) struct LeastSquares {
    /// Where the spans start and end, with three more knots on each side.
    knots: Vec<f64>,
    /// For each span, the coefficients of the powers of its own parameter, from 0 to 1.
    cubics: Vec<[Vec2; 4]>,
    periodic: bool,
}

impl LeastSquares {
    /// Fits a spline whose spans lie between rising `breaks`; four spans or more if `periodic`.
    /// The samples must determine it: four in each span always do. `pins` fix control points.
    pub(super) fn fit(
        breaks: &[f64],
        periodic: bool,
        samples: impl Iterator<Item = Sample>,
        pins: &[(usize, Vec2)],
    ) -> Self {
        let spans = breaks.len() - 1;
        let period = breaks[spans] - breaks[0];
        let before =
            (1..=3).rev().map(|k| if periodic { breaks[spans - k] - period } else { breaks[0] });
        let after = (1..=3).map(|k| if periodic { breaks[k] + period } else { breaks[spans] });
        let knots = before.chain(breaks.iter().copied()).chain(after).collect();
        let mut spline = Self { knots, cubics: vec![[Vec2::ZERO; 4]; spans], periodic };

        // The normal equations need only the moments of each span's samples.
        let mut moments = vec![([0.0; 7], [Vec2::ZERO; 4]); spans];
        let mut span = 0;
        for Sample { point, t, weight } in samples {
            let u;
            (span, u) = spline.locate(t, span);
            let (of_one, of_point) = &mut moments[span];
            let mut power = weight;
            for (k, moment) in of_one.iter_mut().enumerate() {
                *moment += power;
                of_point.get_mut(k).into_iter().for_each(|moment| *moment += power * point);
                power *= u;
            }
        }
        let unknowns = if periodic { spans } else { spans + 3 };
        let mut system = Skyline::new(unknowns, periodic);
        for (span, (of_one, of_point)) in moments.iter().enumerate() {
            let basis = spline.basis(span);
            for (i, a) in basis.iter().enumerate() {
                let row = (span + i) % unknowns;
                (0..4).for_each(|k| system.right[row] += a[k] * of_point[k]);
                for (j, b) in basis.iter().enumerate().take(i + 1) {
                    let product = (0..16).map(|k| a[k / 4] * b[k % 4] * of_one[k / 4 + k % 4]);
                    system.add(row, (span + j) % unknowns, product.sum());
                }
            }
        }
        for &(control, point) in pins {
            system.add(control, control, PINNED);
            system.right[control] += PINNED * point;
        }
        let controls = system.solve();
        for span in 0..spans {
            for (i, function) in spline.basis(span).into_iter().enumerate() {
                let control = controls[(span + i) % unknowns];
                (0..4).for_each(|k| spline.cubics[span][k] += function[k] * control);
            }
        }
        spline
    }

    pub(super) fn cubics(&self) -> &[[Vec2; 4]] {
        &self.cubics
    }

    /// The parameter brought into the spline's range.
    pub(super) fn within(&self, t: f64) -> f64 {
        let (start, end) = (self.knots[3], self.knots[self.cubics.len() + 3]);
        if self.periodic && !(start..end).contains(&t) {
            start + (t - start).rem_euclid(end - start)
        } else {
            t.clamp(start, end)
        }
    }

    /// The span that holds `t`, which is often `guess`, and the place in it from 0 to 1.
    pub(super) fn locate(&self, t: f64, guess: usize) -> (usize, f64) {
        let starts = &self.knots[3..self.cubics.len() + 4];
        let span = if (starts[guess]..starts[guess + 1]).contains(&t) {
            guess
        } else {
            starts[1..self.cubics.len()].partition_point(|&start| start <= t)
        };
        (span, (t - starts[span]) / (starts[span + 1] - starts[span]))
    }

    /// The point at a place in a span, and the derivative by `t`.
    pub(super) fn at(&self, span: usize, u: f64) -> (Vec2, Vec2) {
        let [a, b, c, d] = self.cubics[span];
        let width = self.knots[span + 4] - self.knots[span + 3];
        (a + u * (b + u * (c + u * d)), (b + u * (2.0 * c + 3.0 * u * d)) / width)
    }

    /// The four basis functions of a span as polynomials, by the recurrence of Cox and de Boor.
    fn basis(&self, span: usize) -> [[f64; 4]; 4] {
        let (start, width) = (self.knots[span + 3], self.knots[span + 4] - self.knots[span + 3]);
        let mut functions = [[0.0; 4]; 4];
        functions[0][0] = 1.0;
        for degree in 1..=3 {
            let lower = std::mem::take(&mut functions);
            for (i, function) in lower.iter().enumerate().take(degree) {
                let (low, high) = (self.knots[span + 4 + i - degree], self.knots[span + 4 + i]);
                let (offset, slope) = ((start - low) / (high - low), width / (high - low));
                for k in 0..4 {
                    let rising =
                        offset * function[k] + if k > 0 { slope * function[k - 1] } else { 0.0 };
                    functions[i][k] += function[k] - rising;
                    functions[i + 1][k] += rising;
                }
            }
        }
        functions
    }
}

/// A positive definite system whose lower triangle has a band of three, and whose last three rows
/// are full if it is cyclic. Cholesky's method keeps that outline.
struct Skyline {
    /// For each row, its first column and where that is stored.
    rows: Vec<(usize, usize)>,
    entries: Vec<f64>,
    right: Vec<Vec2>,
}

impl Skyline {
    fn new(size: usize, cyclic: bool) -> Self {
        let (mut rows, mut stored) = (Vec::with_capacity(size), 0);
        for row in 0..size {
            let first = if cyclic && row + 3 >= size { 0 } else { row.saturating_sub(3) };
            rows.push((first, stored));
            stored += row - first + 1;
        }
        Self { rows, entries: vec![0.0; stored], right: vec![Vec2::ZERO; size] }
    }

    fn index(&self, row: usize, column: usize) -> usize {
        self.rows[row].1 + column - self.rows[row].0
    }

    fn get(&self, row: usize, column: usize) -> f64 {
        self.entries[self.index(row, column)]
    }

    fn add(&mut self, i: usize, j: usize, value: f64) {
        let index = self.index(i.max(j), i.min(j));
        self.entries[index] += value;
    }

    fn solve(mut self) -> Vec<Vec2> {
        let mut x = std::mem::take(&mut self.right);
        for row in 0..x.len() {
            let first = self.rows[row].0;
            for column in first..=row {
                let shared = first.max(self.rows[column].0)..column;
                let known: f64 = shared.map(|k| self.get(row, k) * self.get(column, k)).sum();
                let (index, rest) = (self.index(row, column), self.get(row, column) - known);
                let entry =
                    if column == row { rest.sqrt() } else { rest / self.get(column, column) };
                // The full rows decay, and arithmetic on subnormal numbers is slow.
                self.entries[index] = if entry.abs() < 1e-100 { 0.0 } else { entry };
            }
            x[row] = (first..row).fold(x[row], |rest, k| rest - self.get(row, k) * x[k])
                / self.get(row, row);
        }
        for row in (0..x.len()).rev() {
            let value = x[row] / self.get(row, row);
            x[row] = value;
            (self.rows[row].0..row).for_each(|k| x[k] -= self.get(row, k) * value);
        }
        x
    }
}
