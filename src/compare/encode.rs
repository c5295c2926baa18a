//! Writing PNG at either depth, row by row.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use png::{BitDepth, ColorType, Compression, Encoder, EncodingError, Filter};

use super::pixels::Pixels;
use crate::error::{Error, Result};
use crate::files;

/// Above this, good compression would take longer than the comparison.
const FEW_PIXELS: u64 = 1 << 20;

impl Pixels<'_> {
    /// Writes every bit, compressed for keeping.
    pub(super) fn write_png(&self, out: &mut dyn Write) -> Result<()> {
        use ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
        let mut encoder = Encoder::new(out, self.width, self.height);
        encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][self.layout.channels - 1]);
        if self.layout.sample_bytes == 1 {
            return stream(encoder, |rows| rows.write_all(&self.data));
        }
        encoder.set_depth(BitDepth::Sixteen);
        stream(encoder, |rows| {
            self.data.chunks(1 << 16).try_for_each(|part| {
                let samples = part.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair));
                rows.write_all(&samples.flat_map(u16::to_be_bytes).collect::<Vec<_>>())
            })
        })
    }
}

/// Writes an opaque picture. `draw` fills in each row, from the top.
pub(super) fn write_rows(
    out: &mut dyn Write,
    (width, height): (u32, u32),
    mut draw: impl FnMut(u32, &mut [[u8; 3]]),
) -> Result<()> {
    let mut encoder = Encoder::new(out, width, height);
    encoder.set_color(ColorType::Rgb);
    let large = u64::from(width) * u64::from(height) > FEW_PIXELS;
    encoder.set_compression(if large { Compression::Fast } else { Compression::Balanced });
    encoder.set_filter(Filter::Up);
    let mut row = vec![[0; 3]; width as usize];
    stream(encoder, |rows| {
        (0..height).try_for_each(|y| {
            draw(y, &mut row);
            rows.write_all(row.as_flattened())
        })
    })
}

/// Writes a file whole or not at all, and makes its folder if need be.
pub(super) fn write_anywhere(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| Error::from(error).in_file(folder))?;
    }
    files::write(path, content)
}

fn stream(
    encoder: Encoder<'_, &mut dyn Write>,
    rows: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let write = || {
        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer_with_size(1 << 16)?;
        rows(&mut stream)?;
        stream.finish()?;
        writer.finish()
    };
    write().map_err(|error| match error {
        EncodingError::IoError(error) => error.into(),
        other => Error::invalid(format!("the image cannot be written as PNG: {other}")),
    })
}
