//! Measurements of a curve.

use kurbo::common::GAUSS_LEGENDRE_COEFFS_8;
use kurbo::{Point, Vec2};

use super::curve::{Curve, Role};
use super::span::Span;
use crate::error::{Error, Result};
use crate::limits::POINTS;
use crate::spline::polynomial::{self, Roots, crossing, product};

/// A place on a curve is a number `t` from 0 to [`span_count`](Self::span_count), with knot `i` at
/// `t = i`. Outside that range a closed curve repeats, and an open one stays at its end. At a knot,
/// the tangent and curvature are those of the span that starts there.
///
/// ```
/// use fairline::Contour;
///
/// let ring = Contour::closed([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]).solve()?;
/// let t = ring.nearest((0.0, 5.0));
/// assert!(ring.point(t).distance((0.0, 1.0).into()) < 1e-12);
/// assert!(ring.tangent(t).x < 0.0 && ring.curvature(t) > 0.0 && ring.area() > 3.0);
/// # Ok::<(), fairline::Error>(())
/// ```
impl Curve {
    /// The point at `t`.
    pub fn point(&self, t: f64) -> Point {
        let (span, u) = self.locate(t);
        if u == 1.0 { span.end } else { span.point(u) }
    }

    /// The direction of travel at `t`, as a unit vector.
    pub fn tangent(&self, t: f64) -> Vec2 {
        let (span, u) = self.locate(t);
        let [leave, arrive] = span.end_directions();
        let direction = match u {
            0.0 => leave,
            1.0 => arrive,
            _ => span.derivative(u),
        };
        // Where the curve stops for an instant, it goes on along its first derivative that is not zero.
        let candidates = [direction, span.second_derivative(u), span.coefficients()[2]];
        let moving = candidates.into_iter().find(|&v| v != Vec2::ZERO);
        moving.map_or(Vec2::ZERO, |v| (v / size(v)).normalize())
    }

    /// The curvature at `t`: one over the radius, positive where the curve turns left. It is
    /// infinite at a cusp.
    pub fn curvature(&self, t: f64) -> f64 {
        let (span, u) = self.locate(t);
        Hodograph::of(&span).curvature(u)
    }

    /// The enclosed area, positive if the curve runs counter-clockwise. An open curve counts as
    /// closed by a straight line.
    pub fn area(&self) -> f64 {
        let origin = self.span(0).start;
        let twice = |span: Span| {
            let (chord, Span { leave, arrive, .. }) = (span.chord(), span);
            let bulge = (leave - arrive).cross(chord) / 5.0 - leave.cross(arrive) / 30.0;
            (span.start - origin).cross(chord) + bulge
        };
        0.5 * self.spans().map(twice).sum::<f64>()
    }

    /// The length along the curve, to about 12 digits.
    pub fn length(&self) -> f64 {
        let mut length = 0.0;
        self.spans().for_each(|span| Hodograph::of(&span).intervals(&mut |s| length += s.length));
        length
    }

    /// `count` points at equal distances along the curve, from its start. The last is the end of an
    /// open curve, and one step short of the start of a closed one.
    pub fn resample(&self, count: usize) -> Result<Vec<Point>> {
        POINTS.check(count as f64)?;
        if count < 2 {
            return Err(Error::invalid(format!("resampling needs 2 or more points, not {count}")));
        }
        let steps = if self.is_closed() { count } else { count - 1 };
        let step = self.length() / steps as f64;
        let mut points = Vec::with_capacity(count);
        points.push(self.span(0).start);
        let mut passed = 0.0;
        for span in self.spans() {
            let hodograph = Hodograph::of(&span);
            hodograph.intervals(&mut |interval| {
                while points.len() < steps {
                    let distance = points.len() as f64 * step - passed;
                    if distance > interval.length {
                        break;
                    }
                    points.push(span.point(hodograph.advance(interval, distance)));
                }
                passed += interval.length;
            });
        }
        points.resize(count, self.span(self.span_count() - 1).end);
        Ok(points)
    }

