//! One face of a font file, as its two readers see it.
//!
//! ttf-parser reads the directory, the headers and the plain TrueType outlines. skrifa reads what
//! ttf-parser lacks or gets wrong: [`outlines`] lists those cases.

mod bytes;
mod charmap;
mod charstring;
mod color;
mod hinted;
mod names;
mod outlines;
#[cfg(feature = "text")]
mod pairs;
mod pen;
mod sfnt;
mod strikes;
mod variations;

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use read_fonts::model::attribute::Style;
use read_fonts::model::{Blob, Format, Kind};
use read_fonts::types::{F48Dot16, Tag};
use read_fonts::{TableProvider, model};

use super::Metrics;
use crate::error::{Error, Result};
use crate::limits::Limit;
use outlines::Outlines;
pub(super) use pen::Ends;
use sfnt::{Sfnt, find_table};

const GLYPHS: Limit = Limit::new(u16::MAX as usize, "glyphs in a font");

/// One face of a file, at one setting of its axes.
pub(crate) struct Face {
    cell: Cell,
    pub(crate) index: u32,
    glyph_names: OnceLock<Vec<Option<Box<str>>>>,
}

// skrifa's font holds its bytes as a trait object, and so loses these. Nothing in a face changes but
// caches that are set once, so a panic cannot leave it half changed.
impl UnwindSafe for Face {}
impl RefUnwindSafe for Face {}

struct Source {
    /// The whole file, unpacked if it was WOFF.
    bytes: Blob,
    /// `None` only for a broken file, whose fault [`Tables::parse`] will name.
    model: Option<model::Font>,
}

struct Tables<'a> {
    model: &'a model::Font,
    /// A PostScript font has none.
    sfnt: Option<Sfnt<'a>>,
    outlines: Outlines<'a>,
}

self_cell::self_cell!(
    struct Cell {
        owner: Source,
        #[covariant]
        dependent: Tables,
    }
);

impl<'a> Tables<'a> {
    fn parse(source: &'a Source, index: u32) -> Result<Self> {
        let file = &*source.bytes;
        let is_type1 = file.starts_with(b"%!") || file.starts_with(&[0x80, 1]);
        // A bare CFF font has no signature, only its version.
        let is_cff = file.starts_with(&[1, 0]) && source.model.is_some();
        let sfnt = if is_type1 || is_cff { None } else { Some(Sfnt::parse(file, index)?) };
        let Some(model) = source.model.as_ref().filter(|model| model.num_glyphs() > 0) else {
            let cause = if is_type1 { "the Type 1 font" } else { "the font" };
            return Err(Error::invalid(format!("{cause} is truncated or broken")));
        };
        GLYPHS.check(model.num_glyphs().into())?;
        let outlines = Outlines::parse(model, sfnt.as_ref(), (file, index))?;
        Ok(Self { model, sfnt, outlines })
    }
}

impl Face {
    pub(super) fn parse(bytes: Blob, index: u32) -> Result<Self> {
        Self::new(Source { model: model::Font::new(bytes.clone(), index), bytes }, index)
    }

    fn new(source: Source, index: u32) -> Result<Self> {
        let cell = Cell::try_new(source, |source| Tables::parse(source, index))?;
        Ok(Self { cell, index, glyph_names: OnceLock::new() })
    }

