//! Dividing the edges of the graph among rings and open paths.

use std::f64::consts::{PI, TAU};

use kurbo::Point;

use super::edge::{Edge, Step};

/// The steps of each path, and whether it is a ring. Every edge is on exactly one.
pub(super) fn paths(edges: &[Edge], points: &[Point]) -> Vec<(Vec<Step>, bool)> {
    let (rings, rest) = rings(edges, points);
    let rings = rings.into_iter().map(|ring| (ring, true));
    rings
        .chain(open_paths(edges, &rest, points.len()).into_iter().map(|path| (path, false)))
        .collect()
}

fn start(edges: &[Edge], step: Step) -> usize {
    edges[step / 2].nodes[step % 2]
}

/// The direction in which a step sets out, as a share of `u32::MAX` counter-clockwise from −x.
fn heading(edges: &[Edge], step: Step) -> u32 {
    ((edges[step / 2].headings[step % 2].atan2() + PI) / TAU * f64::from(u32::MAX)) as u32
}

/// The steps that leave each node and are not yet taken, in the order of their headings.
struct Exits {
    /// A heading and a step, node by node.
    all: Vec<(u32, u32)>,
    /// Where those of each node begin.
    firsts: Vec<usize>,
    /// Where each step is.
    places: Vec<u32>,
    /// For each place, itself if its step is not yet taken, and otherwise a later one to try.
    next: Vec<u32>,
}

impl Exits {
    /// A counting sort by node.
    fn new(edges: &[Edge], node_count: usize) -> Self {
        let (count, mut firsts) = (2 * edges.len(), vec![0; node_count + 1]);
        (0..count).for_each(|step| firsts[start(edges, step)] += 1);
        (0..node_count).for_each(|node| firsts[node + 1] += firsts[node]);
        let (mut all, mut places) = (vec![(0, 0); count], vec![0; count]);
        for step in 0..count {
            firsts[start(edges, step)] -= 1;
            all[firsts[start(edges, step)]] = (heading(edges, step), step as u32);
        }
        firsts.windows(2).for_each(|ends| all[ends[0]..ends[1]].sort_unstable());
        (0..).zip(&all).for_each(|(place, &(_, step))| places[step as usize] = place);
        Self { all, firsts, places, next: (0..=count as u32).collect() }
    }

    fn heading(&self, step: Step) -> u32 {
        self.all[self.places[step] as usize].0
    }

    /// Takes the first step from a node counter-clockwise from a heading, and its way back.
    fn take(&mut self, node: usize, heading: u32) -> Option<Step> {
        let (first, end) = (self.firsts[node], self.firsts[node + 1]);
        let turned = first + self.all[first..end].partition_point(|&(own, _)| own < heading);
        let place =
            [turned, first].into_iter().map(|from| self.untaken(from)).find(|&at| at < end)?;
        let step = self.all[place].1 as Step;
        for place in [self.places[step], self.places[step ^ 1]] {
            self.next[place as usize] = place + 1;
        }
        Some(step)
    }

    fn untaken(&mut self, mut place: usize) -> usize {
        while self.next[place] as usize != place {
            self.next[place] = self.next[self.next[place] as usize];
            place = self.next[place] as usize;
        }
        place
    }
}

/// The rings, and the edges on none.
///
/// The walk starts from the left and always takes the sharpest right turn, so it follows the outside
/// of a figure, and lines across the figure are left over. Coming back to a node closes a ring. At a
/// dead end it backs up, so a spur does not spoil the ring that it is on.
fn rings(edges: &[Edge], points: &[Point]) -> (Vec<Vec<Step>>, Vec<usize>) {
    let mut exits = Exits::new(edges, points.len());
    let mut from_left: Vec<(f64, usize)> = points.iter().map(|point| point.x).zip(0..).collect();
    from_left.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (mut rings, mut rest, mut path) = (Vec::new(), Vec::new(), Vec::<Step>::new());
    // For each node on the path, the number of steps before it.
    let mut depths = vec![None; points.len()];
    for (_, first) in from_left {
        let (mut node, mut behind) = (first, 0);
        loop {
            depths[node] = Some(path.len());
            let Some(step) = exits.take(node, behind) else {
                depths[node] = None;
                let Some(step) = path.pop() else { break };
                rest.push(step / 2);
                (node, behind) = (start(edges, step), exits.heading(step));
                continue;
            };
            path.push(step);
            (node, behind) = (start(edges, step ^ 1), exits.heading(step ^ 1));
            if let Some(depth) = depths[node] {
                let ring = path.split_off(depth);
                ring.iter().for_each(|&step| depths[start(edges, step)] = None);
                rings.push(ring);
            }
        }
    }
    (rings, rest)
}

/// Strings together edges that form no ring, wherever exactly two of them meet.
pub(super) fn open_paths(edges: &[Edge], chosen: &[usize], node_count: usize) -> Vec<Vec<Step>> {
    let steps = || chosen.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]);
    // How many steps leave each node, and their sum, which gives either of two from the other.
    let mut leaving = vec![(0, 0); node_count];
    for step in steps() {
        let (count, sum) = &mut leaving[start(edges, step)];
        (*count, *sum) = (*count + 1, *sum + step);
    }
    let next = |&step: &Step| match leaving[start(edges, step ^ 1)] {
        (2, sum) => Some(sum - (step ^ 1)),
        _ => None,
    };
    let firsts = steps().filter(|&step| leaving[start(edges, step)].0 != 2);
    let paths = firsts.map(|first| std::iter::successors(Some(first), next).collect::<Vec<_>>());
    // Each is found from both ends.
    paths.filter(|path| path[0] < path[path.len() - 1] ^ 1).collect()
}
