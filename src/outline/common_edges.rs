//! Edges that lie along earlier ones, as where two parts touch.

use kurbo::Point;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::curve::{Curve, Role};
use super::label::Purpose;
use super::span::{Span, envelope};
use crate::error::Result;
use crate::limits::Limit;

const PAIRS: Limit = Limit::new(20_000_000, "pairs of nearby edges in the search for shared ones");

/// A span, by the index of its curve and its own.
type Place = (usize, usize);

/// The spans of some curves, in a tree of their boxes.
pub(crate) struct Edges<'a> {
    curves: &'a [Curve],
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, Place>>,
    /// The pairs of edges visited so far, each of which is met from both sides.
    pub(super) pairs: usize,
}

impl<'a> Edges<'a> {
    pub(crate) fn new(curves: &'a [Curve]) -> Self {
        let boxed = curves.iter().enumerate().flat_map(|(at, curve)| {
            let spans = curve.spans().enumerate();
            spans.map(move |(index, span)| {
                GeomWithData::new(envelope(span.hull()).into(), (at, index))
            })
        });
        Self { curves, tree: RTree::bulk_load(boxed.collect()), pairs: 0 }
    }

    /// Whether the whole of a curve is within `tolerance` of the edges.
    pub(crate) fn cover(&mut self, curve: &Curve, tolerance: f64) -> Result<bool> {
        /// In tolerances. [`along`] passes over an overlap of up to 4, which leaves a gap.
        const GAP: f64 = 5.0;
        for span in curve.spans() {
            if self.stretches(&span, tolerance, GAP, |_| true)? != [(0.0, 1.0, true)] {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A span in stretches, and whether each lies along one of the `chosen` edges. Gaps of up to
    /// `slack` times the tolerance are passed over.
    fn stretches(
        &mut self,
        span: &Span,
        tolerance: f64,
        slack: f64,
        chosen: impl Fn(Place) -> bool,
    ) -> Result<Vec<(f64, f64, bool)>> {
        let mut shared = Vec::new();
        let near = envelope(span.hull().inflate(tolerance, tolerance));
        for found in self.tree.locate_in_envelope_intersecting(near) {
            self.pairs += 1;
            if self.pairs > 2 * PAIRS.most {
                return Err(PAIRS.exceeded());
            } else if chosen(found.data) {
                let (curve, index) = found.data;
                shared.extend(along(span, &self.curves[curve].span(index), tolerance));
                if shared.last() == Some(&[0.0, 1.0]) {
                    break;
                }
            }
        }
        Ok(stretches(shared, slack * tolerance / size(span)))
    }
}

/// Each curve in stretches, and whether each is within `tolerance` of an earlier curve. An engraved
/// line is never the same edge as a cut one.
pub(crate) fn divide(curves: &[Curve], tolerance: f64) -> Result<Vec<(bool, Curve)>> {
    let is_engraved = |(at, index): Place| {
        let labels = curves[at].origin(index).labels.all();
        !labels.is_empty() && labels.iter().all(|label| label.purpose == Purpose::Engrave)
    };
    let (mut edges, mut divided) = (Edges::new(curves), Vec::with_capacity(curves.len()));
    for (at, curve) in curves.iter().enumerate() {
        let mut marked = Curve::with_capacity(curve.span_count(), curve.is_closed());
        let mut is_shared = Vec::new();
        for (index, span) in curve.spans().enumerate() {
            let is_rival =
                |other: Place| other.0 < at && is_engraved(other) == is_engraved((at, index));
            marked.stand_for(curve.origin(index));
            for (from, to, is_along) in edges.stretches(&span, tolerance, 1.0, is_rival)? {
                marked.push(Role::Corner, span.part(from, to));
                is_shared.push(is_along);
            }
        }
        divided.extend(marked.chunks(|span| Some(is_shared[span])));
    }
    Ok(divided)
}

/// The range from 0 to 1 in stretches that are covered by `ranges` or not. Gaps of up to `slack`
/// count as covered.
fn stretches(mut ranges: Vec<[f64; 2]>, slack: f64) -> Vec<(f64, f64, bool)> {
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut all, mut reach) = (Vec::<(f64, f64, bool)>::new(), 0.0);
    for [from, to] in ranges {
        match all.last_mut() {
            Some(last) if from <= reach + slack => last.1 = to.max(reach),
            None if from <= slack => all.push((0.0, to, true)),
            _ => all.extend([(reach, from, false), (from, to, true)]),
        }
        reach = to.max(reach);
    }
    match all.last_mut() {
        Some(last) if reach + slack >= 1.0 => last.1 = 1.0,
        _ => all.push((reach, 1.0, false)),
    }
    all
}

/// The parameters between which a span lies along another. Such a stretch begins and ends where
/// one of the two does.
fn along(span: &Span, other: &Span, tolerance: f64) -> Option<[f64; 2]> {
    let on = |span: &Span, point: Point| {
        let u = span
            .hull()
            .inflate(tolerance, tolerance)
            .contains(point)
            .then(|| nearest(span, point))?;
        (span.point(u).distance(point) <= tolerance).then_some(u)
    };
    let own = [0.0, 1.0].map(|u| on(other, span.point(u)).map(|_| u));
    let others = [other.start, other.end].map(|end| on(span, end));
    let ends = own.into_iter().chain(others).flatten();
    let [from, to] = ends.fold([1.0, 0.0], |[from, to]: [f64; 2], u| [from.min(u), to.max(u)]);
    // Edges that only cross or touch are this near for a little way too.
    let is_whole = [own, others].iter().any(|ends| ends.iter().all(Option::is_some));
    let is_long = is_whole && from < to || (to - from) * size(span) > 4.0 * tolerance;
    let stays = |share: f64| on(other, span.point(from + share * (to - from))).is_some();
    (is_long && [0.5, 0.2, 0.8].into_iter().all(stays)).then_some([from, to])
}

/// The parameter nearest to a point that is close to the span, by the Gauss-Newton method.
fn nearest(span: &Span, point: Point) -> f64 {
    let (starts, steps) = if span.is_line() { (1, 1) } else { (8, 6) };
    let guesses = (0..starts).map(|step| (f64::from(step) + 0.5) / f64::from(starts));
    let away = |u: &f64| span.point(*u).distance_squared(point);
    let guess = guesses.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0.5);
    (0..steps).fold(guess, |u, _| {
        let velocity = span.derivative(u);
        let step = (point - span.point(u)).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE);
        (u + step).clamp(0.0, 1.0)
    })
}

/// About the span's length.
fn size(span: &Span) -> f64 {
    span.hull().size().to_vec2().length()
}
