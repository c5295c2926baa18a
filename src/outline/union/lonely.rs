//! Convex rings that are clear of all other curves, as most holes are. They need no merging.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::outline::curve::Curve;
use crate::outline::span::Span;

/// For each such ring, how often the other rings wind round it.
pub(super) fn windings(rings: &[Curve]) -> Vec<Option<i32>> {
    let envelope = |r: Rect| AABB::from_corners([r.x0, r.y0], [r.x1, r.y1]);
    let tree = |chosen: &dyn Fn(usize) -> bool| {
        let rings = rings.iter().enumerate().filter(|&(at, _)| chosen(at));
        let spans = rings.flat_map(|(at, ring)| ring.spans().map(move |span| (at, span)));
        let boxed = |(at, span): (usize, Span)| {
            GeomWithData::new(Rectangle::from(envelope(span.hull())), (at, span.start, span.end))
        };
        RTree::bulk_load(spans.map(boxed).collect())
    };
    let mut is_lonely: Vec<bool> = rings.iter().map(is_convex).collect();
    if !is_lonely.contains(&true) {
        return vec![None; rings.len()];
    }
    let all = tree(&|_| true);
    for (at, is_lonely) in is_lonely.iter_mut().enumerate().filter(|(_, is_convex)| **is_convex) {
        let mut near = all.locate_in_envelope_intersecting(envelope(rings[at].hull()));
        *is_lonely = near.all(|found| found.data.0 == at);
    }
    // A point outside a span's box is wound round by the span just as by its chord.
    let others = tree(&|at| !is_lonely[at]);
    let winding = |point: Point| {
        let ray = envelope(Rect::new(point.x, point.y, f64::MAX, point.y));
        let crossing = |&(_, a, b): &(usize, Point, Point)| {
            let rise = i32::from(b.y > point.y) - i32::from(a.y > point.y);
            if f64::from(rise) * (b - a).cross(point - a) > 0.0 { rise } else { 0 }
        };
        others.locate_in_envelope_intersecting(ray).map(|found| crossing(&found.data)).sum()
    };
    rings.iter().zip(is_lonely).map(|(ring, is)| is.then(|| winding(ring.span(0).start))).collect()
}

/// Whether the control polygon goes once round, always turning the same way.
fn is_convex(ring: &Curve) -> bool {
    /// In radians.
    const ROUNDING: f64 = 1e-6;
    const DOUBLES_BACK: f64 = 3.0;
    let sides =
        ring.spans().flat_map(|s| [s.leave, 3.0 * s.chord() - s.leave - s.arrive, s.arrive]);
    let sides = sides.filter(|&side| side != Vec2::ZERO);
    let (way, mut total) = (ring.area().signum(), 0.0);
    let turns_on = sides.clone().zip(sides.cycle().skip(1)).all(|(a, b)| {
        let turn = way * a.cross(b).atan2(a.dot(b));
        total += turn;
        (-ROUNDING..DOUBLES_BACK).contains(&turn)
    });
    turns_on && (total - TAU).abs() < 1.0
}
