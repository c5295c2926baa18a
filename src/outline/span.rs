//! One cubic piece of a curve.

use kurbo::{Affine, CubicBez, Point, Rect, Vec2};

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

    /// How many equal steps of `u` keep their chords within `tolerance` of the span. A step of h
    /// strays by at most h²/8 times the largest second derivative, which is at one of the ends.
    #[cfg(any(feature = "text", feature = "formats"))]
    pub(crate) fn equal_steps(&self, tolerance: f64) -> f64 {
        let [first, last] = [0.0, 1.0].map(|u| self.second_derivative(u).length());
        (first.max(last) / (8.0 * tolerance)).sqrt().floor() + 1.0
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

    /// The span under an affine map.
    pub(crate) fn transformed(&self, map: Affine) -> Self {
        let linear = map.with_translation(Vec2::ZERO);
        self.map(|p| map * p, |v| (linear * v.to_point()).to_vec2())
    }

    /// The stretch between two parameters, which runs backwards if `to` is the smaller.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let point = |u: f64| if u == 1.0 { self.end } else { self.point(u) };
        if self.is_line() {
            return Self::line(point(from), point(to));
        }
        let velocity =
            |u: f64| (to - from) * if u == 1.0 { self.arrive } else { self.derivative(u) };
        Self { start: point(from), end: point(to), leave: velocity(from), arrive: velocity(to) }
    }

    /// Whether the direction changes by a visible angle from this span to the next.
    #[cfg(any(feature = "text", feature = "formats"))]
    pub(crate) fn turns_to(&self, next: &Self) -> bool {
        /// The tangent of about half a degree.
        const STRAIGHT_ON: f64 = 0.01;
        let (arrive, leave) = (self.end_directions()[1], next.end_directions()[0]);
        arrive.cross(leave).abs() > STRAIGHT_ON * arrive.dot(leave)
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

/// A box as an R-tree takes it.
#[cfg(feature = "formats")]
pub(crate) fn envelope(Rect { x0, y0, x1, y1 }: Rect) -> rstar::AABB<[f64; 2]> {
    rstar::AABB::from_corners([x0, y0], [x1, y1])
}
