//! A whole picture, drawn in bands. Bands are independent, so any number of threads gives the same
//! pixels.

use std::io::Write;

use kurbo::Rect;
use rayon::prelude::*;

use super::coverage::{self, Coverage};
use super::image::{Image, PixelFormat};
use super::paint::{self, Ramp};
use super::pass::{self, Pass};
use super::png::{self, Header};
use crate::drawing::Drawing;
use crate::error::{Error, Result, positive};
use crate::limits::{IMAGE_PIXELS, Limit, PICTURE_SIDE, STREAMED_PIXELS};
use crate::outline::check_tolerance;
use crate::paint::Color;

/// In pixels. An edge that is off by this much changes a pixel by about one level.
const DEFAULT_TOLERANCE: f64 = 0.004;

/// In pixels. Finer segments than this cannot change a pixel.
const FINEST_TOLERANCE: f64 = 1e-5;

/// The rows of a band.
const BAND: usize = 64;

/// About how many bytes of a streamed picture are drawn while as many are compressed.
const BATCH_BYTES: usize = 16 << 20;

impl Drawing {
    /// Draws the picture in memory, on all of rayon's threads. It is grey if all its colours are.
    pub fn render(&self) -> Result<Image> {
        let picture = Picture::new(self, IMAGE_PIXELS)?;
        let mut data = zeros(picture.row_bytes() * picture.height);
        picture.draw(0, &mut data)?;
        Image::new(picture.width as u32, picture.height as u32, picture.format, data)
    }

    /// Draws the picture and writes it as PNG a few bands at a time, so that it may be far larger
    /// than memory. `progress` is told the rows done and the rows in all.
    pub(crate) fn write_png(
        &self,
        out: &mut dyn Write,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<()> {
        let picture = Picture::new(self, STREAMED_PIXELS)?;
        let Picture { width, height, format, .. } = picture;
        let header = Header {
            dpi: self.dpi,
            small: self.small_png,
            ..Header::new(width as u32, height as u32, format)
        };
        let batch = BAND * (BATCH_BYTES / (BAND * picture.row_bytes())).max(1);
        png::write(out, &header, |rows| {
            let (mut drawn, mut next) = (Vec::new(), Vec::new());
            for top in (0..height).step_by(batch) {
                next.resize(batch.min(height - top) * picture.row_bytes(), 0);
                let mut drawing = Ok(());
                let written = rayon::in_place_scope(|scope| {
                    scope.spawn(|_| drawing = picture.draw(top, &mut next));
                    rows.write_all(&drawn)
                });
                written?;
                drawing?;
                progress(top as u64, height as u64);
                std::mem::swap(&mut drawn, &mut next);
            }
            rows.write_all(&drawn)?;
            progress(height as u64, height as u64);
            Ok(())
        })
    }
}

/// Clears memory on all threads. On one, that takes a tenth of the time of a plain picture.
fn zeros(count: usize) -> Vec<u8> {
    const PAGE: usize = 4096;
    let pages =
        rayon::iter::repeat_n((), count.div_ceil(PAGE)).with_min_len(64).map(|()| [0; PAGE]);
    let mut zeros = pages.collect::<Vec<_>>().into_flattened();
    zeros.truncate(count);
    zeros
}

struct Picture {
    width: usize,
    height: usize,
    format: PixelFormat,
    background: Color,
    passes: Vec<Pass>,
    /// Present if there is exactly one pass.
    ramp: Option<Ramp>,
}

impl Picture {
    fn new(drawing: &Drawing, most_pixels: Limit) -> Result<Self> {
        let frame = drawing.frame()?;
        let too_large = |error| {
            Error::limit(format!("the picture is too large: {error}; {}", drawing.advice_on_size()))
        };
        let width = PICTURE_SIDE.check(frame.size.width).map_err(too_large)?;
        let height = PICTURE_SIDE.check(frame.size.height).map_err(too_large)?;
        most_pixels.check(frame.size.area()).map_err(too_large)?;

        let asked = drawing.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        positive("the tolerance", asked)?;
        check_tolerance(asked / frame.scale, Some(frame.view()))?;
        let (layers, tolerance) = drawing.picture_layers(asked.max(FINEST_TOLERANCE), &frame)?;
        let mut passes = Vec::new();
        for layer in &layers {
            pass::add(layer, &frame, tolerance, drawing.rasterizer, &mut passes)?;
        }

        let background = drawing.background;
        let format = paint::format_for(background, passes.iter().map(|pass| pass.color));
        let ramp = match &passes[..] {
            [only] => Some(Ramp::new(only.color, background, format)?),
            _ => None,
        };
        Ok(Self { width, height, format, background, passes, ramp })
    }

    fn row_bytes(&self) -> usize {
        self.width * self.format.channels()
    }

    /// Draws as many rows as `out` holds, from row `top`, which is the first of a band.
    fn draw(&self, top: usize, out: &mut [u8]) -> Result<()> {
        let mut bands: Vec<_> = out.chunks_mut(BAND * self.row_bytes()).enumerate().collect();
        // A budget is densest in the middle, so starting there makes its refusal quick.
        let middle = bands.len() / 2;
        bands.rotate_left(middle);
        // A bridge hands out the bands one by one, so each thread sets up its memory only once.
        let bands = bands.into_iter().par_bridge();
        bands.try_for_each_init(Coverage::default, |coverage, (index, out)| {
            let (top, rows) = (top + index * BAND, out.len() / self.row_bytes());
            let across = self.width.div_ceil(self.width.div_ceil(coverage::WIDEST));
            (0..self.width).step_by(across).try_for_each(|left| {
                let right = self.width.min(left + across);
                let tile = Rect::new(left as f64, top as f64, right as f64, (top + rows) as f64);
                self.draw_tile(tile, coverage, out)
            })
        })
    }

    /// Draws a tile into `out`, which holds its band.
    fn draw_tile(&self, tile: Rect, coverage: &mut Coverage, out: &mut [u8]) -> Result<()> {
        let (left, top) = (tile.x0 as usize, tile.y0 as usize);
        let place = |x: usize, y: usize| (y - top) * self.row_bytes() + x * self.format.channels();
        if let (Some(ramp), [Pass { fill, .. }]) = (&self.ramp, &self.passes[..]) {
            let sink = &mut |x, y, levels: &[u8]| ramp.paint(levels, &mut out[place(x, y)..]);
            return coverage.tile(fill, fill.parts(tile), tile, sink);
        }
        let canvas = pass::paint(&self.passes, self.background, tile, coverage)?;
        for y in top..tile.y1 as usize {
            canvas.store_row(y - top, self.format, &mut out[place(left, y)..]);
        }
        Ok(())
    }
}
