//! A font's own [bitmaps](https://learn.microsoft.com/typography/opentype/spec/ebdt), in black and
//! white or in grey. A strike is the set of bitmaps for one size.
//!
//! A bitmap is traced into an outline, so that it goes through the same stages as any other glyph.

use std::borrow::Cow;

use kurbo::{BezPath, Rect, Shape as _};
use read_fonts::model::glyph::bitmap::Mask;
use read_fonts::tables::bitmap::{BitmapContent, BitmapDataFormat, BitmapMetrics, BitmapSize};
use read_fonts::tables::{ebdt::Ebdt, eblc::Eblc};
use read_fonts::{FontData, FontRead};

use super::Face;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The tables that hold bitmaps: OpenType's, and Apple's of the same layout.
pub(super) const TABLES: [&[u8; 4]; 2] = [b"EBDT", b"bdat"];

const STRIKES: Limit = Limit::new(256, "bitmap strikes in a font");
const COMPONENTS: Limit = Limit::new(64, "components in a bitmap");

/// One glyph of a strike. Lengths are in the strike's pixels.
pub(in crate::font) struct Bitmap {
    /// The strike's pixels per em, across and up.
    pub(in crate::font) size: [f64; 2],
    pub(in crate::font) advance: f64,
    left: f64,
    top: f64,
    width: usize,
    /// From 0 to 255, top row first.
    levels: Vec<u8>,
}

struct Strike<'a> {
    header: &'a BitmapSize,
    index: FontData<'a>,
    data: &'a Ebdt<'a>,
}

impl Face {
    /// The index of the strikes, and their data.
    fn strike_tables(&self) -> Option<(&[u8], &[u8])> {
        let pair = |index, data| self.table(index).zip(self.table(data));
        pair(b"EBLC", b"EBDT").or_else(|| pair(b"bloc", b"bdat"))
    }

    /// Whether there is a strike of just this size.
    #[cfg(feature = "text")]
    pub(in crate::font) fn has_strike(&self, size: f64) -> bool {
        let index =
            self.strike_tables().and_then(|(index, _)| Eblc::read(FontData::new(index)).ok());
        index.is_some_and(|index| {
            index.bitmap_sizes().iter().any(|own| f64::from(own.ppem_y()) == size)
        })
    }

    /// A glyph's bitmap from the smallest strike that is at least `size`, or else the largest.
    pub(in crate::font) fn bitmap(&self, glyph: u16, size: f64) -> Result<Option<Bitmap>> {
        let Some((index, data)) = self.strike_tables() else { return Ok(None) };
        let index = completed(index);
        let index = Eblc::read(FontData::new(&index)).map_err(|_| broken())?;
        let data = Ebdt::read(FontData::new(data)).map_err(|_| broken())?;
        STRIKES.check(index.bitmap_sizes().len() as f64)?;
        let has_glyph = |header: &&BitmapSize| {
            let place = header.location(index.offset_data(), glyph.into());
            header.ppem_x().min(header.ppem_y()) > 0 && place.is_ok_and(|place| !place.is_empty())
        };
        let best = index.bitmap_sizes().iter().filter(has_glyph).min_by_key(|header| {
            let own = header.ppem_y();
            if f64::from(own) >= size { (0, own) } else { (1, u8::MAX - own) }
        });
        let strike = best.map(|header| Strike { header, index: index.offset_data(), data: &data });
        strike.map(|strike| strike.read(glyph, &mut 0)).transpose()
    }
}

/// The index, with zeros for the last few offsets if it is cut short, as Mona's is. Without them the
/// whole of its last strike would be unreadable.
fn completed(index: &[u8]) -> Cow<'_, [u8]> {
    const MOST_MISSING: usize = 64;
    let last = Eblc::read(FontData::new(index)).ok().and_then(|own| own.bitmap_sizes().last());
    let end = last.map_or(0, |own| {
        own.index_subtable_list_offset().saturating_add(own.index_subtable_list_size())
    });
    match (end as usize).saturating_sub(index.len()) {
        missing @ 1..=MOST_MISSING => [index, &[0; MOST_MISSING][..missing]].concat().into(),
        _ => index.into(),
    }
}

fn broken() -> Error {
    Error::invalid("its bitmap in the EBDT or EBLC table is broken")
}

impl Strike<'_> {
    fn read(&self, glyph: u16, components: &mut usize) -> Result<Bitmap> {
        let place = self.header.location(self.index, glyph.into());
        let image = place.and_then(|place| self.data.data(&place)).map_err(|_| broken())?;
        let (width, height, left, top, advance) = match &image.metrics {
            BitmapMetrics::Small(m) => (m.width, m.height, m.bearing_x(), m.bearing_y(), m.advance),
            BitmapMetrics::Big(m) => {
                (m.width, m.height, m.hori_bearing_x(), m.hori_bearing_y(), m.hori_advance)
            }
        };
        let mut bitmap = Bitmap {
            size: [self.header.ppem_x().into(), self.header.ppem_y().into()],
            advance: advance.into(),
            left: left.into(),
            top: top.into(),
            width: width.into(),
            levels: vec![0; usize::from(width) * usize::from(height)],
        };
        match image.content {
            BitmapContent::Data(format, bytes) => {
                let (depth, packed) =
                    (self.header.bit_depth(), format == BitmapDataFormat::BitAligned);
                let mask = Mask::new(bytes, width.into(), height.into(), depth, packed);
                mask.filter(|mask| mask.decode_into(&mut bitmap.levels)).ok_or_else(broken)?;
            }
            BitmapContent::Composite(parts) => {
                for part in parts {
                    *components = COMPONENTS.check((*components + 1) as f64)?;
                    let own = self.read(part.glyph_id().to_u16(), components)?;
                    bitmap.overlay(&own, part.x_offset().into(), part.y_offset().into());
                }
            }
        }
        Ok(bitmap)
    }
}

impl Bitmap {
    pub(in crate::font) fn has_ink(&self) -> bool {
        self.levels.iter().any(|&level| level > 0)
    }

    fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.levels.chunks(self.width.max(1))
    }

    /// Adds a component whose top left corner is at a column and row of this bitmap.
    fn overlay(&mut self, part: &Self, left: isize, top: isize) {
        for (y, row) in (top..).zip(part.rows()).filter(|(y, _)| *y >= 0) {
            for (x, &level) in (left..self.width as isize).zip(row).filter(|(x, _)| *x >= 0) {
                if let Some(own) = self.levels.get_mut(y as usize * self.width + x as usize) {
                    *own = level.max(*own);
                }
            }
        }
    }

    /// Replaces `path` with a box for each run of pixels, at `em` units to the em. The box of a grey
    /// pixel is as much of its height as gives the same coverage.
    pub(in crate::font) fn trace(&self, em: f64, path: &mut BezPath) {
        path.truncate(0);
        let [across, up] = self.size.map(|size| em / size);
        for (below, row) in self.rows().enumerate() {
            let (mut x, middle) = (self.left, self.top - below as f64 - 0.5);
            for run in row.chunk_by(|a, b| a == b) {
                let (end, half) = (x + run.len() as f64, f64::from(run[0]) / 510.0);
                if half > 0.0 {
                    let [bottom, top] = [middle - half, middle + half].map(|y| y * up);
                    path.extend(
                        Rect::new(x * across, bottom, end * across, top).path_elements(0.0),
                    );
                }
                x = end;
            }
        }
    }
}
