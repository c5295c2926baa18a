//! Fitting a C2 spline to a smooth run of Béziers, by adding knots until it is near enough.

use kurbo::{Point, Vec2};

use super::contour::Run;
use super::curve::{Curve, Role, Span};
use crate::spline::banded::Condition;

/// Where a span's distance from its target is measured. Both share their ends, and the distance
/// between is close to a quartic, which these four samples pin down.
const PROBES: [f64; 4] = [0.15, 0.38, 0.62, 0.85];

/// The probes see at least this share of the largest distance. The tests hold it against dense
/// sampling.
const PROBED_SHARE: f64 = 0.75;

/// A round at least halves the distance at a jump in curvature or a cusp, so this many reach the
/// precision of `f64`. A run that is still too far keeps the target's own Béziers.
const MOST_ROUNDS: usize = 60;
const MOST_SPANS: usize = 200_000;

/// Fits runs, one after another, in the same memory.
#[derive(Default)]
pub(super) struct Fitter {
    run: Run,
    /// The target, cut at the current knots.
    targets: Vec<(Role, Span)>,
    refined: Vec<(Role, Span)>,
    spans: Vec<Span>,
}

impl Fitter {
    /// Adds to `curve` a spline within `tolerance` of `target`: periodic if the run is a `ring`,
    /// and otherwise clamped to the target's directions at its ends.
    pub(super) fn fit(
        &mut self,
        target: &[(Role, Span)],
        ring: bool,
        tolerance: f64,
        curve: &mut Curve,
    ) {
        let ends =
            [target[0].1.end_directions()[0], target[target.len() - 1].1.end_directions()[1]];
        let ends =
            (!ring).then(|| ends.map(|direction| Condition::Slope(direction / direction.length())));
        self.targets.clear();
        for &(role, span) in target {
            push_gentle(role, span, 0, &mut self.targets);
        }
        for _ in 0..MOST_ROUNDS {
            let Self { run, targets, refined, spans } = self;
            let end = targets[targets.len() - 1].1.end;
            let knot = |i: usize| targets.get(i).map_or(end, |(_, span)| span.start);
            spans.clear();
            spans.extend(run.solve(targets.len(), knot, ends));

            refined.clear();
            for (&(role, target), span) in targets.iter().zip(&*spans) {
                if squared_distance(span, &target) <= (PROBED_SHARE * tolerance).powi(2) {
                    refined.push((role, target));
                } else {
                    let [first, second] = target.halves();
                    refined.extend([(role, first), (Role::Added, second)]);
                }
            }
            if refined.len() == targets.len() {
                return targets
                    .iter()
                    .zip(spans)
                    .for_each(|(&(role, _), span)| curve.push(role, *span));
            }
            if refined.len() > MOST_SPANS {
                break;
            }
            std::mem::swap(targets, refined);
        }
        target.iter().for_each(|&(role, span)| curve.push(role, span));
    }
}

/// Adds `span` in pieces that turn by no more than about 60°, so that the probes can be trusted.
fn push_gentle(role: Role, span: Span, depth: u32, out: &mut Vec<(Role, Span)>) {
    /// Pieces at a cusp never become gentle; they become small instead.
    const MOST_DEPTH: u32 = 6;
    let chord = span.chord();
    let gentle = |v: Vec2| v.cross(chord).abs() <= 0.6 * v.dot(chord);
    if depth == MOST_DEPTH || (chord != Vec2::ZERO && gentle(span.leave) && gentle(span.arrive)) {
        return out.push((role, span));
    }
    let [first, second] = span.halves();
    push_gentle(role, first, depth + 1, out);
    push_gentle(Role::Added, second, depth + 1, out);
}

/// The square of the largest distance from a probe on `span` to `target`, never an underestimate
/// for that probe. It is NaN if the span is.
fn squared_distance(span: &Span, target: &Span) -> f64 {
    let local = |s: &Span| Span { start: Point::ZERO, end: s.chord().to_point(), ..*s };
    let (span, target) = (local(span), local(target));
    let probes = PROBES.map(|u| span.point(u));
    // The two are parameterized differently, so each probe slides to its foot on the target.
    let mut feet = PROBES;
    for _ in 0..2 {
        for (t, probe) in feet.iter_mut().zip(probes) {
            let along = target.derivative(*t);
            let step = (probe - target.point(*t)).dot(along) / (along.hypot2() + f64::MIN_POSITIVE);
            *t = (*t + step).clamp(0.0, 1.0);
        }
    }
    let squares: [f64; 4] = std::array::from_fn(|i| (probes[i] - target.point(feet[i])).hypot2());
    squares.into_iter().fold(squares[0], |most, square| if square > most { square } else { most })
}
