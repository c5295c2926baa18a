//! The cheapest way to cut a list of points into straight and curved pieces, by Viterbi's algorithm.
//!
//! Each span is in one state: straight, the last span of a curve, or an earlier one. A curve's
//! states also hold its roughness, which costs a little to change. So a turn that is far from what
//! its neighbours predict is dear where the curve is otherwise even, and cheap where it is not.

use super::cost::{KnotCosts, LEVELS};

/// What happens at a knot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::points) enum Joint {
    /// A piece goes on.
    None,
    /// One piece ends, and the next leaves in the same direction.
    Tangent,
    Corner,
}

/// A knot, and whether the span after it is straight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::points) struct KnotLabel {
    pub(in crate::points) joint: Joint,
    pub(in crate::points) straight: bool,
}

impl KnotLabel {
    pub(super) const SMOOTH: Self = Self { joint: Joint::None, straight: false };
}

/// What a change of roughness costs for each level, and at most.
const DRIFT: f64 = 0.7;
const LEAP: f64 = 4.5;

const LINE: usize = 0;
const CURVE: usize = 1;
const LAST: usize = CURVE + LEVELS;
const STATES: usize = LAST + LEVELS;

/// The cost of the cheapest way into each state.
type Costs = [f64; STATES];
/// For each state, the one before it on that way and the joint between them.
type BackPointers = [(u8, Joint); STATES];

/// How far before and after a ring's start the search looks to settle the state there.
const LEAD: usize = 10;

/// One search.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) knots: &'a [KnotCosts],
    pub(super) closed: bool,
    /// How far the points are off.
    pub(super) noise: f64,
    /// The cost of a joint, apart from its turn. Without one, all is one curve.
    pub(super) joint: Option<f64>,
}

impl Search<'_> {
    /// The least cost, and a label for each knot.
    pub(super) fn run(&self) -> (f64, Vec<KnotLabel>) {
        let count = self.knots.len();
        let (cost, path) = if self.closed {
            let start = (count - LEAD % count) % count;
            let (_, lead) = self.path([0.0; STATES], start..start + 2 * LEAD, |_| true);
            let state = lead[LEAD - 1].0;
            let only = std::array::from_fn(|at| if at == state { 0.0 } else { f64::INFINITY });
            self.path(only, 0..count, |at| at == state)
        } else {
            let mut first = [f64::INFINITY; STATES];
            first[LINE] = self.joint.map_or(f64::INFINITY, |_| 0.0);
            first[CURVE..LAST].fill(self.knots[1].unpredicted(self.noise));
            first[CURVE..LAST].iter_mut().for_each(|cost| *cost += self.knots[0].habits.span);
            self.path(first, 1..count - 1, |at| !(CURVE..LAST).contains(&at))
        };
        let label = |&(state, joint): &(usize, Joint)| KnotLabel { joint, straight: state == LINE };
        (cost, path.iter().map(label).collect())
    }

    /// The cheapest way through some knots that ends in a state which `may_end`: its cost, and for
    /// each knot the state after it and its joint. In an open list the two ends are added.
    fn path(
        &self,
        mut costs: Costs,
        knots: std::ops::Range<usize>,
        may_end: impl Fn(usize) -> bool,
    ) -> (f64, Vec<(usize, Joint)>) {
        let steps: Vec<BackPointers> = knots.map(|knot| self.step(&mut costs, knot)).collect();
        let ends = (0..STATES).filter(|&state| may_end(state));
        let mut state = ends.min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(LINE);
        let (cost, mut path) = (costs[state], Vec::with_capacity(steps.len() + 2));
        path.extend((!self.closed).then_some((CURVE, Joint::None)));
        for step in steps.iter().rev() {
            let (before, joint) = step[state];
            path.push((state, joint));
            state = before.into();
        }
        path.extend((!self.closed).then_some((state, Joint::None)));
        path.reverse();
        (cost, path)
    }

    /// Takes the costs from the span before a knot to the span after it.
    fn step(&self, costs: &mut Costs, at: usize) -> BackPointers {
        let [knot, next] = [at, at + 1].map(|at| &self.knots[at % self.knots.len()]);
        let (noise, before) = (self.noise, *costs);
        let mut steps = [(0, Joint::None); STATES];
        costs.fill(f64::INFINITY);
        let mut offer = |from: usize, joint: Joint, to: usize, cost: f64| {
            let cost = before[from] + cost + if to == LINE { 0.0 } else { knot.habits.span };
            if cost < costs[to] {
                (costs[to], steps[to]) = (cost, (from as u8, joint));
            }
        };

        let (bend, end) = (knot.bend(next, noise), knot.unpredicted(noise));
        let passing = knot.passing(noise);
        for (level, from) in cheapest_sources(&before[CURVE..LAST]).into_iter().enumerate() {
            let change = (DRIFT * from.abs_diff(level) as f64).min(LEAP);
            offer(CURVE + from, Joint::None, CURVE + level, change + passing + bend[level]);
            offer(CURVE + from, Joint::None, LAST + level, change + passing + end);
        }
        let Some(price) = self.joint.map(|price| price + knot.habits.joint) else { return steps };

        offer(LINE, Joint::None, LINE, knot.in_line(noise));
        let ended =
            (LAST..STATES).fold(LAST, |best, at| if before[at] < before[best] { at } else { best });
        let corners = [LINE, ended].map(|from| {
            (from, [false, true].map(|to| price + knot.corner([from != LINE, to], noise)))
        });
        corners.iter().for_each(|&(from, cost)| offer(from, Joint::Corner, LINE, cost[0]));
        let start = next.unpredicted(noise);
        let [to_line, from_line, between] =
            [[true, false], [false, true], [true, true]].map(|curved| knot.tangent(curved, noise));
        for level in 0..LEVELS {
            let (curve, last) = (CURVE + level, LAST + level);
            corners
                .iter()
                .for_each(|&(from, cost)| offer(from, Joint::Corner, curve, cost[1] + start));
            offer(last, Joint::Tangent, LINE, price + to_line[level]);
            offer(LINE, Joint::Tangent, curve, price + from_line[level] + start);
            offer(last, Joint::Tangent, curve, price + between[level] + start);
        }
        steps
    }
}

/// For each roughness, the one from which it is cheapest to reach, given the cost of each so far.
/// This is a distance transform, by one pass up and one down.
fn cheapest_sources(costs: &[f64]) -> [usize; LEVELS] {
    let or = |own: (f64, usize), other: (f64, usize)| if other < own { other } else { own };
    let mut best: [_; LEVELS] = std::array::from_fn(|level| (costs[level], level));
    let least = best.into_iter().fold(best[0], or);
    for level in 1..LEVELS {
        best[level] = or(best[level], (best[level - 1].0 + DRIFT, best[level - 1].1));
    }
    for level in (1..LEVELS).rev() {
        best[level - 1] = or(best[level - 1], (best[level].0 + DRIFT, best[level].1));
    }
    best.map(|own| or(own, (least.0 + LEAP, least.1)).1)
}
