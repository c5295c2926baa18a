//! The three views of a comparison, row by row: expected, difference and actual.

use super::comparison::Comparison;
use super::pixels::{Levels, Pixels, distance};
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
const CHECKS: [f32; 2] = [150.0, 175.0];
const CHECK_SIDE: u32 = 8;

pub(super) struct Panels<'a> {
    comparison: &'a Comparison<'a>,
    /// Large enough for either image.
    pub(super) bounds: Region,
    /// Ink is whatever departs from this.
    background: Levels,
    /// The current row of each image, as far as the image reaches.
    rows: [Vec<Levels>; 2],
}

impl<'a> Panels<'a> {
    pub(super) fn new(comparison: &'a Comparison<'a>) -> Result<Self> {
        let Comparison { expected, actual, .. } = comparison;
        let bounds = expected.bounds().union(actual.bounds()).union(Region::new(0, 0, 1, 1));
        IMAGE_PIXELS.check(bounds.area() as f64).map_err(|error| {
            Error::limit(format!("{comparison}; the picture of that is too large: {error}"))
        })?;
        let background = background([expected, actual]);
        Ok(Self { comparison, bounds, background, rows: Default::default() })
    }

    pub(super) fn expected(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(0, y, out);
    }

    pub(super) fn actual(&mut self, y: u32, out: &mut [Rgb]) {
        self.image(1, y, out);
    }

    /// Differing pixels are in full colour however slight they are, over a faded drawing.
    pub(super) fn difference(&mut self, y: u32, out: &mut [Rgb]) {
        self.load(0, y);
        self.load(1, y);
        let Comparison { grid, ignored, .. } = self.comparison;
        let row = Region::new(0, y, self.bounds.width, 1);
        let ignored: Vec<_> = ignored.iter().filter_map(|part| part.intersection(row)).collect();
        for (x, out) in (0..).zip(out) {
            let ink = |row: &[Levels]| Some(distance(*row.get(x as usize)?, self.background));
            *out = match (ink(&self.rows[0]), ink(&self.rows[1])) {
                (None, None) => PAPER,
                (Some(_), None) => LOST,
                (None, Some(_)) => GAINED,
                (Some(old), Some(new)) if grid.differs(x, y) => {
                    [GAINED, LOST][usize::from(new < old)]
                }
                _ if (x + y).is_multiple_of(6)
                    && ignored.iter().any(|part| part.contains(x, y)) =>
                {
                    HATCHING
                }
                (Some(0.0), _) => WHITE,
                (Some(old), _) => mix(WHITE, UNCHANGED_INK, old / 255.0),
            };
        }
    }

    /// Writes the difference alone, pixel for pixel.
    #[cfg(feature = "formats")]
    pub(super) fn write_difference(mut self, out: &mut dyn std::io::Write) -> Result<()> {
        let size = (self.bounds.width, self.bounds.height);
        super::encode::write_rows(out, size, |y, row| self.difference(y, row))
    }

    fn image(&mut self, side: usize, y: u32, out: &mut [Rgb]) {
        self.load(side, y);
        out[self.rows[side].len()..].fill(PAPER);
        for ((x, out), &[red, green, blue, alpha]) in (0..).zip(out).zip(&self.rows[side]) {
            let check = CHECKS[((x / CHECK_SIDE + y / CHECK_SIDE) % 2) as usize];
            let behind = check * (1.0 - alpha / 255.0) + 0.5;
            *out = [(red + behind) as u8, (green + behind) as u8, (blue + behind) as u8];
        }
    }

    fn load(&mut self, side: usize, y: u32) {
        let image = [&self.comparison.expected, &self.comparison.actual][side];
        if y < image.height {
            self.rows[side].resize(image.width as usize, Levels::default());
            image.load(0, y, &mut self.rows[side]);
        } else {
            self.rows[side].clear();
        }
    }
}

/// The commonest colour along the borders of the images.
fn background(images: [&Pixels<'_>; 2]) -> Levels {
    let mut colors = Vec::new();
    for image in images.into_iter().filter(|image| image.bounds().area() > 0) {
        let (right, bottom) = (image.width - 1, image.height - 1);
        let level = (0..=right).flat_map(|x| [(x, 0), (x, bottom)]);
        for (x, y) in level.chain((0..=bottom).flat_map(|y| [(0, y), (right, y)])) {
            let mut pixel = [Levels::default()];
            image.load(x, y, &mut pixel);
            colors.push(pixel[0].map(|level| level.round() as u8));
        }
    }
    colors.sort_unstable();
    let commonest = colors.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    commonest.map(|run| run[0].map(f32::from)).unwrap_or_default()
}

pub(super) fn mix(under: Rgb, over: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|channel| {
        let (under, over) = (f32::from(under[channel]), f32::from(over[channel]));
        (under + (over - under) * share + 0.5) as u8
    })
}
