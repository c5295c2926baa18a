//! Shaping and laying out text, and making sheets and atlases of glyphs.
//!
//! ```
//! use fairline::text::Typesetter;
//! use fairline::{Font, Style};
//!
//! let layout = Typesetter::new(&Font::builtin()).size(48.0).layout("Fairline")?;
//! let picture = layout.drawing(Style::default()).render()?;
//! assert!(f64::from(picture.width()) > layout.width());
//! # Ok::<(), fairline::Error>(())
//! ```

mod atlas;
mod color;
mod fallback;
mod fitting;
mod image;
mod ink;
mod input;
mod layout;
mod line;
mod lines;
mod masks;
mod member;
mod runs;
mod shaper;
mod sheet;
mod strokes;
mod typesetter;
mod wrap;

pub use atlas::{Atlas, AtlasBuilder, AtlasJson};
pub use image::GlyphImage;
pub use input::{decode, open, read};
pub use layout::{Layout, PlacedGlyph};
pub use typesetter::{Align, Direction, Typesetter};

use crate::limits::Limit;

const CHARACTERS: Limit = Limit::new(1_000_000, "characters in a text");
const GLYPHS: Limit = Limit::new(2_000_000, "glyphs and colour layers in a text");
