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
//! This is Bentley and Ottmann's sweep, over chains of edges that each go one way along x.
//! The output is loose stretches, not polygons, so there is no topology to get wrong. If rounding
//! puts two nearly coincident edges in the wrong order, only the sliver between them is affected.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use kurbo::Point;

use super::chain::{self, Meeting, MonotoneChain, NEVER};
use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::OVERLAP_WORK;
use crate::outline::FillRule;

/// A part of the boundary: from `first`, by way of `between`, to `last`, always from left to right.
#[derive(Clone, Copy)]
pub(in crate::raster) struct Stretch<'a> {
    pub(in crate::raster) ink_below: bool,
    first: Point,
    pub(super) between: &'a [Point],
    last: Point,
    /// The polygons' edge that it starts on, numbered as the point at which that edge ends, and
    /// whether the polygon runs as the stretch does.
    pub(super) edge: usize,
    pub(super) rightward: bool,
    /// Whether it starts, and ends, part of the way along an edge.
    pub(super) cut: [bool; 2],
}

impl Stretch<'_> {
    /// The left and right end of each of its lines.
    #[inline]
    pub(in crate::raster) fn lines(self) -> impl Iterator<Item = [Point; 2]> {
        let rights = self.between.iter().copied().chain([self.last]);
        rights.scan(self.first, |left, right| Some([std::mem::replace(left, right), right]))
    }
}

/// Receives the boundary of the ink.
pub(in crate::raster) trait Boundary {
    /// Whether it looks at the edges' numbers, which otherwise mean nothing.
    const NUMBERED: bool = false;

    fn stretch(&mut self, stretch: Stretch);
}

/// A chain that the sweep line cuts.
struct Live {
    chain: MonotoneChain,
    /// Where it was last seen in the order.
    place: usize,
    winding_below: i32,
    /// Whether the ink is below it or above it; `None` while it bounds nothing.
    ink_below: Option<bool>,
    /// Where that began, and the next vertex after there.
    since: (Point, u32),
    /// The chain below for which `meeting` was worked out.
    neighbour: Option<u32>,
    meeting: Meeting,
    /// Where it next needs attention: at its meeting or its end.
    due: f64,
}

/// The sweep's memory.
#[derive(Default)]
pub(in crate::raster) struct Sweep {
    points: Vec<Point>,
    /// Chains not yet reached, the leftmost last.
    waiting: Vec<MonotoneChain>,
    /// A slot for each live chain, and the slots that are free again.
    slots: Vec<Live>,
    free: Vec<u32>,
    /// The live chains' slots, from top to bottom.
    order: Vec<u32>,
    /// Each chain's end and its meetings, by sortable x. Meetings that no longer hold are passed over.
    events: BinaryHeap<Reverse<(i64, u32)>>,
    /// The places in the order that have changed at this x.
    changed: Option<Range<usize>>,
}

impl Sweep {
    /// Gives `out` the boundary of the ink, in time that grows with the edges and their crossings.
    pub(in crate::raster) fn resolve<B: Boundary>(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        out: &mut B,
    ) -> Result<()> {
        self.start(polygons, B::NUMBERED);
        let mut work = 0;
        while let Some(x) = self.next_stop() {
            while let Some(&Reverse((due, slot))) = self.events.peek()
                && due <= sortable(x)
            {
                self.events.pop();
                self.attend(slot, x, out);
            }
            while let Some(chain) = self.waiting.pop_if(|chain| chain.left <= x) {
                self.insert(chain, x);
            }
            if let Some(changed) = self.changed.take() {
                work += changed.len();
                self.settle(changed, x, rule, out);
            }
            if work > OVERLAP_WORK.most {
                return Err(OVERLAP_WORK.exceeded());
            }
        }
        Ok(())
    }

    fn start(&mut self, polygons: &Polygons, numbered: bool) {
        let Self { points, waiting, slots, free, order, events, .. } = self;
        points.clear();
        waiting.clear();
        slots.clear();
        free.clear();
        order.clear();
        events.clear();
        polygons.iter().fold(0, |number, polygon| {
            chain::cut(polygon, numbered.then_some(number), points, waiting);
            number + polygon.len()
        });
        // Clipping leaves many edges that start in one corner. The shortest must be nearest the inside,
        // or each would disturb all the others when it ends.
        let top =
            waiting.iter().map(|chain| points[chain.edge as usize].y).fold(f64::MAX, f64::min);
        waiting.sort_unstable_by_key(|chain| {
            let (start, end) = (points[chain.edge as usize], points[chain.edge as usize + 1]);
            Reverse((sortable(chain.left), sortable(if start.y == top { -end.x } else { end.x })))
        });
    }

    fn next_stop(&self) -> Option<f64> {
        let start = self.waiting.last().map(|chain| sortable(chain.left));
        let due = self.events.peek().map(|&Reverse((due, _))| due);
        let next = start.into_iter().chain(due).min()?;
        Some(f64::from_bits(flip_negative(next) as u64))
    }

