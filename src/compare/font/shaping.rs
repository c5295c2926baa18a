//! Shaping the probes in both fonts, and gathering what differs.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use read_fonts::types::Tag;

use super::instance::{Change, Instance};
use super::pairing::{PairId, Pairing};
use super::probes::Probe;
use super::rules::Kind;
use super::shaper::{GlyphShaper, Run};
use super::specimen::{PIXELS, Plan, Specimens};
use crate::compare::allowance::Allowance;
use crate::compare::grid::Threads;
use crate::error::Result;

/// The probes for one thread to shape with one plan, and for all threads before their results are
/// gathered.
const BATCH: usize = 1 << 10;
const ROUND: usize = 1 << 16;

/// How many more texts a change names.
const EXAMPLES: usize = 5;

/// A text that comes out in other glyphs counts as half a letter changed.
const SUBSTITUTED: f64 = 0.5;

/// A probe that did not come out as the same pairs of glyphs in the same places.
struct Outcome<'a> {
    probe: &'a Probe,
    runs: [Run; 2],
    /// If the glyphs are pairs: by how many ems they moved, and what the rules added to the advances.
    moved: Option<(f64, [f64; 2])>,
}

/// Changes of one kind count as one if they have the same optional feature or, without one, begin at
/// the same glyph or place the same mark. So a lost feature, or a letter's lost kerning, is one line.
type Topic = (Kind, Option<Tag>, Option<PairId>);

struct Finding {
    worst: Change,
    instance: Arc<Instance>,
    /// The numbers of the instances that have it.
    instances: BTreeSet<usize>,
    /// The first texts that have it, up to one more than are named.
    texts: Vec<String>,
}

pub(super) struct Findings<'a> {
    allowance: &'a Allowance,
    all: BTreeMap<Topic, Finding>,
    /// The pixels of the pictures so far.
    drawn: &'a mut f64,
}

impl<'a> Findings<'a> {
    pub(super) fn new(allowance: &'a Allowance, drawn: &'a mut f64) -> Self {
        Self { allowance, all: BTreeMap::new(), drawn }
    }

    /// Shapes the probes at one instance, which stands for all those with these `numbers`. Glyphs
    /// that come out in the same place of both runs, and are in no pair yet, become one.
    pub(super) fn shape(
        &mut self,
        (numbers, instance): (&[usize], &Arc<Instance>),
        probes: &[Probe],
        pairing: &mut Pairing<'_>,
    ) -> Result<()> {
        let mut specimens = Specimens::new(instance);
        for round in probes.chunks(ROUND) {
            let styles = round.chunk_by(|a, b| a.style == b.style);
            let batches: Vec<_> = styles.flat_map(|alike| alike.chunks(BATCH)).collect();
            let shaped = batches.into_par_iter().map(|batch| outcomes(instance, batch, pairing));
            for outcome in shaped.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
                if outcome.moved.is_some() || !outcome.adds_pairs(pairing) {
                    self.add((numbers, instance), outcome, pairing, &mut specimens)?;
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        (numbers, instance): (&[usize], &Arc<Instance>),
        outcome: Outcome<'_>,
        pairing: &mut Pairing<'_>,
        specimens: &mut Specimens<'_>,
    ) -> Result<()> {
        let Outcome { probe, runs, moved } = &outcome;
        let mut places = runs[0].glyphs.iter().zip(&runs[1].glyphs);
        let first = places.find(|(old, new)| !pairing.has([old.glyph, new.glyph]));
        let first = probe.text.get(first.map_or(0, |(old, _)| old.cluster)).copied();
        let kind = if moved.is_some() { probe.kind } else { Kind::Substitution };
        let is_mark = |id: &&PairId| pairing.get(**id).script.is_none();
        let mark = probe.text.iter().skip(1).find(is_mark).or(probe.text.last());
        let first = if kind == Kind::Marks { mark.copied() } else { first };
        let feature = probe.style.feature.map(|(tag, _)| tag);
        let topic = (kind, feature, first.filter(|_| feature.is_none()));
        if moved.is_none() {
            for (settled, run) in pairing.settled.iter_mut().zip(runs) {
                settled.extend(run.glyphs.iter().map(|placed| placed.glyph));
            }
            // Other glyphs may still look the same. Past the examples that no longer matters.
            let is_alike = |(images, _)| self.allowance.compare_on(Threads::One, images).is_match();
            if self.all.get(&topic).is_none_or(|finding| finding.texts.len() <= EXAMPLES + 1)
                && (runs[0].advance - runs[1].advance).abs() <= instance.rounding()
            {
                let plan = Plan::new(&instance.fonts, runs);
                *self.drawn += plan.pixels;
                PIXELS.check(*self.drawn)?;
                if specimens.ink(runs, plan).is_ok_and(is_alike) {
                    return Ok(());
                }
            }
        }
        let severity = moved.map_or(SUBSTITUTED, |(ems, _)| ems);
        let finding = self.all.entry(topic).or_insert_with(|| Finding {
            worst: outcome.change(instance, pairing),
            instance: instance.clone(),
            instances: BTreeSet::new(),
            texts: Vec::new(),
        });
        if severity > finding.worst.severity {
            (finding.worst, finding.instance) =
                (outcome.change(instance, pairing), instance.clone());
        }
        finding.instances.extend(numbers);
        if finding.texts.len() <= EXAMPLES + 1 {
            let text = Some(pairing.text(&probe.text)).filter(|text| !finding.texts.contains(text));
            finding.texts.extend(text);
        }
        Ok(())
    }

    pub(super) fn into_changes(self, settings: usize) -> impl Iterator<Item = Change> {
        self.all.into_values().map(move |Finding { worst, instance, instances, mut texts }| {
            let mut words = worst.words + &instance.place(instances.len(), settings);
            texts.retain(|text| worst.name.split_once(' ').is_none_or(|(_, own)| own != text));
            if !texts.is_empty() {
                let more = if texts.len() > EXAMPLES { ", and others" } else { "" };
                texts.truncate(EXAMPLES);
                words += &format!("; likewise {}{more}", texts.join(", "));
            }
            Change { words, ..worst }
        })
    }
}

/// Shapes some probes of one style.
fn outcomes<'a>(
    instance: &Instance,
    probes: &'a [Probe],
    pairing: &Pairing<'_>,
) -> Result<Vec<Outcome<'a>>> {
    let mut shapers = instance.fonts.each_ref().map(|font| GlyphShaper::new(font, probes[0].style));
    let (mut found, rounding) = (Vec::new(), instance.rounding());
    for probe in probes {
        for (side, shaper) in shapers.iter_mut().enumerate() {
            let glyphs = probe.text.iter().map(|&id| pairing.get(id).glyphs[side]);
            shaper.shape(glyphs).map_err(|error| instance.blame(side, error))?;
        }
        let [old, new] = &shapers;
        let mut places = old.run.glyphs.iter().zip(&new.run.glyphs);
        let are_pairs = old.run.glyphs.len() == new.run.glyphs.len()
            && places.all(|(old, new)| pairing.has([old.glyph, new.glyph]));
        let moved = are_pairs.then(|| (movement(&shapers), [old.added, new.added]));
        // Positions have probes of their own.
        if moved.is_none_or(|(ems, _)| ems > rounding && probe.kind != Kind::Substitution) {
            found.push(Outcome { probe, runs: [old.run.clone(), new.run.clone()], moved });
        }
    }
    Ok(found)
}

