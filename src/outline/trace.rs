//! From a path of lines and Béziers, such as a glyph's, to curves.

use kurbo::{PathEl, Point, Vec2};

use super::contour::Contour;
use super::curve::{Curve, Role};
use super::fit::Fitter;
use super::span::Span;
use super::subpaths::{Follower, Subpaths};

/// How the outline of a glyph, or any other Bézier path, goes through the splines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineMode {
    /// Lines stay straight and corners sharp. Each curved run becomes one C2 spline, periodic if it
    /// is a whole contour, with knots added until it is within the tolerance of the path.
    #[default]
    Spline,
    /// Every knot has the path's own tangents, which gives its Béziers exactly, with no solve.
    Exact,
    /// The plain periodic spline through the on-curve points. It rounds a glyph into a blob.
    Points,
}

/// The tangent of the largest kink, about 2°, that is taken for rounding in the font's coordinates.
const LARGEST_KINK: f64 = 0.035;

/// The points that an element names, some perhaps twice.
#[inline]
pub(crate) fn control_points(element: PathEl) -> impl Iterator<Item = Point> {
    let points = match element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => Some([a; 3]),
        PathEl::QuadTo(a, b) => Some([a, b, b]),
        PathEl::CurveTo(a, b, c) => Some([a, b, c]),
        PathEl::ClosePath => None,
    };
    points.into_iter().flatten()
}

/// Traces paths, one after another, in the same memory.
#[derive(Default)]
pub(crate) struct Tracer {
    /// The contour being read: each span, with the role of the knot at its start.
    spans: Vec<(Role, Span)>,
    fitter: Fitter,
}

impl Tracer {
    /// Adds a curve to `curves` for each contour of `path` that has any length. `tolerance` matters
    /// only to [`OutlineMode::Spline`].
    pub(crate) fn trace(
        &mut self,
        path: impl IntoIterator<Item = PathEl>,
        mode: OutlineMode,
        tolerance: f64,
        curves: &mut Vec<Curve>,
    ) {
        let mut follower = Follower::default();
        for element in path {
            let Some(span) = follower.follow(element) else {
                curves.extend(self.finish(false, mode, tolerance));
                continue;
            };
            if [span.chord(), span.leave, span.arrive] != [Vec2::ZERO; 3] {
                self.spans.push((Role::Smooth, straightened(span)));
            }
            if matches!(element, PathEl::ClosePath) {
                curves.extend(self.finish(true, mode, tolerance));
            }
        }
        curves.extend(self.finish(false, mode, tolerance));
    }

    /// Adds to `curves` the spline within `tolerance` of a curve that was traced exactly.
    pub(super) fn refit(&mut self, exact: &Curve, tolerance: f64, curves: &mut Vec<Curve>) {
        self.spans.extend(exact.spans().map(|span| (Role::Smooth, span)));
        curves.extend(self.finish(exact.is_closed(), OutlineMode::Spline, tolerance));
    }

    /// The splines within `tolerance` of curves that were traced exactly, with any number of knots.
    pub(super) fn refit_quickly(exact: &[Curve], tolerance: f64) -> Vec<Curve> {
        let (mut tracer, mut spans) = (Self::default(), Vec::new());
        let fit = |exact: &Curve| {
            spans.clear();
            tracer.fit_quickly(exact.spans(), exact.is_closed(), tolerance, &mut spans);
            Curve::from_spans(&spans, exact.is_closed())
        };
        exact.iter().map(fit).collect()
    }

    /// Replaces `out` with what `mode` makes of closed subpaths, with any number of knots.
    pub(crate) fn retrace(
        &mut self,
        exact: &Subpaths,
        mode: OutlineMode,
        tolerance: f64,
        out: &mut Subpaths,
    ) {
        out.clear();
        for (spans, closed) in exact.iter() {
            let spans = spans.iter().map(|&span| straightened(span));
            if mode == OutlineMode::Spline {
                self.fit_quickly(spans, closed, tolerance, &mut out.spans);
            } else {
                self.spans.extend(spans.map(|span| (Role::Smooth, span)));
                out.spans
                    .extend(self.finish(closed, mode, tolerance).iter().flat_map(Curve::spans));
            }
            out.finish(closed);
        }
    }

    fn fit_quickly(
        &mut self,
        exact: impl Iterator<Item = Span>,
        closed: bool,
        tolerance: f64,
        out: &mut Vec<Span>,
    ) {
        self.spans.extend(exact.map(|span| (Role::Smooth, span)));
        self.mark_corners(closed, tolerance);
        let ring = self.start_at_a_cut(closed);
        for run in self.spans.chunk_by(are_joined) {
            match *run {
                [(_, span)] if span.is_line() => out.push(span),
                _ => self.fitter.fit_quickly(run, ring, tolerance, out),
            }
        }
        self.spans.clear();
    }

    fn mark_corners(&mut self, closed: bool, tolerance: f64) {
        let Some(&(_, mut before)) = self.spans.last() else { return };
        for (index, (role, span)) in self.spans.iter_mut().enumerate() {
            if (closed || index > 0) && is_corner(&before, span, tolerance) {
                *role = Role::Corner;
            }
            before = *span;
        }
    }

