//! True area coverage, from the boundary of the ink.
//!
//! 1. [`Steps`] cuts the boundary into steps of less than a pixel each way.
//! 2. [`Cells::add`] finds, eight steps at a time and without a branch, how much each step changes
//!    the coverage from one row to the next in the six cells that it can reach.
//! 3. [`Cells::sum`] adds those changes down each column.
//!
//! Summing down the columns, not along the rows, keeps every lane of a vector to itself. The cells
//! are 16-bit integers, so a vector holds many, and what a column gains at the top of the ink it
//! loses exactly at the bottom.

use fearless_simd::{Level, Simd, dispatch, f32x8, i16x16, i32x8, prelude::*, u16x16};
use kurbo::{Point, Vec2};

use super::overlap::Boundary;

/// A cell holds coverage in levels of 255, with this many bits of fraction.
const FRACTION_BITS: u32 = 6;
const FULL: f32 = (255 << FRACTION_BITS) as f32;

/// The longest step along either axis. It is short of 1 by more than `f32` rounds at 8192.
const LONGEST_STEP: f64 = 0.995;

const LANES: usize = 8;

/// Columns that are summed together.
const STRIP: usize = 32;

/// Rows that are summed together, so that they are in the nearest cache from strip to strip.
const ROWS: usize = 8;

/// Rows below the last into which steps on the bottom edge spill.
const SPILL: usize = 3;

/// Eight steps. One that goes right has the ink below it, and one that goes left has it above.
#[derive(Clone, Copy, Default)]
struct Block {
    x0: [f32; LANES],
    y0: [f32; LANES],
    x1: [f32; LANES],
    y1: [f32; LANES],
}

/// Line segments of less than a pixel each way, measured from an origin near them. They know
/// nothing of the pixel grid, and can be drawn at any offset.
#[derive(Clone, Default)]
pub(super) struct Steps {
    blocks: Vec<Block>,
    count: usize,
    origin: Point,
}

impl Steps {
    pub(super) fn reset(&mut self, origin: Point) {
        self.blocks.clear();
        (self.count, self.origin) = (0, origin);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
    }

    #[inline]
    fn push(&mut self, from: Vec2, to: Vec2) {
        let lane = self.count % LANES;
        if lane == 0 {
            self.blocks.push(Block::default());
        }
        let block = &mut self.blocks[self.count / LANES];
        (block.x0[lane], block.y0[lane]) = (from.x as f32, from.y as f32);
        (block.x1[lane], block.y1[lane]) = (to.x as f32, to.y as f32);
        self.count += 1;
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point) {
        let (start, end) = (from - self.origin, to - self.origin);
        let along = end - start;
        let cuts = (along.x.abs().max(along.y.abs()) * (1.0 / LONGEST_STEP)) as i32;
        let mut before = start;
        if cuts > 0 {
            let step = along / f64::from(cuts + 1);
            for cut in 1..cuts + 1 {
                let next = start + step * f64::from(cut);
                self.push(before, next);
                before = next;
            }
        }
        self.push(before, end);
    }
}

impl Boundary for Steps {
    fn stretch(&mut self, ink_below: bool, first: Point, between: &[Point], last: Point) {
        let mut left = first;
        for &right in between.iter().chain([&last]) {
            let (from, to) = if ink_below { (left, right) } else { (right, left) };
            self.line(from, to);
            left = right;
        }
    }
}

/// For each pixel, how much more it is covered than the one above. All zero between uses.
pub(super) struct Cells {
    level: Level,
    cells: Vec<i16>,
    /// Each column's sum so far.
    sums: Vec<[i16; STRIP]>,
    width: usize,
    height: usize,
    stride: usize,
}

impl Default for Cells {
    fn default() -> Self {
        Self::with_level(Level::new())
    }
}

impl Cells {
    pub(super) fn with_level(level: Level) -> Self {
        Self { level, cells: Vec::new(), sums: Vec::new(), width: 0, height: 0, stride: 0 }
    }

    /// Starts a mask of at least one pixel.
    #[inline]
    pub(super) fn begin(&mut self, width: usize, height: usize) {
        (self.width, self.height, self.stride) = (width, height, width.next_multiple_of(STRIP));
        let needed = (height + SPILL + 1) * self.stride;
        if self.cells.len() < needed {
            self.cells.resize(needed, 0);
        }
    }

    /// Adds steps, moved by `offset` and held inside the mask.
    #[inline]
    pub(super) fn add(&mut self, steps: &Steps, offset: [f32; 2]) {
        dispatch!(self.level, simd => self.add_blocks(simd, &steps.blocks, offset));
    }

    /// Replaces `out` with the mask, row after row, and clears the cells.
    #[inline]
    pub(super) fn sum(&mut self, out: &mut Vec<u8>) {
        out.resize(self.width * self.height + STRIP, 0);
        dispatch!(self.level, simd => self.sum_columns(simd, out));
        out.truncate(self.width * self.height);
    }

