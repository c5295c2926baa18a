//! A solved curve: a row or ring of cubic spans.

use kurbo::{Affine, BezPath, CubicBez, ParamCurveExtrema, Point, Rect, Vec2};

use super::periodic::Periodic;

/// One cubic span, over a parameter `u` from 0 to 1.
///
/// Its shape is held as vectors, so it is as precise far from the origin as near it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) start: Point,
    pub(crate) end: Point,
    /// The derivative by `u` at the start.
    pub(crate) leave: Vec2,
    /// The derivative by `u` at the end.
    pub(crate) arrive: Vec2,
}

impl Span {
    #[inline]
    pub(crate) fn line(start: Point, end: Point) -> Self {
        Self { start, end, leave: end - start, arrive: end - start }
    }

    #[inline]
    pub(crate) fn from_bezier(c: CubicBez) -> Self {
        Self { start: c.p0, end: c.p3, leave: 3.0 * (c.p1 - c.p0), arrive: 3.0 * (c.p3 - c.p2) }
    }

    #[inline]
    pub(crate) fn chord(&self) -> Vec2 {
        self.end - self.start
    }

    /// Whether the span is exactly a line, run at constant speed.
    #[inline]
    pub(crate) fn is_line(&self) -> bool {
        self.leave == self.arrive && self.leave == self.chord()
    }

    #[inline]
    pub(crate) fn bezier(&self) -> CubicBez {
        let Self { start, end, leave, arrive } = *self;
        CubicBez::new(start, start + leave * (1.0 / 3.0), end - arrive * (1.0 / 3.0), end)
    }

    /// The coefficients of `u`, `u²` and `u³`; the constant term is `start`.
    #[inline]
    pub(crate) fn coefficients(&self) -> [Vec2; 3] {
        let (early, late) = (self.chord() - self.leave, self.arrive - self.chord());
        [self.leave, 2.0 * early - late, late - early]
    }

    #[inline]
    pub(crate) fn point(&self, u: f64) -> Point {
        let [b, c, d] = self.coefficients();
        self.start + u * (b + u * (c + u * d))
    }

    #[inline]
    pub(crate) fn derivative(&self, u: f64) -> Vec2 {
        let [b, c, d] = self.coefficients();
        b + u * (2.0 * c + 3.0 * u * d)
    }

    #[inline]
    pub(crate) fn second_derivative(&self, u: f64) -> Vec2 {
        let [_, c, d] = self.coefficients();
        2.0 * c + 6.0 * u * d
    }

    /// About the largest derivative along either axis.
    #[inline]
    pub(crate) fn top_speed(&self) -> f64 {
        let middle = 1.5 * self.chord() - 0.25 * (self.leave + self.arrive);
        let high = |a: f64, b: f64| if a > b { a } else { b };
        let along = |v: Vec2| high(v.x.abs(), v.y.abs());
        high(along(middle), high(along(self.leave), along(self.arrive)))
    }

    /// The directions of travel at the two ends, of any length; also where a derivative is zero.
    pub(crate) fn end_directions(&self) -> [Vec2; 2] {
        let Self { leave, arrive, .. } = *self;
        let middle = 3.0 * self.chord() - leave - arrive;
        let first = |of: [Vec2; 3]| of.into_iter().find(|&v| v != Vec2::ZERO).unwrap_or(Vec2::ZERO);
        [first([leave, middle, arrive]), first([arrive, middle, leave])]
    }

    #[inline]
    pub(crate) fn halves(&self) -> [Self; 2] {
        let Self { start, end, leave, arrive } = *self;
        let middle = start + (0.5 * self.chord() + 0.125 * (leave - arrive));
        let across = 0.75 * self.chord() - 0.125 * (leave + arrive);
        [
            Self { start, end: middle, leave: 0.5 * leave, arrive: across },
            Self { start: middle, end, leave: across, arrive: 0.5 * arrive },
        ]
    }

    /// A box round the Bézier control points, and so round the span.
    #[inline]
    pub(crate) fn hull(&self) -> Rect {
        let CubicBez { p0, p1, p2, p3 } = self.bezier();
        bounding_box([p0, p1, p2, p3])
    }

    /// The span under `point`, a map whose linear part is `vector`. A line stays exactly a line.
    #[inline]
    pub(crate) fn map(
        &self,
        point: impl Fn(Point) -> Point,
        vector: impl Fn(Vec2) -> Vec2,
    ) -> Self {
        let (start, end) = (point(self.start), point(self.end));
        if self.is_line() {
            return Self::line(start, end);
        }
        Self { start, end, leave: vector(self.leave), arrive: vector(self.arrive) }
    }
}

/// The smallest box that holds finite points. It is faster than `Rect::union_pt`, which allows for NaN.
#[inline]
pub(crate) fn bounding_box(points: impl IntoIterator<Item = Point>) -> Rect {
    let low = |a: f64, b: f64| if a < b { a } else { b };
    let high = |a: f64, b: f64| if a > b { a } else { b };
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold(Rect::new(first.x, first.y, first.x, first.y), |all, Point { x, y }| {
        Rect::new(low(all.x0, x), low(all.y0, y), high(all.x1, x), high(all.y1, y))
    })
}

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
        Self { knots, roles, end: Point::ZERO, closed, periodic: None }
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

    /// The same curve, run the other way. A ring keeps its first knot.
    #[cfg(feature = "formats")]
    pub(crate) fn reversed(&self) -> Self {
        let mut curve = Self::with_capacity(self.span_count(), self.closed);
        let roles: Vec<Role> = self.knots().map(|(_, role)| role).collect();
        for (index, Span { start, end, leave, arrive }) in self.spans().enumerate().rev() {
            curve.push(
                roles[(index + 1) % roles.len()],
                Span { start: end, end: start, leave: -arrive, arrive: -leave },
            );
        }
        curve
    }

    /// The curve under an affine map.
    pub(crate) fn transformed(&self, map: Affine) -> Self {
        let linear = map.with_translation(Vec2::ZERO);
        let mut curve = Self::with_capacity(self.span_count(), self.closed);
        for (span, (_, role)) in self.spans().zip(self.knots()) {
            curve.push(role, span.map(|p| map * p, |v| (linear * v.to_point()).to_vec2()));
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
