//! Reading image files: whole, and within the limits.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::pixels::{Layout, Pixels};
use crate::error::{Error, Result};
use crate::files;
use crate::limits::{IMAGE_PIXELS, Limit, PICTURE_SIDE};

/// Two images of this size, and the two files that they came from, fit in 2 GB.
pub(super) const DECODING_BYTES: Limit = Limit::new(512 << 20, "bytes to decode an image");

/// The most that a decoder may spend on a PNG's text and colour profile.
const METADATA_BYTES: u64 = 64 << 20;

impl Pixels<'static> {
    /// Reads a PNG file or, with the `formats` feature, a JPEG, WebP or BMP file.
    ///
    /// The content tells the format, not the name. Samples are taken as stored: gamma, colour
    /// profiles and orientation are not applied. A file that is cut short is an error.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        ImageFile::read(path.as_ref())?.decode()
    }

    /// Decodes the content of a file, as [`open`](Self::open) does.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (decoder, _) = start(bytes)?;
        let ((width, height), layout) = (decoder.dimensions(), Layout::of(decoder.color_type()));
        let size = decoder.total_bytes() as usize;
        // Zeroed memory is untouched until it is used, but asking for it cannot fail softly.
        let room = Vec::<u8>::new().try_reserve_exact(size);
        room.map_err(|_| io::Error::from(io::ErrorKind::OutOfMemory))?;
        let mut data = vec![0; size];
        decoder.read_image(&mut data).map_err(unreadable)?;
        Ok(Self { width, height, layout, data: data.into() })
    }
}

/// The content of an image file, and the name for its errors.
pub(super) struct ImageFile {
    pub(super) path: PathBuf,
    pub(super) bytes: Vec<u8>,
}

impl ImageFile {
    pub(super) fn read(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), bytes: files::read(path)? })
    }

    pub(super) fn decode(&self) -> Result<Pixels<'static>> {
        Pixels::from_bytes(&self.bytes).map_err(|error| error.in_file(&self.path))
    }

    /// About how many bytes decoding takes. A file that will be refused takes none.
    pub(super) fn cost(&self) -> usize {
        start(&self.bytes).map_or(0, |(_, cost)| cost)
    }
}

/// Reads the header, and checks it against the limits. Also returns the bytes that decoding takes.
fn start(bytes: &[u8]) -> Result<(impl ImageDecoder, usize)> {
    let format = recognize(bytes)?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = (format == ImageFormat::Png).then_some(METADATA_BYTES);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(unreadable)?;

    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    // These decoders hold the picture in their own form too, at up to twice its size.
    let copies = if matches!(format, ImageFormat::Jpeg | ImageFormat::WebP) { 3.0 } else { 1.0 };
    let cost = DECODING_BYTES.check(decoder.total_bytes() as f64 * copies);
    Ok((decoder, cost.map_err(|error| too_large(width, height, &error))?))
}

fn check_size(width: u32, height: u32) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(Error::invalid("the image has no pixels"));
    }
    IMAGE_PIXELS
        .check(f64::from(width) * f64::from(height))
        .and_then(|_| PICTURE_SIDE.check(width.max(height).into()))
        .map_err(|error| too_large(width, height, &error))?;
    Ok(())
}

fn too_large(width: u32, height: u32, error: &Error) -> Error {
    Error::limit(format!("a {width}x{height} image is too large: {error}"))
}

/// Finds the format, and refuses what its decoder would pass over: a lost end, and later frames.
fn recognize(bytes: &[u8]) -> Result<ImageFormat> {
    use ImageFormat::{Bmp, Jpeg, Png, WebP};
    let format = match image::guess_format(bytes) {
        Ok(Png) => Png,
        Ok(format @ (Jpeg | WebP | Bmp)) if cfg!(feature = "formats") => format,
        Ok(Jpeg | WebP | Bmp) => {
            return Err(Error::unsupported("JPEG, WebP and BMP need the `formats` feature"));
        }
        _ if bytes.is_empty() => return Err(Error::invalid("the file is empty")),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            return Err(Error::invalid("a Git LFS pointer, not an image: run `git lfs pull`"));
        }
        _ => return Err(Error::invalid("not a PNG, JPEG, WebP or BMP image")),
    };
    if format == Png
        && bytes.get(12..16) == Some(b"IHDR")
        && let (Some(width), Some(height)) = (field(bytes, 16), field(bytes, 20))
    {
        check_size(u32::from_be_bytes(width), u32::from_be_bytes(height))?;
    }
    let frames = match format {
        Png => png_frames(bytes),
        Jpeg => jpeg_frames(bytes),
        WebP => webp_frames(bytes),
        _ => Some(Frames::One),
    };
    match frames {
        Some(Frames::One) => Ok(format),
        Some(Frames::Many) => Err(Error::unsupported("an animation cannot be compared")),
        None => Err(Error::invalid("the image is cut short or damaged")),
    }
}

/// What a file holds. The functions that find out return `None` if it does not reach its end.
enum Frames {
    One,
    Many,
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// After the signature come chunks of length, type, data and checksum.
/// <https://www.w3.org/TR/png-3/#5Chunk-layout>
fn png_frames(bytes: &[u8]) -> Option<Frames> {
    let mut rest = bytes.get(8..)?;
    loop {
        let after = rest.get(12..)?.get(u32::from_be_bytes(field(rest, 0)?) as usize..)?;
        match &field(rest, 4)? {
            b"IEND" => return Some(Frames::One),
            b"acTL" if u32::from_be_bytes(field(rest, 8)?) > 1 => return Some(Frames::Many),
            _ => rest = after,
        }
    }
}

/// Markers are 0xFF and a code. Segments are skipped whole, since a thumbnail has its own end.
fn jpeg_frames(bytes: &[u8]) -> Option<Frames> {
    const END_OF_IMAGE: u8 = 0xd9;
    let mut at = 0;
    loop {
        at += bytes.get(at..)?.iter().position(|&byte| byte == 0xff)? + 1;
        match *bytes.get(at)? {
            END_OF_IMAGE => return Some(Frames::One),
            // A stuffed byte, padding, and the markers that have no segment.
            0x00 | 0xff | 0x01 | 0xd0..=0xd8 => {}
            _ => at += 1 + usize::from(u16::from_be_bytes(field(bytes, at + 1)?)),
        }
    }
}

/// The RIFF header holds the length, and the extended header a flag for animation.
fn webp_frames(bytes: &[u8]) -> Option<Frames> {
    const ANIMATED: u8 = 2;
    bytes.get(8..)?.get(..u32::from_le_bytes(field(bytes, 4)?) as usize)?;
    let animated = &field(bytes, 12)? == b"VP8X" && bytes.get(20)? & ANIMATED != 0;
    Some(if animated { Frames::Many } else { Frames::One })
}

fn unreadable(error: ImageError) -> Error {
    let cause = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    match error {
        ImageError::Limits(_) => Error::limit(format!("the image is past a limit: {cause}")),
        ImageError::Unsupported(_) => Error::unsupported(cause),
        _ => Error::invalid(format!("the image is cut short or damaged: {cause}")),
    }
}
