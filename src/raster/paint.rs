//! Painting coverage in colours, with tiny-skia.

use kurbo::{Point, Rect};
use tiny_skia::{IntSize, Mask, Paint, Pixmap, Transform};

use super::image::PixelFormat;
use crate::error::{Error, Result};
use crate::paint::Color;

/// The smallest format that holds these inks on this background.
pub(super) fn format_for(background: Color, inks: impl Iterator<Item = Color>) -> PixelFormat {
    let mut colors =
        inks.chain([background]).filter(|color| color.is_visible()).map(Color::to_rgba);
    let grey = colors.all(|[red, green, blue, _]| red == green && green == blue);
    match (grey, background.to_rgba()[3] == 255) {
        (true, true) => PixelFormat::Grey,
        (true, false) => PixelFormat::GreyAlpha,
        (false, true) => PixelFormat::Rgb,
        (false, false) => PixelFormat::Rgba,
    }
}

/// A tile onto which fills are painted one after another.
pub(super) struct Canvas {
    pixmap: Pixmap,
    mask: Mask,
    /// Where it is in the picture.
    origin: Point,
}

impl Canvas {
    /// tiny-skia paints anything wider than 8191 pixels in tiles of its own, without moving the mask,
    /// so a canvas must be narrower.
    pub(super) fn new(tile: Rect, background: Color) -> Result<Self> {
        let refused = || Error::invalid("tiny-skia refused a band");
        let size =
            IntSize::from_wh(tile.width() as u32, tile.height() as u32).ok_or_else(refused)?;
        let mut pixmap = Pixmap::new(size.width(), size.height()).ok_or_else(refused)?;
        let mask = Mask::new(size.width(), size.height()).ok_or_else(refused)?;
        let [red, green, blue, alpha] = background.to_rgba();
        pixmap.fill(tiny_skia::Color::from_rgba8(red, green, blue, alpha));
        Ok(Self { pixmap, mask, origin: tile.origin() })
    }

    /// The next fill's coverage of `count` pixels, from a column and row of the picture.
    pub(super) fn coverage(&mut self, x: usize, y: usize, count: usize) -> &mut [u8] {
        let (x, y) = (x - self.origin.x as usize, y - self.origin.y as usize);
        let start = y * self.mask.width() as usize + x;
        &mut self.mask.data_mut()[start..start + count]
    }

    /// Paints `color` through the coverage in `area`.
    pub(super) fn paint(&mut self, color: Color, area: Rect) {
        let [red, green, blue, alpha] = color.to_rgba();
        let mut paint = Paint { anti_alias: false, force_hq_pipeline: true, ..Paint::default() };
        paint.set_color_rgba8(red, green, blue, alpha);
        let Rect { x0, y0, x1, y1 } = area - self.origin.to_vec2();
        if let Some(area) = tiny_skia::Rect::from_ltrb(x0 as f32, y0 as f32, x1 as f32, y1 as f32) {
            self.pixmap.fill_rect(area, &paint, Transform::identity(), Some(&self.mask));
        }
    }

    pub(super) fn store_row(&self, row: usize, format: PixelFormat, out: &mut [u8]) {
        let width = self.pixmap.width() as usize;
        let pixels =
            self.pixmap.pixels()[row * width..][..width].iter().map(|pixel| pixel.demultiply());
        for (pixel, out) in pixels.zip(out.chunks_exact_mut(format.channels())) {
            let (red, green, blue, alpha) =
                (pixel.red(), pixel.green(), pixel.blue(), pixel.alpha());
            match format {
                PixelFormat::Grey => out[0] = red,
                PixelFormat::GreyAlpha => out.copy_from_slice(&[red, alpha]),
                PixelFormat::Rgb => out.copy_from_slice(&[red, green, blue]),
                PixelFormat::Rgba => out.copy_from_slice(&[red, green, blue, alpha]),
            }
        }
    }
}

/// The pixel for each level of coverage, where a picture has a single ink.
pub(super) struct Ramp {
    pixels: Vec<u8>,
    black_on_white: bool,
}

impl Ramp {
    pub(super) fn new(ink: Color, background: Color, format: PixelFormat) -> Result<Self> {
        let row = Rect::new(0.0, 0.0, 256.0, 1.0);
        let mut canvas = Canvas::new(row, background)?;
        canvas
            .coverage(0, 0, 256)
            .iter_mut()
            .zip(0..=255)
            .for_each(|(coverage, level)| *coverage = level);
        canvas.paint(ink, row);
        let mut pixels = vec![0; 256 * format.channels()];
        canvas.store_row(0, format, &mut pixels);
        Ok(Self { black_on_white: pixels.iter().copied().eq((0..=255).rev()), pixels })
    }

    /// Writes the pixel for each of `levels` at the start of `out`.
    pub(super) fn paint(&self, levels: &[u8], out: &mut [u8]) {
        match self.pixels.len() / 256 {
            1 if self.black_on_white => {
                out.iter_mut().zip(levels).for_each(|(out, ink)| *out = !ink)
            }
            1 => self.look_up::<1>(levels, out),
            2 => self.look_up::<2>(levels, out),
            3 => self.look_up::<3>(levels, out),
            _ => self.look_up::<4>(levels, out),
        }
    }

    fn look_up<const CHANNELS: usize>(&self, levels: &[u8], out: &mut [u8]) {
        /// Most runs of this many pixels are all blank or all solid.
        const RUN: usize = 16;
        let pixels = &self.pixels.as_chunks::<CHANNELS>().0[..256];
        let each = |levels: &[u8], out: &mut [[u8; CHANNELS]]| {
            out.iter_mut().zip(levels).for_each(|(out, &level)| *out = pixels[usize::from(level)]);
        };
        let (blank, solid) = ([pixels[0]; RUN], [pixels[255]; RUN]);
        let (outs, last_out) = out.as_chunks_mut().0[..levels.len()].as_chunks_mut::<RUN>();
        let (runs, last_run) = levels.as_chunks::<RUN>();
        for (run, out) in runs.iter().zip(outs) {
            match u128::from_ne_bytes(*run) {
                0 => *out = blank,
                u128::MAX => *out = solid,
                _ => each(run, out),
            }
        }
        each(last_run, last_out);
    }
}
