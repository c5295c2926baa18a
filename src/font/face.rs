//! Everything that is asked of ttf-parser.

use std::borrow::Cow;

use kurbo::{BezPath, PathEl};

use super::GlyphId;
use crate::error::{Error, Result};

type Parsed<'a> = ttf_parser::Face<'a>;

self_cell::self_cell!(
    pub(super) struct Face {
        owner: Cow<'static, [u8]>,
        #[covariant]
        dependent: Parsed,
    }
);

impl Face {
    pub(super) fn parse(bytes: Cow<'static, [u8]>) -> Result<Self> {
        Self::try_new(bytes, |bytes| Parsed::parse(bytes, 0))
            .map_err(|cause| Error::invalid(format!("not a readable font: {cause}")))
    }

    pub(super) fn glyph(&self, character: char) -> Option<GlyphId> {
        self.borrow_dependent().glyph_index(character).map(|id| GlyphId(id.0.into()))
    }

    pub(super) fn units_per_em(&self) -> f64 {
        self.borrow_dependent().units_per_em().into()
    }

    pub(super) fn advance(&self, glyph: GlyphId) -> f64 {
        let id = u16::try_from(glyph.0).ok().map(ttf_parser::GlyphId);
        id.and_then(|id| self.borrow_dependent().glyph_hor_advance(id)).unwrap_or(0).into()
    }

    pub(super) fn read_outline(&self, glyph: GlyphId, path: &mut BezPath) -> Result<()> {
        let face = self.borrow_dependent();
        let id = u16::try_from(glyph.0).ok().filter(|&id| id < face.number_of_glyphs());
        let id = id.ok_or_else(|| Error::invalid(format!("the font has no glyph {}", glyph.0)))?;
        path.truncate(0);
        let mut pen = Pen(path);
        let complete = face.outline_glyph(ttf_parser::GlyphId(id), &mut pen).is_some();
        ttf_parser::OutlineBuilder::close(&mut pen);
        if complete || path.elements().is_empty() {
            Ok(())
        } else {
            Err(Error::invalid(format!("the outline of glyph {id} is broken")))
        }
    }
}

struct Pen<'a>(&'a mut BezPath);

impl ttf_parser::OutlineBuilder for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        if self.0.elements().last().is_some_and(|last| *last != PathEl::ClosePath) {
            self.0.close_path();
        }
    }
}
