//! Putting points in order along their outline.
//!
//! The shortest tour through points that sample an outline closely enough follows that outline. A
//! short one is found as for a travelling salesman: by greedy matching, and then by 2-opt and Or-opt
//! moves among near neighbours.

use kurbo::Point;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::limits::Limit;
use crate::points::centroid;

pub(super) const SORTED: Limit = Limit::new(1_000_000, "points to sort");
const NEIGHBOURS: usize = 8;
/// The moves may shift this many points for each that there is, which keeps the time in step.
const EFFORT: usize = 200;

type Tree = RTree<GeomWithData<[f64; 2], usize>>;

/// The positions of the points, in order along a ring or a line. A ring runs anticlockwise from the
/// first point, and a line from left to right. A point that repeats another is left out.
pub(super) fn order(given: &[Point], closed: bool) -> Vec<usize> {
    let key = |&at: &usize| ((given[at].x + 0.0).to_bits(), (given[at].y + 0.0).to_bits());
    let mut distinct: Vec<usize> = (0..given.len()).collect();
    distinct.sort_by_key(key);
    distinct.dedup_by_key(|at| key(at));
    distinct.sort_unstable();
    let points: Vec<Point> = distinct.iter().map(|&at| given[at]).collect();
    if points.len() < 3 {
        return distinct;
    }

    let tree = tree_of(&points, 0..points.len());
    let near = |(at, point): (usize, &Point)| {
        let others = tree.nearest_neighbor_iter([point.x, point.y]).map(|found| found.data);
        others.filter(|&other| other != at).take(NEIGHBOURS).collect()
    };
    let near: Vec<Vec<usize>> = points.iter().enumerate().map(near).collect();
    // Going round the centre is right for any convex outline, however slim, and however long its
    // straight sides; near neighbours mislead there.
    let centre = centroid(&points);
    let mut round: Vec<usize> = (0..points.len()).collect();
    round.sort_by(|&a, &b| (points[a] - centre).atan2().total_cmp(&(points[b] - centre).atan2()));
    let mut along = round.clone();
    along.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x));

    let starts = [greedy(&points, &near), if closed { round } else { along }];
    let [first, second] = starts.map(|order| Tour::new(&points, order, closed).improved(&near));
    let mut order = if second.length() < first.length() { second.order } else { first.order };
    let start = order.iter().position(|&at| at == if closed { 0 } else { points.len() });
    order.rotate_left(start.unwrap_or(0));
    order.retain(|&at| at < points.len());
    let sides = order.iter().zip(order.iter().cycle().skip(1));
    if closed
        && sides.map(|(&a, &b)| (points[a] - centre).cross(points[b] - centre)).sum::<f64>() < 0.0
    {
        order[1..].reverse();
    } else if !closed && points[order[0]].x > points[order[order.len() - 1]].x {
        order.reverse();
    }
    order.into_iter().map(|at| distinct[at]).collect()
}

fn tree_of(points: &[Point], some: impl Iterator<Item = usize>) -> Tree {
    RTree::bulk_load(some.map(|at| GeomWithData::new([points[at].x, points[at].y], at)).collect())
}

/// Joins the nearest points first, into chains; and then each chain to the nearest end of another.
fn greedy(points: &[Point], near: &[Vec<usize>]) -> Vec<usize> {
    let pairs = near.iter().enumerate().flat_map(|(a, near)| near.iter().map(move |&b| (a, b)));
    let mut pairs: Vec<(f64, usize, usize)> =
        pairs.map(|(a, b)| (points[a].distance_squared(points[b]), a, b)).collect();
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut links: Vec<[Option<usize>; 2]> = vec![[None; 2]; points.len()];
    let mut other_end: Vec<usize> = (0..points.len()).collect();
    for (_, a, b) in pairs {
        if links[a][1].is_none() && links[b][1].is_none() && other_end[a] != b {
            let (far_a, far_b) = (other_end[a], other_end[b]);
            (other_end[far_a], other_end[far_b]) = (far_b, far_a);
            (links[a], links[b]) = ([Some(b), links[a][0]], [Some(a), links[b][0]]);
        }
    }

    let mut ends = tree_of(points, (0..points.len()).filter(|&at| links[at][1].is_none()));
    let mut order: Vec<usize> = Vec::with_capacity(points.len());
    let place = |at: usize| [points[at].x, points[at].y];
    while let Some(end) = ends.pop_nearest_neighbor(place(order.last().copied().unwrap_or(0))) {
        let (mut before, mut next) = (None, Some(end.data));
        while let Some(at) = next {
            order.push(at);
            (before, next) =
                (next, links[at].into_iter().flatten().find(|&link| Some(link) != before));
        }
        ends.remove(&GeomWithData::new(place(other_end[end.data]), other_end[end.data]));
    }
    order
}

