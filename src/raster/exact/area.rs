//! The area below each step of a block, pixel by pixel.
//!
//! A step lies within 2×2 pixels. It is cut where it passes from the left column to the right, and
//! each part covers some of the first row, more of the second, and its whole width from the third on.
//!
//! ```text
//!     ┌─────┬─────┐
//!     │  ╲  │     │
//!     ├──░╲─┼─────┤
//!     │  ░░╲│     │
//!     │  ░░░│╲    │
//!     ├──░░░┼░────┤
//!     │  ░░░│░    │
//! ```

use fearless_simd::{Simd, f32x16, i32x16, prelude::*};

use super::steps::{Block, LANES};

/// Coverage is counted in levels of 255, with this many bits of fraction.
pub(super) const FRACTION_BITS: u32 = 6;
const FULL: f32 = (255 << FRACTION_BITS) as f32;

/// What a block of steps adds to a mask.
#[derive(Clone, Copy)]
pub(super) struct Patches {
    /// Each step's top left pixel, counted row after row.
    pub(super) pixels: [u32; LANES],
    /// For three rows from there down, and for each step, how much more the left and the right pixel
    /// are covered than those above them.
    pub(super) changes: [[i16; 2 * LANES]; 3],
}

/// Where steps go in a mask.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) offset: [f32; 2],
    /// The width and height, inside which the steps are held.
    pub(super) size: [f32; 2],
    /// The pixels from one row to the next.
    pub(super) stride: i32,
}

impl Patches {
    pub(super) const EMPTY: Self = Self { pixels: [0; LANES], changes: [[0; 2 * LANES]; 3] };

    #[inline(always)]
    pub(super) fn compute<S: Simd>(&mut self, simd: S, block: &Block, at: Placement) {
        let Placement { offset, size, stride } = at;
        let x0 = (f32x16::load_array(simd, block.x0) + offset[0]).max(0.0).min(size[0]);
        let x1 = (f32x16::load_array(simd, block.x1) + offset[0]).max(0.0).min(size[0]);
        let y0 = (f32x16::load_array(simd, block.y0) + offset[1]).max(0.0).min(size[1]);
        let y1 = (f32x16::load_array(simd, block.y1) + offset[1]).max(0.0).min(size[1]);

        let (column, row) = (x0.min(x1).to_int::<i32x16<S>>(), y0.min(y1).to_int::<i32x16<S>>());
        (row * stride + column).cast_unsigned().store_array(&mut self.pixels);

        // From here on, positions are measured from the step's top left pixel, and lie in 0..2.
        let (column, row) = (column.to_float::<f32x16<S>>(), row.to_float::<f32x16<S>>());
        let (x0, x1, y0, y1) = (x0 - column, x1 - column, y0 - row, y1 - row);

        // A step that stays in the left column is cut at its right end.
        let rightward = x0.simd_lt(x1);
        let share = (x0.max(x1).min(1.0) - x0.min(x1)) / (x1 - x0).abs().max(f32::MIN_POSITIVE);
        let (y_left, y_right) = (rightward.select(y0, y1), rightward.select(y1, y0));
        let y_cut = y_left + (y_right - y_left) * share;
        let left = changes(x0.min(1.0), x1.min(1.0), y_left, y_cut);
        let right = changes((x0 - 1.0).max(0.0), (x1 - 1.0).max(0.0), y_cut, y_right);
        for row in 0..3 {
            let (left, right) = (left[row], right[row]);
            let (first, second) =
                if cfg!(target_endian = "little") { (left, right) } else { (right, left) };
            let pairs: fearless_simd::i16x32<S> = (first & 0xffff | second << 16).bitcast();
            pairs.store_array(&mut self.changes[row]);
        }
    }
}

/// For the part of a step in one column, how the area below it grows over three rows.
#[inline(always)]
fn changes<S: Simd>(x0: f32x16<S>, x1: f32x16<S>, ya: f32x16<S>, yb: f32x16<S>) -> [i32x16<S>; 3] {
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

/// The nearest integer, plus a constant that cancels in differences.
#[inline(always)]
fn round<S: Simd>(value: f32x16<S>) -> i32x16<S> {
    /// From 2²³ to 2²⁴, the last bit of an `f32` is worth exactly 1.
    const UNIT_PRECISION: f32 = (3 << 22) as f32;
    (value + UNIT_PRECISION).bitcast()
}
