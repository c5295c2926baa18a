//! Airfoils whose surfaces stand side by side: x with an upper and a lower y, or an x and a y for
//! each surface.

use kurbo::Point;

use super::{Airfoil, MOST_ROWS, coordinate};
use crate::error::{Error, Result};
use crate::formats::table::Grid;
use crate::formats::table::header::is_surface;

/// How far apart the surfaces may be at the nose and at the tail, as shares of the chord, unless
/// their names say what they are.
const MEET: [f64; 2] = [0.02, 0.04];
/// A cambered nose goes back on itself by up to this share of the chord.
const SLACK: f64 = 0.02;

/// The airfoil in a table's three or four columns of numbers, and those of its first surface. If
/// the columns are `given`, they must hold one.
pub(in crate::formats::points) fn side_by_side(
    grid: &mut Grid,
    given: Option<Vec<usize>>,
) -> Result<Option<(Airfoil, [usize; 2])>> {
    let columns = given
        .clone()
        .unwrap_or_else(|| grid.columns().filter(|&column| grid.is_numeric(column)).collect());
    let is_named = columns.iter().filter(|&&column| is_surface(grid.name(column))).count() >= 2;
    let pairings: &[[[usize; 2]; 2]] = match columns.len() {
        3 => &[[[0, 1], [0, 2]]],
        4 => &[[[0, 1], [2, 3]], [[0, 2], [1, 3]]],
        _ => &[],
    };
    let is_said = is_named || given.is_some();
    for pairing in pairings.iter().filter(|_| is_said || grid.row_count() <= MOST_ROWS) {
        let pairs = pairing.map(|pair| pair.map(|at| columns[at]));
        let surfaces = match pairs.map(|pair| surface(grid, pair)) {
            [Ok(first), Ok(second)] => [first, second],
            [Err(error), _] | [_, Err(error)] if is_said => return Err(error),
            _ => break,
        };
        let Some(airfoil) = Airfoil::of_surfaces(surfaces, is_said) else { continue };
        if !is_said {
            let [first, second] = pairs.map(|[_, y]| grid.label(y));
            grid.warn(format!("{first} and {second} are read as the two surfaces of an airfoil; `TableReader::columns` draws one"));
        }
        return Ok(Some((airfoil, pairs[0])));
    }
    match given {
        Some(_) => Err(Error::invalid(
            "these columns are not two surfaces that run from an airfoil's nose to its tail",
        )),
        None => Ok(None),
    }
}

/// The points of a surface from its nose, each with its row. One surface may have fewer rows.
fn surface(grid: &Grid, columns: [usize; 2]) -> Result<Vec<(Point, usize)>> {
    let mut points = Vec::new();
    for row in (0..grid.row_count()).filter(|&row| !grid.text(row, columns[1]).is_empty()) {
        let [x, y] = columns.map(|column| coordinate(grid, row, column));
        points.extend(x?.zip(y?).map(|point| (Point::from(point), row)));
    }
    if points.first().zip(points.last()).is_some_and(|(first, last)| first.0.x > last.0.x) {
        points.reverse();
    }
    Ok(points)
}

impl Airfoil {
    fn of_surfaces(mut surfaces: [Vec<(Point, usize)>; 2], is_said: bool) -> Option<Self> {
        let height = |surface: &[(Point, usize)]| {
            surface.iter().map(|p| p.0.y).sum::<f64>() / surface.len() as f64
        };
        if surfaces.iter().any(|surface| surface.len() < 3) {
            return None;
        } else if height(&surfaces[0]) < height(&surfaces[1]) {
            surfaces.reverse();
        }
        let [upper, lower] = &surfaces;
        let mut points: Vec<_> = upper.iter().rev().chain(lower).copied().collect();
        points.dedup_by_key(|(point, _)| *point);
        let (bounds, airfoil) =
            (Self::bounds(&points), Self { points, notes: Vec::new(), is_counted: false });

        let chord = bounds.width();
        let runs_back = |surface: &Vec<(Point, usize)>| {
            surface.is_sorted_by(|a, b| a.0.x <= b.0.x + SLACK * chord)
                && surface[surface.len() - 1].0.x - surface[0].0.x > 0.8 * chord
        };
        let gaps = [
            upper[0].0.distance(lower[0].0),
            upper[upper.len() - 1].0.distance(lower[lower.len() - 1].0),
        ];
        let looks_it = || {
            let are_apart = upper.iter().zip(lower).all(|(a, b)| a.0.x != b.0.x || a.0.y >= b.0.y);
            (0..2).all(|end| gaps[end] <= MEET[end] * chord)
                && are_apart
                && airfoil.is_streamlined(true)
        };
        (chord > 0.0 && surfaces.iter().all(runs_back) && (is_said || looks_it()))
            .then_some(airfoil)
    }
}
