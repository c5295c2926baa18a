//! The bitmap images of one SVG file. Each is decoded once, however often it is used.

use std::io::Cursor;
use std::sync::Arc;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};
use rustc_hash::FxHashMap;
use usvg::ImageKind;

use crate::error::{Error, Result};
use crate::limits::{Limit, PICTURE_SIDE};
use crate::paint::{Bitmap, Paint};

const PIXELS: Limit = Limit::new(1 << 26, "pixels in the images of an SVG file");
const BYTES: Limit = Limit::new(256 << 20, "bytes in the images of an SVG file");

type File = Arc<Vec<u8>>;

pub(super) struct Images {
    /// By the bytes of a file, what usvg is given for it.
    kinds: FxHashMap<File, ImageKind>,
    /// By the address of the bytes that usvg holds, which are kept with it.
    paints: FxHashMap<usize, (File, Paint)>,
    pixels: f64,
    bytes: f64,
    /// What the limits are divided by.
    divisor: usize,
}

impl Images {
    pub(super) fn new(divisor: usize) -> Self {
        let (kinds, paints) = Default::default();
        Self { kinds, paints, pixels: 0.0, bytes: 0.0, divisor }
    }

    /// Counts bytes that were read or unpacked for an image, whether or not it can be drawn.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes as f64;
        BYTES.divided(self.divisor).check(self.bytes).map(drop)
    }

    /// Decodes an image, and gives usvg what it needs to place it.
    pub(super) fn admit(&mut self, file: File) -> Result<ImageKind> {
        if let Some(known) = self.kinds.get(&file) {
            return Ok(known.clone());
        }
        self.spend(file.len())?;
        let (mut image, orientation) = self.decode(&file)?;
        image.apply_orientation(orientation);
        let is_upright = orientation == Orientation::NoTransforms;
        let (kind, held): (fn(File) -> ImageKind, _) = match image::guess_format(&file) {
            Ok(ImageFormat::Png) if is_upright => (ImageKind::PNG, file.clone()),
            Ok(ImageFormat::Jpeg) if is_upright => (ImageKind::JPEG, file.clone()),
            Ok(ImageFormat::Gif) if is_upright => (ImageKind::GIF, file.clone()),
            Ok(ImageFormat::WebP) if is_upright => (ImageKind::WEBP, file.clone()),
            // usvg knows no other format, and nothing of how a camera was held.
            _ => (ImageKind::PNG, as_png(&image)?),
        };
        self.paints.insert(Arc::as_ptr(&held).addr(), (held.clone(), paint(image)));
        Ok(self.kinds.entry(file).or_insert(kind(held)).clone())
    }

    /// The paint of an image in usvg's tree. Those of bitmap glyphs have not been admitted.
    pub(super) fn paint(&mut self, file: &File) -> Result<Paint> {
        let address = Arc::as_ptr(file).addr();
        if !self.paints.contains_key(&address) {
            let (image, _) = self.decode(file)?;
            self.paints.insert(address, (file.clone(), paint(image)));
        }
        Ok(self.paints[&address].1.clone())
    }

    fn decode(&mut self, file: &[u8]) -> Result<(DynamicImage, Orientation)> {
        let reader = ImageReader::new(Cursor::new(file)).with_guessed_format()?;
        let mut decoder = reader.into_decoder().map_err(fault)?;
        let (width, height) = decoder.dimensions();
        if width.min(height) == 0 {
            return Err(Error::invalid("it has no pixels"));
        }
        PICTURE_SIDE.check(width.max(height).into())?;
        // A pixel of more than four bytes counts for more.
        let weight = (f64::from(decoder.color_type().bytes_per_pixel()) / 4.0).max(1.0);
        self.pixels += f64::from(width) * f64::from(height) * weight;
        PIXELS.divided(self.divisor).check(self.pixels)?;
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        Ok((DynamicImage::from_decoder(decoder).map_err(fault)?, orientation))
    }
}

/// Whether bytes start as those of a bitmap image do.
pub(super) fn is_bitmap(file: &[u8]) -> bool {
    image::guess_format(file).is_ok()
}

fn fault(error: ImageError) -> Error {
    match error {
        ImageError::Limits(_) => PIXELS.exceeded(),
        _ => Error::invalid(format!("it cannot be decoded ({error})")),
    }
}

fn as_png(image: &DynamicImage) -> Result<File> {
    let mut file = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Up);
    image.write_with_encoder(encoder).map_err(fault)?;
    Ok(file.into())
}

fn paint(image: DynamicImage) -> Paint {
    let (width, height) = (image.width(), image.height());
    Paint::bitmap(Bitmap::from_straight(width, height, image.into_rgba8().into_raw()))
}
