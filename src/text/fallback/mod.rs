//! Which font draws each cluster. A cluster is a letter with its marks, a ligature, or an emoji
//! with all its parts.
//!
//! A run is shaped with the first font. Each cluster that this draws imperfectly is tried alone in
//! the later fonts, and then in installed ones, and goes to the first that draws it best.

mod emoji;
mod search;

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_script::Script;

use super::grid_fit::GridFitter;
use super::member::{Form, Member};
use super::runs::{Run, is_ignorable};
use super::shaper::{Shaped, Shaper, describe};
use super::{GLYPHS, REFUSED_GLYPHS, Typesetter};
use crate::error::{ErrorKind, Result, Warning};
use crate::font::{GlyphId, listed};
use crate::limits::Limit;
use emoji::{Presentation, is_emoji_font};
use search::Search;

const INSTALLED: Limit = Limit::new(512, "installed fonts tried for a text");
const SPANS_READ: Limit =
    Limit::new(1 << 26, "lines and curves read to choose the fonts of a text");

/// How badly a font draws a cluster, with the worst fault first. The default is no fault.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// Glyphs that are `.notdef`, broken, or blank where there should be ink.
    holes: usize,
    /// Plain where colour is asked for, or the reverse.
    is_wrong_kind: bool,
    /// How many glyphs too many an emoji falls into.
    pieces: usize,
    /// Characters that the font makes up from others.
    unmapped: usize,
}

/// A font's place in the chain, after how badly it draws a cluster.
type Choice = (Misfit, usize);

#[derive(Clone, Copy)]
struct Look {
    is_color: bool,
    is_blank: bool,
}

/// The fonts of one job: those that were named, and then the installed ones that it has tried.
pub(super) struct FontChain<'a> {
    typesetter: &'a Typesetter,
    text: &'a str,
    size: f64,
    pub(super) shaper: Shaper,
    fitter: GridFitter,
    search: Option<Search>,
    /// For entries of the catalog, their place in the chain if they could be opened.
    found: FxHashMap<usize, Option<usize>>,
    /// `None` for a glyph that cannot be drawn.
    looks: FxHashMap<(usize, GlyphId), Option<Look>>,
    /// What those looks have cost, and how many of the glyphs were past a limit.
    spans_read: usize,
    refused: usize,
    emoji_fonts: FxHashMap<usize, bool>,
    /// The best font after a given one, for a cluster in a run of a given script.
    others: FxHashMap<(usize, Option<Script>, String), Option<Choice>>,
    /// Why glyphs of the named fonts cannot be drawn.
    faults: Vec<String>,
    /// The characters that were drawn with a blank glyph.
    blanks: BTreeSet<char>,
}

impl<'a> FontChain<'a> {
    /// `text` is all that will be shaped, and `size` one that it will have. `joins` is as in
    /// [`Shaper::new`].
    pub(super) fn new(
        typesetter: &'a Typesetter,
        text: &'a str,
        size: f64,
        joins: bool,
    ) -> Result<Self> {
        let shaper = Shaper::new(typesetter, joins)?;
        let (search, found, looks, emoji_fonts, others, faults, blanks) = Default::default();
        Ok(Self {
            typesetter,
            text,
            size,
            shaper,
            fitter: GridFitter::new(typesetter.options)?,
            search,
            found,
            looks,
            spans_read: 0,
            refused: 0,
            emoji_fonts,
            others,
            faults,
            blanks,
        })
    }

    /// A run's glyphs from left to right.
    pub(super) fn run(&mut self, line: &str, run: &Run) -> Result<Vec<Shaped>> {
        let mut glyphs = Vec::new();
        self.shape_from(0, line, run, &mut glyphs)?;
        if run.right_to_left {
            glyphs.reverse();
        }
        Ok(glyphs)
    }

    /// The font for a run of one character, if any has a glyph for it.
    pub(super) fn font_for(&mut self, character: char, run: &Run) -> Result<Option<usize>> {
        let text = character.to_string();
        let glyphs = self.shaper.with_font(0, &text, run)?;
        let best = self.owner(0, &text, &glyphs, run)?;
        // The shaper can make up a space or an accented letter that a font does not have.
        let has = |&font: &usize| self.shaper.fonts[font].font.glyph(character).is_some();
        Ok([best].into_iter().chain(0..self.typesetter.fonts.len()).find(has))
    }

