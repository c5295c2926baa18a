//! Flattening only what one window of a picture shows, so that bands are independent and the
//! segments of the whole picture are never in memory.

use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::clip::Polygons;
use super::segments::{Flattener, Vertices};
use crate::error::Result;
use crate::outline::{Curve, Placed, Span};

/// The map from drawing units, y up, to pixels, y down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ToPixels {
    /// The top left corner of the picture. It is subtracted first, which loses nothing near it.
    pub(crate) origin: Point,
    pub(crate) scale: f64,
}

impl ToPixels {
    /// The map for geometry that is yet to be moved by `offset`.
    pub(crate) fn after(self, offset: Vec2) -> Self {
        Self { origin: self.origin - offset, ..self }
    }

    #[inline]
    fn vector(&self, v: Vec2) -> Vec2 {
        Vec2::new(v.x * self.scale, v.y * -self.scale)
    }

    #[inline]
    pub(crate) fn point(&self, p: Point) -> Point {
        self.vector(p - self.origin).to_point()
    }

    #[inline]
    pub(crate) fn span(&self, span: &Span) -> Span {
        span.map(|p| self.point(p), |v| self.vector(v))
    }

    #[inline]
    fn rect(&self, r: Rect) -> Rect {
        let (a, b) = (self.point(Point::new(r.x0, r.y1)), self.point(Point::new(r.x1, r.y0)));
        Rect::new(a.x, a.y, b.x, b.y)
    }
}

/// Spans that are culled together.
const CHUNK: usize = 32;

/// Boxes round a curve and round each chunk of its spans.
#[derive(Debug)]
struct Boxes {
    whole: Rect,
    chunks: Vec<Rect>,
}

impl Boxes {
    fn new(curve: &Curve) -> Self {
        /// Fewer chunks than this are not worth a second thread.
        const SHARED: usize = 256;
        let count = curve.span_count();
        let hull = |chunk: usize| {
            let spans = chunk * CHUNK..count.min((chunk + 1) * CHUNK);
            union(spans.map(|index| curve.span(index).hull()))
        };
        let chunks: Vec<Rect> = match count.div_ceil(CHUNK) {
            few @ ..SHARED => (0..few).map(hull).collect(),
            many => (0..many).into_par_iter().map(hull).collect(),
        };
        Self { whole: union(chunks.iter().copied()), chunks }
    }
}

fn union(boxes: impl Iterator<Item = Rect>) -> Rect {
    boxes.reduce(|a, b| a.union(b)).unwrap_or_default()
}

#[derive(Debug)]
struct Part {
    /// In pixels.
    bounds: Rect,
    to_pixels: ToPixels,
    curves: Arc<[Curve]>,
    boxes: Arc<[Boxes]>,
}

/// The closed curves of one fill, ready to be flattened window by window.
#[derive(Debug)]
pub(crate) struct Outlines {
    parts: Vec<Part>,
    tolerance: f64,
}

impl Outlines {
    /// `tolerance` is in pixels.
    pub(crate) fn new(placed: &[Placed], to_pixels: ToPixels, tolerance: f64) -> Self {
        let mut known = FxHashMap::<*const Curve, (Rect, Arc<[Boxes]>)>::default();
        let parts = placed.iter().map(|Placed { curves, offset }| {
            let (whole, boxes) = known.entry(curves.as_ptr()).or_insert_with(|| {
                let boxes: Arc<[Boxes]> = curves.iter().map(Boxes::new).collect();
                (union(boxes.iter().map(|b| b.whole)), boxes)
            });
            let to_pixels = to_pixels.after(*offset);
            Part {
                bounds: to_pixels.rect(*whole),
                to_pixels,
                curves: curves.clone(),
                boxes: boxes.clone(),
            }
        });
        Self { parts: parts.collect(), tolerance }
    }

    /// Replaces `out` with polygons that fill `window` as the curves do, and do not leave it.
    pub(crate) fn flatten(&self, window: Rect, out: &mut Polygons) -> Result<()> {
        out.clear();
        let Self { ref parts, tolerance } = *self;
        let flattener = Flattener { tolerance, vertices: Vertices::Balanced, view: Some(window) };
        for Part { to_pixels, curves, boxes, .. } in
            parts.iter().filter(|p| p.bounds.overlaps(window))
        {
            for (curve, boxes) in curves.iter().zip(boxes.iter()) {
                let bounds = to_pixels.rect(boxes.whole);
                if !curve.is_closed() || !bounds.overlaps(window) {
                    continue;
                }
                for (chunk, &hull) in boxes.chunks.iter().enumerate() {
                    let spans = chunk * CHUNK..curve.span_count().min((chunk + 1) * CHUNK);
                    if to_pixels.rect(hull).overlaps(window) {
                        for index in spans {
                            flattener.span(&to_pixels.span(&curve.span(index)), &mut out.points)?;
                        }
                    } else {
                        out.points.push(to_pixels.point(curve.span(spans.end - 1).end));
                    }
                }
                out.close_within(bounds.inflate(tolerance, tolerance), window);
            }
        }
        Ok(())
    }
}
