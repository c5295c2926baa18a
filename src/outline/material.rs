//! The material that several shapes make together.

use super::curve::Curve;
use super::shape::FillRule;
use super::twins;
use super::union::{self, Budget};
use crate::error::Result;
use crate::limits::POINTS;

/// How the closed curves of a shape count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counts {
    /// What they fill is added.
    Ink(FillRule),
    /// What they fill is taken from the shapes before them.
    Paper(FillRule),
    /// They are cutting lines, each of which parts material from waste.
    Lines,
}

/// Rings that do not cross, with the material on their left. Every curve must be closed.
pub(crate) fn material(
    shapes: &[(Counts, Vec<Curve>)],
    tolerance: f64,
    budget: &mut Budget,
) -> Result<Vec<Curve>> {
    let mut region = |rings: &[Curve], rule| -> Result<Vec<Curve>> {
        Ok(union::region(rings, rule, tolerance, budget)?
            .into_iter()
            .map(|(ring, _)| ring)
            .collect())
    };
    let (lines, fills): (Vec<_>, Vec<_>) = shapes.iter().partition(|(c, _)| *c == Counts::Lines);
    let (mut rings, mut work) = (Vec::new(), 0);
    for run in fills.chunk_by(|a, b| matches!(a.0, Counts::Ink(_)) == matches!(b.0, Counts::Ink(_)))
    {
        for (counts, own) in run {
            match *counts {
                Counts::Ink(rule) => rings.extend(region(own, Some(rule))?),
                Counts::Paper(rule) => {
                    rings.extend(region(own, Some(rule))?.iter().map(Curve::reversed))
                }
                Counts::Lines => {}
            }
        }
        if fills.len() > 1 {
            work =
                POINTS.check((work + rings.iter().map(Curve::span_count).sum::<usize>()) as f64)?;
            rings = region(&rings, None)?;
        }
    }
    if lines.is_empty() {
        return Ok(rings);
    }
    // A line that is drawn twice, or along the edge of a fill, would cancel out.
    rings.extend(lines.iter().flat_map(|(_, own)| own.clone()));
    let boxes: Vec<_> = rings.iter().map(|ring| Some(ring.bounds())).collect();
    let twins = twins::find(&boxes, |index, _| Ok(rings[index].clone()))?;
    for (copy, first) in twins.iter().enumerate().filter_map(|(at, twin)| Some((at, (*twin)?))) {
        rings[first] = rings[first].relabelled(|own| {
            let mut labels = own.clone();
            labels.include(&rings[copy].origin(0).labels);
            labels
        });
    }
    let distinct = rings.into_iter().zip(twins).filter(|(_, twin)| twin.is_none());
    region(&distinct.map(|(ring, _)| ring).collect::<Vec<_>>(), Some(FillRule::EvenOdd))
}
