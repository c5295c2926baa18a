//! Which pairs of glyphs a font may kern, so that not every pair need be shaped to find out.

use rustc_hash::{FxHashMap, FxHashSet};
use ttf_parser::gpos::{PairAdjustment, PositioningSubtable, ValueRecord};
use ttf_parser::{GlyphId, kern};

use super::Face;
use crate::error::Result;
use crate::limits::Limit;

const KERNING_PAIRS: Limit = Limit::new(4_000_000, "kerning pairs");
const SEARCH_STEPS: Limit = Limit::new(1 << 29, "steps to find the kerning pairs");

struct Search {
    glyphs: Vec<GlyphId>,
    pairs: FxHashSet<(u16, u16)>,
    steps: usize,
}

impl Face {
    /// The pairs of `glyphs` that a GPOS, kern or kerx table may move, in order.
    pub(crate) fn kerning_candidates(&self, glyphs: &[u16]) -> Result<Vec<(u16, u16)>> {
        let mut glyphs: Vec<_> = glyphs.iter().copied().map(GlyphId).collect();
        glyphs.sort();
        glyphs.dedup();
        let mut search = Search { glyphs, pairs: FxHashSet::default(), steps: 0 };
        let gpos = self.parsed().tables().gpos;
        for lookup in gpos.into_iter().flat_map(|table| table.lookups) {
            for subtable in lookup.subtables.into_iter::<PositioningSubtable>() {
                search.spend(16)?;
                if let PositioningSubtable::Pair(adjustment) = subtable {
                    search.adjustment(&adjustment)?;
                }
            }
        }
        let mut any_pair = self.table(b"kerx").is_some();
        let legacy = self.table(b"kern").and_then(kern::Table::parse);
        for subtable in legacy.into_iter().flat_map(|table| table.subtables).take(256) {
            match subtable.format {
                kern::Format::Format0(list) => search.listed(list)?,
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

    fn add(&mut self, left: GlyphId, rights: &[GlyphId]) -> Result<()> {
        self.pairs.extend(rights.iter().map(|right| (left.0, right.0)));
        if self.pairs.len() > KERNING_PAIRS.most {
            return Err(KERNING_PAIRS.exceeded());
        }
        self.spend(rights.len())
    }

    fn listed(&mut self, list: kern::Subtable0) -> Result<()> {
        for pair in list.pairs {
            if [pair.left(), pair.right()].iter().all(|id| self.glyphs.binary_search(id).is_ok()) {
                self.add(pair.left(), &[pair.right()])?;
            }
        }
        Ok(())
    }

    fn adjustment(&mut self, adjustment: &PairAdjustment) -> Result<()> {
        let (all, coverage) = (self.glyphs.clone(), adjustment.coverage());
        self.spend(all.len())?;
        let lefts = all.iter().filter_map(|&left| Some((left, coverage.get(left)?)));
        match adjustment {
            PairAdjustment::Format1 { sets, .. } => {
                for (left, set) in lefts.filter_map(|(left, at)| Some((left, sets.get(at)?))) {
                    self.spend(all.len())?;
                    let rights = all.iter().copied().filter(|&right| moves(set.get(right)));
                    self.add(left, &rights.collect::<Vec<_>>())?;
                }
            }
            PairAdjustment::Format2 { classes, matrix, .. } => {
                let mut members = FxHashMap::<u16, Vec<GlyphId>>::default();
                all.iter().for_each(|&id| members.entry(classes.1.get(id)).or_default().push(id));
                for (left, _) in lefts {
                    self.spend(members.len())?;
                    let class = classes.0.get(left);
                    for (&other, rights) in &members {
                        if moves(matrix.get((class, other))) {
                            self.add(left, rights)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

fn moves(values: Option<(ValueRecord, ValueRecord)>) -> bool {
    let moves = |value: &ValueRecord| {
        let varies = value.x_advance_device.is_some() || value.x_placement_device.is_some();
        value.x_advance != 0 || value.x_placement != 0 || varies
    };
    values.is_some_and(|(left, right)| moves(&left) || moves(&right))
}
