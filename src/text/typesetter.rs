//! The settings for laying out text.

use super::member::{FormOptions, Member};
use super::runs::Direction;
use crate::error::Result;
use crate::font::{Font, MaskOptions};
use crate::outline::{FillRule, OutlineMode};

/// Where lines sit within the width that they are wrapped at, or else that of the longest.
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
    /// Wrapped lines are widened to the full width, at their spaces and between Chinese and Japanese
    /// letters. The last line of a paragraph is as with [`Start`](Self::Start).
    Justify,
}

/// Fonts and settings that turn text into a [`Layout`](super::Layout).
///
/// It applies the fonts' kerning, ligatures and marks, in any mix of scripts and directions. Lines
/// break only where the text does, unless they are to [`wrap`](Self::wrap). The settings are checked
/// when it lays something out.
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
    pub(super) installed_fallback: bool,
    pub(super) wrap: Option<f64>,
    pub(super) single_line: bool,
    pub(super) outlines_only: bool,
    pub(super) options: MaskOptions,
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
            installed_fallback: false,
            wrap: None,
            single_line: false,
            outlines_only: false,
            options: MaskOptions::default(),
        }
    }

    /// Adds a font for the characters that those before it lack or cannot draw. A letter and its
    /// marks come from one font. An emoji goes to the first font that has it in colour, and the digits
    /// and spaces of an emoji font give way to those of any other.
    pub fn fallback(mut self, font: &Font) -> Self {
        self.fonts.push(Member::new(font));
        self
    }

    /// Lets installed fonts draw what the others cannot. They are chosen by script and
    /// [`language`](Self::language), and [`Layout::fonts`](super::Layout::fonts) tells which were.
    /// The list of installed fonts is read only for a text that needs one.
    pub fn installed_fallback(self, installed_fallback: bool) -> Self {
        Self { installed_fallback, ..self }
    }

    /// Sets the pixels per em.
    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// Chooses how outlines go through the splines.
    pub fn outline(self, outline: OutlineMode) -> Self {
        Self { outline, ..self }
    }

    /// Chooses hinting, artificial bold and slant, and the kind of mask.
    ///
    /// With any hinting, baselines are on whole pixels, and with [`Hinting::Full`](crate::Hinting)
    /// pens are too. With a kind, a gamma or a stroke, a layout's drawing holds pixels at the text's
    /// size in place of outlines, and LCD coverage needs an opaque background.
    pub fn options(self, options: MaskOptions) -> Self {
        Self { options, ..self }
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

    /// Breaks lines so that none is wider than this many pixels, where Unicode's rules allow. A soft
    /// hyphen (U+00AD) shows only at a break. A word that is too wide is broken between letters,
    /// with a warning.
    pub fn wrap(self, width: f64) -> Self {
        Self { wrap: Some(width), ..self }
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

    /// Sets text for a cutter, or for a stroke without a fill. Emoji then do not prefer a colour
    /// font, a glyph's plain outline comes before its paint, and a colour bitmap cannot be drawn.
    pub fn outlines_only(self, outlines_only: bool) -> Self {
        Self { outlines_only, ..self }
    }

    /// Takes glyphs as the strokes of a single-line font for engraving: no line is added to close a
    /// contour, and nothing is filled. A font that retraces all its strokes does not need this.
    pub fn single_line(self, single_line: bool) -> Self {
        Self { single_line, ..self }
    }

    pub(super) fn form_options(&self) -> FormOptions {
        let Self { palette, outline, outlines_only, single_line, options: mask, .. } = *self;
        FormOptions { palette, outline, outlines_only, single_line, mask }
    }

    /// Refuses a palette that no font has.
    pub(super) fn check_palette(&self) -> Result<()> {
        let most = self.fonts.iter().map(|own| own.font.palette_count()).max().unwrap_or(0);
        let Some(palette) = self.palette.filter(|&own| own >= most.max(1)) else { return Ok(()) };
        let cause = format!("there is no palette {palette}; the font has {most}, counted from 0");
        Err(self.font(0).refuse(cause))
    }

    pub(super) fn all_fonts(&self) -> Vec<Font> {
        self.fonts.iter().map(|member| member.font.clone()).collect()
    }

    pub(super) fn font(&self, index: usize) -> &Font {
        &self.fonts[index].font
    }
}

impl std::fmt::Debug for Typesetter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Typesetter");
        fields.field("fonts", &self.all_fonts()).field("size", &self.size).finish_non_exhaustive()
    }
}