    /// The `t` at which the curve is nearest to a point.
    pub fn nearest(&self, point: impl Into<Point>) -> f64 {
        let point = point.into();
        let knots = self.knots().enumerate().map(|(i, (knot, _))| (knot.distance(point), i as f64));
        let mut best = knots.fold((f64::INFINITY, 0.0), lesser);
        for (index, span) in self.spans().enumerate() {
            let hull = span.hull();
            let inside = (point.x.max(hull.x0).min(hull.x1), point.y.max(hull.y0).min(hull.y1));
            if point.distance(inside.into()) >= best.0 {
                continue;
            }
            let (a, [b, c, d]) = (span.start - point, span.coefficients());
            for u in polynomial::roots(&dot::<6>(&[a, b, c, d], &[b, 2.0 * c, 3.0 * d])) {
                let distance = (a + u * (b + u * (c + u * d))).length();
                best = lesser(best, (distance, index as f64 + u));
            }
        }
        best.1
    }

    /// The least radius of curvature and the point that has it, or `None` if every span is straight.
    /// [`corners`](Self::corners) do not count.
    pub fn least_radius(&self) -> Option<(f64, Point)> {
        /// So that rounding does not choose among the equal bends of a symmetric curve.
        const CLEARLY_LESS: f64 = 1.0 - 1e-12;
        let mut best = (f64::INFINITY, Point::ZERO);
        for span in self.spans().filter(|span| !span.is_line()) {
            let hodograph = Hodograph::of(&span);
            for u in
                hodograph.curvature_extrema().into_iter().chain(hodograph.turns()).chain([0.0, 1.0])
            {
                let radius = 1.0 / hodograph.curvature(u).abs();
                if radius < CLEARLY_LESS * best.0 {
                    best = (radius, span.point(u));
                }
            }
        }
        best.0.is_finite().then_some(best)
    }

    /// The knots at which the direction changes by more than a tenth of a degree, in order.
    pub fn corners(&self) -> impl Iterator<Item = Point> {
        const LEAST_TURN: f64 = 0.1_f64.to_radians();
        let count = self.span_count();
        let joints = self.knots().enumerate().take(count).skip(usize::from(!self.is_closed()));
        joints.filter(|(_, (_, role))| *role == Role::Corner).filter_map(move |(i, (knot, _))| {
            let [_, arrive] = self.span((i + count - 1) % count).end_directions();
            let [leave, _] = self.span(i).end_directions();
            (arrive.cross(leave).atan2(arrive.dot(leave)).abs() > LEAST_TURN).then_some(knot)
        })
    }

    /// The span at `t`, and the place in it from 0 to 1.
    fn locate(&self, t: f64) -> (Span, f64) {
        let count = self.span_count() as f64;
        let t = if self.is_closed() { t.rem_euclid(count) } else { t.clamp(0.0, count) };
        let index = (t as usize).min(self.span_count() - 1);
        (self.span(index), t - index as f64)
    }
}

/// About a vector's length, and safe to divide by. It has no squares, which could underflow.
fn size(v: Vec2) -> f64 {
    v.x.abs().max(v.y.abs()).max(f64::MIN_POSITIVE)
}

fn lesser<T>(a: (f64, T), b: (f64, T)) -> (f64, T) {
    if b.0 < a.0 { b } else { a }
}

/// The dot product of two polynomials whose coefficients are vectors.
fn dot<const N: usize>(a: &[Vec2], b: &[Vec2]) -> [f64; N] {
    let mut terms = [0.0; N];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, &b)| terms[i + j] += a.dot(b));
    }
    terms
}

/// A part of a span, over which one quadrature gives the length.
#[derive(Clone, Copy)]
struct Interval {
    from: f64,
    to: f64,
    length: f64,
}

/// A span's velocity as a polynomial in `u`, in units of `size` so that its powers stay finite.
struct Hodograph {
    velocity: [Vec2; 3],
    size: f64,
}

impl Hodograph {
    fn of(span: &Span) -> Self {
        let [b, c, d] = span.coefficients();
        let size = size(b) + size(c) + size(d);
        Self { velocity: [b, 2.0 * c, 3.0 * d].map(|term| term / size), size }
    }

