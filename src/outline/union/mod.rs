//! Merging overlaps, so that only the boundary of the filled region is left.
//!
//! The curves are flattened, each segment remembering where on its span it came from, and
//! i_overlay finds the boundary of the polygons. That boundary only says which stretches of the
//! curves to keep: the result is made of the curves themselves, cut where they cross.

#[cfg(feature = "formats")]
mod lonely;
mod polygons;
mod rebuild;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use kurbo::{Affine, Rect};
use rustc_hash::FxHashMap;

use super::curve::Curve;
use super::shape::{FillRule, Placed};
use crate::error::Result;
use polygons::Polygons;
#[cfg(feature = "formats")]
pub(crate) use polygons::Stretch;
use rebuild::{Traced, Winding};

/// The first try flattens no finer than this share of a curve's size. Crossings are then refined
/// on the curves, so a finer tolerance seldom needs more segments.
const FIRST_COARSENESS: f64 = 1e-7;

/// What several shapes fill together, within `tolerance`, with no curve inside it. The first one's
/// rule fills the result. Open curves are kept as they are.
pub(crate) fn merge(shapes: &[(&[Placed], FillRule)], tolerance: f64) -> Result<Vec<Placed>> {
    if let [(placed, rule)] = *shapes {
        return merge_one(placed, rule, Winding::Kept, tolerance);
    }
    let mut all = Vec::new();
    for &(placed, rule) in shapes {
        all.extend(merge_one(placed, rule, Winding::Positive, 0.5 * tolerance)?);
    }
    merge_one(&all, FillRule::NonZero, Winding::Kept, 0.5 * tolerance)
}

/// The rings round what some closed curves fill, with that on their left. Without a rule, they fill
/// where they wind counter-clockwise on balance.
#[cfg(feature = "formats")]
pub(crate) fn region(
    rings: &[Curve],
    rule: Option<FillRule>,
    tolerance: f64,
) -> Result<Vec<Traced>> {
    let is_inside = |winding: i32| rule.map_or(winding > 0, |rule| rule.is_inside(winding));
    let (mut found, mut others) = (Vec::new(), Vec::new());
    for (curve, (ring, around)) in rings.iter().zip(lonely::windings(rings)).enumerate() {
        let Some(around) = around else {
            others.push(curve);
            continue;
        };
        let way = ring.area().signum() as i32;
        let [left, right] = [way.max(0), way.min(0)].map(|own| is_inside(around + own));
        let whole = (0..ring.span_count()).map(|span| Stretch { curve, span, from: 0.0, to: 1.0 });
        match (left, right) {
            (true, false) => found.push((ring.clone(), whole.collect())),
            (false, true) => found.push((
                ring.reversed(),
                whole.rev().map(|s| Stretch { from: 1.0, to: 0.0, ..s }).collect(),
            )),
            _ => {}
        }
    }
    if !others.is_empty() {
        let tangled: Vec<Curve> = others.iter().map(|&at| rings[at].clone()).collect();
        for (ring, mut stretches) in traced(&tangled, rule, Winding::Positive, tolerance)? {
            stretches.iter_mut().for_each(|stretch| stretch.curve = others[stretch.curve]);
            found.push((ring, stretches));
        }
    }
    found.sort_by_key(|(_, stretches): &Traced| stretches.first().map(|first| first.curve));
    Ok(found)
}

/// Curves that touch nothing keep their spans and their order.
fn merge_one(
    placed: &[Placed],
    rule: FillRule,
    winding: Winding,
    tolerance: f64,
) -> Result<Vec<Placed>> {
    let mut alone = FxHashMap::<*const Curve, Arc<[Curve]>>::default();
    let mut merged = vec![None; placed.len()];
    for group in groups(placed) {
        let Placed { curves: first, offset } = &placed[group[0]];
        let curves = if group.len() == 1 {
            match alone.entry(first.as_ptr()) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(new) => {
                    new.insert(boundary(first, rule, winding, tolerance)?.into()).clone()
                }
            }
        } else {
            let mut together = Vec::new();
            for part in group.iter().map(|&index| &placed[index]) {
                let map = Affine::translate(part.offset - *offset);
                together.extend(part.curves.iter().map(|curve| curve.transformed(map)));
                polygons::SEGMENTS.check(together.len() as f64)?;
            }
            boundary(&together, rule, winding, tolerance)?.into()
        };
        merged[group[0]] = Some(Placed { curves, offset: *offset });
    }
    Ok(merged.into_iter().flatten().collect())
}

fn boundary(
    curves: &[Curve],
    rule: FillRule,
    winding: Winding,
    tolerance: f64,
) -> Result<Vec<Curve>> {
    Ok(traced(curves, Some(rule), winding, tolerance)?
        .into_iter()
        .map(|(curve, _)| curve)
        .collect())
}

/// Without a rule, only a positive winding number is inside.
fn traced(
    curves: &[Curve],
    rule: Option<FillRule>,
    winding: Winding,
    tolerance: f64,
) -> Result<Vec<Traced>> {
    let mut coarseness = FIRST_COARSENESS;
    loop {
        // The two curves at a crossing may each be half of the tolerance from their segments.
        let polygons = Polygons::new(curves, 0.5 * tolerance, coarseness)?;
        let (merged, widest_gap) = rebuild::rebuild(curves, &polygons, rule, winding)?;
        if widest_gap <= tolerance || !polygons.is_coarse {
            return Ok(merged);
        }
        coarseness /= 64.0;
    }
}

/// The indexes of the parts, in order, in groups that a level or upright line sets apart.
fn groups(placed: &[Placed]) -> Vec<Vec<usize>> {
    let mut known = FxHashMap::<*const Curve, Option<Rect>>::default();
    let boxes = placed.iter().enumerate().filter_map(|(index, Placed { curves, offset })| {
        let all = || curves.iter().map(Curve::hull).reduce(|a, b| a.union(b));
        Some((index, (*known.entry(curves.as_ptr()).or_insert_with(all))? + *offset))
    });
    let mut groups = vec![boxes.collect::<Vec<_>>()];
    for upright in [false, true, false, true] {
        let extent = |r: &Rect| if upright { (r.x0, r.x1) } else { (r.y0, r.y1) };
        for mut group in std::mem::take(&mut groups) {
            group.sort_by(|a, b| extent(&a.1).0.total_cmp(&extent(&b.1).0));
            let mut reach = f64::NEG_INFINITY;
            for member in group {
                let (low, high) = extent(&member.1);
                match groups.last_mut() {
                    Some(last) if low <= reach => last.push(member),
                    _ => groups.push(vec![member]),
                }
                reach = reach.max(high);
            }
        }
    }
    let indexes = |group: Vec<(usize, Rect)>| {
        let mut indexes: Vec<usize> = group.into_iter().map(|(index, _)| index).collect();
        indexes.sort_unstable();
        indexes
    };
    groups.into_iter().map(indexes).collect()
}
