//! Writing images and pictures as PNG.

use std::io::Write;
use std::path::Path;
use std::sync::mpsc;
use std::{fs, thread};

use ::png::BitDepth;

use super::pixels::Pixels;
use crate::error::{Error, Result};
use crate::files;
use crate::raster::PixelFormat;
use crate::raster::png::{self, Header};

/// The colour around the images in a picture.
pub(super) const PAPER: [u8; 3] = [238, 240, 243];

/// Above this, good compression would take longer than the comparison.
const FEW_PIXELS: u64 = 1 << 20;

/// About how many pixels of a picture are drawn while as many are compressed.
const BAND_PIXELS: u32 = 1 << 17;

impl Pixels<'_> {
    /// Writes every bit, compressed for keeping.
    pub(super) fn write_png(&self, out: &mut dyn Write) -> Result<()> {
        use PixelFormat::{Grey, GreyAlpha, Rgb, Rgba};
        let format = [Grey, GreyAlpha, Rgb, Rgba][self.layout.channels - 1];
        let header = Header { small: true, ..Header::new(self.width, self.height, format) };
        if self.layout.sample_bytes == 1 {
            return png::write(out, &header, |rows| Ok(rows.write_all(&self.data)?));
        }
        png::write(out, &Header { depth: BitDepth::Sixteen, ..header }, |rows| {
            self.data.chunks(1 << 16).try_for_each(|part| {
                let samples = part.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair));
                Ok(rows.write_all(&samples.flat_map(u16::to_be_bytes).collect::<Vec<_>>())?)
            })
        })
    }
}

/// Writes an opaque picture. `draw` is given each row as bare paper, from the top.
pub(super) fn write_rows(
    out: &mut dyn Write,
    (width, height): (u32, u32),
    mut draw: impl FnMut(u32, &mut [[u8; 3]]) + Send,
) -> Result<()> {
    let small = u64::from(width) * u64::from(height) <= FEW_PIXELS;
    let header = Header { small, ..Header::new(width, height, PixelFormat::Rgb) };
    let band_height = BAND_PIXELS.div_ceil(width);
    let blank = vec![PAPER; width as usize];
    let mut bands = (0..height).step_by(band_height as usize).map(move |top| {
        let mut band = blank.repeat(band_height.min(height - top) as usize);
        band.chunks_mut(width as usize).zip(top..).for_each(|(row, y)| draw(y, row));
        band
    });
    png::write(out, &header, |rows| {
        let write = |band: Vec<[u8; 3]>| Ok(rows.write_all(band.as_flattened())?);
        if small {
            return bands.try_for_each(write);
        }
        // Not a task in the pool: see `Pair::in_turn`.
        thread::scope(|scope| {
            let (drawn, queue) = mpsc::sync_channel(2);
            let drawer = move || bands.try_for_each(|band| drawn.send(band));
            thread::Builder::new().spawn_scoped(scope, drawer)?;
            queue.into_iter().try_for_each(write)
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
