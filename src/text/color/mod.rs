//! Colour glyphs, each as a [`Group`] in font units.
//!
//! A font may hold a glyph in several forms. COLR comes first, then SVG, then bitmaps.

mod bitmap;
mod colr;
mod gradient;
mod svg;
mod work;

use crate::error::Result;
use crate::font::{Font, GlyphId};
use crate::outline::OutlineMode;
use crate::paint::{Color, Group};
pub(super) use svg::Documents;

/// What a colour glyph is drawn with.
#[derive(Clone, Copy)]
pub(super) struct Options {
    /// A font that has no such palette uses its first.
    pub(super) palette: u16,
    /// The text's own colour, which a glyph may use.
    pub(super) foreground: Color,
    /// The pixels per em, which choose among a font's bitmaps.
    pub(super) size: f64,
    pub(super) outline: OutlineMode,
}

#[derive(Clone, Debug)]
pub(super) struct ColorGlyph {
    pub(super) group: Group,
    pub(super) uses_foreground: bool,
    pub(super) is_bitmap: bool,
    /// What it costs: its pixels, the shapes that it paints, and their lines and curves.
    pub(super) pixels: usize,
    pub(super) shapes: usize,
    pub(super) spans: usize,
}

impl ColorGlyph {
    /// A glyph's colour form, if it has one.
    pub(super) fn read(
        font: &Font,
        documents: &Documents,
        glyph: GlyphId,
        options: Options,
    ) -> Result<Option<Self>> {
        font.checked(glyph)?;
        let found = colr::read(font, glyph, options)
            .or_else(|| documents.read(font, glyph, options))
            .or_else(|| bitmap::read(font, glyph, options.size));
        found.transpose().map_err(|error| font.in_glyph(glyph, &error))
    }
}

/// The colours of a font's palette.
fn palette(font: &Font, index: u16) -> Vec<Color> {
    let all = font.face.model().palettes();
    let own = all.get(index.into()).or_else(|| all.get(0));
    let records = own.iter().flat_map(|palette| palette.colors());
    records.map(|own| Color::rgba(own.red, own.green, own.blue, own.alpha)).collect()
}