/// How far the rules have moved things. A changed advance is reported with its glyph, and moves all
/// that follows except attached marks, so a glyph may keep either its place or its offset.
fn movement([old, new]: &[GlyphShaper<'_>; 2]) -> f64 {
    let places = old.run.glyphs.iter().zip(&new.run.glyphs);
    let moves = places.map(|(old, new)| {
        let by = new.origin - old.origin;
        by.x.abs().min((by.x - (new.unmoved - old.unmoved)).abs()).max(by.y.abs())
    });
    let advance = (new.added - old.added).abs().min((new.run.advance - old.run.advance).abs());
    moves.fold(advance, f64::max)
}

impl Outcome<'_> {
    /// Pairs the glyphs in each place, unless one of them is paired otherwise already.
    fn adds_pairs(&self, pairing: &mut Pairing<'_>) -> bool {
        let [old, new] = &self.runs;
        let places = || old.glyphs.iter().zip(&new.glyphs).map(|(old, new)| [old.glyph, new.glyph]);
        let is_open = |glyphs: [u16; 2]| {
            pairing.has(glyphs) || (0..2).all(|side| pairing.first(side, glyphs[side]).is_none())
        };
        if old.glyphs.len() != new.glyphs.len() || !places().all(is_open) {
            return false;
        }
        let script = self.probe.text.iter().find_map(|&id| pairing.get(id).script);
        for glyphs in places() {
            let name =
                pairing.glyph_name(0, glyphs[0]).or_else(|| pairing.glyph_name(1, glyphs[1]));
            let label = name.unwrap_or_else(|| {
                let text = pairing.text(&self.probe.text);
                format!("#{}({}{})", glyphs[0], &text[..text.floor_char_boundary(40)], self.style())
            });
            pairing.add(glyphs, None, script, || label);
        }
        true
    }

    /// The feature and the language, if they are not the usual ones.
    fn style(&self) -> String {
        let feature = self.probe.style.feature.map(|(tag, value)| match value {
            1 => format!(" with {tag}"),
            _ => format!(" with {tag}={value}"),
        });
        let language = self.probe.style.language.map(|tag| format!(" in {tag}").trim_end().into());
        String::from_iter(feature.into_iter().chain(language))
    }

    fn change(&self, instance: &Arc<Instance>, pairing: &Pairing<'_>) -> Change {
        let Self { probe, runs, moved } = self;
        let (kind, words) = match (probe.kind, moved) {
            (_, None) => {
                let [was, is] = [0, 1].map(|side| {
                    let names =
                        runs[side].glyphs.iter().map(|own| pairing.describe(side, own.glyph));
                    Vec::from_iter(names).join(" ")
                });
                let joins = runs.iter().any(|run| run.glyphs.len() < probe.text.len());
                (
                    if joins { "ligature" } else { "substitution" },
                    format!("changes from [{was}] to [{is}]"),
                )
            }
            (Kind::Kerning, Some((_, [old, new]))) if (old - new).abs() > instance.rounding() => {
                let [old, new] = [old, new].map(|ems| instance.units(*ems));
                ("kerning", format!("changes from {old} to {new} units"))
            }
            (kind, Some((ems, _))) => {
                let kind = if kind == Kind::Marks { "marks" } else { "position" };
                (kind, format!("moves by {} units", instance.units(*ems)))
            }
        };
        let name = format!("{kind} {}", pairing.text(&probe.text));
        let severity = moved.map_or(SUBSTITUTED, |(ems, _)| ems);
        Change::new(name, format!("it {words}{}", self.style()), severity)
            .shown(instance, runs.clone())
    }
}
