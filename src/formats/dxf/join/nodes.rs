//! The points where chains end, and the bridges between those that nearly meet.

use kurbo::Point;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::Edge;

/// How many of its nearest neighbours a loose end considers. This bounds the work in a crowd.
const NEIGHBOURS: usize = 6;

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
            for (width, nodes) in self.candidates(&degrees, to_loose, gap) {
                let free = degrees[nodes[0]] == 1 && (degrees[nodes[1]] == 1 || !to_loose);
                // Among chains shorter than the gap, the nearest node is just the next one along.
                let doubles_back = strands.shared_length(nodes).is_some_and(|length| {
                    if to_loose { length < 4.0 * width } else { strands.own[nodes[0]] < 4.0 * gap }
                });
                if free && !doubles_back {
                    nodes.iter().for_each(|&node| degrees[node] += 1);
                    strands.link(nodes, width);
                    edges.push(Edge { nodes, chain: None, order: usize::MAX });
                    widest =
                        widest.filter(|w| w.0 >= width).or(Some((width, self.points[nodes[0]])));
                }
            }
        }
        widest
    }

    /// Pairs of a loose end and a node within `gap` of it, nearest first.
    fn candidates(&self, degrees: &[u32], to_loose: bool, gap: f64) -> Vec<(f64, [usize; 2])> {
        if !degrees.contains(&1) {
            return Vec::new();
        }
        let place = |node: usize| [self.points[node].x, self.points[node].y];
        let targets =
            (0..degrees.len()).filter(|&n| degrees[n] > 0 && (degrees[n] == 1) == to_loose);
        let tree =
            RTree::bulk_load(targets.map(|node| GeomWithData::new(place(node), node)).collect());
        let mut pairs = Vec::new();
        for node in (0..degrees.len()).filter(|&node| degrees[node] == 1) {
            let nearest = tree.nearest_neighbor_iter_with_distance_2(place(node));
            let others = nearest.filter(|(other, _)| other.data != node).take(NEIGHBOURS);
            let near = others.take_while(|(_, square)| square.sqrt() <= gap);
            pairs.extend(near.map(|(other, square)| (square.sqrt(), [node, other.data])));
        }
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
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
