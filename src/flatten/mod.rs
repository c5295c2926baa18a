//! Curves to line segments: within a tolerance, and inside a view.

mod clip;
mod segments;
mod stroke;
mod window;

pub(crate) use clip::Polygons;
pub(crate) use segments::{Flattener, Vertices};
pub(crate) use stroke::{Pen, outline_stroke};
pub(crate) use window::{Outlines, Part, ToPixels};
