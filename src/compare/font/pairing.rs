//! Which glyph of one font stands for which of the other.
//!
//! Ids and names change from build to build, so two glyphs are a pair if the same text gives them:
//! a character, or what a feature makes of glyphs that are pairs already.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use read_fonts::TableProvider;
use read_fonts::tables::cmap::MapVariant;
use read_fonts::types::Tag;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_script::{Script, UnicodeScript};

use crate::font::{Font, GlyphId};

/// No font has as many variation sequences. A damaged one can claim billions.
const MOST_SEQUENCES: usize = 1 << 18;

/// A place in [`Pairing::pairs`].
pub(super) type PairId = u32;

/// A glyph of the expected font and one of the actual font.
pub(super) struct GlyphPair {
    pub(super) glyphs: [u16; 2],
    /// The first character that gives it, if one does.
    pub(super) character: Option<char>,
    /// For a pair without a character: its name, or how it is reached.
    label: String,
    /// As ISO 15924 names it. Digits, punctuation and most marks have none.
    pub(super) script: Option<Tag>,
}

impl GlyphPair {
    /// As it stands in a text. Font editors put a slash before a glyph's name too.
    pub(super) fn text(&self) -> String {
        match self.character {
            Some(character) if is_visible(character) => character.into(),
            Some(character) => code(character),
            None => format!("/{}", self.label),
        }
    }

    pub(super) fn name(&self) -> String {
        self.character.map_or_else(|| self.label.clone(), character_name)
    }
}

fn is_visible(character: char) -> bool {
    let is_letter = character.is_alphanumeric() && character.script() != Script::Inherited;
    character.is_ascii_graphic() || is_letter
}

fn code(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

pub(super) fn character_name(character: char) -> String {
    if is_visible(character) { format!("{} {character}", code(character)) } else { code(character) }
}

pub(super) struct Pairing<'a> {
    fonts: &'a [Font; 2],
    pub(super) pairs: Vec<GlyphPair>,
    known: FxHashSet<[u16; 2]>,
    /// For each font and glyph, the first pair that it is in.
    firsts: [Vec<Option<PairId>>; 2],
    /// For each font, the characters that the other lacks.
    pub(super) unshared: [Vec<(char, u16)>; 2],
    /// For each font, the glyphs that need no pair, since what became of them is known.
    pub(super) settled: [FxHashSet<u16>; 2],
}

impl<'a> Pairing<'a> {
    /// Pairs the glyphs of characters and of variation sequences.
    pub(super) fn new(fonts: &'a [Font; 2]) -> Self {
        let firsts = fonts.each_ref().map(|font| vec![None; font.glyph_count() as usize]);
        let (pairs, known, unshared, settled) = Default::default();
        let mut pairing = Self { fonts, pairs, known, firsts, unshared, settled };
        let glyphs = |c| fonts.each_ref().map(|font| font.glyph(c).map(|glyph| glyph.0 as u16));
        for character in BTreeSet::from_iter(fonts.iter().flat_map(Font::characters)) {
            if let [Some(old), Some(new)] = glyphs(character) {
                pairing.add([old, new], Some(character), script(character), String::new);
                continue;
            }
            for (side, glyph) in glyphs(character).into_iter().enumerate() {
                pairing.unshared[side].extend(glyph.map(|glyph| (character, glyph)));
                pairing.settled[side].extend(glyph);
            }
        }
        let variants = fonts.each_ref().map(variants);
        for sequence @ &(base, selector) in
            BTreeSet::from_iter(variants.iter().flat_map(|v| v.keys()))
        {
            // A font that lacks the sequence draws the character alone.
            let glyph = |side: usize| variants[side].get(sequence).copied().or(glyphs(base)[side]);
            if let (Some(old), Some(new)) = (glyph(0), glyph(1)) {
                let label = || format!("{} {}", code(base), code(selector));
                pairing.add([old, new], None, script(base), label);
            }
        }
        pairing.add([0, 0], None, None, || ".notdef".into());
        pairing
    }

    pub(super) fn add(
        &mut self,
        glyphs: [u16; 2],
        character: Option<char>,
        script: Option<Tag>,
        label: impl FnOnce() -> String,
    ) {
        let exists = |side: usize| usize::from(glyphs[side]) < self.firsts[side].len();
        if exists(0) && exists(1) && self.known.insert(glyphs) {
            for (firsts, glyph) in self.firsts.iter_mut().zip(glyphs) {
                firsts[usize::from(glyph)].get_or_insert(self.pairs.len() as PairId);
            }
            self.pairs.push(GlyphPair { glyphs, character, label: label(), script });
        }
    }

