//! The order in which to cut: a contour comes after all that lies inside it.

use kurbo::Vec2;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::curve::Curve;
use super::span::envelope;

/// The indexes of some curves, each with its offset, in their order but with inner ones first.
///
/// What lies inside a ring has its box inside the ring's box, and less area. So no test of the curves
/// themselves is needed: at a ring's turn, all that is left in its box goes, the smallest first.
pub(crate) fn inner_first(curves: &[(&Curve, Vec2)]) -> Vec<usize> {
    /// As a share of a ring's size; for inner curves that touch it.
    const SLACK: f64 = 1e-3;
    let boxes: Vec<_> = curves.iter().map(|(curve, offset)| curve.bounds() + *offset).collect();
    let boxed = |index| GeomWithData::new(Rectangle::from(envelope(boxes[index])), index);
    let mut waiting = RTree::bulk_load((0..curves.len()).map(boxed).collect());
    let (mut order, mut is_done) = (Vec::with_capacity(curves.len()), vec![false; curves.len()]);
    for index in 0..curves.len() {
        if is_done[index] {
            continue;
        }
        let first = order.len();
        let slack = SLACK * boxes[index].size().min_side();
        let around = envelope(boxes[index].inflate(slack, slack));
        order.extend(waiting.drain_in_envelope(around).map(|found| found.data));
        order[first..].iter().for_each(|&inner| is_done[inner] = true);
        order[first..].sort_by_cached_key(|&inner| {
            let curve = curves[inner].0;
            let area = if curve.is_closed() { curve.area().abs() } else { 0.0 };
            // Without their last digits, equal holes keep their order.
            (area.to_bits().wrapping_add(1 << 19) >> 20, inner)
        });
    }
    order
}
