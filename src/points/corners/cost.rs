//! What it costs to describe one turn, in nats: minus the logarithm of its probability density.
//!
//! Errors follow Laplace's distribution, so an error `e` on a scale `s` costs ln 2s + |e| / s. The
//! prices were tuned on the generator in `tests/points/families` and the outlines in
//! `tests/points/corners.rs`.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::ops::Range;

use super::habits::Habits;
use crate::points::turns::{PRECISION, Turns, deflection};

/// The turn at a corner, which may be anything.
pub(super) const ANY_TURN: f64 = 1.3;
/// Saying that a turn is a special one: a right angle at a corner, or none in a polygon.
pub(super) const SPECIAL: f64 = 2.0;
/// Saying how large a curve's first turn is, before its digits.
const MAGNITUDE: f64 = 2.7;
/// Corners that turn by less than this, in radians, are the rarer the less they turn.
const SLIGHT: f64 = 0.35;

/// A curve's roughness is how far its turns are from what the turn before predicts. Level 0 is an
/// arc of a circle, level 1 is this many radians, and each further one is three times the last.
const FINEST: f64 = 0.002;
pub(super) const LEVELS: usize = 9;

/// Each roughness, with its logarithm.
fn roughness() -> [(f64, f64); LEVELS] {
    let mut next = (FINEST, FINEST.ln());
    std::array::from_fn(|level| match level {
        0 => (0.0, f64::NEG_INFINITY),
        _ => {
            let this = next;
            next = (3.0 * this.0, this.1 + 3_f64.ln());
            this
        }
    })
}

/// What the costs need to know of a knot, and of the span after it.
#[derive(Clone, Copy)]
pub(super) struct KnotCosts {
    turn: f64,
    /// The length of outline that makes the turn: half of the chord on each side.
    reach: f64,
    /// The error in the turn when the points are off by 1.
    shake: f64,
    /// For each side, the part of the turn that the circle through the next three points predicts,
    /// and the error in that when they are off by 1.
    predicted: [(f64, f64); 2],
    /// The change of curvature along the span, as a turn.
    change: f64,
    /// The least scale on which that change is judged.
    least_scale: f64,
    /// How much more change the span has room for than those round it.
    stretch: f64,
    /// Whether the knots on either side do not turn at all.
    is_alone: bool,
    /// Where a curve changes sides, three of its points are nearly in line by chance. There this is
    /// the smaller of the turns before and after.
    inflection: f64,
    pub(super) habits: Habits,
}

impl KnotCosts {
    /// The knots in a range.
    pub(super) fn all(turns: &Turns, knots: Range<isize>) -> Vec<Self> {
        let from = knots.start - 2;
        let curvatures: Vec<f64> = (from..knots.end + 2).map(|i| turns.curvature(i)).collect();
        let curvature = |i: isize| curvatures[(i - from) as usize];
        let reach = |i: isize| 0.5 * (turns.chord(i - 1) + turns.chord(i));
        let knot = |i: isize| {
            let [far, before, after, next] = [i - 2, i - 1, i, i + 1].map(|span| turns.chord(span));
            let width = (reach(i) * reach(i + 1)).sqrt();
            let change = |span: isize| (curvature(span + 1) - curvature(span)) * width;
            // Symmetry alone puts four points on a circle, as at the tip of a gear's tooth, so an
            // agreement counts only beside another.
            let size = curvature(i).abs().min(curvature(i + 1).abs()) * width;
            let least_scale = 0.3 * change(i - 1).abs().min(change(i + 1).abs()).min(size);
            let [early, late] = [i - 1, i + 1].map(|knot| turns.turn(knot));
            let usual = ((-3..=4).map(|k| reach(i + k).sqrt()).sum::<f64>() / 8.0).powi(2);
            Self {
                turn: turns.turn(i),
                reach: reach(i),
                shake: 1.0 / before + 1.0 / after,
                predicted: [
                    (deflection(curvature(i - 1), before), 1.0 / far),
                    (deflection(curvature(i + 1), after), 1.0 / next),
                ],
                change: change(i),
                least_scale,
                stretch: (before + after + next) / (3.0 * usual) * (width / usual),
                is_alone: [-2, -1, 1, 2].iter().all(|k| turns.turn(i + k).abs() < PRECISION),
                inflection: if early * late < 0.0 && early.abs().max(late.abs()) < 2.0 * SLIGHT {
                    early.abs().min(late.abs())
                } else {
                    0.0
                },
                habits: Habits::at(turns, i, [i - 2, i - 1, i, i + 1, i + 2].map(curvature)),
            }
        };
        knots.map(knot).collect()
    }

