//! A canvas's pixels.

use kurbo::Rect;

use crate::error::{Error, Result};
use crate::limits::{IMAGE_PIXELS, PICTURE_SIDE};
use crate::paint::Color;
use crate::raster::compose::Compositor;
use crate::raster::image::{Image, PixelFormat};
use crate::raster::store::store_row;
use crate::raster::surface::{LINE, Surface, premultiplied};
use crate::raster::tiles::TILE_WIDTH;

/// At least one pixel, and enough bytes for all of them.
pub(super) struct Pixels<'a> {
    bytes: Bytes<'a>,
    pub(super) size: [u32; 2],
    stride: usize,
    /// Four, or one for a mask.
    channels: usize,
}

enum Bytes<'a> {
    Own(Vec<u8>),
    Borrowed(&'a mut [u8]),
}

impl<'a> Pixels<'a> {
    pub(super) fn new(width: u32, height: u32) -> Result<Self> {
        check_sides([width, height])?;
        let count = IMAGE_PIXELS.check(f64::from(width) * f64::from(height))?;
        let (bytes, stride) = (Bytes::Own(vec![0; 4 * count]), 4 * width as usize);
        Ok(Self { bytes, size: [width, height], stride, channels: 4 })
    }

    pub(super) fn borrowed(
        data: &'a mut [u8],
        size: [u32; 2],
        stride: usize,
        channels: usize,
    ) -> Result<Self> {
        check_sides(size)?;
        let [width, height] = size;
        let row = width as usize * channels;
        if stride < row {
            let cause = format!("a stride of {stride} bytes is less than a row of {row}");
            return Err(Error::invalid(cause));
        }
        let (needed, found) = (u128::from(height - 1) * stride as u128 + row as u128, data.len());
        if (found as u128) < needed {
            return Err(Error::invalid(format!(
                "{found} bytes are too few for {width}×{height} pixels with a stride of {stride}, which need {needed}"
            )));
        }
        let stride = if height == 1 { row } else { stride };
        Ok(Self { bytes: Bytes::Borrowed(data), size, stride, channels })
    }

    /// The pixels of something that is known to be valid, and has no padding.
    pub(super) fn packed(data: &'a mut [u8], size: [u32; 2]) -> Self {
        Self { bytes: Bytes::Borrowed(data), size, stride: 4 * size[0] as usize, channels: 4 }
    }

    pub(super) fn data(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Own(data) => data,
            Bytes::Borrowed(data) => data,
        }
    }

    fn data_mut(&mut self) -> &mut [u8] {
        match &mut self.bytes {
            Bytes::Own(data) => data,
            Bytes::Borrowed(data) => data,
        }
    }

    pub(super) fn view(&self) -> Rect {
        Rect::new(0.0, 0.0, self.size[0].into(), self.size[1].into())
    }

    /// The box of whole tiles, cut at the right and bottom, that holds the pixels in `bounds`.
    pub(super) fn reached(&self, Rect { x0, y0, x1, y1 }: Rect) -> Rect {
        let ([width, height], tile) = (self.size, TILE_WIDTH as u32);
        if !(x1 > 0.0 && y1 > 0.0 && x0 < width.into() && y0 < height.into()) {
            return Rect::ZERO;
        }
        let end = |end: f64, side: u32| (end as u32).saturating_add(tile).min(side);
        let [x0, y0, x1, y1] =
            [x0 as u32 / tile * tile, y0 as u32, end(x1, width), end(y1, height)];
        let x1 = if x1 < width { x1 / tile * tile } else { x1 };
        Rect::new(x0.into(), y0.into(), x1.into(), y1.into())
    }

    fn rows(&mut self, window: Rect) -> impl Iterator<Item = &mut [u8]> {
        let (stride, channels) = (self.stride, self.channels);
        let rows =
            self.data_mut().chunks_mut(stride).take(window.y1 as usize).skip(window.y0 as usize);
        rows.map(move |row| &mut row[window.x0 as usize * channels..window.x1 as usize * channels])
    }

    pub(super) fn clear(&mut self, color: Color) {
        let (pixel, is_mask) = (premultiplied(color), self.channels == 1);
        for row in self.rows(self.view()) {
            if is_mask { row.fill(pixel[3]) } else { row.as_chunks_mut().0.fill(pixel) }
        }
    }

    /// Lends a window as RGBA. A mask's bytes are its alpha.
    pub(super) fn lend(
        &mut self,
        window: Rect,
        compositor: &mut Compositor,
        paint: impl FnOnce(&mut Compositor, &mut Surface) -> Result<()>,
    ) -> Result<()> {
        if self.channels == 4 {
            let stride = self.stride;
            let data = &mut self.data_mut()[window.y0 as usize * stride + 4 * window.x0 as usize..];
            return paint(compositor, &mut Surface { data, stride, window });
        }
        compositor.with_pixels(window, |compositor, pixels| {
            let width = window.width() as usize;
            for (row, pixels) in self.rows(window).zip(pixels.as_chunks_mut().0.chunks_mut(width)) {
                row.iter()
                    .zip(pixels)
                    .for_each(|(&alpha, pixel)| *pixel = (u32::from(alpha) << 24).to_le_bytes());
            }
            paint(compositor, &mut Surface::new(pixels, window))?;
            for (row, pixels) in self.rows(window).zip(pixels.as_chunks().0.chunks(width)) {
                row.iter_mut()
                    .zip(pixels)
                    .for_each(|(alpha, &pixel)| *alpha = (u32::from_le_bytes(pixel) >> 24) as u8);
            }
            Ok(())
        })
    }

    pub(super) fn to_image(&self) -> Image {
        let ([width, height], length) = (self.size, self.size[0] as usize * self.channels);
        let (mut data, mut lines) =
            (vec![0; length * height as usize], vec![0; length.next_multiple_of(LINE)]);
        for (row, out) in self.data().chunks(self.stride).zip(data.chunks_mut(length)) {
            if self.channels == 1 {
                out.copy_from_slice(&row[..length]);
            } else {
                lines[..length].copy_from_slice(&row[..length]);
                store_row(&mut lines, PixelFormat::Rgba, out);
            }
        }
        let format = if self.channels == 1 { PixelFormat::Grey } else { PixelFormat::Rgba };
        Image::new(width, height, format, data).expect("a canvas has pixels")
    }
}

fn check_sides([width, height]: [u32; 2]) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Error::invalid(format!("a canvas of {width}×{height} has no pixels")));
    }
    PICTURE_SIDE.check(width.max(height).into()).map(drop)
}
