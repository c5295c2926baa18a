//! Comparing two fonts by what a reader would see.
//!
//! Glyphs are paired by their characters. Then short texts that set off each substitution are shaped
//! in both fonts, which pairs the glyphs that have no character, until no more turn up. Last come
//! the texts for positions, and each pair's picture and advance, at every instance.

// Each module imports only those above it.
mod features;

mod rules;

mod gpos;
mod gsub;
mod pairing;

mod probes;

mod shaper;

mod instance;

mod metrics;
mod specimen;

mod glyphs;
mod shaping;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::allowance::Allowance;
use super::comparison::Comparison;
use super::entry::{Entry, Status};
use super::grid::Threads;
use crate::error::{Result, Warning};
use crate::font::Font;
use crate::limits::Limit;
use glyphs::Pictures;
use instance::{Change, Instance, Sample};
use pairing::{PairId, Pairing, character_name};
use probes::Probes;
use shaper::Run;
use shaping::Findings;
use specimen::Specimens;

const SETTINGS: Limit = Limit::new(512, "instances, ends of axes and palettes to compare");
const WORK: Limit = Limit::new(1 << 27, "glyphs and texts to compare, at all settings");

/// Substitutions feed one another only a few deep. A longer chain is followed no further.
const ROUNDS: usize = 16;

/// Only this many changes, the worst, have pictures.
const SAMPLES: usize = 1000;

/// Tables that are tried only on ASCII, since their rules are not read.
const APPLE_TABLES: [&[u8; 4]; 3] = [b"morx", b"mort", b"kerx"];

/// Whether a file begins as a font does.
pub(super) fn is_font(bytes: &[u8]) -> bool {
    let signatures: [&[u8]; 9] = [
        b"\0\x01\0\0",
        b"OTTO",
        b"true",
        b"ttcf",
        b"wOFF",
        b"wOF2",
        b"\x80\x01",
        b"%!PS-AdobeFont",
        b"%!FontType1",
    ];
    signatures.iter().any(|signature| bytes.starts_with(signature))
}

/// What a comparison of two fonts keeps.
#[derive(Debug)]
pub(super) struct Fonts {
    allowance: Allowance,
    /// For the first entries.
    samples: Vec<Option<Sample>>,
    pub(super) worst: Option<Box<Comparison<'static>>>,
    /// How much was compared, in words.
    pub(super) extent: String,
}

/// The state of a comparison.
struct Job<'a> {
    allowance: &'a Allowance,
    warnings: &'a mut Vec<Warning>,
    changes: Vec<Change>,
    pictures: Pictures,
    glyphs: usize,
    texts: usize,
    settings: usize,
    /// The glyphs and texts at all settings so far, and the pixels of their pictures.
    work: f64,
    drawn: f64,
}

impl Fonts {
    /// The entries are the changes, worst first. Fonts without any have one entry that says so.
    pub(super) fn compare(
        files: [PathBuf; 2],
        [old, new]: [Vec<u8>; 2],
        allowance: &Allowance,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Self, Vec<Entry>)> {
        let open =
            |bytes, side: usize| Font::from_bytes(bytes).map_err(|e| e.in_file(&files[side]));
        let (old, new) = rayon::join(|| open(old, 0), || open(new, 1));
        let (changes, pictures, glyphs, texts, settings, work, drawn) = Default::default();
        let mut job =
            Job { allowance, warnings, changes, pictures, glyphs, texts, settings, work, drawn };
        job.collections([old?, new?], &files).map_err(|error| error.in_file(&files[1]))?;
        let Job { mut changes, glyphs, texts, settings, .. } = job;
        changes.sort_by(|a, b| b.severity.total_cmp(&a.severity));

        let plural = if settings == 1 { "" } else { "s" };
        let extent = format!("{glyphs} glyphs and {texts} texts at {settings} setting{plural}");
        let samples = changes.iter_mut().take(SAMPLES).map(|change| change.sample.take()).collect();
        let mut fonts = Self { allowance: allowance.clone(), samples, worst: None, extent };
        let entry = |name: &Path, status, words| Entry {
            words: Some(words),
            acceptable: false,
            ..Entry::new(name, status)
        };
        let listed = changes.into_par_iter().enumerate().map(|(index, change)| Entry {
            summary: fonts.comparison(index).map(|comparison| comparison.summary),
            ..entry(change.name.as_ref(), change.status, change.words)
        });
        let mut entries: Vec<_> = listed.collect();
        if entries.is_empty() {
            entries.push(entry(&files[1], Status::Same, fonts.extent.clone()));
        }
        fonts.worst = (0..SAMPLES).find_map(|index| fonts.comparison(index)).map(Box::new);
        Ok((fonts, entries))
    }

    /// The pictures of an entry, if it has them.
    pub(super) fn comparison(&self, index: usize) -> Option<Comparison<'static>> {
        let images = Specimens::sample(self.samples.get(index)?.as_ref()?).ok()?;
        Some(self.allowance.compare_on(Threads::One, images))
    }
}

