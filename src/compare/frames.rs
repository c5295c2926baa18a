//! Finding the frames of an image file without decoding them, and whether it reaches its end.

use image::ImageFormat;

use crate::error::{Error, Result};
use crate::limits::{IMAGE_PIXELS, Limit};

const FRAMES: Limit = Limit::new(4096, "frames or pages in an image");

/// How many pictures a file holds. This refuses what a decoder would pass over: a lost end, and
/// later frames that cannot be read.
pub(super) fn count(format: ImageFormat, bytes: &[u8]) -> Result<usize> {
    let still = |is_animated: Option<bool>| match is_animated {
        Some(true) => Err(Error::unsupported("an animation can be compared only as a GIF")),
        found => Ok(found.map(|_| 1)),
    };
    let count = match format {
        ImageFormat::Png => still(png_is_animated(bytes))?,
        ImageFormat::Jpeg => jpeg_end(bytes).map(|_| 1),
        ImageFormat::WebP => still(webp_is_animated(bytes))?,
        ImageFormat::Gif => match gif_frames(bytes) {
            Some((count, pixels)) => IMAGE_PIXELS.check(pixels).map(|_| Some(count))?,
            None => None,
        },
        ImageFormat::Tiff => tiff_pages(bytes).map(|pages| pages.len()),
        _ => Some(1),
    };
    match count {
        None | Some(0) => Err(Error::invalid("the image is cut short or damaged")),
        Some(count) if count > FRAMES.most => Err(FRAMES.exceeded()),
        Some(count) => Ok(count),
    }
}

pub(super) fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// After the signature come chunks of length, type, data and checksum.
/// <https://www.w3.org/TR/png-3/#5Chunk-layout>
fn png_is_animated(bytes: &[u8]) -> Option<bool> {
    let mut rest = bytes.get(8..)?;
    loop {
        let after = rest.get(12..)?.get(u32::from_be_bytes(field(rest, 0)?) as usize..)?;
        match &field(rest, 4)? {
            b"IEND" => return Some(false),
            b"acTL" if u32::from_be_bytes(field(rest, 8)?) > 1 => return Some(true),
            _ => rest = after,
        }
    }
}

/// Markers are 0xFF and a code. Segments are skipped whole, since a thumbnail has its own end.
fn jpeg_end(bytes: &[u8]) -> Option<usize> {
    const END_OF_IMAGE: u8 = 0xd9;
    let mut at = 0;
    loop {
        at += bytes.get(at..)?.iter().position(|&byte| byte == 0xff)? + 1;
        match *bytes.get(at)? {
            END_OF_IMAGE => return Some(at),
            // A stuffed byte, padding, and the markers that have no segment.
            0x00 | 0xff | 0x01 | 0xd0..=0xd8 => {}
            _ => at += 1 + usize::from(u16::from_be_bytes(field(bytes, at + 1)?)),
        }
    }
}

/// The RIFF header holds the length, and the extended header a flag for animation.
fn webp_is_animated(bytes: &[u8]) -> Option<bool> {
    const ANIMATED: u8 = 2;
    bytes.get(8..)?.get(..u32::from_le_bytes(field(bytes, 4)?) as usize)?;
    Some(&field(bytes, 12)? == b"VP8X" && bytes.get(20)? & ANIMATED != 0)
}

/// The number of frames, and their pixels. A frame may claim to be far larger than the picture, and
/// the decoder would take the memory for it.
///
/// Frames and extensions each have a header, and then blocks that begin with their lengths.
/// <https://www.w3.org/Graphics/GIF/spec-gif89a.txt>
fn gif_frames(bytes: &[u8]) -> Option<(usize, f64)> {
    let palette = |flags: &u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    let side = |at| field(bytes, at).map(u16::from_le_bytes).map(f64::from);
    let (mut at, mut count, mut pixels) = (13 + palette(bytes.get(10)?), 0, 0.0);
    loop {
        match bytes.get(at)? {
            b';' => return Some((count, pixels)),
            b'!' => at += 2,
            b',' => {
                pixels += side(at + 5)? * side(at + 7)?;
                (at, count) = (at + 11 + palette(bytes.get(at + 9)?), count + 1);
            }
            _ => return None,
        }
        while *bytes.get(at)? > 0 {
            at += 1 + usize::from(bytes[at]);
        }
        at += 1;
    }
}

/// Where the header of a TIFF points to its first page.
pub(super) const TIFF_POINTER: std::ops::Range<usize> = 4..8;

/// The pointer to each page, as it is stored. A page is a count of entries of 12 bytes, the entries,
/// and the next pointer. A chain that runs in a circle is cut just past the limit.
pub(super) fn tiff_pages(bytes: &[u8]) -> Option<Vec<[u8; 4]>> {
    let number = |field: &[u8]| {
        let digit = |number, &byte| number << 8 | usize::from(byte);
        if bytes[0] == b'M' { field.iter().fold(0, digit) } else { field.iter().rfold(0, digit) }
    };
    let (mut pages, mut pointer) = (Vec::new(), field(bytes, TIFF_POINTER.start)?);
    while pointer != [0; 4] && pages.len() <= FRAMES.most {
        pages.push(pointer);
        let page = bytes.get(number(&pointer)..)?;
        pointer = field(page, 2 + 12 * number(page.get(..2)?))?;
    }
    Some(pages)
}
