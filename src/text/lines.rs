//! Setting shaped lines side by side and one below the other.

use kurbo::{Point, Rect};

use super::layout::{Layout, PlacedGlyph};
use super::runs;
use super::shaper::{Shaped, Shaper};
use super::{Align, CHARACTERS, GLYPHS, Typesetter};
use crate::error::{Error, Result, Warning, positive};
use crate::font::{GlyphId, check_size};
use crate::limits::{COORDINATE, Limit};

const SIZES: Limit = Limit::new(256, "sizes in a waterfall");

/// The spaces from one tab stop to the next.
const TAB_SPACES: f64 = 8.0;

/// A number this close below a whole one counts as that one.
const ROUNDING: f64 = 1e-9;

enum Item {
    Glyph(Shaped),
    /// Where letter spacing goes.
    Gap,
    Tab,
}

struct Line {
    items: Vec<Item>,
    right_to_left: bool,
}

/// Shaped lines, which do not depend on the size.
pub(super) struct Block {
    lines: Vec<Line>,
    warnings: Vec<Warning>,
}

/// The room that a line takes, in ems. All three are positive.
#[derive(Clone, Copy, Default)]
pub(super) struct Heights {
    pub(super) above: f64,
    pub(super) below: f64,
    /// From one baseline to the next.
    pub(super) step: f64,
}

impl Heights {
    /// The most that any of the fonts asks for.
    pub(super) fn new(typesetter: &Typesetter, fonts: impl Iterator<Item = usize>) -> Result<Self> {
        let (mut above, mut below, mut gap) = (0.0_f64, 0.0_f64, 0.0_f64);
        for font in fonts.map(|index| typesetter.font(index)) {
            let (metrics, em) = (font.metrics(), font.units_per_em());
            above = above.max(metrics.ascent / em);
            below = below.max(-metrics.descent / em);
            gap = gap.max(metrics.line_gap / em);
        }
        let step =
            positive("the line height", typesetter.line_height.unwrap_or(above + below + gap))?;
        Ok(Self { above, below, step })
    }
}

impl Block {
    pub(super) fn of_text(typesetter: &Typesetter, text: &str) -> Result<Self> {
        CHARACTERS.check(text.chars().count() as f64)?;
        let mut shaper = Shaper::new(typesetter, typesetter.letter_spacing == 0.0)?;
        let (mut lines, mut glyphs, mut count) = (Vec::new(), Vec::new(), 0);
        for line in runs::lines(text) {
            let (runs, right_to_left) = runs::runs(line, typesetter.direction);
            let mut items = Vec::new();
            for run in runs {
                if &line[run.range.clone()] == "\t" {
                    items.push(Item::Tab);
                    continue;
                }
                shaper.run(line, &run, &mut glyphs)?;
                count = GLYPHS.check((count + glyphs.len()) as f64)?;
                let joined = run.script.is_some_and(runs::is_cursive);
                for letter in glyphs.chunk_by(|a, b| joined || a.cluster == b.cluster) {
                    items.extend(matches!(items.last(), Some(Item::Glyph(_))).then_some(Item::Gap));
                    items.extend(letter.iter().copied().map(Item::Glyph));
                }
                glyphs.clear();
            }
            lines.push(Line { items, right_to_left });
        }
        let mut warnings = shaper.warnings("drawn as .notdef");
        warnings.extend(text.is_empty().then(|| Warning::new("the text is empty")));
        Ok(Self { lines, warnings })
    }

    pub(super) fn of_glyphs(typesetter: &Typesetter, glyphs: &[GlyphId]) -> Self {
        let font = typesetter.font(0);
        let items = glyphs.iter().flat_map(|&glyph| {
            let advance = font.advance(glyph) / font.units_per_em();
            [Item::Gap, Item::Glyph(Shaped { glyph, advance, ..Shaped::default() })]
        });
        let line = Line { items: items.skip(1).collect(), right_to_left: false };
        Self { lines: vec![line], warnings: Vec::new() }
    }

