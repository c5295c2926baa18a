//! Reading image files: whole, and within the limits.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::frames::{self, field};
use super::pixels::{Layout, Pixels};
use crate::error::{Error, Result};
use crate::files;
use crate::limits::{IMAGE_PIXELS, Limit, PICTURE_SIDE};

/// Two images of this size, and the two files that they came from, fit in 2 GB.
pub(super) const DECODING_BYTES: Limit = Limit::new(512 << 20, "bytes to decode an image");

/// The most that a decoder may spend on a PNG's text and colour profile.
const METADATA_BYTES: u64 = 64 << 20;

impl Pixels<'static> {
    /// Reads a PNG file or, with the `formats` feature, a JPEG, WebP, BMP, GIF or TIFF file.
    ///
    /// The content tells the format, not the name. Samples are taken as stored: gamma, colour
    /// profiles and orientation are not applied. A file that is cut short is an error. The frames of
    /// a GIF, and the pages of a TIFF, make one image with each below the last.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        ImageFile::read(path.as_ref())?.decode()
    }

    /// Decodes the content of a file, as [`open`](Self::open) does.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let Opened { decoder, format, frames, .. } = start(bytes)?;
        match format {
            _ if frames == 1 => decode(decoder),
            #[cfg(feature = "formats")]
            ImageFormat::Gif => {
                use image::AnimationDecoder;
                let gif = image::codecs::gif::GifDecoder::new(Cursor::new(bytes));
                let frames = gif.map_err(unreadable)?.into_frames();
                stack(frames.map(|frame| Ok(owned(&frame.map_err(unreadable)?.into_buffer()))))
            }
            // The decoder reads the page that the header points to.
            _ => {
                let (pages, mut copy) = (frames::tiff_pages(bytes), bytes.to_vec());
                stack(pages.into_iter().flatten().map(|pointer| {
                    copy[frames::TIFF_POINTER].copy_from_slice(&pointer);
                    decode(open(&copy, format, frames)?.0)
                }))
            }
        }
    }
}

fn owned<'a>(image: impl Into<Pixels<'a>>) -> Pixels<'static> {
    let Pixels { width, height, layout, data } = image.into();
    Pixels { width, height, layout, data: data.into_owned().into() }
}

/// Zeroed memory is untouched until it is used, but asking for it cannot fail softly.
fn zeroes(size: usize) -> Result<Vec<u8>> {
    let room = Vec::<u8>::new().try_reserve_exact(size);
    room.map_err(|_| io::Error::from(io::ErrorKind::OutOfMemory))?;
    Ok(vec![0; size])
}

fn decode(decoder: impl ImageDecoder) -> Result<Pixels<'static>> {
    let ((width, height), layout) = (decoder.dimensions(), Layout::of(decoder.color_type()));
    if layout.sample_bytes > 2 {
        return Ok(owned(&DynamicImage::from_decoder(decoder).map_err(unreadable)?));
    }
    let mut data = zeroes(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut data).map_err(unreadable)?;
    Ok(Pixels { width, height, layout, data: data.into() })
}

/// One RGBA image of all the frames, which is clear beside any that is narrower than the rest.
fn stack(frames: impl Iterator<Item = Result<Pixels<'static>>>) -> Result<Pixels<'static>> {
    let frames: Vec<_> = frames.collect::<Result<_>>()?;
    let width = frames.iter().map(Pixels::width).max().unwrap_or(0);
    let height = frames.iter().map(Pixels::height).sum();
    let sample_bytes = frames.iter().map(|frame| frame.layout.sample_bytes).max().unwrap_or(1);
    let layout = Layout { channels: 4, sample_bytes };
    check_size(width, height)?;
    let row_bytes = width as usize * layout.pixel_bytes();
    let mut data = zeroes(DECODING_BYTES.check(row_bytes as f64 * f64::from(height))?)?;
    let mut rows = data.chunks_mut(row_bytes);
    for frame in frames {
        for (y, row) in (0..frame.height).zip(&mut rows) {
            let mut samples = vec![[0_u16; 4]; frame.width as usize];
            frame.load(0, y, &mut samples);
            // An 8-bit sample has the same byte in both halves.
            for (out, sample) in row.chunks_mut(sample_bytes).zip(samples.as_flattened()) {
                out.copy_from_slice(&sample.to_ne_bytes()[..sample_bytes]);
            }
        }
    }
    Ok(Pixels { width, height, layout, data: data.into() })
}

/// Whether a path is `-`, which stands for standard input.
pub(super) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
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
        start(&self.bytes).map_or(0, |opened| opened.cost)
    }
}

/// A file whose header has been read, and checked against the limits.
struct Opened<D> {
    decoder: D,
    format: ImageFormat,
    frames: usize,
    /// The bytes that decoding takes.
    cost: usize,
}

fn start(bytes: &[u8]) -> Result<Opened<impl ImageDecoder>> {
    let format = recognize(bytes)?;
    let frames = frames::count(format, bytes)?;
    let (decoder, cost) = open(bytes, format, frames)?;
    Ok(Opened { decoder, format, frames, cost })
}

/// Checks the limits as if every frame were as large as this one.
fn open(bytes: &[u8], format: ImageFormat, frames: usize) -> Result<(impl ImageDecoder, usize)> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::no_limits();
    let is_png = format == ImageFormat::Png;
    limits.max_alloc = Some(if is_png { METADATA_BYTES } else { DECODING_BYTES.most as u64 });
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(unreadable)?;

    let (width, height) = decoder.dimensions();
    let height = height.saturating_mul(frames as u32);
    check_size(width, height)?;
    // The other decoders hold the picture in their own form too, at up to twice its size.
    let copies = if is_png || format == ImageFormat::Bmp { 1.0 } else { 3.0 * frames as f64 };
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

fn recognize(bytes: &[u8]) -> Result<ImageFormat> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tiff, WebP};
    let format = match image::guess_format(bytes) {
        Ok(Png) => Png,
        Ok(format @ (Jpeg | WebP | Bmp | Gif | Tiff)) if cfg!(feature = "formats") => format,
        Ok(Jpeg | WebP | Bmp | Gif | Tiff) => {
            return Err(Error::unsupported("images other than PNG need the `formats` feature"));
        }
        _ if bytes.is_empty() => return Err(Error::invalid("the file is empty")),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            return Err(Error::invalid("a Git LFS pointer, not an image: run `git lfs pull`"));
        }
        _ => return Err(Error::invalid("not a PNG, JPEG, WebP, BMP, GIF or TIFF image")),
    };
    if format == Png
        && bytes.get(12..16) == Some(b"IHDR")
        && let (Some(width), Some(height)) = (field(bytes, 16), field(bytes, 20))
    {
        check_size(u32::from_be_bytes(width), u32::from_be_bytes(height))?;
    }
    Ok(format)
}

fn unreadable(error: ImageError) -> Error {
    let cause = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    match error {
        ImageError::Limits(_) => Error::limit(format!("the image is past a limit: {cause}")),
        ImageError::Unsupported(_) => Error::unsupported(cause),
        _ => Error::invalid(format!("the image is cut short or damaged: {cause}")),
    }
}
