//! Shaped glyphs with the advances and offsets that hinting, strikes, bold and slant give them.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::member::Member;
use super::shaper::Shaped;
use crate::error::Result;
use crate::font::{GlyphId, MaskOptions, PixelGrid, Scaler};

/// The fonts of one job, each set up once for each size.
pub(super) struct GridFitter {
    options: MaskOptions,
    sized: FxHashMap<(usize, u64), SizedFont>,
}

struct SizedFont {
    scaler: Arc<Scaler>,
    grid: PixelGrid,
    /// In pixels.
    advances: FxHashMap<GlyphId, f64>,
}

impl GridFitter {
    pub(super) fn new(options: MaskOptions) -> Result<Self> {
        options.check()?;
        Ok(Self { options, sized: FxHashMap::default() })
    }

    /// Changes glyphs, which come from left to right, for one size. Their kerning is kept.
    pub(super) fn fit<'a>(
        &mut self,
        fonts: &[Member],
        size: f64,
        glyphs: impl Iterator<Item = &'a mut Shaped>,
    ) -> Result<()> {
        // The cluster of the last letter, and how much longer its advance has become.
        let mut letter = (0, 0.0);
        for shaped in glyphs {
            let font = &fonts[shaped.font].font;
            if self.options == MaskOptions::default() && !font.face.has_strikes() {
                continue;
            }
            let sized = match self.sized.entry((shaped.font, size.to_bits())) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(SizedFont {
                    scaler: fonts[shaped.font].scaler(size, self.options)?,
                    grid: PixelGrid::new(font, size, &self.options),
                    advances: FxHashMap::default(),
                }),
            };
            if shaped.advance != 0.0 {
                let linear = font.advance(shaped.glyph) / font.units_per_em();
                // Whatever is wrong with a glyph is told when it is drawn.
                let scaled = || sized.scaler.advance(shaped.glyph).unwrap_or(linear * size);
                let own = *sized.advances.entry(shaped.glyph).or_insert_with(scaled);
                let kerning = (shaped.advance - linear) * size;
                let advance = (sized.grid.across(own) + sized.grid.across(kerning)) / size;
                letter = (shaped.cluster, advance - shaped.advance);
                // Mere rounding must not make this advance differ from the same one unfitted.
                if letter.1.abs() > 4.0 * f64::EPSILON {
                    shaped.advance = advance;
                }
            } else if shaped.cluster == letter.0 {
                // A mark is placed back from the end of its letter's advance.
                shaped.offset.x -= letter.1;
            }
            shaped.offset.x += shaped.offset.y * self.options.shear();
        }
        Ok(())
    }
}
