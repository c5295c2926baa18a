//! Points in space that lie in one plane, as a measuring machine gives a section.

use kurbo::{Point, Vec2};

use crate::formats::table::Grid;
use crate::formats::wording::rounded;

type Vector = [f64; 3];

/// Points are flat if none is further from their plane than this share of their narrower width.
const FLAT: f64 = 0.02;
/// A tilt is real if the plane leaves at most this share of the points' depth unexplained.
const SURE: f64 = 0.1;
/// A direction that is within this of an axis, in radians, is that axis.
const ALIGNED: f64 = 0.01;

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn axis(index: usize) -> Vector {
    [0, 1, 2].map(|i| f64::from(u8::from(i == index)))
}

/// The direction, or its opposite, whose largest component is positive.
fn positive(v: Vector) -> Vector {
    let largest = v.into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(1.0);
    v.map(|component| component * largest.signum())
}

/// The principal axes of some offsets, from that of least spread, by Jacobi's method.
fn principal_axes(offsets: impl Iterator<Item = Vector> + Clone) -> [Vector; 3] {
    let moment = |i: usize, j: usize| offsets.clone().map(|p| p[i] * p[j]).sum::<f64>();
    let moments = [0, 1, 2].map(|i| [0, 1, 2].map(|j| moment(i, j)));
    let between = |a: Vector, b: Vector| dot(a, moments.map(|row| dot(row, b)));
    let mut axes = [0, 1, 2].map(axis);
    for (i, j) in [(0, 1), (0, 2), (1, 2)].repeat(8) {
        let (a, b) = (axes[i], axes[j]);
        let turn =
            Vec2::from_angle(0.5 * (2.0 * between(a, b)).atan2(between(a, a) - between(b, b)));
        axes[i] = [0, 1, 2].map(|k| turn.x * a[k] + turn.y * b[k]);
        axes[j] = [0, 1, 2].map(|k| turn.x * b[k] - turn.y * a[k]);
    }
    axes.sort_by(|&a, &b| between(a, a).total_cmp(&between(b, b)));
    axes.map(positive)
}

/// How three columns are drawn.
#[derive(Clone, Copy)]
pub(super) enum View {
    /// Two of them as they are.
    Columns([usize; 2]),
    Plane(Plane),
}

#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub(super) columns: [usize; 3],
    /// What turns each column into the unit of the first.
    factors: Vector,
    /// The directions in space that are drawn as x and y.
    axes: [Vector; 2],
}

impl Plane {
    pub(super) fn point(&self, grid: &Grid, row: usize) -> Point {
        let place = [0, 1, 2].map(|i| grid.values[self.columns[i]][row] * self.factors[i]);
        Point::new(dot(place, self.axes[0]), dot(place, self.axes[1]))
    }
}

/// The view of three columns of numbers, with a note on it.
pub(super) fn view(grid: &mut Grid, columns: [usize; 3], factors: Vector) -> Option<View> {
    let place = |row: usize| [0, 1, 2].map(|i| grid.values[columns[i]][row] * factors[i]);
    let offsets = (0..grid.row_count()).map(|row| [0, 1, 2].map(|i| place(row)[i] - place(0)[i]));
    let mean =
        [0, 1, 2].map(|i| offsets.clone().map(|p| p[i]).sum::<f64>() / grid.row_count() as f64);
    let offsets = offsets.map(|p| [0, 1, 2].map(|i| p[i] - mean[i]));
    let [normal, minor, major] = principal_axes(offsets.clone());
    let reach = |along: Vector| offsets.clone().map(|p| dot(p, along).abs()).fold(0.0, f64::max);
    let (off, width) = (reach(normal), 2.0 * reach(minor));
    // Points on a line have no plane, and those with a gap or a huge value are reported later.
    if !(width > 1e-6 * reach(major) && dot(normal, normal).is_finite()) {
        return None;
    }

    let labels = columns.map(|column| grid.label(column));
    let off_text = if off < 1e-9 * width { rounded(0.0, 2, 1.0) } else { rounded(off, 2, off) };
    // The axis that the points reach least far along.
    let thin = (0..3).min_by(|&a, &b| reach(axis(a)).total_cmp(&reach(axis(b)))).unwrap_or(2);
    let depth = reach(axis(thin));
    let is_tilted =
        off <= (FLAT * width).min(SURE * depth) && normal[thin] < 1.0 - 0.5 * ALIGNED * ALIGNED;
    let (view, told) = if !is_tilted {
        let across = if depth < SURE * width { thin } else { 2 };
        let [x, y] = [[1, 2], [0, 2], [0, 1]][across];
        let how = match off <= FLAT * width {
            true => format!("lie in a plane to within {off_text}"),
            false => format!("are not flat, but up to {off_text} from the nearest plane"),
        };
        let told = format!(
            "the points {how}, so {} and {} are drawn, and not {}",
            labels[x], labels[y], labels[across]
        );
        (View::Columns([columns[x], columns[y]]), told)
    } else {
        // Across the picture runs an axis that lies in the plane, or else the points' longest way.
        let level = (0..3).find(|&i| normal[i].abs() < ALIGNED).map_or(major, axis);
        let up = cross(normal, level);
        let up = up.map(|component| component / dot(up, up).sqrt());
        let axes = [cross(up, normal), positive(up)];
        let [a, b, c] = normal.map(|component| rounded(component + 0.0, 4, 1.0));
        let told = format!(
            "the points lie in a tilted plane to within {off_text}, and are drawn in it at their true size; its normal is ({a}, {b}, {c})"
        );
        (View::Plane(Plane { columns, factors, axes }), told)
    };
    grid.warn(format!("{told}; `TableReader::columns` chooses another view"));
    Some(view)
}
