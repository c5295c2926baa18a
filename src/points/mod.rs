//! What a list of points means: its corners, its straight sides, and the curve behind its noise.

mod corners;
mod marks;
mod smooth;
mod staircase;
#[cfg(feature = "formats")]
pub(crate) mod swing;
mod turns;

use std::borrow::Cow;

use kurbo::{Point, Vec2};

pub(crate) use corners::Reading;
pub(crate) use turns::{Turns, angle};

use crate::error::Result;
use crate::outline::{Contour, Corners, Curve};

/// Twice the distance from the centroid to the furthest point: a size that turning does not change.
fn size(points: &[Point]) -> f64 {
    let centre = centroid(points);
    2.0 * points.iter().map(|point| point.distance_squared(centre)).fold(0.0, f64::max).sqrt()
}

pub(crate) fn centroid(points: &[Point]) -> Point {
    points[0] + points.iter().map(|&point| point - points[0]).sum::<Vec2>() / points.len() as f64
}

impl Contour {
    /// Solves the spline, in time and memory proportional to the number of points.
    ///
    /// Consecutive points that are equal, or equal up to rounding, count as one.
    pub fn solve(&self) -> Result<Curve> {
        self.resolved()?.interpolate()
    }

    /// The checked contour, in which what its rule for corners finds has become marks.
    pub(crate) fn resolved(&self) -> Result<Cow<'_, Self>> {
        let (knots, rule) = (self.checked()?, self.corner_rule());
        if rule == Corners::None {
            return Ok(knots);
        }
        let turns = Turns::new(knots.points(), self.is_closed());
        let marked = match rule {
            Corners::Auto => {
                Reading::new(knots.points(), &turns, None).mark(knots.into_owned(), &turns)
            }
            _ => knots.into_owned().with_corners(&turns),
        };
        Ok(Cow::Owned(marked.corners(Corners::None)))
    }

    /// Marks the corners that a rule other than [`Corners::Auto`] gives.
    fn with_corners(self, turns: &Turns) -> Self {
        /// So that a turn of exactly the given angle counts, whatever its rounding.
        const ROUNDING: f64 = 1e-6;
        let least = match self.corner_rule() {
            Corners::None | Corners::Auto => return self,
            Corners::All => 0.0,
            Corners::Angle(degrees) => degrees,
        };
        let (count, ends) = (self.points().len(), usize::from(!self.is_closed()));
        let is_corner = |&knot: &usize| turns.turns()[knot].abs().to_degrees() >= least - ROUNDING;
        (ends..count - ends).filter(is_corner).fold(self, Self::corner)
    }
}
