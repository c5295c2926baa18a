//! Why two images do not match, and the least allowance under which they would.
//!
//! No setting is advised that would turn the comparison off: no threshold past that of
//! [`Allowance::loose`], and no budget for most of the image.

use super::allowance::{Allowance, MOST_SHIFT};
use super::comparison::{Comparison, Summary};
use super::sides::size_gap;

/// A setting of an [`Allowance`], by the name of its method, and its value unless it is a preset.
pub(super) type Setting = (&'static str, Option<u64>);

#[derive(Clone)]
pub(super) struct Remedy {
    /// The checks that failed: `size`, `pixel` and `drift`.
    pub(super) failed: Vec<&'static str>,
    /// The ways to pass. Each is one or two settings, with all others as they were.
    pub(super) ways: Vec<Vec<Setting>>,
}

impl Comparison<'_> {
    /// If the images do not match, which checks failed and the least settings under which they
    /// would, in one line. It advises no threshold past that of [`Allowance::loose`]. This
    /// compares the images again, up to about twenty times.
    pub fn advice(&self) -> Option<String> {
        Remedy::find(self).map(|remedy| remedy.advice())
    }
}

impl Remedy {
    pub(super) fn find(comparison: &Comparison<'_>) -> Option<Self> {
        let Comparison { summary, allowance, .. } = comparison;
        if summary.is_match() {
            return None;
        }
        if !summary.sizes_fit {
            let gap = size_gap(summary.sizes);
            let passes = |&gap: &u32| comparison.under(&allowance.clone().shift(gap)).is_match();
            let shift = Some(gap).filter(|&gap| gap <= MOST_SHIFT).filter(passes);
            let ways = Vec::from_iter(shift.map(|gap| vec![("shift", Some(gap.into()))]));
            return Some(Self { failed: vec!["size"], ways });
        }
        let checks = [("pixel", summary.past.pixels > 0), ("drift", summary.drifted() > 0)];
        let failed = checks.iter().filter(|check| check.1).map(|check| check.0).collect();
        let is_minority = 2 * summary.pixels() <= comparison.expected.bounds().area();
        let budget = is_minority.then(|| vec![("budget", Some(summary.pixels()))]);
        let ways = [loose(comparison), budget, thresholds(comparison)];
        Some(Self { failed, ways: ways.into_iter().flatten().collect() })
    }

    /// The line for a caller of the library.
    pub(super) fn advice(&self) -> String {
        self.line(|(name, value)| {
            format!("`Allowance::{name}({})`", value.map(|own| own.to_string()).unwrap_or_default())
        })
    }

    pub(super) fn line(&self, spell: impl Fn(Setting) -> String) -> String {
        let checks = if self.failed.len() == 1 { "check" } else { "checks" };
        let failed = format!("the {} {checks} failed", self.failed.join(" and "));
        let way =
            |way: &Vec<Setting>| Vec::from_iter(way.iter().copied().map(&spell)).join(" and ");
        match Vec::from_iter(self.ways.iter().map(way)).join(", or with ") {
            ways if ways.is_empty() => failed,
            ways => format!("{failed}; it would pass with {ways}"),
        }
    }
}

/// The preset, if it passes where the default thresholds have failed.
fn loose(comparison: &Comparison<'_>) -> Option<Vec<Setting>> {
    let Comparison { summary: Summary { past, budget, .. }, allowance, .. } = comparison;
    let levels = |own: &Allowance| [own.flat, own.edge, own.drift];
    let [flat, edge, drift] = levels(&Allowance::loose());
    let passes = levels(allowance) == levels(&Allowance::default())
        && (past.largest <= edge || *budget > 0)
        && comparison.under(&Allowance { flat, edge, drift, ..allowance.clone() }).is_match();
    passes.then(|| vec![("loose", None)])
}

/// Passes the pixel check by `edge` if that can do it, or else by `flat`. Then passes the drift.
fn thresholds(comparison: &Comparison<'_>) -> Option<Vec<Setting>> {
    let Comparison { summary: Summary { past, budget, .. }, allowance, .. } = comparison;
    let (mut allowance, mut way) = (allowance.clone(), Vec::new());
    let most = Allowance::loose();
    if past.pixels > *budget {
        let needed = |set: fn(Allowance, f64) -> Allowance, for_all: f32, most: f32| {
            let passes = |levels: u8| {
                comparison.under(&set(allowance.clone(), levels.into())).past.pixels <= *budget
            };
            let levels = match budget {
                0 => Some(for_all.ceil()).filter(|&levels| levels <= most)? as u8,
                _ => least(most, passes)?,
            };
            Some((levels, set(allowance.clone(), levels.into())))
        };
        let edge = needed(Allowance::edge, past.edge, most.edge).map(|found| ("edge", found));
        let (name, (levels, raised)) =
            edge.or_else(|| Some(("flat", needed(Allowance::flat, past.largest, most.flat)?)))?;
        way.push((name, Some(levels.into())));
        allowance = raised;
        if comparison.under(&allowance).is_match() {
            return Some(way);
        }
    }
    let passes = |levels: u8| comparison.under(&allowance.clone().drift(levels.into())).is_match();
    way.push(("drift", Some(least(most.drift, passes)?.into())));
    Some(way)
}

/// The least number of levels up to `most` that passes, by bisection.
fn least(most: f32, passes: impl Fn(u8) -> bool) -> Option<u8> {
    let levels: Vec<u8> = (0..=most as u8).collect();
    passes(most as u8).then(|| levels.partition_point(|&levels| !passes(levels)) as u8)
}
