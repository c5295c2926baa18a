//! From the stretches that bound a region back to curves.

use kurbo::Point;

use super::polygons::{Component, Stretch};
use crate::outline::curve::{Curve, Role};
use crate::outline::shape::FillRule;
use crate::outline::span::Span;

/// Which way the curves round a region run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Winding {
    /// As most of them did.
    Kept,
    /// With the region on their left, so that regions add up by the non-zero rule.
    Positive,
}

/// A curve of the result, and the stretches that it is made of.
pub(crate) type Traced = (Curve, Vec<Stretch>);

/// The curves round the `components`, with the open curves, in the order of `curves`. Also the
/// widest gap that had to be closed between two stretches.
pub(super) fn rebuild(
    curves: &[Curve],
    components: Vec<Component>,
    rule: Option<FillRule>,
    winding: Winding,
) -> (Vec<Traced>, f64) {
    let open = curves.iter().enumerate().filter(|(_, curve)| !curve.is_closed());
    let mut rebuilt: Vec<(usize, Traced)> =
        open.map(|(at, curve)| (at, (curve.clone(), Vec::new()))).collect();
    let roles: Vec<Vec<Role>> =
        curves.iter().map(|curve| curve.knots().map(|(_, role)| role).collect()).collect();
    let mut widest_gap = 0.0;
    for region in components {
        // A region keeps the direction of its own curves, so the holes in it can keep theirs.
        let backwards = winding == Winding::Kept
            && region[0].iter().map(|stretch| stretch.to - stretch.from).sum::<f64>() < 0.0;
        for mut ring in region {
            if backwards {
                ring.reverse();
                ring.iter_mut().for_each(|s| std::mem::swap(&mut s.from, &mut s.to));
            }
            let starts = ring.iter().enumerate().map(|(at, s)| (s.curve, s.span, at));
            let Some((index, _, at)) = starts.min() else { continue };
            ring.rotate_left(at);
            let whole = ring.len() == curves[index].span_count()
                && ring.iter().all(|s| s.curve == index && (s.to - s.from).abs() == 1.0);
            let either_way = rule == Some(FillRule::EvenOdd) && winding == Winding::Kept;
            let curve = if whole && (ring[0].from == 0.0 || either_way) {
                Some(curves[index].clone())
            } else {
                joined(curves, &roles, &mut ring, &mut widest_gap)
            };
            rebuilt.extend(curve.map(|curve| (index, (curve, ring))));
        }
    }
    rebuilt.sort_by_key(|&(index, _)| index);
    (rebuilt.into_iter().map(|(_, curve)| curve).collect(), widest_gap)
}

/// The closed curve along a ring, unless it is only a sliver left by rounding.
fn joined(
    curves: &[Curve],
    roles: &[Vec<Role>],
    ring: &mut [Stretch],
    widest_gap: &mut f64,
) -> Option<Curve> {
    let count = ring.len();
    let span = |stretch: &Stretch| curves[stretch.curve].span(stretch.span);
    let mut corners = Vec::with_capacity(count);
    for after in 0..count {
        let before = (after + count - 1) % count;
        let (a, b) = (ring[before], ring[after]);
        if let Some((u, v)) = crossing(&span(&a), a.to, &span(&b), b.from)
            && (u - a.from) * (a.to - a.from) > 0.0
            && (b.to - v) * (b.to - b.from) > 0.0
        {
            (ring[before].to, ring[after].from) = (u, v);
        }
        let end = span(&a).part(a.from, ring[before].to).end;
        let start = span(&b).part(ring[after].from, b.to).start;
        *widest_gap = widest_gap.max(end.distance(start));
        // A straight side stays exactly where it was.
        corners.push(if span(&a).is_line() { end } else { start });
    }
    let mut spans = Vec::with_capacity(count);
    for (index, stretch) in ring.iter().enumerate() {
        let piece = span(stretch).part(stretch.from, stretch.to);
        let (start, end) = (corners[index], corners[(index + 1) % count]);
        let knot = (stretch.from % 1.0 == 0.0).then_some(stretch.span + stretch.from as usize);
        let roles = &roles[stretch.curve];
        let role = knot.map_or(Role::Added, |knot| roles[knot % roles.len()]);
        let origin = curves[stretch.curve].origin(stretch.span);
        match piece.is_line() {
            true if start == end => {}
            true => spans.push((role, Span::line(start, end), origin)),
            false => spans.push((role, Span { start, end, ..piece }, origin)),
        }
    }
    if spans.len() < 3 && spans.iter().all(|(_, span, _)| span.is_line()) {
        return None;
    }
    let mut curve = Curve::with_capacity(spans.len(), true);
    for ((_, before, _), (role, span, origin)) in
        spans.iter().cycle().skip(spans.len() - 1).zip(&spans)
    {
        curve.stand_for(origin);
        curve.push(if before.turns_to(span) { Role::Corner } else { *role }, *span);
    }
    Some(curve)
}

/// Where two spans cross, by Newton's method from where their segments did. There is no answer at
/// a knot, nor if the spans only touch or run side by side.
fn crossing(a: &Span, mut u: f64, b: &Span, mut v: f64) -> Option<(f64, f64)> {
    /// A segment is a small share of its span, and the crossing is on or next to it.
    const REACH: f64 = 0.05;
    let (first_u, first_v) = (u, v);
    let inner = |t: f64| 0.0 < t && t < 1.0;
    let gap = |u, v| -> f64 { Point::distance(a.point(u), b.point(v)) };
    if !inner(u) && !inner(v) {
        return None;
    }
    for _ in 0..5 {
        let (apart, along_a, along_b) = (b.point(v) - a.point(u), a.derivative(u), b.derivative(v));
        u += apart.cross(along_b) / along_a.cross(along_b);
        v += apart.cross(along_a) / along_a.cross(along_b);
    }
    let near = (u - first_u).abs().max((v - first_v).abs()) < REACH;
    (inner(u) && inner(v) && near && gap(u, v) < gap(first_u, first_v)).then_some((u, v))
}
