//! Outlines: knots become curves, and curves make shapes.

// Every curve has room for arcs and labels, but only files fill it.
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) mod arc;
#[cfg(feature = "formats")]
pub(crate) mod arcs;
#[cfg(feature = "formats")]
mod chunks;
#[cfg(feature = "formats")]
pub(crate) mod common_edges;
mod contour;
mod corners;
#[cfg(any(feature = "text", feature = "formats"))]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) mod crop;
#[cfg(feature = "formats")]
pub(crate) mod crossings;
mod curve;
#[cfg(feature = "formats")]
pub(crate) mod exact;
mod fit;
mod hausdorff;
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
mod ink;
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) mod label;
#[cfg(feature = "formats")]
pub(crate) mod material;
mod measure;
#[cfg(feature = "formats")]
pub(crate) mod nesting;
#[cfg(feature = "formats")]
pub(crate) mod offset;
#[cfg(feature = "formats")]
pub(crate) mod order;
mod origin;
mod parameterization;
mod periodic;
mod seeding;
mod shape;
mod span;
mod subpaths;
mod trace;
mod transform;
#[cfg(feature = "formats")]
pub(crate) mod twins;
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
pub(crate) use shape::{Placed, Source, check_tolerance};
#[cfg(feature = "formats")]
pub(crate) use span::envelope;
pub(crate) use span::{Span, bounding_box};
pub(crate) use subpaths::Subpaths;
pub use trace::OutlineMode;
pub(crate) use trace::{Tracer, control_points};
pub(crate) use transform::{is_invertible, is_upright, stretches};
