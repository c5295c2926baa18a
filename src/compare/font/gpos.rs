//! The rules of the [GPOS](https://learn.microsoft.com/typography/opentype/spec/gpos) and `kern`
//! tables.

use std::collections::BTreeMap;
use std::mem::take;

use read_fonts::tables::gpos::{
    CursivePos, MarkArray, MarkBasePos, MarkLigPos, MarkMarkPos, PairPos,
    PositionSubtables as Subtables, SinglePos, ValueRecord,
};
use read_fonts::tables::kern::SubtableKind;
use read_fonts::types::{BigEndian, Nullable, Offset16};
use read_fonts::{ReadError, TableProvider};
use rustc_hash::FxHashMap;

use super::features::{self, Uses};
use super::rules::Kind::{Kerning, Marks, Position};
use super::rules::{Lookup, Matrix, Reader, Set};
use crate::error::Result;
use crate::font::Font;

/// The components of each ligature glyph.
type Ligatures<'a> = FxHashMap<u16, &'a [Set]>;

/// For each class of marks, whether a glyph has an anchor for it.
type Anchors<'a> = &'a [BigEndian<Nullable<Offset16>>];

/// The lookups that features have, and one for the `kern` table.
pub(super) fn lookups(font: &Font, substitutions: &[Lookup]) -> Result<Vec<Lookup>> {
    let rules = substitutions.iter().flat_map(|lookup| &lookup.rules);
    let joining = rules.filter(|rule| rule.slots.len() > 1);
    let ligatures = joining.filter_map(|rule| Some((*rule.outputs.first()?, &rule.slots[..])));
    let (ligatures, tables) = (ligatures.collect(), font.face.model().tables());
    let mut reader = Reader::new(font.glyph_count() as u16);
    for subtable in tables.kern().iter().flat_map(|kern| kern.subtables().take(256).flatten()) {
        if let Ok(SubtableKind::Format0(list)) = subtable.kind() {
            for run in list.pairs().chunk_by(|a, b| a.left == b.left) {
                let rights = run.iter().map(|pair| pair.right.get().to_u16());
                reader.listed(run[0].left.get().to_u16(), rights.collect())?;
            }
        }
    }
    let mut found = vec![Lookup { uses: Uses::always(), ..take(&mut reader.lookup) }];
    if let Ok(gpos) = tables.gpos()
        && let (Ok(scripts), Ok(features), Ok(list)) =
            (gpos.script_list(), gpos.feature_list(), gpos.lookup_list())
    {
        let variations = gpos.feature_variations().and_then(|table| table.ok());
        for (index, uses) in features::uses(&scripts, &features, variations, &mut reader.steps)? {
            if let Ok(subtables) = list.lookups().get(index.into()).and_then(|own| own.subtables())
            {
                reader.positions(subtables, &ligatures)?;
                found.push(Lookup { uses, ..take(&mut reader.lookup) });
            }
        }
    }
    Ok(found)
}

impl Reader {
    fn positions(&mut self, subtables: Subtables<'_>, ligatures: &Ligatures<'_>) -> Result<()> {
        match subtables {
            Subtables::Single(all) => all.iter().flatten().try_for_each(|own| self.lone(&own)),
            Subtables::Pair(all) => all.iter().flatten().try_for_each(|own| self.pair(&own)),
            Subtables::Cursive(all) => all.iter().flatten().try_for_each(|own| self.cursive(&own)),
            Subtables::MarkToBase(all) => all.iter().flatten().try_for_each(|t| self.on_base(&t)),
            Subtables::MarkToMark(all) => all.iter().flatten().try_for_each(|t| self.on_mark(&t)),
            Subtables::MarkToLig(all) => {
                all.iter().flatten().try_for_each(|table| self.on_ligature(&table, ligatures))
            }
            Subtables::Contextual(all) => {
                all.iter().flatten().try_for_each(|table| self.context(Position, &table))
            }
            Subtables::ChainContextual(all) => {
                all.iter().flatten().try_for_each(|table| self.chain(Position, &table))
            }
            Subtables::EmptyExtension => Ok(()),
        }
    }

    fn lone(&mut self, table: &SinglePos<'_>) -> Result<()> {
        let glyphs = match table {
            SinglePos::Format1(table) => self.covered(table.coverage())?,
            SinglePos::Format2(table) => self.covered(table.coverage())?,
            _ => return Ok(()),
        };
        self.add(Position, vec![glyphs]).map(drop)
    }

    fn listed(&mut self, left: u16, rights: Set) -> Result<()> {
        self.steps.spend(rights.len())?;
        self.add(Kerning, vec![[left].into(), rights]).map(drop)
    }

