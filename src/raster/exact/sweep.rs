//! Finding the edges that truly bound the ink.
//!
//! Summing signed areas gives each pixel its *average* winding number, which is its coverage only
//! if no point is wound twice or backwards. So the polygons are first swept from left to right, and
//! each stretch of edge is kept, reversed or dropped by whether the fill rule differs on its two
//! sides. What comes out winds once round the ink and nowhere else.
//!
//! ```text
//!     ┌──→──┐            ┌──→──┐
//!     │  ┌──┼→─┐    ⇒    │     └→─┐
//!     └─←┼──┘  │         └─←┐     │
//!        └──←──┘            └──←──┘
//! ```
//!
//! The output is loose stretches, not polygons, so there is no topology to get wrong. If rounding
//! puts two nearly coincident edges in the wrong order, only the sliver between them is affected.

use kurbo::Point;

use crate::flatten::Polygons;
use crate::outline::FillRule;

/// Two chains must be further apart than this, in pixels, for their order to matter.
const APART: f64 = 1e-6;

/// Chains are compared this far right of the sweep line. It is well above the rounding of a
/// crossing's position, so a pair that was just swapped is not swapped back.
const AHEAD: f64 = 1e-7;

/// The most vertices that are searched for a crossing at a time, so that little is wasted when
/// another chain comes between the two.
const SEARCHED: usize = 128;

/// Receives the boundary of the ink: from `first`, by way of `between`, to `last`, always from left
/// to right.
pub(in crate::raster) trait Boundary {
    fn stretch(&mut self, ink_below: bool, first: Point, between: &[Point], last: Point);
}

/// A run of edges that all go right or all go left. Its points are stored from left to right.
#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
    /// What crossing it downwards adds to the winding number.
    winding: i32,
    left: f64,
    top: f64,
    bottom: f64,
}

/// A chain that the sweep line cuts.
struct Live {
    chain: Chain,
    right: f64,
    /// The start of the edge under the sweep line.
    edge: u32,
    /// Whether the ink is below it or above it; `None` while it bounds nothing.
    ink_below: Option<bool>,
    /// Where that began, and the next vertex after there.
    since: (Point, u32),
    /// The chain below, by its first point, for which `meeting` was worked out.
    neighbour: Option<u32>,
    meeting: Meeting,
}

/// The next thing that happens between a chain and the one below it.
#[derive(Clone, Copy)]
struct Meeting {
    x: f64,
    /// Whether they cross there. If not, the search for a crossing goes on from there.
    crossing: bool,
}

const NEVER: Meeting = Meeting { x: f64::INFINITY, crossing: false };

/// The sweep's memory.
#[derive(Default)]
pub(in crate::raster) struct Sweep {
    points: Vec<Point>,
    /// Chains not yet reached, the leftmost last.
    waiting: Vec<Chain>,
    /// From top to bottom.
    live: Vec<Live>,
}

impl Sweep {
    /// Gives `out` the boundary of the ink, and returns the work that took, in chains visited.
    /// It stops with `None` if that would be more than `budget`.
    pub(in crate::raster) fn resolve(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        budget: usize,
        out: &mut impl Boundary,
    ) -> Option<usize> {
        self.points.clear();
        self.waiting.clear();
        self.live.clear();
        polygons.iter().for_each(|polygon| self.add_chains(polygon));
        self.waiting.sort_unstable_by(|a, b| b.left.total_cmp(&a.left));

        let (mut next, mut work) = (f64::INFINITY, 0);
        loop {
            let x = self.waiting.last().map_or(next, |chain| chain.left.min(next));
            if x == f64::INFINITY {
                return Some(work);
            }
            if x == next {
                self.retire(x, out);
                self.swap(x);
            }
            while let Some(chain) = self.waiting.pop_if(|chain| chain.left <= x) {
                self.insert(chain, x);
            }
            next = self.settle(x, rule, out);
            work += self.live.len();
            if work > budget {
                return None;
            }
        }
    }

    /// Cuts a polygon where it turns back. Vertical edges bound no area below them, and are left out.
    fn add_chains(&mut self, polygon: &[Point]) {
        let mut add = |run: &[Point], winding: i32| {
            let first = self.points.len();
            if winding > 0 {
                self.points.extend_from_slice(run);
            } else {
                self.points.extend(run.iter().rev());
            }
            let (mut top, mut bottom) = (run[0].y, run[0].y);
            for point in run {
                top = if point.y < top { point.y } else { top };
                bottom = if point.y > bottom { point.y } else { bottom };
            }
            let (left, last) = (self.points[first].x, self.points.len() as u32 - 1);
            self.waiting.push(Chain { first: first as u32, last, winding, left, top, bottom });
        };
        for line in [polygon, &[polygon[polygon.len() - 1], polygon[0]]] {
            let mut rest = line;
            while let [a, b, ..] = *rest {
                let edges = if a.x < b.x {
                    rest.windows(2).take_while(|pair| pair[0].x < pair[1].x).count()
                } else {
                    rest.windows(2).take_while(|pair| pair[0].x > pair[1].x).count()
                };
                if edges > 0 {
                    add(&rest[..=edges], if a.x < b.x { 1 } else { -1 });
                }
                rest = &rest[edges.max(1)..];
            }
        }
    }

