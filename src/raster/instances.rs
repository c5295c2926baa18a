//! Small outlines that a picture repeats, such as the glyphs of a page. Their boundary is found once
//! and added at each place where nothing else comes near.

use std::sync::OnceLock;

use super::exact::{Steps, Sweep};
use crate::error::Result;
use crate::flatten::{Outlines, Part, Polygons};
use crate::outline::FillRule;

/// The longest side of a instance, in pixels. A larger outline's time goes into its area.
const LARGEST: f64 = 192.0;

/// The boundary of each distinct outline of a fill, once it is needed.
pub(super) struct InstanceCache(Vec<OnceLock<Steps>>);

impl InstanceCache {
    pub(super) fn new(outlines: &Outlines) -> Self {
        Self(vec![OnceLock::new(); outlines.distinct()])
    }

    /// The boundary of a part, measured from the top left corner of its bounds.
    pub(super) fn get(&self, outlines: &Outlines, part: &Part, rule: FillRule) -> Result<&Steps> {
        let instance = &self.0[part.outline];
        if let Some(steps) = instance.get() {
            return Ok(steps);
        }
        // Whichever thread comes first, the steps are those of the outline's first use.
        let first = outlines.first_use(part);
        let (mut polygons, mut steps) = (Polygons::default(), Steps::default());
        outlines.flatten(&[first], first.bounds.inflate(1.0, 1.0), &mut polygons)?;
        steps.resolve(&polygons, first.bounds, rule, &mut Sweep::default())?;
        Ok(instance.get_or_init(|| steps))
    }
}

/// Takes from `parts` those that can be stamped: small, repeated, and overlapping no other.
pub(super) fn take_lone<'a>(outlines: &Outlines, parts: &mut Vec<&'a Part>) -> Vec<&'a Part> {
    /// With more neighbours than this for each part, few would be alone.
    const CROWD: usize = 32;
    let suits = |part: &Part| outlines.is_repeated(part) && part.bounds.size().max_side() < LARGEST;
    parts.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    let mut lone: Vec<bool> = parts.iter().map(|part| suits(part)).collect();
    let mut budget = CROWD * parts.len();
    for (i, Part { bounds, .. }) in parts.iter().enumerate() {
        let neighbours = (i + 1..parts.len()).take_while(|&j| parts[j].bounds.x0 < bounds.x1);
        for j in neighbours {
            if parts[j].bounds.y0 < bounds.y1 && bounds.y0 < parts[j].bounds.y1 {
                (lone[i], lone[j]) = (false, false);
            }
            let Some(rest) = budget.checked_sub(1) else { return Vec::new() };
            budget = rest;
        }
    }
    let mut lone = lone.into_iter();
    parts.extract_if(.., |_| lone.next() == Some(true)).collect()
}
