//! Curves to line segments, within a tolerance and inside a view, and strokes to outlines.
//!
//! Start with `segments`, which proves the bound. `window` applies it to a part of a picture.

mod clip;
mod dash;
mod offset;
mod pen;
mod pixels;
mod segments;
mod stroke;
mod window;

pub(crate) use clip::Polygons;
pub(crate) use pen::Pen;
pub(crate) use pixels::ToPixels;
pub(crate) use segments::{Flattener, Vertices};
pub(crate) use stroke::{Stroker, Stroking};
pub(crate) use window::{Outlines, Part};