    fn pair(&mut self, table: &PairPos<'_>) -> Result<()> {
        match table {
            PairPos::Format1(table) => {
                let lefts = self.covered(table.coverage())?;
                for (&left, set) in lefts.iter().zip(table.pair_sets().iter()) {
                    let records = set.iter().flat_map(|set| set.pair_value_records().iter());
                    let rights = records.flatten().map(|record| record.second_glyph().to_u16());
                    self.listed(left, rights.collect())?;
                }
            }
            PairPos::Format2(table) => {
                let (lefts, rows) =
                    (self.covered(table.coverage())?, self.classed(table.class_def1())?);
                let rows = lefts.iter().map(|left| (*left, rows.get(left).copied().unwrap_or(0)));
                let (values, width) = (table.class_value_records(), table.class2_count());
                self.steps
                    .spend(lefts.len() + usize::from(table.class1_count()) * usize::from(width))?;
                let cells = (0..table.class1_count()).flat_map(|y| (0..width).map(move |x| (y, x)));
                // A value of zero may still vary, and then it has an offset to its deltas.
                let moves =
                    |value: &ValueRecord| value.bytes().unwrap_or_default().iter().any(|&b| b != 0);
                let moving = cells.filter(|&(y, x)| values.get(y, x).iter().flatten().any(moves));
                let (rows, moving) = (rows.collect(), moving.collect());
                let columns = self.classed(table.class_def2())?;
                self.lookup.matrices.push(Matrix { rows, columns, moving });
            }
            _ => {}
        }
        Ok(())
    }

    fn cursive(&mut self, table: &CursivePos<'_>) -> Result<()> {
        let CursivePos::Format1(table) = table else { return Ok(()) };
        let glyphs = self.covered(table.coverage())?;
        self.steps.spend(2 * glyphs.len())?;
        let records = glyphs.iter().zip(table.entry_exit_record());
        let exits = records.clone().filter(|(_, own)| !own.exit_anchor_offset().is_null());
        let entries = records.filter(|(_, own)| !own.entry_anchor_offset().is_null());
        let slots = vec![exits.map(|own| *own.0).collect(), entries.map(|own| *own.0).collect()];
        self.add(Position, slots).map(drop)
    }

    /// The marks of each class.
    fn marks(
        &mut self,
        glyphs: &Set,
        array: Result<MarkArray<'_>, ReadError>,
    ) -> Result<BTreeMap<usize, Set>> {
        self.steps.spend(glyphs.len())?;
        let mut classes = BTreeMap::<usize, Vec<u16>>::new();
        let records = array.map(|array| array.mark_records()).unwrap_or_default();
        for (&glyph, record) in glyphs.iter().zip(records) {
            classes.entry(record.mark_class().into()).or_default().push(glyph);
        }
        Ok(classes.into_iter().map(|(class, glyphs)| (class, glyphs.into())).collect())
    }

    /// A rule for each class of marks, after the glyphs that have an anchor for it.
    fn attach(&mut self, marks: &BTreeMap<usize, Set>, bases: &[(u16, Anchors<'_>)]) -> Result<()> {
        for (&class, marks) in marks {
            self.steps.spend(bases.len())?;
            let holds =
                |own: &&(_, Anchors)| own.1.get(class).is_some_and(|at| !at.get().is_null());
            self.add(
                Marks,
                vec![bases.iter().filter(holds).map(|own| own.0).collect(), marks.clone()],
            )?;
        }
        Ok(())
    }

    fn on_base(&mut self, table: &MarkBasePos<'_>) -> Result<()> {
        let MarkBasePos::Format1(table) = table else { return Ok(()) };
        let Ok(array) = table.base_array() else { return Ok(()) };
        let (marks, bases) =
            (self.covered(table.mark_coverage())?, self.covered(table.base_coverage())?);
        let anchors = array.base_records().iter().flatten().map(|own| own.base_anchor_offsets());
        let marks = self.marks(&marks, table.mark_array())?;
        self.attach(&marks, &Vec::from_iter(bases.iter().copied().zip(anchors)))
    }

    fn on_mark(&mut self, table: &MarkMarkPos<'_>) -> Result<()> {
        let MarkMarkPos::Format1(table) = table else { return Ok(()) };
        let Ok(array) = table.mark2_array() else { return Ok(()) };
        let (marks, bases) =
            (self.covered(table.mark1_coverage())?, self.covered(table.mark2_coverage())?);
        let anchors = array.mark2_records().iter().flatten().map(|own| own.mark2_anchor_offsets());
        let marks = self.marks(&marks, table.mark1_array())?;
        self.attach(&marks, &Vec::from_iter(bases.iter().copied().zip(anchors)))
    }

    /// A mark after a ligature goes on its last component. For the others it must stand among them
    /// before they join.
    fn on_ligature(&mut self, table: &MarkLigPos<'_>, ligatures: &Ligatures<'_>) -> Result<()> {
        let MarkLigPos::Format1(table) = table else { return Ok(()) };
        let (marks, glyphs) =
            (self.covered(table.mark_coverage())?, self.covered(table.ligature_coverage())?);
        for marks in self.marks(&marks, table.mark_array())?.into_values() {
            self.steps.spend(glyphs.len())?;
            for parts in glyphs.iter().filter_map(|glyph| ligatures.get(glyph)) {
                for at in 1..parts.len() {
                    self.add(Marks, [&parts[..at], &[marks[..1].into()], &parts[at..]].concat())?;
                }
            }
            self.add(Marks, vec![glyphs.clone(), marks])?;
        }
        Ok(())
    }
}
