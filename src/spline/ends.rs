//! End conditions.

use kurbo::Vec2;

use super::value::{self, Value};
use crate::error::{Error, Result};

/// What holds at one end of an open spline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum End<V> {
    /// The second derivative is zero, as in a strip of wood whose end is free.
    #[default]
    Natural,
    /// The first derivative is given.
    Slope(V),
    /// The second derivative is given.
    SecondDerivative(V),
    /// The direction is given, in degrees counter-clockwise from +x.
    ///
    /// For y(x) it is the tangent's inclination, which cannot be vertical. For points in the plane
    /// it is the direction of travel, at the mean speed of the end span.
    Angle(f64),
    /// The end span has no cubic term.
    Quadratic,
    /// The last two spans are one cubic. This is SciPy's default.
    NotAKnot,
}

impl<V: Value> End<V> {
    /// The condition for a solver, on a span whose chord has the slope `secant`.
    pub(super) fn condition(self, secant: V) -> Result<Condition<V>> {
        let finite = match self {
            Self::Slope(given) | Self::SecondDerivative(given) => value::is_finite(given),
            Self::Angle(degrees) => degrees.is_finite(),
            Self::Natural | Self::Quadratic | Self::NotAKnot => true,
        };
        if !finite {
            return Err(Error::invalid("an end condition is not a finite number"));
        }
        Ok(match self {
            Self::Natural => Condition::natural(),
            Self::Slope(slope) => Condition::Slope(slope),
            Self::SecondDerivative(second) => Condition::SecondDerivative(second),
            Self::Angle(degrees) => Condition::Slope(slope_at(degrees, secant)?),
            Self::Quadratic => Condition::Quadratic,
            Self::NotAKnot => Condition::NotAKnot,
        })
    }
}

fn slope_at<V: Value>(degrees: f64, secant: V) -> Result<V> {
    /// The cosine of an angle that is 90° but for rounding.
    const VERTICAL: f64 = 1e-14;
    let Vec2 { x, y } = direction(degrees);
    match V::COUNT {
        1 if x.abs() < VERTICAL => Err(Error::invalid(format!(
            "an end angle of {degrees}° is vertical, which y(x) cannot be; \
             an open curve can (`ShapeReader::closed(false)` for a shape, or `Contour::open`)"
        ))),
        1 => Ok(V::from_fn(|_| y / x)),
        2 => Ok(V::from_fn(|k| [x, y][k] * secant.at(0).hypot(secant.at(1)))),
        count => Err(Error::invalid(format!(
            "an angle gives no direction in {count} dimensions; give a slope"
        ))),
    }
}

/// The unit vector at an angle; exact at multiples of 90°.
pub(crate) fn direction(degrees: f64) -> Vec2 {
    let unit = Vec2::from_angle(degrees.rem_euclid(360.0).to_radians());
    if degrees % 90.0 == 0.0 { unit.round() } else { unit }
}

/// An end condition in the form that the solvers take: angles are already slopes.
#[derive(Clone, Copy)]
pub(crate) enum Condition<V> {
    Slope(V),
    SecondDerivative(V),
    Quadratic,
    NotAKnot,
}

impl<V: Value> Condition<V> {
    pub(crate) fn natural() -> Self {
        Self::SecondDerivative(V::from_fn(|_| 0.0))
    }
}
