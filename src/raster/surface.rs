//! Painting premultiplied RGBA pixels through tiles, sixteen pixels at a time.
//!
//! tiny-skia paints through a mask at the same cost for every pixel of its box. Here blank tiles cost
//! nothing, and solid ones of an opaque colour are plain stores. A pixel's red and blue are worked on
//! in one pair of 16-bit lanes, and its green and alpha in another, so no bytes are shuffled.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x16, u8x64, u16x32, u32x16};
use kurbo::Rect;

use super::bits::Ones;
use super::tiles::{Area, Cover, TILE_HEIGHT, TILE_WIDTH, Tiles};
use crate::paint::Color;

/// The bytes of one row of a tile.
pub(super) const LINE: usize = 4 * TILE_WIDTH;

/// The pixels of a window.
pub(super) struct Surface<'a> {
    /// From the window's top left pixel on.
    pub(super) data: &'a mut [u8],
    /// The bytes from one row to the next.
    pub(super) stride: usize,
    /// Its place in the picture, in whole pixels.
    pub(super) window: Rect,
}

/// The pixels of an area of a surface, row after row, held elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) data: &'a [u8],
    pub(super) area: Area,
}

impl<'a> Surface<'a> {
    /// A surface over rows with no padding.
    pub(super) fn new(data: &'a mut [u8], window: Rect) -> Self {
        Self { data, stride: 4 * window.width() as usize, window }
    }

    /// All its tiles.
    pub(super) fn area(&self) -> Area {
        Area::of(self.window.width() as usize, self.window.height() as usize)
    }

    /// The part of each row that is in `area`.
    pub(super) fn rows(&mut self, area: Area) -> impl Iterator<Item = &mut [u8]> {
        let (length, height) = (4 * self.window.width() as usize, self.window.height() as usize);
        let rows = self.data.chunks_mut(self.stride).take(height.min(area.bottom * TILE_HEIGHT));
        let columns = area.left * LINE..length.min(area.right * LINE);
        rows.skip(area.top * TILE_HEIGHT).map(move |row| &mut row[columns.clone()])
    }

    /// Sets every pixel.
    pub(super) fn clear(&mut self, color: Color) {
        let pixel = premultiplied(color);
        self.rows(self.area()).for_each(|row| row.as_chunks_mut().0.fill(pixel));
    }

    /// Paints a colour over the pixels.
    pub(super) fn paint(&mut self, tiles: &Tiles, cover: Cover, color: Color) {
        let [red, green, blue, alpha] = color.to_rgba();
        let pixel = u32::from_ne_bytes([red, green, blue, 255]);
        match alpha {
            255 => self.apply(tiles, cover, &Opaque(pixel)),
            _ => self.apply(tiles, cover, &Translucent(pixel, alpha)),
        }
    }

    /// Paints other pixels over these.
    pub(super) fn draw(&mut self, tiles: &Tiles, cover: Cover, source: Source, opacity: u8) {
        self.apply(tiles, cover, &Over(source, opacity));
    }

    /// Puts other pixels in the place of these.
    pub(super) fn replace(&mut self, tiles: &Tiles, cover: Cover, source: Source) {
        self.apply(tiles, cover, &source);
    }

    fn apply(&mut self, tiles: &Tiles, cover: Cover, operator: &impl Operator) {
        dispatch!(Level::new(), simd => self.apply_with(simd, tiles, cover, operator));
    }

