//! From a window's premultiplied pixels, or its bare coverage, to the pixels of an image.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*, u8x16, u8x64, u32x16};
use kurbo::Rect;

use super::image::PixelFormat;
use super::surface::{LINE, Surface};
use super::tiles::{TILE_HEIGHT, Tiles};
use crate::paint::Color;

/// Fills `out` from the start of a `row` of whole lines, which it may change.
pub(super) fn store_row(row: &mut [u8], format: PixelFormat, out: &mut [u8]) {
    dispatch!(Level::new(), simd => {
        if matches!(format, PixelFormat::GreyAlpha | PixelFormat::Rgba) {
            for line in row.as_chunks_mut().0 {
                unpremultiply(simd, line);
            }
        }
        let (pixels, _) = row.as_chunks::<4>();
        match format {
            PixelFormat::Grey => {
                for (out, &pixel) in out.iter_mut().zip(pixels) {
                    *out = u32::from_le_bytes(pixel) as u8;
                }
            }
            PixelFormat::GreyAlpha => {
                for (out, &pixel) in out.as_chunks_mut().0.iter_mut().zip(pixels) {
                    *out = ((u32::from_le_bytes(pixel) >> 16) as u16).to_le_bytes();
                }
            }
            PixelFormat::Rgb => drop_alpha(simd, row, out),
            PixelFormat::Rgba => out.copy_from_slice(&row[..out.len()]),
        }
    });
}

#[inline(always)]
fn unpremultiply<S: Simd>(simd: S, line: &mut [u8; LINE]) {
    let shift =
        |channel: u32| if cfg!(target_endian = "big") { 24 - 8 * channel } else { 8 * channel };
    let pixels: u32x16<S> = u8x64::load_array_ref(simd, line).bitcast();
    let alpha = pixels >> shift(3) & 255;
    if (alpha.simd_eq(0) | alpha.simd_eq(255)).all_true() {
        return;
    }
    let factor = f32x16::splat(simd, 255.0) / alpha.cast_signed().to_float::<f32x16<S>>().max(1.0);
    let mut straight = alpha << shift(3);
    for channel in 0..3 {
        let value: f32x16<S> = (pixels >> shift(channel) & 255).cast_signed().to_float();
        let value: fearless_simd::i32x16<S> = (value * factor + 0.5).min(255.0).to_int();
        straight |= value.cast_unsigned() << shift(channel);
    }
    straight.bitcast::<u8x64<S>>().store_array(line);
}

#[inline(always)]
fn drop_alpha<S: Simd>(simd: S, row: &[u8], out: &mut [u8]) {
    let picks = u8x16::load_array(simd, [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0]);
    // Each store has four bytes too many, which the next one covers.
    let fours = out.len().saturating_sub(4) / 12;
    for (index, pixels) in row.as_chunks().0[..fours].iter().enumerate() {
        let packed = u8x16::load_array_ref(simd, pixels).swizzle_dyn_within_blocks(picks);
        packed.store_slice(&mut out[12 * index..][..16]);
    }
    for (out, pixel) in out[12 * fours..].chunks_exact_mut(3).zip(row[16 * fours..].chunks(4)) {
        out.copy_from_slice(&pixel[..3]);
    }
}

/// The pixel for each level of coverage, where a picture has a single ink.
pub(super) struct Palette {
    pixels: Vec<u8>,
    black_on_white: bool,
}

impl Palette {
    pub(super) fn new(ink: Color, background: Color, format: PixelFormat) -> Self {
        let (mut data, mut tiles) = ([0; 4 * 256], Tiles::default());
        let mut surface = Surface::new(&mut data, Rect::new(0.0, 0.0, 256.0, 1.0));
        let levels: [u8; 256 * TILE_HEIGHT] = std::array::from_fn(|index| index as u8);
        let cover = tiles.push_mask(surface.area(), &[], &levels);
        surface.clear(background);
        surface.paint(&tiles, cover, ink);
        let mut pixels = vec![0; 256 * format.channels()];
        store_row(&mut data, format, &mut pixels);
        Self { black_on_white: pixels.iter().copied().eq((0..=255).rev()), pixels }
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
