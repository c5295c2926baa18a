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
mod grid_fit;
mod image;
mod ink;
mod input;
mod layout;
mod line;
mod lines;
mod masks;
mod member;
mod placed;
mod runs;
mod shaper;
mod sheet;
mod strokes;
mod typesetter;
mod wrap;

pub use atlas::{Atlas, AtlasBuilder, AtlasJson};
pub use image::GlyphImage;
pub use input::{decode, open, read};
pub use layout::Layout;
pub use placed::PlacedGlyph;
pub use runs::Direction;
pub use typesetter::{Align, Typesetter};

use crate::limits::Limit;

const CHARACTERS: Limit = Limit::new(1_000_000, "characters in a text");
const GLYPHS: Limit = Limit::new(2_000_000, "glyphs and colour layers in a text");

/// A glyph that is past a limit has taken all the work that the limit allows. A job may pass over a
/// few, but a small font can hold thousands.
const REFUSED_GLYPHS: Limit = Limit::new(64, "glyphs that are themselves past a limit");
