//! A font's glyphs at one size: hinted or from a strike, emboldened and slanted.

use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};

use kurbo::{Affine, BezPath, Vec2};
use skrifa::{HintOptions, RasterTarget, ScalerFont};

use super::embolden::embolden;
use super::face::Ends;
use super::{Font, GlyphId, Hinting, MaskKind, MaskOptions, check_size};
use crate::error::Result;

/// The hinters work in fixed point. Outside these sizes they would only lose precision.
const HINTED_SIZES: RangeInclusive<f64> = 1.0..=2048.0;

/// Makes outlines in pixels, with y up. Setting it up runs the font's programs for the size.
pub(crate) struct Scaler {
    font: Font,
    size: f64,
    options: MaskOptions,
    hinter: Option<ScalerFont>,
}

// As for a face: the hinter is set up once, and then only read.
impl UnwindSafe for Scaler {}
impl RefUnwindSafe for Scaler {}

impl Scaler {
    pub(crate) fn new(font: &Font, size: f64, options: MaskOptions) -> Result<Self> {
        options.check()?;
        let is_hinted = options.hinting != Hinting::None && HINTED_SIZES.contains(&size);
        let hinter = is_hinted.then(|| font.face.hinter(size, hint_options(font, &options)));
        Ok(Self { font: font.clone(), size: check_size(size)?, options, hinter })
    }

    pub(crate) fn size(&self) -> f64 {
        self.size
    }

    #[cfg(feature = "text")]
    pub(crate) fn options(&self) -> MaskOptions {
        self.options
    }

    /// A glyph's advance.
    #[cfg(feature = "text")]
    pub(crate) fn advance(&self, glyph: GlyphId) -> Result<f64> {
        self.outline(glyph, &mut BezPath::new())
    }

    /// A glyph's outline.
    #[cfg(feature = "text")]
    pub(crate) fn path(&self, glyph: GlyphId) -> Result<BezPath> {
        let mut path = BezPath::new();
        self.outline(glyph, &mut path).map(|_| path)
    }

    /// Replaces `path` with a glyph's outline, and returns its advance.
    pub(crate) fn outline(&self, glyph: GlyphId, path: &mut BezPath) -> Result<f64> {
        let id = self.font.checked(glyph)?;
        self.styled(id, path).map_err(|cause| self.font.in_glyph(glyph, &cause))
    }

    fn styled(&self, glyph: u16, path: &mut BezPath) -> Result<f64> {
        let MaskOptions { hinting, embolden: weight, slant, .. } = self.options;
        let mut growth = Vec2::splat(weight * self.size);
        let mut advance = match self.read(glyph, path)? {
            Read::Outline { advance } => advance,
            Read::Bitmap { advance, pixel } => {
                growth = Vec2::new((growth.x / pixel).ceil() * pixel, 0.0);
                advance
            }
        };
        if hinting != Hinting::None {
            // Tops that the hinter has put on the grid stay on it.
            growth.y = growth.y.floor();
        }
        if weight > 0.0 {
            embolden(path, growth)?;
            advance += if advance > 0.0 { growth.x } else { 0.0 };
        }
        if slant != 0.0 {
            path.apply_affine(Affine::skew(self.options.shear(), 0.0));
        }
        Ok(advance)
    }

    fn read(&self, glyph: u16, path: &mut BezPath) -> Result<Read> {
        let (face, size) = (&self.font.face, self.size);
        let is_bitmap = face.is_bitmap(glyph);
        if (is_bitmap || self.options.strikes)
            && let Some(bitmap) = face.bitmap(glyph, size)?
            && (self.options.strikes && bitmap.size[1] == size
                || is_bitmap && (bitmap.has_ink() || face.format() == "bitmap"))
        {
            bitmap.trace(size, path);
            let pixel = size / bitmap.size[0];
            return Ok(Read::Bitmap { advance: bitmap.advance * pixel, pixel });
        }
        let scale = size / face.units_per_em();
        let linear = || face.advance(glyph) * scale;
        path.truncate(0);
        let hinted = self.hinter.as_ref().map(|hinter| face.read_hinted(hinter, glyph, path));
        let advance = hinted.transpose()?.flatten();
        // Only the unhinted reader tells a blank from a glyph that is broken or in colour.
        if path.elements().is_empty() {
            face.read_outline(glyph, size, Ends::Closed, path)?;
            path.apply_affine(Affine::scale(scale));
        }
        let own = advance.filter(|_| self.options.hinting == Hinting::Full);
        Ok(Read::Outline { advance: own.unwrap_or_else(linear) })
    }
}

/// Whether a font's glyphs are meant to stand on whole pixels, across and up.
#[cfg(feature = "text")]
#[derive(Clone, Copy)]
pub(crate) struct PixelGrid([bool; 2]);

#[cfg(feature = "text")]
impl PixelGrid {
    pub(crate) fn new(font: &Font, size: f64, options: &MaskOptions) -> Self {
        let has_pixels = options.kind == MaskKind::Mono
            || font.face.has_strikes()
                && (font.format() == "bitmap" || options.strikes && font.face.has_strike(size));
        let hinting = options.hinting;
        Self([has_pixels || hinting == Hinting::Full, has_pixels || hinting != Hinting::None])
    }

    /// A distance across, in whole pixels if it must be.
    pub(crate) fn across(self, pixels: f64) -> f64 {
        if self.0[0] { (pixels + 0.5).floor() } else { pixels }
    }

    /// A distance up, in whole pixels if it must be.
    pub(crate) fn up(self, pixels: f64) -> f64 {
        if self.0[1] { (pixels + 0.5).floor() } else { pixels }
    }

    pub(crate) fn snap(self, offset: Vec2) -> Vec2 {
        Vec2::new(self.across(offset.x), self.up(offset.y))
    }
}

/// Where a glyph came from. Lengths are in pixels at the size asked for.
enum Read {
    Outline { advance: f64 },
    Bitmap { advance: f64, pixel: f64 },
}

fn hint_options(font: &Font, options: &MaskOptions) -> HintOptions {
    if options.hinting == Hinting::Light {
        return HintOptions::auto().with_target(RasterTarget::Light);
    }
    let target = match options.kind {
        MaskKind::Mono => RasterTarget::Mono,
        MaskKind::LcdRgb | MaskKind::LcdBgr => RasterTarget::Lcd,
        _ => RasterTarget::Normal,
    };
    // skrifa does not run the hints of Type 1.
    let engine =
        if font.format() == "Type 1" { HintOptions::auto() } else { HintOptions::auto_fallback() };
    engine.with_target(target).with_classic_cleartype(true)
}
