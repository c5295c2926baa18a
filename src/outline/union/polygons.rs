//! Curves as polygons on an integer grid, and the boundary of what those fill.

use i_overlay::core::edge_data::{EdgeDataMerge, OverlayEdgeData};
use i_overlay::core::edge_overlay::{EdgeOverlay, InputEdge};
use i_overlay::core::fill_rule::FillRule as OverlayFillRule;
use i_overlay::core::overlay::ShapeType;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::segm::boolean::ShapeCountBoolean;
use kurbo::{Point, Rect, Vec2};
use rstar::RTree;
use rstar::primitives::Line;

use super::budget::Budget;
use crate::error::Result;
use crate::limits::Limit;
use crate::outline::curve::Curve;
use crate::outline::shape::FillRule;

/// i_overlay cuts segments into up to a few thousand columns, and holds all the pieces.
const TRAVEL: Limit =
    Limit::new(5000, "times the drawing's width that overlapping outlines run sideways");

/// Grid steps across all the curves. Edges that differ only by rounding mostly fall together on it.
const GRID: f64 = (1_u64 << 44) as f64;

/// One of the equal steps along a span.
struct Segment {
    curve: u32,
    span: u32,
    step: u32,
    steps: u32,
    ends: [IntPoint<i64>; 2],
}

/// A stretch of one span, from one parameter to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) curve: usize,
    pub(crate) span: usize,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

/// The rings round one connected region, with the region on their left. The outer one is first.
pub(super) type Component = Vec<Vec<Stretch>>;

/// The index of the segment that an edge is part of.
#[derive(Clone, Copy, PartialEq)]
struct SegmentIndex(u32);

impl OverlayEdgeData for SegmentIndex {
    type Store = ();

    /// Where curves coincide, the same one of them is followed all the way.
    fn merge(edges: EdgeDataMerge<ShapeCountBoolean, Self>, (): &mut ()) -> Self {
        Self(edges.lhs_data.0.min(edges.rhs_data.0))
    }
}

pub(super) struct GridPolygons {
    segments: Vec<Segment>,
    /// Whether any curve was flattened less finely than the tolerance.
    pub(super) is_coarse: bool,
}

fn own_tolerance(curve: &Curve, tolerance: f64, coarseness: f64) -> f64 {
    tolerance.max(coarseness * curve.hull().size().max_side())
}

/// How many segments [`GridPolygons::new`] makes.
pub(super) fn segment_count(curves: &[Curve], tolerance: f64, coarseness: f64) -> f64 {
    let count = |curve: &Curve| {
        let own = own_tolerance(curve, tolerance, coarseness);
        curve.spans().map(|span| span.equal_steps(own)).sum::<f64>()
    };
    curves.iter().filter(|curve| curve.is_closed()).map(count).sum()
}

impl GridPolygons {
    /// Flattens each closed curve to `tolerance`, or to `coarseness` times its size if that is more.
    pub(super) fn new(
        curves: &[Curve],
        tolerance: f64,
        coarseness: f64,
        budget: &mut Budget,
    ) -> Result<Self> {
        budget.spend_segments(segment_count(curves, tolerance, coarseness))?;
        let all: Rect =
            curves.iter().map(Curve::hull).reduce(|a, b| a.union(b)).unwrap_or_default();
        let scale = (GRID / all.size().max_side()).log2().floor().exp2();
        let on_grid = |point: Point| {
            let Vec2 { x, y } = ((point - all.origin()) * scale).round();
            IntPoint::new(x as i64, y as i64)
        };
        let mut polygons = Self { segments: Vec::new(), is_coarse: false };
        for (index, curve) in (0..).zip(curves).filter(|(_, curve)| curve.is_closed()) {
            let own = own_tolerance(curve, tolerance, coarseness);
            polygons.is_coarse |= own > tolerance;
            for (number, span) in (0..).zip(curve.spans()) {
                let (steps, mut start) = (span.equal_steps(own) as u32, on_grid(span.start));
                for step in 0..steps {
                    let u = f64::from(step + 1) / f64::from(steps);
                    let end = on_grid(if u == 1.0 { span.end } else { span.point(u) });
                    let ends = [std::mem::replace(&mut start, end), end];
                    polygons.segments.push(Segment {
                        curve: index,
                        span: number,
                        step,
                        steps,
                        ends,
                    });
                }
            }
        }
        Ok(polygons)
    }

