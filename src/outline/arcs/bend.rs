//! One arc or line of a fit.

use kurbo::{Point, Vec2};

use crate::outline::arc::Arc;
use crate::outline::exact::Piece;

/// The angle from one direction to another, above zero for a turn to the left.
pub(crate) fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// A circular arc or a line, in a form that stays precise as the one becomes the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    pub(super) start: Point,
    pub(super) end: Point,
    /// The angle that it turns through, above zero to the left.
    pub(super) turn: f64,
    pub(super) curvature: f64,
    /// The directions at its ends, of length 1.
    pub(crate) leave: Vec2,
    pub(crate) arrive: Vec2,
}

impl Bend {
    pub(crate) fn new(start: Point, end: Point, turn: f64) -> Self {
        let (length, (sine, cosine)) = (start.distance(end), (0.5 * turn).sin_cos());
        let along = (end - start) / length;
        let [leave, arrive] = [-sine, sine].map(|sine| along * cosine + along.turn_90() * sine);
        Self { start, end, turn, curvature: 2.0 * sine / length, leave, arrive }
    }

    /// The one that leaves `start` in a direction.
    pub(super) fn leaving(start: Point, direction: Vec2, end: Point) -> Self {
        Self::new(start, end, 2.0 * angle(direction, end - start))
    }

    pub(super) fn point(&self, share: f64) -> Point {
        let half = 0.5 * self.turn;
        let reach = if half.abs() < 1e-8 { share } else { (share * half).sin() / half.sin() };
        let (chord, (sine, cosine)) = (self.end - self.start, ((share - 1.0) * half).sin_cos());
        self.start + reach * (chord * cosine + chord.turn_90() * sine)
    }

    /// How far a point is to the left of the whole circle.
    pub(crate) fn aside(&self, point: Point) -> f64 {
        let offset = point - self.start;
        let power = self.leave.cross(offset) - 0.5 * self.curvature * offset.hypot2();
        2.0 * power / (1.0 + (1.0 - 2.0 * self.curvature * power).max(0.0).sqrt())
    }

    pub(crate) fn piece(&self) -> Option<Piece> {
        /// A turn below this is rounding.
        const STRAIGHT: f64 = 1e-9;
        if self.turn.abs() < STRAIGHT || self.start == self.end {
            return Piece::line(self.start, self.end);
        }
        Some(Piece::Arc(Arc::bulged(self.start, self.end, (0.25 * self.turn).tan())))
    }
}