    /// Whether it is a line, run at constant speed.
    fn is_steady(&self) -> bool {
        self.velocity[1..] == [Vec2::ZERO; 2]
    }

    #[inline]
    fn speed(&self, u: f64) -> f64 {
        let [a, b, c] = self.velocity;
        (a + u * (b + u * c)).length()
    }

    /// Velocity × acceleration, whose cubic term cancels.
    fn bend(&self) -> [f64; 3] {
        let [a, b, c] = self.velocity;
        [a.cross(b), 2.0 * a.cross(c), b.cross(c)]
    }

    /// Velocity · acceleration: half the derivative of the squared speed.
    fn surge(&self) -> [f64; 4] {
        let [_, b, c] = self.velocity;
        dot(&self.velocity, &[b, 2.0 * c])
    }

    fn curvature(&self, u: f64) -> f64 {
        /// What rounding leaves of a speed or a bend that is zero.
        const ROUNDING: f64 = 8.0 * f64::EPSILON;
        let (bend, speed) = (self.bend(), self.speed(u));
        if bend.iter().all(|term| term.abs() <= ROUNDING) {
            0.0
        } else if speed <= ROUNDING {
            f64::INFINITY.copysign(bend[2])
        } else {
            polynomial::value(&bend, u) / speed.powi(3) / self.size
        }
    }

    /// Where the speed is least or greatest. Any cusp is among these.
    fn turns(&self) -> Roots {
        polynomial::roots(&self.surge())
    }

    /// The curvature is `bend / speed³`, whose derivative has the sign of
    /// `bend′·speed² − 3·bend·surge`.
    fn curvature_extrema(&self) -> Roots {
        let bend = self.bend();
        let squared_speed: [f64; 5] = dot(&self.velocity, &self.velocity);
        let rising: [f64; 6] = product(&[bend[1], 2.0 * bend[2]], &squared_speed);
        let falling: [f64; 6] = product(&bend, &self.surge());
        polynomial::roots(&std::array::from_fn::<_, 6, _>(|k| rising[k] - 3.0 * falling[k]))
    }

    fn interval(&self, from: f64, to: f64) -> Interval {
        let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
        let samples =
            GAUSS_LEGENDRE_COEFFS_8.iter().map(|(w, x)| w * self.speed(middle + half * x));
        Interval { from, to, length: samples.sum::<f64>() * half * self.size }
    }

    /// Cuts the span into intervals, in order. It is cut at its turns first, because the speed has
    /// a kink at a cusp, which a quadrature can step over unawares.
    fn intervals(&self, each: &mut impl FnMut(Interval)) {
        /// The error allowed in an interval, as a share of the span's size.
        const ACCURACY: f64 = 1e-13;
        if self.is_steady() {
            return each(Interval { from: 0.0, to: 1.0, length: self.size * self.speed(0.0) });
        }
        let mut from = 0.0;
        for to in self.turns().into_iter().chain([1.0]) {
            self.refine(self.interval(from, to), ACCURACY * self.size, each);
            from = to;
        }
    }

    /// This ends within 45 levels, since by then a whole interval is shorter than `accuracy`.
    fn refine(&self, whole: Interval, accuracy: f64, each: &mut impl FnMut(Interval)) {
        let middle = 0.5 * (whole.from + whole.to);
        let halves = [self.interval(whole.from, middle), self.interval(middle, whole.to)];
        if (halves[0].length + halves[1].length - whole.length).abs() > accuracy {
            halves.into_iter().for_each(|half| self.refine(half, accuracy, each));
        } else {
            halves.into_iter().for_each(each);
        }
    }

    /// The `u` that lies `distance` into an interval.
    fn advance(&self, Interval { from, to, length }: Interval, distance: f64) -> f64 {
        if self.is_steady() {
            return from + (to - from) * (distance / length.max(f64::MIN_POSITIVE));
        }
        crossing(from, to, |u| {
            (self.interval(from, u).length - distance, self.size * self.speed(u))
        })
    }
}
