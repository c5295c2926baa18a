//! Cutting curves at the edges of a box, with the curves kept as curves.

use kurbo::common::solve_quadratic;
use kurbo::{Point, Rect, Vec2};

use super::curve::{Curve, Role};
use super::origin::Origin;
use super::span::Span;

/// A span, with the role of its first knot and what it stands for.
type Kept = (Role, Span, Origin);

/// Adds the stretches of `curve` that are inside `view`, each as an open curve.
pub(crate) fn stretches(curve: &Curve, view: Rect, out: &mut Vec<Curve>) {
    let mut runs = vec![Vec::new()];
    pieces(curve, view, |role, span, origin, inside| match runs.last_mut() {
        Some(run) if inside => run.push((role, span, origin.clone())),
        Some(run) if run.is_empty() => {}
        _ => runs.push(Vec::new()),
    });
    let closed = curve.is_closed() && runs.len() == 1;
    if let [first, .., last] = &mut runs[..]
        && curve.is_closed()
        && last.last().is_some_and(|(_, span, _)| span.end == first[0].1.start)
    {
        last.append(first);
    }
    out.extend(runs.iter().filter_map(|run| assemble(run, closed)));
}

/// Adds `curve`, with what is outside `view` pressed onto its edges. Every point inside keeps its
/// winding number.
pub(crate) fn pressed(curve: &Curve, view: Rect, out: &mut Vec<Curve>) {
    let mut spans: Vec<Kept> = Vec::new();
    pieces(curve, view, |role, span, origin, inside| {
        let along = |from: Point| {
            let to = span.end;
            let upright =
                from.x == to.x && span.start.x == to.x && [view.x0, view.x1].contains(&to.x);
            let level =
                from.y == to.y && span.start.y == to.y && [view.y0, view.y1].contains(&to.y);
            upright || level
        };
        match spans.last_mut() {
            _ if inside => spans.push((role, span, origin.clone())),
            Some((_, last, _)) if last.is_line() && along(last.start) => {
                *last = Span::line(last.start, span.end);
            }
            _ if span.start == span.end => {}
            _ => {
                let origin = Origin { arc: None, ..origin.clone() };
                spans.push((Role::Corner, Span::line(span.start, span.end), origin));
            }
        }
    });
    out.extend(assemble(&spans, curve.is_closed()));
}

fn assemble(spans: &[Kept], closed: bool) -> Option<Curve> {
    let mut curve = Curve::with_capacity(spans.len(), closed);
    for (role, span, origin) in spans {
        curve.stand_for(origin);
        curve.push(*role, *span);
    }
    (!spans.is_empty()).then_some(curve)
}

/// Visits the curve in pieces that cross none of the four lines along the view's edges. Their ends
/// are moved to the nearest point of the view, and each is said to be inside or not.
fn pieces(curve: &Curve, view: Rect, mut visit: impl FnMut(Role, Span, &Origin, bool)) {
    let clamp = |p: Point| Point::new(p.x.clamp(view.x0, view.x1), p.y.clamp(view.y0, view.y1));
    let mut cuts = Vec::new();
    for (index, (span, (_, role))) in curve.spans().zip(curve.knots()).enumerate() {
        cuts.clear();
        cuts.extend([0.0, 1.0]);
        if !view.contains_rect(span.hull()) {
            crossings(&span, |v| v.x, [view.x0, view.x1], &mut cuts);
            crossings(&span, |v| v.y, [view.y0, view.y1], &mut cuts);
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
        }
        for pair in cuts.windows(2) {
            let piece = span.part(pair[0], pair[1]);
            let middle = piece.point(0.5);
            let role = if pair[0] == 0.0 { role } else { Role::Added };
            visit(role, piece.map(clamp, |v| v), curve.origin(index), clamp(middle) == middle);
        }
    }
}

/// Adds the parameters at which one coordinate of the span passes any of `levels`.
fn crossings(span: &Span, axis: impl Fn(Vec2) -> f64, levels: [f64; 2], cuts: &mut Vec<f64>) {
    /// Rounding puts a crossing at a knot about this far into the span.
    const AT_KNOT: f64 = 4.0 * f64::EPSILON;
    let [b, c, d] = span.coefficients().map(&axis);
    let mut turns = vec![0.0];
    turns.extend(solve_quadratic(b, 2.0 * c, 3.0 * d).into_iter().filter(|u| 0.0 < *u && *u < 1.0));
    turns.push(1.0);
    for level in levels {
        let start = axis(span.start.to_vec2()) - level;
        let above = |u: f64| start + u * (b + u * (c + u * d)) > 0.0;
        for pair in turns.windows(2).filter(|pair| above(pair[0]) != above(pair[1])) {
            let (mut low, mut high) = (pair[0], pair[1]);
            for _ in 0..f64::MANTISSA_DIGITS + 2 {
                let middle = 0.5 * (low + high);
                *(if above(middle) == above(pair[0]) { &mut low } else { &mut high }) = middle;
            }
            cuts.extend((AT_KNOT..1.0 - AT_KNOT).contains(&high).then_some(high));
        }
    }
}
