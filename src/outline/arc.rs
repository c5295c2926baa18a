//! Arcs of circles and ellipses.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use kurbo::{Affine, Point, Rect, Vec2};

use super::span::Span;

/// Axes that differ by less than this share are equal, but for the rounding in a file.
const ROUND: f64 = 1e-9;

/// The points `start + along·sin θ + inward·(1 − cos θ)`, for θ from 0 to `sweep`.
///
/// The form is kept by affine maps, and is precise also when the centre is very far away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    start: Point,
    end: Point,
    along: Vec2,
    /// From the start to the centre.
    inward: Vec2,
    /// Above zero, and at most a full turn.
    sweep: f64,
}

impl Arc {
    /// The points `centre + axes[0]·cos θ + axes[1]·sin θ`, between two angles that are given as
    /// unit vectors and are `sweep` apart.
    pub(crate) fn new(centre: Point, axes: [Vec2; 2], angles: [Vec2; 2], sweep: f64) -> Self {
        let radius = |angle: Vec2| axes[0] * angle.x + axes[1] * angle.y;
        let start = centre + radius(angles[0]);
        let end = if sweep >= TAU { start } else { centre + radius(angles[1]) };
        Self { start, end, along: radius(angles[0].turn_90()), inward: -radius(angles[0]), sweep }
    }

    /// A circular arc between two points. `bulge` is the tangent of a quarter of its angle, above
    /// zero for counter-clockwise.
    pub(crate) fn bulged(start: Point, end: Point, bulge: f64) -> Self {
        let chord = end - start;
        let inward = 0.5 * chord + chord.turn_90() * (0.25 * (1.0 / bulge - bulge));
        let along = inward.turn_90() * -bulge.signum();
        Self { start, end, along, inward, sweep: 4.0 * bulge.abs().atan() }
    }

    pub(crate) fn mapped(&self, map: Affine) -> Self {
        let linear = map.with_translation(Vec2::ZERO);
        let [along, inward] = [self.along, self.inward].map(|v| (linear * v.to_point()).to_vec2());
        Self { start: map * self.start, end: map * self.end, along, inward, ..*self }
    }

    /// The same arc, with its ends given free of rounding.
    pub(crate) fn between(self, start: Point, end: Point) -> Self {
        Self { start, end, ..self }
    }

    /// The stretch of this arc's ellipse that some spans follow, unless the ellipse is flat.
    pub(crate) fn followed_by(&self, spans: &[Span]) -> Option<Self> {
        let (start, end) = (spans.first()?.start, spans.last()?.end);
        let area = self.along.cross(self.inward);
        if area.abs() <= ROUND * self.radius().powi(2) {
            return None;
        }
        let angle = |point: Point| {
            let offset = point - self.start;
            (offset.cross(self.inward) / area).atan2(1.0 - self.along.cross(offset) / area)
        };
        // No span covers half a turn.
        let step = |span: &Span| {
            let step = angle(span.end) - angle(span.start);
            step - TAU * (step / TAU).round()
        };
        let sweep: f64 = spans.iter().map(step).sum();
        if [start, end] == [self.start, self.end] && (sweep - self.sweep).abs() < 1.0 {
            return Some(*self);
        }
        let (sine, cosine) = angle(start).sin_cos();
        let along = self.velocity(angle(start)) * sweep.signum();
        let inward = self.inward * cosine - self.along * sine;
        let sweep = if start == end && sweep.abs() > PI { TAU } else { sweep.abs().min(TAU) };
        (sweep > 0.0).then_some(Self { start, end, along, inward, sweep })
    }

    /// The whole ellipse that a ring of arcs goes once round, if they are all on one.
    pub(crate) fn whole_of(ring: &[Self]) -> Option<Self> {
        let first = ring.first()?;
        let (whole, slack) =
            (Self { end: first.start, sweep: TAU, ..*first }, ROUND * first.radius());
        let mut angle = 0.0;
        let is_on = |arc: &Self| {
            let is_near = |u: f64| whole.at(angle + u * arc.sweep).distance(arc.point(u)) <= slack;
            let is_on = is_near(0.5) && is_near(1.0);
            angle += arc.sweep;
            is_on
        };
        (ring.iter().all(is_on) && (angle - TAU).abs() < 1.0).then_some(whole)
    }

    /// Whether it is part of a circle, up to rounding.
    pub(crate) fn is_circular(&self) -> bool {
        let [major, minor] = self.axes().0.map(Vec2::length);
        major - minor <= ROUND * major
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.sweep >= TAU
    }

