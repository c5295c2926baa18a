//! Finding the corners and straight sides in a list of points, by minimum description length.
//!
//! The points are described turn by turn. A turn is cheap if it can be predicted: on a straight side
//! it is zero, and on a curve it follows from the turn before. At a corner it must be given in full,
//! and so must the corner's place. Three readings compete, and the cheapest wins: one smooth curve,
//! a polygon, and the best mixture of lines and curves. The noise in the points is chosen in the same
//! way, from a few sizes.
//!
//! Costs depend only on angles and on ratios of lengths, and are the same in both directions.

mod cost;
mod habits;
mod patterns;
mod pieces;

use kurbo::Point;

use super::turns::{PRECISION, Turns};
use cost::{ANY_TURN, KnotCosts, SPECIAL};
use patterns::{CIRCLE, Patterns, is_sinusoid};
use pieces::Search;
pub(super) use pieces::{Joint, KnotLabel};

/// What each reading costs to begin with, in nats. A few points that could be anything are thus a
/// smooth curve or a polygon, and a mixture needs real evidence.
const POLYGON: f64 = 2.6;
const OPEN_POLYGON: f64 = 3.5;
const MIXTURE: f64 = 12.0;
/// A mixture is searched for at two prices of a joint: where they are rare, and where they are as
/// common as in a gear.
const JOINTS: [f64; 2] = [4.0, 0.5];
/// What a number that a pattern of the whole ring predicts is worth.
const NUMBER: f64 = 6.0;
/// A polygon is in doubt unless it wins by this much. One of few points must win by its pattern.
const SURE: f64 = 9.0;
const FEW: usize = 12;

/// The sizes of noise that are tried, as shares of the most that there can be, and the price of each
/// over the last.
const NOISES: [f64; 5] = [0.0, 0.008, 0.04, 0.2, 1.0];
const NOISE_PRICE: f64 = 0.5;
/// Unless it is given, noise is at most these shares of the usual chord and of the outline's size.
const NOISE_OF_CHORD: f64 = 0.1;
const NOISE_OF_SIZE: f64 = 1.5e-3;
/// In a long list, the noise is chosen from so many stretches of so many knots.
const STRETCHES: usize = 16;
const STRETCH: usize = 64;

/// The corners and straight sides of a list of points.
pub(crate) struct Reading {
    pub(super) labels: Vec<KnotLabel>,
    /// How far the points seem to be off.
    pub(super) noise: f64,
    /// Whether they are read as a polygon, but could well be a smooth curve.
    #[cfg_attr(not(feature = "formats"), expect(dead_code))]
    pub(crate) in_doubt: bool,
}

