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
//!
//! | Word | Meaning |
//! |---|---|
//! | level | Coverage or a channel, from 0 to 255. `fearless_simd::Level` is a set of instructions |
//! | window | The part of a picture that one thread paints at a time |
//! | tile | 16×4 pixels of a window. An `Area` is a box of them |
//! | boundary | The edges of a fill that have ink on one side only |
//! | cover | One fill's coverage in one window |
//! | pass | One fill painted in one *ink*: a colour or a shader |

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
