//! Colour bitmaps, of the [CBDT](https://learn.microsoft.com/typography/opentype/spec/cbdt) and
//! [sbix](https://learn.microsoft.com/typography/opentype/spec/sbix) tables.

use image::{DynamicImage, ImageDecoder, codecs::png::PngDecoder};
use kurbo::{Affine, Rect, Shape as _};
use read_fonts::TableProvider;
use read_fonts::model::glyph::bitmap::{BitmapGlyph, Origin, Pixels};
use skrifa::GlyphSourceOrder;

use super::ColorGlyph;
use crate::error::{Error, Result};
use crate::font::{Font, GlyphId};
use crate::limits::Limit;
use crate::outline::{OutlineMode, Shape};
use crate::paint::{Bitmap, Group, Paint, Style};
use crate::raster::{Image, PixelFormat};

const SIDE: Limit = Limit::new(4096, "pixels on a side of a bitmap glyph");

/// Takes the smallest bitmap that need not be enlarged to `size`, or else the largest.
pub(super) fn read(font: &Font, glyph: GlyphId, size: f64) -> Option<Result<ColorGlyph>> {
    let strikes = font.face.model().bitmap_strikes_with(GlyphSourceOrder::COLOR_BITMAPS);
    match strikes.select_bitmap(glyph.0.into(), Some(size as f32)) {
        Some(bitmap) => Some(place(font, &bitmap)),
        None => unreadable(font, glyph).map(Err),
    }
}

/// The fault of an sbix glyph that is there, but is no PNG image.
fn unreadable(font: &Font, glyph: GlyphId) -> Option<Error> {
    let sbix = font.face.model().tables().sbix().ok()?;
    let own =
        sbix.strikes().iter().find_map(|strike| strike.ok()?.glyph_data(glyph.0.into()).ok()?)?;
    let kind = own.graphic_type().to_string();
    Some(Error::unsupported(format!(
        "its bitmap, of the type {:?}, cannot be read",
        kind.trim_end()
    )))
}

fn place(font: &Font, bitmap: &BitmapGlyph) -> Result<ColorGlyph> {
    let (paint, [width, height]) = decode(bitmap)?;
    let [across, up] =
        [bitmap.ppem_x(), bitmap.ppem_y()].map(|ppem| font.units_per_em() / f64::from(ppem));
    let rise = if bitmap.origin() == Origin::BottomLeft { height } else { 0.0 };
    let left = f64::from(bitmap.x_bearing()) + across * f64::from(bitmap.inner_x_bearing());
    let top = f64::from(bitmap.y_bearing()) + up * (f64::from(bitmap.inner_y_bearing()) + rise);
    let to_font = Affine::new([across, 0.0, 0.0, -up, left, top]);
    let area = to_font * Rect::new(0.0, 0.0, width, height).to_path(0.0);
    let area = Shape::from_path(&area, OutlineMode::Exact)?;
    let group = Group::new().layer(area, Style::paint(paint.transform(to_font)));
    Ok(ColorGlyph {
        group,
        uses_foreground: false,
        is_bitmap: true,
        pixels: (width * height) as usize,
        shapes: 1,
        spans: 4,
    })
}

/// A bitmap's pixels, and how many there are across and down.
fn decode(bitmap: &BitmapGlyph) -> Result<(Paint, [f64; 2])> {
    let checked = |width: u32, height: u32| match SIDE.check(width.max(height).into())? {
        _ if width.min(height) == 0 => Err(Error::invalid("its bitmap has no pixels")),
        _ => Ok([width, height].map(f64::from)),
    };
    match bitmap.pixels() {
        Pixels::Png(file) => {
            let broken = |error| Error::invalid(format!("its PNG image is broken: {error}"));
            let mut limits = image::Limits::default();
            limits.max_alloc = Some(8 * SIDE.most.pow(2) as u64);
            let decoder =
                PngDecoder::with_limits(std::io::Cursor::new(file), limits).map_err(broken)?;
            let (width, height) = decoder.dimensions();
            let sides = checked(width, height)?;
            let pixels = DynamicImage::from_decoder(decoder).map_err(broken)?.into_rgba8();
            Ok((
                Paint::image(&Image::new(width, height, PixelFormat::Rgba, pixels.into_raw())?),
                sides,
            ))
        }
        Pixels::Bgra(own) => {
            let (width, height) = (own.width(), own.height());
            let sides = checked(width, height)?;
            let pixels = own.rows().flat_map(|row| row.as_chunks().0);
            let data = pixels.flat_map(|&[b, g, r, a]| [r, g, b, a].map(|level: u8| level.min(a)));
            Ok((Paint::bitmap(Bitmap { width, height, data: data.collect() }), sides))
        }
        Pixels::Mask(_) => Err(Error::unsupported("its bitmap in the CBDT table has no colours")),
    }
}
