//! Hinted outlines in pixels, from skrifa.

use kurbo::BezPath;
use skrifa::{DrawMemory, HintOptions, ScaleError, ScalerFont, ScalerSource};

use super::Face;
use super::outlines::explain;
use super::pen::{Ends, PathSink};
use crate::error::{Error, Result};

impl Face {
    pub(in crate::font) fn hinter(&self, size: f64, options: HintOptions) -> ScalerFont {
        let source = ScalerSource::new(self.model().clone(), self.tables().outlines.order);
        ScalerFont::hinted(source, size as f32, options)
    }

    /// Replaces `path` with a glyph's hinted outline, and returns its hinted advance if it has one.
    /// A glyph that the hinter cannot find leaves the path empty.
    pub(in crate::font) fn read_hinted(
        &self,
        hinter: &ScalerFont,
        glyph: u16,
        path: &mut BezPath,
    ) -> Result<Option<f64>> {
        self.check_charstring(glyph)?;
        let mut sink = PathSink::new(path, Ends::Closed);
        let Some(outline) = hinter.outline(glyph.into()) else { return Ok(None) };
        match outline.draw(DrawMemory::Scratch, &mut sink) {
            Ok(metrics) => Ok(metrics.h_advance.map(f64::from)),
            Err(ScaleError::Hinting(cause)) => Err(Error::invalid(format!(
                "the font's instructions are broken ({cause}); \
                 `MaskOptions::hinting(Hinting::Light)` does not run them"
            ))),
            Err(error) => Err(explain(error.kind(), outline.source())),
        }
    }
}