impl Reading {
    /// Reads distinct points, whose noise may be known to be at most so large.
    pub(crate) fn new(points: &[Point], turns: &Turns, most_noise: Option<f64>) -> Self {
        let (count, closed) = (points.len(), turns.is_closed());
        let size = |knot: &usize| turns.turns()[*knot].abs();
        let sharpest = (0..count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        if size(&sharpest) < 10.0 * PRECISION || !closed && is_sinusoid(points) {
            return Self { labels: vec![KnotLabel::SMOOTH; count], noise: 0.0, in_doubt: false };
        }
        // A ring is read from its sharpest turn, wherever its list starts.
        let start = if closed { sharpest } else { 0 };
        let knots = KnotCosts::all(turns, start as isize..(start + count) as isize);
        let list = List { knots: &knots, closed };

        let most = most_noise.unwrap_or_else(|| {
            turns
                .noise()
                .min(NOISE_OF_CHORD * turns.usual_chord())
                .min(NOISE_OF_SIZE * super::size(points))
        });
        let noises =
            (0..).zip(NOISES).map(|(step, share)| (share * most, NOISE_PRICE * f64::from(step)));
        let tells = |&(noise, price): &(f64, f64)| {
            price == 0.0 || knots.iter().any(|knot| knot.error(noise) > PRECISION)
        };
        let mut noises: Vec<(f64, f64)> = noises.filter(tells).collect();
        let mut joints = &JOINTS[..];
        if count > 2 * STRETCHES * STRETCH {
            let sample = list.sample();
            let sample = List { knots: &sample, closed: false };
            let best = sample
                .descriptions(&noises, joints)
                .into_iter()
                .reduce(Description::or)
                .unwrap_or_default();
            noises = vec![(best.noise, 0.0)];
            let marked = best.labels.iter().filter(|label| label.joint != Joint::None).count();
            joints = &JOINTS[..if 20 * marked > best.labels.len() { 2 } else { 1 }];
        }
        let [mut smooth, mut polygon, mixture] = list.descriptions(&noises, joints);

        let patterns = Patterns::of(points, turns);
        let with = |predicted: f64| POLYGON + ANY_TURN * count as f64 - NUMBER * predicted;
        if patterns.polygon > 0.0 {
            polygon.cost = polygon.cost.min(with(patterns.polygon));
        }
        if patterns.smooth > 0.0 {
            // Turn by turn, a ring on a circle seems to predict more numbers than it has.
            let gaps: f64 = knots.iter().map(|knot| knot.habits.span).sum();
            let cost = smooth.cost.max(with(count as f64 - CIRCLE) + gaps);
            smooth = Description { cost: cost.min(with(patterns.smooth) + gaps), ..smooth };
        }

        // Any three or four points lie on an ellipse, so that says nothing for a smooth curve.
        let is_tiny = closed && count <= 4;
        let is_polygon = is_tiny || polygon.cost < smooth.cost.min(mixture.cost);
        let is_plain = NUMBER * (patterns.polygon - patterns.smooth) >= SURE
            || polygon.labels.iter().any(|label| label.joint == Joint::None)
            || count > FEW && smooth.cost - polygon.cost >= SURE;
        let Description { mut labels, noise, .. } =
            if is_polygon { polygon } else { smooth.or(mixture) };
        labels.rotate_right(start);
        Self { labels, noise, in_doubt: is_polygon && !is_plain }
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = usize> {
        (0..self.labels.len()).filter(|&knot| self.labels[knot].joint == Joint::Corner)
    }
}

/// One way to describe a list.
struct Description {
    cost: f64,
    labels: Vec<KnotLabel>,
    noise: f64,
}

impl Default for Description {
    fn default() -> Self {
        Self { cost: f64::INFINITY, labels: Vec::new(), noise: 0.0 }
    }
}

impl Description {
    /// The cheaper of two, or one that has labels where neither has a cost.
    fn or(self, other: Self) -> Self {
        if other.cost < self.cost || self.labels.is_empty() && !other.labels.is_empty() {
            other
        } else {
            self
        }
    }
}

#[derive(Clone, Copy)]
struct List<'a> {
    knots: &'a [KnotCosts],
    closed: bool,
}

impl List<'_> {
    /// The knots that have a turn.
    fn inner(&self) -> &[KnotCosts] {
        if self.closed { self.knots } else { &self.knots[1..self.knots.len() - 1] }
    }

    fn sample(&self) -> Vec<KnotCosts> {
        let middles = (0..STRETCHES).map(|k| (2 * k + 1) * self.knots.len() / (2 * STRETCHES));
        middles
            .flat_map(|middle| &self.knots[middle - STRETCH / 2..middle + STRETCH / 2])
            .copied()
            .collect()
    }

    /// The cheapest smooth curve, polygon and mixture, over some sizes of noise with their prices.
    fn descriptions(&self, noises: &[(f64, f64)], joints: &[f64]) -> [Description; 3] {
        let (Self { knots, closed }, count) = (*self, self.inner().len());
        let mut best: [Description; 3] = Default::default();
        for &(noise, price) in noises {
            let price = price - self.inner().iter().map(|knot| knot.rebate(noise)).sum::<f64>();
            let mut offer = |kind: usize, (cost, labels): (f64, Vec<KnotLabel>)| {
                best[kind] = std::mem::take(&mut best[kind]).or(Description {
                    cost: cost + price,
                    labels,
                    noise,
                });
            };
            if noise == noises[0].0 {
                offer(1, self.polygon(noise));
            }
            if closed && count <= 4 {
                break;
            }
            offer(0, Search { knots, closed, noise, joint: None }.run());
            for &joint in joints {
                let (cost, labels) = Search { knots, closed, noise, joint: Some(joint) }.run();
                // What the joints' places really cost is the logarithm of the ways to choose them.
                let found = labels.iter().filter(|label| label.joint != Joint::None).count();
                let places = (0..found).map(|k| ((count - k) as f64 / (k + 1) as f64).ln() - joint);
                if found > 0 {
                    offer(2, (cost + MIXTURE + places.sum::<f64>(), labels));
                }
            }
        }
        best
    }

    fn polygon(&self, noise: f64) -> (f64, Vec<KnotLabel>) {
        let mut cost = if self.closed { POLYGON } else { OPEN_POLYGON };
        let label = |(at, knot): (usize, &KnotCosts)| {
            let (corner, line) = (knot.corner([false; 2], noise), SPECIAL + knot.in_line(noise));
            let is_end = !self.closed && (at == 0 || at + 1 == self.knots.len());
            cost += if is_end { 0.0 } else { corner.min(line) };
            KnotLabel {
                joint: if corner < line && !is_end { Joint::Corner } else { Joint::None },
                straight: true,
            }
        };
        let labels = self.knots.iter().enumerate().map(label).collect();
        (cost, labels)
    }
}
