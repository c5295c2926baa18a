//! An atlas's kerning, measured by shaping each pair that the font may kern.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use unicode_script::Script;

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
    let (usual, size) = (commonest_script(entries), typesetter.size);
    let batch = |batch: &[(&Entry, &Entry)]| {
        let mut shaper = Shaper::new(typesetter, false)?;
        let pairs = batch.iter().map(|&pair| measure(&mut shaper, pair, usual, size));
        pairs.filter_map(Result::transpose).collect::<Result<Vec<_>>>()
    };
    let batches: Vec<_> = candidates.par_chunks(BATCH).map(batch).collect::<Result<_>>()?;
    Ok(batches.into_iter().flatten().collect())
}

/// Digits and punctuation are kerned by the rules for the letters around them, which are most
/// likely of this script.
fn commonest_script(entries: &[Entry]) -> Option<Script> {
    let mut counts = FxHashMap::<Script, usize>::default();
    for script in entries.iter().filter_map(|entry| runs::script(entry.character)) {
        *counts.entry(script).or_default() += 1;
    }
    counts
        .into_iter()
        .max_by_key(|&(script, count)| (count, script.short_name()))
        .map(|most| most.0)
}

fn measure(
    shaper: &mut Shaper,
    (left, right): (&Entry, &Entry),
    usual: Option<Script>,
    size: f64,
) -> Result<Option<Pair>> {
    let script = match (runs::script(left.character), runs::script(right.character)) {
        (Some(one), Some(other)) if one != other => return Ok(None),
        (one, other) => one.or(other).or(usual),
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
