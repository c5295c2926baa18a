//! Glyph masks with true area coverage.
//!
//! Each stage's result is kept for as many sizes as it holds for:
//!
//! | Stage | Holds for |
//! |---|---|
//! | Reading the outline, fitting its splines, resolving overlaps | all sizes up to 48 px, and then a factor of up to four |
//! | The same for an exact outline without overlaps | every size |
//! | Cutting it into steps, for small sizes | half an octave |
//! | Coverage | nothing: it is computed on every call |
//!
//! The ranges are fixed, so a mask does not depend on what was drawn before it. An outline that is
//! hinted, styled or traced from a bitmap belongs to one size, and is not kept.

mod cache;
mod pipeline;
mod styled;

use kurbo::{Affine, BezPath, Vec2};

use super::mask::Mask;
use crate::error::{Error, Result, positive};
use crate::font::{Font, GlyphId, MaskOptions};
use crate::limits::{MASK_SIDE, check_transform};
use crate::outline::{OutlineMode, stretches};
use cache::{Cache, Glyph, HalfOctave, Range};
use pipeline::{Outline, Pipeline};
use styled::Styled;

/// Up to this many pixels per em, cutting an outline into steps costs enough to keep them.
const SMALL: f64 = 128.0;

/// Draws glyph masks in which no pixel is more than 2 levels of 255 from its true area.
///
/// It keeps what it has worked out about each glyph, in a bounded cache, so a new size costs little
/// more than an old one. Coverage is computed anew on every call. For a variable font, make the
/// rasterizer from the [`Font`] with the variations wanted.
///
/// ```
/// let font = fairline::Font::builtin();
/// let mut glyphs = fairline::GlyphRasterizer::new(&font);
/// let mask = glyphs.rasterize('g', 16.0)?;
/// assert_eq!((mask.left(), mask.top(), mask.width(), mask.height()), (0, 9, 9, 13));
/// # Ok::<(), fairline::Error>(())
/// ```
pub struct GlyphRasterizer {
    font: Font,
    /// The ems in a font unit.
    unit: f64,
    mode: OutlineMode,
    cache: Cache,
    path: BezPath,
    pipeline: Pipeline,
    /// Whether any of the options is not the default.
    has_options: bool,
    styled: Styled,
}

impl GlyphRasterizer {
    /// A rasterizer for the glyphs of one font.
    pub fn new(font: &Font) -> Self {
        Self {
            font: font.clone(),
            unit: 1.0 / font.units_per_em(),
            mode: OutlineMode::default(),
            cache: Cache::default(),
            path: BezPath::with_capacity(128),
            pipeline: Pipeline::default(),
            has_options: false,
            styled: Styled::new(MaskOptions::default()),
        }
    }

    /// Chooses how outlines go through the splines. [`OutlineMode::Exact`] makes a glyph's first
    /// mask sooner than the default.
    #[must_use]
    pub fn outline(mut self, mode: OutlineMode) -> Self {
        self.mode = mode;
        self.cache.clear();
        self
    }

    /// Chooses hinting, artificial bold and slant, and the kind of mask. Masks made with options are
    /// worked out anew on each call, so keep those that you will need again.
    #[must_use]
    pub fn options(mut self, options: MaskOptions) -> Self {
        (self.has_options, self.styled) = (options != MaskOptions::default(), Styled::new(options));
        self.cache.clear();
        self
    }

    /// Bounds the memory kept for glyphs, 64 MiB by default. A full cache is emptied.
    #[must_use]
    pub fn cache_bytes(mut self, cache_bytes: usize) -> Self {
        self.cache.most_bytes = cache_bytes;
        self
    }

    /// The mask of a character at `size` pixels per em. One that the font lacks gives `.notdef`;
    /// [`Font::glyph`] tells which those are.
    pub fn rasterize(&mut self, character: char, size: f64) -> Result<Mask> {
        self.upright(Glyph::Character(character), size, Vec2::ZERO)
    }

    /// The mask of a glyph at `size` pixels per em, with its origin moved by a subpixel `offset`,
    /// y up.
    pub fn rasterize_glyph(
        &mut self,
        glyph: GlyphId,
        size: f64,
        offset: impl Into<Vec2>,
    ) -> Result<Mask> {
        let offset = offset.into();
        if !(0.0..=(MASK_SIDE.most as f64).powi(2)).contains(&offset.hypot2()) {
            let Vec2 { x, y } = offset;
            return Err(Error::invalid(format!("({x}, {y}) is not a subpixel offset")));
        }
        self.upright(Glyph::Id(glyph), size, offset)
    }

