//! Growing or shrinking a region by a distance, with lines kept as lines and arcs as arcs.
//!
//! The method is Chen and McMains's ("Polygon offsetting by computing winding numbers", 2005), taken
//! to arcs: the result is where the raw offset winds a positive number of times. That removes every
//! loop, however the outlines run into one another. Splines become tangent arcs first.

mod losses;
mod raw;

use kurbo::Point;
use rayon::prelude::*;

pub(crate) use losses::Loss;

use super::curve::Curve;
use super::exact::Chain;
use super::union::{self, Budget};
use crate::error::Result;

/// The shares of the tolerance: for arcs in place of splines, for finding where outlines cross, and
/// for corners too slight to get an arc of their own.
const ARCS_SHARE: f64 = 0.75;
const CROSSING_SHARE: f64 = 0.2;
const WELD_SHARE: f64 = 0.04;

/// The cubics that stand in for arcs while loops are removed. Crossings are refined on them.
const CUBIC_SHARE: f64 = 1e-3;

pub(crate) struct Moved {
    pub(crate) rings: Vec<Chain>,
    pub(crate) losses: Vec<(Loss, Point)>,
    /// The raw offset of each ring.
    pub(crate) raw: Vec<Curve>,
}

/// Moves the boundary of a region outwards by `distance`, which may be negative. The rings must not
/// cross, and have the region on their left.
pub(crate) fn offset(
    rings: &[Curve],
    distance: f64,
    tolerance: f64,
    budget: &mut Budget,
) -> Result<Moved> {
    let (mut sources, mut raw, mut spans) = (Vec::new(), Vec::new(), 0);
    let mut gone = Vec::new();
    let fitted =
        rings.par_iter().map(|ring| Chain::from_curve(ring).to_arcs(ARCS_SHARE * tolerance));
    for (ring, arcs) in rings.iter().zip(fitted.collect::<Result<Vec<_>>>()?) {
        let Some(moved) = raw::raw(&arcs, distance, WELD_SHARE * tolerance) else {
            gone.push((Loss::Ring, ring.bounds().center()));
            continue;
        };
        moved.pieces.iter().try_for_each(|piece| piece.check())?;
        sources.push(ring);
        raw.push(moved.curve(CUBIC_SHARE * tolerance, &mut spans)?);
    }
    let mut found = union::region(&raw, None, CROSSING_SHARE * tolerance, budget)?;
    // Outlines that only just meet leave slivers.
    found.retain(|(ring, _)| 2.0 * ring.area().abs() > CROSSING_SHARE * tolerance * ring.length());
    let (rings, kept): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let losses = [gone, losses::find(&sources, &raw, &kept, distance)].concat();
    Ok(Moved { rings: rings.iter().map(Chain::from_curve).collect(), losses, raw })
}