    pub(crate) fn centre(&self) -> Point {
        self.start + self.inward
    }

    /// The angle from start to end, above zero for counter-clockwise.
    pub(crate) fn turn(&self) -> f64 {
        self.sweep.copysign(self.along.cross(self.inward))
    }

    /// The longer and the shorter half axis, and the start's angle. The arc runs through
    /// `centre + axes[0]·cos θ + axes[1]·sin θ` as θ rises from that angle.
    pub(crate) fn axes(&self) -> ([Vec2; 2], f64) {
        let (out, along) = (-self.inward, self.along);
        let angle = 0.5 * (2.0 * out.dot(along)).atan2(out.hypot2() - along.hypot2());
        let (sine, cosine) = angle.sin_cos();
        ([out * cosine + along * sine, along * cosine - out * sine], -angle)
    }

    /// The stretch between two parameters from 0 to 1, of which `to` is the larger.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let (sine, cosine) = (from * self.sweep).sin_cos();
        Self {
            start: self.point(from),
            end: self.point(to),
            along: self.velocity(from * self.sweep),
            inward: self.inward * cosine - self.along * sine,
            sweep: (to - from) * self.sweep,
        }
    }

    /// For a whole ellipse: how it leans, which with its box says which ellipse it is.
    pub(crate) fn lean(&self) -> Option<f64> {
        let lean = self.along.x * self.along.y + self.inward.x * self.inward.y;
        (self.sweep >= TAU).then(|| lean / self.radius())
    }

    /// The longer half axis.
    pub(crate) fn radius(&self) -> f64 {
        let [a, b] = [self.along.hypot2(), self.inward.hypot2()];
        (0.5 * (a + b) + (0.5 * (a - b)).hypot(self.along.dot(self.inward))).sqrt()
    }

    fn at(&self, angle: f64) -> Point {
        let versine = 2.0 * (0.5 * angle).sin().powi(2);
        self.start + (self.along * angle.sin() + self.inward * versine)
    }

    fn velocity(&self, angle: f64) -> Vec2 {
        self.along * angle.cos() + self.inward * angle.sin()
    }

    pub(crate) fn point(&self, u: f64) -> Point {
        if u == 1.0 { self.end } else { self.at(u * self.sweep) }
    }

    /// The derivative by the parameter of [`point`](Self::point).
    pub(crate) fn derivative(&self, u: f64) -> Vec2 {
        self.sweep * self.velocity(u * self.sweep)
    }

    /// The arc with its axes scaled. Its ends must then be given anew.
    pub(crate) fn grown(&self, factor: f64) -> Self {
        Self { along: self.along * factor, inward: self.inward * factor, ..*self }
    }

    pub(crate) fn reversed(&self) -> Self {
        let inward = self.inward * self.sweep.cos() - self.along * self.sweep.sin();
        Self {
            start: self.end,
            end: self.start,
            along: -self.velocity(self.sweep),
            inward,
            ..*self
        }
    }

    pub(crate) fn bounds(&self) -> Rect {
        let turning = [(self.along.x, self.inward.x), (self.along.y, self.inward.y)]
            .map(|(along, inward)| (-along).atan2(inward).rem_euclid(PI));
        let within = turning.into_iter().flat_map(|a| [a, a + PI]).filter(|&a| a < self.sweep);
        within.fold(Rect::from_points(self.start, self.end), |all, a| all.union_pt(self.at(a)))
    }

    /// A cubic that meets a unit circle at the ends and the middle of the angle `4q` strays by at
    /// most `2/27 · sin⁶q / cos²q`, which up to 45° is less than `2/27 · q⁶ · 1.01`.
    pub(crate) fn approximate(&self, tolerance: f64, out: &mut Vec<Span>) {
        /// Enough for the precision of `f64`.
        const MOST_SPANS: f64 = 1024.0;
        let widest = 4.0 * (13.0 * tolerance / self.radius()).powf(1.0 / 6.0);
        let count = (self.sweep / widest.min(FRAC_PI_4)).ceil().clamp(1.0, MOST_SPANS);
        let speed = 4.0 * (0.25 * self.sweep / count).tan();
        out.extend((0..count as u32).map(|index| {
            let [from, to] = [index, index + 1].map(|knot| f64::from(knot) / count);
            let [leave, arrive] = [from, to].map(|u| speed * self.velocity(u * self.sweep));
            Span { start: self.point(from), end: self.point(to), leave, arrive }
        }));
    }
}
