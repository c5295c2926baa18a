//! Contours that are the same line, though they may be made of different pieces.

use kurbo::Rect;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::common_edges::Edges;
use super::curve::Curve;
use crate::error::Result;

/// How far apart twins may be, as a share of their size. It allows for rounded coordinates, and for
/// a circle made of four cubics.
const APART: f64 = 2e-4;

/// How many contours with the same box a contour is compared with.
const MOST_RIVALS: usize = 8;

/// For each contour that has a box, the earlier one that it repeats, if any. `curve` gives a
/// contour within a tolerance, and is asked only for those whose boxes are alike.
pub(crate) fn find(
    boxes: &[Option<Rect>],
    curve: impl Fn(usize, f64) -> Result<Curve>,
) -> Result<Vec<Option<usize>>> {
    let sides = |bounds: Rect| [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
    let boxed = || boxes.iter().enumerate().filter_map(|(index, bounds)| Some((index, (*bounds)?)));
    let tree = RTree::bulk_load(boxed().map(|(at, b)| GeomWithData::new(sides(b), at)).collect());
    let mut twins = vec![None; boxes.len()];
    // All the comparisons count towards one limit.
    let mut pairs = 0;
    for (index, bounds) in boxed() {
        let Rect { x0, y0, x1, y1 } = bounds;
        let tolerance = APART * bounds.size().min_side().max(1e-3 * (x1 - x0).max(y1 - y0));
        let [low, high] = [-tolerance, tolerance].map(|by| sides(bounds).map(|side| side + by));
        let alike = tree.locate_in_envelope(AABB::from_corners(low, high)).map(|found| found.data);
        let mut rivals: Vec<usize> = alike.take(32 * MOST_RIVALS).collect();
        pairs += rivals.len();
        rivals.retain(|&other| other < index && twins[other].is_none());
        rivals.sort_unstable();
        for other in rivals.into_iter().take(MOST_RIVALS) {
            let pair = [curve(index, 0.01 * tolerance)?, curve(other, 0.01 * tolerance)?];
            let mut covers = |a: usize, b: usize| {
                let mut edges = Edges::new(&pair[a..=a]);
                edges.pairs = pairs + pair[a].span_count();
                let covers = edges.cover(&pair[b], tolerance);
                pairs = edges.pairs;
                covers
            };
            if covers(0, 1)? && covers(1, 0)? {
                twins[index] = Some(other);
                break;
            }
        }
    }
    Ok(twins)
}
