//! Point files: which columns of a table are the points, and which rows make each contour.

mod airfoil;
mod axes;
pub(crate) mod circle;
mod doubts;
mod layout;
mod plane;
mod settings;
mod solve;
mod sort;
mod split;
#[cfg(feature = "editor")]
mod write;

use std::collections::BTreeSet;

use kurbo::Point;

#[cfg(feature = "editor")]
pub(crate) use doubts::place;
pub(super) use settings::Settings;
pub use settings::{PointLayout, Split};
#[cfg(feature = "editor")]
pub(crate) use write::write;

use super::decode::excerpt;
use super::table::header::Meaning;
use super::table::{Form, Grid, Places, TableReader};
use super::wording::counted;
use crate::drawing::Unit;
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::outline::{Contour, Corners, is_collinear};
use airfoil::Airfoil;
use axes::Axes;

/// The contours of a point file, not yet solved. Some may have too few points for that.
#[derive(Debug)]
pub(crate) struct PointFile {
    pub(crate) contours: Vec<Contour>,
    /// The places of the contours that are true circles.
    pub(crate) circles: BTreeSet<usize>,
    pub(crate) unit: Option<Unit>,
    pub(crate) warnings: Vec<Warning>,
    /// For each contour, the row of each point.
    rows: Vec<Vec<usize>>,
    places: Places,
}

impl Settings {
    /// Reads a table or an airfoil. Messages lack the file's name.
    pub(super) fn read(&self, bytes: &[u8]) -> Result<PointFile> {
        self.table.with_grid(bytes, false, |grid| {
            let Some(text) = self.transposed(&grid)? else { return self.point_file(grid) };
            let turned = |mut grid: Grid| {
                grid.places.renumber(&[]);
                grid.warn("the two rows are read as x and y; `TableReader::columns` reads them as two points");
                self.point_file(grid)
            };
            TableReader::new().decimal('.').with_grid(text.as_bytes(), false, turned)
        })
    }

    /// A row of x and a row of y, as NumPy and MATLAB hold points, written out as two columns.
    fn transposed(&self, grid: &Grid) -> Result<Option<String>> {
        let numeric = || grid.columns().filter(|&column| grid.is_numeric(column));
        let is_named = numeric().any(|column| grid.meaning(column).is_some());
        if grid.row_count() > 2
            || numeric().count() < 4
            || is_named
            || !self.table.columns.is_empty()
        {
            return Ok(None);
        } else if grid.row_count() < 2 {
            return Err(Error::invalid("all the numbers are on one line; give each point its own"));
        }
        numeric().try_for_each(|column| grid.check_numbers(column))?;
        let x = usize::from(grid.text(0, 0).starts_with(['y', 'Y']));
        let pairs = numeric().map(|column| &grid.values[column]);
        Ok(Some(pairs.map(|pair| format!("{:?},{:?}\n", pair[x], pair[1 - x])).collect()))
    }

    /// Whether no setting or format rules out that the points are an airfoil's.
    fn may_be_airfoil(&self, grid: &Grid) -> bool {
        self.layout.is_none()
            && self.split == Split::Auto
            && !self.sort
            && self.base_radius.is_none()
            && grid.form != Form::Wkt
    }

    /// The airfoil whose surfaces are columns of a table, if it is one.
    fn airfoil_in_columns(&self, grid: &mut Grid) -> Result<Option<(Airfoil, [usize; 2])>> {
        let (names, is_said) = (&self.table.columns, self.layout == Some(PointLayout::Airfoil));
        if is_said && names.len() > 2 {
            let given = names.iter().map(|name| grid.find(name)).collect::<Result<_>>()?;
            airfoil::side_by_side(grid, Some(given))
        } else if names.is_empty() && (is_said || self.may_be_airfoil(grid)) {
            airfoil::side_by_side(grid, None)
        } else {
            Ok(None)
        }
    }

    fn point_file(&self, mut grid: Grid) -> Result<PointFile> {
        let (airfoil, axes) =
            if let Some((airfoil, columns)) = self.airfoil_in_columns(&mut grid)? {
                (Some(airfoil), Axes::plain(&grid, columns))
            } else {
                let axes = Axes::choose(&mut grid, self)?;
                let airfoil = match self.layout {
                    Some(PointLayout::Airfoil) => Some(airfoil::read(&grid, &axes)?),
                    _ if self.may_be_airfoil(&grid) => airfoil::detect(&grid, &axes),
                    _ => None,
                };
                (airfoil, axes)
            };
        let (contours, rows) = match airfoil {
            Some(airfoil) => {
                let (contour, rows) = airfoil.contour(self, &mut grid);
                (vec![contour], vec![rows])
            }
            None => self.outlines(&mut grid, &axes)?,
        };
        let (column, mut circles) = (circle::column(&grid), BTreeSet::new());
        for (at, rows) in rows.iter().enumerate() {
            circles.extend(flag(&grid, rows[0], column)?.then_some(at));
        }
        let Grid { warnings, places, .. } = grid;
        Ok(PointFile { contours, circles, unit: axes.unit, warnings, rows, places })
    }

