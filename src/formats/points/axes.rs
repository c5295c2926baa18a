//! Which columns hold the coordinates.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use crate::drawing::Unit;
use crate::error::{Error, Result};
use crate::formats::table::Grid;
use crate::formats::table::header::{self, Meaning};
use crate::spline::direction;

/// What the two columns of a point file mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointLayout {
    /// x and y, in order along the outline.
    Xy,
    /// x and y of an airfoil, in Selig's or Lednicer's order.
    Airfoil,
    /// An angle in degrees, and a radius.
    Polar,
    /// An angle in radians, and a radius.
    PolarRadians,
}

pub(super) struct Axes {
    pub(super) columns: [usize; 2],
    pub(super) corner: Option<usize>,
    pub(super) unit: Option<Unit>,
    pub(super) layout: PointLayout,
    /// What turns the second column into the unit of the first.
    factor: f64,
}

impl Axes {
    pub(super) fn choose(
        grid: &mut Grid,
        given: &[String],
        layout: Option<PointLayout>,
    ) -> Result<Self> {
        let (columns, corner) = match given {
            [] => (by_name(grid).unwrap_or_else(|| by_content(grid)), None),
            [x, y] => ([grid.find(x)?, grid.find(y)?], None),
            [x, y, corner] => ([grid.find(x)?, grid.find(y)?], Some(grid.find(corner)?)),
            _ => {
                return Err(Error::invalid(
                    "`TableReader::columns` takes X,Y or X,Y,CORNER for a shape",
                ));
            }
        };
        let corner = corner.or_else(|| corner_column(grid));
        let layout = layout.unwrap_or_else(|| guess_layout(grid, columns));
        let is_header = |column| !grid.is_spaced() || grid.meaning(column).is_some();
        let [x_unit, y_unit] = columns.map(|c| header::unit(grid.name(c)).filter(|_| is_header(c)));
        let mut factor = 1.0;
        if let (Some(x), Some(y)) = (x_unit, y_unit)
            && x != y
        {
            factor = y.millimetres() / x.millimetres();
            grid.warn(format!("{} is converted from {y} to {x}", grid.label(columns[1])));
        }
        Ok(Self { columns, corner, unit: x_unit.or(y_unit).or(grid.unit), layout, factor })
    }

    /// A point for each row.
    pub(super) fn points(&self, grid: &Grid) -> Result<Vec<Point>> {
        self.columns.iter().try_for_each(|&column| grid.check_numbers(column))?;
        let [first, second] = self.columns.map(|column| &grid.values[column]);
        let points = first.iter().zip(second).map(|(&a, &b)| match self.layout {
            PointLayout::Xy | PointLayout::Airfoil => Point::new(a, b * self.factor),
            PointLayout::Polar => (b * direction(a)).to_point(),
            PointLayout::PolarRadians => (b * Vec2::from_angle(a)).to_point(),
        });
        Ok(points.collect())
    }

    /// Whether the table has these two columns and nothing else that varies.
    pub(super) fn are_all(&self, grid: &Grid) -> bool {
        grid.columns().all(|column| {
            let is_idle = !grid.is_numeric(column) && grid.name(column).is_empty()
                || grid.is_numeric(column)
                    && (is_constant(grid, column) || grid.is_counter(column));
            self.columns.contains(&column) || is_idle && self.corner != Some(column)
        })
    }
}

fn is_constant(grid: &Grid, column: usize) -> bool {
    grid.values[column].windows(2).all(|pair| pair[0] == pair[1])
}

/// Whether a column is an index, an id or a mark, by its name and its values.
fn is_bookkeeping(grid: &Grid, column: usize) -> bool {
    use Meaning::{Closed, Contour, Corner, Id, Index, Straight};
    matches!(grid.meaning(column), Some(Index | Contour | Id | Corner | Straight | Closed))
        && grid.values[column].iter().all(|value| value.is_nan() || value.fract() == 0.0)
}

/// Whether a column holds small whole numbers that step up now and then, as the ids of contours do.
fn numbers_contours(grid: &Grid, column: usize) -> bool {
    let runs = || grid.values[column].chunk_by(|a, b| a == b);
    let ids = runs().map(|run| run[0]);
    runs().all(|run| run.len() >= 3)
        && ids.clone().zip(ids.skip(1)).all(|(id, next)| next == id + 1.0)
}