    fn tables(&self) -> &Tables<'_> {
        self.cell.borrow_dependent()
    }

    /// The headers as ttf-parser reads them, with no axis set, if it can.
    pub(crate) fn parsed(&self) -> Option<&ttf_parser::Face<'_>> {
        self.tables().sfnt.as_ref()?.parsed.as_ref()
    }

    /// The face as skrifa and the shaper read it, with its axes set.
    pub(crate) fn model(&self) -> &model::Font {
        self.tables().model
    }

    pub(crate) fn table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        self.tables().sfnt.as_ref()?.table(tag)
    }

    pub(crate) fn bytes(&self) -> &Blob {
        &self.cell.borrow_owner().bytes
    }

    pub(super) fn face_count(&self) -> u32 {
        match self.model().kind() {
            Kind::Cff(..) => Format::new(self.bytes()).map_or(1, |format| format.num_fonts()),
            _ => ttf_parser::fonts_in_collection(self.bytes()).unwrap_or(1),
        }
    }

    pub(super) fn glyph_count(&self) -> u16 {
        self.model().num_glyphs() as u16
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        let glyph = match &self.tables().sfnt {
            Some(sfnt) => sfnt.charmap.as_ref()?.glyph(character),
            None => charmap::postscript_glyph(self.model(), character),
        };
        glyph.filter(|&id| id < self.glyph_count())
    }

    pub(super) fn characters(&self) -> Vec<char> {
        let last = match &self.tables().sfnt {
            Some(sfnt) => sfnt.charmap.as_ref().map_or('\0', charmap::Charmap::last),
            None => char::MAX,
        };
        ('\0'..=last).filter(|&character| self.glyph(character).is_some()).collect()
    }

    pub(super) fn units_per_em(&self) -> f64 {
        self.parsed().map_or_else(|| self.model().units_per_em(), |face| face.units_per_em()).into()
    }

    pub(super) fn weight(&self) -> f64 {
        match self.parsed() {
            Some(face) => face.weight().to_number().into(),
            None => self.model().default_attributes().weight.value().into(),
        }
    }

    pub(super) fn is_italic(&self) -> bool {
        match self.parsed() {
            Some(face) => face.is_italic() || face.is_oblique(),
            None => self.model().default_attributes().style != Style::Normal,
        }
    }

    pub(super) fn metrics(&self) -> Metrics {
        let [ascent, descent, line_gap, cap_height, x_height] = match self.parsed() {
            Some(face) => self.heights(face),
            None => {
                let metrics = self.model().metrics();
                let line = metrics.h_line().unwrap_or_default();
                let [capital, x] =
                    [metrics.cap_height, metrics.x_height].map(Option::unwrap_or_default);
                [line.ascender, line.descender, line.line_gap, capital, x].map(F48Dot16::to_f64)
            }
        };
        // Some fonts give the descent without its sign, and some give nothing.
        let em = self.units_per_em();
        let (ascent, descent) =
            if ascent > 0.0 { (ascent, -descent.abs()) } else { (0.8 * em, -0.2 * em) };
        let known = |height: f64| (height > 0.0).then_some(height);
        Metrics {
            ascent,
            descent,
            line_gap: line_gap.max(0.0),
            cap_height: known(cap_height),
            x_height: known(x_height),
        }
    }

    /// The heights in the order of [`Metrics`]. MVAR varies those of OS/2, and not those of hhea.
    fn heights(&self, face: &ttf_parser::Face) -> [f64; 5] {
        let (mvar, coordinates) = (self.model().tables().mvar(), self.model().normalized_coords());
        let varied = |height: i16, tag: &[u8; 4], varies: bool| {
            let mvar = mvar.as_ref().ok().filter(|_| varies && !coordinates.is_empty());
            let delta = mvar.and_then(|mvar| mvar.metric_delta(Tag::new(tag), coordinates));
            f64::from(height) + delta.map_or(0.0, |delta| delta.to_f64())
        };
        let in_os2 = face.tables().hhea.ascender == 0
            || face.tables().os2.is_some_and(|os2| os2.use_typographic_metrics());
        [
            varied(face.ascender(), b"hasc", in_os2),
            varied(face.descender(), b"hdsc", in_os2),
            varied(face.line_gap(), b"hlgp", in_os2),
            face.capital_height().map_or(0.0, |height| varied(height, b"cpht", true)),
            face.x_height().map_or(0.0, |height| varied(height, b"xhgt", true)),
        ]
    }

    /// In font units, and not rounded.
    pub(super) fn advance(&self, glyph: u16) -> f64 {
        // A bare CFF font has no table of advances, so skrifa runs the glyph's program to find one.
        if self.tables().sfnt.is_none() && self.check_charstring(glyph).is_err() {
            return 0.0;
        }
        self.model().glyph_metrics().h_advance_exact(glyph.into()).max(F48Dot16::ZERO).to_f64()
    }
}
