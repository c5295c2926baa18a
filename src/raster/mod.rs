//! From outlines to pixels.
//!
//! ```text
//! drawing, group ── build ── scene ── compose ── picture ── png
//!                              │        │   └─── canvas
//!                            fill     surface, shader
//!                              │        │
//!          exact, skia ── coverage ── tiles
//!            └── glyphs ── kinds, field ── mask
//! ```

mod bits;
mod build;
mod canvas;
mod compose;
mod coverage;
mod exact;
mod field;
mod fill;
mod glyphs;
mod hsl;
mod image;
mod kinds;
mod mask;
mod picture;
pub(crate) mod png;
mod scan;
mod scene;
mod shader;
mod skia;
mod store;
mod surface;
mod tiles;

pub use canvas::Canvas;
pub use glyphs::GlyphRasterizer;
pub use image::{Image, PixelFormat};
pub use mask::Mask;