fn by_name(grid: &mut Grid) -> Option<[usize; 2]> {
    let [xs, ys, zs, angles, radii] =
        [Meaning::X, Meaning::Y, Meaning::Z, Meaning::Angle, Meaning::Radius].map(|meaning| {
            let mut columns = grid.named(meaning);
            columns.sort_by_key(|&column| !grid.is_numeric(column));
            columns
        });
    let mut axes: Vec<usize> = [&xs, &ys, &zs].iter().filter_map(|c| c.first().copied()).collect();
    if axes.len() < 2 {
        // Surveyors write E and N; alone, N counts the rows.
        let surveyed = grid.find("E").ok().zip(grid.find("N").ok());
        return surveyed.or(angles.first().copied().zip(radii.first().copied())).map(Into::into);
    }
    // A flat outline in space may lie in any of the three planes.
    if let Some(flat) = axes.iter().rposition(|&column| is_constant(grid, column))
        && axes.len() == 3
    {
        axes.remove(flat);
    }
    let chosen = [axes[0], axes[1]];
    let others = axes.iter().chain(&xs).chain(&ys).copied();
    let others = others.filter(|other| {
        !chosen.contains(other) && grid.is_numeric(*other) && !is_constant(grid, *other)
    });
    if let Some(other) = others.min() {
        doubt(grid, chosen, other);
    }
    Some(chosen)
}

fn by_content(grid: &mut Grid) -> [usize; 2] {
    let mut left: Vec<usize> = grid.columns().filter(|&column| grid.is_numeric(column)).collect();
    let mut drop = |unwanted: &dyn Fn(usize) -> bool| {
        let mut dropped = None;
        while let Some(at) = left.iter().position(|&c| unwanted(c)).filter(|_| left.len() > 2) {
            dropped = dropped.or(Some(left.remove(at)));
        }
        dropped
    };
    drop(&|column| is_bookkeeping(grid, column));
    drop(&|column| is_constant(grid, column));
    drop(&|column| numbers_contours(grid, column));
    drop(&|column| column < 2 && grid.is_counter(column));
    // The x of an outline goes there and back, so a first column that only rises is its parameter.
    let parameter = drop(&|column| column == 0 && grid.values[0].is_sorted_by(|a, b| a < b));

    let is_whole = |&column: &usize| grid.values[column].iter().all(|value| value.fract() == 0.0);
    if left.len() == 4 && left.iter().all(is_whole) && grid.row(0).matches(',').count() == 3 {
        grid.warn(
            "each comma is read as ending a cell; decimal commas need semicolons between cells",
        );
    }
    let mut chosen = [left[0], left[1]];
    let [first, second] = chosen.map(|column| grid.meaning(column));
    if !grid.is_spaced() && (first == Some(Meaning::Y) || second == Some(Meaning::X)) {
        chosen.reverse();
    }
    if let Some(&column) = chosen.iter().find(|&&c| is_bookkeeping(grid, c) && !grid.is_spaced()) {
        let label = grid.label(column);
        grid.warn(format!(
            "{label} is drawn as a coordinate, for want of another; see `TableReader::columns`"
        ));
    }
    if let Some(other) = parameter.or(left.get(2).copied()) {
        doubt(grid, chosen, other);
    }
    chosen
}

fn doubt(grid: &mut Grid, [x, y]: [usize; 2], other: usize) {
    let [x, y, other] = [x, y, other].map(|column| grid.label(column));
    grid.warn(format!(
        "{x} and {y} are drawn, and not {other}; `TableReader::columns` chooses others"
    ));
}

/// The column that is named for corners, or an unnamed last one that has the word in it.
fn corner_column(grid: &Grid) -> Option<usize> {
    // A column `corner` may also number or name the corners of a polygon.
    let holds_marks = |&column: &usize| {
        let marks =
            (0..grid.row_count()).filter(|&row| super::flag(grid, row, Some(column)).is_ok());
        2 * marks.count() > grid.row_count()
    };
    grid.named(Meaning::Corner).into_iter().find(holds_marks).or_else(|| {
        /// Each cell is cut out of its row again, which a very long table should be spared.
        const MOST_ROWS: usize = 20_000;
        let column = grid.columns().rfind(|&column| grid.is_numeric(column))? + 1;
        let says =
            |row| ["corner", "c"].iter().any(|w| grid.text(row, column).eq_ignore_ascii_case(w));
        Some(column).filter(|_| (0..grid.row_count().min(MOST_ROWS)).any(says)).filter(holds_marks)
    })
}

fn guess_layout(grid: &mut Grid, [first, second]: [usize; 2]) -> PointLayout {
    if grid.meaning(first) != Some(Meaning::Angle) {
        return PointLayout::Xy;
    } else if grid.meaning(second) != Some(Meaning::Radius) {
        let [angle, other] = [first, second].map(|column| grid.label(column));
        grid.warn(format!("{angle} is drawn as x; use `ShapeReader::layout(PointLayout::Polar)` if {other} is a radius"));
        return PointLayout::Xy;
    }
    let name = grid.name(first).to_lowercase();
    let widest = grid.values[first].iter().fold(0.0, |most: f64, angle| most.max(angle.abs()));
    if ["deg", "grad", "°"].iter().any(|word| name.contains(word)) {
        PointLayout::Polar
    } else if name.contains("rad") {
        PointLayout::PolarRadians
    } else if widest > 1.01 * TAU {
        PointLayout::Polar
    } else {
        grid.warn(format!(
            "{} is read as radians; `ShapeReader::layout(PointLayout::Polar)` reads degrees",
            grid.label(first)
        ));
        PointLayout::PolarRadians
    }
}
