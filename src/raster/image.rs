//! Pixels in memory.

use std::io::Write;
use std::path::Path;

use super::png::{self, Header};
use crate::error::{Error, Result};
use crate::files;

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

    /// Writes the image as PNG.
    pub fn write_png(&self, mut out: impl Write) -> Result<()> {
        let Self { width, height, format, ref data } = *self;
        let header = Header::new(width, height, format);
        png::write(&mut out, &header, |rows| Ok(rows.write_all(data)?))
    }

    /// Writes the image as a PNG file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write(path.as_ref(), |out| self.write_png(out))
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}×{} {:?})", self.width, self.height, self.format)
    }
}
