//! Whether two columns are x and y, or an angle with a radius or a cam's lift.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::settings::{PointLayout, Settings};
use crate::error::{Error, Result, positive};
use crate::formats::table::Grid;
use crate::formats::table::header::Meaning;

pub(super) fn choose(
    grid: &mut Grid,
    [first, second]: [usize; 2],
    settings: &Settings,
) -> Result<PointLayout> {
    let is_cam = settings
        .base_radius
        .map(|radius| positive("the base radius", radius))
        .transpose()?
        .is_some();
    let [angle, other] = [first, second].map(|column| grid.label(column));
    match (settings.layout, grid.meaning(first), grid.meaning(second)) {
        (Some(PointLayout::Xy | PointLayout::Airfoil), ..) if is_cam => Err(Error::invalid(
            "`ShapeReader::base_radius` needs an angle and a lift, and `ShapeReader::layout` says otherwise",
        )),
        (Some(layout), ..) => Ok(layout),
        _ if is_cam => Ok(angle_unit(grid, first)),
        (_, Some(Meaning::Angle), Some(Meaning::Radius)) => Ok(angle_unit(grid, first)),
        // An open curve of lift against angle is a diagram.
        (_, Some(Meaning::Angle), Some(Meaning::Lift)) if settings.closed != Some(false) => {
            Err(Error::invalid(format!(
                "{angle} and {other} give a cam only with the radius of its base circle, which \
             `ShapeReader::base_radius` sets; `ShapeReader::layout(PointLayout::Xy)` draws them as x and y"
            )))
        }
        (_, Some(Meaning::Angle), _) => {
            grid.warn(format!(
                "{angle} is drawn as x; use `ShapeReader::layout(PointLayout::Polar)` if {other} is a \
                 radius, or `ShapeReader::base_radius` if it is a cam's lift"
            ));
            Ok(PointLayout::Xy)
        }
        _ => Ok(PointLayout::Xy),
    }
}

/// Degrees or radians, by a column's name or its first cell, or else by its range.
fn angle_unit(grid: &mut Grid, column: usize) -> PointLayout {
    let said = format!("{} {}", grid.name(column), grid.text(0, column)).to_lowercase();
    let widest = grid.values[column].iter().fold(0.0, |most: f64, angle| most.max(angle.abs()));
    if ["deg", "grad", "°"].iter().any(|word| said.contains(word)) {
        PointLayout::Polar
    } else if said.contains("rad") {
        PointLayout::PolarRadians
    } else if widest > 1.01 * TAU {
        PointLayout::Polar
    } else {
        let label = grid.label(column);
        grid.warn(format!(
            "{label} is read as radians; `ShapeReader::layout(PointLayout::Polar)` reads degrees"
        ));
        PointLayout::PolarRadians
    }
}

/// A cam's points with their rows, and more of them along each dwell: a stretch of constant lift,
/// which tables give by its two ends. `angle` gives a row's angle in radians.
pub(super) fn with_dwells(
    given: &[(Point, usize)],
    angle: impl Fn(usize) -> f64,
) -> Vec<(Point, usize)> {
    /// The longest step along a dwell, in radians.
    const STEP: f64 = TAU / 72.0;
    let whole_turn = (angle(given[given.len() - 1].1) - angle(given[0].1)).signum() * TAU;
    let steps = given.windows(2).map(|pair| (angle(pair[1].1) - angle(pair[0].1)).abs());
    let shortest = steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    let mut points = Vec::with_capacity(given.len());
    for (at, &(point, row)) in given.iter().enumerate() {
        let (next, next_row) = given[(at + 1) % given.len()];
        let sweep =
            angle(next_row) - angle(row) + if at + 1 == given.len() { whole_turn } else { 0.0 };
        let radius = point.to_vec2().length();
        // At the table's usual step, equal lifts may as well lie on either side of a peak.
        let is_dwell = (next.to_vec2().length() / radius - 1.0).abs() < 1e-6
            && (1.5 * shortest..=TAU).contains(&sweep.abs());
        // Only so many can be added to a table that goes round again and again.
        let has_room = points.len() < given.len() + 1000;
        let steps = if is_dwell && has_room { (sweep.abs() / STEP).ceil() as usize } else { 1 };
        let along = |step: usize| {
            radius * Vec2::from_angle(angle(row) + sweep * step as f64 / steps as f64)
        };
        points.push((point, row));
        points.extend((1..steps).map(|step| (along(step).to_point(), row)));
    }
    points
}