/// A ring of points. An open line is a ring with one more, which is at no distance from any.
struct Tour<'a> {
    points: &'a [Point],
    order: Vec<usize>,
    /// Where each point is in the order.
    places: Vec<usize>,
    effort: usize,
}

impl<'a> Tour<'a> {
    fn new(points: &'a [Point], mut order: Vec<usize>, closed: bool) -> Self {
        order.extend((!closed).then_some(points.len()));
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &at)| places[at] = place);
        Self { points, effort: EFFORT * order.len(), order, places }
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.points.get(a).zip(self.points.get(b)).map_or(0.0, |(a, b)| (*a - *b).length())
    }

    fn length(&self) -> f64 {
        self.order.iter().map(|&at| self.distance(at, self.beside(at, true))).sum()
    }

    fn beside(&self, at: usize, after: bool) -> usize {
        let count = self.order.len();
        self.order[(self.places[at] + if after { 1 } else { count - 1 }) % count]
    }

    fn improved(mut self, near: &[Vec<usize>]) -> Self {
        // Few points can afford to try every pair.
        let all: Vec<usize> = (0..self.order.len()).collect();
        let mut is_improved = true;
        while std::mem::take(&mut is_improved) && self.effort > 0 {
            self.effort = self.effort.saturating_sub(10 * all.len());
            for (a, near) in near.iter().enumerate() {
                for &c in if all.len() <= EFFORT { &all } else { near } {
                    is_improved |= self.effort > 0
                        && [true, false].into_iter().any(|way| self.try_moves(a, c, way));
                }
            }
        }
        self
    }

    /// Makes `a` and `c` neighbours if that shortens the tour: by turning round the stretch between
    /// them, or by moving `a` alone.
    fn try_moves(&mut self, a: usize, c: usize, way: bool) -> bool {
        let (before, b, d) = (self.beside(a, !way), self.beside(a, way), self.beside(c, way));
        if a == c || b == c || d == a {
            return false;
        }
        let sum =
            |pairs: &[(usize, usize)]| pairs.iter().map(|&(p, q)| self.distance(p, q)).sum::<f64>();
        let gains = |old: &[_], new: &[_]| sum(new) < sum(old) * (1.0 - 1e-12);
        if gains(&[(a, b), (c, d)], &[(a, c), (b, d)]) {
            self.exchange([a, b], [c, d]);
        } else if gains(&[(before, a), (a, b), (c, d)], &[(before, b), (c, a), (a, d)]) {
            self.exchange([before, a], [c, d]);
            self.exchange([before, c], [b, a]);
        } else {
            return false;
        }
        true
    }

    /// Replaces the links a–b and c–d, which run the same way, by a–c and b–d.
    fn exchange(&mut self, [a, b]: [usize; 2], [c, d]: [usize; 2]) {
        let count = self.order.len();
        let [a, b, c, d] = if self.beside(a, true) == b { [a, b, c, d] } else { [d, c, b, a] };
        let inside = (self.places[c] + count - self.places[b]) % count + 1;
        let (start, length) = if 2 * inside <= count {
            (self.places[b], inside)
        } else {
            (self.places[d], count - inside)
        };
        debug_assert_eq!(self.beside(a, true), b);
        for step in 0..length / 2 {
            let (i, j) = ((start + step) % count, (start + length - 1 - step) % count);
            self.order.swap(i, j);
            (self.places[self.order[i]], self.places[self.order[j]]) = (i, j);
        }
        self.effort = self.effort.saturating_sub(length / 16);
    }
}