    /// The error in the turn when the points are off by `noise`.
    pub(super) fn error(&self, noise: f64) -> f64 {
        (noise * self.shake).clamp(PRECISION, 1.0)
    }

    pub(super) fn is_in_line(&self) -> bool {
        self.turn.abs() < PRECISION
    }

    /// Rounding often leaves points exactly in line, so at such a knot this much of what noise adds
    /// to every cost is given back.
    pub(super) fn rebate(&self, noise: f64) -> f64 {
        if self.is_in_line() {
            ((self.error(noise) / PRECISION).ln() - 1.0 - LN_2).max(0.0)
        } else {
            0.0
        }
    }

    /// The cost of the turn inside a straight side.
    pub(super) fn in_line(&self, noise: f64) -> f64 {
        let error = self.error(noise);
        let paid = if self.is_in_line() { error } else { error.max(self.inflection) };
        paid.ln() + self.turn.abs() / error
    }

    /// The part of the turn that the pieces on its two sides leave over, and its error when the
    /// points are off by `noise`. `curved` says which of the pieces are curves.
    fn kink(&self, curved: [bool; 2], noise: f64) -> (f64, f64) {
        let sides = self.predicted.iter().zip(curved).filter(|side| side.1);
        let (kink, error) = sides
            .fold((self.turn, self.error(noise)), |(kink, error), (side, _)| {
                (kink - side.0, error + noise * side.1)
            });
        (kink.abs(), error)
    }

    /// The cost of the turn at a corner.
    pub(super) fn corner(&self, curved: [bool; 2], noise: f64) -> f64 {
        let size = self.kink(curved, noise).0;
        if size < SLIGHT {
            // A slight corner is unlikely in a polygon, but is plain between exact lines.
            let weight = if self.is_alone {
                -1.0
            } else if curved == [false; 2] {
                1.0
            } else {
                0.5
            };
            let unseen = if curved == [false; 2] { 0.0 } else { self.habits.slight_corner };
            return ANY_TURN + unseen + weight * (SLIGHT / size).ln().min(3.0);
        }
        let error = self.error(noise).max(10.0 * PRECISION);
        match (size - FRAC_PI_2).abs() / error {
            off @ ..10.0 if curved == [false; 2] => {
                ANY_TURN.min(SPECIAL + (2.0 * error).ln() + off)
            }
            _ => ANY_TURN,
        }
    }

    /// Half of the cost of a curve's first turn, which nothing predicts. The other half is paid at
    /// its last, so that the direction of travel does not matter.
    pub(super) fn unpredicted(&self, noise: f64) -> f64 {
        0.5 * (MAGNITUDE + (self.turn.abs() + self.error(noise)).ln())
    }

    /// What it costs a curve to pass this knot at all.
    pub(super) fn passing(&self, noise: f64) -> f64 {
        if self.turn.abs() > 4.0 * self.error(noise) { self.habits.bend } else { 0.0 }
    }

    /// For each roughness, the cost of the change of curvature from this knot to the next.
    pub(super) fn bend(&self, next: &Self, noise: f64) -> [f64; LEVELS] {
        let width = (self.reach * next.reach).sqrt();
        let shake = (self.shake / self.reach + next.shake / next.reach) * width;
        let least = (noise * shake).max(PRECISION).max(self.least_scale);
        // Noise in one point upsets four changes in a row, but is paid for only once.
        let paid = (self.error(noise) * next.error(noise)).sqrt().max(2.0 * self.least_scale).ln();
        let stretch = (2.0 * self.stretch).ln();
        roughness().map(|(scale, logarithm)| {
            paid.max(logarithm + stretch) + self.change.abs() / (scale * self.stretch).max(least)
        })
    }

    /// For each roughness, the cost of the turn where two pieces meet without a corner.
    pub(super) fn tangent(&self, curved: [bool; 2], noise: f64) -> [f64; LEVELS] {
        /// A curve's direction at its end is this many times surer than its next turn.
        const SURER: f64 = 6.0;
        let (kink, error) = self.kink(curved, noise);
        let paid = error.ln();
        // A line is far more often tangent to an arc than to a rough curve.
        let unusual = if curved == [true; 2] { 0.0 } else { 0.25 };
        roughness().map(|(scale, logarithm)| {
            let own = logarithm - SURER.ln();
            let fit = paid.max(own) + unusual * (own - paid).max(0.0);
            LN_2 + fit + kink / (scale / SURER).max(error)
        })
    }
}