    /// Turns a closed contour so that a run starts it, and tells whether it is one smooth ring.
    fn start_at_a_cut(&mut self, closed: bool) -> bool {
        let (spans, count) = (&self.spans, self.spans.len());
        let is_cut =
            |&i: &usize| !are_joined(&spans[i.checked_sub(1).unwrap_or(count - 1)], &spans[i]);
        let cut = (0..count).find(is_cut);
        if let (true, Some(cut)) = (closed, cut) {
            self.spans.rotate_left(cut);
        }
        closed && cut.is_none()
    }

    fn finish(&mut self, closed: bool, mode: OutlineMode, tolerance: f64) -> Option<Curve> {
        self.spans.last()?;
        self.mark_corners(
            closed,
            if mode == OutlineMode::Spline { tolerance } else { f64::INFINITY },
        );
        let curve = match mode {
            OutlineMode::Spline => self.fitted(closed, tolerance),
            OutlineMode::Exact => self.exact(closed),
            // A contour of two points has no periodic spline, and keeps its own shape.
            OutlineMode::Points => {
                self.through_points(closed).unwrap_or_else(|| self.exact(closed))
            }
        };
        self.spans.clear();
        Some(curve)
    }

    fn exact(&self, closed: bool) -> Curve {
        let mut curve = Curve::with_capacity(self.spans.len(), closed);
        self.spans.iter().for_each(|&(role, span)| curve.push(role, span));
        curve
    }

    fn through_points(&self, closed: bool) -> Option<Curve> {
        let starts = self.spans.iter().map(|(_, span)| span.start);
        let points = starts.chain([self.spans.last()?.1.end]);
        let contour = if closed { Contour::closed(points) } else { Contour::open(points) };
        contour.checked().ok()?.interpolate().ok()
    }

    fn fitted(&mut self, closed: bool, tolerance: f64) -> Curve {
        let ring = self.start_at_a_cut(closed);
        let mut curve = Curve::with_capacity(2 * self.spans.len(), closed);
        for run in self.spans.chunk_by(are_joined) {
            match *run {
                [(role, span)] if span.is_line() => curve.push(role, span),
                _ => self.fitter.fit(run, ring, tolerance, &mut curve),
            }
        }
        curve
    }
}

/// Whether two spans, one after the other, belong to one spline.
#[inline]
fn are_joined(a: &(Role, Span), b: &(Role, Span)) -> bool {
    b.0 != Role::Corner && !a.1.is_line() && !b.1.is_line()
}

/// A line, if the span is one in all but its speed.
fn straightened(span: Span) -> Span {
    let chord = span.chord();
    // With end speeds from 0 to 3 times the chord, a cubic never turns back.
    let along =
        |v: Vec2| v.cross(chord) == 0.0 && (0.0..=3.0 * chord.hypot2()).contains(&v.dot(chord));
    if along(span.leave) && along(span.arrive) && chord != Vec2::ZERO {
        return Span::line(span.start, span.end);
    }
    span
}

/// Whether the path turns where two spans meet, by more than a spline could smooth over within
/// `tolerance`.
fn is_corner(before: &Span, after: &Span, tolerance: f64) -> bool {
    let (arrive, leave) = (before.end_directions()[1], after.end_directions()[0]);
    let (sine, cosine) = (arrive.cross(leave).abs(), arrive.dot(leave));
    if cosine <= 0.0 || sine > LARGEST_KINK * cosine {
        return true;
    }
    // Sharing a kink between the spans moves each by less than a tenth of its length times the kink.
    let longer = before.chord().hypot2().max(after.chord().hypot2());
    (0.2 * sine).powi(2) * longer > (tolerance * cosine).powi(2)
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, ParamCurve, ParamCurveNearest};

    use super::*;

    /// Two arcs of unlike curvature, a cubic with an inflection, and a line.
    const PATH: &str = "M0,0 Q0,40 30,40 Q90,40 90,0 C90,-30 40,0 30,-50 Z";

    #[test]
    fn a_quick_fit_is_a_c2_spline_within_the_tolerance() {
        let (path, mut exact, mut fitted) =
            (BezPath::from_svg(PATH).unwrap(), Subpaths::default(), Subpaths::default());
        exact.read(path.iter(), true);
        for tolerance in [1e-1, 1e-3, 1e-6] {
            Tracer::default().retrace(&exact, OutlineMode::Spline, tolerance, &mut fitted);
            let curved: Vec<_> = fitted.spans.iter().filter(|span| !span.is_line()).collect();
            assert!(curved.len() > 3 && curved.len() + 1 == fitted.spans.len());
            for pair in curved.windows(2) {
                let (before, after) = (pair[0].end_curvatures()[1], pair[1].end_curvatures()[0]);
                assert!((before - after).abs() < 1e-7, "{before} then {after}");
            }
            for point in
                curved.iter().flat_map(|span| [0.2, 0.5, 0.8].map(|u| span.bezier().eval(u)))
            {
                let squares =
                    path.segments().map(|segment| segment.nearest(point, 1e-9).distance_sq);
                assert!(squares.fold(f64::MAX, f64::min).sqrt() <= tolerance);
            }
        }
    }
}