    fn outlines(&self, grid: &mut Grid, axes: &Axes) -> Result<(Vec<Contour>, Vec<Vec<usize>>)> {
        let points = axes.points(grid)?;
        for (row, &point) in points.iter().enumerate() {
            limits::check_point(point).map_err(|error| grid.places.locate(error, row))?;
        }
        // Blank lines say nothing about points that are in no order.
        let is_one = self.sort && self.split == Split::Auto && !grid.form.has_lists();
        if is_one {
            grid.breaks.clear();
        }
        let mut rows = split::split(grid, axes, &points, &self.split)?;
        if grid.form == Form::Json && rows.iter().any(|rows| rows.len() > 1) {
            // OpenCV gives a speck of one pixel as a contour.
            let specks: Vec<Vec<usize>> = rows.extract_if(.., |rows| rows.len() == 1).collect();
            if let Some(place) = specks.first().map(|rows| grid.places.name(rows[0])) {
                grid.warn(format!(
                    "{place} is alone in its list; {} left out",
                    counted(specks.len(), "such point is", "such points are")
                ));
            }
        }
        let named = |meaning| grid.named(meaning).first().copied();
        let (straight, closed) = (named(Meaning::Straight), named(Meaning::Closed));
        // A file that marks corners has said of the other points that they are smooth.
        let default = match grid.form {
            _ if axes.corner.is_some() => Corners::None,
            Form::Wkt if self.smooth.is_none() => Corners::All,
            _ => Corners::Auto,
        };

        let mut contours = Vec::with_capacity(rows.len());
        let mut total = 0;
        for rows in &mut rows {
            let mut points: Vec<Point> = rows.iter().map(|&row| points[row]).collect();
            let said = closed.map(|column| flag(grid, rows[0], Some(column))).transpose()?;
            let said = said.or((grid.form == Form::Wkt).then(|| points.first() == points.last()));
            // A ring through points on one line would have nothing to fill.
            let closed =
                self.closed.or(said).unwrap_or_else(|| !is_collinear(points.iter().copied()));
            if self.sort {
                sort::SORTED.check(grid.row_count() as f64)?;
                let order = sort::order(&points, closed);
                (points, *rows) = order.into_iter().map(|at| (points[at], rows[at])).unzip();
            } else if self.base_radius.is_some() && closed && axes.corner.or(straight).is_none() {
                let given: Vec<_> = points.iter().copied().zip(rows.iter().copied()).collect();
                (points, *rows) =
                    layout::with_dwells(&given, |row| axes.angle(grid, row)).into_iter().unzip();
            }
            // Dwells add to the points that were read.
            total = limits::POINTS.check((total + points.len()) as f64)?;
            let mut contour = self.contour(points, closed, default);
            for (knot, &row) in rows.iter().enumerate() {
                if flag(grid, row, axes.corner)? {
                    contour = contour.corner(knot);
                }
                if flag(grid, row, straight)? && (closed || knot + 1 < rows.len()) {
                    contour = contour.straight(knot);
                }
            }
            contours.push(contour);
        }
        Ok((contours, rows))
    }
}

/// Whether a cell of a column of marks says yes.
fn flag(grid: &Grid, row: usize, column: Option<usize>) -> Result<bool> {
    const YES: &str = "true t yes y x * c corner sharp straight closed ✓ ja oui wahr vrai";
    const NO: &str = " false f no n - s smooth open null nein non falsch faux";
    let Some(column) = column else { return Ok(false) };
    let number = grid.values.get(column).map(|values| values[row]);
    if let Some(number @ (0.0 | 1.0)) = number {
        return Ok(number == 1.0);
    }
    let cell = grid.text(row, column);
    let is_among = |words: &str| words.split(' ').any(|word| cell.eq_ignore_ascii_case(word));
    if is_among(YES) || is_among(NO) {
        return Ok(is_among(YES));
    }
    let cause = format!("{} in {} must be 1, 0, yes or no", excerpt(cell), grid.label(column));
    Err(grid.places.locate(Error::invalid(cause), row))
}
