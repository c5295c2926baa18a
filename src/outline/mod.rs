//! Outlines: knots become curves, and curves make shapes.

// Every curve has room for arcs and labels, but only files fill it.
#[allow(dead_code)]
pub(crate) mod arc;
mod contour;
mod corners;
#[cfg(any(feature = "text", feature = "formats"))]
#[allow(dead_code)]
pub(crate) mod crop;
#[cfg(feature = "formats")]
pub(crate) mod crossings;
mod curve;
#[cfg(feature = "formats")]
#[allow(dead_code)]
pub(crate) mod exact;
mod fit;
mod hausdorff;
#[allow(dead_code)]
pub(crate) mod label;
mod measure;
#[cfg(feature = "formats")]
pub(crate) mod nesting;
mod origin;
mod parameterization;
mod periodic;
mod seeding;
#[allow(dead_code)]
mod shape;
mod span;
#[allow(dead_code)]
mod subpaths;
mod trace;
mod transform;
#[cfg(any(feature = "text", feature = "formats"))]
pub(crate) mod union;

pub use contour::Contour;
pub use corners::Corners;
pub use curve::Curve;
#[cfg(feature = "formats")]
pub(crate) use curve::is_collinear;
pub(crate) use curve::{Role, distance_to_segment};
pub use parameterization::Parameterization;
pub use shape::{FillRule, Shape};
pub(crate) use shape::{Placed, check_tolerance};
pub(crate) use span::{Span, bounding_box};
pub(crate) use subpaths::Subpaths;
pub use trace::OutlineMode;
pub(crate) use trace::{Tracer, control_points};
pub(crate) use transform::stretches;
