//! What a scene is made of, with no pixels.

mod color;

pub use color::Color;