    pub(super) fn has(&self, glyphs: [u16; 2]) -> bool {
        self.known.contains(&glyphs)
    }

    pub(super) fn first(&self, side: usize, glyph: u16) -> Option<PairId> {
        *self.firsts[side].get(usize::from(glyph))?
    }

    pub(super) fn get(&self, id: PairId) -> &GlyphPair {
        &self.pairs[id as usize]
    }

    /// A glyph's own name, if its font keeps names.
    pub(super) fn glyph_name(&self, side: usize, glyph: u16) -> Option<String> {
        self.fonts[side].glyph_name(GlyphId(glyph.into())).map(String::from)
    }

    /// What to call a glyph of one font.
    pub(super) fn describe(&self, side: usize, glyph: u16) -> String {
        let paired = || {
            let pair = self.get(self.first(side, glyph)?);
            Some(if pair.character.is_some() { pair.text() } else { pair.label.clone() })
        };
        self.glyph_name(side, glyph).or_else(paired).unwrap_or_else(|| format!("#{glyph}"))
    }

    /// Some pairs as one text: `AV`, or with spaces if that would be unclear.
    pub(super) fn text(&self, ids: &[PairId]) -> String {
        let parts: Vec<_> = ids.iter().map(|&id| self.get(id).text()).collect();
        parts.join(if parts.iter().all(|part| part.chars().count() == 1) { "" } else { " " })
    }

    /// Pairs glyphs that rules can make, but that no text was found for: by outline, then by name,
    /// then in order if both fonts have as many. Returns the rest.
    pub(super) fn add_strays(&mut self, made: &[BTreeSet<u16>; 2]) -> [Vec<u16>; 2] {
        let fonts = self.fonts;
        let strays = |own: &Self| {
            [0, 1].map(|side| {
                let is_stray = |&glyph: &u16| {
                    u32::from(glyph) < fonts[side].glyph_count()
                        && own.first(side, glyph).is_none()
                        && !own.settled[side].contains(&glyph)
                };
                Vec::from_iter(made[side].iter().copied().filter(is_stray))
            })
        };
        let by_outline = |font: &Font, glyph| {
            let path = font.path(glyph, 1.0).ok().filter(|path| !path.is_empty())?;
            Some(FxBuildHasher.hash_one((path.to_svg(), font.advance(glyph).to_bits())))
        };
        let by_name = |font: &Font, glyph| Some(FxBuildHasher.hash_one(font.glyph_name(glyph)?));
        for key in [by_outline as fn(&Font, GlyphId) -> Option<u64>, by_name] {
            let [old, new] = strays(self);
            let key = |side: usize, glyph: u16| key(&fonts[side], GlyphId(glyph.into()));
            let mut waiting = FxHashMap::<u64, Vec<u16>>::default();
            for (key, &glyph) in new.iter().rev().filter_map(|own| Some((key(1, *own)?, own))) {
                waiting.entry(key).or_default().push(glyph);
            }
            for glyph in old {
                if let Some(other) = key(0, glyph).and_then(|key| waiting.get_mut(&key)?.pop()) {
                    self.add_stray([glyph, other]);
                }
            }
        }
        if let [old, new] = strays(self)
            && old.len() == new.len()
        {
            old.into_iter().zip(new).for_each(|glyphs| self.add_stray(glyphs.into()));
        }
        strays(self)
    }

    fn add_stray(&mut self, glyphs: [u16; 2]) {
        let label = self.describe(0, glyphs[0]);
        self.add(glyphs, None, None, || label);
    }
}

fn script(character: char) -> Option<Tag> {
    match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        // OpenType has one script for both, and fonts kern between them.
        Script::Hiragana => Some(Tag::new(b"Kana")),
        script => Some(Tag::from_u32(script.as_iso15924_tag())),
    }
}

/// The glyphs of the variation sequences that have their own.
fn variants(font: &Font) -> FxHashMap<(char, char), u16> {
    let tables = font.face.model().tables();
    let table = tables.cmap().ok().and_then(|cmap| cmap.uvs_subtable());
    let all = table.iter().flat_map(|(_, table)| table.iter().take(MOST_SEQUENCES));
    let own = all.filter_map(|(base, selector, variant)| {
        let MapVariant::Variant(glyph) = variant else { return None };
        Some(((char::from_u32(base)?, char::from_u32(selector)?), glyph.to_u32() as u16))
    });
    own.collect()
}
