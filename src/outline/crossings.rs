//! Where a curve crosses itself or another.

use kurbo::{Point, Rect};

use super::curve::Curve;

/// A curve as line segments, under a binary tree of boxes round runs of them.
pub(crate) struct SegmentTree {
    points: Vec<Point>,
    /// The span that each segment is part of.
    spans: Vec<u32>,
    /// Level 0 has a box for every `LEAF` segments, and the last level has one box.
    levels: Vec<Vec<Rect>>,
    closed: bool,
}

const LEAF: usize = 4;

/// A level, and a place in it.
type Node = (usize, usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub(crate) point: Point,
    pub(crate) spans: [usize; 2],
}

/// A search for crossings, which stops when it has enough or has taken too long.
pub(super) struct Search {
    pub(super) found: Vec<Crossing>,
    wanted: usize,
    steps_left: usize,
}

impl Search {
    /// Outlines take a few steps a segment. Only one whose segments all crowd one another, as in a
    /// star with thousands of long rays, takes more than is allowed here.
    pub(super) fn new(wanted: usize, segments: usize) -> Self {
        Self { found: Vec::new(), wanted, steps_left: 100_000 + 60 * segments }
    }

    pub(super) fn is_over(&self) -> bool {
        self.steps_left == 0 || self.found.len() >= self.wanted
    }

    fn within(&mut self, tree: &SegmentTree) {
        for level in (0..tree.levels.len()).rev() {
            for at in 0..tree.levels[level].len() {
                if self.is_over() {
                    return;
                } else if level == 0 {
                    self.segments(tree, at, tree, at);
                } else if let [Some(left), Some(right)] = tree.children((level, at)) {
                    self.nodes(tree, left, tree, right);
                }
            }
        }
    }

    pub(super) fn between(&mut self, a: &SegmentTree, b: &SegmentTree) {
        self.nodes(a, a.root(), b, b.root());
    }

    fn nodes(&mut self, a: &SegmentTree, of_a: Node, b: &SegmentTree, of_b: Node) {
        self.steps_left = self.steps_left.saturating_sub(1);
        if self.is_over() || !a.hull(of_a).overlaps(b.hull(of_b)) {
            return;
        }
        if of_a.0 == 0 && of_b.0 == 0 {
            self.segments(a, of_a.1, b, of_b.1);
        } else if of_a.0 >= of_b.0 {
            a.children(of_a).into_iter().flatten().for_each(|child| self.nodes(a, child, b, of_b));
        } else {
            b.children(of_b).into_iter().flatten().for_each(|child| self.nodes(a, of_a, b, child));
        }
    }

    fn segments(&mut self, a: &SegmentTree, of_a: usize, b: &SegmentTree, of_b: usize) {
        self.steps_left = self.steps_left.saturating_sub(LEAF * LEAF);
        let same = std::ptr::eq(a, b);
        let apart = |i, j| !same || j > i + 1 && !(a.closed && i == 0 && j == a.len() - 1);
        for i in a.leaf(of_a) {
            for j in b.leaf(of_b).filter(|&j| apart(i, j)) {
                if let Some(point) =
                    cross(a.segment(i), b.segment(j), !same).filter(|_| !self.is_over())
                {
                    let spans = [a.spans[i] as usize, b.spans[j] as usize];
                    self.found.push(Crossing { point, spans });
                }
            }
        }
    }
}

/// Where two segments cross, or with `touching` only touch. A point on a line counts as left of it,
/// so that a crossing through a vertex is found once.
fn cross([a, b]: [Point; 2], [c, d]: [Point; 2], touching: bool) -> Option<Point> {
    if !Rect::from_points(a, b).overlaps(Rect::from_points(c, d)) {
        return None;
    }
    let (side_c, side_d) = ((b - a).cross(c - a), (b - a).cross(d - a));
    let (side_a, side_b) = ((d - c).cross(a - c), (d - c).cross(b - c));
    let parted = (side_a < 0.0) != (side_b < 0.0) && (side_c < 0.0) != (side_d < 0.0);
    let is_on = |end: Point, from: Point, to: Point| {
        (to - from).cross(end - from) == 0.0 && (from - end).dot(to - end) <= 0.0
    };
    let touches = || {
        [a, b]
            .into_iter()
            .find(|&end| is_on(end, c, d))
            .or([c, d].into_iter().find(|&end| is_on(end, a, b)))
    };
    parted.then(|| a.lerp(b, side_a / (side_a - side_b))).or_else(|| touching.then(touches)?)
}

