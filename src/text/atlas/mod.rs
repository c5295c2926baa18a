//! Glyph masks packed into pages, with what it takes to set text from them.

mod entries;
mod kerning;
mod msdf_atlas_gen;
mod pack;
mod write;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::Vec2;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Typesetter;
use super::lines::Heights;
use super::shaper::{Shaped, describe};
use crate::error::{Error, Result, Warning};
use crate::font::{Font, Hinting, MaskKind, PixelGrid, check_size};
use crate::limits::Limit;
use crate::paint::Color;
use crate::raster::{GlyphRasterizer, Mask};
use entries::Entry;
use kerning::Pair;
use pack::{Packing, Place};

const PAGE_SIDE: Limit = Limit::new(8192, "pixels on a side of an atlas page");
const PIXELS: Limit = Limit::new(1 << 29, "pixels in an atlas");
const SUBPIXELS: Limit = Limit::new(16, "subpixel positions");

/// The layout of an atlas's JSON file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AtlasJson {
    /// Fairline's own, in pixels.
    #[default]
    Fairline,
    /// That of msdf-atlas-gen, in ems. It holds one page, and one position for each glyph.
    MsdfAtlasGen,
}

/// The settings for an [`Atlas`]. Hinting and the kind of mask, such as a distance field, come from
/// [`Typesetter::options`].
///
/// ```
/// use fairline::Font;
/// use fairline::text::{AtlasBuilder, Typesetter};
///
/// let typesetter = Typesetter::new(&Font::builtin()).size(32.0);
/// let atlas = AtlasBuilder::new(&typesetter).padding(2).build(' '..='~')?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("sans");
/// atlas.save(path)?; // sans.png, sans.json and sans.fnt
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AtlasBuilder {
    typesetter: Typesetter,
    padding: u32,
    page_size: u32,
    subpixels: u32,
    kerning: bool,
    alpha: bool,
    json: AtlasJson,
}

/// Pages of glyph masks, with metrics and kerning. [`AtlasBuilder`] makes one.
#[derive(Debug)]
pub struct Atlas {
    settings: AtlasBuilder,
    heights: [f64; 3],
    entries: Vec<Entry>,
    /// For each distinct glyph, one mask for each subpixel position. That of a colour glyph is RGBA.
    masks: Vec<Mask>,
    packing: Packing,
    kerning: Vec<Pair>,
    warnings: Vec<Warning>,
}

impl AtlasBuilder {
    /// An atlas of the typesetter's fonts, at its size and with its features and palette.
    pub fn new(typesetter: &Typesetter) -> Self {
        let typesetter = typesetter.clone();
        Self {
            typesetter,
            padding: 1,
            page_size: 1024,
            subpixels: 1,
            kerning: true,
            alpha: false,
            json: AtlasJson::default(),
        }
    }

    /// Sets the blank pixels on each side of every mask. The default is 1.
    pub fn padding(self, padding: u32) -> Self {
        Self { padding, ..self }
    }

    /// Sets the side of the square pages, 1024 by default. A single page is halved while all fits.
    pub fn page_size(self, page_size: u32) -> Self {
        Self { page_size, ..self }
    }

    /// Draws each glyph at this many evenly spaced positions across a pixel. The default is 1.
    pub fn subpixels(self, subpixels: u32) -> Self {
        Self { subpixels, ..self }
    }

    /// Says whether to list the kerning pairs, as is the default.
    pub fn kerning(self, kerning: bool) -> Self {
        Self { kerning, ..self }
    }

    /// Makes the pages white with coverage as alpha, and not grey with coverage as the level. An
    /// atlas that has a colour glyph is always so.
    pub fn alpha(self, alpha: bool) -> Self {
        Self { alpha, ..self }
    }

    /// Chooses the layout of the JSON file.
    pub fn json(self, json: AtlasJson) -> Self {
        Self { json, ..self }
    }

    /// Draws and packs the characters. Those that cannot be drawn are left out, with a warning.
    pub fn build(mut self, characters: impl IntoIterator<Item = char>) -> Result<Atlas> {
        let size = check_size(self.typesetter.size)?;
        self.check()?;
        let lost_colors = self.typesetter.palette.is_some() && !self.can_hold_colors();
        self.typesetter.palette.take_if(|_| lost_colors);
        let (mut entries, mut warnings) =
            entries::find(&mut self.typesetter, &characters.into_iter().collect())?;
        let has_color = |entry: &Entry| self.typesetter.fonts[entry.shaped.font].has_color();
        if lost_colors && entries.iter().any(has_color) {
            warnings
                .push(Warning::new("an atlas of this kind holds only plain outlines, not colours"));
        }
        self.alpha |= entries.iter().any(|entry| entry.is_color);
        let grid = PixelGrid::new(self.typesetter.font(0), size, &self.typesetter.options);
        let (mut firsts, mut distinct) = (FxHashMap::default(), Vec::new());
        for entry in &mut entries {
            let Shaped { font, glyph, offset, .. } = entry.shaped;
            let key = (font, glyph, offset.x.to_bits(), offset.y.to_bits());
            entry.first_mask = *firsts.entry(key).or_insert_with(|| {
                distinct.push(*entry);
                (distinct.len() - 1) * self.subpixels as usize
            });
        }
        let masks = self.masks(&distinct)?;
        let sizes: Vec<_> = masks.iter().map(|mask| (mask.width(), mask.height())).collect();
        let packing = Packing::new(&sizes, self.padding, self.page_size);
        PIXELS.check(packing.pages as f64 * f64::from(packing.side).powi(2))?;
        if self.json == AtlasJson::MsdfAtlasGen && packing.pages > 1 {
            return Err(Error::invalid(format!(
                "msdf-atlas-gen's layout holds one page, and these glyphs fill {}; \
                 raise `AtlasBuilder::page_size`",
                packing.pages
            )));
        }
        let mut kerning =
            if self.kerning { kerning::pairs(&self.typesetter, &entries)? } else { Vec::new() };
        kerning.retain_mut(|pair| {
            pair.amount = grid.across(pair.amount);
            pair.amount != 0.0
        });
        let fonts: BTreeSet<_> = entries.iter().map(|entry| entry.shaped.font).chain([0]).collect();
        let Heights { above, below, step } = Heights::new(&self.typesetter, fonts.into_iter())?;
        let heights = [above, -below, step].map(|ems| grid.up(ems * size));
        Ok(Atlas { settings: self, heights, entries, masks, packing, kerning, warnings })
    }