    /// Without a rule, only a positive winding number is inside.
    pub(super) fn components(
        &self,
        rule: Option<FillRule>,
        budget: &mut Budget,
    ) -> Result<Vec<Component>> {
        self.count_crossings(budget)?;
        let mut overlay = EdgeOverlay::<i64, SegmentIndex>::new(self.segments.len());
        for (index, &Segment { ends: [a, b], .. }) in (0..).zip(&self.segments) {
            overlay.add_edge(InputEdge { a, b, data: SegmentIndex(index) }, ShapeType::Subject);
        }
        let rule = match rule {
            Some(FillRule::NonZero) => OverlayFillRule::NonZero,
            Some(FillRule::EvenOdd) => OverlayFillRule::EvenOdd,
            None => OverlayFillRule::Positive,
        };
        let shapes = overlay.build_vector_shapes(OverlayRule::Subject, rule);
        let region = |rings: Vec<Vec<_>>| rings.iter().map(|edges| self.ring(edges)).collect();
        Ok(shapes.into_iter().map(region).collect())
    }

    /// Joins the edges that follow one another along a span.
    fn ring(
        &self,
        edges: &[i_overlay::vector::edge::DataVectorEdge<i64, SegmentIndex>],
    ) -> Vec<Stretch> {
        let follows = |a: &Stretch, b: &Stretch| {
            (a.curve, a.span, a.to) == (b.curve, b.span, b.from)
                && (a.from < a.to) == (b.from < b.to)
        };
        let mut ring: Vec<Stretch> = Vec::new();
        for edge in edges {
            let segment = &self.segments[edge.data.0 as usize];
            let (curve, span) = (segment.curve as usize, segment.span as usize);
            let [from, to] = [edge.a, edge.b].map(|point| segment.parameter(point));
            let next = Stretch { curve, span, from, to };
            match ring.last_mut() {
                _ if from == to => {}
                Some(last) if follows(last, &next) => last.to = to,
                _ => ring.push(next),
            }
        }
        if let [first, .., last] = &mut ring[..]
            && follows(last, first)
        {
            first.from = last.from;
            ring.pop();
        }
        ring
    }

    /// Refuses polygons that cross so often that their boundary would take long to find.
    fn count_crossings(&self, budget: &mut Budget) -> Result<()> {
        if self.segments.is_empty() {
            return Ok(());
        }
        // Copies of a segment are one segment to i_overlay.
        let ends = |segment: &Segment| segment.ends.map(|end| [end.x, end.y]);
        let mut distinct: Vec<_> =
            self.segments.iter().map(ends).map(|[a, b]| [a.min(b), a.max(b)]).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let width =
            distinct.iter().map(|[_, right]| right[0]).max().unwrap_or(0) - distinct[0][0][0];
        let travel: f64 = distinct.iter().map(|[left, right]| (right[0] - left[0]) as f64).sum();
        TRAVEL.check(travel / width.max(1) as f64)?;
        let line = |ends: [[i64; 2]; 2]| {
            let [from, to] = ends.map(|end| end.map(|at| at as f64));
            Line::new(from, to)
        };
        let tree = RTree::bulk_load(distinct.into_iter().map(line).collect());
        // Segments that lie along one another are cut too, so they count as crossing.
        let straddles = |a: &Line<[f64; 2]>, b: &Line<[f64; 2]>| {
            let from_start = |[x, y]: [f64; 2]| Vec2::new(x - a.from[0], y - a.from[1]);
            let along = from_start(a.to);
            along.cross(from_start(b.from)) * along.cross(from_start(b.to)) <= 0.0
        };
        // Every segment meets itself and the two beside it. The limit on segments allows for that.
        let mut usual = 3 * tree.size();
        for (a, b) in tree.intersection_candidates_with_other_tree(&tree) {
            let share_an_end = [a.from, a.to].iter().any(|end| [b.from, b.to].contains(end));
            if share_an_end && usual > 0 {
                usual -= 1;
            } else {
                budget.spend_pair(!share_an_end && straddles(a, b) && straddles(b, a))?;
            }
        }
        Ok(())
    }
}

impl Segment {
    /// The span's parameter at a point of this segment; exactly 0 and 1 at the span's ends.
    fn parameter(&self, point: IntPoint<i64>) -> f64 {
        let [start, end] = self.ends;
        let from_start =
            |p: IntPoint<i64>| Vec2::new((p.x - start.x) as f64, (p.y - start.y) as f64);
        let share = from_start(point).dot(from_start(end)) / from_start(end).hypot2();
        (f64::from(self.step) + share.clamp(0.0, 1.0)) / f64::from(self.steps)
    }
}
