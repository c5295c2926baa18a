//! Outlines: knots become curves, and curves make shapes.

mod contour;
mod corners;
mod curve;
mod faults;
mod fit;
mod measure;
mod periodic;
mod shape;
mod smooth;
mod trace;
#[cfg(feature = "formats")]
pub(crate) mod union;

pub use contour::{Contour, Parameterization};
pub use corners::*;
pub use curve::Curve;
pub(crate) use curve::{Role, Span};
pub use faults::*;
pub use measure::*;
pub use shape::{FillRule, Shape};
pub(crate) use shape::{Placed, Source, check_tolerance};
pub use smooth::*;
pub use trace::OutlineMode;
pub(crate) use trace::Tracer;