    #[inline(always)]
    fn apply_with<S: Simd>(
        &mut self,
        simd: S,
        tiles: &Tiles,
        cover: Cover,
        operator: &impl Operator,
    ) {
        let (length, height) = (4 * self.window.width() as usize, self.window.height() as usize);
        let (stride, (rows, levels)) = (self.stride, tiles.get(cover));
        let mut levels = levels.iter();
        for (row, top) in rows.iter().zip((cover.area.top * TILE_HEIGHT..).step_by(TILE_HEIGHT)) {
            let data = &mut self.data[top * stride..];
            // A caller's pixels need not end where a tile does.
            let whole = if top + TILE_HEIGHT <= height { (1 << (length / LINE)) - 1 } else { 0 };
            for column in Ones(row.solid & whole) {
                let tile = &mut data[column * LINE..][..3 * stride + LINE];
                for y in 0..TILE_HEIGHT {
                    let line = &mut tile[y * stride..][..LINE];
                    operator
                        .solid(u8x64::from_slice(simd, line), [column, top + y])
                        .store_slice(line);
                }
            }
            for (column, levels) in Ones(row.edges).zip(&mut levels) {
                if whole >> column & 1 == 0 {
                    let rows = data.chunks_mut(stride).take(height - top);
                    cut_tile(simd, rows, [column, top], length, levels, operator);
                    continue;
                }
                let tile = &mut data[column * LINE..][..3 * stride + LINE];
                for (y, levels) in levels.as_chunks().0.iter().enumerate() {
                    let line = &mut tile[y * stride..][..LINE];
                    let pixels = u8x64::from_slice(simd, line);
                    operator
                        .edge(pixels, spread(simd, levels), [column, top + y])
                        .store_slice(line);
                }
            }
            for column in Ones(row.solid & !whole) {
                let rows = data.chunks_mut(stride).take(height - top);
                cut_tile(simd, rows, [column, top], length, &[255; _], operator);
            }
        }
    }
}

/// Paints a tile of which a part is past the last of the `rows`, or past their `length`.
#[inline(always)]
fn cut_tile<'a, S: Simd>(
    simd: S,
    rows: impl Iterator<Item = &'a mut [u8]>,
    [column, top]: [usize; 2],
    length: usize,
    levels: &super::tiles::Levels,
    operator: &impl Operator,
) {
    for ((row, levels), y) in rows.zip(levels.as_chunks().0).zip(top..) {
        let (own, mut line) = (&mut row[column * LINE..length.min((column + 1) * LINE)], [0; LINE]);
        line[..own.len()].copy_from_slice(own);
        let painted =
            operator.edge(u8x64::load_array(simd, line), spread(simd, levels), [column, y]);
        own.copy_from_slice(&painted.to_array()[..own.len()]);
    }
}

pub(super) fn premultiplied(color: Color) -> [u8; 4] {
    let [red, green, blue, alpha] = color.to_rgba();
    let color = tiny_skia::ColorU8::from_rgba(red, green, blue, alpha).premultiply();
    [color.red(), color.green(), color.blue(), alpha]
}

/// What becomes of one row of a tile, given its column of tiles and its row of pixels.
trait Operator {
    /// `coverage` has each pixel's level in both of its lanes.
    fn edge<S: Simd>(&self, pixels: u8x64<S>, coverage: u16x32<S>, at: [usize; 2]) -> u8x64<S>;

    #[inline(always)]
    fn solid<S: Simd>(&self, pixels: u8x64<S>, at: [usize; 2]) -> u8x64<S> {
        self.edge(pixels, u16x32::splat(pixels.token(), 255), at)
    }
}

struct Opaque(u32);

impl Operator for Opaque {
    #[inline(always)]
    fn edge<S: Simd>(&self, pixels: u8x64<S>, coverage: u16x32<S>, at: [usize; 2]) -> u8x64<S> {
        weighted(self.solid(pixels, at), coverage, pixels, coverage ^ 255)
    }

    #[inline(always)]
    fn solid<S: Simd>(&self, pixels: u8x64<S>, _: [usize; 2]) -> u8x64<S> {
        u32x16::splat(pixels.token(), self.0).bitcast()
    }
}

/// An opaque colour, and its alpha, which works as coverage does.
struct Translucent(u32, u8);

