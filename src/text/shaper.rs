//! From runs of characters to positioned glyphs, through harfrust.

use std::cell::RefCell;
use std::collections::BTreeSet;

use harfrust::{Buffer, BufferFlags, Feature, FontFuncs, Language, ShapeOptions, ShapePlan};
use harfrust::{GlyphExtents, ShaperFont, Tag};
use kurbo::{BezPath, Vec2};
use rustc_hash::FxHashMap;
use unicode_script::Script;

use super::Typesetter;
use super::member::Member;
use super::runs::Run;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::font::{Font, GlyphId, listed};

/// harfrust works in integers, and a variable font's advances are not whole font units.
const STEPS_PER_UNIT: f64 = 64.0;

/// The boxes of the glyphs that have been measured, by their font's place in the chain.
type Extents = RefCell<FxHashMap<(usize, u32), Option<GlyphExtents>>>;

/// What harfrust asks of one font.
struct Answers<'a> {
    font: &'a Font,
    place: usize,
    extents: &'a Extents,
}

impl FontFuncs for Answers<'_> {
    /// Shaping and `Font::glyph` must agree. harfrust adds only the old Arabic code pages.
    fn nominal_glyph(&self, font: &ShaperFont, code: u32) -> Option<harfrust::GlyphId> {
        let own = char::from_u32(code).and_then(|character| self.font.glyph(character));
        let symbol =
            || font.default_nominal_glyph(code).filter(|_| font.charmap().unicode_is_symbol());
        own.map(|GlyphId(id)| id.into()).or_else(symbol)
    }

    /// In a font with no rules for marks, every mark and its letter are measured. harfrust would read
    /// their outlines each time, and past our limits.
    fn glyph_extents(&self, font: &ShaperFont, glyph: harfrust::GlyphId) -> Option<GlyphExtents> {
        let measure = || match self.font.read_outline(GlyphId(glyph.to_u32()), &mut BezPath::new())
        {
            Err(error) if error.kind() != ErrorKind::Unsupported => None,
            _ => font.default_glyph_extents(glyph),
        };
        *self.extents.borrow_mut().entry((self.place, glyph.to_u32())).or_insert_with(measure)
    }
}

/// A glyph in its line. Lengths are in ems.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shaped {
    /// The font's place in the chain.
    pub(super) font: usize,
    pub(super) glyph: GlyphId,
    /// Where in the line its characters begin.
    pub(super) cluster: usize,
    pub(super) offset: Vec2,
    pub(super) advance: f64,
}

/// What one job keeps between runs.
pub(super) struct Shaper {
    pub(super) fonts: Vec<Member>,
    features: Vec<Feature>,
    language: Option<Language>,
    plans: FxHashMap<(usize, bool, Option<Script>), ShapePlan>,
    buffer: Buffer,
    extents: Extents,
    has_searched: bool,
    /// The characters that were drawn as `.notdef`.
    pub(super) missing: BTreeSet<char>,
}

impl Shaper {
    /// `joins` is whether optional ligatures may form, unless the features say otherwise.
    pub(super) fn new(typesetter: &Typesetter, joins: bool) -> Result<Self> {
        let apart = [b"liga", b"clig"].into_iter().filter(|_| !joins);
        let mut features: Vec<_> = apart.map(|tag| Feature::new(Tag::new(tag), 0, ..)).collect();
        features.extend(parse_features(&typesetter.features)?);
        Ok(Self {
            fonts: typesetter.fonts.clone(),
            features,
            language: typesetter.language.as_deref().map(parse_language).transpose()?,
            plans: FxHashMap::default(),
            buffer: Buffer::new(),
            extents: Extents::default(),
            has_searched: typesetter.installed_fallback,
            missing: BTreeSet::new(),
        })
    }