impl Job<'_> {
    /// Pairs the faces by name, and the rest in order.
    fn collections(&mut self, fonts: [Font; 2], files: &[PathBuf; 2]) -> Result<()> {
        let names = fonts.each_ref().map(Font::faces);
        let mut others: Vec<_> = (0..names[1].len()).collect();
        let mut take = |wanted: &dyn Fn(usize) -> bool| {
            others.iter().position(|&other| wanted(other)).map(|at| others.remove(at))
        };
        let named: Vec<_> =
            names[0].iter().map(|name| take(&|other| names[1][other] == *name)).collect();
        for (own, other) in named.into_iter().enumerate() {
            let Some(other) = other.or_else(|| take(&|_| true)) else {
                self.changes.push(Change::only_in(0, format!("face {}", names[0][own])));
                continue;
            };
            let face = |side: usize, index| {
                fonts[side].face(index as u32).map_err(|e| e.in_file(&files[side]))
            };
            let (fonts, first) = ([face(0, own)?, face(1, other)?], self.changes.len());
            self.faces(Instance { fonts, palette: 0, name: String::new(), files: files.clone() })?;
            for change in self.changes[first..].iter_mut().filter(|_| names[0].len() > 1) {
                change.name += &format!(" in {}", names[0][own]);
            }
        }
        let added = others.iter().map(|&other| format!("face {}", names[1][other]));
        self.changes.extend(added.map(|name| Change::only_in(1, name)));
        Ok(())
    }

    fn faces(&mut self, default: Instance) -> Result<()> {
        let settings = |font: &Font| {
            font.instances().len() + 2 * font.axes().len() + usize::from(font.palette_count())
        };
        SETTINGS.check(default.fonts.iter().map(settings).max().unwrap_or(0) as f64)?;
        let mut instances = default.all(&mut self.changes)?;
        let default = instances[0].clone();
        let [old, new] = &default.fonts;
        if APPLE_TABLES.iter().any(|tag| old.face.table(tag) != new.face.table(tag)) {
            let cause =
                "its morx or kerx table has changed, and those are tried only on ASCII text";
            self.warnings.push(Warning::new(format!("{}: {cause}", new.name())));
        }
        let mut pairing = Pairing::new(&default.fonts);
        let strays = self.shape(&instances, &mut pairing)?;
        for (side, strays) in strays.into_iter().enumerate() {
            let characters = pairing.unshared[side].iter();
            let named =
                characters.map(|&(c, glyph)| (format!("character {}", character_name(c)), glyph));
            let unnamed =
                strays.into_iter().map(|g| (format!("glyph {}", pairing.describe(side, g)), g));
            self.changes.extend(named.chain(unnamed).map(|(name, glyph)| {
                let mut runs = [Run::default(), Run::default()];
                runs[side] = Run::plain(&default.fonts[side], [glyph]);
                Change::only_in(side, name).shown(&default, runs)
            }));
        }
        self.changes.extend(metrics::compare(&instances));
        instances.extend(default.palettes(&mut self.changes));
        self.spend(pairing.pairs.len(), instances.len())?;
        let Self { allowance, pictures, drawn, changes, .. } = self;
        changes.extend(glyphs::compare(&instances, &pairing.pairs, allowance, pictures, drawn)?);
        self.glyphs += pairing.pairs.len();
        self.settings = self.settings.max(instances.len());
        Ok(())
    }

    /// Compares what the fonts' rules do. Returns each font's glyphs that rules can make, and that
    /// have no pair.
    fn shape(
        &mut self,
        instances: &[Arc<Instance>],
        pairing: &mut Pairing<'_>,
    ) -> Result<[Vec<u16>; 2]> {
        let default = &instances[0];
        let read = |side: usize| {
            let substitutions = gsub::lookups(&default.fonts[side])?;
            Ok((gpos::lookups(&default.fonts[side], &substitutions)?, substitutions))
        };
        let named = |side| read(side).map_err(|error| default.blame(side, error));
        let (old, new) = rayon::join(|| named(0), || named(1));
        let ((old_positions, old), (new_positions, new)) = (old?, new?);

        // Substitutions change only where a feature variation takes over.
        let variation =
            |own: &Instance| own.fonts.each_ref().map(|f| f.face.model().feature_variations());
        let mut distinct: Vec<(Vec<usize>, &Arc<Instance>)> = Vec::new();
        for (number, instance) in instances.iter().enumerate() {
            match distinct.iter_mut().find(|(_, own)| variation(own) == variation(instance)) {
                Some((numbers, _)) => numbers.push(number),
                None => distinct.push((vec![number], instance)),
            }
        }
        let mut drawn = self.drawn;
        let (mut findings, mut fresh) = (Findings::new(self.allowance, &mut drawn), 0);
        let mut strays = Default::default();
        for _ in 0..ROUNDS {
            let mut probes = Probes::new(pairing, fresh);
            let made = [probes.add_rules(0, &old)?, probes.add_rules(1, &new)?];
            let probes = probes.sorted();
            self.spend(probes.len(), distinct.len())?;
            (self.texts, fresh) = (self.texts + probes.len(), pairing.pairs.len() as PairId);
            for (numbers, instance) in &distinct {
                findings.shape((numbers, instance), &probes, pairing)?;
            }
            if pairing.pairs.len() == fresh as usize {
                strays = pairing.add_strays(&made);
            }
            if pairing.pairs.len() == fresh as usize {
                break;
            }
        }

        let mut probes = Probes::new(pairing, 0);
        probes.add_ascii()?;
        probes.add_rules(0, &old_positions)?;
        probes.add_rules(1, &new_positions)?;
        probes.add_classes([&old_positions, &new_positions])?;
        let probes = probes.sorted();
        self.spend(probes.len(), instances.len())?;
        self.texts += probes.len();
        for (number, instance) in instances.iter().enumerate() {
            findings.shape((&[number], instance), &probes, pairing)?;
        }
        self.changes.extend(findings.into_changes(instances.len()));
        self.drawn = drawn;
        Ok(strays)
    }

    fn spend(&mut self, items: usize, instances: usize) -> Result<()> {
        self.work += items as f64 * instances as f64;
        WORK.check(self.work).map(drop)
    }
}
