//! Points along a curve, and whether arcs stay near them.

use kurbo::{Point, Vec2};

use super::bend::Bend;
use crate::error::Result;
use crate::limits::POINTS;
use crate::outline::span::Span;

/// In radians. An arc that turns less than half a turn lies wholly behind the normal at its end.
const LARGEST_TURN: f64 = 2.6;

/// A point of the curve, with the directions in which the curve arrives there and leaves.
pub(super) struct Sample {
    pub(super) point: Point,
    pub(super) arrive: Vec2,
    pub(super) leave: Vec2,
}

/// Points whose chords are within `tolerance` of the spans.
pub(super) fn samples(spans: &[Span], tolerance: f64) -> Result<Vec<Sample>> {
    let (mut samples, mut arrive) = (Vec::new(), Vec2::ZERO);
    for span in spans {
        let steps = span.equal_steps(tolerance);
        POINTS.check(samples.len() as f64 + steps)?;
        let [leave, at_end] = span.end_directions();
        samples.push(Sample { point: span.start, arrive, leave });
        samples.extend((1..steps as u32).map(|step| {
            let u = f64::from(step) / steps;
            Sample { point: span.point(u), arrive: span.derivative(u), leave: span.derivative(u) }
        }));
        arrive = at_end;
    }
    samples.extend(spans.last().map(|span| Sample { point: span.end, arrive, leave: arrive }));
    Ok(samples)
}

/// Whether the chords between the samples stay within `tolerance` of some bends, from end to end.
pub(super) fn follow(bends: &[Bend], samples: &[Sample], tolerance: f64) -> bool {
    let (mut from, mut next) = (samples[0].point, 1);
    for (index, bend) in bends.iter().enumerate() {
        if bend.turn.abs() > LARGEST_TURN || bend.start == bend.end {
            return false;
        }
        let mut aside = bend.aside(from);
        while let Some(sample) = samples.get(next) {
            let past = |point: Point| (point - bend.end).dot(bend.arrive);
            // The chord that passes the joint is cut at the normal there.
            let passes = index + 1 < bends.len() && past(sample.point) > 0.0;
            let share = || (past(from) / (past(from) - past(sample.point))).max(0.0);
            let to = if passes { from.lerp(sample.point, share()) } else { sample.point };
            // A chord leans towards the centre, by at most its sagitta beyond its ends.
            let (other, sagitta) = (bend.aside(to), 0.125 * bend.curvature * (to - from).hypot2());
            let beyond = past(to).max((bend.start - to).dot(bend.leave));
            let errors = [other, aside + sagitta, other + sagitta, beyond.max(0.0)];
            if !errors.iter().all(|error| error.abs() <= tolerance) {
                return false;
            }
            (from, aside) = (to, other);
            if passes {
                break;
            }
            next += 1;
        }
    }
    true
}
