//! Geometry as CAD files hold it. What is not a cubic becomes cubics only when the tolerance is
//! known, so a circle is round at any zoom.

mod chain;
mod clip;
mod nurbs;
mod piece;
mod rational;

pub(crate) use chain::{Chain, shape};
pub(crate) use clip::Clipper;
pub(crate) use nurbs::Nurbs;
pub(crate) use piece::Piece;
