//! How curves are sampled. Whoever lists a curve gives enough points to show its bends, at steps
//! that are even or else vary all the time. A reading that goes against that pays for it, in nats.

use std::f64::consts::FRAC_PI_2;

use crate::points::turns::Turns;

/// A bend of one or two points between bends the other way, which is more likely a tooth.
const TOOTH: f64 = 1.3;
/// A right angle at one point. The price grows as the sixth power of the turn.
const RIGHT_ANGLE: f64 = 0.9;
/// A curvature more than this many times its neighbours' is a spike, at this price for each factor
/// of e.
const SPIKE: f64 = 5.0;
const SPIKE_PRICE: f64 = 4.5;
/// A chord this many times as long as its neighbours is a gap.
const GAP: f64 = 2.5;
/// A gap with a right angle at each end. This price also grows as the sixth power.
const SHARP_GAP: f64 = 25.0;
/// A gap between even steps, for each nat by which they are more even than chance would have them.
const EVEN_GAP: f64 = 8.0;
const CHANCE_EVENNESS: f64 = 6.0;
/// What a joint saves by lying where even steps change their length.
const NEW_STEP: f64 = 2.5;
/// A slight corner where even steps go on. More likely a line meets an arc between two points.
const SAME_STEP: f64 = 4.0;
/// Chords that differ by less than this share are even.
const EVEN: f64 = 0.05;

/// The prices at a knot.
#[derive(Clone, Copy)]
pub(super) struct Habits {
    /// For a curve to pass it.
    pub(super) bend: f64,
    /// For the span after it to be curved.
    pub(super) span: f64,
    /// For one piece to end and another to start. It is zero or less.
    pub(super) joint: f64,
    /// For a curve to end in a slight corner.
    pub(super) slight_corner: f64,
}

impl Habits {
    /// `curvatures` are those at this knot and at two on each side.
    pub(super) fn at(turns: &Turns, knot: isize, curvatures: [f64; 5]) -> Self {
        let (turn, [a, b, here, c, d]) = (turns.turn(knot), curvatures.map(f64::abs));
        let turns_back = |from: isize| (from..from + 3).any(|k| turns.turn(knot + k) * turn < 0.0);
        let tooth = if (-2..=0).all(turns_back) { TOOTH } else { 0.0 };
        let spike = match here / a.max(b).max(c).max(d) / SPIKE {
            // The only turn of three points has nothing to stand out from.
            excess @ 1.0.. if turns.turns().len() > 3 => SPIKE_PRICE * excess.ln().min(4.0),
            _ => 0.0,
        };
        let bend = tooth + spike + RIGHT_ANGLE * (turn / FRAC_PI_2).powi(6);

        let is_new_step = unevenness(turns, knot) > 5.0 * EVEN
            && [-1, 1].iter().any(|way| (1..=2).all(|k| unevenness(turns, knot + way * k) < EVEN));
        let joint = if is_new_step { -NEW_STEP } else { 0.0 };
        let slight_corner = if unevenness(turns, knot) < EVEN { SAME_STEP } else { 0.0 };
        Self { bend, span: gap(turns, knot), joint, slight_corner }
    }
}

/// By what share of their mean the two chords at a knot differ.
fn unevenness(turns: &Turns, knot: isize) -> f64 {
    let (a, b) = (turns.chord(knot - 1), turns.chord(knot));
    2.0 * (a - b).abs() / (a + b)
}

fn gap(turns: &Turns, span: isize) -> f64 {
    let excess = turns.chord(span) / turns.chord(span - 1).max(turns.chord(span + 1)) / GAP;
    if excess < 1.0 {
        return 0.0;
    }
    let evenness = |knots: [isize; 3]| {
        knots.map(|k| -(unevenness(turns, span + k) + 0.01).ln().min(0.0)).iter().sum::<f64>()
    };
    let even = evenness([-3, -2, -1]).min(evenness([2, 3, 4])) - CHANCE_EVENNESS;
    let sharpness = turns.turn(span).abs().min(turns.turn(span + 1).abs()) / FRAC_PI_2;
    excess.ln() + EVEN_GAP * even.max(0.0) + SHARP_GAP * sharpness.powi(6)
}
