//! What an offset does away with, found from the stretches of the raw offset that are left.

use kurbo::Point;

use crate::outline::curve::Curve;
use crate::outline::union::Stretch;

/// A dead end is reported if it was this many offsets deep, as a corner of under 20° is.
const DEEP: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    /// Nothing is left of a ring.
    Ring,
    /// Two stretches of outline have met, so that regions are joined or parted.
    Neck,
    /// A narrow dead end is gone.
    DeadEnd,
}

/// The losses and their places. `raw` holds the raw offset of each of the `rings`, and `kept` its
/// stretches along each ring of the result.
pub(super) fn find(
    rings: &[&Curve],
    raw: &[Curve],
    kept: &[Vec<Stretch>],
    distance: f64,
) -> Vec<(Loss, Point)> {
    let mut in_order: Vec<(usize, usize)> = kept
        .iter()
        .enumerate()
        .flat_map(|(ring, all)| (0..all.len()).map(move |at| (ring, at)))
        .collect();
    let stretch = |(ring, at): (usize, usize)| kept[ring][at];
    let key = |place| (stretch(place).curve, stretch(place).span, stretch(place).from);
    in_order.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));

    let (mut losses, mut is_left) = (Vec::new(), vec![false; raw.len()]);
    let mut necks: Vec<Point> = Vec::new();
    for along in in_order.chunk_by(|&a, &b| stretch(a).curve == stretch(b).curve) {
        let curve = &raw[stretch(along[0]).curve];
        is_left[stretch(along[0]).curve] = true;
        for (&(ring, at), &next) in along.iter().zip(along.iter().cycle().skip(1)) {
            let (before, after) = (kept[ring][at], stretch(next));
            let [left, rejoined] = [(before.span, before.to), (after.span, after.from)]
                .map(|(span, u)| curve.span(span).point(u));
            if next != (ring, (at + 1) % kept[ring].len()) {
                // The result goes on along another stretch, so the raw ring has met something.
                necks.push(left.midpoint(rejoined));
                continue;
            }
            let count = curve.span_count();
            let skipped = (before.span + 1
                ..=before.span + (after.span + count - before.span) % count)
                .map(|span| curve.span(span % count).start);
            let deepest = skipped.max_by(|a, b| a.distance(left).total_cmp(&b.distance(left)));
            let deepest = deepest.filter(|deepest| deepest.distance(left) > DEEP * distance.abs());
            losses.extend(deepest.map(|deepest| (Loss::DeadEnd, deepest.midpoint(left))));
        }
    }
    // Each neck is met from both of its sides, at the same point but for rounding. The cells that
    // tell necks apart are shifted, so that a round coordinate is not on the edge of one.
    const SHIFT: f64 = 0.382;
    let cell =
        |point: &Point| [point.x, point.y].map(|at| (at / distance.abs() + SHIFT).floor() as i64);
    necks.sort_by_key(cell);
    necks.dedup_by_key(|point| cell(point));
    losses.extend(necks.into_iter().map(|point| (Loss::Neck, point)));
    let gone = rings.iter().zip(is_left).filter(|(_, is_left)| !is_left);
    losses.extend(gone.map(|(curve, _)| (Loss::Ring, curve.bounds().center())));
    losses
}
