//! A font's layout rules, reduced to the glyphs that set each one off.
//!
//! What a rule then does is left to the shaper. A table that cannot be read adds nothing, since the
//! shaper passes over it too.

use std::sync::Arc;

use read_fonts::tables::layout::{
    ChainedSequenceContext, ClassDef, CoverageTable, SequenceContext, SequenceLookupRecord,
};
use read_fonts::types::{BigEndian, GlyphId16};
use read_fonts::{ReadError, types};
use rustc_hash::FxHashMap;

use super::features::{Steps, Uses};
use crate::error::Result;

/// Some glyphs, by id.
pub(super) type Set = Arc<[u16]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Kind {
    Substitution,
    Kerning,
    Marks,
    /// Any other positioning: of one glyph, of joined letters, or in a context.
    Position,
}

/// A rule that is set off by a row of glyphs, one from each slot.
pub(super) struct Rule {
    pub(super) kind: Kind,
    pub(super) slots: Vec<Set>,
    /// The value that its feature needs, which chooses among alternates.
    pub(super) value: u16,
    /// The glyphs that it makes, if it says.
    pub(super) outputs: Vec<u16>,
}

/// Kerning between classes of glyphs.
pub(super) struct Matrix {
    /// The row of each glyph that it covers, and the column of each that is not in column 0.
    pub(super) rows: FxHashMap<u16, u16>,
    pub(super) columns: FxHashMap<u16, u16>,
    /// The rows and columns of the cells that are not zero.
    pub(super) moving: Vec<(u16, u16)>,
}

#[derive(Default)]
pub(super) struct Lookup {
    pub(super) uses: Uses,
    pub(super) rules: Vec<Rule>,
    pub(super) matrices: Vec<Matrix>,
    /// The lookups that its contextual rules call.
    pub(super) nested: Vec<u16>,
}

/// Builds one lookup after another.
pub(super) struct Reader {
    pub(super) lookup: Lookup,
    pub(super) steps: Steps,
    glyph_count: u16,
    /// Many rules share a coverage table. These go by its address.
    coverages: FxHashMap<usize, Set>,
}

/// The glyphs of each class.
struct Classes(FxHashMap<u16, Set>);

impl Classes {
    fn slots(&self, classes: &[BigEndian<u16>]) -> Vec<Set> {
        classes.iter().map(|class| self.0.get(&class.get()).cloned().unwrap_or_default()).collect()
    }
}

pub(super) fn ids(glyphs: &[BigEndian<GlyphId16>]) -> Vec<u16> {
    glyphs.iter().map(|glyph| glyph.get().to_u16()).collect()
}

pub(super) fn singles(glyphs: &[BigEndian<GlyphId16>]) -> Vec<Set> {
    ids(glyphs).into_iter().map(|glyph| [glyph].into()).collect()
}

type Coverage<'a> = Result<CoverageTable<'a>, ReadError>;

impl Reader {
    pub(super) fn new(glyph_count: u16) -> Self {
        let (lookup, steps, coverages) = Default::default();
        Self { lookup, steps, glyph_count, coverages }
    }

    pub(super) fn add(&mut self, kind: Kind, slots: Vec<Set>) -> Result<&mut Rule> {
        // A rule takes about as much memory as this many glyphs.
        self.steps.spend(16 + 4 * slots.len())?;
        Ok(self.lookup.rules.push_mut(Rule { kind, slots, value: 1, outputs: Vec::new() }))
    }

    /// The glyphs of a coverage table, in its own order.
    pub(super) fn covered(&mut self, coverage: Coverage<'_>) -> Result<Set> {
        self.steps.spend(1)?;
        let Ok(coverage) = coverage else { return Ok(Set::default()) };
        let address = coverage.offset_data().as_bytes().as_ptr().addr();
        if !self.coverages.contains_key(&address) {
            let id = |glyph: types::GlyphId| glyph.to_u32() as u16;
            let glyphs: Set = coverage.iter().take(1 << 16).map(id).collect();
            self.steps.spend(glyphs.len())?;
            self.coverages.insert(address, glyphs);
        }
        Ok(self.coverages[&address].clone())
    }

