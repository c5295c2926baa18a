//! What a list of points means: its corners, its straight sides, and the curve behind its noise.

mod corners;
mod ring;
mod smooth;
#[cfg(feature = "formats")]
mod swing;

use std::borrow::Cow;

pub(crate) use corners::Turns;
#[cfg(feature = "formats")]
pub(crate) use corners::angle;
#[cfg(feature = "formats")]
pub(crate) use swing::swing;

use crate::error::Result;
use crate::outline::{Contour, Corners, Curve};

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
        let mut knots = knots.into_owned().corners(Corners::None);
        let turns = Turns::new(knots.points(), self.is_closed());
        let mut corner = turns.corners(rule);
        for (knot, corner) in corner.iter_mut().enumerate() {
            *corner |= knots.is_corner(knot);
        }
        let corners = (0..corner.len()).filter(|&knot| corner[knot]);
        knots = corners.fold(knots, Self::corner);
        if rule == Corners::Auto {
            knots = turns.straights(&corner).fold(knots, Self::straight);
        }
        Ok(Cow::Owned(knots))
    }
}