impl SegmentTree {
    /// Follows the curve to about a millionth of its size, as one of `all_spans` spans in a job.
    /// In a large job each span gets fewer segments.
    pub(crate) fn new(curve: &Curve, all_spans: usize) -> Self {
        let tolerance = 1e-6 * curve.bounds().size().max_side();
        let most = (500_000 / all_spans.max(1)).clamp(1, 64);
        let (mut points, mut spans) = (vec![curve.span(0).start], Vec::new());
        for (index, span) in curve.spans().enumerate() {
            let bend = |u| span.second_derivative(u).length();
            let pieces = (bend(0.0).max(bend(1.0)) / (8.0 * tolerance)).sqrt().ceil() as usize;
            let pieces = pieces.clamp(1, most);
            points.extend((1..pieces).map(|piece| span.point(piece as f64 / pieces as f64)));
            points.push(span.end);
            spans.resize(points.len() - 1, index as u32);
        }
        let mut tree = Self { points, spans, levels: Vec::new(), closed: curve.is_closed() };
        let leaf = |at| {
            let boxes =
                tree.leaf(at).map(|i| tree.segment(i)).map(|[a, b]| Rect::from_points(a, b));
            boxes.reduce(|a, b| a.union(b))
        };
        let mut level: Vec<Rect> = (0..).map_while(leaf).collect();
        while level.len() > 1 {
            let above = level.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect();
            tree.levels.push(std::mem::replace(&mut level, above));
        }
        tree.levels.push(level);
        tree
    }

    /// The places, up to `wanted` of them, at which the curve crosses itself.
    pub(crate) fn crossings(&self, wanted: usize) -> Vec<Crossing> {
        let mut search = Search::new(wanted, self.len());
        search.within(self);
        search.found
    }

    pub(crate) fn first_crossing(&self) -> Option<Point> {
        self.crossings(1).first().map(|crossing| crossing.point)
    }

    /// The number of segments.
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    pub(super) fn bounds(&self) -> Rect {
        self.hull(self.root())
    }

    /// Whether this ring holds another. They may touch.
    pub(super) fn holds(&self, other: &Self) -> bool {
        const SAMPLES: usize = 64;
        /// Keeps the samples off the vertices, which is where rings tend to touch.
        const PHASE: f64 = 0.37;
        /// Fewer samples outside than this are taken for places where the rings touch.
        const OUTSIDE: usize = 3;
        let outside = (0..SAMPLES).filter(|&sample| {
            let along = (sample as f64 + PHASE) / SAMPLES as f64 * other.len() as f64;
            let [a, b] = other.segment(along as usize);
            self.winding(self.root(), a.lerp(b, along.fract())) == 0
        });
        outside.take(OUTSIDE).count() < OUTSIDE
    }

    /// How often a node's segments cross the ray from a point towards +x, upwards less downwards.
    fn winding(&self, node: Node, point: Point) -> i32 {
        let Rect { x0, y0, x1, y1 } = self.hull(node);
        let above = |vertex: Point| i32::from(vertex.y > point.y);
        if point.y < y0 || point.y >= y1 || point.x > x1 {
            0
        } else if point.x < x0 {
            // Wholly to the right, only the ends of the run matter.
            let (width, first) = (LEAF << node.0, node.1 * (LEAF << node.0));
            above(self.points[(first + width).min(self.len())]) - above(self.points[first])
        } else if node.0 > 0 {
            self.children(node).into_iter().flatten().map(|child| self.winding(child, point)).sum()
        } else {
            let crossing = |[a, b]: [Point; 2]| {
                let rise = above(b) - above(a);
                if f64::from(rise) * (b - a).cross(point - a) > 0.0 { rise } else { 0 }
            };
            self.leaf(node.1).map(|i| crossing(self.segment(i))).sum()
        }
    }

    fn root(&self) -> Node {
        (self.levels.len() - 1, 0)
    }

    fn hull(&self, (level, at): Node) -> Rect {
        self.levels[level][at]
    }

    fn children(&self, (level, at): Node) -> [Option<Node>; 2] {
        [2 * at, 2 * at + 1]
            .map(|at| (at < self.levels[level - 1].len()).then_some((level - 1, at)))
    }

    fn leaf(&self, at: usize) -> std::ops::Range<usize> {
        at * LEAF..((at + 1) * LEAF).min(self.len())
    }

    fn segment(&self, i: usize) -> [Point; 2] {
        [self.points[i], self.points[i + 1]]
    }
}
