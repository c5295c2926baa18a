//! Shaping a row of glyphs, whether or not they have characters.
//!
//! Each glyph goes in as a private character. The plain shaper runs with the probe's script,
//! language and feature forced, so a rule is tried even where it would take a whole syllable or word
//! to reach it.

use harfrust::{Buffer, Direction, Feature, FontFuncs, Language, ShapeOptions, ShapePlan};
use harfrust::{ShaperFont, Tag};
use kurbo::Point;
use read_fonts::TableProvider;

use super::probes::ProbeStyle;
use crate::error::{Error, Result};
use crate::font::{Font, GlyphId};

/// The start of a plane of 65,536 private characters.
const PRIVATE: u32 = 0xf_0000;

/// harfrust works in integers. This many to the em are finer than any font's units.
const EM: f64 = 65536.0;

/// Glyphs in their places. Lengths are in ems.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub(super) glyphs: Vec<Placed>,
    pub(super) advance: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub(super) glyph: u16,
    /// The place in the text that it came from.
    pub(super) cluster: usize,
    pub(super) origin: Point,
    /// Where its origin would be if no rule had moved anything.
    pub(super) unmoved: f64,
}

impl Run {
    /// Glyphs by their advances alone.
    pub(super) fn plain(font: &Font, glyphs: impl IntoIterator<Item = u16>) -> Self {
        let mut run = Self::default();
        for (cluster, glyph) in glyphs.into_iter().enumerate() {
            let unmoved = run.advance;
            run.glyphs.push(Placed { glyph, cluster, origin: Point::new(unmoved, 0.0), unmoved });
            run.advance += font.advance(GlyphId(glyph.into())) / font.units_per_em();
        }
        run
    }
}

struct Private;

impl FontFuncs for Private {
    fn nominal_glyph(&self, font: &ShaperFont, code: u32) -> Option<harfrust::GlyphId> {
        code.checked_sub(PRIVATE).map(Into::into).or_else(|| font.default_nominal_glyph(code))
    }
}

/// One font in one style.
pub(super) struct GlyphShaper<'a> {
    font: ShaperFont<'a, 'static>,
    language: Option<Language>,
    features: Vec<Feature>,
    plan: ShapePlan,
    buffer: Buffer,
    /// The last text.
    pub(super) run: Run,
    /// How much its rules added to its advance.
    pub(super) added: f64,
}

impl<'a> GlyphShaper<'a> {
    pub(super) fn new(font: &'a Font, style: ProbeStyle) -> Self {
        let (tables, tags) = (font.face.model().tables(), style.script.tags());
        let lists = [
            tables.gsub().and_then(|t| t.script_list()),
            tables.gpos().and_then(|t| t.script_list()),
        ];
        let is_known =
            |&&tag: &&Tag| lists.iter().flatten().any(|own| own.index_for_tag(tag).is_some());
        let script = tags.iter().find(is_known).or(tags.first());
        // HarfBuzz's private subtags name OpenType tags outright.
        let subtags = [("hbsc", script.copied()), ("hbot", style.language)].into_iter();
        let subtags = subtags.filter_map(|(key, tag)| {
            Some(format!("-{key}-{:08x}", u32::from_be_bytes(tag?.to_be_bytes())))
        });
        let language = Language::new(format!("x{}", String::from_iter(subtags)));
        let features = style.feature.map(|(tag, value)| Feature::new(tag, value.into(), ..));
        let features = Vec::from_iter(features);
        let font = ShaperFont::new(font.face.model()).with_scale(EM as i32);
        let font = font.with_font_funcs(Some(&Private));
        let plan =
            ShapePlan::new(&font, Direction::LeftToRight, None, language.as_ref(), &features);
        Self {
            font,
            language,
            features,
            plan,
            buffer: Buffer::new(),
            run: Run::default(),
            added: 0.0,
        }
    }

    pub(super) fn shape(&mut self, glyphs: impl Iterator<Item = u16>) -> Result<()> {
        let Self { font, language, features, plan, buffer, run, added } = self;
        buffer.clear();
        glyphs.zip(0..).for_each(|(glyph, at)| buffer.push(PRIVATE + u32::from(glyph), at));
        buffer.set_direction(Direction::LeftToRight);
        buffer.set_language(language.clone());
        let options = ShapeOptions::new().plan(Some(plan)).features(features);
        if harfrust::shape(font, buffer, options).is_err() || !buffer.allocation_successful() {
            return Err(Error::limit(
                "the font's shaping rules run past the shaper's limit on work",
            ));
        }
        let (mut pen, mut unmoved) = (0.0, 0.0);
        run.glyphs.clear();
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let [x, y] = [position.x_offset, position.y_offset].map(|own| f64::from(own) / EM);
            let (glyph, cluster) = (info.glyph_id as u16, info.cluster as usize);
            run.glyphs.push(Placed { glyph, cluster, origin: Point::new(pen + x, y), unmoved });
            pen += f64::from(position.x_advance) / EM;
            unmoved += f64::from(font.glyph_h_advance(info.glyph_id.into())) / EM;
        }
        (run.advance, *added) = (pen, pen - unmoved);
        Ok(())
    }
}
