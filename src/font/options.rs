//! What may be asked of a glyph besides its plain outline and true coverage.

use crate::error::{Error, Result};

/// How an outline is fitted to the pixel grid, which makes small text crisper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hinting {
    /// The outline stays as it was designed.
    #[default]
    None,
    /// An automatic hinter moves points up and down only, so widths and spacing stay as designed.
    Light,
    /// The font's own instructions run, or the automatic hinter if it has none. Advances are whole
    /// pixels.
    Full,
}

/// What the bytes of a mask hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaskKind {
    /// The share of each pixel that is covered.
    #[default]
    Grey,
    /// 255 where a pixel's centre is inside and 0 elsewhere, with pixels added so that no thin stem
    /// drops out.
    Mono,
    /// Red, green and blue coverage, for a screen whose stripes are in that order from the left.
    LcdRgb,
    /// Red, green and blue coverage, for a screen whose stripes are in that order from the right.
    LcdBgr,
    /// A signed distance field. A level is 255 × (0.5 + d / range), clamped, where d is the distance
    /// in pixels from the pixel's centre to the outline, positive inside.
    Sdf,
    /// Three channels whose median is such a field, and keeps its corners when it is magnified.
    Msdf,
}

impl MaskKind {
    /// The bytes for each pixel: 1 or 3.
    pub fn channels(self) -> usize {
        if matches!(self, Self::LcdRgb | Self::LcdBgr | Self::Msdf) { 3 } else { 1 }
    }

    pub(crate) fn is_field(self) -> bool {
        matches!(self, Self::Sdf | Self::Msdf)
    }
}

/// How glyphs become masks. The default is the true coverage of the unhinted outline.
///
/// The steps apply in this order: strikes or hinting, emboldening, slant, stroke, kind, gamma. A
/// value outside its range is an error when a mask is drawn.
///
/// ```
/// use fairline::{Font, GlyphRasterizer, Hinting, MaskKind, MaskOptions};
///
/// let options = MaskOptions::new().hinting(Hinting::Light).kind(MaskKind::LcdRgb);
/// let mask = GlyphRasterizer::new(&Font::builtin()).options(options).rasterize('g', 13.0)?;
/// assert_eq!(mask.data().len() as u32, 3 * mask.width() * mask.height());
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct MaskOptions {
    pub(crate) hinting: Hinting,
    pub(crate) strikes: bool,
    pub(crate) embolden: f64,
    pub(crate) slant: f64,
    pub(crate) stroke: f64,
    pub(crate) kind: MaskKind,
    pub(crate) range: f64,
    pub(crate) gamma: f64,
}

impl Default for MaskOptions {
    fn default() -> Self {
        Self {
            hinting: Hinting::None,
            strikes: false,
            embolden: 0.0,
            slant: 0.0,
            stroke: 0.0,
            kind: MaskKind::Grey,
            range: 4.0,
            gamma: 1.0,
        }
    }
}

impl MaskOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the hinting. It applies from 1 to 2048 pixels per em.
    pub fn hinting(self, hinting: Hinting) -> Self {
        Self { hinting, ..self }
    }

    /// Prefers the font's own bitmaps at the sizes for which it has them. A glyph that has no
    /// outline is always drawn from its nearest bitmap.
    pub fn strikes(self, strikes: bool) -> Self {
        Self { strikes, ..self }
    }

    /// Makes every stem thicker by this share of the em, up to 0.25, and every advance as much
    /// longer. 0.04 looks bold.
    pub fn embolden(self, embolden: f64) -> Self {
        Self { embolden, ..self }
    }

    /// Leans glyphs to the right by this many degrees, from −60 to 60. 12 looks oblique.
    pub fn slant(self, slant: f64) -> Self {
        Self { slant, ..self }
    }

    /// Draws a line of this many pixels, up to 1024, centred on the edge of the ink, in place of the
    /// ink itself. Its joins are round. Paint it under the plain mask for outlined text.
    pub fn stroke(self, stroke: f64) -> Self {
        Self { stroke, ..self }
    }

    /// Chooses what the bytes hold.
    pub fn kind(self, kind: MaskKind) -> Self {
        Self { kind, ..self }
    }

    /// Sets the pixels from level 0 to level 255 of a distance field: from 0.5 to 1024, and 4 by
    /// default. The field reaches half as far from the outline.
    pub fn range(self, range: f64) -> Self {
        Self { range, ..self }
    }

    /// Raises grey and LCD coverage to the power 1 / `gamma`, where `gamma` is from 0.25 to 4. About
    /// 1.8 keeps the weight of light text on a dark ground.
    pub fn gamma(self, gamma: f64) -> Self {
        Self { gamma, ..self }
    }

    /// How far the slant moves a point across, for each unit up.
    pub(crate) fn shear(&self) -> f64 {
        self.slant.to_radians().tan()
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (what, value, least, most) in [
            ("the emboldening in ems", self.embolden, 0.0, 0.25),
            ("the slant in degrees", self.slant, -60.0, 60.0),
            ("the stroke of a mask in pixels", self.stroke, 0.0, 1024.0),
            ("the range of a distance field in pixels", self.range, 0.5, 1024.0),
            ("the gamma", self.gamma, 0.25, 4.0),
        ] {
            if !(least..=most).contains(&value) {
                let cause = format!("{what} must be from {least} to {most}, not {value:?}");
                return Err(Error::invalid(cause));
            }
        }
        if self.gamma != 1.0 && (self.kind.is_field() || self.kind == MaskKind::Mono) {
            return Err(Error::invalid("`MaskOptions::gamma` is only for grey and LCD coverage"));
        }
        Ok(())
    }
}
