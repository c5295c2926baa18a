//! A convex ring cannot cross itself, so on its own it needs no merging.

use std::f64::consts::TAU;

use kurbo::Vec2;

use super::polygons::Stretch;
use crate::outline::curve::Curve;

/// Whether the control polygon goes once round, always turning the same way.
pub(super) fn is_convex(ring: &Curve) -> bool {
    /// In radians.
    const ROUNDING: f64 = 1e-6;
    const DOUBLES_BACK: f64 = 3.0;
    let sides =
        ring.spans().flat_map(|s| [s.leave, 3.0 * s.chord() - s.leave - s.arrive, s.arrive]);
    let sides = sides.filter(|&side| side != Vec2::ZERO);
    let (way, mut total) = (ring.area().signum(), 0.0);
    let turns_on = sides.clone().zip(sides.cycle().skip(1)).all(|(a, b)| {
        let turn = way * a.cross(b).atan2(a.dot(b));
        total += turn;
        (-ROUNDING..DOUBLES_BACK).contains(&turn)
    });
    ring.is_closed() && turns_on && (total - TAU).abs() < 1.0
}

/// The whole of the ring with the index `curve`, forwards or backwards.
pub(super) fn stretches(ring: &Curve, curve: usize, forwards: bool) -> Vec<Stretch> {
    let whole = (0..ring.span_count()).map(|span| Stretch { curve, span, from: 0.0, to: 1.0 });
    match forwards {
        true => whole.collect(),
        false => whole.rev().map(|stretch| Stretch { from: 1.0, to: 0.0, ..stretch }).collect(),
    }
}
