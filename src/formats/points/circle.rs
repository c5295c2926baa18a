//! True circles in a point file, which the editor marks in a column of their own.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use crate::error::{Error, Result};
use crate::formats::table::Grid;
use crate::formats::table::header::Meaning;
use crate::limits;
use crate::outline::Curve;
use crate::outline::arc::Arc;
use crate::outline::exact::{Chain, Piece};

/// The name of the column.
pub(super) const COLUMN: &str = "circle";

/// How far a point may be from the circle, and the spans from it, as shares of the radius.
const ROUNDING: f64 = 1e-4;
const TOLERANCE: f64 = 1e-9;

/// The column, if the table has the editor's other marks too. Elsewhere it may mean anything.
pub(super) fn column(grid: &Grid) -> Option<usize> {
    let has = |meaning| !grid.named(meaning).is_empty();
    let found = grid.columns().find(|&column| grid.name(column) == COLUMN);
    found.filter(|_| has(Meaning::Straight) && has(Meaning::Closed))
}

/// The circle round which some points are evenly spaced. It starts on the right.
pub(crate) fn through(points: &[Point]) -> Result<Curve> {
    points.iter().try_for_each(|&point| limits::check_point(point))?;
    let count = points.len() as f64;
    let centre = (points.iter().map(|point| point.to_vec2()).sum::<Vec2>() / count).to_point();
    let radius = points.iter().map(|point| point.distance(centre)).sum::<f64>() / count;
    let is_on = |point: &Point| (point.distance(centre) - radius).abs() < ROUNDING * radius;
    let (axes, start) = ([Vec2::new(radius, 0.0), Vec2::new(0.0, radius)], Vec2::new(1.0, 0.0));
    let circle = Chain::new(vec![Piece::Arc(Arc::new(centre, axes, [start; 2], TAU))], true);
    circle
        .filter(|_| points.len() > 1 && points.iter().all(is_on))
        .ok_or_else(|| Error::invalid("the points of a circle must be evenly spaced round it"))?
        .curve(TOLERANCE * radius, &mut 0)
}
