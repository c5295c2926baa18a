//! An image as the comparison sees it, whatever it came from.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;

use image::{DynamicImage, EncodableLayout, ImageBuffer, Luma, LumaA, Rgb, Rgba};

use super::region::Region;
use crate::raster::{Image, Mask};

/// Premultiplied red, green, blue and alpha, in levels of 255.
///
/// The 24 bits of an `f32` tell any two 16-bit colours apart under any alpha above zero, and an
/// 8-bit sample gives the very same number as its 16-bit form.
pub(super) type Levels = [f32; 4];

/// The top eight bits of each channel, with straight alpha: enough for pictures, and far faster.
pub(super) type Rgba8 = [u8; 4];

/// An image to compare, with 8 or 16 bits a channel.
///
/// It is read from a file, or converted from a reference to an [`Image`], a [`Mask`], an
/// `image::ImageBuffer`, an `image::DynamicImage` or a `tiny_skia::Pixmap`.
#[derive(Clone)]
pub struct Pixels<'a> {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) layout: Layout,
    /// Rows from the top, with straight alpha. 16-bit samples are in the machine's byte order.
    pub(super) data: Cow<'a, [u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    /// Grey; grey and alpha; RGB; or RGBA.
    pub(super) channels: usize,
    pub(super) sample_bytes: usize,
}

impl Layout {
    pub(super) fn of(color: image::ColorType) -> Self {
        let channels = usize::from(color.channel_count());
        Self { channels, sample_bytes: usize::from(color.bytes_per_pixel()) / channels }
    }

    pub(super) fn pixel_bytes(self) -> usize {
        self.channels * self.sample_bytes
    }
}

impl<'a> Pixels<'a> {
    pub(super) fn eight_bit(
        width: u32,
        height: u32,
        channels: usize,
        data: impl Into<Cow<'a, [u8]>>,
    ) -> Self {
        Self { width, height, layout: Layout { channels, sample_bytes: 1 }, data: data.into() }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    pub(super) fn size(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    pub(super) fn bounds(&self) -> Region {
        Region::new(0, 0, self.width, self.height)
    }

    /// The stored form of `count` pixels from `x`, `y` rightwards.
    pub(super) fn bytes(&self, x: u32, y: u32, count: usize) -> &[u8] {
        let size = self.layout.pixel_bytes();
        &self.data[(y as usize * self.width as usize + x as usize) * size..][..count * size]
    }

    /// Fills `out` with the pixels from `x`, `y` rightwards.
    pub(super) fn load<T: Pixel>(&self, x: u32, y: u32, out: &mut [T]) {
        let convert = match (self.layout.channels, self.layout.sample_bytes) {
            (1, 1) => convert::<T, 1, 1>,
            (2, 1) => convert::<T, 2, 1>,
            (3, 1) => convert::<T, 3, 1>,
            (_, 1) => convert::<T, 4, 1>,
            (1, _) => convert::<T, 1, 2>,
            (2, _) => convert::<T, 2, 2>,
            (3, _) => convert::<T, 3, 2>,
            (_, _) => convert::<T, 4, 2>,
        };
        convert(self.bytes(x, y, out.len()), out);
    }

    pub(super) fn pixel<T: Pixel>(&self, x: u32, y: u32) -> T {
        let mut pixel = [T::default()];
        self.load(x, y, &mut pixel);
        pixel[0]
    }
}

fn convert<T: Pixel, const CHANNELS: usize, const BYTES: usize>(bytes: &[u8], out: &mut [T]) {
    for (pixel, out) in bytes.chunks_exact(CHANNELS * BYTES).zip(out) {
        let samples = pixel.as_chunks::<BYTES>().0;
        let [red, green, blue] = if CHANNELS < 3 { [0; 3] } else { [0, 1, 2] };
        let alpha = if CHANNELS.is_multiple_of(2) { samples[CHANNELS - 1] } else { [255; BYTES] };
        *out = T::from_straight([samples[red], samples[green], samples[blue], alpha]);
    }
}

/// A form in which pixels can be loaded.
pub(super) trait Pixel: Copy + Default {
    /// From the stored bytes of red, green, blue and alpha.
    fn from_straight<const BYTES: usize>(samples: [[u8; BYTES]; 4]) -> Self;
}

impl Pixel for Levels {
    #[inline]
    fn from_straight<const BYTES: usize>(samples: [[u8; BYTES]; 4]) -> Self {
        let level = |channel: usize| match samples[channel][..] {
            [first, second] => f32::from(u16::from_ne_bytes([first, second])) / 257.0,
            _ => f32::from(samples[channel][0]),
        };
        let opacity = level(3) / 255.0;
        [level(0) * opacity, level(1) * opacity, level(2) * opacity, level(3)]
    }
}

impl Pixel for Rgba8 {
    #[inline]
    fn from_straight<const BYTES: usize>(samples: [[u8; BYTES]; 4]) -> Self {
        samples.map(|bytes| bytes[if cfg!(target_endian = "little") { BYTES - 1 } else { 0 }])
    }
}

/// Sixteen bits, with straight alpha.
impl Pixel for [u16; 4] {
    fn from_straight<const BYTES: usize>(samples: [[u8; BYTES]; 4]) -> Self {
        samples.map(|bytes| u16::from_ne_bytes([bytes[0], bytes[BYTES - 1]]))
    }
}

/// The difference in the channel that differs most.
pub(super) fn distance(a: Levels, b: Levels) -> f32 {
    let [red, green, blue, alpha] = std::array::from_fn(|channel| (a[channel] - b[channel]).abs());
    larger(larger(red, green), larger(blue, alpha))
}

/// The widest range of any channel over some pixels.
pub(super) fn contrast(mut pixels: impl Iterator<Item = Levels>) -> f32 {
    let first = pixels.next().unwrap_or_default();
    let (mut low, mut high) = (first, first);
    for pixel in pixels {
        low = std::array::from_fn(|c| if pixel[c] < low[c] { pixel[c] } else { low[c] });
        high = std::array::from_fn(|c| larger(pixel[c], high[c]));
    }
    distance(low, high)
}

pub(super) fn premultiplied([red, green, blue, alpha]: Rgba8) -> Rgba8 {
    [scaled(red, alpha), scaled(green, alpha), scaled(blue, alpha), alpha]
}

pub(super) fn scaled(level: u8, alpha: u8) -> u8 {
    ((u16::from(level) * u16::from(alpha) + 127) / 255) as u8
}

/// `f32::max` without its care for NaN, which keeps it from being one instruction.
pub(super) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl fmt::Debug for Pixels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pixels({}×{})", self.width, self.height)
    }
}

