//! Contours that repeat others in different pieces. In an even-odd fill they would cancel out.

use crate::error::Result;
use crate::outline::common_edges::Edges;
use crate::outline::exact::Chain;
use crate::outline::label::Purpose;
use crate::outline::{Curve, twins};

/// How far a boundary may be from the outline that it follows, as a share of its own size. Programs
/// approximate splines for a HATCH.
const BESIDE: f64 = 1e-3;

/// Keeps one of each closed contour, on the layers of all its copies. Returns how many were on no
/// further layer.
pub(super) fn merge_twins(chains: &mut Vec<Chain>) -> Result<usize> {
    let boxes: Vec<_> = chains.iter().map(|chain| chain.closed.then(|| chain.bounds())).collect();
    let twins = twins::find(&boxes, |index, tolerance| chains[index].curve(tolerance, &mut 0))?;
    let mut copies = 0;
    for (copy, first) in twins.iter().enumerate().filter_map(|(at, twin)| Some((at, (*twin)?))) {
        let (before, after) = chains.split_at_mut(copy);
        copies += usize::from(!before[first].include_layers_of(&after[0]));
    }
    let mut twins = twins.into_iter();
    chains.retain(|_| twins.next().flatten().is_none());
    Ok(copies)
}

/// Adds the boundaries of filled areas to the outlines, but for those that only follow outlines.
/// Returns how many those were.
pub(super) fn add_boundaries(outlines: &mut Vec<Chain>, boundaries: Vec<Chain>) -> Result<usize> {
    let size = |chain: &Chain| chain.hull().size().max_side();
    let Some(least) = boundaries.iter().map(size).reduce(f64::min) else { return Ok(0) };
    let mut spans = 0;
    let fitted =
        |chain: &Chain| chain.curve((0.1 * BESIDE * least).max(1e-8 * size(chain)), &mut spans);
    let curves: Vec<Curve> = outlines.iter().map(fitted).collect::<Result<_>>()?;
    let (mut edges, mut repeats) = (Edges::new(&curves), 0);
    let is_engraved =
        |chain: &Chain| chain.labels(0).all().iter().any(|l| l.purpose == Purpose::Engrave);
    let mut engraved = Vec::new();
    for boundary in boundaries {
        let tolerance = BESIDE * boundary.hull().size().min_side();
        if !edges.cover(&boundary.curve(0.1 * tolerance, &mut 0)?, tolerance)? {
            outlines.push(boundary);
            continue;
        }
        repeats += 1;
        engraved.extend(is_engraved(&boundary).then_some(boundary));
    }
    // An area that is engraved right up to an outline keeps its layer.
    let (count, all) = (outlines.len(), || outlines.iter().chain(&engraved));
    if !engraved.is_empty() {
        let boxes: Vec<_> = all().map(|chain| chain.closed.then(|| chain.bounds())).collect();
        let chain = |at: usize| outlines.get(at).unwrap_or_else(|| &engraved[at - count]);
        let twins = twins::find(&boxes, |at, tolerance| chain(at).curve(tolerance, &mut 0))?;
        for (copy, twin) in engraved.iter().zip(&twins[count..]) {
            if let Some(outline) = twin.and_then(|at| outlines.get_mut(at)) {
                outline.include_layers_of(copy);
            }
        }
    }
    Ok(repeats)
}
