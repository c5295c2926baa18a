//! Setting a drawing's text in the built-in font.

use std::collections::hash_map::Entry;

use kurbo::Affine;
use rustc_hash::FxHashMap;

use super::text::{Text, Width};
use crate::error::{Result, Warning};
use crate::font::Font;
use crate::outline::exact::Chain;
use crate::outline::{Curve, FillRule, OutlineMode, union};
use crate::text::{Align, Typesetter};

/// Text is set at this size and then scaled.
const SIZE: f64 = 100.0;

/// In the same units; for finding where letters overlap.
const TOLERANCE: f64 = 1e-3;

/// Sets each text of a document once, however often its block is inserted.
#[derive(Default)]
pub(super) struct Lettering(FxHashMap<*const Text, Outlines>);

struct Outlines {
    /// They do not overlap.
    rings: Vec<Curve>,
    /// From the rings to the text's own plane.
    to_plane: Affine,
    warnings: Vec<Warning>,
}

impl Lettering {
    /// The outlines of some text, whose plane is seen through `map`.
    pub(super) fn set(&mut self, text: &Text, map: Affine) -> Result<(Vec<Chain>, &[Warning])> {
        let Outlines { rings, to_plane, warnings } = match self.0.entry(text) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(outlines(text)?),
        };
        let map = map * *to_plane;
        let shown = rings.iter().filter(|_| map.determinant().is_normal());
        Ok((shown.map(|ring| Chain::from_curve(&ring.transformed(map))).collect(), warnings))
    }
}

fn outlines(text: &Text) -> Result<Outlines> {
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
    let to_plane = Affine::translate((-anchor.0, -anchor.1)).then_scale_non_uniform(x, y);
    let (letters, budget) = (layout.shape().curves(TOLERANCE)?, &mut union::Budget::default());
    let rings = union::region(&letters, Some(FillRule::NonZero), TOLERANCE, budget)?;
    let rings = rings.into_iter().map(|(ring, _)| ring).collect();
    Ok(Outlines { rings, to_plane, warnings: layout.warnings().to_vec() })
}
