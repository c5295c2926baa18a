//! Merging overlaps, so that only the boundary of the filled region is left.
//!
//! The curves are flattened, each segment remembering where on its span it came from, and
//! i_overlay finds the boundary of the polygons. That boundary only says which stretches of the
//! curves to keep: the result is made of the curves themselves, cut where they cross.

mod budget;
mod convex;
#[cfg(feature = "formats")]
mod isolated;
mod polygons;
mod rebuild;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use kurbo::{Affine, Rect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::curve::Curve;
use super::shape::{FillRule, Placed};
use crate::error::Result;
pub(crate) use budget::Budget;
use polygons::GridPolygons;
#[cfg(feature = "formats")]
pub(crate) use polygons::Stretch;
use rebuild::{Traced, Winding};

/// The first try flattens no finer than this share of a curve's size. Crossings are then refined
/// on the curves, so a finer tolerance seldom needs more segments.
const FIRST_COARSENESS: f64 = 1e-7;

/// What several shapes fill together, within `tolerance`, with no curve inside it. The first one's
/// rule fills the result. Open curves are kept as they are.
pub(crate) fn merge(
    shapes: &[(&[Placed], FillRule)],
    tolerance: f64,
    budget: &mut Budget,
) -> Result<Vec<Placed>> {
    merge_all(shapes, Winding::Kept, tolerance, budget)
}

/// The area that several shapes fill together.
#[cfg(feature = "formats")]
pub(crate) fn area(shapes: &[(&[Placed], FillRule)], tolerance: f64) -> Result<f64> {
    let merged = merge_all(shapes, Winding::Positive, tolerance, &mut Budget::default())?;
    let curves = merged.iter().flat_map(|part| part.curves.iter());
    Ok(curves.filter(|curve| curve.is_closed()).fold(0.0, |area, ring| area + ring.area()))
}

/// About how many segments it takes to merge these curves with others.
#[cfg(feature = "formats")]
pub(crate) fn segment_count(curves: &[Curve], tolerance: f64) -> f64 {
    polygons::segment_count(curves, 0.25 * tolerance, FIRST_COARSENESS)
}

fn merge_all(
    shapes: &[(&[Placed], FillRule)],
    winding: Winding,
    tolerance: f64,
    budget: &mut Budget,
) -> Result<Vec<Placed>> {
    if let [(placed, rule)] = *shapes {
        let [largest, in_all] = forecast(placed, tolerance);
        budget.allow(largest, in_all)?;
        return merge_one(placed, rule, winding, tolerance, budget);
    }
    // Each shape is merged on its own, and then with the others.
    let mut all: Vec<Placed> = shapes.iter().flat_map(|(placed, _)| placed.to_vec()).collect();
    let [largest, in_all] = forecast(&all, 0.5 * tolerance);
    budget.allow(largest, in_all)?;
    all.clear();
    for &(placed, rule) in shapes {
        all.extend(merge_one(placed, rule, Winding::Positive, 0.5 * tolerance, budget)?);
    }
    merge_one(&all, FillRule::NonZero, winding, 0.5 * tolerance, budget)
}

/// The segments that [`merge_one`] needs for its largest group, and for all of them. They are
/// counted first, so that a job with too many is refused at once.
fn forecast(placed: &[Placed], tolerance: f64) -> [f64; 2] {
    let (mut counts, mut alone) = (FxHashMap::default(), FxHashSet::default());
    let mut count = |&index: &usize| {
        let curves = &placed[index].curves;
        let count = || polygons::segment_count(curves, 0.5 * tolerance, FIRST_COARSENESS);
        *counts.entry(curves.as_ptr()).or_insert_with(count)
    };
    let is_work = |group: &Vec<usize>| {
        let first = &placed[group[0]].curves;
        group.len() > 1 || alone.insert(first.as_ptr()) && lone_convex(first).is_none()
    };
    let each = groups(placed).into_iter().filter(is_work);
    each.map(|group| group.iter().map(&mut count).sum::<f64>())
        .fold([0.0; 2], |[largest, in_all]: [f64; 2], own| [largest.max(own), in_all + own])
}

fn lone_convex(curves: &[Curve]) -> Option<&Curve> {
    curves.first().filter(|ring| curves.len() == 1 && convex::is_convex(ring))
}

/// The rings round what some closed curves fill, with that on their left. Without a rule, they fill
/// where they wind counter-clockwise on balance.
#[cfg(feature = "formats")]
pub(crate) fn region(
    rings: &[Curve],
    rule: Option<FillRule>,
    tolerance: f64,
    budget: &mut Budget,
) -> Result<Vec<Traced>> {
    let is_inside = |winding: i32| rule.map_or(winding > 0, |rule| rule.is_inside(winding));
    let (mut found, mut others) = (Vec::new(), Vec::new());
    for (curve, (ring, around)) in rings.iter().zip(isolated::windings(rings)).enumerate() {
        let Some(around) = around else {
            others.push(curve);
            continue;
        };
        let way = ring.area().signum() as i32;
        let [left, right] = [way.max(0), way.min(0)].map(|own| is_inside(around + own));
        match (left, right) {
            (true, false) => found.push((ring.clone(), convex::stretches(ring, curve, true))),
            (false, true) => found.push((ring.reversed(), convex::stretches(ring, curve, false))),
            _ => {}
        }
    }
    if !others.is_empty() {
        let rest: Vec<Curve> = others.iter().map(|&at| rings[at].clone()).collect();
        for (ring, mut stretches) in traced(&rest, rule, Winding::Positive, tolerance, budget)? {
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
    budget: &mut Budget,
) -> Result<Vec<Placed>> {
    let mut alone = FxHashMap::<*const Curve, Arc<[Curve]>>::default();
    let mut merged = vec![None; placed.len()];
    for group in groups(placed) {
        let Placed { curves: first, offset } = &placed[group[0]];
        let curves = if group.len() == 1 {
            match alone.entry(first.as_ptr()) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(new) => {
                    new.insert(boundary(first, rule, winding, tolerance, budget)?.into()).clone()
                }
            }
        } else {
            let mut together = Vec::new();
            for part in group.iter().map(|&index| &placed[index]) {
                let map = Affine::translate(part.offset - *offset);
                together.extend(part.curves.iter().map(|curve| curve.transformed(map)));
            }
            boundary(&together, rule, winding, tolerance, budget)?.into()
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
    budget: &mut Budget,
) -> Result<Vec<Curve>> {
    Ok(traced(curves, Some(rule), winding, tolerance, budget)?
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
    budget: &mut Budget,
) -> Result<Vec<Traced>> {
    if let Some(ring) = lone_convex(curves).filter(|_| rule.is_some()) {
        let whole = convex::stretches(ring, 0, ring.area() > 0.0);
        return Ok(rebuild::rebuild(curves, vec![vec![whole]], rule, winding).0);
    }
    let mut coarseness = FIRST_COARSENESS;
    loop {
        // The two curves at a crossing may each be half of the tolerance from their segments.
        let polygons = GridPolygons::new(curves, 0.5 * tolerance, coarseness, budget)?;
        let components = polygons.components(rule, budget)?;
        let (merged, widest_gap) = rebuild::rebuild(curves, components, rule, winding);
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
