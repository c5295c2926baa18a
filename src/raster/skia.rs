//! Coverage from tiny-skia, oversampled.
//!
//! tiny-skia samples 4×4 points in a pixel, which gives a horizontal edge only five greys and can miss a
//! thin bar altogether. Drawing four times as large and averaging makes that 16×16. It is given only
//! small boxes of clipped line segments, since it fails on large coordinates and flattens coarsely.

use kurbo::{Point, Rect};
use tiny_skia::{IntSize, Mask, PathBuilder, Transform};

use crate::error::{Error, Result};
use crate::flatten::Polygons;
use crate::outline::FillRule;

const OVERSAMPLING: usize = 4;

/// Each pixel costs 16 bytes of samples, so it pays to look closely for plain boxes.
const WIDEST: f64 = 256.0;
const TALLEST: f64 = 64.0;

/// For each sliver in a row tiny-skia may walk the whole row, so boxes with more points than this are
/// made far narrower.
const CROWDED: usize = 1500;
const WIDEST_CROWDED: f64 = 8.0;

/// The memory for one area.
#[derive(Default)]
pub(super) struct Skia {
    /// The coverage of the whole area, row after row.
    levels: Vec<u8>,
    samples: Vec<u8>,
    path: PathBuilder,
    spare: Vec<Polygons>,
}

#[derive(Clone, Copy)]
struct Request {
    whole: Rect,
    rule: FillRule,
    smooth: bool,
}

impl Skia {
    /// The coverage of `area`, a box of whole pixels that holds `polygons`. Unless it is to be
    /// `smooth`, each pixel is sampled at its centre.
    pub(super) fn cover(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        smooth: bool,
        area: Rect,
    ) -> Result<&[u8]> {
        self.levels.clear();
        self.levels.resize(area.area() as usize, 0);
        self.halve(polygons, area, Request { whole: area, rule, smooth })?;
        Ok(&self.levels)
    }

    /// Halves `area` until its pieces are blank, solid, or small enough for tiny-skia.
    fn halve(&mut self, polygons: &Polygons, area: Rect, request: Request) -> Result<()> {
        if let Some(winding) = plain_winding(polygons, area) {
            if request.rule.is_inside(winding) {
                rows(&mut self.levels, request.whole, area).for_each(|row| row.fill(255));
            }
            return Ok(());
        }
        let widest = if polygons.points.len() > CROWDED { WIDEST_CROWDED } else { WIDEST };
        let Point { x, y } = area.center().round();
        let halves = if area.height() > TALLEST {
            [Rect { y1: y, ..area }, Rect { y0: y, ..area }]
        } else if area.width() > widest {
            [Rect { x1: x, ..area }, Rect { x0: x, ..area }]
        } else {
            return self.sample(polygons, area, request);
        };
        let mut part = self.spare.pop().unwrap_or_default();
        for half in halves {
            polygons.clip(area, half, &mut part);
            self.halve(&part, half, request)?;
        }
        self.spare.push(part);
        Ok(())
    }

    fn sample(&mut self, polygons: &Polygons, area: Rect, request: Request) -> Result<()> {
        let factor = if request.smooth { OVERSAMPLING } else { 1 };
        let (width, height) = (area.width() as usize * factor, area.height() as usize * factor);
        let mut samples = std::mem::take(&mut self.samples);
        samples.clear();
        samples.resize(width * height, 0);
        let mut mask = IntSize::from_wh(width as u32, height as u32)
            .and_then(|size| Mask::from_vec(samples, size))
            .ok_or_else(|| Error::invalid("tiny-skia refused a tile"))?;

        let mut path = std::mem::take(&mut self.path);
        for polygon in polygons.iter() {
            for (index, &point) in polygon.iter().enumerate() {
                let at = (point - area.origin()) * factor as f64;
                if index == 0 {
                    path.move_to(at.x as f32, at.y as f32);
                } else {
                    path.line_to(at.x as f32, at.y as f32);
                }
            }
            path.close();
        }
        let rule = match request.rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        if let Some(path) = path.finish() {
            mask.fill_path(&path, rule, request.smooth, Transform::identity());
            self.path = path.clear();
        }
        self.samples = mask.take();

        let samples = self.samples.chunks_exact(width * factor);
        for (out, samples) in rows(&mut self.levels, request.whole, area).zip(samples) {
            if request.smooth { downsample(samples, out) } else { out.copy_from_slice(samples) }
        }
        Ok(())
    }
}

/// The rows of `area` in the `levels` of the `whole`.
fn rows(levels: &mut [u8], whole: Rect, area: Rect) -> impl Iterator<Item = &mut [u8]> {
    let Rect { x0, y0, x1, y1 } = area - whole.origin().to_vec2();
    let rows = levels.chunks_exact_mut(whole.width() as usize).take(y1 as usize).skip(y0 as usize);
    rows.map(move |row| &mut row[x0 as usize..x1 as usize])
}

/// The winding number of all of `area`, which has one when all the edges run along its border.
fn plain_winding(polygons: &Polygons, area: Rect) -> Option<i32> {
    let mut along_top = 0.0;
    for [a, b] in polygons.edges() {
        let on = |side: f64, of: fn(Point) -> f64| of(a) == side && of(b) == side;
        if on(area.y0, |p| p.y) {
            along_top += b.x - a.x;
        } else if !(on(area.y1, |p| p.y) || on(area.x0, |p| p.x) || on(area.x1, |p| p.x)) {
            return None;
        }
    }
    Some((along_top / area.width()).round() as i32)
}

/// Averages each square in four rows of samples.
fn downsample(samples: &[u8], out: &mut [u8]) {
    /// Picks two of a word's four bytes, with room beside each to add in.
    const ALTERNATE: u32 = 0x00ff_00ff;
    let ((words, _), width) = (samples.as_chunks::<OVERSAMPLING>(), out.len());
    let rows: [_; OVERSAMPLING] = std::array::from_fn(|row| &words[row * width..][..width]);
    for (x, pixel) in out.iter_mut().enumerate() {
        let words = rows.map(|row| u32::from_ne_bytes(row[x]));
        let halves: u32 =
            words.iter().map(|word| (word & ALTERNATE) + (word >> 8 & ALTERNATE)).sum();
        *pixel = (((halves & 0xffff) + (halves >> 16) + 8) / 16) as u8;
    }
}