    /// Retires a chain that ends at `x`, or swaps it with the one that it crosses there.
    fn attend(&mut self, slot: u32, x: f64, out: &mut impl Boundary) {
        let live = &mut self.slots[slot as usize];
        if live.due > x {
            return;
        }
        live.due = f64::INFINITY;
        let place = find(&self.order, slot, live.place);
        let end = self.points[live.chain.last as usize];
        if end.x <= x {
            live.chain.edge = live.chain.last - 1;
            live.emit(&self.points, end, out);
            self.order.remove(place);
            self.free.push(slot);
            return self.note(place..place);
        }
        let crossed = live.neighbour.take().filter(|_| live.meeting.crossing);
        if let Some(&below) = self.order.get(place + 1)
            && crossed == Some(self.slots[below as usize].chain.last)
        {
            self.slots[below as usize].neighbour = None;
            self.order.swap(place, place + 1);
        }
        self.note(place..place + 2);
    }

    fn insert(&mut self, mut chain: MonotoneChain, x: f64) {
        let Self { points, slots, free, order, events, .. } = self;
        let since = (points[chain.edge as usize], chain.edge + 1);
        let rank = chain.rank(points, x);
        let place =
            order.partition_point(|&slot| slots[slot as usize].chain.is_above(points, x, rank));
        let live = Live {
            chain,
            place,
            winding_below: 0,
            ink_below: None,
            since,
            neighbour: None,
            meeting: NEVER,
            due: f64::INFINITY,
        };
        let slot = free.pop().unwrap_or(slots.len() as u32);
        match slots.get_mut(slot as usize) {
            Some(vacant) => *vacant = live,
            None => slots.push(live),
        }
        order.insert(place, slot);
        events.push(Reverse((sortable(points[chain.last as usize].x), slot)));
        self.changed.iter_mut().for_each(|changed| changed.end += 1);
        self.note(place..place + 1);
    }

    /// Marks places as changed, and the one above them, which has a new neighbour.
    fn note(&mut self, places: Range<usize>) {
        let Range { start, end } = self.changed.take().unwrap_or(places.clone());
        self.changed = Some(start.min(places.start.saturating_sub(1))..end.max(places.end));
    }

    /// Brings the `changed` chains up to date at `x`. The polygons are closed, so the windings of
    /// the chains that came and went there cancel, and nothing further down is affected.
    fn settle(&mut self, changed: Range<usize>, x: f64, rule: FillRule, out: &mut impl Boundary) {
        let Self { points, slots, order, events, .. } = self;
        let above = changed.start.checked_sub(1).and_then(|place| order.get(place));
        let mut winding = above.map_or(0, |&slot| slots[slot as usize].winding_below);
        for place in changed.start..changed.end.min(order.len()) {
            let slot = order[place];
            let below = order.get(place + 1).map(|&below| slots[below as usize].chain);
            let live = &mut slots[slot as usize];

            let inside_above = rule.is_inside(winding);
            winding += live.chain.winding;
            (live.place, live.winding_below) = (place, winding);
            let ink_below = (rule.is_inside(winding) != inside_above).then_some(!inside_above);
            if ink_below != live.ink_below {
                let cut = live.chain.point_at(points, x);
                live.emit(points, cut, out);
                (live.ink_below, live.since) = (ink_below, (cut, live.chain.edge + 1));
            }

            let mut moved = None;
            match below {
                None => (live.neighbour, live.meeting) = (None, NEVER),
                Some(mut below) if live.neighbour != Some(below.last) => {
                    live.neighbour = Some(below.last);
                    live.meeting = live.chain.meeting(&mut below, points, x);
                    moved = Some(below.edge);
                }
                Some(_) => {}
            }
            let end = points[live.chain.last as usize].x;
            if live.meeting.x < end && live.meeting.x != live.due {
                events.push(Reverse((sortable(live.meeting.x), slot)));
            }
            live.due = live.meeting.x.min(end);
            if let Some(edge) = moved {
                slots[order[place + 1] as usize].chain.edge = edge;
            }
        }
    }
}

impl Live {
    /// Hands over the stretch up to `end`, a point on the current edge.
    #[inline]
    fn emit(&self, points: &[Point], end: Point, out: &mut impl Boundary) {
        if let Some(ink_below) = self.ink_below {
            let (first, next) = self.since;
            let between = &points[next as usize..self.chain.edge as usize + 1];
            let cut =
                [first != points[next as usize - 1], end != points[self.chain.edge as usize + 1]];
            let (edge, rightward) = (self.chain.source_edge(next - 1), self.chain.winding > 0);
            out.stretch(Stretch { ink_below, first, between, last: end, edge, rightward, cut });
        }
    }
}

/// The place of a live `slot` in the order, which is seldom far from where it was `last` seen.
#[inline]
fn find(order: &[u32], slot: u32, last: usize) -> usize {
    let mut reach = 1;
    loop {
        let end = order.len().min(last + reach);
        let start = end.saturating_sub(2 * reach);
        // `contains` compares a vector at a time, and `position` does not.
        for (index, chunk) in order[start..end].chunks(64).enumerate() {
            if (reach < 64 || chunk.contains(&slot))
                && let Some(place) = chunk.iter().position(|&other| other == slot)
            {
                return start + 64 * index + place;
            }
        }
        reach *= 8;
    }
}

/// An integer that sorts as `x` does, with both zeros alike.
#[inline]
fn sortable(x: f64) -> i64 {
    flip_negative((x + 0.0).to_bits() as i64)
}

/// Reverses the order of negative numbers. It is its own inverse.
#[inline]
fn flip_negative(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
