//! One glyph of a layout.

use kurbo::Point;

use crate::font::GlyphId;

/// Which glyph goes where.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedGlyph {
    /// 0 for the typesetter's first font, 1 for its first fallback, and so on: its place among the
    /// [`Layout::fonts`](super::Layout::fonts).
    pub font: usize,
    /// The glyph in that font.
    pub glyph: GlyphId,
    /// The pixels per em.
    pub size: f64,
    /// Where the glyph's origin is. It is on whole pixels only as far as hinting or bitmaps need it.
    pub origin: Point,
}
