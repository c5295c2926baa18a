//! The three views of a comparison, row by row: expected, difference and actual.

use super::comparison::Comparison;
use super::pixels::{Pixels, Rgba8, distance};
use super::region::Region;
use crate::error::{Error, Result};
use crate::limits::IMAGE_PIXELS;

pub(super) type Rgb = [u8; 3];

// Blue and orange stay apart under every common kind of colour blindness, and in grey.
pub(super) const GAINED: Rgb = [0, 90, 200];
pub(super) const LOST: Rgb = [245, 130, 0];
pub(super) const PAPER: Rgb = [238, 240, 243];
const WHITE: Rgb = [255; 3];
const UNCHANGED_INK: Rgb = [200; 3];
const HATCHING: Rgb = [170; 3];

/// Middle greys behind transparency, on which both white and black ink show.
const CHECKS: [u8; 2] = [150, 175];
const CHECK_SIDE: u32 = 8;
const HATCH_STEP: u32 = 6;

pub(super) struct Panels<'a> {
    comparison: &'a Comparison<'a>,
    /// Large enough for either image.
    pub(super) bounds: Region,
    /// Ink is whatever departs from this. It is premultiplied, as `row` is.
    background: Rgba8,
    /// The current row of an image, as far as the image reaches.
    row: Vec<Rgba8>,
}

impl<'a> Panels<'a> {
    pub(super) fn new(comparison: &'a Comparison<'a>) -> Result<Self> {
        let Comparison { expected, actual, .. } = comparison;
        let bounds = expected.bounds().union(actual.bounds()).union(Region::new(0, 0, 1, 1));
        IMAGE_PIXELS.check(bounds.area() as f64).map_err(|error| {
            Error::limit(format!("{comparison}; the picture of that is too large: {error}"))
        })?;
        let background = background([expected, actual]);
        Ok(Self { comparison, bounds, background, row: Vec::new() })
    }

    pub(super) fn expected(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(&self.comparison.expected, y, out);
    }

    pub(super) fn actual(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(&self.comparison.actual, y, out);
    }

    /// Differing pixels are in full colour however slight they are, over a faded drawing.
    pub(super) fn difference(&mut self, y: u32, out: &mut [Rgb]) {
        let Comparison { expected, actual, grid, ignored, .. } = self.comparison;
        self.load(expected, y);
        let background = self.background.map(f32::from);
        for (out, &pixel) in out.iter_mut().zip(&self.row) {
            *out = if pixel == self.background {
                WHITE
            } else {
                mix(WHITE, UNCHANGED_INK, distance(pixel.map(f32::from), background) / 255.0)
            };
        }
        let row = Region::new(0, y, self.bounds.width, 1);
        for part in ignored.iter().filter_map(|part| part.intersection(row)) {
            let hatched = (part.x..part.right()).filter(|x| (x + y).is_multiple_of(HATCH_STEP));
            hatched.for_each(|x| out[x as usize] = HATCHING);
        }
        for x in grid.differing(y) {
            let [old, new] =
                [expected, actual].map(|image| distance(image.pixel(x, y), background));
            out[x as usize] = if new < old { LOST } else { GAINED };
        }
        let (old, new) = (reach(expected, y), reach(actual, y));
        out[old.min(new)..old].fill(LOST);
        out[old.min(new)..new].fill(GAINED);
        out[old.max(new)..].fill(PAPER);
    }

    /// Writes the difference alone, pixel for pixel.
    #[cfg(feature = "formats")]
    pub(super) fn write_difference(mut self, out: &mut dyn std::io::Write) -> Result<()> {
        let size = (self.bounds.width, self.bounds.height);
        super::encode::write_rows(out, size, |y, row| self.difference(y, row))
    }

    fn image(&mut self, image: &Pixels<'_>, y: u32, out: &mut [Rgb]) {
        let opaque = self.load(image, y);
        out[self.row.len()..].fill(PAPER);
        if opaque {
            out.iter_mut().zip(&self.row).for_each(|(out, pixel)| out.copy_from_slice(&pixel[..3]));
            return;
        }
        for ((x, out), &[red, green, blue, alpha]) in (0..).zip(out).zip(&self.row) {
            let check = CHECKS[((x / CHECK_SIDE + y / CHECK_SIDE) % 2) as usize];
            let behind = scaled(check, 255 - alpha);
            *out = [red + behind, green + behind, blue + behind];
        }
    }

    /// Loads a row, and tells whether it is opaque.
    fn load(&mut self, image: &Pixels<'_>, y: u32) -> bool {
        self.row.resize(reach(image, y), Rgba8::default());
        if !self.row.is_empty() {
            image.load(0, y, &mut self.row);
        }
        // Whole words and no early exit, so that it becomes vector instructions.
        let common =
            self.row.iter().fold(u32::MAX, |bits, &pixel| bits & u32::from_le_bytes(pixel));
        let opaque = common.to_le_bytes()[3] == 255;
        if !opaque {
            self.row.iter_mut().for_each(|pixel| *pixel = premultiplied(*pixel));
        }
        opaque
    }
}

fn premultiplied([red, green, blue, alpha]: Rgba8) -> Rgba8 {
    [scaled(red, alpha), scaled(green, alpha), scaled(blue, alpha), alpha]
}

fn scaled(level: u8, alpha: u8) -> u8 {
    ((u16::from(level) * u16::from(alpha) + 127) / 255) as u8
}

/// How many pixels an image has in a row.
fn reach(image: &Pixels<'_>, y: u32) -> usize {
    if y < image.height { image.width as usize } else { 0 }
}

/// The commonest colour along the borders of the images.
fn background(images: [&Pixels<'_>; 2]) -> Rgba8 {
    let mut colors = Vec::new();
    for image in images.into_iter().filter(|image| image.bounds().area() > 0) {
        let (right, bottom) = (image.width - 1, image.height - 1);
        let level = (0..=right).flat_map(|x| [(x, 0), (x, bottom)]);
        let border = level.chain((0..=bottom).flat_map(|y| [(0, y), (right, y)]));
        colors.extend(border.map(|(x, y)| premultiplied(image.pixel(x, y))));
    }
    colors.sort_unstable();
    let commonest = colors.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    commonest.map(|run| run[0]).unwrap_or_default()
}

#[inline]
pub(super) fn mix(under: Rgb, over: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|channel| {
        let (under, over) = (f32::from(under[channel]), f32::from(over[channel]));
        (under + (over - under) * share + 0.5) as u8
    })
}