    /// Shapes with one font, and hands on the clusters that another draws better. Glyphs come in
    /// reading order.
    fn shape_from(
        &mut self,
        font: usize,
        line: &str,
        run: &Run,
        out: &mut Vec<Shaped>,
    ) -> Result<()> {
        let glyphs = self.shaper.with_font(font, line, run)?;
        let mut stretches: Vec<(usize, Range<usize>, Range<usize>)> = Vec::new();
        let (mut start, mut first) = (run.range.start, 0);
        for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let after = first + cluster.len();
            let end = glyphs.get(after).map_or(run.range.end, |next| next.cluster).max(start);
            let owner = self.owner(font, &line[start..end], cluster, run)?;
            match stretches.last_mut() {
                Some((last, text, own)) if *last == owner => (text.end, own.end) = (end, after),
                _ => stretches.push((owner, start..end, first..after)),
            }
            (start, first) = (end, after);
        }
        for (owner, range, own) in stretches {
            if owner == font {
                out.extend(&glyphs[own]);
            } else {
                self.shape_from(owner, line, &Run { range, ..*run }, out)?;
            }
        }
        GLYPHS.check(out.len() as f64).map(drop)
    }

    /// The font that should draw a cluster which `font` has shaped into `glyphs`.
    fn owner(&mut self, font: usize, text: &str, glyphs: &[Shaped], run: &Run) -> Result<usize> {
        let own = self.misfit(font, text, glyphs)?;
        if own == Misfit::default() {
            return Ok(font);
        }
        let key = (font, run.script, text.to_owned());
        let other = match self.others.get(&key) {
            Some(&known) => known,
            None => self.best_after(font, text, run)?,
        };
        self.others.insert(key, other);
        if let Some((_, other)) = other.filter(|&(misfit, _)| misfit < own) {
            return Ok(other);
        }
        if glyphs.iter().any(|shaped| shaped.glyph == GlyphId(0)) {
            self.shaper.missing.extend(self.shaper.fonts[font].lacking(text));
        } else if self.vanishes(font, text, glyphs) {
            self.blanks.extend(text.chars().next());
        }
        Ok(font)
    }

    fn best_after(&mut self, font: usize, text: &str, run: &Run) -> Result<Option<Choice>> {
        let (named, mut best) = (self.typesetter.fonts.len(), None);
        let run = Run { range: 0..text.len(), ..*run };
        let mut is_perfect = |chain: &mut Self, other: usize| -> Result<bool> {
            let glyphs = chain.shaper.with_font(other, text, &run)?;
            let unmapped = chain.shaper.fonts[other].lacking(text).count();
            let misfit = Misfit { unmapped, ..chain.misfit(other, text, &glyphs)? };
            if best.is_none_or(|(least, _)| misfit < least) {
                best = Some((misfit, other));
            }
            Ok(misfit == Misfit::default())
        };
        for other in font + 1..named {
            if is_perfect(self, other)? {
                return Ok(best);
            }
        }
        if self.typesetter.installed_fallback && font < named {
            let wants_color = self.presentation(text) == Presentation::Color;
            for entry in self.search().offers(text, run.script, wants_color) {
                if let Some(other) = self.installed(entry)?
                    && is_perfect(self, other)?
                {
                    break;
                }
            }
        }
        Ok(best)
    }

    /// Gives shaped glyphs the advances that they have at one size.
    pub(super) fn fit<'b>(
        &mut self,
        size: f64,
        glyphs: impl Iterator<Item = &'b mut Shaped>,
    ) -> Result<()> {
        self.fitter.fit(&self.shaper.fonts, size, glyphs)
    }

    fn search(&mut self) -> &mut Search {
        self.search.get_or_insert_with(|| Search::new(self.typesetter, self.text))
    }

    /// The place in the chain of an entry of the catalog.
    fn installed(&mut self, entry: usize) -> Result<Option<usize>> {
        if !self.found.contains_key(&entry) {
            INSTALLED.check(self.found.len() as f64 + 1.0)?;
            let font = self.search().open(entry);
            self.found.insert(entry, font.is_some().then_some(self.shaper.fonts.len()));
            self.shaper.fonts.extend(font.as_ref().map(Member::new));
        }
        Ok(self.found[&entry])
    }

    fn presentation(&self, text: &str) -> Presentation {
        let has_colors = self.typesetter.palette.is_some() && !self.typesetter.outlines_only;
        if has_colors { Presentation::of(text) } else { Presentation::Either }
    }

    fn misfit(&mut self, font: usize, text: &str, glyphs: &[Shaped]) -> Result<Misfit> {
        let (mut holes, mut has_color) = (0, false);
        for shaped in glyphs {
            let look = self.look(font, shaped.glyph);
            let within = SPANS_READ.check(self.spans_read as f64);
            let within = within.and(REFUSED_GLYPHS.check(self.refused as f64));
            within.map_err(|error| self.shaper.fonts[font].font.blame(error))?;
            holes += usize::from(look.is_none());
            has_color |= look.is_some_and(|look| look.is_color);
        }
        holes += usize::from(self.vanishes(font, text, glyphs));
        let spacing = glyphs.iter().filter(|shaped| shaped.advance > 0.0).count();
        let (is_wrong_kind, pieces) = match self.presentation(text) {
            Presentation::Color => (!has_color, spacing.saturating_sub(1)),
            Presentation::Plain => (has_color, 0),
            Presentation::Either => {
                let is_emoji = || is_emoji_font(&self.shaper.fonts[font].font);
                let is_text = text.starts_with(|c: char| c.is_ascii() || c.is_whitespace());
                (is_text && *self.emoji_fonts.entry(font).or_insert_with(is_emoji), 0)
            }
        };
        Ok(Misfit { holes, is_wrong_kind, pieces, unmapped: 0 })
    }

    /// Whether a character that should be seen has a blank glyph. In a plain font that the caller
    /// named, that is taken as meant: icon fonts do it.
    fn vanishes(&mut self, font: usize, text: &str, glyphs: &[Shaped]) -> bool {
        let own = &self.shaper.fonts[font];
        (own.has_color() || font >= self.typesetter.fonts.len())
            && text
                .starts_with(|c| has_ink(c) && own.font.glyph(c) == glyphs.first().map(|g| g.glyph))
            && glyphs
                .iter()
                .all(|shaped| self.look(font, shaped.glyph).is_some_and(|own| own.is_blank))
    }

    fn look(&mut self, font: usize, glyph: GlyphId) -> Option<Look> {
        let Self { typesetter, size, shaper, looks, faults, spans_read, refused, .. } = self;
        let read = || {
            let form = shaper.fonts[font].form(typesetter.form_options(), glyph, *size);
            *spans_read += form.as_ref().map_or(0, Form::cost);
            if let Err(error) | Ok(Form::StandIn(_, error)) = &form {
                *refused += usize::from(error.kind() == ErrorKind::Limit);
            }
            let fault = form.as_ref().err().filter(|_| font < typesetter.fonts.len());
            faults.extend(fault.map(ToString::to_string));
            form.ok().map(|form| Look { is_color: form.is_color(), is_blank: form.is_blank() })
        };
        (glyph != GlyphId(0)).then(|| *looks.entry((font, glyph)).or_insert_with(read))?
    }

    /// What was not drawn as asked. `fate` is what became of the characters that no font has.
    pub(super) fn warnings(&self, fate: &str) -> Vec<Warning> {
        let mut warnings = self.shaper.warnings(fate);
        if let Some(first) = self.faults.first() {
            let more = match self.faults.len() - 1 {
                0 => String::new(),
                count => format!(", and so are {count} more"),
            };
            warnings.push(Warning::new(format!("{first}; it is passed over{more}")));
        }
        if !self.blanks.is_empty() {
            let names = listed(&self.blanks.iter().copied().map(describe).collect::<Vec<_>>());
            warnings.push(Warning::new(format!("there is only a blank glyph for {names}")));
        }
        warnings
    }

    /// The typesetter, with the installed fonts that `glyphs` use after its own. The glyphs' fonts
    /// are numbered anew to suit.
    pub(super) fn finish<'b>(self, glyphs: impl Iterator<Item = &'b mut Shaped>) -> Typesetter {
        let (mut whole, mut places) = (self.typesetter.clone(), FxHashMap::default());
        for shaped in glyphs.filter(|shaped| shaped.font >= self.typesetter.fonts.len()) {
            shaped.font = *places.entry(shaped.font).or_insert_with(|| {
                whole.fonts.push(self.shaper.fonts[shaped.font].clone());
                whole.fonts.len() - 1
            });
        }
        whole
    }
}

/// Whether a character is meant to be seen.
fn has_ink(character: char) -> bool {
    const FILLERS: [char; 6] =
        ['\u{115f}', '\u{1160}', '\u{2800}', '\u{3164}', '\u{ffa0}', '\u{fffc}'];
    let is_unseen = character.is_whitespace() || character.is_control() || is_ignorable(character);
    !is_unseen && !FILLERS.contains(&character)
}
