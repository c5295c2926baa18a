//! One line of shaped glyphs, and the spaces between them.

use std::ops::Range;

use kurbo::Point;
use unicode_script::Script;

use super::fallback::FontChain;
use super::runs::{self, Paragraph, Run};
use super::shaper::Shaped;
use super::{Align, GLYPHS, PlacedGlyph, Typesetter};
use crate::error::Result;
use crate::font::{Font, GlyphId};

/// The spaces from one tab stop to the next.
const TAB_SPACES: f64 = 8.0;

/// The ems in a space, for a font that has none.
const USUAL_SPACE: f64 = 0.25;

/// A number this close below a whole one counts as that one.
pub(super) const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) enum Item {
    Glyph(Shaped),
    /// Where letter spacing goes.
    Gap,
    /// Where a justified line may grow.
    Stretch,
    Tab,
}

#[derive(Clone)]
pub(super) struct Line {
    /// From left to right.
    pub(super) items: Vec<Item>,
    right_to_left: bool,
    /// Whether its paragraph goes on in the next line. Only such a line is justified.
    pub(super) is_wrapped: bool,
}

impl Line {
    /// Shapes a part of a paragraph, with a hyphen after its last letter if it `is_hyphenated`.
    pub(super) fn shape(
        chain: &mut FontChain,
        paragraph: &Paragraph,
        range: Range<usize>,
        is_hyphenated: bool,
    ) -> Result<Self> {
        let (text, mut items) = (paragraph.text(), Vec::new());
        let mut before = ' ';
        for run in paragraph.runs(range.clone()) {
            if &text[run.range.clone()] == "\t" {
                items.push(Item::Tab);
                before = ' ';
                continue;
            }
            let joined = run.script.is_some_and(runs::is_cursive);
            let glyphs = if is_hyphenated && run.range.end == range.end {
                // The last letter is kerned with the hyphen, and still reaches for the next letter.
                let own =
                    [&text[run.range.clone()], if joined { "\u{200d}-" } else { "-" }].concat();
                let mut glyphs = chain.run(&own, &Run { range: 0..own.len(), ..run })?;
                for Shaped { cluster, .. } in &mut glyphs {
                    *cluster = (run.range.start + *cluster).min(range.end);
                }
                glyphs
            } else {
                chain.run(text, &run)?
            };
            for (index, letter) in glyphs.chunk_by(|a, b| a.cluster == b.cluster).enumerate() {
                if matches!(items.last(), Some(Item::Glyph(_))) && (index == 0 || !joined) {
                    items.push(Item::Gap);
                }
                let own = text[letter[0].cluster..].chars().next().unwrap_or_default();
                items.extend(
                    stretches(std::mem::replace(&mut before, own), own).then_some(Item::Stretch),
                );
                items.extend(letter.iter().copied().map(Item::Glyph));
            }
            // A glyph makes at most three items.
            GLYPHS.check(items.len() as f64 / 3.0)?;
        }
        Ok(Self { items, right_to_left: paragraph.is_right_to_left(), is_wrapped: false })
    }

    /// Glyphs of the first font in a row, by their advances alone.
    pub(super) fn of_glyphs(font: &Font, glyphs: &[GlyphId]) -> Self {
        let items = glyphs.iter().enumerate().flat_map(|(cluster, &glyph)| {
            let advance = font.advance(glyph) / font.units_per_em();
            [Item::Gap, Item::Glyph(Shaped { glyph, cluster, advance, ..Shaped::default() })]
        });
        Self { items: items.skip(1).collect(), right_to_left: false, is_wrapped: false }
    }

    pub(super) fn glyphs(&mut self) -> impl Iterator<Item = &mut Shaped> {
        self.items.iter_mut().filter_map(|item| match item {
            Item::Glyph(shaped) => Some(shaped),
            _ => None,
        })
    }

    /// The width of each item, before the line is justified. Tab stops count from where the line
    /// is read from.
    fn widths(&self, typesetter: &Typesetter, size: f64) -> Vec<f64> {
        let (mut widths, mut pen) = (vec![0.0; self.items.len()], 0.0);
        for at in self.reading_order() {
            widths[at] = match self.items[at] {
                Item::Glyph(shaped) => shaped.advance * size,
                Item::Gap => typesetter.letter_spacing,
                Item::Stretch => 0.0,
                Item::Tab => next_tab_stop(typesetter, size, pen) - pen,
            };
            pen += widths[at];
        }
        widths
    }

    fn reading_order(&self) -> impl DoubleEndedIterator<Item = usize> {
        let count = self.items.len();
        (0..count).map(move |at| if self.right_to_left { count - 1 - at } else { at })
    }

    pub(super) fn width(&self, typesetter: &Typesetter, size: f64) -> f64 {
        self.widths(typesetter, size).iter().sum()
    }

    /// Adds the line's glyphs, from x = 0, and returns its width.
    pub(super) fn place(
        &self,
        typesetter: &Typesetter,
        size: f64,
        y: f64,
        out: &mut Vec<PlacedGlyph>,
    ) -> f64 {
        let mut widths = self.widths(typesetter, size);
        if let (Some(wrap), Align::Justify, true) =
            (typesetter.wrap, typesetter.align, self.is_wrapped)
        {
            // What comes before a tab must stay where it is.
            let last =
                self.reading_order().rev().take_while(|&at| !matches!(self.items[at], Item::Tab));
            let places: Vec<_> =
                last.filter(|&at| matches!(self.items[at], Item::Stretch)).collect();
            let spare = (wrap - widths.iter().sum::<f64>()).max(0.0);
            places.iter().for_each(|&at| widths[at] = spare / places.len() as f64);
        }
        let mut x = 0.0;
        for (item, width) in self.items.iter().zip(widths) {
            if let Item::Glyph(Shaped { font, glyph, offset, .. }) = *item {
                let origin = Point::new(x, y) + offset * size;
                out.push(PlacedGlyph { font, glyph, size, origin });
            }
            x += width;
        }
        x
    }

    /// How much of the spare width goes to the left of the line.
    pub(super) fn share_on_left(&self, align: Align) -> f64 {
        match (align, self.right_to_left) {
            (Align::Left, _) | (Align::Start | Align::Justify, false) => 0.0,
            (Align::Center, _) => 0.5,
            (Align::Right, _) | (Align::Start | Align::Justify, true) => 1.0,
        }
    }
}

/// A pen that is on a stop, but for rounding, goes to the next.
pub(super) fn next_tab_stop(typesetter: &Typesetter, size: f64, pen: f64) -> f64 {
    let font = typesetter.font(0);
    let space = font.glyph(' ').map_or(0.0, |id| font.advance(id) / font.units_per_em());
    let stop = TAB_SPACES * size * if space > 0.0 { space } else { USUAL_SPACE };
    ((pen / stop + ROUNDING).floor() + 1.0) * stop
}

/// Justifying widens the spaces, and in scripts that have none, parts the letters.
fn stretches(left: char, right: char) -> bool {
    let is_space = |character| matches!(character, ' ' | '\u{a0}');
    let is_spaceless = |character| {
        use Script::{Bopomofo, Han, Katakana, Yi};
        matches!(runs::script(character), Some(Han | Katakana | Bopomofo | Yi))
    };
    is_space(right) || !is_space(left) && (is_spaceless(left) || is_spaceless(right))
}