    #[inline(always)]
    fn add_blocks<S: Simd>(&mut self, simd: S, blocks: &[Block], offset: [f32; 2]) {
        let (width, height, stride) = (self.width as f32, self.height as f32, self.stride);
        for block in blocks {
            let x0 = (f32x8::load_array(simd, block.x0) + offset[0]).max(0.0).min(width);
            let x1 = (f32x8::load_array(simd, block.x1) + offset[0]).max(0.0).min(width);
            let y0 = (f32x8::load_array(simd, block.y0) + offset[1]).max(0.0).min(height);
            let y1 = (f32x8::load_array(simd, block.y1) + offset[1]).max(0.0).min(height);

            // From here on, positions are measured from the step's top left cell, and lie in 0..2.
            let (column, row) = (x0.min(x1).floor(), y0.min(y1).floor());
            let (x0, x1, y0, y1) = (x0 - column, x1 - column, y0 - row, y1 - row);
            let cell = row.to_int::<i32x8<S>>() * stride as i32 + column.to_int::<i32x8<S>>();

            // The step is cut where it meets the line between the two columns, or else at its end.
            let rightward = x0.simd_lt(x1);
            let share = (x0.max(x1).min(1.0) - x0.min(x1)) / (x1 - x0).abs().max(f32::MIN_POSITIVE);
            let (y_left, y_right) = (rightward.select(y0, y1), rightward.select(y1, y0));
            let y_cut = y_left + (y_right - y_left) * share;
            let left = changes(x0.min(1.0), x1.min(1.0), y_left, y_cut);
            let right = changes((x0 - 1.0).max(0.0), (x1 - 1.0).max(0.0), y_cut, y_right);

            for lane in 0..LANES {
                let cells = &mut self.cells[cell[lane] as usize..][..2 * stride + 2];
                for row in 0..3 {
                    let pair = &mut cells[row * stride..][..2];
                    pair[0] = pair[0].wrapping_add(left[row][lane] as i16);
                    pair[1] = pair[1].wrapping_add(right[row][lane] as i16);
                }
            }
        }
    }

    #[inline(always)]
    fn sum_columns<S: Simd>(&mut self, simd: S, out: &mut [u8]) {
        const HALF_LEVEL: i16 = 1 << (FRACTION_BITS - 1);
        let Self { width, height, stride, .. } = *self;
        self.sums.clear();
        self.sums.resize(stride / STRIP, [HALF_LEVEL; STRIP]);
        for top in (0..height).step_by(ROWS) {
            // The last strip runs over into the next row of `out`, so it is written first.
            for (strip, kept) in self.sums.iter_mut().enumerate().rev() {
                let (low, high) = kept.split_at_mut(STRIP / 2);
                let mut sums = [i16x16::from_slice(simd, low), i16x16::from_slice(simd, high)];
                for row in top..height.min(top + ROWS) {
                    let cells = &mut self.cells[row * stride + strip * STRIP..][..STRIP];
                    sums[0] += i16x16::from_slice(simd, &cells[..STRIP / 2]);
                    sums[1] += i16x16::from_slice(simd, &cells[STRIP / 2..]);
                    cells.fill(0);
                    let low: u16x16<S> = (sums[0].max(0) >> FRACTION_BITS).bitcast();
                    let high: u16x16<S> = (sums[1].max(0) >> FRACTION_BITS).bitcast();
                    low.saturating_narrow(high)
                        .store_slice(&mut out[row * width + strip * STRIP..][..STRIP]);
                }
                sums[0].store_slice(low);
                sums[1].store_slice(high);
            }
        }
        self.cells[height * stride..][..SPILL * stride].fill(0);
    }
}

/// For the part of a step in one column, how the area below it grows over three rows.
#[inline(always)]
fn changes<S: Simd>(x0: f32x8<S>, x1: f32x8<S>, ya: f32x8<S>, yb: f32x8<S>) -> [i32x8<S>; 3] {
    // The mean height of the first row that is below the step: a trapezoid's or, if the step leaves
    // the row, a triangle's.
    let (top, bottom) = (ya.min(yb), ya.max(yb));
    let (tall, short) = ((1.0 - top).max(0.0), (1.0 - bottom).max(0.0));
    let first = (tall + short) * 0.5 * (tall / (bottom - top).max(f32::MIN_POSITIVE)).min(1.0);
    // The rest of what is below it, down to y = 2, is in the second.
    let second = 2.0 - (top + bottom) * 0.5 - first;

    // Rounding each end, not the width, makes the errors of neighbouring steps cancel.
    let (x0, x1) = (x0 * FULL, x1 * FULL);
    let first = round(x1 * first) - round(x0 * first);
    let second = round(x1 * second) - round(x0 * second);
    [first, second - first, round(x1) - round(x0) - second]
}

#[inline(always)]
fn round<S: Simd>(positive: f32x8<S>) -> i32x8<S> {
    (positive + 0.5).to_int()
}
