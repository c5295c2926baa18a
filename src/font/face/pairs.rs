//! Which pairs of glyphs a font may kern, so that not every pair need be shaped to find out.
//!
//! The tables go through the shaper's own parser, because ttf-parser loses the deltas of listed pairs.

use read_fonts::tables::gpos::{Gpos, PairPos, PositionSubtables, ValueRecord};
use read_fonts::tables::kern::{Kern, SubtableKind};
use read_fonts::types::GlyphId16;
use read_fonts::{FontData, FontRead};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Face;
use crate::error::Result;
use crate::limits::Limit;

const KERNING_PAIRS: Limit = Limit::new(4_000_000, "kerning pairs");
const SEARCH_STEPS: Limit = Limit::new(1 << 29, "steps to find the kerning pairs");

struct Search {
    glyphs: Vec<GlyphId16>,
    pairs: FxHashSet<(u16, u16)>,
    steps: usize,
}

impl Face {
    /// The pairs of `glyphs` that a GPOS, kern or kerx table may move, in order.
    pub(crate) fn kerning_candidates(&self, glyphs: &[u16]) -> Result<Vec<(u16, u16)>> {
        let mut glyphs: Vec<_> = glyphs.iter().copied().map(GlyphId16::new).collect();
        glyphs.sort();
        glyphs.dedup();
        let mut search = Search { glyphs, pairs: FxHashSet::default(), steps: 0 };
        let gpos = self.table(b"GPOS").and_then(|table| Gpos::read(FontData::new(table)).ok());
        let list = gpos.and_then(|table| table.lookup_list().ok());
        for lookup in list.iter().flat_map(|list| list.lookups().iter().flatten()) {
            if let Ok(PositionSubtables::Pair(subtables)) = lookup.subtables() {
                search.spend(16 * subtables.len())?;
                subtables.iter().flatten().try_for_each(|table| search.adjustment(&table))?;
            }
        }
        let mut any_pair = self.table(b"kerx").is_some();
        let legacy = self.table(b"kern").and_then(|table| Kern::read(FontData::new(table)).ok());
        for subtable in legacy.iter().flat_map(Kern::subtables).take(256).flatten() {
            match subtable.kind() {
                Ok(SubtableKind::Format0(list)) => {
                    search.listed(list.pairs().iter().map(|pair| [pair.left(), pair.right()]))?;
                }
                Err(_) => {}
                _ => any_pair = true,
            }
        }
        if any_pair {
            let all = search.glyphs.clone();
            all.iter().try_for_each(|&left| search.add(left, &all))?;
        }
        let mut pairs: Vec<_> = search.pairs.into_iter().collect();
        pairs.sort_unstable();
        Ok(pairs)
    }
}

impl Search {
    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > SEARCH_STEPS.most { Err(SEARCH_STEPS.exceeded()) } else { Ok(()) }
    }

    fn add(&mut self, left: GlyphId16, rights: &[GlyphId16]) -> Result<()> {
        self.pairs.extend(rights.iter().map(|right| (left.to_u16(), right.to_u16())));
        if self.pairs.len() > KERNING_PAIRS.most {
            return Err(KERNING_PAIRS.exceeded());
        }
        self.spend(rights.len())
    }

    fn listed(&mut self, pairs: impl Iterator<Item = [GlyphId16; 2]>) -> Result<()> {
        for [left, right] in pairs {
            self.spend(1)?;
            if [left, right].iter().all(|id| self.glyphs.binary_search(id).is_ok()) {
                self.add(left, &[right])?;
            }
        }
        Ok(())
    }

    /// A subtable that cannot be read adds nothing, since the shaper passes over it too.
    fn adjustment(&mut self, adjustment: &PairPos) -> Result<()> {
        let all = self.glyphs.clone();
        self.spend(all.len())?;
        match adjustment {
            PairPos::Format1(table) => {
                let Ok(coverage) = table.coverage() else { return Ok(()) };
                let set = |left| table.pair_sets().get(coverage.get(left)? as usize).ok();
                for (left, set) in all.iter().filter_map(|&left| Some((left, set(left)?))) {
                    let records = set.pair_value_records();
                    self.listed(records.iter().flatten().map(|own| [left, own.second_glyph()]))?;
                }
            }
            PairPos::Format2(table) => {
                let parts = (table.coverage(), table.class_def1(), table.class_def2());
                let (Ok(coverage), Ok(rows), Ok(columns)) = parts else { return Ok(()) };
                let mut members = FxHashMap::<u16, Vec<GlyphId16>>::default();
                all.iter()
                    .for_each(|&id| members.entry(columns.get(id) as u16).or_default().push(id));
                let matrix = table.class_value_records();
                for &left in all.iter().filter(|&&left| coverage.get(left).is_some()) {
                    self.spend(members.len())?;
                    let row = rows.get(left) as u16;
                    for (&column, rights) in &members {
                        if matrix.get(row, column).iter().flatten().any(moves) {
                            self.add(left, rights)?;
                        }
                    }
                }
            }
            // The formats for fonts of more than 65,535 glyphs.
            _ => {}
        }
        Ok(())
    }
}

/// A value of zero may still vary, and then it has an offset to its deltas.
fn moves(value: &ValueRecord) -> bool {
    value.bytes().unwrap_or_default().iter().any(|&byte| byte != 0)
}
