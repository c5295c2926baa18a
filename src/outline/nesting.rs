//! Which closed curves lie inside which.

use kurbo::Point;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::crossings::{Search, SegmentTree};
use super::curve::Curve;
use super::shape::FillRule;
use super::span::envelope;
use crate::error::Result;
use crate::limits::Limit;

const PAIRS: Limit = Limit::new(5_000_000, "pairs of contours that lie over one another");

/// A closed curve among others.
struct Ring {
    /// Its place among all the curves.
    index: usize,
    /// Positive if it runs counter-clockwise.
    area: f64,
    tree: SegmentTree,
    /// The smallest ring that holds it, which comes earlier in the list.
    parent: Option<usize>,
}

/// The closed ones of some curves, largest first.
pub(crate) struct Nesting {
    rings: Vec<Ring>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Nesting {
    pub(crate) fn new(curves: &[Curve]) -> Result<Self> {
        let spans = curves.iter().map(Curve::span_count).sum();
        let ring = |(index, curve): (usize, &Curve)| Ring {
            index,
            area: curve.area(),
            tree: SegmentTree::new(curve, spans),
            parent: None,
        };
        let closed = curves.iter().enumerate().filter(|(_, curve)| curve.is_closed());
        let mut rings: Vec<Ring> = closed.map(ring).collect();
        rings.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
        let boxed =
            |(at, ring): (usize, &Ring)| GeomWithData::new(envelope(ring.tree.bounds()).into(), at);
        let boxes = RTree::bulk_load(rings.iter().enumerate().map(boxed).collect());
        let mut nesting = Self { rings, boxes };

        let mut pairs = 0.0;
        for at in 0..nesting.rings.len() {
            let mut larger: Vec<usize> = nesting.neighbours(at).collect();
            // Each pair is met twice.
            pairs += (larger.len() as f64 - 1.0) / 2.0;
            PAIRS.check(pairs).map_err(|_| PAIRS.exceeded())?;
            larger.retain(|&other| other < at);
            larger.sort_unstable();
            let Ring { area, tree, .. } = &nesting.rings[at];
            let parent = larger.into_iter().rfind(|&outer| {
                let outer = &nesting.rings[outer];
                let slack = 1e-3 * tree.bounds().size().max_side();
                outer.area.abs() > area.abs() * (1.0 + 1e-9)
                    && outer.tree.bounds().inflate(slack, slack).contains_rect(tree.bounds())
                    && outer.tree.holds(tree)
            });
            nesting.rings[at].parent = parent;
        }
        Ok(nesting)
    }

    /// Turns curves round where needed, so that under the non-zero rule a ring inside another is
    /// its hole, and rings that only overlap are filled as one.
    pub(crate) fn orient(&self, curves: &mut [Curve]) {
        let mut counter_clockwise = Vec::<bool>::with_capacity(self.rings.len());
        for ring in &self.rings {
            let wanted = ring.parent.map_or(self.rings[0].area >= 0.0, |at| !counter_clockwise[at]);
            if wanted != (ring.area >= 0.0) {
                curves[ring.index] = curves[ring.index].reversed();
            }
            counter_clockwise.push(wanted);
        }
    }

    /// The places of the curves that lie inside no other.
    pub(crate) fn outermost(&self) -> impl Iterator<Item = usize> {
        self.rings.iter().filter(|ring| ring.parent.is_none()).map(|ring| ring.index)
    }

    /// The filled area, if nothing crosses.
    pub(crate) fn area(&self, rule: FillRule) -> f64 {
        let (mut windings, mut area) = (Vec::<i32>::with_capacity(self.rings.len()), 0.0);
        for ring in &self.rings {
            let outside = ring.parent.map_or(0, |at| windings[at]);
            let inside = outside + if ring.area >= 0.0 { 1 } else { -1 };
            let [inside_counts, outside_counts] =
                [inside, outside].map(|w| f64::from(rule.is_inside(w)));
            area += (inside_counts - outside_counts) * ring.area.abs();
            windings.push(inside);
        }
        area
    }

    /// Whether any ring crosses another or itself.
    pub(crate) fn has_crossing(&self) -> bool {
        self.rings.iter().any(|ring| ring.tree.first_crossing().is_some())
            || self.first_crossing().is_some()
    }

    /// A point at which two rings cross or touch, and the places of their curves.
    pub(crate) fn first_crossing(&self) -> Option<(Point, [usize; 2])> {
        let mut search = Search::new(1, self.rings.iter().map(|ring| ring.tree.len()).sum());
        for (at, ring) in self.rings.iter().enumerate() {
            for other in
                self.neighbours(at).filter(|&other| other < at).map(|other| &self.rings[other])
            {
                search.between(&other.tree, &ring.tree);
                if let Some(crossing) = search.found.first() {
                    let pair = [ring.index.min(other.index), ring.index.max(other.index)];
                    return Some((crossing.point, pair));
                } else if search.is_over() {
                    return None;
                }
            }
        }
        None
    }

    /// The rings whose boxes meet this one's, itself among them.
    fn neighbours(&self, at: usize) -> impl Iterator<Item = usize> {
        let bounds = envelope(self.rings[at].tree.bounds());
        self.boxes.locate_in_envelope_intersecting(bounds).map(|found| found.data)
    }
}
