//! An atlas's kerning, measured by shaping each pair that the font may kern.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Entry;
use crate::error::Result;
use crate::limits::Limit;
use crate::text::Typesetter;
use crate::text::runs::{self, Run};
use crate::text::shaper::Shaper;

/// Several characters may share a glyph, so there can be more of these than of glyph pairs.
const PAIRS: Limit = Limit::new(4_000_000, "kerning pairs");

/// Pairs for one thread to shape with one shaper.
const BATCH: usize = 4096;

#[derive(Debug)]
pub(super) struct Pair {
    pub(super) left: char,
    pub(super) right: char,
    /// Pixels to add to the left one's advance.
    pub(super) amount: f64,
}

pub(super) fn pairs(typesetter: &Typesetter, entries: &[Entry]) -> Result<Vec<Pair>> {
    let mut candidates = Vec::new();
    for (index, member) in typesetter.fonts.iter().enumerate() {
        let mut users = FxHashMap::<u16, Vec<&Entry>>::default();
        // A mark has no advance, and is placed by anchors that a pair's amount cannot express.
        for entry in entries.iter().filter(|e| e.shaped.font == index && e.shaped.advance > 0.0) {
            users.entry(entry.shaped.glyph.0 as u16).or_default().push(entry);
        }
        let glyphs: Vec<_> = users.keys().copied().collect();
        for (left, right) in member.font.face.kerning_candidates(&glyphs)? {
            let (lefts, rights) = (&users[&left], &users[&right]);
            PAIRS.check(candidates.len() as f64 + lefts.len() as f64 * rights.len() as f64)?;
            candidates.extend(lefts.iter().flat_map(|&l| rights.iter().map(move |&r| (l, r))));
        }
    }
    candidates.sort_unstable_by_key(|(left, right)| (left.character, right.character));
    let batch = |batch: &[(&Entry, &Entry)]| {
        let mut shaper = Shaper::new(typesetter, false)?;
        let pairs =
            batch.iter().map(|(left, right)| measure(&mut shaper, left, right, typesetter.size));
        pairs.filter_map(Result::transpose).collect::<Result<Vec<_>>>()
    };
    let batches: Vec<_> = candidates.par_chunks(BATCH).map(batch).collect::<Result<_>>()?;
    Ok(batches.into_iter().flatten().collect())
}

fn measure(shaper: &mut Shaper, left: &Entry, right: &Entry, size: f64) -> Result<Option<Pair>> {
    let script = match (runs::script(left.character), runs::script(right.character)) {
        (Some(one), Some(other)) if one != other => return Ok(None),
        (one, other) => one.or(other),
    };
    let text = String::from_iter([left.character, right.character]);
    let run = Run { range: 0..text.len(), right_to_left: false, script };
    let amount = match shaper.with_font(left.shaped.font, &text, &run)?[..] {
        [a, b] if (a.glyph, b.glyph) == (left.shaped.glyph, right.shaped.glyph) => {
            let together = a.advance + b.offset.x - a.offset.x;
            together - (left.shaped.advance + right.shaped.offset.x - left.shaped.offset.x)
        }
        _ => 0.0,
    };
    let pair = Pair { left: left.character, right: right.character, amount: amount * size };
    Ok((amount.abs() > 1e-9).then_some(pair))
}
