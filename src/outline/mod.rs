//! Outlines: knots become curves, and curves make shapes.

mod contour;
mod curve;
mod corners;
mod faults;
mod fit;
mod measure;
mod smooth;
#[cfg(feature = "formats")]
pub(crate) mod union;
mod shape;
mod trace;

pub use contour::{Contour, Parameterization};
pub use corners::*;
pub use faults::*;
pub use measure::*;
pub use smooth::*;
pub use curve::Curve;
pub(crate) use curve::{Role, Span};
pub use shape::{FillRule, Shape};
pub(crate) use shape::{Placed, Source, check_tolerance};
pub use trace::OutlineMode;
pub(crate) use trace::Tracer;