    /// The mask of a glyph at `size` pixels per em and then under `transform`, in pixels with y up.
    ///
    /// A transform that is not finite is an error, and a singular one gives an empty mask.
    pub fn rasterize_transformed(
        &mut self,
        glyph: GlyphId,
        size: f64,
        transform: Affine,
    ) -> Result<Mask> {
        let size = positive("the size", size)?;
        check_transform(transform)?;
        if transform.determinant() == 0.0 {
            return self.font.checked(glyph).map(|_| Mask::default());
        }
        if self.is_styled(glyph) {
            return self.styled_mask(glyph, size, transform);
        }
        let scaled = transform.pre_scale(size * self.unit);
        let (kept, _) =
            self.with_outline(glyph, size * stretches(transform)[0], |pipeline, outline| {
                outline
                    .suits(scaled)
                    .then(|| pipeline.draw_under(outline, Affine::FLIP_Y * scaled))
                    .transpose()
            })?;
        kept.map_or_else(|| self.styled_mask(glyph, size, transform), Ok)
    }

    #[inline]
    fn upright(&mut self, glyph: Glyph, size: f64, offset: Vec2) -> Result<Mask> {
        let (size, offset) = (positive("the size", size)?, Vec2::new(offset.x, -offset.y));
        let (scale, sizes) = (size * self.unit, (HalfOctave::of(size), Range::of(size)));
        if size <= SMALL
            && let Some(small) = self.cache.small(glyph, sizes)
        {
            return Ok(self.pipeline.draw_small(Some(small), scale, offset));
        }
        let id = match glyph {
            Glyph::Character(character) => self.font.glyph(character).unwrap_or_default(),
            Glyph::Id(id) => id,
        };
        if self.is_styled(id) {
            return self.styled_mask(id, size, Affine::translate((offset.x, -offset.y)));
        }
        let largest = sizes.0.largest().min(sizes.1.largest()) * self.unit;
        let mut is_small = false;
        let (mask, was_seen) = self.with_outline(id, size, |pipeline, outline| {
            is_small = size <= SMALL && pipeline.cut_small(outline, largest);
            if is_small {
                return Ok(pipeline.draw_small(None, scale, offset));
            }
            let to_pixels = Affine::new([scale, 0.0, 0.0, -scale, offset.x, offset.y]);
            pipeline.draw(outline, outline.upright_bounds(scale) + offset, to_pixels)
        })?;
        // Many callers draw a glyph only once.
        if is_small && was_seen {
            self.cache.keep_small(glyph, sizes, self.pipeline.copy_small());
        }
        Ok(mask)
    }

    #[inline]
    fn is_styled(&self, glyph: GlyphId) -> bool {
        self.has_options || self.font.face.is_bitmap(glyph.0 as u16)
    }

    fn styled_mask(&mut self, glyph: GlyphId, size: f64, transform: Affine) -> Result<Mask> {
        self.styled.read(&self.font, glyph, size)?.draw(&mut self.pipeline, self.mode, transform)
    }

    /// Lends a glyph's outline, made ready for `size` pixels per em, and tells whether it was kept.
    #[inline]
    fn with_outline<T>(
        &mut self,
        glyph: GlyphId,
        size: f64,
        draw: impl FnOnce(&mut Pipeline, &Outline) -> Result<T>,
    ) -> Result<(T, bool)> {
        let range = Range::of(size);
        if let Some(outline) = self.cache.outline(glyph, range, self.mode) {
            return Ok((draw(&mut self.pipeline, outline)?, true));
        }
        self.font.read_outline(glyph, &mut self.path)?;
        let subpaths = self.pipeline.read(&self.path, size * self.unit)?;
        let outline = subpaths.prepare(self.mode, range.largest() * self.unit)?;
        let drawn = draw(&mut self.pipeline, &outline);
        self.cache.keep_outline(glyph, range, outline);
        Ok((drawn?, false))
    }
}

impl std::fmt::Debug for GlyphRasterizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GlyphRasterizer")
            .field("font", &self.font)
            .field("outline", &self.mode)
            .finish_non_exhaustive()
    }
}
