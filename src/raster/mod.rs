//! Line segments to pixels: coverage, painting and PNG.

mod coat;
mod coverage;
mod exact;
mod glyphs;
mod image;
mod paint;
mod picture;
pub(crate) mod png;
mod skia;
mod stamps;
mod tangle;

pub use glyphs::{GlyphRasterizer, Mask};
pub use image::{Image, PixelFormat};