    fn glyphs(&self) -> impl Iterator<Item = &Shaped> {
        self.lines.iter().flat_map(|line| &line.items).filter_map(|item| match item {
            Item::Glyph(shaped) => Some(shaped),
            Item::Gap | Item::Tab => None,
        })
    }

    fn check(&self, typesetter: &Typesetter, sizes: &[f64]) -> Result<()> {
        if SIZES.check(sizes.len() as f64)? == 0 {
            return Err(Error::invalid("there is no size to lay the text out at"));
        }
        sizes.iter().try_for_each(|&size| check_size(size).map(drop))?;
        let items = self.glyphs().count().max(self.lines.len());
        GLYPHS.check(items as f64 * sizes.len() as f64)?;
        match typesetter.letter_spacing {
            spacing if spacing.abs() < COORDINATE => Ok(()),
            spacing => Err(Error::invalid(format!("the letter spacing cannot be {spacing:e}"))),
        }
    }

    pub(super) fn place(self, typesetter: &Typesetter, sizes: &[f64]) -> Result<Layout> {
        self.check(typesetter, sizes)?;
        let mut used = vec![false; typesetter.fonts.len()];
        self.glyphs().for_each(|shaped| used[shaped.font] = true);
        let heights = Heights::new(typesetter, (0..used.len()).filter(|&i| i == 0 || used[i]))?;

        let (mut glyphs, mut rows) = (Vec::new(), Vec::new());
        let (mut baseline, mut size_before) = (0.0, None);
        for (&size, line) in sizes.iter().flat_map(|size| self.lines.iter().map(move |l| (size, l)))
        {
            if let Some(before) = size_before.replace(size) {
                // Between two sizes, the lower line's ascent is at its own size.
                baseline -= heights.step * before + heights.above * (size - before);
                if size != before {
                    // On a pixel's edge, each size looks as it does alone.
                    baseline = (baseline + ROUNDING).floor();
                }
            }
            let first = glyphs.len();
            let width = line.place(typesetter, size, baseline, &mut glyphs);
            rows.push((first..glyphs.len(), width, line.share_on_left(typesetter.align)));
        }
        let widest = rows.iter().map(|row| row.1).fold(0.0, f64::max);
        for (range, width, share) in rows {
            glyphs[range].iter_mut().for_each(|glyph| glyph.origin.x += share * (widest - width));
        }
        let bottom = baseline - heights.below * size_before.unwrap_or_default();
        let area = Rect::new(0.0, bottom, widest, heights.above * sizes[0]);
        Layout::new(typesetter, glyphs, area, self.warnings)
    }
}

impl Line {
    /// Adds the line's glyphs, from x = 0, and returns its width.
    fn place(&self, typesetter: &Typesetter, size: f64, y: f64, out: &mut Vec<PlacedGlyph>) -> f64 {
        let mut x = 0.0;
        for item in &self.items {
            match *item {
                Item::Glyph(Shaped { font, glyph, offset, advance, .. }) => {
                    let origin = Point::new(x, y) + offset * size;
                    out.push(PlacedGlyph { font, glyph, size, origin });
                    x += advance * size;
                }
                Item::Gap => x += typesetter.letter_spacing,
                Item::Tab => {
                    let font = typesetter.font(0);
                    let space =
                        font.glyph(' ').map_or(0.0, |id| font.advance(id) / font.units_per_em());
                    let stop = TAB_SPACES * size * if space > 0.0 { space } else { 0.25 };
                    // A pen that is on a stop, but for rounding, goes to the next.
                    x = ((x / stop + ROUNDING).floor() + 1.0) * stop;
                }
            }
        }
        x
    }

    /// How much of the spare width goes to the left of the line.
    fn share_on_left(&self, align: Align) -> f64 {
        match (align, self.right_to_left) {
            (Align::Left, _) | (Align::Start, false) => 0.0,
            (Align::Center, _) => 0.5,
            (Align::Right, _) | (Align::Start, true) => 1.0,
        }
    }
}
