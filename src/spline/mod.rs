//! Cubic spline interpolation of numbers, points or arrays over an increasing parameter.
//!
//! Start at [`CubicSpline::through`]. For a curve through points that come without a parameter, see
//! [`Contour`](crate::Contour).

pub(crate) mod banded;
mod builder;
mod cubic;
mod ends;
pub(crate) mod gauss;
mod monotone;
pub(crate) mod piece;
pub(crate) mod polynomial;
mod roots;
mod value;

pub use builder::{Builder, Solver};
pub use cubic::{CubicSpline, Extrapolation};
pub use ends::End;
pub(crate) use ends::direction;
pub use roots::Extremum;
pub use value::Value;

#[cfg(doctest)]
#[doc = include_str!("../../docs/interpolation.md")]
struct Manual;
