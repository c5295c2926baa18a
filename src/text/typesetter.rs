//! The settings for laying out text.

use super::layout::Layout;
use super::lines::Block;
use super::shaper::Member;
use crate::error::Result;
use crate::font::{Font, GlyphId};
use crate::outline::{FillRule, OutlineMode};

/// Where lines sit within the width of the longest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// On the side that each line is read from.
    #[default]
    Start,
    /// On the left.
    Left,
    /// In the middle.
    Center,
    /// On the right.
    Right,
}

/// Which way a line reads as a whole. Each word in it keeps its own direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// As its first letter does.
    #[default]
    Auto,
    /// From the left.
    LeftToRight,
    /// From the right.
    RightToLeft,
}

/// Fonts and settings that turn text into a [`Layout`].
///
/// It applies the fonts' kerning, ligatures and marks, in any mix of scripts and directions. Lines
/// break only where the text does. The settings are checked when it lays something out.
///
/// ```
/// use fairline::Font;
/// use fairline::text::{Align, Typesetter};
///
/// let typesetter = Typesetter::new(&Font::builtin())
///     .fallback(&Font::open("fonts/Lohit-Devanagari.ttf")?)
///     .size(24.0)
///     .align(Align::Center);
/// let layout = typesetter.layout("Hello\nनमस्ते")?;
/// assert!(layout.warnings().is_empty());
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Typesetter {
    /// At least one.
    pub(super) fonts: Vec<Member>,
    pub(super) size: f64,
    pub(super) outline: OutlineMode,
    pub(super) fill_rule: FillRule,
    pub(super) features: String,
    pub(super) language: Option<String>,
    pub(super) direction: Direction,
    pub(super) align: Align,
    pub(super) line_height: Option<f64>,
    pub(super) letter_spacing: f64,
    pub(super) palette: Option<u16>,
}

impl Typesetter {
    /// A typesetter for one font at 64 pixels per em.
    pub fn new(font: &Font) -> Self {
        Self {
            fonts: vec![Member::new(font)],
            size: 64.0,
            outline: OutlineMode::default(),
            fill_rule: FillRule::default(),
            features: String::new(),
            language: None,
            direction: Direction::default(),
            align: Align::default(),
            line_height: None,
            letter_spacing: 0.0,
            palette: Some(0),
        }
    }

    /// Adds a font for the characters that those before it lack. A letter and its marks come from
    /// one font.
    pub fn fallback(mut self, font: &Font) -> Self {
        self.fonts.push(Member::new(font));
        self
    }

    /// Sets the pixels per em.
    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// Chooses how outlines go through the splines.
    pub fn outline(self, outline: OutlineMode) -> Self {
        Self { outline, ..self }
    }

    /// Chooses the fill rule. Fonts are made for the default, non-zero.
    pub fn fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule, ..self }
    }

    /// Turns OpenType features on or off, with a list such as `smcp,-liga,salt=2`.
    pub fn features(self, features: &str) -> Self {
        Self { features: features.into(), ..self }
    }

    /// Chooses the letterforms of a language, by a BCP 47 tag such as `tr` or `sr`.
    pub fn language(self, language: &str) -> Self {
        Self { language: Some(language.into()), ..self }
    }

    /// Says which way lines read.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Chooses how lines are aligned.
    pub fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Sets the distance between baselines, as a multiple of the size. The default is the fonts' own.
    pub fn line_height(self, line_height: f64) -> Self {
        Self { line_height: Some(line_height), ..self }
    }

    /// Adds pixels between letters, or takes them away. As in CSS, this turns optional ligatures
    /// off, and leaves joining scripts such as Arabic joined.
    pub fn letter_spacing(self, letter_spacing: f64) -> Self {
        Self { letter_spacing, ..self }
    }

    /// Chooses the palette for colour glyphs, or with `None` their plain outlines. The default is 0.
    pub fn palette(self, palette: Option<u16>) -> Self {
        Self { palette, ..self }
    }

    /// Lays out a text. A character that every font lacks becomes `.notdef`, with a warning.
    pub fn layout(&self, text: &str) -> Result<Layout> {
        self.waterfall(text, &[self.size])
    }

    /// Lays out a text at each of several sizes, one below the other.
    pub fn waterfall(&self, text: &str, sizes: &[f64]) -> Result<Layout> {
        Block::of_text(self, text)?.place(self, sizes)
    }

    /// Lays out glyphs of the first font in a row, by their advances alone, once at each size.
    pub fn glyph_row(&self, glyphs: &[GlyphId], sizes: &[f64]) -> Result<Layout> {
        Block::of_glyphs(self, glyphs).place(self, sizes)
    }

    pub(super) fn font(&self, index: usize) -> &Font {
        &self.fonts[index].font
    }
}

impl std::fmt::Debug for Typesetter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let fonts: Vec<_> = self.fonts.iter().map(|member| &member.font).collect();
        let mut fields = f.debug_struct("Typesetter");
        fields.field("fonts", &fonts).field("size", &self.size).finish_non_exhaustive()
    }
}
