//! Coverage from tiny-skia, oversampled.
//!
//! tiny-skia samples 4×4 points in a pixel, which gives a level edge only five greys and can miss a
//! thin bar altogether. Drawing four times as large and averaging makes that 16×16.

use kurbo::Rect;
use tiny_skia::{IntSize, Mask, PathBuilder, Transform};

use crate::error::{Error, Result};
use crate::flatten::Polygons;
use crate::outline::FillRule;

const OVERSAMPLING: usize = 4;

/// The memory for one tile.
#[derive(Default)]
pub(super) struct Skia {
    samples: Vec<u8>,
    levels: Vec<u8>,
}

impl Skia {
    /// The coverage of `tile`, a small box of whole pixels that holds `polygons`.
    pub(super) fn cover(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        tile: Rect,
    ) -> Result<&[u8]> {
        let (width, height) = (tile.width() as usize, tile.height() as usize);
        let stride = width * OVERSAMPLING;
        let mut samples = std::mem::take(&mut self.samples);
        samples.clear();
        samples.resize(stride * height * OVERSAMPLING, 0);
        let mut mask = IntSize::from_wh(stride as u32, (height * OVERSAMPLING) as u32)
            .and_then(|size| Mask::from_vec(samples, size))
            .ok_or_else(|| Error::invalid("tiny-skia refused a tile"))?;

        let mut path = PathBuilder::with_capacity(polygons.points.len(), polygons.points.len());
        for polygon in polygons.iter() {
            for (index, &point) in polygon.iter().enumerate() {
                let at = (point - tile.origin()) * OVERSAMPLING as f64;
                if index == 0 {
                    path.move_to(at.x as f32, at.y as f32);
                } else {
                    path.line_to(at.x as f32, at.y as f32);
                }
            }
            path.close();
        }
        let rule = match rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        if let Some(path) = path.finish() {
            mask.fill_path(&path, rule, true, Transform::identity());
        }
        self.samples = mask.take();

        self.levels.resize(width * height, 0);
        downsample(&self.samples, width, &mut self.levels);
        Ok(&self.levels)
    }
}

/// Averages each square of 4×4 samples.
fn downsample(samples: &[u8], width: usize, out: &mut [u8]) {
    /// Picks two of a word's four bytes, with room beside each to add in.
    const ALTERNATE: u32 = 0x00ff_00ff;
    let (words, _) = samples.as_chunks::<OVERSAMPLING>();
    for (rows, out) in words.chunks_exact(width * OVERSAMPLING).zip(out.chunks_exact_mut(width)) {
        let rows: [_; OVERSAMPLING] = std::array::from_fn(|row| &rows[row * width..][..width]);
        for (x, pixel) in out[..width].iter_mut().enumerate() {
            let words = rows.map(|row| u32::from_ne_bytes(row[x]));
            let halves: u32 =
                words.iter().map(|word| (word & ALTERNATE) + (word >> 8 & ALTERNATE)).sum();
            *pixel = (((halves & 0xffff) + (halves >> 16) + 8) / 16) as u8;
        }
    }
}
