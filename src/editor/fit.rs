//! From glyphs, DXF and SVG to points that can be edited.
//!
//! A point file holds no tangents, so its spline ends naturally at a corner, where a fitted one is
//! clamped. Knots are added until that spline too is near the outline.

use kurbo::{ParamCurveNearest, Vec2};

use super::sketch::{Draft, Knot, POINTS};
use crate::error::{Error, Result};
use crate::outline::exact::{Chain, Piece};
use crate::outline::{Curve, Role, Shape, Span};

/// How near the spline stays to the outline, as a share of the outline's size.
const RELATIVE_TOLERANCE: f64 = 5e-4;
/// Where a span's distance from the outline is measured.
const PROBES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
/// A round halves each span that is too far off, so after this many it is shorter than the tolerance.
const MOST_ROUNDS: usize = 14;

/// The contours of some shapes, and the distance within which their splines follow them.
pub(super) fn drafts(shapes: &[Shape]) -> Result<(Vec<Draft>, f64)> {
    let bounds = shapes.iter().filter_map(Shape::bounds).reduce(|a, b| a.union(b));
    let bounds = bounds.ok_or_else(|| Error::invalid("it has no outline"))?;
    let tolerance = RELATIVE_TOLERANCE * bounds.size().max_side();
    let (mut drafts, mut count) = (Vec::new(), 0);
    for shape in shapes {
        for curve in shape.curves(0.5 * tolerance)? {
            let draft = circle(&curve).map_or_else(|| follow(&curve, 0.45 * tolerance), Ok)?;
            count += draft.points.len();
            POINTS.check(count as f64).map_err(|_| POINTS.exceeded())?;
            drafts.push(draft);
        }
    }
    Ok((drafts, tolerance))
}

/// A whole circle stays a true one.
fn circle(outline: &Curve) -> Option<Draft> {
    let [Piece::Arc(arc)] = Chain::from_curve(outline).pieces[..] else { return None };
    let quarters = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
    let knot = |to| Knot::new(arc.centre() + arc.radius() * Vec2::from(to), Role::Smooth, false);
    let draft = Draft { closed: true, circle: true, points: quarters.map(knot).into() };
    (outline.is_closed() && arc.is_whole() && arc.is_circular()).then_some(draft)
}

fn follow(outline: &Curve, tolerance: f64) -> Result<Draft> {
    let roles = outline.knots().map(|(_, role)| role);
    let mut targets: Vec<(Role, Span)> = roles.zip(outline.spans()).collect();
    let draft = |targets: &[(Role, Span)]| {
        let starts =
            targets.iter().map(|(role, span)| Knot::new(span.start, *role, span.is_line()));
        let end = outline.knots().last().filter(|_| !outline.is_closed());
        let points = starts.chain(end.map(|(point, role)| Knot::new(point, role, false)));
        Draft { closed: outline.is_closed(), circle: false, points: points.collect() }
    };
    for _ in 0..MOST_ROUNDS {
        POINTS.check(targets.len() as f64)?;
        // A span too short to tell its ends apart would put the spline's spans out of step.
        targets.retain(|(_, span)| span.hull().size().max_side() > 1e-4 * tolerance);
        let spline = draft(&targets).contour().solve().ok();
        let spline = spline.filter(|spline| spline.span_count() == targets.len());
        let mut refined = Vec::with_capacity(targets.len());
        for (index, &(role, target)) in targets.iter().enumerate() {
            let is_near = |spline: &Curve| is_near(&spline.span(index), &target, tolerance);
            if target.is_line() || spline.as_ref().is_some_and(is_near) {
                refined.push((role, target));
            } else {
                let [first, second] = target.halves();
                refined.extend([(role, first), (Role::Added, second)]);
            }
        }
        if refined.len() == targets.len() {
            break;
        }
        targets = refined;
    }
    Ok(draft(&targets))
}

fn is_near(span: &Span, target: &Span, tolerance: f64) -> bool {
    let target = target.bezier();
    let distance = |u: f64| target.nearest(span.point(u), 0.01 * tolerance).distance_sq.sqrt();
    PROBES.into_iter().all(|u| distance(u) <= tolerance)
}
