//! The two fonts at one setting, and all the settings at which they are compared.

use std::path::PathBuf;
use std::sync::Arc;

use super::shaper::Run;
use crate::compare::entry::Status;
use crate::error::{Error, Result};
use crate::font::Font;

/// The expected and the actual font, at one named instance or the end of an axis, in one palette.
#[derive(Debug)]
pub(super) struct Instance {
    pub(super) fonts: [Font; 2],
    pub(super) palette: u16,
    /// Such as `Bold` or `wght=900`. The default has none.
    pub(super) name: String,
    pub(super) files: [PathBuf; 2],
}

/// A difference that a reader could see.
pub(super) struct Change {
    pub(super) name: String,
    pub(super) status: Status,
    pub(super) words: String,
    /// About the share of a letter that is affected, where 2 is a letter lost altogether.
    pub(super) severity: f64,
    pub(super) sample: Option<Sample>,
}

/// What to draw to show a change.
#[derive(Debug)]
pub(super) struct Sample {
    pub(super) instance: Arc<Instance>,
    pub(super) runs: [Run; 2],
    /// The heights of level lines, in ems.
    pub(super) lines: [Vec<f64>; 2],
}

impl Change {
    /// Something that only one of the fonts has. What is lost is worst, and what is added is least.
    pub(super) fn only_in(side: usize, name: String) -> Self {
        let (status, words, severity) = match side {
            0 => (Status::Missing, "the actual font lacks it", 2.0),
            _ => (Status::New, "only the actual font has it", 0.0),
        };
        Self { name, status, words: words.into(), severity, sample: None }
    }

    pub(super) fn new(name: String, words: String, severity: f64) -> Self {
        Self { name, status: Status::Changed, words, severity, sample: None }
    }

    pub(super) fn shown(self, instance: &Arc<Instance>, runs: [Run; 2]) -> Self {
        let (instance, lines) = (instance.clone(), Default::default());
        Self { sample: Some(Sample { instance, runs, lines }), ..self }
    }
}

impl Instance {
    /// The least difference of two lengths that is more than rounding, in ems.
    pub(super) fn rounding(&self) -> f64 {
        let [old, new] = self.fonts.each_ref().map(Font::units_per_em);
        if old == new { 0.5 / old } else { 1.0 / old + 1.0 / new }
    }

    /// A length in ems, in the expected font's units.
    pub(super) fn units(&self, ems: f64) -> f64 {
        // Adding zero drops the sign of a zero.
        (ems * self.fonts[0].units_per_em() * 10.0).round() / 10.0 + 0.0
    }

    /// Says where a change is worst, and at how many of all the settings it shows.
    pub(super) fn place(&self, count: usize, all: usize) -> String {
        let name = if self.name.is_empty() { "the default" } else { &self.name };
        match (count, all) {
            (_, 1) => String::new(),
            (1, _) => format!(", only at {name}"),
            _ if count < all => format!(", at {count} of the {all} settings and most at {name}"),
            _ if self.name.is_empty() => format!(", at all {all} settings"),
            _ => format!(", at all {all} settings and most at {name}"),
        }
    }

    pub(super) fn blame(&self, side: usize, error: Error) -> Error {
        error.in_file(&self.files[side])
    }

    /// The default first, then each named instance and the ends of each axis, without repeats.
    /// Adds the instances and axes that differ to `changes`.
    pub(super) fn all(self, changes: &mut Vec<Change>) -> Result<Vec<Arc<Self>>> {
        let mut all = vec![Arc::new(self)];
        let default = all[0].clone();
        let mut add = |name: String, vary: &dyn Fn(&Font) -> Result<Font>| -> Result<()> {
            let [old, new] =
                [0, 1].map(|i| vary(&default.fonts[i]).map_err(|e| default.blame(i, e)));
            let fonts = [old?, new?];
            let place = |font: &Font| font.face.model().normalized_coords().to_vec();
            let places = fonts.each_ref().map(place);
            if all.iter().all(|own| own.fonts.each_ref().map(place) != places) {
                all.push(Arc::new(Self { fonts, palette: 0, name, files: default.files.clone() }));
            }
            Ok(())
        };
        let names = default.fonts.each_ref().map(Font::instances);
        let axes = default.fonts.each_ref().map(Font::axes);
        for side in [0, 1] {
            for name in &names[side] {
                if !names[1 - side].contains(name) {
                    changes.push(Change::only_in(side, format!("instance {name}")));
                } else if side == 0 {
                    add(name.clone(), &|font| font.instance(name))?;
                }
            }
            let is_alone = |tag: &&String| axes[1 - side].iter().all(|other| other.tag != **tag);
            let alone = axes[side].iter().map(|axis| &axis.tag).filter(is_alone);
            changes.extend(alone.map(|tag| Change::only_in(side, format!("axis {tag}"))));
        }
        for old in &axes[0] {
            let Some(new) = axes[1].iter().find(|new| new.tag == old.tag) else { continue };
            let [was, is] = [old, new].map(|axis| {
                let [min, default, max] = [axis.min, axis.default, axis.max].map(|v| v as f32);
                format!("{min} to {max} with a default of {default}")
            });
            if was != is {
                let words = format!("it ran from {was}, and runs from {is}");
                changes.push(Change::new(format!("axis {}", old.tag), words, 1.0));
            }
            for end in [old.min.max(new.min), old.max.min(new.max)] {
                add(format!("{}={}", old.tag, end as f32), &|font| font.variation(&old.tag, end))?;
            }
        }
        Ok(all)
    }

    /// The same setting in each further palette of two colour fonts.
    pub(super) fn palettes(&self, changes: &mut Vec<Change>) -> Vec<Arc<Self>> {
        let [old, new] = self.fonts.each_ref().map(|font| font.palette_count().max(1));
        let alone = |palette| Change::only_in(usize::from(new > old), format!("palette {palette}"));
        changes.extend((old.min(new)..old.max(new)).map(alone));
        let instance = |palette| {
            let (fonts, files) = (self.fonts.clone(), self.files.clone());
            Arc::new(Self { fonts, palette, name: format!("palette {palette}"), files })
        };
        (1..old.min(new)).map(instance).collect()
    }
}
