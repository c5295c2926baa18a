//! Writing PNG, row by row.

use std::io::{self, Write};
use std::path::Path;

use png::{BitDepth, ColorType, Compression, Encoder, EncodingError, PixelDimensions};

use super::image::{Image, PixelFormat};
use crate::error::{Error, Result};
use crate::files;

impl Image {
    /// Writes the image as PNG.
    pub fn write_png(&self, mut out: impl Write) -> Result<()> {
        let header = Header::new(self.width(), self.height(), self.format());
        write(&mut out, &header, |rows| Ok(rows.write_all(self.data())?))
    }

    /// Writes the image as a PNG file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        files::write(path.as_ref(), |out| self.write_png(out))
    }
}

pub(crate) struct Header {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) format: PixelFormat,
    pub(crate) depth: BitDepth,
    pub(crate) dpi: Option<f64>,
    /// Whether to spend time on a smaller file.
    pub(crate) small: bool,
}

impl Header {
    /// Eight bits a channel, compressed quickly.
    pub(crate) fn new(width: u32, height: u32, format: PixelFormat) -> Self {
        Self { width, height, format, depth: BitDepth::Eight, dpi: None, small: false }
    }
}

/// Writes a PNG whose rows `rows` writes, top first.
pub(crate) fn write(
    out: &mut dyn Write,
    header: &Header,
    rows: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut witness = Witness { out, failure: None };
    let encoded = encode(&mut witness, header, rows);
    witness.failure.map_or(encoded, |failure| Err(failure.into()))
}

/// Keeps the first failure of a writer, of which the encoder passes on only the text.
struct Witness<'a> {
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Write for Witness<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes).map(|()| bytes.len()).map_err(|failure| {
            let kind = failure.kind();
            self.failure.get_or_insert(failure);
            kind.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn encode(
    out: &mut dyn Write,
    header: &Header,
    rows: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    /// Below this, good compression takes about a millisecond.
    const FEW_PIXELS: u64 = 100_000;
    const METRES_PER_INCH: f64 = 0.0254;
    let mut encoder = Encoder::new(out, header.width, header.height);
    encoder.set_depth(header.depth);
    encoder.set_color(match header.format {
        PixelFormat::Grey => ColorType::Grayscale,
        PixelFormat::GreyAlpha => ColorType::GrayscaleAlpha,
        PixelFormat::Rgb => ColorType::Rgb,
        PixelFormat::Rgba => ColorType::Rgba,
    });
    // That is longer than an icon takes to draw, so pictures with alpha must be far smaller.
    let most = if header.format == PixelFormat::Rgba || header.format == PixelFormat::GreyAlpha {
        FEW_PIXELS / 20
    } else {
        FEW_PIXELS
    };
    let few = u64::from(header.width) * u64::from(header.height) < most;
    encoder.set_compression(if header.small || few {
        Compression::Balanced
    } else {
        Compression::Fastest
    });
    encoder.set_pixel_dims(header.dpi.map(|dpi| {
        let per_metre = (dpi / METRES_PER_INCH).round() as u32;
        PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
    }));
    let mut writer = encoder.write_header().map_err(failure)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(failure)?;
    rows(&mut stream)?;
    stream.finish().map_err(failure)?;
    writer.finish().map_err(failure)
}

fn failure(error: EncodingError) -> Error {
    match error {
        EncodingError::IoError(error) => error.into(),
        other => io::Error::other(other).into(),
    }
}