    pub(super) fn all_covered<'a>(
        &mut self,
        coverages: impl Iterator<Item = Coverage<'a>>,
    ) -> Result<Vec<Set>> {
        coverages.map(|coverage| self.covered(coverage)).collect()
    }

    /// The class of each glyph that is not in class 0.
    pub(super) fn classed(
        &mut self,
        classes: Result<ClassDef<'_>, ReadError>,
    ) -> Result<FxHashMap<u16, u16>> {
        let listed = classes.iter().flat_map(|classes| classes.iter().take(1 << 16));
        let listed = Vec::from_iter(listed.map(|(id, class)| (id.to_u32() as u16, class as u16)));
        self.steps.spend(1 + listed.len())?;
        Ok(listed.into_iter().filter(|&(_, class)| class != 0).collect())
    }

    /// Class 0 is all other glyphs. The first few of them stand for it, unless `among` names them.
    fn classes(
        &mut self,
        classes: Result<ClassDef<'_>, ReadError>,
        among: Option<&Set>,
    ) -> Result<Classes> {
        const FEW: usize = 256;
        let (classed, mut members) = (self.classed(classes)?, FxHashMap::<_, Vec<_>>::default());
        let rest = (0..self.glyph_count).filter(|glyph| !classed.contains_key(glyph)).take(FEW);
        let glyphs =
            among.map_or_else(|| rest.chain(classed.keys().copied()).collect(), Set::clone);
        self.steps.spend(glyphs.len())?;
        for glyph in glyphs.iter() {
            members.entry(classed.get(glyph).copied().unwrap_or(0)).or_default().push(*glyph);
        }
        Ok(Classes(members.into_iter().map(|(class, glyphs)| (class, glyphs.into())).collect()))
    }

    /// `parts` are what stands before, from the nearest outwards; the input; and what follows.
    pub(super) fn add_context(
        &mut self,
        kind: Kind,
        [mut before, first, input, after]: [Vec<Set>; 4],
        calls: &[SequenceLookupRecord],
    ) -> Result<()> {
        before.reverse();
        self.steps.spend(calls.len())?;
        self.lookup.nested.extend(calls.iter().map(SequenceLookupRecord::lookup_list_index));
        self.add(kind, [before, first, input, after].concat()).map(drop)
    }

    pub(super) fn context(&mut self, kind: Kind, table: &SequenceContext<'_>) -> Result<()> {
        match table {
            SequenceContext::Format1(table) => {
                let firsts = self.covered(table.coverage())?;
                for (&first, set) in firsts.iter().zip(table.seq_rule_sets().iter()) {
                    let Some(Ok(set)) = set else { continue };
                    for rule in set.seq_rules().iter().flatten() {
                        let input = singles(rule.input_sequence());
                        let parts = [vec![], vec![[first].into()], input, vec![]];
                        self.add_context(kind, parts, rule.seq_lookup_records())?;
                    }
                }
            }
            SequenceContext::Format2(table) => {
                let covered = self.covered(table.coverage())?;
                let firsts = self.classes(table.class_def(), Some(&covered))?;
                let classes = self.classes(table.class_def(), None)?;
                for (set, class) in table.class_seq_rule_sets().iter().zip(0..=u16::MAX) {
                    let Some(Ok(set)) = set else { continue };
                    for rule in set.class_seq_rules().iter().flatten() {
                        let input = classes.slots(rule.input_sequence());
                        let parts = [vec![], firsts.slots(&[class.into()]), input, vec![]];
                        self.add_context(kind, parts, rule.seq_lookup_records())?;
                    }
                }
            }
            SequenceContext::Format3(table) => {
                let parts = [vec![], vec![], self.all_covered(table.coverages().iter())?, vec![]];
                self.add_context(kind, parts, table.seq_lookup_records())?;
            }
            // The formats for fonts of more than 65,535 glyphs.
            _ => {}
        }
        Ok(())
    }

    pub(super) fn chain(&mut self, kind: Kind, table: &ChainedSequenceContext<'_>) -> Result<()> {
        match table {
            ChainedSequenceContext::Format1(table) => {
                let firsts = self.covered(table.coverage())?;
                for (&first, set) in firsts.iter().zip(table.chained_seq_rule_sets().iter()) {
                    let Some(Ok(set)) = set else { continue };
                    for rule in set.chained_seq_rules().iter().flatten() {
                        let parts = [
                            singles(rule.backtrack_sequence()),
                            vec![[first].into()],
                            singles(rule.input_sequence()),
                            singles(rule.lookahead_sequence()),
                        ];
                        self.add_context(kind, parts, rule.seq_lookup_records())?;
                    }
                }
            }
            ChainedSequenceContext::Format2(table) => {
                let covered = self.covered(table.coverage())?;
                let firsts = self.classes(table.input_class_def(), Some(&covered))?;
                let before = self.classes(table.backtrack_class_def(), None)?;
                let input = self.classes(table.input_class_def(), None)?;
                let after = self.classes(table.lookahead_class_def(), None)?;
                for (set, class) in table.chained_class_seq_rule_sets().iter().zip(0..=u16::MAX) {
                    let Some(Ok(set)) = set else { continue };
                    for rule in set.chained_class_seq_rules().iter().flatten() {
                        let parts = [
                            before.slots(rule.backtrack_sequence()),
                            firsts.slots(&[class.into()]),
                            input.slots(rule.input_sequence()),
                            after.slots(rule.lookahead_sequence()),
                        ];
                        self.add_context(kind, parts, rule.seq_lookup_records())?;
                    }
                }
            }
            ChainedSequenceContext::Format3(table) => {
                let parts = [
                    self.all_covered(table.backtrack_coverages().iter())?,
                    vec![],
                    self.all_covered(table.input_coverages().iter())?,
                    self.all_covered(table.lookahead_coverages().iter())?,
                ];
                self.add_context(kind, parts, table.seq_lookup_records())?;
            }
            _ => {}
        }
        Ok(())
    }
}
