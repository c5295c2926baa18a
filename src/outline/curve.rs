//! A solved curve: a row or ring of cubic spans.

use kurbo::{Affine, BezPath, CubicBez, ParamCurveExtrema, Point, Rect, Vec2};

use super::origin::{self, Origin};
use super::periodic::Periodic;
use super::span::Span;

/// Why a knot is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// An input point that the curve passes smoothly, or an end of an open curve.
    Smooth,
    /// An input point where the curve may change direction.
    Corner,
    /// A point that fitting added.
    Added,
}

/// A piecewise cubic curve in the plane, open or closed, as solved from a [`Contour`].
///
/// It has at least one span, and all its numbers are finite.
///
/// [`Contour`]: crate::Contour
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// One for each span, at its start.
    knots: Vec<Knot>,
    roles: Vec<Role>,
    end: Point,
    closed: bool,
    /// A ring of smooth knots is held here instead, in a third of the memory.
    periodic: Option<Box<Periodic>>,
    /// Each holds from the span with its index on. Most curves have none.
    origins: Vec<(usize, Origin)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    point: Point,
    leave: Vec2,
    arrive_at_next: Vec2,
}

impl Curve {
    /// Starts a curve, to which the caller must add at least one span.
    pub(crate) fn with_capacity(spans: usize, closed: bool) -> Self {
        let (knots, roles) = (Vec::with_capacity(spans), Vec::with_capacity(spans));
        Self { knots, roles, end: Point::ZERO, closed, periodic: None, origins: Vec::new() }
    }

    pub(super) fn periodic(ring: Periodic) -> Self {
        Self { end: ring.points[0], periodic: Some(Box::new(ring)), ..Self::with_capacity(0, true) }
    }

    /// Adds a span that starts where the last one ended, at a knot with the given role. The last
    /// span of a closed curve must end where the first starts.
    #[inline]
    pub(crate) fn push(&mut self, role: Role, span: Span) {
        self.knots.push(Knot { point: span.start, leave: span.leave, arrive_at_next: span.arrive });
        self.roles.push(role);
        self.end = span.end;
    }

    /// Says what the spans that are added from now on stand for.
    #[cfg(any(feature = "render", feature = "formats"))]
    pub(crate) fn stand_for(&mut self, origin: &Origin) {
        if origin != self.origin(self.knots.len()) {
            self.origins.push((self.knots.len(), origin.clone()));
        }
    }

    /// What a span stands for.
    #[cfg_attr(not(any(feature = "render", feature = "formats")), expect(dead_code))]
    pub(crate) fn origin(&self, span: usize) -> &Origin {
        let begun = self.origins.partition_point(|&(first, _)| first <= span);
        self.origins[..begun].last().map_or(&origin::PLAIN, |(_, origin)| origin)
    }

    /// Straight lines through two or more points.
    pub(crate) fn polyline(points: &[Point], closed: bool) -> Self {
        let mut curve = Self::with_capacity(points.len(), closed);
        let ends = points[1..].iter().chain(closed.then_some(&points[0]));
        for (&start, &end) in points.iter().zip(ends) {
            curve.push(Role::Corner, Span::line(start, end));
        }
        curve
    }

    /// Whether the curve is a ring.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The number of cubic spans.
    pub fn span_count(&self) -> usize {
        self.periodic.as_ref().map_or(self.knots.len(), |ring| ring.points.len())
    }

    #[inline(always)]
    pub(crate) fn span(&self, index: usize) -> Span {
        if let Some(ring) = &self.periodic {
            return ring.span(index);
        }
        let Knot { point, leave, arrive_at_next } = self.knots[index];
        let end = self.knots.get(index + 1).map_or(self.end, |next| next.point);
        Span { start: point, end, leave, arrive: arrive_at_next }
    }

    pub(crate) fn spans(
        &self,
    ) -> impl ExactSizeIterator<Item = Span> + DoubleEndedIterator + Clone {
        (0..self.span_count()).map(|index| self.span(index))
    }

