//! Setting a drawing's text in the built-in font.

use kurbo::Affine;

use super::text::{Text, Width};
use crate::error::{Result, Warning};
use crate::font::Font;
use crate::outline::exact::Chain;
use crate::outline::{FillRule, OutlineMode, union};
use crate::text::{Align, Typesetter};

/// Text is set at this size and then scaled.
const SIZE: f64 = 100.0;

/// In the same units; for finding where letters overlap.
const TOLERANCE: f64 = 1e-3;

/// The outlines of some text, whose plane is seen through `map`. They do not overlap.
pub(super) fn set(text: &Text, map: Affine) -> Result<(Vec<Chain>, Vec<Warning>)> {
    let typesetter =
        Typesetter::new(&Font::builtin()).size(SIZE).outline(OutlineMode::Exact).palette(None);
    let capital = typesetter.layout("H")?.shape().bounds().map_or(SIZE, |bounds| bounds.y1);
    let [across, up] = text.anchor;
    let align = [Align::Left, Align::Center, Align::Right][(2.0 * across) as usize];
    let mut typesetter = typesetter.align(align).line_height(text.pitch * capital / SIZE);
    if let Width::Wrapped(width) = text.width {
        typesetter = typesetter.wrap(width * capital);
    }
    let layout = typesetter.layout(&text.words)?;
    let lowest = layout.glyphs().iter().map(|glyph| glyph.origin.y).fold(0.0, f64::min);
    let last_baseline = (lowest / (text.pitch * capital)).round() * text.pitch * capital;
    let (x, y) = match text.width {
        Width::Scaled(width) => (width / layout.width(), width / layout.width()),
        Width::Stretched(width) => (width / layout.width(), 1.0 / capital),
        Width::Natural | Width::Wrapped(_) => (1.0 / capital, 1.0 / capital),
    };
    // Wrapped lines are aligned within their width, and others within the longest.
    let width =
        if let Width::Wrapped(width) = text.width { width * capital } else { layout.width() };
    let anchor = (across * width, last_baseline + up * (capital - last_baseline));
    let map = map * Affine::translate((-anchor.0, -anchor.1)).then_scale_non_uniform(x, y);
    let rings = match map.determinant().is_normal() {
        true => {
            union::region(&layout.shape().curves(TOLERANCE)?, Some(FillRule::NonZero), TOLERANCE)?
        }
        false => Vec::new(),
    };
    let chains = rings.iter().map(|(ring, _)| Chain::from_curve(&ring.transformed(map)));
    Ok((chains.collect(), layout.warnings().to_vec()))
}