    fn retire(&mut self, x: f64, out: &mut impl Boundary) {
        self.live.retain_mut(|live| {
            if live.right <= x {
                live.edge = live.chain.last - 1;
                live.emit(&self.points, self.points[live.chain.last as usize], out);
            }
            live.right > x
        });
    }

    fn swap(&mut self, x: f64) {
        for below in 1..self.live.len() {
            let Live { meeting, neighbour, .. } = self.live[below - 1];
            if meeting.x <= x && neighbour.is_some() {
                self.live[below - 1].neighbour = None;
                if meeting.crossing && neighbour == Some(self.live[below].chain.first) {
                    self.live[below].neighbour = None;
                    self.live.swap(below - 1, below);
                }
            }
        }
    }

    fn insert(&mut self, chain: Chain, x: f64) {
        let points = &self.points;
        let mut new = Live {
            chain,
            right: points[chain.last as usize].x,
            edge: chain.first,
            ink_below: None,
            since: (points[chain.first as usize], chain.first + 1),
            neighbour: None,
            meeting: NEVER,
        };
        let y = height(points, new.edge_ahead(points, x), x + AHEAD);
        let is_above = |live: &mut Live| {
            let Chain { top, bottom, .. } = live.chain;
            bottom < y || (top < y && height(points, live.edge_ahead(points, x), x + AHEAD) < y)
        };
        let place = self.live.iter_mut().map(is_above).take_while(|&above| above).count();
        self.live.insert(place, new);
    }

    /// Brings every live chain up to date at `x`, and returns where the next must be.
    fn settle(&mut self, x: f64, rule: FillRule, out: &mut impl Boundary) -> f64 {
        let (mut winding, mut next) = (0, f64::INFINITY);
        let mut rest = &mut self.live[..];
        while let [live, lower @ ..] = rest {
            let inside_above = rule.is_inside(winding);
            winding += live.chain.winding;
            let ink_below = (rule.is_inside(winding) != inside_above).then_some(!inside_above);
            if ink_below != live.ink_below {
                live.advance(&self.points, x);
                let cut = Point::new(x, height(&self.points, live.edge as usize, x));
                live.emit(&self.points, cut, out);
                (live.ink_below, live.since) = (ink_below, (cut, live.edge + 1));
            }
            match lower.first_mut() {
                None => (live.neighbour, live.meeting) = (None, NEVER),
                Some(below) if live.neighbour != Some(below.chain.first) => {
                    live.neighbour = Some(below.chain.first);
                    live.meeting = meeting(&self.points, live, below, x);
                }
                Some(_) => {}
            }
            let due = if live.meeting.x < live.right { live.meeting.x } else { live.right };
            next = if due < next { due } else { next };
            rest = lower;
        }
        next
    }
}

impl Live {
    /// Moves to the edge that goes on to the right of `x`, or to the last.
    #[inline]
    fn advance(&mut self, points: &[Point], x: f64) {
        self.edge = self.edge_at(points, x) as u32;
    }

    #[inline]
    fn edge_at(&self, points: &[Point], x: f64) -> usize {
        let inner = &points[self.edge as usize + 1..self.chain.last as usize];
        self.edge as usize + inner.iter().take_while(|point| point.x <= x).count()
    }

    /// Moves to `x`, and returns the edge at which chains are compared there.
    #[inline]
    fn edge_ahead(&mut self, points: &[Point], x: f64) -> usize {
        self.advance(points, x);
        self.edge_at(points, x + AHEAD)
    }

    /// Hands over the stretch up to `end`, a point on the current edge.
    #[inline]
    fn emit(&self, points: &[Point], end: Point, out: &mut impl Boundary) {
        if let Some(ink_below) = self.ink_below {
            let (start, next) = self.since;
            out.stretch(ink_below, start, &points[next as usize..self.edge as usize + 1], end);
        }
    }
}

/// The y of an edge at `x`, or of its right end if `x` is past that.
#[inline]
fn height(points: &[Point], edge: usize, x: f64) -> f64 {
    let (a, b) = (points[edge], points[edge + 1]);
    if x >= b.x { b.y } else { a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)) }
}

/// Walks two neighbouring chains from `x`, vertex by vertex, to where `upper` sinks below `lower`.
fn meeting(points: &[Point], upper: &mut Live, lower: &mut Live, x: f64) -> Meeting {
    if upper.chain.bottom <= lower.chain.top {
        return NEVER;
    }
    let (mut i, mut j) = (upper.edge_ahead(points, x), lower.edge_ahead(points, x));
    let (mut from, end) = (x + AHEAD, upper.right.min(lower.right));
    let gap = |i, j, x| height(points, j, x) - height(points, i, x);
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
            return Meeting { x: from + (to - from) * (before / (before - after)), crossing: true };
        }
        (i, j, from) = (i + usize::from(a.x <= b.x), j + usize::from(!upper_ends_first), to);
    }
    Meeting { x: from, crossing: false }
}
