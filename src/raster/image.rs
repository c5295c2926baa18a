//! Pixels in memory.

use crate::error::{Error, Result};
use crate::paint::{Bitmap, Paint};

/// The bytes of one pixel. Alpha is straight, not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Grey.
    Grey,
    /// Grey, alpha.
    GreyAlpha,
    /// Red, green, blue.
    Rgb,
    /// Red, green, blue, alpha.
    Rgba,
}

impl PixelFormat {
    /// The bytes in a pixel.
    pub fn channels(self) -> usize {
        match self {
            Self::Grey => 1,
            Self::GreyAlpha => 2,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }
}

/// A picture of at least one pixel, with eight bits a channel.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    format: PixelFormat,
    data: Vec<u8>,
}

impl Image {
    /// An image of the pixels in `data`, top row first, with no padding.
    pub fn new(width: u32, height: u32, format: PixelFormat, data: Vec<u8>) -> Result<Self> {
        let needed = u128::from(width) * u128::from(height) * format.channels() as u128;
        if needed == 0 || needed != data.len() as u128 {
            let found = data.len();
            return Err(Error::invalid(format!(
                "{found} bytes are not a {width}×{height} {format:?} image"
            )));
        }
        Ok(Self { width, height, format, data })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// What the bytes of a pixel mean.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The pixels, top row first, with no padding.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The pixels by value, as [`data`](Self::data) gives them.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }
}

impl From<Image> for image::DynamicImage {
    fn from(Image { width, height, format, data }: Image) -> Self {
        use image::ImageBuffer;
        match format {
            PixelFormat::Grey => ImageBuffer::from_raw(width, height, data).map(Self::ImageLuma8),
            PixelFormat::GreyAlpha => {
                ImageBuffer::from_raw(width, height, data).map(Self::ImageLumaA8)
            }
            PixelFormat::Rgb => ImageBuffer::from_raw(width, height, data).map(Self::ImageRgb8),
            PixelFormat::Rgba => ImageBuffer::from_raw(width, height, data).map(Self::ImageRgba8),
        }
        .expect("the size was checked when the image was made")
    }
}

impl Paint {
    /// An image, in which each pixel is a unit square. Its first row lies along the x axis and the
    /// next at a greater y, so in a [`Drawing`](crate::Drawing), where y is up, flip it with
    /// [`transform`](Self::transform). It is smoothed when enlarged, and averaged when reduced.
    pub fn image(image: &Image) -> Self {
        let data = image::DynamicImage::from(image.clone()).into_rgba8().into_raw();
        Self::bitmap(Bitmap::from_straight(image.width, image.height, data))
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}×{} {:?})", self.width, self.height, self.format)
    }
}
