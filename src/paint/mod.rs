//! What a scene is made of, with no pixels.

mod color;
mod style;

pub use color::Color;
pub use style::{Length, Stroke, Style};