impl<'a> From<&'a Pixels<'_>> for Pixels<'a> {
    fn from(pixels: &'a Pixels<'_>) -> Self {
        let Pixels { width, height, layout, ref data } = *pixels;
        Self { width, height, layout, data: Cow::Borrowed(data) }
    }
}

impl<'a> From<&'a Image> for Pixels<'a> {
    fn from(image: &'a Image) -> Self {
        Self::eight_bit(image.width(), image.height(), image.format().channels(), image.data())
    }
}

/// Coverage is taken as grey: white on black.
impl<'a> From<&'a Mask> for Pixels<'a> {
    fn from(mask: &'a Mask) -> Self {
        Self::eight_bit(mask.width(), mask.height(), 1, mask.data())
    }
}

impl From<&tiny_skia::Pixmap> for Pixels<'_> {
    fn from(pixmap: &tiny_skia::Pixmap) -> Self {
        let straight = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
        let data = straight.flat_map(|c| [c.red(), c.green(), c.blue(), c.alpha()]);
        Self::eight_bit(pixmap.width(), pixmap.height(), 4, data.collect::<Vec<_>>())
    }
}

/// Floating-point samples are rounded to 16 bits.
impl<'a> From<&'a DynamicImage> for Pixels<'a> {
    fn from(image: &'a DynamicImage) -> Self {
        let (layout, data) = match Layout::of(image.color()) {
            layout if layout.sample_bytes <= 2 => (layout, image.as_bytes().into()),
            _ => {
                (Layout::of(image::ColorType::Rgba16), image.to_rgba16().as_bytes().to_vec().into())
            }
        };
        Self { width: image.width(), height: image.height(), layout, data }
    }
}

macro_rules! from_image_buffer {
    ($($pixel:ident: $channels:literal),*) => {$(
        from_image_buffer!($pixel, $channels, u8);
        from_image_buffer!($pixel, $channels, u16);
    )*};
    ($pixel:ident, $channels:literal, $sample:ty) => {
        impl<'a, C: Deref<Target = [$sample]>> From<&'a ImageBuffer<$pixel<$sample>, C>>
            for Pixels<'a>
        {
            fn from(image: &'a ImageBuffer<$pixel<$sample>, C>) -> Self {
                let (width, height) = image.dimensions();
                let layout = Layout { channels: $channels, sample_bytes: size_of::<$sample>() };
                // The container may be longer than the image.
                let samples = &image.as_raw()[..width as usize * height as usize * $channels];
                Self { width, height, layout, data: samples.as_bytes().into() }
            }
        }
    };
}

from_image_buffer!(Luma: 1, LumaA: 2, Rgb: 3, Rgba: 4);
