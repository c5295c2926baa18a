//! Outlines: knots become curves, and curves make shapes.

mod contour;
mod corners;
mod curve;
#[cfg(feature = "formats")]
pub(crate) mod faults;
mod fit;
mod measure;
mod nearness;
#[cfg(feature = "formats")]
pub(crate) mod nesting;
mod periodic;
mod ring;
mod shape;
mod smooth;
mod trace;
#[cfg(feature = "formats")]
pub(crate) mod union;

pub use contour::{Contour, Parameterization};
pub use corners::Corners;
#[cfg(feature = "formats")]
pub(crate) use corners::{Turns, angle};
pub use curve::Curve;
pub(crate) use curve::{Role, Span, box_round};
#[cfg(feature = "formats")]
pub(crate) use curve::{distance_to_segment, is_collinear};
#[cfg(feature = "formats")]
pub(crate) use shape::Source;
pub use shape::{FillRule, Shape};
pub(crate) use shape::{Placed, check_tolerance};
pub use trace::OutlineMode;
pub(crate) use trace::{Follower, Tracer, control_points};