    fn check(&self) -> Result<()> {
        let options = self.typesetter.options;
        let is_foreign = self.json == AtlasJson::MsdfAtlasGen;
        let is_lcd = matches!(options.kind, MaskKind::LcdRgb | MaskKind::LcdBgr);
        let count =
            PAGE_SIDE.check(self.page_size.into())? * SUBPIXELS.check(self.subpixels.into())?;
        let cause = if count == 0 {
            "an atlas's page size and subpixels must be above zero"
        } else if self.alpha && options.kind.channels() > 1 {
            "`AtlasBuilder::alpha` is for masks of one channel, and these have three"
        } else if self.subpixels > 1 && options.hinting == Hinting::Full {
            "`AtlasBuilder::subpixels` would undo `MaskOptions::hinting(Hinting::Full)`, \
             which puts each glyph on a whole pixel"
        } else if is_foreign && (self.subpixels > 1 || is_lcd) {
            "msdf-atlas-gen's layout holds neither subpixel positions nor LCD coverage"
        } else {
            return Ok(());
        };
        Err(Error::invalid(cause))
    }

    /// Colour glyphs can share a page only with plain coverage.
    fn can_hold_colors(&self) -> bool {
        let options = self.typesetter.options;
        options.kind == MaskKind::Grey && options.stroke == 0.0 && self.json == AtlasJson::Fairline
    }

    fn masks(&self, entries: &[Entry]) -> Result<Vec<Mask>> {
        let Typesetter { ref fonts, size, outline, options, .. } = self.typesetter;
        let room = self.page_size.saturating_sub(self.padding.saturating_mul(2));
        let pixels = AtomicUsize::new(0);
        // Each glyph is used once, so a cache need only last through its subpixel positions.
        let rasterizers = || -> Vec<_> {
            let new = |font| {
                GlyphRasterizer::new(font).outline(outline).options(options).cache_bytes(1 << 20)
            };
            fonts.iter().map(|member| new(&member.font)).collect()
        };
        let draw = |rasterizers: &mut Vec<GlyphRasterizer>, index: usize| {
            let Entry { character, shaped: Shaped { font, glyph, .. }, offset, is_color, .. } =
                entries[index / self.subpixels as usize];
            let shift = (index % self.subpixels as usize) as f64 / f64::from(self.subpixels);
            let offset = offset + Vec2::new(shift, 0.0);
            let mask = match is_color {
                true => self.typesetter.image_of(font, glyph, offset, Color::WHITE)?.0,
                false => rasterizers[font].rasterize_glyph(glyph, size, offset)?,
            };
            if mask.width().max(mask.height()) > room {
                let (character, side, padding) =
                    (describe(character), self.page_size, self.padding);
                return Err(Error::invalid(format!(
                    "{character} is {}×{} pixels, too large for a page of {side} with a padding of {padding}",
                    mask.width(),
                    mask.height()
                )));
            }
            if pixels.fetch_add(mask.data().len(), Ordering::Relaxed) > PIXELS.most {
                return Err(PIXELS.exceeded());
            }
            Ok(mask)
        };
        (0..entries.len() * self.subpixels as usize)
            .into_par_iter()
            .map_init(rasterizers, draw)
            .collect()
    }
}

impl Atlas {
    /// What was left out or simplified.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The typesetter's fonts, and after them the installed ones that the characters needed.
    pub fn fonts(&self) -> Vec<Font> {
        self.settings.typesetter.all_fonts()
    }

    fn has_color(&self) -> bool {
        self.entries.iter().any(|entry| entry.is_color)
    }

    /// An entry's masks, one for each subpixel position, and where they are.
    fn cells(&self, entry: &Entry) -> impl Iterator<Item = (&Mask, Place)> {
        let range = entry.first_mask..entry.first_mask + self.settings.subpixels as usize;
        range.map(|index| (&self.masks[index], self.packing.places[index]))
    }
}
