//! Mending a multi-channel field where its channels clash, as they do across thin stems and gaps.
//!
//! Other generators guess at clashes from the levels. Here the field is magnified as a renderer
//! would do it, and compared with the outline itself. Where they differ, the pixels round the place
//! are changed one at a time, for as long as that brings the two closer: a coordinate descent.

use kurbo::{Point, Vec2};

use super::Grid;
use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::Limit;
use crate::outline::FillRule;
use crate::raster::mask::median;
use crate::raster::scan;

const CLASHES: Limit = Limit::new(100_000, "pixels to correct in a multi-channel field");

/// A cell is the square between four pixel centres. It has this many samples each way, so that they
/// are the bits of a `u64`.
const SAMPLES: usize = 8;

/// Changing one pixel can make it worth changing a neighbour.
const PASSES: usize = 4;

/// A pixel whose four cells have no more wrong samples than this is left alone. So few come from the
/// curvature of the outline, and not from a clash.
const HARMLESS: u32 = 3;

/// The changes that are tried on each channel, in pixels.
const STEPS: [f32; 6] = [0.8, -0.8, 0.3, -0.3, 0.1, -0.1];

/// A sample this far from the outline, in pixels, would show as a speck if the median there came
/// within a third as much of the middle level. It counts as this many wrong samples.
const DEEP: f64 = 0.15;
const SPECK: u32 = 8;

struct Field<'a> {
    width: usize,
    levels: &'a mut [[u8; 3]],
    /// For the cell below and to the right of each pixel's centre, the samples that are in the ink.
    truth: Vec<u64>,
    /// The samples that are deep in the ink or deep outside it.
    deep: Vec<u64>,
    /// The levels by which the median must be clear of the middle at those.
    margin: f32,
    /// The weight of the wrong samples in each cell.
    errors: Vec<u32>,
}

pub(super) fn correct(
    boundary: &Polygons,
    grid: Grid,
    distances: &[f32],
    levels: &mut [[u8; 3]],
) -> Result<()> {
    let plain = |pixel: usize| grid.level(distances[pixel]);
    // A median on the wrong side of the outline is a clash for certain.
    for (pixel, own) in levels.iter_mut().enumerate() {
        if (median(*own) >= 128) != (plain(pixel) >= 128) {
            *own = [plain(pixel); 3];
        }
    }
    let (width, truth) = (grid.width, inside(boundary, grid, Vec2::ZERO)?);
    let mut deep = vec![u64::MAX; truth.len()];
    for shift in [(DEEP, DEEP), (DEEP, -DEEP), (-DEEP, DEEP), (-DEEP, -DEEP)] {
        let shifted = inside(boundary, grid, shift.into())?.into_iter().zip(&truth);
        deep.iter_mut().zip(shifted).for_each(|(deep, (own, truth))| *deep &= !(own ^ truth));
    }
    let margin = (DEEP / 3.0 * 255.0 / grid.range) as f32;
    let mut field = Field { width, levels, truth, deep, margin, errors: Vec::new() };
    field.errors = (0..distances.len()).map(|cell| field.error(cell)).collect();
    let mut pixels: Vec<_> =
        (width + 1..distances.len()).filter(|&own| field.is_wrong_round(own)).collect();
    CLASHES.check(pixels.len() as f64)?;
    let steps = STEPS.map(|step| (step * 255.0 / grid.range as f32).round() as i16);
    for _ in 0..PASSES {
        // The pixels beside one that has changed.
        let mut next = Vec::new();
        for &pixel in &pixels {
            let before = field.errors_round(pixel);
            field.try_levels(pixel, [median(field.levels[pixel]); 3]);
            field.try_levels(pixel, [plain(pixel); 3]);
            for step in steps {
                // One channel, or the two that an edge has.
                for channels in 1..0b111 {
                    let old = field.levels[pixel];
                    let moved = |own: usize| i16::from(old[own]) + step * (channels >> own & 1);
                    field.try_levels(pixel, [0, 1, 2].map(|own| moved(own).clamp(0, 255) as u8));
                }
            }
            if field.errors_round(pixel) < before {
                next.extend(
                    field
                        .cells_round(pixel)
                        .into_iter()
                        .flat_map(|cell| [cell, cell + 1, cell + width, cell + width + 1]),
                );
            }
        }
        next.retain(|&own| {
            (width + 1..distances.len()).contains(&own) && field.is_wrong_round(own)
        });
        next.sort_unstable();
        next.dedup();
        pixels = next;
    }
    Ok(())
}

