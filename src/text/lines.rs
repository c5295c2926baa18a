//! Setting lines one below the other.

use kurbo::Rect;

use super::fallback::FontChain;
use super::grid_fit::GridFitter;
use super::layout::Layout;
use super::line::{Line, ROUNDING};
use super::runs::Paragraph;
use super::wrap::Wrapper;
use super::{Align, CHARACTERS, GLYPHS, Typesetter};
use crate::error::{Error, Result, Warning, positive};
use crate::font::{GlyphId, PixelGrid, check_size};
use crate::limits::{COORDINATE, Limit};

const SIZES: Limit = Limit::new(256, "sizes in a waterfall");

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

impl Typesetter {
    /// Lays out a text. A character that every font lacks becomes `.notdef`, with a warning.
    pub fn layout(&self, text: &str) -> Result<Layout> {
        self.waterfall(text, &[self.size])
    }

    /// Lays out a text at each of several sizes, one below the other.
    pub fn waterfall(&self, text: &str, sizes: &[f64]) -> Result<Layout> {
        of_text(self, text, sizes)
    }

    /// Lays out glyphs of the first font in a row, by their advances alone, once at each size.
    pub fn glyph_row(&self, glyphs: &[GlyphId], sizes: &[f64]) -> Result<Layout> {
        of_glyphs(self, glyphs, sizes)
    }
}

/// Lays out a text once at each size.
fn of_text(typesetter: &Typesetter, text: &str, sizes: &[f64]) -> Result<Layout> {
    CHARACTERS.check(text.chars().count() as f64)?;
    check(typesetter, sizes)?;
    let mut chain = FontChain::new(typesetter, text, sizes[0], typesetter.letter_spacing == 0.0)?;
    let (mut blocks, mut count, mut broke_word) = (vec![Vec::new(); sizes.len()], 0, false);
    for paragraph in Paragraph::all(text, typesetter.direction) {
        let mut whole = Line::shape(&mut chain, &paragraph, 0..paragraph.text().len(), false)?;
        count = GLYPHS.check((count + whole.glyphs().count().max(1) * sizes.len()) as f64)?;
        for (lines, &size) in blocks.iter_mut().zip(sizes) {
            let mut whole = whole.clone();
            chain.fit(size, whole.glyphs())?;
            match typesetter.wrap {
                Some(width) => {
                    let wrapper = Wrapper::new(typesetter, &paragraph, &whole, size, width);
                    broke_word |= wrapper.wrap(&mut chain, lines)?;
                }
                None => lines.push(whole),
            }
        }
    }
    let mut warnings = chain.warnings("drawn as .notdef");
    let remarks = [
        (text.is_empty(), "the text is empty"),
        (broke_word, "a word is wider than `Typesetter::wrap`, so it is broken between letters"),
        (
            typesetter.align == Align::Justify && typesetter.wrap.is_none(),
            "lines are justified only with `Typesetter::wrap`",
        ),
    ];
    warnings.extend(remarks.iter().filter(|own| own.0).map(|own| Warning::new(own.1)));
    let typesetter = chain.finish(blocks.iter_mut().flatten().flat_map(Line::glyphs));
    stack(typesetter, blocks, sizes, warnings)
}

/// Lays out a row of the first font's glyphs once at each size.
fn of_glyphs(typesetter: &Typesetter, glyphs: &[GlyphId], sizes: &[f64]) -> Result<Layout> {
    check(typesetter, sizes)?;
    GLYPHS.check(glyphs.len() as f64 * sizes.len() as f64)?;
    let mut blocks = vec![vec![Line::of_glyphs(typesetter.font(0), glyphs)]; sizes.len()];
    let mut fitter = GridFitter::new(typesetter.options)?;
    for (lines, &size) in blocks.iter_mut().zip(sizes) {
        fitter.fit(&typesetter.fonts, size, lines[0].glyphs())?;
    }
    stack(Typesetter { wrap: None, ..typesetter.clone() }, blocks, sizes, Vec::new())
}

fn check(typesetter: &Typesetter, sizes: &[f64]) -> Result<()> {
    if SIZES.check(sizes.len() as f64)? == 0 {
        return Err(Error::invalid("there is no size to lay the text out at"));
    }
    sizes.iter().try_for_each(|&size| check_size(size).map(drop))?;
    let wrap = typesetter.wrap.map_or(Ok(0.0), |width| positive("the width to wrap at", width))?;
    for (what, length) in
        [("letter spacing", typesetter.letter_spacing), ("width to wrap at", wrap)]
    {
        if length.is_nan() || length.abs() >= COORDINATE {
            return Err(Error::invalid(format!("the {what} cannot be {length:e}")));
        }
    }
    Ok(())
}

/// Places each size's block of lines below the one before, and aligns them.
fn stack(
    typesetter: Typesetter,
    mut blocks: Vec<Vec<Line>>,
    sizes: &[f64],
    warnings: Vec<Warning>,
) -> Result<Layout> {
    let mut used = vec![false; typesetter.fonts.len()];
    blocks.iter_mut().flatten().flat_map(Line::glyphs).for_each(|shaped| used[shaped.font] = true);
    let heights = Heights::new(&typesetter, (0..used.len()).filter(|&i| i == 0 || used[i]))?;

    let (mut glyphs, mut rows) = (Vec::new(), Vec::new());
    let (mut baseline, mut size_before) = (0.0, None);
    for (lines, &size) in blocks.into_iter().zip(sizes) {
        let grid = PixelGrid::new(typesetter.font(0), size, &typesetter.options);
        for line in lines {
            if let Some(before) = size_before.replace(size) {
                // Between two sizes, the lower line's ascent is at its own size.
                baseline -= grid.up(heights.step * before + heights.above * (size - before));
                if size != before {
                    // On a pixel's edge, each size looks as it does alone.
                    baseline = (baseline + ROUNDING).floor();
                }
            }
            let first = glyphs.len();
            let width = line.place(&typesetter, size, baseline, &mut glyphs);
            rows.push((first..glyphs.len(), width, line.share_on_left(typesetter.align)));
        }
    }
    let widest = rows.iter().map(|row| row.1).fold(0.0, f64::max);
    let (mut left, mut right) = (f64::INFINITY, widest);
    for (range, width, share) in rows.into_iter().filter(|row| row.1 != 0.0 || !row.0.is_empty()) {
        let shift = share * (typesetter.wrap.unwrap_or(widest) - width);
        glyphs[range].iter_mut().for_each(|glyph| glyph.origin.x += shift);
        (left, right) = (left.min(shift), right.max(shift + width));
    }
    for run in glyphs.chunk_by_mut(|a, b| (a.font, a.size) == (b.font, b.size)) {
        let grid = PixelGrid::new(typesetter.font(run[0].font), run[0].size, &typesetter.options);
        run.iter_mut()
            .for_each(|glyph| glyph.origin = grid.snap(glyph.origin.to_vec2()).to_point());
    }
    let bottom = baseline - heights.below * size_before.unwrap_or_default();
    let area = Rect::new(left.min(right - widest), bottom, right, heights.above * sizes[0]);
    Layout::new(typesetter, glyphs, widest, area, warnings)
}