    /// Each knot once, with its role.
    pub(crate) fn knots(&self) -> impl Iterator<Item = (Point, Role)> {
        let starts = self.knots.iter().zip(&self.roles).map(|(knot, &role)| (knot.point, role));
        let ring = self.periodic.iter().flat_map(|ring| ring.points.iter());
        let starts = starts.chain(ring.map(|&point| (point, Role::Smooth)));
        starts.chain((!self.closed).then_some((self.end, Role::Smooth)))
    }

    /// The spans as cubic Béziers. This is a change of basis, not an approximation.
    pub fn beziers(&self) -> impl ExactSizeIterator<Item = CubicBez> {
        self.spans().map(|span| span.bezier())
    }

    /// The curve as a path, in which straight spans are lines.
    pub fn to_path(&self) -> BezPath {
        let mut path = BezPath::with_capacity(self.span_count() + 2);
        path.move_to(self.span(0).start);
        for span in self.spans() {
            if span.is_line() {
                path.line_to(span.end);
            } else {
                let CubicBez { p1, p2, p3, .. } = span.bezier();
                path.curve_to(p1, p2, p3);
            }
        }
        if self.closed {
            path.close_path();
        }
        path
    }

    /// The smallest box that holds the curve.
    pub fn bounds(&self) -> Rect {
        let of_knots = Rect::from_points(self.end, self.end);
        let mut bounds = self.knots().fold(of_knots, |all, (knot, _)| all.union_pt(knot));
        for span in self.spans() {
            if !bounds.contains_rect(span.hull()) {
                let local = Span { start: Point::ZERO, end: span.chord().to_point(), ..span };
                bounds = bounds.union(local.bezier().bounding_box() + span.start.to_vec2());
            }
        }
        bounds
    }

    /// A box round the control points.
    pub(crate) fn hull(&self) -> Rect {
        super::span::bounding_box(self.spans().flat_map(|span| {
            let CubicBez { p0, p1, p2, p3 } = span.bezier();
            [p0, p1, p2, p3]
        }))
    }

    /// The same curve, run the other way. A ring keeps its first knot.
    #[cfg(any(feature = "render", feature = "formats"))]
    pub(crate) fn reversed(&self) -> Self {
        let mut curve = Self::with_capacity(self.span_count(), self.closed);
        let roles: Vec<Role> = self.knots().map(|(_, role)| role).collect();
        for (index, Span { start, end, leave, arrive }) in self.spans().enumerate().rev() {
            curve.stand_for(self.origin(index));
            curve.push(
                roles[(index + 1) % roles.len()],
                Span { start: end, end: start, leave: -arrive, arrive: -leave },
            );
        }
        curve
    }

    /// The curve under an affine map.
    pub(crate) fn transformed(&self, map: Affine) -> Self {
        let mut curve = Self::with_capacity(self.span_count(), self.closed);
        for (span, (_, role)) in self.spans().zip(self.knots()) {
            curve.push(role, span.transformed(map));
        }
        curve.origins.clone_from(&self.origins);
        for arc in curve.origins.iter_mut().filter_map(|(_, origin)| origin.arc.as_mut()) {
            *arc = arc.mapped(map);
        }
        curve
    }
}

/// The distance from a point to the line segment between two others.
pub(crate) fn distance_to_segment(point: Point, start: Point, end: Point) -> f64 {
    let (offset, chord) = (point - start, end - start);
    let along = (offset.dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (offset - along * chord).length()
}

/// Whether all the points lie on one line, up to rounding.
pub(crate) fn is_collinear(points: impl Iterator<Item = Point> + Clone) -> bool {
    let Some(first) = points.clone().next() else { return true };
    let mut offsets = points.map(|point| point - first);
    let longer = |a: Vec2, b: Vec2| if b.length_squared() > a.length_squared() { b } else { a };
    let axis = offsets.clone().fold(Vec2::ZERO, longer);
    let rounding = 1e-12 * axis.length() + 4.0 * f64::EPSILON * first.to_vec2().length();
    offsets.all(|offset| axis.cross(offset).abs() <= rounding * axis.length())
}