/// For each cell, the samples that are in the ink when it is moved by `shift`.
fn inside(boundary: &Polygons, grid: Grid, shift: Vec2) -> Result<Vec<u64>> {
    let mut cells = vec![0; grid.width * grid.height];
    let to_samples = |p: Point| ((p - Point::new(0.5, 0.5) + shift) * SAMPLES as f64).to_point();
    let edges = boundary.edges().map(|edge| edge.map(to_samples));
    scan::spans(edges, FillRule::NonZero, |line, from, to| {
        let row = &mut cells[line / SAMPLES * grid.width..][..grid.width];
        let inside = scan::centres(from, to, SAMPLES * grid.width);
        let touched = row.iter_mut().enumerate().take(inside.end.div_ceil(SAMPLES));
        for (column, cell) in touched.skip(inside.start / SAMPLES) {
            let below =
                |sample: usize| (1 << sample.saturating_sub(SAMPLES * column).min(SAMPLES)) - 1;
            let bits: u64 = below(inside.end) & !below(inside.start);
            *cell |= bits << (line % SAMPLES * SAMPLES);
        }
    })?;
    Ok(cells)
}

impl Field<'_> {
    /// The cells that have a pixel at a corner.
    fn cells_round(&self, pixel: usize) -> [usize; 4] {
        [0, 1, self.width, self.width + 1].map(|back| pixel - back)
    }

    fn errors_round(&self, pixel: usize) -> u32 {
        self.cells_round(pixel).iter().map(|&cell| self.errors[cell]).sum()
    }

    fn is_wrong_round(&self, pixel: usize) -> bool {
        self.errors_round(pixel) > HARMLESS
    }

    /// Gives a pixel other levels, if that leaves fewer samples wrong and the pixel on its own side.
    fn try_levels(&mut self, pixel: usize, levels: [u8; 3]) {
        let (old, before) = (self.levels[pixel], self.errors_round(pixel));
        if before <= HARMLESS || levels == old || (median(levels) >= 128) != (median(old) >= 128) {
            return;
        }
        self.levels[pixel] = levels;
        let cells = self.cells_round(pixel);
        let (mut errors, mut after) = ([0; 4], 0);
        let is_better = cells.iter().zip(&mut errors).all(|(&cell, error)| {
            *error = self.error(cell);
            after += *error;
            after < before
        });
        if is_better {
            cells.into_iter().zip(errors).for_each(|(cell, error)| self.errors[cell] = error);
        } else {
            self.levels[pixel] = old;
        }
    }

    /// The weight of the samples that the median puts on the wrong side.
    fn error(&self, cell: usize) -> u32 {
        let Some(pixels) = corners(self.levels, self.width, cell) else { return 0 };
        let channels = [0, 1, 2].map(|own| pixels.map(|pixel| f32::from(pixel[own]) - 127.5));
        // The median is above a level where two channels are.
        let median_above = |level: f32| {
            let [a, b, c] = channels.map(|own| above(own, level));
            a & b | b & c | a & c
        };
        let truth = self.truth[cell];
        let faint = truth & !median_above(self.margin) | !truth & median_above(-self.margin);
        (median_above(0.0) ^ truth).count_ones() + SPECK * (faint & self.deep[cell]).count_ones()
    }
}

/// The values at a cell's corners, row by row. The last row and column have no cells.
fn corners<T: Copy>(values: &[T], width: usize, cell: usize) -> Option<[T; 4]> {
    let below = cell + width;
    let is_whole = !(cell + 1).is_multiple_of(width) && below < values.len();
    is_whole.then(|| [cell, cell + 1, below, below + 1].map(|pixel| values[pixel]))
}

/// The samples of a cell at which a value, interpolated between the corners, is above `level`.
fn above(corners: [f32; 4], level: f32) -> u64 {
    let [a, b, c, d] = corners.map(|value| value - level);
    match [a, b, c, d].map(|value| value > 0.0) {
        [true, true, true, true] => return u64::MAX,
        [false, false, false, false] => return 0,
        _ => {}
    }
    let share = |sample: usize| (sample as f32 + 0.5) / SAMPLES as f32;
    // Along a row the value is linear, so the samples on one side of its root are above.
    let row = |y: usize| {
        let (left, right) = (a + (c - a) * share(y), b + (d - b) * share(y));
        let before_root = ((left / (left - right) * SAMPLES as f32 + 0.5) as u8).min(SAMPLES as u8);
        let bits = (1_u64 << before_root) - 1;
        if right > left { bits ^ 0xff } else { bits }
    };
    (0..SAMPLES).map(|y| row(y) << (SAMPLES * y)).sum()
}
