//! Fitting a C2 spline to a smooth run of Béziers, by adding knots until it is near enough.

use kurbo::Vec2;

use super::contour::Run;
use super::curve::{Curve, Role};
use super::hausdorff::{Proof, is_plainly_near};
use super::seeding::seed;
use super::span::Span;
use crate::spline::banded::Condition;

/// A round at least halves the distance at a jump in curvature or a cusp, so this many reach the
/// precision of `f64`. A run that is still too far keeps the target's own Béziers.
const MOST_ROUNDS: usize = 60;
const MOST_SPANS: usize = 200_000;

/// A piece of the target, with the role of its first knot and what is known of the span along it.
type Target = (Role, Span, Option<Proof>);

/// Fits runs, one after another, in the same memory.
#[derive(Default)]
pub(super) struct Fitter {
    run: Run,
    /// The target, cut at the current knots.
    targets: Vec<Target>,
    refined: Vec<Target>,
    spans: Vec<Span>,
    /// The same as `targets` and `refined`, for a quick fit.
    pieces: [Vec<Span>; 2],
}

impl Fitter {
    /// Adds to `curve` a spline within `tolerance` of `target`: periodic if the run is a `ring`,
    /// and otherwise clamped to the target's directions at its ends. It starts with few knots, and
    /// adds one only where it must.
    pub(super) fn fit(
        &mut self,
        target: &[(Role, Span)],
        ring: bool,
        tolerance: f64,
        curve: &mut Curve,
    ) {
        let ends = conditions(target, ring);
        self.targets.clear();
        for &(role, span) in target {
            push_gentle(role, span, 0, &mut self.targets);
        }
        for _ in 0..MOST_ROUNDS {
            let Self { run, targets, refined, spans, .. } = self;
            let end = targets[targets.len() - 1].1.end;
            let knot = |i: usize| targets.get(i).map_or(end, |(_, span, _)| span.start);
            spans.clear();
            spans.extend(run.solve(targets.len(), knot, ends));

            refined.clear();
            for (&(role, target, earlier), span) in targets.iter().zip(&*spans) {
                let earlier = earlier.filter(|proof| proof.covers(span));
                if let proof @ Some(_) = earlier.or_else(|| Proof::find(span, &target, tolerance)) {
                    refined.push((role, target, proof));
                } else {
                    let [first, second] = target.halves();
                    refined.extend([(role, first, None), (Role::Added, second, None)]);
                }
            }
            if refined.len() == targets.len() {
                return targets
                    .iter()
                    .zip(spans)
                    .for_each(|(&(role, ..), span)| curve.push(role, *span));
            }
            if refined.len() > MOST_SPANS {
                break;
            }
            std::mem::swap(targets, refined);
        }
        target.iter().for_each(|&(role, span)| curve.push(role, span));
    }

    /// The same, from a guess at the knots that is generous enough for one solve to do, as a rule.
    pub(super) fn fit_quickly(
        &mut self,
        target: &[(Role, Span)],
        ring: bool,
        tolerance: f64,
        out: &mut Vec<Span>,
    ) {
        let (ends, first) = (conditions(target, ring), out.len());
        let Self { run, pieces: [pieces, refined], .. } = self;
        pieces.clear();
        seed(target, ring, tolerance, pieces);
        let is_near = |span: &Span, piece: &Span| {
            is_plainly_near(span, piece, tolerance) || Proof::find(span, piece, tolerance).is_some()
        };
        for _ in 0..MOST_ROUNDS {
            let end = pieces[pieces.len() - 1].end;
            let knot = |i: usize| pieces.get(i).map_or(end, |piece| piece.start);
            out.extend(run.solve(pieces.len(), knot, ends));
            let Some(far) = out[first..].iter().zip(&*pieces).position(|(s, p)| !is_near(s, p))
            else {
                return;
            };
            refined.clear();
            refined.extend_from_slice(&pieces[..far]);
            for (span, piece) in out.drain(first..).zip(&*pieces).skip(far) {
                if is_near(&span, piece) {
                    refined.push(*piece);
                } else {
                    refined.extend(piece.halves());
                }
            }
            if refined.len() > MOST_SPANS {
                break;
            }
            std::mem::swap(pieces, refined);
        }
        out.extend(target.iter().map(|(_, span)| span));
    }
}

/// The directions to which a run that is not a ring is clamped.
fn conditions(target: &[(Role, Span)], ring: bool) -> Option<[Condition<Vec2>; 2]> {
    let ends = [target[0].1.end_directions()[0], target[target.len() - 1].1.end_directions()[1]];
    (!ring).then(|| ends.map(|direction| Condition::Slope(direction / direction.length())))
}

/// Adds `span` in pieces that turn by no more than about 60°, as a first guess at the knots.
fn push_gentle(role: Role, span: Span, depth: u32, out: &mut Vec<Target>) {
    /// Pieces at a cusp never become gentle; they become small instead.
    const MOST_DEPTH: u32 = 6;
    let chord = span.chord();
    let gentle = |v: Vec2| v.cross(chord).abs() <= 0.6 * v.dot(chord);
    if depth == MOST_DEPTH || (chord != Vec2::ZERO && gentle(span.leave) && gentle(span.arrive)) {
        return out.push((role, span, None));
    }
    let [first, second] = span.halves();
    push_gentle(role, first, depth + 1, out);
    push_gentle(Role::Added, second, depth + 1, out);
}
