//! Flattening only what one window of a picture shows, so that bands are independent and the
//! segments of the whole picture are never in memory.

use std::sync::Arc;

use kurbo::{Point, Rect};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::clip::Polygons;
use super::pixels::ToPixels;
use super::segments::{Flattener, Vertices};
use crate::error::Result;
use crate::outline::{Curve, Placed, bounding_box};

/// Spans, boxes or parts that are culled together.
const CHUNK: usize = 16;

/// A bounding volume hierarchy: boxes round each chunk of a curve's spans, round each chunk of
/// those, and so on up to one.
#[derive(Debug)]
struct Boxes {
    whole: Rect,
    levels: Vec<Vec<Rect>>,
}

impl Boxes {
    fn new(curve: &Curve) -> Self {
        /// Fewer chunks than this are not worth a second thread.
        const SHARED: usize = 512;
        let count = curve.span_count();
        let hull = |chunk: usize| {
            let spans = chunk * CHUNK..count.min((chunk + 1) * CHUNK);
            union(spans.map(|index| curve.span(index).hull()))
        };
        let lowest: Vec<Rect> = match count.div_ceil(CHUNK) {
            few @ ..SHARED => (0..few).map(hull).collect(),
            many => (0..many).into_par_iter().map(hull).collect(),
        };
        let higher = |lower: &Vec<Rect>| {
            let chunks = lower.chunks(CHUNK).map(|boxes| union(boxes.iter().copied()));
            (lower.len() > 1).then(|| chunks.collect())
        };
        let levels: Vec<_> = std::iter::successors(Some(lowest), higher).collect();
        Self { whole: levels[levels.len() - 1][0], levels }
    }
}

fn union(boxes: impl Iterator<Item = Rect>) -> Rect {
    bounding_box(boxes.flat_map(|Rect { x0, y0, x1, y1 }| [Point::new(x0, y0), Point::new(x1, y1)]))
}

/// The curves that copies of a glyph share.
#[derive(Debug)]
struct Outline {
    curves: Arc<[Curve]>,
    boxes: Vec<Boxes>,
    whole: Rect,
    /// The first part that uses it.
    first_use: usize,
}

/// An outline in its place.
#[derive(Debug)]
pub(crate) struct Part {
    /// In pixels.
    pub(crate) bounds: Rect,
    /// Which of the distinct outlines it is.
    pub(crate) outline: usize,
    pub(crate) to_pixels: ToPixels,
}

/// The closed curves of one fill, ready to be flattened window by window.
#[derive(Debug)]
pub(crate) struct Outlines {
    distinct: Vec<Outline>,
    parts: Vec<Part>,
    /// A box round each chunk of the parts.
    chunks: Vec<Rect>,
    tolerance: f64,
    fills_open: bool,
}

impl Outlines {
    /// `tolerance` is in pixels. Open curves are left out, unless `fills_open`.
    pub(crate) fn new(
        placed: &[Placed],
        to_pixels: ToPixels,
        tolerance: f64,
        fills_open: bool,
    ) -> Self {
        let (mut known, mut distinct) = (FxHashMap::default(), Vec::new());
        let mut parts = Vec::with_capacity(placed.len());
        for Placed { curves, offset } in placed {
            let outline = *known.entry(curves.as_ptr()).or_insert_with(|| {
                let boxes: Vec<_> = curves.iter().map(Boxes::new).collect();
                let whole = union(boxes.iter().map(|boxes| boxes.whole));
                let (curves, first_use) = (curves.clone(), parts.len());
                distinct.push(Outline { curves, boxes, whole, first_use });
                distinct.len() - 1
            });
            let to_pixels = to_pixels.after(*offset);
            parts.push(Part {
                bounds: to_pixels.rect(distinct[outline].whole),
                outline,
                to_pixels,
            });
        }
        let chunks = parts.chunks(CHUNK).map(|parts| union(parts.iter().map(|part| part.bounds)));
        Self { chunks: chunks.collect(), distinct, parts, tolerance, fills_open }
    }

    /// The number of distinct outlines.
    pub(crate) fn distinct(&self) -> usize {
        self.distinct.len()
    }

    /// A box round all the parts, in pixels.
    pub(crate) fn bounds(&self) -> Rect {
        union(self.chunks.iter().copied())
    }

    pub(crate) fn curves(&self, part: &Part) -> &[Curve] {
        &self.distinct[part.outline].curves
    }

    /// The first part with the same outline as this one.
    pub(crate) fn first_use(&self, part: &Part) -> &Part {
        &self.parts[self.distinct[part.outline].first_use]
    }

    /// The parts whose bounds reach a window.
    pub(crate) fn parts(&self, window: Rect) -> impl Iterator<Item = &Part> {
        let chunks = self.parts.chunks(CHUNK).zip(&self.chunks);
        let near = chunks.filter(move |(_, bounds)| bounds.overlaps(window));
        near.flat_map(|(parts, _)| parts).filter(move |part| part.bounds.overlaps(window))
    }

    /// Replaces `out` with polygons that fill `window` as the `parts` do, and do not leave it.
    pub(crate) fn flatten(&self, parts: &[&Part], window: Rect, out: &mut Polygons) -> Result<()> {
        out.clear();
        let tolerance = self.tolerance;
        let flattener = Flattener { tolerance, vertices: Vertices::Balanced, view: Some(window) };
        for Part { outline, to_pixels, .. } in parts {
            let Outline { curves, boxes, .. } = &self.distinct[*outline];
            for (curve, boxes) in curves.iter().zip(boxes) {
                let bounds = to_pixels.rect(boxes.whole);
                if (curve.is_closed() || self.fills_open) && bounds.overlaps(window) {
                    if !curve.is_closed() {
                        out.points.push(to_pixels.point(curve.span(0).start));
                    }
                    let all = boxes.levels.len() - 1;
                    Culler { curve, boxes, to_pixels, flattener, window }.add(all, 0, out)?;
                    out.close_within(bounds.inflate(tolerance, tolerance), window);
                }
            }
        }
        Ok(())
    }
}

/// Flattens one curve for one window, and passes over the boxes that it does not show.
struct Culler<'a> {
    curve: &'a Curve,
    boxes: &'a Boxes,
    to_pixels: &'a ToPixels,
    flattener: Flattener,
    window: Rect,
}

impl Culler<'_> {
    /// Adds the vertices of the spans in one box, or only their last if the box is out of sight.
    fn add(&self, level: usize, index: usize, out: &mut Polygons) -> Result<()> {
        let Self { curve, boxes, to_pixels, flattener, window } = *self;
        if !to_pixels.rect(boxes.levels[level][index]).overlaps(window) {
            let end = curve.span_count().min((index + 1) * CHUNK.pow(level as u32 + 1));
            out.points.push(to_pixels.point(curve.span(end - 1).end));
            return Ok(());
        }
        let inside = |count: usize| index * CHUNK..count.min((index + 1) * CHUNK);
        match level.checked_sub(1) {
            Some(lower) => {
                inside(boxes.levels[lower].len()).try_for_each(|index| self.add(lower, index, out))
            }
            None => inside(curve.span_count()).try_for_each(|index| {
                flattener.span(&to_pixels.span(&curve.span(index)), &mut out.points)
            }),
        }
    }
}
