//! The rules of the [GSUB](https://learn.microsoft.com/typography/opentype/spec/gsub) table.

use std::collections::BTreeSet;
use std::mem::take;

use read_fonts::TableProvider;
use read_fonts::tables::gsub::{
    AlternateSubst, LigatureSubst, MultipleSubst, ReverseChainSingleSubst, SingleSubst,
    SubstitutionSubtables as Subtables,
};

use super::features;
use super::rules::Kind::Substitution;
use super::rules::{Lookup, Reader, ids, singles};
use crate::error::Result;
use crate::font::Font;

/// The lookups that features have, and those that they call, which have no uses of their own.
pub(super) fn lookups(font: &Font) -> Result<Vec<Lookup>> {
    let tables = font.face.model().tables();
    let Ok(gsub) = tables.gsub() else { return Ok(Vec::new()) };
    let (Ok(scripts), Ok(features), Ok(list)) =
        (gsub.script_list(), gsub.feature_list(), gsub.lookup_list())
    else {
        return Ok(Vec::new());
    };
    let mut reader = Reader::new(font.glyph_count() as u16);
    let variations = gsub.feature_variations().and_then(|table| table.ok());
    let mut uses = features::uses(&scripts, &features, variations, &mut reader.steps)?;
    let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending = Vec::from_iter(uses.keys().copied());
    while let Some(index) = pending.pop() {
        if seen.insert(index)
            && let Ok(subtables) = list.lookups().get(index.into()).and_then(|own| own.subtables())
        {
            reader.substitutions(subtables)?;
            pending.append(&mut reader.lookup.nested);
            let uses = uses.remove(&index).unwrap_or_default();
            found.push(Lookup { uses, ..take(&mut reader.lookup) });
        }
    }
    Ok(found)
}

impl Reader {
    fn substitutions(&mut self, subtables: Subtables<'_>) -> Result<()> {
        match subtables {
            Subtables::Single(all) => all.iter().flatten().try_for_each(|own| self.single(&own)),
            Subtables::Multiple(all) => all.iter().flatten().try_for_each(|t| self.multiple(&t)),
            Subtables::Alternate(all) => all.iter().flatten().try_for_each(|t| self.alternate(&t)),
            Subtables::Ligature(all) => all.iter().flatten().try_for_each(|t| self.ligature(&t)),
            Subtables::Reverse(all) => all.iter().flatten().try_for_each(|t| self.reverse(&t)),
            Subtables::Contextual(all) => {
                all.iter().flatten().try_for_each(|table| self.context(Substitution, &table))
            }
            Subtables::ChainContextual(all) => {
                all.iter().flatten().try_for_each(|table| self.chain(Substitution, &table))
            }
            Subtables::EmptyExtension => Ok(()),
        }
    }

    fn replace(&mut self, glyph: u16, value: u16, outputs: Vec<u16>) -> Result<()> {
        self.steps.spend(outputs.len())?;
        let rule = self.add(Substitution, vec![[glyph].into()])?;
        (rule.value, rule.outputs) = (value, outputs);
        Ok(())
    }

    fn single(&mut self, table: &SingleSubst<'_>) -> Result<()> {
        let (inputs, outputs) = match table {
            SingleSubst::Format1(table) => {
                let (inputs, delta) = (self.covered(table.coverage())?, table.delta_glyph_id());
                let outputs = inputs.iter().map(|glyph| glyph.wrapping_add_signed(delta)).collect();
                (inputs, outputs)
            }
            SingleSubst::Format2(table) => {
                (self.covered(table.coverage())?, ids(table.substitute_glyph_ids()))
            }
            _ => return Ok(()),
        };
        inputs.iter().zip(outputs).try_for_each(|(&from, to)| self.replace(from, 1, vec![to]))
    }

    fn multiple(&mut self, table: &MultipleSubst<'_>) -> Result<()> {
        let MultipleSubst::Format1(table) = table else { return Ok(()) };
        for (&glyph, parts) in self.covered(table.coverage())?.iter().zip(table.sequences().iter())
        {
            let parts = parts.map(|parts| ids(parts.substitute_glyph_ids()));
            self.replace(glyph, 1, parts.unwrap_or_default())?;
        }
        Ok(())
    }

    fn alternate(&mut self, table: &AlternateSubst<'_>) -> Result<()> {
        let AlternateSubst::Format1(table) = table else { return Ok(()) };
        let inputs = self.covered(table.coverage())?;
        for (&glyph, set) in inputs.iter().zip(table.alternate_sets().iter()) {
            let choices = set.map(|set| ids(set.alternate_glyph_ids())).unwrap_or_default();
            self.steps.spend(1)?;
            for (choice, value) in choices.into_iter().zip(1..=u16::MAX) {
                self.replace(glyph, value, vec![choice])?;
            }
        }
        Ok(())
    }

    fn ligature(&mut self, table: &LigatureSubst<'_>) -> Result<()> {
        let LigatureSubst::Format1(table) = table else { return Ok(()) };
        let firsts = self.covered(table.coverage())?;
        for (&first, set) in firsts.iter().zip(table.ligature_sets().iter()) {
            self.steps.spend(1)?;
            for ligature in set.iter().flat_map(|set| set.ligatures().iter().flatten()) {
                let slots =
                    [vec![[first].into()], singles(ligature.component_glyph_ids())].concat();
                self.add(Substitution, slots)?.outputs = vec![ligature.ligature_glyph().to_u16()];
            }
        }
        Ok(())
    }

    fn reverse(&mut self, table: &ReverseChainSingleSubst<'_>) -> Result<()> {
        let ReverseChainSingleSubst::Format1(table) = table else { return Ok(()) };
        let parts = [
            self.all_covered(table.backtrack_coverages().iter())?,
            vec![self.covered(table.coverage())?],
            vec![],
            self.all_covered(table.lookahead_coverages().iter())?,
        ];
        self.add_context(Substitution, parts, &[])
    }
}
