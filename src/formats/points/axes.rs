//! Which columns hold the coordinates.

use kurbo::{Point, Vec2};

use super::layout;
use super::plane::{self, Plane, View};
use super::settings::{PointLayout, Settings};
use crate::drawing::Unit;
use crate::error::{Error, Result};
use crate::formats::table::Grid;
use crate::formats::table::header::{self, Meaning};
use crate::spline::direction;

pub(super) struct Axes {
    pub(super) columns: [usize; 2],
    pub(super) corner: Option<usize>,
    pub(super) unit: Option<Unit>,
    pub(super) layout: PointLayout,
    /// What turns the second column into the unit of the first.
    factor: f64,
    /// What is added to the second column.
    base_radius: f64,
    /// The plane of three columns, where that is drawn.
    plane: Option<Plane>,
}

impl Axes {
    pub(super) fn choose(grid: &mut Grid, settings: &Settings) -> Result<Self> {
        let pair =
            |grid: &Grid, x, y| Ok::<_, Error>(View::Columns([grid.find(x)?, grid.find(y)?]));
        let is_plain = settings.layout.is_none() && settings.base_radius.is_none();
        let (view, corner) = match settings.table.columns.as_slice() {
            [] => (by_name(grid).unwrap_or_else(|| by_content(grid, is_plain)), None),
            [x, y] => (pair(grid, x, y)?, None),
            [x, y, corner] => (pair(grid, x, y)?, Some(grid.find(corner)?)),
            _ => {
                return Err(Error::invalid(
                    "`TableReader::columns` takes X,Y or X,Y,CORNER for a shape",
                ));
            }
        };
        let (columns, plane) = match view {
            View::Columns(columns) => (columns, None),
            View::Plane(plane) => ([plane.columns[0], plane.columns[1]], Some(plane)),
        };
        let corner = corner.or_else(|| corner_column(grid));
        let layout = layout::choose(grid, columns, settings)?;
        let [x_unit, y_unit] = columns.map(|column| unit(grid, column));
        let mut factor = 1.0;
        if let (Some(x), Some(y)) = (x_unit, y_unit)
            && x != y
        {
            factor = y.millimetres() / x.millimetres();
            grid.warn(format!("{} is converted from {y} to {x}", grid.label(columns[1])));
        }
        let (unit, base_radius) =
            (x_unit.or(y_unit).or(grid.unit), settings.base_radius.unwrap_or(0.0));
        Ok(Self { columns, corner, unit, layout, factor, base_radius, plane })
    }

    /// Two columns that are x and y as they stand.
    pub(super) fn plain(grid: &Grid, columns: [usize; 2]) -> Self {
        let unit = columns.iter().find_map(|&column| unit(grid, column)).or(grid.unit);
        Self {
            columns,
            corner: None,
            unit,
            layout: PointLayout::Xy,
            factor: 1.0,
            base_radius: 0.0,
            plane: None,
        }
    }

    /// A row's angle in radians, in a polar layout.
    pub(super) fn angle(&self, grid: &Grid, row: usize) -> f64 {
        let angle = grid.values[self.columns[0]][row];
        if self.layout == PointLayout::Polar { angle.to_radians() } else { angle }
    }

    /// Whether a column is drawn.
    pub(super) fn uses(&self, column: usize) -> bool {
        self.columns.contains(&column) || self.plane.is_some_and(|plane| plane.columns[2] == column)
    }

    /// A point for each row.
    pub(super) fn points(&self, grid: &Grid) -> Result<Vec<Point>> {
        self.columns.iter().try_for_each(|&column| grid.check_numbers(column))?;
        if let Some(plane) = self.plane {
            return Ok((0..grid.row_count()).map(|row| plane.point(grid, row)).collect());
        }
        let [first, second] = self.columns.map(|column| &grid.values[column]);
        if let Some(row) =
            second.iter().position(|lift| self.base_radius > 0.0 && self.base_radius + lift <= 0.0)
        {
            let cause = format!("a lift of {} takes the cam past its centre", second[row]);
            return Err(grid.places.locate(Error::invalid(cause), row));
        }
        let points = first.iter().zip(second).map(|(&a, &b)| match self.layout {
            PointLayout::Xy | PointLayout::Airfoil => Point::new(a, b * self.factor),
            PointLayout::Polar => ((self.base_radius + b) * direction(a)).to_point(),
            PointLayout::PolarRadians => ((self.base_radius + b) * Vec2::from_angle(a)).to_point(),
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

/// The unit of length that a column's name gives.
pub(super) fn unit(grid: &Grid, column: usize) -> Option<Unit> {
    header::unit(grid.name(column)).filter(|_| !grid.is_spaced() || grid.meaning(column).is_some())
}

/// The view of three columns that are all whole and are coordinates in space.
fn in_space(grid: &mut Grid, columns: [usize; 3]) -> Option<View> {
    columns.iter().try_for_each(|&column| grid.check_numbers(column)).ok()?;
    let units = columns.map(|column| unit(grid, column));
    let factors = units.map(|own| {
        own.zip(units[0]).map_or(1.0, |(own, first)| own.millimetres() / first.millimetres())
    });
    plane::view(grid, columns, factors)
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

fn by_name(grid: &mut Grid) -> Option<View> {
    let [xs, ys, zs, angles, radii, lifts] =
        [Meaning::X, Meaning::Y, Meaning::Z, Meaning::Angle, Meaning::Radius, Meaning::Lift].map(
            |meaning| {
                let mut columns = grid.named(meaning);
                columns.sort_by_key(|&column| !grid.is_numeric(column));
                columns
            },
        );
    let mut axes: Vec<usize> = [&xs, &ys, &zs].iter().filter_map(|c| c.first().copied()).collect();
    if axes.len() < 2 {
        // Surveyors write E and N; alone, N counts the rows.
        let surveyed = grid.find("E").ok().zip(grid.find("N").ok());
        let polar = angles.first().copied().zip(radii.first().or(lifts.first()).copied());
        return surveyed.or(polar).map(|pair| View::Columns(pair.into()));
    }
    // A flat outline in space may lie in any of the three planes.
    if let Some(flat) = axes.iter().rposition(|&column| is_constant(grid, column))
        && axes.len() == 3
    {
        axes.remove(flat);
    }
    if let Some(view) =
        <[usize; 3]>::try_from(axes.as_slice()).ok().and_then(|axes| in_space(grid, axes))
    {
        return Some(view);
    }
    let chosen = [axes[0], axes[1]];
    let others = axes.iter().chain(&xs).chain(&ys).copied();
    let others = others.filter(|other| {
        !chosen.contains(other) && grid.is_numeric(*other) && !is_constant(grid, *other)
    });
    if let Some(other) = others.min() {
        doubt(grid, chosen, other);
    }
    Some(View::Columns(chosen))
}

/// With `may_be_in_space`, three columns without names are x, y and z.
fn by_content(grid: &mut Grid, may_be_in_space: bool) -> View {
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
    // Any three points lie in a plane, and four do by symmetry.
    if let &[x, y, z] = left.as_slice()
        && may_be_in_space
        && grid.row_count() > 4
        && left.iter().all(|&column| grid.name(column).is_empty())
        && let Some(view) = in_space(grid, [x, y, z])
    {
        return view;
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
    View::Columns(chosen)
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
