//! Glyphs that are more than one outline: which form they have, and their colour layers.

use skrifa::GlyphSourceOrder;
use ttf_parser::GlyphId;

use super::Face;
use super::bytes::Bytes;

/// The tables that can hold a glyph in colour.
pub(super) const TABLES: [&[u8; 4]; 4] = [b"COLR", b"SVG ", b"sbix", b"CBDT"];

impl Face {
    /// A glyph's [COLRv0](https://learn.microsoft.com/typography/opentype/spec/colr) layer records.
    pub(super) fn layer_records(&self, glyph: u16) -> Option<&[u8]> {
        let colr = self.table(b"COLR")?;
        let order = |record: &[u8]| Some(record.u16(0)?.cmp(&glyph.into()));
        let base = colr.search((colr.u32(4)?, colr.u16(2)?, 6), order)?;
        colr.part(colr.u32(8)? + 4 * base.u16(2)?, 4 * base.u16(4)?).filter(|all| !all.is_empty())
    }

    /// Whether it has a table of colour glyphs.
    #[cfg(feature = "text")]
    pub(crate) fn has_color(&self) -> bool {
        TABLES.into_iter().any(|tag| self.table(tag).is_some())
    }

    /// The name of a glyph's colour form, if it has one that is more than layers.
    pub(crate) fn color_form(&self, glyph: u16) -> Option<&'static str> {
        let svg = self.table(b"SVG ").and_then(ttf_parser::svg::Table::parse);
        let strikes = self.model().bitmap_strikes_with(GlyphSourceOrder::COLOR_BITMAPS);
        if self.has_paint(glyph).is_some() {
            Some("COLRv1 paint")
        } else if svg.is_some_and(|svg| svg.documents.find(GlyphId(glyph)).is_some()) {
            Some("an SVG image")
        } else {
            strikes.select_bitmap(glyph.into(), None).map(|_| "a colour bitmap")
        }
    }

    fn has_paint(&self, glyph: u16) -> Option<()> {
        let colr = self.table(b"COLR").filter(|colr| colr.u16(0) >= Some(1))?;
        let list = colr.u32(14).filter(|&at| at > 0)?;
        let order = |record: &[u8]| Some(record.u16(0)?.cmp(&glyph.into()));
        colr.search((list + 4, colr.u32(list)?, 6), order).map(drop)
    }

    /// How many colour palettes there are.
    pub(crate) fn palettes(&self) -> u16 {
        self.table(b"CPAL").and_then(|cpal| cpal.u16(4)).unwrap_or(0) as u16
    }

    /// A glyph's colour layers from the bottom up, unless it has COLRv1 paint in their place. One
    /// without a colour has the text's own.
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
        let records = self.layer_records(glyph).filter(|_| self.has_paint(glyph).is_none());
        let layers = records.unwrap_or_default().chunks(4).map(layer);
        let missing = || crate::error::Error::invalid("the CPAL table lacks one of its colours");
        layers.collect::<Option<_>>().ok_or_else(missing)
    }
}
