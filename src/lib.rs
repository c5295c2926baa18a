//! An outline rasterizer: glyphs and CAD shapes go through closed periodic cubic splines, are
//! flattened to line segments at any scale, rasterized, and compared with reference images.

// The stages, in the order that data flows. Each imports only those above it.
mod error;
mod files;
mod limits;

pub mod spline;

mod outline;

mod font;

mod flatten;

mod drawing;

mod raster;

pub mod compare;

#[cfg(feature = "text")]
pub mod text;

#[cfg(feature = "formats")]
pub mod formats;

mod output;

#[cfg(all(feature = "text", feature = "formats"))]
pub mod chart;

#[cfg(feature = "editor")]
pub mod editor;

pub use kurbo;

pub use drawing::{Color, Drawing, Length, Rasterizer, Stroke, Style, Unit};
pub use error::{Error, ErrorKind, Result, Warning};
pub use font::{Axis, Font, GlyphId, Metrics};
pub use outline::*;
pub use output::{Format, write_file};
pub use raster::{GlyphRasterizer, Image, Mask, PixelFormat};
