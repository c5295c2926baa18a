//! Where the curves cross themselves or each other, by the tests that the command warns by.

use serde::Serialize;

use super::sketch::Sketch;
use crate::formats::points::place;
use crate::outline::Curve;
use crate::outline::crossings::SegmentTree;
use crate::outline::nesting::Nesting;

/// More rings than this on one curve would hide it.
const MOST_SHOWN: usize = 20;

#[derive(Serialize)]
pub(super) struct Crossing {
    x: f64,
    y: f64,
    text: String,
}

/// `owners` are the curves' places among the contours.
pub(super) fn within(sketch: &Sketch, owners: &[usize], curves: &[Curve]) -> Vec<Crossing> {
    let spans = curves.iter().map(Curve::span_count).sum();
    let mut found = Vec::new();
    for (&owner, curve) in owners.iter().zip(curves).filter(|_| !sketch.function) {
        let crossings = SegmentTree::new(curve, spans).crossings(MOST_SHOWN);
        if crossings.is_empty() {
            continue;
        }
        let mut points = sketch.contours[owner].contour().points().to_vec();
        points.dedup();
        let is_ring = points.first() == points.last() && points.pop().is_some();
        let polygon =
            SegmentTree::new(&Curve::polyline(&points, curve.is_closed() || is_ring), spans);
        let remedy = match polygon.first_crossing() {
            // An open curve has no inside to spoil, and may loop or come back to its start.
            crossed if !curve.is_closed() && (is_ring || crossed.is_some()) => continue,
            Some(_) => "So do its points: check their order.",
            None => "Mark a corner there, add points, or try the centripetal parameterization.",
        };
        let name =
            if curves.len() > 1 { format!("Contour {}", owner + 1) } else { "The curve".into() };
        found.extend(crossings.iter().map(|crossing| {
            let text =
                format!("{name} crosses itself at {}. {remedy}", place(crossing.point, curve));
            Crossing { x: crossing.point.x, y: crossing.point.y, text }
        }));
    }
    found
}

pub(super) fn between(nesting: &Nesting, owners: &[usize], curves: &[Curve]) -> Option<Crossing> {
    let (point, pair) = nesting.first_crossing()?;
    let ([a, b], place) = (pair.map(|at| owners[at] + 1), place(point, &curves[pair[0]]));
    let text = format!("Contours {a} and {b} meet at {place}. Any overlap is filled as one.");
    Some(Crossing { x: point.x, y: point.y, text })
}
