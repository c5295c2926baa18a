//! Outlines: knots become curves, and curves make shapes.

mod contour;
mod corners;
#[cfg(feature = "formats")]
pub(crate) mod crossings;
mod curve;
mod fit;
mod hausdorff;
mod measure;
#[cfg(feature = "formats")]
pub(crate) mod nesting;
mod periodic;
#[allow(dead_code)]
mod shape;
mod trace;
#[allow(dead_code)]
mod transform;
#[cfg(feature = "formats")]
pub(crate) mod union;

pub use contour::{Contour, Parameterization};
pub use corners::Corners;
pub use curve::Curve;
#[cfg(feature = "formats")]
pub(crate) use curve::is_collinear;
pub(crate) use curve::{Role, Span, bounding_box, distance_to_segment};
#[cfg(feature = "formats")]
pub(crate) use shape::Source;
pub use shape::{FillRule, Shape};
pub(crate) use shape::{Placed, check_tolerance};
pub use trace::OutlineMode;
pub(crate) use trace::{Follower, Tracer, control_points};
