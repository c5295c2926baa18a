//! The masks whose outline depends on the size, or whose bytes are not plain coverage.

use kurbo::{Affine, BezPath};

use super::pipeline::Pipeline;
use crate::error::Result;
use crate::font::{Font, GlyphId, MaskKind, MaskOptions, Scaler};
use crate::outline::{OutlineMode, Shape};
use crate::raster::kinds::Tone;
use crate::raster::mask::Mask;

/// How many sizes stay set up. A new one runs the font's programs again.
const SIZES: usize = 32;

pub(super) struct Styled {
    pub(super) options: MaskOptions,
    tone: Tone,
    /// The latest last.
    scalers: Vec<Scaler>,
    path: BezPath,
}

impl Styled {
    pub(super) fn new(options: MaskOptions) -> Self {
        Self { options, tone: Tone::new(&options), scalers: Vec::new(), path: BezPath::new() }
    }

    /// Reads a glyph at `size` pixels per em.
    pub(super) fn read(&mut self, font: &Font, glyph: GlyphId, size: f64) -> Result<&mut Self> {
        let known = self.scalers.iter().rposition(|scaler| scaler.size() == size);
        if known.is_none() {
            self.scalers.drain(..usize::from(self.scalers.len() == SIZES));
            self.scalers.push(Scaler::new(font, size, self.options)?);
        }
        self.scalers[known.unwrap_or(self.scalers.len() - 1)].outline(glyph, &mut self.path)?;
        Ok(self)
    }

    /// The mask of the glyph that was read, under `transform`, in pixels with y up.
    pub(super) fn draw(
        &mut self,
        pipeline: &mut Pipeline,
        mode: OutlineMode,
        transform: Affine,
    ) -> Result<Mask> {
        let MaskOptions { kind, stroke, .. } = self.options;
        if transform != Affine::IDENTITY {
            self.path.apply_affine(transform);
        }
        if stroke > 0.0 || kind.is_field() || kind == MaskKind::Mono {
            return Shape::from_path(&self.path, mode)?.mask(1.0, self.options);
        }
        let to_stripes = Affine::scale_non_uniform(kind.channels() as f64, -1.0);
        let outline = pipeline.read(&self.path, 1.0)?.prepare(mode, 1.0)?;
        Ok(self.tone.apply(pipeline.draw_under(&outline, to_stripes)?))
    }
}
