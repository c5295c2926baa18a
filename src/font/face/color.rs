//! Glyphs that are more than one outline: colour layers, and the kinds that cannot be drawn.

use ttf_parser::GlyphId;

use super::Face;
use super::bytes::{Bytes, range_order};

/// The tables that can hold a glyph in some other form than an outline.
pub(super) const TABLES: [&[u8; 4]; 7] =
    [b"COLR", b"SVG ", b"sbix", b"CBDT", b"EBDT", b"bdat", b"VARC"];

impl Face {
    /// A glyph's [COLRv0](https://learn.microsoft.com/typography/opentype/spec/colr) layer records.
    pub(super) fn layer_records(&self, glyph: u16) -> Option<&[u8]> {
        let colr = self.table(b"COLR")?;
        let order = |record: &[u8]| Some(record.u16(0)?.cmp(&glyph.into()));
        let base = colr.search((colr.u32(4)?, colr.u16(2)?, 6), order)?;
        colr.part(colr.u32(8)? + 4 * base.u16(2)?, 4 * base.u16(4)?).filter(|all| !all.is_empty())
    }

    /// The form of a glyph that cannot be drawn, if it has one. Plain bitmaps only repeat an
    /// outline at small sizes, so they count only for a glyph that `is_blank`.
    pub(crate) fn undrawable(&self, glyph: u16, is_blank: bool) -> Option<&'static str> {
        let (tables, id) = (self.parsed().tables(), GlyphId(glyph));
        let in_strike = |table: Option<ttf_parser::cbdt::Table>| {
            table.is_some_and(|table| table.get(id, u16::MAX).is_some())
        };
        let strike = tables.sbix.and_then(|table| table.best_strike(u16::MAX));
        if self.has_paint(glyph).is_some() {
            Some("COLRv1 paint")
        } else if self.parsed().glyph_svg_image(id).is_some() {
            Some("an SVG image")
        } else if strike.is_some_and(|strike| strike.get(id).is_some()) || in_strike(tables.cbdt) {
            Some("a colour bitmap")
        } else if self.has_variable_components(glyph).is_some() {
            Some("variable components (VARC)")
        } else {
            let has_bitmap = in_strike(tables.ebdt) || in_strike(tables.bdat);
            let is_space = || [' ', '\u{a0}'].iter().any(|&space| self.glyph(space) == Some(glyph));
            (is_blank && (has_bitmap || self.format() == "bitmap") && !is_space())
                .then_some("a bitmap")
        }
    }

    fn has_paint(&self, glyph: u16) -> Option<()> {
        let colr = self.table(b"COLR").filter(|colr| colr.u16(0) >= Some(1))?;
        let list = colr.u32(14).filter(|&at| at > 0)?;
        let order = |record: &[u8]| Some(record.u16(0)?.cmp(&glyph.into()));
        colr.search((list + 4, colr.u32(list)?, 6), order).map(drop)
    }

    fn has_variable_components(&self, glyph: u16) -> Option<()> {
        let varc = self.table(b"VARC")?;
        let coverage = varc.get(varc.u32(4)?..)?;
        let (size, last) = if coverage.u16(0)? == 1 { (2, 0) } else { (6, 2) };
        let order = |range: &[u8]| Some(range_order(range.u16(0)?, range.u16(last)?, glyph.into()));
        coverage.search((4, coverage.u16(2)?, size), order).map(drop)
    }

    /// How many colour palettes there are.
    pub(crate) fn palettes(&self) -> u16 {
        self.table(b"CPAL").and_then(|cpal| cpal.u16(4)).unwrap_or(0) as u16
    }

    /// A glyph's colour layers from the bottom up. One without a colour has the text's own.
    #[cfg(feature = "text")]
    pub(crate) fn layers(
        &self,
        glyph: u16,
        palette: u16,
    ) -> crate::error::Result<Vec<(u16, Option<[u8; 4]>)>> {
        const FOREGROUND: u16 = 0xffff;
        let colors = self.table(b"CPAL").and_then(ttf_parser::cpal::Table::parse);
        let layer = |record: &[u8]| {
            let color = match record.u16(2)? as u16 {
                FOREGROUND => None,
                entry => Some(colors?.get(palette, entry)?),
            };
            Some((record.u16(0)? as u16, color.map(|c| [c.red, c.green, c.blue, c.alpha])))
        };
        let layers = self.layer_records(glyph).unwrap_or_default().chunks(4).map(layer);
        let missing = || crate::error::Error::invalid("the CPAL table lacks one of its colours");
        layers.collect::<Option<_>>().ok_or_else(missing)
    }
}