    /// The glyphs of one font for a run, in reading order.
    pub(super) fn with_font(&mut self, font: usize, line: &str, run: &Run) -> Result<Vec<Shaped>> {
        let Self { fonts, features, language, plans, buffer, extents, .. } = self;
        let Run { ref range, right_to_left, script } = *run;
        let tag = script.map(|script| Tag::from_u32(script.as_iso15924_tag()));
        buffer.clear();
        for (at, character) in line[range.clone()].char_indices() {
            buffer.push(character.into(), (range.start + at) as u32);
        }
        buffer.set_pre_context(&line[..range.start]);
        buffer.set_post_context(&line[range.end..]);
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.set_script(tag.and_then(harfrust::Script::from_iso15924_tag));
        buffer.set_language(language.clone());
        buffer.set_direction(match right_to_left {
            true => harfrust::Direction::RightToLeft,
            false => harfrust::Direction::LeftToRight,
        });
        let owner = &fonts[font].font;
        let em = owner.units_per_em() * STEPS_PER_UNIT;
        let view = ShaperFont::new(owner.face.model()).with_scale(em as i32);
        let answers = Answers { font: owner, place: font, extents };
        let view = &view.with_font_funcs(Some(&answers));
        let plan = plans.entry((font, right_to_left, script)).or_insert_with(|| {
            ShapePlan::new(view, buffer.direction(), buffer.script(), language.as_ref(), features)
        });
        let options = ShapeOptions::new().plan(Some(plan)).features(features);
        if harfrust::shape(view, buffer, options).is_err() || !buffer.allocation_successful() {
            let cause = "the font's shaping rules run past the shaper's limit on work";
            return Err(owner.blame(Error::limit(cause)));
        }
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        let glyphs = glyphs.map(|(info, position)| Shaped {
            font,
            glyph: GlyphId(info.glyph_id),
            cluster: info.cluster as usize,
            offset: Vec2::new(position.x_offset.into(), position.y_offset.into()) / em,
            advance: f64::from(position.x_advance) / em,
        });
        Ok(if right_to_left { glyphs.rev().collect() } else { glyphs.collect() })
    }

    /// Names the missing characters and what became of them, and the features that no font has.
    pub(super) fn warnings(&self, fate: &str) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let subject = if self.fonts.len() == 1 { "the font lacks" } else { "the fonts lack" };
        if !self.missing.is_empty() {
            let names: Vec<_> = self.missing.iter().copied().map(describe).collect();
            let others = if self.has_searched { ", as do the installed fonts" } else { "" };
            warnings.push(Warning::new(format!("{subject} {}{others}: {fate}", listed(&names))));
        }
        // Kerning may come from a table that has no features.
        let wanted = self.features.iter().filter(|f| f.value > 0 && f.tag != Tag::new(b"kern"));
        for tag in wanted.map(|feature| feature.tag.to_string()) {
            let known: BTreeSet<_> =
                self.fonts.iter().flat_map(|own| own.font.features()).collect();
            if !known.contains(tag.trim_end()) {
                let known = listed(&Vec::from_iter(known));
                warnings.push(Warning::new(format!(
                    "{subject} the feature {tag:?}; there are: {known}"
                )));
            }
        }
        warnings
    }
}

pub(super) fn describe(character: char) -> String {
    format!("{character:?} (U+{:04X})", u32::from(character))
}

fn parse_features(list: &str) -> Result<Vec<Feature>> {
    let parse = |setting: &str| {
        // A range would count bytes, and anew in each line.
        let feature = setting.parse().ok().filter(|_| !setting.contains('['));
        feature.ok_or_else(|| {
            Error::invalid(format!(
                "{setting:?} is not a feature setting, such as smcp, -liga or salt=2"
            ))
        })
    };
    list.split(',').map(str::trim).filter(|setting| !setting.is_empty()).map(parse).collect()
}

fn parse_language(tag: &str) -> Result<Language> {
    let well_formed = tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    Language::new(tag).filter(|_| well_formed).ok_or_else(|| {
        Error::invalid(format!("{tag:?} is not a language tag, such as tr or sr-Cyrl"))
    })
}
