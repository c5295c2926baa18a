//! A whole picture, drawn in bands. Bands are independent, so any number of threads gives the same
//! pixels.

use std::io::Write;

use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;

use super::coverage::{self, Coverage, Fill};
use super::image::{Image, PixelFormat};
use super::paint::{self, Canvas, Ramp};
use super::png::{self, Header};
use crate::drawing::{Color, Drawing, FIT_SHARE, Frame, Layer, Rasterizer};
use crate::error::{Error, Result};
use crate::flatten::{Outlines, ToPixels, outline_stroke};
use crate::limits::{IMAGE_PIXELS, Limit, PICTURE_SIDE, STREAMED_PIXELS};
use crate::outline::{Curve, FillRule, Placed, check_tolerance};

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
        let mut data = vec![0; picture.row_bytes() * picture.height];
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

/// A fill in its colour.
struct Coat {
    fill: Fill,
    color: Color,
    /// Whether it would be lost on the coat before it, and so is drawn there as bare paper.
    engraves: bool,
}

struct Picture {
    width: usize,
    height: usize,
    format: PixelFormat,
    background: Color,
    rasterizer: Rasterizer,
    fills: Vec<Coat>,
    /// Present if there is exactly one fill.
    ramp: Option<Ramp>,
}

impl Picture {
    fn new(drawing: &Drawing, most_pixels: Limit) -> Result<Self> {
        let frame = drawing.frame()?;
        let too_large = |error| {
            Error::limit(format!("the picture is too large: {error}; use a smaller size or a view"))
        };
        let width = PICTURE_SIDE.check(frame.size.width).map_err(too_large)?;
        let height = PICTURE_SIDE.check(frame.size.height).map_err(too_large)?;
        most_pixels.check(frame.size.area()).map_err(too_large)?;

        let asked = drawing.tolerance.unwrap_or(DEFAULT_TOLERANCE);
        crate::error::positive("the tolerance", asked)?;
        check_tolerance(asked / frame.scale, Some(frame.view()))?;
        let tolerance = asked.max(FINEST_TOLERANCE);
        let mut layers = drawing.fit(tolerance / frame.scale, Some(&frame))?;
        layers.extend(drawing.marks(&layers, &frame));
        let mut fills = Vec::new();
        for layer in &layers {
            add_fills(layer, &frame, (1.0 - FIT_SHARE) * tolerance, &mut fills)?;
        }

        let Drawing { background, rasterizer, .. } = *drawing;
        let format = paint::format_for(background, fills.iter().map(|coat| coat.color));
        let ramp = match &fills[..] {
            [only] => Some(Ramp::new(only.color, background, format)?),
            _ => None,
        };
        Ok(Self { width, height, format, background, rasterizer, fills, ramp })
    }

    fn row_bytes(&self) -> usize {
        self.width * self.format.channels()
    }

    /// Draws as many rows as `out` holds, from row `top`, which is the first of a band.
    fn draw(&self, top: usize, out: &mut [u8]) -> Result<()> {
        let bands = out.par_chunks_mut(BAND * self.row_bytes()).enumerate();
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
        let (left, top, width) = (tile.x0 as usize, tile.y0 as usize, tile.width() as usize);
        let place = |x: usize, y: usize| (y - top) * self.row_bytes() + x * self.format.channels();
        if let (Some(ramp), [Coat { fill, .. }]) = (&self.ramp, &self.fills[..]) {
            let sink = &mut |x, y, levels: &[u8]| ramp.paint(levels, &mut out[place(x, y)..]);
            return coverage.tile(fill, fill.parts(tile), self.rasterizer, tile, sink);
        }
        let mut canvas = Canvas::new(width, tile.height() as usize, self.background)?;
        for (index, Coat { fill, color, engraves }) in self.fills.iter().enumerate() {
            // A picture may have thousands of small fills, so each is painted only where it lies.
            let parts = fill.parts(tile);
            let Some(inked) = parts.iter().map(|part| part.bounds).reduce(|a, b| a.union(b)) else {
                continue;
            };
            let area = inked.inflate(1.0, 1.0).expand().intersect(tile);
            let mask = canvas.coverage();
            coverage.tile(fill, parts, self.rasterizer, area, &mut |x, y, levels| {
                mask[(y - top) * width + x - left..][..levels.len()].copy_from_slice(levels);
            })?;
            canvas.paint(*color, area - tile.origin().to_vec2());
            if *engraves {
                let (under, mask) = (&self.fills[index - 1].fill, canvas.coverage());
                coverage.tile(
                    under,
                    under.parts(area),
                    self.rasterizer,
                    area,
                    &mut |x, y, levels| {
                        for (own, &level) in
                            mask[(y - top) * width + x - left..].iter_mut().zip(levels)
                        {
                            *own = level.min(*own);
                        }
                    },
                )?;
                let paper =
                    if self.background.is_visible() { self.background } else { Color::WHITE };
                canvas.paint(paper, area - tile.origin().to_vec2());
            }
        }
        for y in top..tile.y1 as usize {
            canvas.store_row(y - top, self.format, &mut out[place(left, y)..]);
        }
        Ok(())
    }
}

/// Adds a layer's fill, then its stroke as another fill. `tolerance` is in pixels.
fn add_fills(layer: &Layer, frame: &Frame, tolerance: f64, fills: &mut Vec<Coat>) -> Result<()> {
    let Layer { placed, fill_rule, style } = layer;
    let has = |closed| {
        placed.iter().any(|part| part.curves.iter().any(|curve| curve.is_closed() == closed))
    };
    // A fill that is out of sight still counts, so that the pixel format does not depend on the view.
    let filled = style.fill.is_visible() && (has(true) || placed.is_empty());
    if filled {
        let outlines = Outlines::new(placed, frame.to_pixels(), tolerance);
        fills.push(Coat {
            fill: Fill::new(outlines, *fill_rule),
            color: style.fill,
            engraves: false,
        });
    }
    let stroke = style.open_stroke();
    if stroke.color.is_visible() && (style.stroke.is_some() || has(false)) {
        let chosen = |curve: &Curve| style.stroke.is_some() || !curve.is_closed();
        let pen = stroke.pen(frame.scale)?;
        let curves = outline_stroke(
            placed,
            chosen,
            &pen,
            frame.to_pixels(),
            frame.size.to_rect(),
            tolerance,
        )?;
        let placed = [Placed { curves: curves.into(), offset: Vec2::ZERO }];
        let outlines =
            Outlines::new(&placed, ToPixels { origin: Point::ZERO, scale: 1.0 }, tolerance);
        let (fill, engraves) =
            (Fill::new(outlines, FillRule::NonZero), filled && style.stroke.is_none());
        fills.push(Coat { fill, color: stroke.color, engraves });
    }
    Ok(())
}
