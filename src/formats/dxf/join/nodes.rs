//! The points where chains end, and the bridges between those that nearly meet.

use std::iter::successors;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::Edge;

/// How many nodes of a cell a loose end looks at, and how many of the nearest it considers. These
/// bound the work in a crowd.
const CROWD: usize = 32;
const NEIGHBOURS: usize = 8;

pub(super) struct Nodes {
    rounding: f64,
    /// Squares of side `rounding`, each with at most one node.
    cells: FxHashMap<[i64; 2], usize>,
    points: Vec<Point>,
}

impl Nodes {
    pub(super) fn new(rounding: f64) -> Self {
        Self { rounding, cells: FxHashMap::default(), points: Vec::new() }
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    /// The node at a point, up to rounding.
    pub(super) fn at(&mut self, point: Point) -> usize {
        let [x, y] = [point.x, point.y].map(|value| (value / self.rounding).floor() as i64);
        let mut around =
            [0, -1, 1].into_iter().flat_map(|dx| [0, -1, 1].map(|dy| [x + dx, y + dy]));
        around.find_map(|cell| self.cells.get(&cell).copied()).unwrap_or_else(|| {
            self.cells.insert([x, y], self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Adds bridges of at most `gap` from loose ends: to one another, nearest first, and then to
    /// where other chains meet. Returns the longest, and its place.
    pub(super) fn bridge(&self, edges: &mut Vec<Edge>, gap: f64) -> Option<(f64, Point)> {
        let mut degrees = vec![0_u32; self.points.len()];
        let mut strands = Strands::new(self.points.len());
        for edge in &*edges {
            edge.nodes.iter().for_each(|&node| degrees[node] += 1);
            strands.link(edge.nodes, edge.length());
        }
        let mut widest: Option<(f64, Point)> = None;
        for to_loose in [true, false] {
            let is_target = |degree: u32| degree > 0 && (degree == 1) == to_loose;
            let nodes = || 0..degrees.len();
            let mut loose: Vec<usize> = nodes().filter(|&node| degrees[node] == 1).collect();
            let mut targets: Vec<usize> =
                nodes().filter(|&node| is_target(degrees[node])).collect();
            self.keep_near(&mut targets, &loose, gap);
            self.keep_near(&mut loose, &targets, gap);
            for reach in self.reaches(&targets, gap).into_iter().rev() {
                for (width, nodes) in self.candidates(&loose, &targets, reach) {
                    let free = degrees[nodes[0]] == 1 && is_target(degrees[nodes[1]]);
                    // Among chains shorter than the gap, the nearest node is just the next one along.
                    let doubles_back = strands.shared_length(nodes).is_some_and(|length| {
                        if to_loose {
                            length < 4.0 * width
                        } else {
                            strands.own[nodes[0]] < 4.0 * gap
                        }
                    });
                    if free && !doubles_back {
                        nodes.iter().for_each(|&node| degrees[node] += 1);
                        strands.link(nodes, width);
                        edges.push(Edge { nodes, chain: None, order: usize::MAX });
                        widest = widest
                            .filter(|w| w.0 >= width)
                            .or(Some((width, self.points[nodes[0]])));
                    }
                }
                loose.retain(|&node| degrees[node] == 1);
                targets.retain(|&node| is_target(degrees[node]));
            }
        }
        widest
    }

    /// Distances that halve from `gap` until no target has many others within one. Taken from the
    /// least up, ends nearer than one reach are gone before the next, so that few are within that.
    fn reaches(&self, targets: &[usize], gap: f64) -> Vec<f64> {
        let halved = |&reach: &f64| {
            let half = 0.5 * reach;
            (half > self.rounding && Grid::new(&self.points, targets, reach).is_crowded())
                .then_some(half)
        };
        successors(Some(gap), halved).collect()
    }

    /// Drops most of the `nodes` that have none of the `others` within `reach`.
    fn keep_near(&self, nodes: &mut Vec<usize>, others: &[usize], reach: f64) {
        let grid = Grid::new(&self.points, others, reach.max(self.rounding));
        nodes.retain(|&node| grid.around(self.points[node]).any(|other| other != node));
    }

    /// Pairs of a loose end and a target within `reach` of it, nearest first.
    fn candidates(&self, loose: &[usize], targets: &[usize], reach: f64) -> Vec<(f64, [usize; 2])> {
        let grid = Grid::new(&self.points, targets, reach.max(self.rounding));
        let by_width =
            |a: &(f64, [usize; 2]), b: &(f64, [usize; 2])| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let mut pairs = Vec::new();
        for &node in loose {
            let (point, first) = (self.points[node], pairs.len());
            let others = grid.around(point).filter(|&other| other != node);
            let widths = others.map(|other| (point.distance(self.points[other]), [node, other]));
            pairs.extend(widths.filter(|&(width, _)| width <= reach));
            pairs[first..].sort_unstable_by(by_width);
            pairs.truncate(first + NEIGHBOURS);
        }
        pairs.sort_unstable_by(by_width);
        pairs
    }
}

/// Nodes in squares whose side is twice a reach, so that four squares hold all within it of a point.
struct Grid {
    side: f64,
    /// The last entry of each square.
    squares: FxHashMap<[i64; 2], usize>,
    /// A node, and the entry before it in its square.
    entries: Vec<(usize, Option<usize>)>,
}

impl Grid {
    fn new(points: &[Point], nodes: &[usize], reach: f64) -> Self {
        let mut grid =
            Self { side: 2.0 * reach, squares: FxHashMap::default(), entries: Vec::new() };
        for (entry, &node) in nodes.iter().enumerate() {
            let square = [points[node].x, points[node].y].map(|at| (at / grid.side).floor() as i64);
            grid.entries.push((node, grid.squares.insert(square, entry)));
        }
        grid
    }

    /// The first nodes of the square whose last entry is `last`.
    fn square(&self, last: Option<usize>) -> impl Iterator<Item = usize> {
        successors(last, |&at| self.entries[at].1).take(CROWD).map(|at| self.entries[at].0)
    }

    /// Whether four squares may hold more nodes than a loose end considers.
    fn is_crowded(&self) -> bool {
        self.squares.values().any(|&last| self.square(Some(last)).count() > NEIGHBOURS / 4)
    }

    fn around(&self, point: Point) -> impl Iterator<Item = usize> {
        let [x, y] = [point.x, point.y].map(|at| (at / self.side).round() as i64);
        let squares = [[x - 1, y - 1], [x, y - 1], [x - 1, y], [x, y]];
        squares.into_iter().flat_map(|square| self.square(self.squares.get(&square).copied()))
    }
}

/// The connected parts of the graph, each with the length of its edges (union-find).
struct Strands {
    parents: Vec<usize>,
    lengths: Vec<f64>,
    /// The length of the last edge at each node.
    own: Vec<f64>,
}

impl Strands {
    fn new(count: usize) -> Self {
        Self { parents: (0..count).collect(), lengths: vec![0.0; count], own: vec![0.0; count] }
    }

    fn root(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    fn link(&mut self, nodes: [usize; 2], length: f64) {
        nodes.iter().for_each(|&node| self.own[node] = length);
        let [a, b] = nodes.map(|node| self.root(node));
        self.lengths[a] += length + if a == b { 0.0 } else { self.lengths[b] };
        self.parents[b] = a;
    }

    /// The length of the part that holds both nodes, if one does.
    fn shared_length(&mut self, nodes: [usize; 2]) -> Option<f64> {
        let [a, b] = nodes.map(|node| self.root(node));
        (a == b).then(|| self.lengths[a])
    }
}
