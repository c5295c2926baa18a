//! The points where chains end, and the bridges between those that nearly meet.

use kurbo::{Point, Vec2};

use super::edge::Edge;
use super::grid::Grid;

/// How many of the nearest nodes a loose end considers: all that four uncrowded squares can hold.
const NEIGHBOURS: usize = 8;

/// Which gaps are bridged.
#[derive(Clone, Copy)]
pub(super) struct Gaps {
    pub(super) widest: f64,
    /// A gap wider than this, which the lines on both sides run straight into, is a holding tab.
    pub(super) tab: f64,
}

#[derive(Default)]
pub(super) struct Bridged {
    /// The longest bridge, and its place.
    pub(super) widest: Option<(f64, Point)>,
    pub(super) tabs: Vec<Point>,
}

/// The side of a block of cells. Most points are far from its edges, and need only one look-up.
const BLOCK: i64 = 8;

pub(super) struct Nodes {
    /// The side of a cell. Points in the same cell or in neighbouring ones are one node.
    rounding: f64,
    blocks: Grid,
    points: Vec<Point>,
}

impl Nodes {
    pub(super) fn new(rounding: f64, edges: usize) -> Self {
        Self { rounding, blocks: Grid::new(0.0, 2 * edges), points: Vec::new() }
    }

    pub(super) fn points(&self) -> &[Point] {
        &self.points
    }

    /// The node at a point, up to rounding.
    pub(super) fn at(&mut self, point: Point) -> usize {
        let cell = |point: Point| [point.x, point.y].map(|at| (at / self.rounding).floor() as i64);
        let [x, y] = cell(point);
        let near = |at: i64| (at - 1).div_euclid(BLOCK)..=(at + 1).div_euclid(BLOCK);
        let blocks = near(x).flat_map(|x| near(y).map(move |y| [x, y]));
        let found = blocks.flat_map(|block| self.blocks.square(block)).find(|&node| {
            let [other_x, other_y] = cell(self.points[node]);
            x.abs_diff(other_x).max(y.abs_diff(other_y)) <= 1
        });
        found.unwrap_or_else(|| {
            self.blocks.insert([x, y].map(|at| at.div_euclid(BLOCK)), self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Adds bridges from loose ends: to one another, nearest first, and then to where other chains meet.
    pub(super) fn bridge(&self, edges: &mut Vec<Edge>, Gaps { widest: gap, tab }: Gaps) -> Bridged {
        let mut headings = vec![Vec2::ZERO; self.points.len()];
        let mut lengths: Vec<f64> = edges.iter().map(|edge| edge.length).collect();
        let middle = lengths.len() / 2;
        if lengths.is_empty() || gap == 0.0 {
            return Bridged::default();
        }
        let usual_length = *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
        let mut degrees = vec![0_u32; self.points.len()];
        let mut strands = Strands::new(self.points.len());
        for edge in &*edges {
            edge.nodes.iter().for_each(|&node| degrees[node] += 1);
            strands.link(edge.nodes, edge.length);
            [headings[edge.nodes[0]], headings[edge.nodes[1]]] = edge.headings;
        }
        let mut bridged = Bridged::default();
        for to_loose in [true, false] {
            let is_target = |degree: u32| degree > 0 && (degree == 1) == to_loose;
            let nodes = || 0..degrees.len();
            let mut loose: Vec<usize> = nodes().filter(|&node| degrees[node] == 1).collect();
            let mut targets: Vec<usize> =
                nodes().filter(|&node| is_target(degrees[node])).collect();
            if !to_loose {
                self.keep_near(&mut targets, &loose, gap);
                self.keep_near(&mut loose, &targets, gap);
            }
            // The reach doubles up to the gap. Ends nearer than one reach are gone before the next,
            // so that few are within that.
            let (mut reach, mut grid) =
                self.uncrowded(&targets, gap.min(self.rounding.max(0.125 * usual_length)));
            while !loose.is_empty() {
                for (width, nodes) in self.candidates(&loose, &grid, reach) {
                    let free = degrees[nodes[0]] == 1 && is_target(degrees[nodes[1]]);
                    // Among chains shorter than the gap, the nearest node is just the next one along.
                    let doubles_back = |length: f64, own: f64| {
                        if to_loose { length < 4.0 * width } else { own < 4.0 * gap }
                    };
                    if !free
                        || strands
                            .shared_length(nodes)
                            .is_some_and(|l| doubles_back(l, strands.own[nodes[0]]))
                    {
                        continue;
                    }
                    let [from, to] = nodes.map(|node| self.points[node]);
                    let runs_into = |node: usize, across: Vec2| {
                        headings[node].normalize().dot(across) < -0.5 * width
                    };
                    if to_loose
                        && width > tab
                        && runs_into(nodes[0], to - from)
                        && runs_into(nodes[1], from - to)
                    {
                        // Neither end is loose any more.
                        nodes.iter().for_each(|&node| degrees[node] = 0);
                        bridged.tabs.push(from.midpoint(to));
                        continue;
                    }
                    nodes.iter().for_each(|&node| degrees[node] += 1);
                    strands.link(nodes, width);
                    edges.push(Edge::bridge(nodes, to - from));
                    bridged.widest =
                        bridged.widest.filter(|w| w.0 >= width).or(Some((width, from)));
                }
                if reach >= gap {
                    break;
                }
                loose.retain(|&node| degrees[node] == 1);
                targets.retain(|&node| is_target(degrees[node]));
                reach = gap.min(2.0 * reach);
                grid = self.grid(&targets, reach);
            }
        }
        bridged
    }

    /// The first of `reach` and its halves within which no target has many others, and its grid.
    fn uncrowded(&self, targets: &[usize], mut reach: f64) -> (f64, Grid) {
        loop {
            let grid = self.grid(targets, reach);
            if 0.5 * reach <= self.rounding || !grid.is_crowded() {
                return (reach, grid);
            }
            reach *= 0.5;
        }
    }

    fn grid(&self, nodes: &[usize], reach: f64) -> Grid {
        let mut grid = Grid::new(2.0 * reach.max(self.rounding), nodes.len());
        for &node in nodes {
            let Point { x, y } = self.points[node];
            grid.insert([x, y].map(|at| (at / grid.side).floor() as i64), node);
        }
        grid
    }

    /// Drops most of the `nodes` that have none of the `others` within `reach`.
    fn keep_near(&self, nodes: &mut Vec<usize>, others: &[usize], reach: f64) {
        let grid = self.grid(others, reach);
        nodes.retain(|&node| grid.around(self.points[node]).any(|other| other != node));
    }

    /// Pairs of a loose end and a target within `reach` of it, nearest first.
    fn candidates(&self, loose: &[usize], grid: &Grid, reach: f64) -> Vec<(f64, [usize; 2])> {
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
