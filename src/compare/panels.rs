//! The three views of a comparison, row by row: expected, difference and actual.

use super::comparison::Comparison;
use super::encode::PAPER;
use super::pixels::{Pixels, Rgba8, distance, premultiplied, scaled};
use super::region::Region;
use super::sides::background;
use crate::error::{Error, Result};
use crate::limits::IMAGE_PIXELS;

pub(super) type Rgb = [u8; 3];

// Blue and orange stay apart under every common kind of colour blindness, and in grey.
pub(super) const GAINED: Rgb = [0, 90, 200];
pub(super) const LOST: Rgb = [245, 130, 0];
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
    /// The colour of unchanged ink, by its distance from the background.
    fades: [Rgb; 256],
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
        let fades = std::array::from_fn(|level| mix(WHITE, UNCHANGED_INK, level as f32 / 255.0));
        Ok(Self { comparison, bounds, background, fades, row: Vec::new() })
    }

    pub(super) fn expected(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(&self.comparison.expected, y, out);
    }

    pub(super) fn actual(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(&self.comparison.actual, y, out);
    }

    /// Differing pixels are in full colour however slight they are, over a faded drawing.
    pub(super) fn difference(&mut self, y: u32, out: &mut [Rgb]) {
        let Comparison { expected, actual, grid, allowance, summary, .. } = self.comparison;
        self.load(expected, y);
        let background = self.background.map(f32::from);
        self.fade(out);
        out[self.row.len()..].fill(WHITE);
        let row = Region::new(0, y, self.bounds.width, 1);
        for part in allowance.ignored.iter().filter_map(|part| part.intersection(row)) {
            let hatched = (part.x..part.right()).filter(|x| (x + y).is_multiple_of(HATCH_STEP));
            hatched.for_each(|x| out[x as usize] = HATCHING);
        }
        let (old, new) = (reach(expected, y), reach(actual, y));
        out[old.max(new)..].fill(PAPER);
        if !summary.sizes_fit {
            out[old.min(new)..old].fill(LOST);
            out[old.min(new)..new].fill(GAINED);
        }
        for x in grid.differing(y) {
            let [old, new] = [expected, actual].map(|image| match image.bounds().contains(x, y) {
                true => distance(image.pixel(x, y), background),
                false => 0.0,
            });
            out[x as usize] = if new < old { LOST } else { GAINED };
        }
    }

    /// Draws the ink of the current row in pale grey.
    fn fade(&self, out: &mut [Rgb]) {
        /// Most runs of this many pixels are all background.
        const RUN: usize = 16;
        let faded = |&pixel: &Rgba8| {
            let apart = |channel: usize| pixel[channel].abs_diff(self.background[channel]);
            self.fades[usize::from(apart(0).max(apart(1)).max(apart(2).max(apart(3))))]
        };
        let each = |pixels: &[Rgba8], out: &mut [Rgb]| {
            out.iter_mut().zip(pixels).for_each(|(out, pixel)| *out = faded(pixel));
        };
        let (outs, last_out) = out[..self.row.len()].as_chunks_mut::<RUN>();
        let (runs, last_run) = self.row.as_chunks::<RUN>();
        for (run, out) in runs.iter().zip(outs) {
            let bits = u32::from_ne_bytes;
            if run.iter().fold(0, |all, &pixel| all | (bits(pixel) ^ bits(self.background))) == 0 {
                *out = [WHITE; RUN];
            } else {
                each(run, out);
            }
        }
        each(last_run, last_out);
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
            return drop_alpha(&self.row, &mut out[..self.row.len()]);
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

/// Copies four bytes at a time, which is faster than three: each pixel overwrites the last's alpha.
fn drop_alpha(pixels: &[Rgba8], out: &mut [Rgb]) {
    const RUN: usize = 8;
    let ((runs, rest), (outs, last_out)) = (pixels.as_chunks::<RUN>(), out.as_chunks_mut::<RUN>());
    for (run, out) in runs.iter().zip(outs) {
        let bytes = out.as_flattened_mut();
        for (index, pixel) in run.iter().enumerate() {
            let count = if index + 1 < RUN { 4 } else { 3 };
            bytes[3 * index..][..count].copy_from_slice(&pixel[..count]);
        }
    }
    last_out.iter_mut().zip(rest).for_each(|(out, pixel)| out.copy_from_slice(&pixel[..3]));
}

/// How many pixels an image has in a row.
fn reach(image: &Pixels<'_>, y: u32) -> usize {
    if y < image.height { image.width as usize } else { 0 }
}

#[inline]
pub(super) fn mix(under: Rgb, over: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|channel| {
        let (under, over) = (f32::from(under[channel]), f32::from(over[channel]));
        (under + (over - under) * share + 0.5) as u8
    })
}
