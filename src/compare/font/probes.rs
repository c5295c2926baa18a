//! Short texts that set off every rule of either font.
//!
//! Trying every row of glyphs that a rule matches would take for ever. So one slot varies at a time,
//! and of the glyphs that both fonts kern alike, one stands for the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use read_fonts::types::Tag;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::features::Uses;
use super::pairing::{PairId, Pairing};
use super::rules::{Kind, Lookup, Matrix, Rule};
use crate::error::Result;
use crate::limits::Limit;

const GLYPHS: Limit = Limit::new(1 << 24, "glyphs in the texts that compare two fonts");
const STEPS: Limit = Limit::new(1 << 29, "steps to choose the texts that compare two fonts");

/// The script that digits and punctuation are most often set in.
const LATIN: Tag = Tag::new(b"latn");

/// How a text is shaped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ProbeStyle {
    /// This feature offers every alternate, in no fixed order. So it comes last to pair glyphs.
    is_aalt: bool,
    pub(super) feature: Option<(Tag, u16)>,
    pub(super) language: Option<Tag>,
    pub(super) script: ScriptChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum ScriptChoice {
    /// The text's own, for which each font may have another OpenType tag.
    Unicode(Tag),
    OpenType(Tag),
}

impl ScriptChoice {
    /// The OpenType tags, best first.
    pub(super) fn tags(self) -> Vec<Tag> {
        match self {
            Self::OpenType(tag) => vec![tag],
            Self::Unicode(tag) => harfrust::Script::from_iso15924_tag(tag)
                .map_or_else(Vec::new, |script| script.tags().as_slice().to_vec()),
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Probe {
    pub(super) style: ProbeStyle,
    pub(super) text: Box<[PairId]>,
    pub(super) kind: Kind,
}

/// Collects probes.
pub(super) struct Probes<'a> {
    pairing: &'a Pairing<'a>,
    /// Texts of only earlier pairs have been tried.
    fresh: PairId,
    found: FxHashSet<Probe>,
    glyphs: usize,
    steps: usize,
}

impl<'a> Probes<'a> {
    pub(super) fn new(pairing: &'a Pairing<'a>, fresh: PairId) -> Self {
        Self { pairing, fresh, found: FxHashSet::default(), glyphs: 0, steps: 0 }
    }

    /// Those of one style stand together.
    pub(super) fn sorted(self) -> Vec<Probe> {
        let mut all = Vec::from_iter(self.found);
        all.sort_unstable();
        all
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > STEPS.most { Err(STEPS.exceeded()) } else { Ok(()) }
    }

    fn add(&mut self, uses: &Uses, kind: Kind, value: u16, text: &[PairId]) -> Result<()> {
        self.spend(text.len() * uses.triggers.len())?;
        if text.iter().all(|&id| id < self.fresh) {
            return Ok(());
        }
        let own = text.iter().find_map(|&id| self.pairing.get(id).script);
        for trigger in &uses.triggers {
            let script = match (own.map(ScriptChoice::Unicode), trigger.language) {
                (Some(own), Some((script, _))) if !own.tags().contains(&script) => continue,
                (Some(own), _) => own,
                (None, Some((script, _))) => ScriptChoice::OpenType(script),
                (None, None) if uses.scripts.contains(&LATIN) => ScriptChoice::OpenType(LATIN),
                (None, None) => ScriptChoice::OpenType(*uses.scripts.first().unwrap_or(&LATIN)),
            };
            let style = ProbeStyle {
                is_aalt: trigger.feature == Some(Tag::new(b"aalt")),
                feature: trigger.feature.map(|feature| (feature, value)),
                language: trigger.language.map(|(_, language)| language),
                script,
            };
            if self.found.insert(Probe { style, text: text.into(), kind }) {
                // A probe takes about as much memory as this many glyphs more.
                self.glyphs = GLYPHS.check((self.glyphs + text.len() + 2) as f64)?;
            }
        }
        Ok(())
    }

    /// Every two printable ASCII characters, and a few ligatures. These need no rule to be found, so
    /// they also try the tables that are not read here, such as Apple's.
    pub(super) fn add_ascii(&mut self) -> Result<()> {
        let pairs = self.pairing.pairs.iter().zip(0..);
        let ascii: BTreeMap<char, PairId> = pairs
            .filter_map(|(pair, id)| Some((pair.character.filter(|c| matches!(c, ' '..='~'))?, id)))
            .collect();
        let uses = Uses::always();
        for text in ascii.values().flat_map(|&a| ascii.values().map(move |&b| [a, b])) {
            self.add(&uses, Kind::Kerning, 1, &text)?;
        }
        let spelled = |word: &str| word.chars().map(|c| ascii.get(&c).copied()).collect();
        let mut words = ["ffi", "ffl"].into_iter().filter_map(spelled);
        words.try_for_each(|text: Vec<_>| self.add(&uses, Kind::Kerning, 1, &text))
    }

    /// Adds the texts for one font's rules, and returns the glyphs that those rules make.
    pub(super) fn add_rules(&mut self, side: usize, lookups: &[Lookup]) -> Result<BTreeSet<u16>> {
        let mut made = BTreeSet::new();
        for lookup in lookups {
            for rule in &lookup.rules {
                self.spend(rule.slots.iter().map(|slot| slot.len()).sum())?;
                let paired = |slot: &[u16]| {
                    Vec::from_iter(slot.iter().filter_map(|&glyph| self.pairing.first(side, glyph)))
                };
                let slots: Vec<_> = rule.slots.iter().map(|slot| paired(slot)).collect();
                if slots.iter().all(|slot| !slot.is_empty()) {
                    made.extend(&rule.outputs);
                    self.vary(&lookup.uses, rule, &slots)?;
                }
            }
        }
        Ok(made)
    }

    /// Tries each glyph of each slot, with the other slots at their first glyph of the same script.
    fn vary(&mut self, uses: &Uses, rule: &Rule, slots: &[Vec<PairId>]) -> Result<()> {
        let (pairing, mut usual) = (self.pairing, BTreeMap::new());
        for (at, slot) in slots.iter().enumerate() {
            for &id in slot {
                let script = pairing.get(id).script;
                let fits = |&&other: &&PairId| are_set_together(script, pairing.get(other).script);
                let first = |slot: &Vec<PairId>| slot.iter().filter(fits).min().copied();
                let usual: &Option<Vec<_>> =
                    usual.entry(script).or_insert_with(|| slots.iter().map(first).collect());
                if let Some(mut text) = usual.clone() {
                    text[at] = id;
                    self.add(uses, rule.kind, rule.value, &text)?;
                }
            }
        }
        Ok(())
    }

    /// Adds a text for each two groups that a class of either font kerns. Call it after the rules:
    /// a pair of glyphs that has a rule of its own cannot stand for its groups.
    pub(super) fn add_classes(&mut self, lookups: [&[Lookup]; 2]) -> Result<()> {
        let of_side = |side: usize| {
            let each = move |own: &'_ Lookup| (0..own.matrices.len()).map(move |at| (side, at));
            lookups[side].iter().flat_map(move |own| {
                each(own).map(move |(side, at)| (side, own, &own.matrices[at]))
            })
        };
        let matrices: Vec<_> = of_side(0).chain(of_side(1)).collect();
        self.spend(2 * matrices.len() * self.pairing.pairs.len())?;
        let row: Class = |matrix, glyph| matrix.rows.get(&glyph).copied();
        let column: Class = |matrix, glyph| Some(matrix.columns.get(&glyph).copied().unwrap_or(0));
        let [lefts, rights] = [row, column].map(|class| self.groups(&matrices, class));
        let listed =
            lookups.iter().enumerate().flat_map(|(side, own)| own.iter().map(move |l| (side, l)));
        let mut exceptions = [FxHashSet::default(), FxHashSet::default()];
        for (side, lookup) in listed {
            for rule in lookup.rules.iter().filter(|rule| rule.kind == Kind::Kerning) {
                exceptions[side]
                    .extend(rule.slots[1].iter().map(|&right| [rule.slots[0][0], right]));
            }
        }
        let pairing = self.pairing;
        let is_plain = |text: &[PairId; 2]| {
            (0..2).all(|side| {
                !exceptions[side].contains(&text.map(|id| pairing.get(id).glyphs[side]))
            })
        };
        for &(side, lookup, matrix) in &matrices {
            let [rows, columns] = [(&lefts, row), (&rights, column)].map(|(groups, class)| {
                let mut members = FxHashMap::<_, Vec<_>>::default();
                for group in groups {
                    members
                        .entry(class(matrix, pairing.get(group[0]).glyphs[side]))
                        .or_default()
                        .push(group);
                }
                members
            });
            let cell = |&(y, x): &(u16, u16)| rows.get(&Some(y)).zip(columns.get(&Some(x)));
            for (lefts, rights) in matrix.moving.iter().filter_map(cell) {
                self.spend(lefts.len() * rights.len())?;
                for (left, right) in lefts.iter().flat_map(|l| rights.iter().map(move |r| (l, r))) {
                    let mut texts = left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b]));
                    if are_set_together(pairing.get(left[0]).script, pairing.get(right[0]).script)
                        && let Some(text) = texts.find(is_plain)
                    {
                        self.add(&lookup.uses, Kind::Kerning, 1, &text)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The pairs, grouped so that those of a group have one script, and one class in every matrix.
    fn groups(&self, matrices: &[(usize, &Lookup, &Matrix)], class: Class) -> Vec<Vec<PairId>> {
        let mut groups = FxHashMap::<u64, Vec<PairId>>::default();
        for (pair, id) in self.pairing.pairs.iter().zip(0..) {
            let classes =
                matrices.iter().map(|&(side, _, matrix)| class(matrix, pair.glyphs[side]));
            let key = FxBuildHasher.hash_one((pair.script, Vec::from_iter(classes)));
            groups.entry(key).or_default().push(id);
        }
        groups.into_values().collect()
    }
}

/// The row or the column of a glyph.
type Class = fn(&Matrix, u16) -> Option<u16>;

/// Text is cut between scripts before it is shaped.
fn are_set_together(one: Option<Tag>, other: Option<Tag>) -> bool {
    one.zip(other).is_none_or(|(one, other)| one == other)
}
