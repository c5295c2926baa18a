//! From a reading of the points to marks on their contour.

use kurbo::{Affine, Vec2};

use super::corners::{Joint, Reading};
use super::turns::{Turns, deflection};
use crate::outline::Contour;

/// A natural end flattens an arc's last span. Where that span turns by more than this, in radians,
/// it shows, and the arc gets its own tangent instead.
const COARSE: f64 = 0.6;
/// So does an arc whose corner turns by less than this, which a natural end would drown.
const SLIGHT: f64 = 0.3;
/// Curvatures that agree to this share are those of one circle.
const SAME_CIRCLE: f64 = 0.15;
/// The ratio of two chords from which a spline swings further than their points are off.
const UNEVEN: f64 = 5.0;

impl Reading {
    /// Marks the corners and the straight sides.
    pub(super) fn mark(&self, mut contour: Contour, turns: &Turns) -> Contour {
        for corner in self.corners() {
            contour = contour.corner(corner);
            for leaving in [false, true] {
                if let Some(tangent) = self.arc_tangent(&contour, turns, corner, leaving) {
                    contour = contour.tangent(corner, leaving, tangent);
                }
            }
        }
        self.mark_sides(contour, turns)
    }

    /// Marks the straight sides, but none that ends at a corner which the contour lacks.
    pub(super) fn mark_sides(&self, mut contour: Contour, turns: &Turns) -> Contour {
        let (count, closed) = (self.labels.len(), turns.is_closed());
        let is_stop = |&knot: &usize| {
            self.joint(knot as isize) != Joint::None || !closed && (knot == 0 || knot + 1 == count)
        };
        for from in
            (0..turns.chords().len()).filter(is_stop).filter(|&from| self.labels[from].straight)
        {
            let to = (from + 1..from + count).find(is_stop).unwrap_or(from + count);
            let joints = [from, to].map(|knot| (knot, self.joint(knot as isize)));
            // Between two corners, points in line give a line unasked, unless a short chord makes
            // much of their rounding.
            let is_uneven = (from as isize + 1..to as isize).any(|knot| {
                let [a, b] = [knot - 1, knot].map(|span| turns.chord(span));
                a.max(b) > UNEVEN * a.min(b) && turns.turn(knot) != 0.0
            });
            if (is_uneven || joints.iter().any(|end| end.1 == Joint::Tangent))
                && joints
                    .iter()
                    .all(|&(knot, joint)| joint != Joint::Corner || contour.is_corner(knot))
            {
                contour = (from..to)
                    .fold(contour, |contour, knot| contour.side(knot % count, knot > from));
            }
        }
        contour
    }

    fn joint(&self, knot: isize) -> Joint {
        self.labels[knot.rem_euclid(self.labels.len() as isize) as usize].joint
    }

    /// The derivative with which a coarse arc of a circle leaves a corner, or arrives at it.
    fn arc_tangent(
        &self,
        contour: &Contour,
        turns: &Turns,
        corner: usize,
        leaving: bool,
    ) -> Option<Vec2> {
        let (points, knot) = (contour.points(), corner as isize);
        let (way, span) = if leaving { (1, knot) } else { (-1, knot - 1) };
        let [near, far] = [1, 2].map(|step| turns.curvature(knot + way * step));
        let half_turn = deflection(near, turns.chord(span));
        let is_arc = (1..=2).all(|step| self.joint(knot + way * step) == Joint::None)
            && (near - far).abs() < SAME_CIRCLE * near.abs();
        let point = |knot: isize| points[knot.rem_euclid(points.len() as isize) as usize];
        let chord = (point(span + 1) - point(span)).normalize();
        // This speed makes the span the usual cubic for an arc.
        let speed = (0.5 * half_turn).cos().powi(-2);
        (is_arc
            && (2.0 * half_turn.abs() > COARSE || (turns.turn(knot) - half_turn).abs() < SLIGHT))
            .then(|| (Affine::rotate(-way as f64 * half_turn) * chord.to_point()).to_vec2() * speed)
    }
}