impl Operator for Translucent {
    #[inline(always)]
    fn edge<S: Simd>(&self, pixels: u8x64<S>, coverage: u16x32<S>, at: [usize; 2]) -> u8x64<S> {
        Opaque(self.0).edge(pixels, in_255ths(coverage * u16::from(self.1)) >> 8, at)
    }

    #[inline(always)]
    fn solid<S: Simd>(&self, pixels: u8x64<S>, at: [usize; 2]) -> u8x64<S> {
        Opaque(self.0).edge(pixels, u16x32::splat(pixels.token(), self.1.into()), at)
    }
}

impl Source<'_> {
    #[inline(always)]
    fn line<S: Simd>(&self, simd: S, [column, y]: [usize; 2]) -> u8x64<S> {
        let Area { left, top, right, .. } = self.area;
        let line = (y - top * TILE_HEIGHT) * (right - left) + column - left;
        u8x64::from_slice(simd, &self.data[line * LINE..][..LINE])
    }
}

impl Operator for Source<'_> {
    #[inline(always)]
    fn edge<S: Simd>(&self, pixels: u8x64<S>, coverage: u16x32<S>, at: [usize; 2]) -> u8x64<S> {
        weighted(self.solid(pixels, at), coverage, pixels, coverage ^ 255)
    }

    #[inline(always)]
    fn solid<S: Simd>(&self, pixels: u8x64<S>, at: [usize; 2]) -> u8x64<S> {
        self.line(pixels.token(), at)
    }
}

/// Premultiplied pixels, and their opacity.
struct Over<'a>(Source<'a>, u8);

impl Operator for Over<'_> {
    #[inline(always)]
    fn edge<S: Simd>(&self, pixels: u8x64<S>, coverage: u16x32<S>, at: [usize; 2]) -> u8x64<S> {
        const ALPHAS: [u8; LINE] = picks(4, 3);
        let (simd, source) = (pixels.token(), self.0.line(pixels.token(), at));
        let weight = in_255ths(coverage * u16::from(self.1)) >> 8;
        let alpha = source.swizzle_dyn_within_blocks(u8x64::load_array(simd, ALPHAS));
        let hides = in_255ths((alpha.bitcast::<u16x32<S>>() >> 8) * weight) >> 8;
        weighted(source, weight, pixels, hides ^ 255)
    }
}

/// For each byte of a line, which of sixteen it takes: `step` times its pixel's number, plus `first`.
const fn picks(step: usize, first: usize) -> [u8; LINE] {
    let (mut picks, mut byte) = ([0; LINE], 0);
    while byte < LINE {
        picks[byte] = ((byte / 4 * step + first) % 16) as u8;
        byte += 1;
    }
    picks
}

/// Each level in both lanes of its pixel.
#[inline(always)]
fn spread<S: Simd>(simd: S, levels: &[u8; TILE_WIDTH]) -> u16x32<S> {
    const LEVELS: [u8; LINE] = picks(1, 0);
    let repeated = u8x64::block_splat(u8x16::load_array_ref(simd, levels));
    repeated.swizzle_dyn_within_blocks(u8x64::load_array(simd, LEVELS)).bitcast::<u16x32<S>>() >> 8
}

/// A number whose high byte is `value` divided by 255 and rounded, for values up to 255·255 + 127.
#[inline(always)]
fn in_255ths<S: Simd>(value: u16x32<S>) -> u16x32<S> {
    let value = value + 128;
    value + (value >> 8)
}

/// The sum of two lines, each times a weight from 0 to 255 that stands for 0 to 1.
#[inline(always)]
fn weighted<S: Simd>(a: u8x64<S>, of_a: u16x32<S>, b: u8x64<S>, of_b: u16x32<S>) -> u8x64<S> {
    let (a, b): (u16x32<S>, u16x32<S>) = (a.bitcast(), b.bitcast());
    let low = in_255ths((a & 255) * of_a + (b & 255) * of_b);
    let high = in_255ths((a >> 8) * of_a + (b >> 8) * of_b);
    (low >> 8 | high & 0xff00).bitcast()
}
