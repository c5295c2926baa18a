//! The picture of a comparison: three captioned panels, with small differences ringed.

use std::io::Write;

use super::comparison::Comparison;
use super::encode::{self, PAPER};
use super::panels::{GAINED, LOST, Panels, Rgb, mix};
use super::region::Region;
use crate::error::Result;
use crate::font::Font;
use crate::raster::{GlyphRasterizer, Mask};

const INK: Rgb = [40, 44, 52];

// The layout, in pixels of a picture that is seen at its own size.
const MARGIN: u32 = 12;
const CAPTION_HEIGHT: u32 = 22;
const CAPTION_SIZE: f64 = 13.0;
const CAPTION_WIDTH: u32 = 170;
const RING_GAP: f32 = 7.0;
const RING_WIDTH: f32 = 1.6;

/// A box with a longer side than this is found without a ring.
const SMALL: u32 = 48;

/// More rings than this would hide the picture.
const MOST_RINGS: usize = 1000;

/// A small image is magnified by a whole factor, up to about this size.
const COMFORTABLE: u32 = 320;

/// Captions and rings grow by their own size for each this many pixels, since a large picture is
/// seen scaled down.
const SCREEN: u32 = 900;

impl Comparison<'_> {
    /// Writes a PNG of the expected image, the difference and the actual image.
    ///
    /// Gained ink is blue and lost ink is orange, where ink is whatever departs from the commonest
    /// colour of the border. Small differences are ringed, and small images are magnified.
    pub fn write_picture(&self, mut out: impl Write) -> Result<()> {
        let mut panels = Panels::new(self)?;
        let layout = Layout::new(panels.bounds);
        let (letters, rings) = (layout.captions()?, layout.rings(self));
        let views = [Panels::expected, Panels::difference, Panels::actual];
        let mut line = vec![PAPER; panels.bounds.width as usize];
        encode::write_rows(&mut out, layout.size, |y, row| {
            for (place, view) in layout.places.iter().zip(views) {
                let out = &mut row[place.x as usize..place.right() as usize];
                match (place.contains(place.x, y), layout.zoom) {
                    (false, _) => {}
                    (true, 1) => view(&mut panels, y - place.y, out),
                    (true, zoom) => {
                        view(&mut panels, (y - place.y) / zoom, &mut line);
                        let runs = out.chunks_mut(zoom as usize).zip(&line);
                        runs.for_each(|(run, &color)| run.fill(color));
                    }
                }
            }
            letters.iter().for_each(|letter| letter.draw(y, row));
            rings.iter().for_each(|ring| ring.draw(y, row));
        })
    }
}

struct Layout {
    size: (u32, u32),
    places: [Region; 3],
    /// The magnification of the images.
    zoom: u32,
    /// The magnification of everything else.
    unit: u32,
}

impl Layout {
    /// Wide images are stacked, and others are side by side.
    fn new(image: Region) -> Self {
        let zoom = (COMFORTABLE / image.width.max(image.height)).clamp(1, 16);
        let (width, height) = (image.width * zoom, image.height * zoom);
        // The shorter side caps it, so that the captions of a thin strip do not dwarf the strip.
        let unit =
            (width.max(height) / SCREEN).min(width.min(height) / CAPTION_HEIGHT).clamp(1, 16);
        let (margin, caption) = (MARGIN * unit, CAPTION_HEIGHT * unit);
        let step = (width.max(CAPTION_WIDTH * unit) + margin, height + caption + margin);
        let places = [0, 1, 2].map(|index| {
            let (x, y) = if width > 2 * height { (0, index * step.1) } else { (index * step.0, 0) };
            Region::new(x + margin, y + margin / 2 + caption, width, height)
        });
        Self { size: (places[2].x + step.0, places[2].bottom() + margin), places, zoom, unit }
    }

    fn captions(&self) -> Result<Vec<Letter>> {
        let captions: [&[(&str, Rgb)]; 3] = [
            &[("expected", INK)],
            &[("■", LOST), (" lost   ", INK), ("■", GAINED), (" gained", INK)],
            &[("actual", INK)],
        ];
        let (font, size) = (Font::builtin(), CAPTION_SIZE * f64::from(self.unit));
        let mut glyphs = GlyphRasterizer::new(&font);
        let mut letters = Vec::new();
        for (place, caption) in self.places.iter().zip(captions) {
            let (mut pen, baseline) =
                (f64::from(place.x), place.y - CAPTION_HEIGHT * self.unit / 3);
            for &(text, color) in caption {
                for character in text.chars() {
                    let mask = glyphs.rasterize(character, size)?;
                    let x = (pen.round() as u32).saturating_add_signed(mask.left());
                    let y = baseline.saturating_add_signed(-mask.top());
                    letters.push(Letter { mask, x, y, color });
                    let advance = font.advance(font.glyph(character).unwrap_or_default());
                    pen += (advance * size / font.units_per_em()).round();
                }
            }
        }
        Ok(letters)
    }

    fn rings(&self, comparison: &Comparison<'_>) -> Vec<Ring> {
        let (place, zoom, unit) = (self.places[1], self.zoom as f32, self.unit as f32);
        let longest = (SMALL * self.unit).min(place.width.max(place.height) / self.zoom / 2);
        let small = comparison.regions().filter(|part| part.width.max(part.height) <= longest);
        let ring = |part: Region| {
            let (width, height) = (part.width as f32 * zoom, part.height as f32 * zoom);
            Ring {
                x: place.x as f32 + part.x as f32 * zoom + width / 2.0,
                y: place.y as f32 + part.y as f32 * zoom + height / 2.0,
                radius: width.hypot(height) / 2.0 + RING_GAP * unit,
                width: RING_WIDTH * unit,
            }
        };
        small.take(MOST_RINGS).map(ring).collect()
    }
}

struct Letter {
    mask: Mask,
    x: u32,
    y: u32,
    color: Rgb,
}

impl Letter {
    fn draw(&self, y: u32, row: &mut [Rgb]) {
        let Some(line) = y.checked_sub(self.y).filter(|&line| line < self.mask.height()) else {
            return;
        };
        let width = self.mask.width() as usize;
        let coverage = &self.mask.data()[line as usize * width..][..width];
        for (pixel, &covered) in row.iter_mut().skip(self.x as usize).zip(coverage) {
            *pixel = mix(*pixel, self.color, f32::from(covered) / 255.0);
        }
    }
}

struct Ring {
    x: f32,
    y: f32,
    radius: f32,
    width: f32,
}

impl Ring {
    fn draw(&self, y: u32, row: &mut [Rgb]) {
        let (reach, down) = (self.radius + self.width, y as f32 + 0.5 - self.y);
        if down.abs() > reach {
            return;
        }
        let columns = row.iter_mut().enumerate().take((self.x + reach) as usize + 1);
        for (x, pixel) in columns.skip((self.x - reach) as usize) {
            let astray = ((x as f32 + 0.5 - self.x).hypot(down) - self.radius).abs();
            *pixel = mix(*pixel, INK, (self.width / 2.0 + 0.5 - astray).clamp(0.0, 1.0));
        }
    }
}
