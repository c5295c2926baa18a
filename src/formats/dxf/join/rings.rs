//! Dividing the edges of the graph among rings and open paths.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use kurbo::Point;

use super::{Edge, Step};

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
fn heading(edges: &[Edge], points: &[Point], step: Step) -> u32 {
    /// A little way along, so that a line and an arc that share a tangent are told apart.
    const ALONG: f64 = 0.01;
    let direction = match edges[step / 2].chain.as_ref().map(|chain| &chain.pieces[..]) {
        Some([first, ..]) if step.is_multiple_of(2) => first.point(ALONG) - first.point(0.0),
        Some([.., last]) => last.point(1.0 - ALONG) - last.point(1.0),
        _ => points[start(edges, step ^ 1)] - points[start(edges, step)],
    };
    ((direction.atan2() + PI) / TAU * f64::from(u32::MAX)) as u32
}

/// The rings, and the edges on none.
///
/// The walk starts from the left and always takes the sharpest right turn, so it follows the outside
/// of a figure, and lines across the figure are left over. Coming back to a node closes a ring. At a
/// dead end it backs up, so a spur does not spoil the ring that it is on.
fn rings(edges: &[Edge], points: &[Point]) -> (Vec<Vec<Step>>, Vec<usize>) {
    let key = |step: Step| (start(edges, step) as u32, heading(edges, points, step), step as u32);
    let keys: Vec<(u32, u32, u32)> = (0..2 * edges.len()).map(key).collect();
    let mut unused: BTreeSet<_> = keys.iter().copied().collect();
    let mut from_left: Vec<usize> = (0..points.len()).collect();
    from_left.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x));

    let (mut rings, mut rest, mut path) = (Vec::new(), Vec::new(), Vec::<Step>::new());
    // For each node on the path, the number of steps before it.
    let mut depths = vec![None; points.len()];
    for first in from_left {
        let (mut node, mut behind) = (first, 0);
        loop {
            depths[node] = Some(path.len());
            let from = |low| unused.range((node as u32, low, 0)..(node as u32 + 1, 0, 0)).next();
            let Some(&(_, _, step)) = from(behind).or_else(|| from(0)) else {
                depths[node] = None;
                let Some(step) = path.pop() else { break };
                rest.push(step / 2);
                (node, behind) = (start(edges, step), keys[step].1);
                continue;
            };
            let step = step as Step;
            unused.remove(&keys[step]);
            unused.remove(&keys[step ^ 1]);
            path.push(step);
            (node, behind) = (start(edges, step ^ 1), keys[step ^ 1].1);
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
fn open_paths(edges: &[Edge], chosen: &[usize], node_count: usize) -> Vec<Vec<Step>> {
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
