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
mod input;
mod layout;
mod lines;
mod runs;
mod shaper;
mod sheet;
mod typesetter;

pub use atlas::{Atlas, AtlasBuilder};
pub use input::{open, read};
pub use layout::{Layout, PlacedGlyph};
pub use typesetter::{Align, Direction, Typesetter};

use crate::limits::Limit;

const CHARACTERS: Limit = Limit::new(1_000_000, "characters in a text");
const GLYPHS: Limit = Limit::new(2_000_000, "glyphs and colour layers in a text");
