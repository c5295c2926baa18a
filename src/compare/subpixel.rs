//! Whether content has moved by part of a pixel.
//!
//! Such content is anti-aliased anew, which interpolation cannot imitate: a stem that filled one
//! column now half fills two. But that error only moves ink to the next pixel, so it fades under a
//! blur, while ink that is lost or gained does not.

use super::patch::Patch;
use super::pixels::{Levels, distance, larger};

/// How far the wide blur reaches, in pixels.
pub(super) const REACH: usize = 3;

/// Under the narrow and the wide blur, the most error as a share of the contrast times the
/// variance of the interpolation. They are tuned on the text in `tests/compare/shift.rs`.
const NARROW: f32 = 1.0;
const WIDE: f32 = 0.13;

/// A move to the right and down, in pixels.
pub(super) type Move = [f32; 2];

/// Some pixels of one patch, less the other patch interpolated at a move. It is zero elsewhere.
pub(super) struct Residual {
    side: usize,
    errors: Vec<Levels>,
    /// Of the interpolation's weights: `t (1 − t)` for the move's fractional part `t`.
    variance: f32,
}

impl Residual {
    pub(super) fn new([from, to]: [&Patch; 2], places: &[usize], [x, y]: Move) -> Self {
        let side = from.side;
        let offset = y.floor() as isize * side as isize + x.floor() as isize;
        let (x, y) = (x - x.floor(), y - y.floor());
        let weights = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
        let taps = [0, 1, side, side + 1].into_iter().zip(weights);
        let taps: Vec<_> = taps.filter(|&(_, weight)| weight > 0.0).collect();
        let mut errors = vec![[0.0; 4]; from.levels.len()];
        for &at in places.iter().filter(|&&at| from.known[at]) {
            let there = at.wrapping_add_signed(offset);
            let less = |error, &(tap, weight): &(usize, f32)| {
                to.known[there + tap].then(|| add(error, to.levels[there + tap], -weight))
            };
            errors[at] = taps.iter().try_fold(from.levels[at], less).unwrap_or_default();
        }
        Self { side, errors, variance: larger(x * (1.0 - x), y * (1.0 - y)) }
    }

    /// Whether the error at each of some pixels is no more than the move explains.
    pub(super) fn is_aliasing(&self, places: &[usize], contrast: f32, flat: f32) -> bool {
        let is_within = |at, reach, share| {
            self.blurred(at, reach) <= flat / reach as f32 + share * self.variance * contrast
        };
        self.variance > 0.0
            && places.iter().all(|&at| is_within(at, 1, NARROW) && is_within(at, REACH, WIDE))
    }

    /// The error under a tent filter.
    fn blurred(&self, at: usize, reach: usize) -> f32 {
        let weight = |step: usize| (reach + 1 - step.abs_diff(reach)) as f32;
        let mut sum = [0.0; 4];
        for y in 0..=2 * reach {
            let row = &self.errors[at + y * self.side - reach * (self.side + 1)..][..=2 * reach];
            for (x, &error) in row.iter().enumerate() {
                sum = add(sum, error, weight(x) * weight(y));
            }
        }
        distance(sum, [0.0; 4]) / (reach + 1).pow(4) as f32
    }
}

/// Improves the better of two moves to a 32nd of a pixel, by a pattern search for the least squared error.
pub(super) fn refine(patches: [&Patch; 2], places: &[usize], starts: [Move; 2], most: f32) -> Move {
    let energy = |by| {
        let residual = Residual::new(patches, places, by);
        places.iter().map(|&at| residual.blurred(at, 1).powi(2)).sum::<f32>()
    };
    let [first, second] = starts.map(|start| (start, energy(start)));
    let (mut best, mut least) = if second.1 < first.1 { second } else { first };
    for step in [0.5, 0.25, 0.125, 0.0625, 0.03125] {
        for (x, y) in [(step, 0.0), (-step, 0.0), (0.0, step), (0.0, -step)] {
            let next = [best[0] + x, best[1] + y].map(|length| length.clamp(-most, most));
            let energy = energy(next);
            if energy < least {
                (best, least) = (next, energy);
            }
        }
    }
    best
}

fn add(a: Levels, b: Levels, weight: f32) -> Levels {
    [a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2], a[3] + weight * b[3]]
}
