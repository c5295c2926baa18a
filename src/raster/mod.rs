//! Line segments to pixels: coverage, painting and PNG.

mod coverage;
mod exact;
mod glyphs;
mod image;
mod instances;
mod paint;
mod pass;
mod picture;
pub(crate) mod png;
mod skia;

pub use glyphs::{GlyphRasterizer, Mask};
pub use image::{Image, PixelFormat};
