//! Polygons as chains of edges that each go one way along x, and where two such chains cross.

use std::ops::Range;

use kurbo::{Point, Rect};

use crate::outline::bounding_box;

/// Two chains must be further apart than this, in pixels, for their order to matter.
const APART: f64 = 1e-6;

/// Chains are compared this far right of the sweep line. It is well above the rounding of a
/// crossing's position, so a pair that was just swapped is not swapped back.
const AHEAD: f64 = 1e-7;

/// The most vertices that are searched for a crossing at a time, so that little is wasted when
/// another chain comes between the two.
const SEARCHED: usize = 64;

/// A run of edges that all go right or all go left. Its points are stored from left to right, in a
/// buffer that all chains share.
#[derive(Clone, Copy)]
pub(super) struct MonotoneChain {
    /// The start of the edge under the sweep line.
    pub(super) edge: u32,
    /// Its last point, by which it is also known.
    pub(super) last: u32,
    /// What crossing it downwards adds to the winding number.
    pub(super) winding: i32,
    /// The polygons' edge that each point starts is this plus or minus, by `winding`, its index.
    source: u32,
    pub(super) left: f64,
    top: f64,
    bottom: f64,
}

/// The next thing that happens between a chain and the one below it.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) x: f64,
    /// Whether they cross there. If not, the search for a crossing goes on from there.
    pub(super) crossing: bool,
}

pub(super) const NEVER: Meeting = Meeting { x: f64::INFINITY, crossing: false };

/// Cuts a polygon where it turns back. Vertical edges have no area below them, and are left out.
/// `number` is that of its first point among all the polygons' points, if edges are to be numbered.
pub(super) fn cut(
    polygon: &[Point],
    number: Option<usize>,
    points: &mut Vec<Point>,
    chains: &mut Vec<MonotoneChain>,
) {
    let first = points.len();
    let mut start = first;
    let closing = [polygon[polygon.len() - 1], polygon[0]];
    if number.is_some() {
        points.push(closing[0]);
        points.extend_from_slice(polygon);
    } else {
        // The first run is taken last, so that it joins a last one that goes the same way. A chain
        // that ended there would lose its place among any that coincide with it.
        let direction = |pair: &[Point]| pair[0].x.partial_cmp(&pair[1].x);
        let lead =
            polygon.windows(2).take_while(|pair| direction(pair) == direction(&closing)).count();
        points.extend_from_slice(&polygon[lead..]);
        points.extend_from_slice(&polygon[..=lead]);
    }
    let number = number.unwrap_or(0);
    let end = points.len() - 1;
    while start < end {
        let rest = &points[start..=end];
        let rightward = rest[0].x < rest[1].x;
        let edges = if rightward {
            rest.windows(2).take_while(|pair| pair[0].x < pair[1].x).count()
        } else {
            rest.windows(2).take_while(|pair| pair[0].x > pair[1].x).count()
        };
        if edges > 0 {
            chains.push(MonotoneChain::new(
                start..start + edges + 1,
                number + start - first,
                rightward,
                points,
            ));
        }
        start += edges.max(1);
    }
}

impl MonotoneChain {
    #[inline]
    fn new(run: Range<usize>, number: usize, rightward: bool, points: &mut Vec<Point>) -> Self {
        let Rect { x0: left, y0: top, y1: bottom, .. } =
            bounding_box(points[run.clone()].iter().copied());
        let mut first = run.start;
        if !rightward {
            first = points.len();
            points.extend_from_within(run.clone());
            points[first..].reverse();
        }
        let (edge, last) = (first as u32, (first + run.len() - 1) as u32);
        let (winding, source) = if rightward {
            (1, (number as u32).wrapping_sub(edge))
        } else {
            (-1, number as u32 + last - 1)
        };
        Self { edge, last, winding, source, left, top, bottom }
    }

    /// The number in the polygons of the edge to the right of one of its points.
    #[inline]
    pub(super) fn source_edge(&self, point: u32) -> usize {
        self.source.wrapping_add_signed(self.winding * point as i32) as usize
    }

    /// Moves to `x`, and returns the point there.
    #[inline]
    pub(super) fn point_at(&mut self, points: &[Point], x: f64) -> Point {
        self.edge = self.edge_at(points, x) as u32;
        Point::new(x, height(points, self.edge as usize, x))
    }

    /// Moves to `x`, and returns the y by which chains are ordered there.
    #[inline]
    pub(super) fn rank(&mut self, points: &[Point], x: f64) -> f64 {
        height(points, self.edge_ahead(points, x), x + AHEAD)
    }

    /// Whether a chain of this `rank` at `x` goes below this one.
    #[inline]
    pub(super) fn is_above(&mut self, points: &[Point], x: f64, rank: f64) -> bool {
        self.bottom <= rank || (self.top <= rank && self.rank(points, x) <= rank)
    }

    /// The edge that goes on to the right of `x`, or the last.
    #[inline]
    fn edge_at(&self, points: &[Point], x: f64) -> usize {
        let inner = &points[self.edge as usize + 1..self.last as usize];
        self.edge as usize + inner.iter().take_while(|point| point.x <= x).count()
    }

    /// Moves to `x`, and returns the edge at which chains are compared there.
    #[inline]
    fn edge_ahead(&mut self, points: &[Point], x: f64) -> usize {
        self.edge = self.edge_at(points, x) as u32;
        self.edge_at(points, x + AHEAD)
    }

    /// Walks this chain and the next `lower` from `x`, vertex by vertex, to where it sinks below.
    #[inline]
    pub(super) fn meeting(&mut self, lower: &mut Self, points: &[Point], x: f64) -> Meeting {
        if self.bottom <= lower.top {
            return NEVER;
        }
        let (mut i, mut j) = (self.edge_ahead(points, x), lower.edge_ahead(points, x));
        let end = points[self.last as usize].x.min(points[lower.last as usize].x);
        let gap = |i, j, x| height(points, j, x) - height(points, i, x);
        let mut from = x + AHEAD;
        if gap(i, j, from) < -APART {
            return Meeting { x, crossing: true };
        }
        for _ in 0..SEARCHED {
            if from >= end {
                return NEVER;
            }
            let (a, b) = (points[i + 1], points[j + 1]);
            let upper_ends_first = a.x < b.x;
            let to = if upper_ends_first { a.x } else { b.x };
            // With both chains between their ends' heights, most edges need no closer look.
            let clear = a.y.max(points[i].y) <= b.y.min(points[j].y);
            if !clear && gap(i, j, to) < -APART {
                let (before, after) = (gap(i, j, from).max(0.0), gap(i, j, to));
                let x = from + (to - from) * (before / (before - after));
                return Meeting { x, crossing: true };
            }
            (i, j, from) = (i + usize::from(a.x <= b.x), j + usize::from(!upper_ends_first), to);
        }
        Meeting { x: from, crossing: false }
    }
}

/// The y of an edge at `x`, or of its right end if `x` is past that.
#[inline]
fn height(points: &[Point], edge: usize, x: f64) -> f64 {
    let (a, b) = (points[edge], points[edge + 1]);
    if x >= b.x { b.y } else { a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)) }
}
