//! Glyphs of the [SVG table](https://learn.microsoft.com/typography/opentype/spec/svg).

use read_fonts::TableProvider;

use super::{ColorGlyph, Options};
use crate::error::{Error, Result};
use crate::font::{Font, GlyphId};

#[derive(Default)]
pub(in crate::text) struct Documents;

impl Documents {
    pub(super) fn read(
        &self,
        font: &Font,
        glyph: GlyphId,
        _: Options,
    ) -> Option<Result<ColorGlyph>> {
        font.face.model().tables().svg().ok()?.glyph_data(glyph.0.into())?;
        Some(Err(Error::unsupported("its SVG image cannot be drawn")))
    }
}
