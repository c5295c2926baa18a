//! Convex rings that are clear of all other curves, as most holes are. They need no merging.

use kurbo::{Point, Rect};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::convex::is_convex;
use crate::outline::curve::Curve;
use crate::outline::span::{Span, envelope};

/// Once the rays from the rings have met this many spans, all are left to the general method.
const MOST_HITS: usize = 50_000_000;

/// For each such ring, how often the other rings wind round it.
pub(super) fn windings(rings: &[Curve]) -> Vec<Option<i32>> {
    let tree = |chosen: &dyn Fn(usize) -> bool| {
        let rings = rings.iter().enumerate().filter(|&(at, _)| chosen(at));
        let spans = rings.flat_map(|(at, ring)| ring.spans().map(move |span| (at, span)));
        let boxed = |(at, span): (usize, Span)| {
            GeomWithData::new(Rectangle::from(envelope(span.hull())), (at, span.start, span.end))
        };
        RTree::bulk_load(spans.map(boxed).collect())
    };
    let mut is_isolated: Vec<bool> = rings.iter().map(is_convex).collect();
    if !is_isolated.contains(&true) {
        return vec![None; rings.len()];
    }
    let all = tree(&|_| true);
    for (at, is_isolated) in is_isolated.iter_mut().enumerate().filter(|(_, is_convex)| **is_convex)
    {
        let mut near = all.locate_in_envelope_intersecting(envelope(rings[at].hull()));
        *is_isolated = near.all(|found| found.data.0 == at);
    }
    // A point outside a span's box is wound round by the span just as by its chord.
    let others = tree(&|at| !is_isolated[at]);
    let mut hits = 0;
    let mut winding = |point: Point| {
        let ray = envelope(Rect::new(point.x, point.y, f64::MAX, point.y));
        let crossing = |&(_, a, b): &(usize, Point, Point)| {
            let rise = i32::from(b.y > point.y) - i32::from(a.y > point.y);
            if f64::from(rise) * (b - a).cross(point - a) > 0.0 { rise } else { 0 }
        };
        let met = others.locate_in_envelope_intersecting(ray).inspect(|_| hits += 1);
        let winding = met.map(|found| crossing(&found.data)).sum();
        (hits <= MOST_HITS).then_some(Some(winding))
    };
    let each =
        |(ring, is): (&Curve, bool)| if is { winding(ring.span(0).start) } else { Some(None) };
    let windings: Option<_> = rings.iter().zip(is_isolated).map(each).collect();
    windings.unwrap_or_else(|| vec![None; rings.len()])
}
