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

use fearless_simd::{Simd, prelude::*};

use super::lanes::LANES;
use super::steps::Planes;
use crate::raster::tiles::{TILE_HEIGHT, TILE_WIDTH};

/// Coverage is counted in levels of 255, with this many bits of fraction.
pub(super) const FRACTION_BITS: u32 = 6;
pub(super) const FULL: f32 = (255 << FRACTION_BITS) as f32;

/// The bytes of flags for a row of tiles: two for each tile.
pub(super) const FLAGS: usize = 128;

/// What a block of steps adds to a mask.
#[derive(Clone, Copy, Default)]
pub(super) struct Patches {
    /// Each step's top left pixel, counted row after row.
    pub(super) pixels: [u32; LANES],
    /// For three rows from there down, and for each step, how much more the left and the right pixel
    /// are covered than those above them: the left's change, plus 2¹⁶ times the right's.
    pub(super) changes: [[u32; LANES]; 3],
    /// For the first and the last of those rows, the first of two flags that are to be set.
    pub(super) flags: [[u32; LANES]; 2],
}

/// Where steps go in a mask.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) scale: f32,
    pub(super) offset: [f32; 2],
    /// The width and height, inside which the steps are held.
    pub(super) size: [f32; 2],
    /// The pixels from one row to the next.
    pub(super) stride: i32,
}

impl Patches {
    /// Computes the patches of the block of steps that begins at `first`.
    #[inline(always)]
    pub(super) fn compute<S: Simd, const FLAGGED: bool>(
        &mut self,
        simd: S,
        planes: &Planes,
        first: usize,
        at: Placement,
    ) {
        for lane in (0..LANES).step_by(S::f32s::LEN) {
            self.lanes::<S, FLAGGED>(simd, planes, first, at, lane);
        }
    }

    #[inline(always)]
    fn lanes<S: Simd, const FLAGGED: bool>(
        &mut self,
        simd: S,
        [x0, y0, x1, y1]: &Planes,
        first: usize,
        at: Placement,
        lane: usize,
    ) {
        let (step, lanes) = (first + lane, lane..lane + S::f32s::LEN);
        let (x0, x1) = (place(simd, &x0[step..], at, 0), place(simd, &x1[step..], at, 0));
        let (y0, y1) = (place(simd, &y0[step..], at, 1), place(simd, &y1[step..], at, 1));

        let (column, row) = (x0.min(x1).to_int::<S::i32s>(), y0.min(y1).to_int::<S::i32s>());
        let pixels: S::u32s = (row * at.stride + column).bitcast();
        pixels.store_slice(&mut self.pixels[lanes.clone()]);
        if FLAGGED {
            // Both flags are its own tile's, unless its right pixel is in the next.
            let across = (column >> TILE_WIDTH.ilog2()) + ((column + 1) >> TILE_WIDTH.ilog2());
            for (flags, row) in self.flags.iter_mut().zip([row, row + 2]) {
                let down = row >> TILE_HEIGHT.ilog2() << FLAGS.ilog2();
                (down + across).bitcast::<S::u32s>().store_slice(&mut flags[lanes.clone()]);
            }
        }

        // From here on, positions are measured from the step's top left pixel, and lie in 0..2.
        let (column, row) = (column.to_float::<S::f32s>(), row.to_float::<S::f32s>());
        let (x0, x1, y0, y1) = (x0 - column, x1 - column, y0 - row, y1 - row);

        // A step that stays in the left column is cut at its right end.
        let rightward = x0.simd_lt(x1);
        let share = (x0.max(x1).min(1.0) - x0.min(x1)) / (x1 - x0).abs().max(f32::MIN_POSITIVE);
        let (y_left, y_right) = (rightward.select(y0, y1), rightward.select(y1, y0));
        let y_cut = y_left + (y_right - y_left) * share;
        let left = changes::<S>(x0.min(1.0), x1.min(1.0), y_left, y_cut);
        let right = changes::<S>((x0 - 1.0).max(0.0), (x1 - 1.0).max(0.0), y_cut, y_right);
        for row in 0..3 {
            let pairs: S::u32s = (left[row] + (right[row] << 16)).bitcast();
            pairs.store_slice(&mut self.changes[row][lanes.clone()]);
        }
    }
}

/// The first coordinates along one axis, moved to their place and held inside the mask.
#[inline(always)]
fn place<S: Simd>(simd: S, coordinates: &[f32], at: Placement, axis: usize) -> S::f32s {
    let scaled = S::f32s::from_slice(simd, &coordinates[..S::f32s::LEN]) * at.scale;
    (scaled + at.offset[axis]).max(0.0).min(at.size[axis])
}

/// For the part of a step in one column, how the area below it grows over three rows.
#[inline(always)]
fn changes<S: Simd>(x0: S::f32s, x1: S::f32s, ya: S::f32s, yb: S::f32s) -> [S::i32s; 3] {
    // The mean height of the first row that is below the step: a trapezoid's or, if the step leaves
    // the row, a triangle's.
    let one = S::f32s::splat(x0.token(), 1.0);
    let (top, bottom) = (ya.min(yb), ya.max(yb));
    let (tall, short) = ((one - top).max(0.0), (one - bottom).max(0.0));
    let first = (tall + short) * 0.5 * (tall / (bottom - top).max(f32::MIN_POSITIVE)).min(1.0);
    // The rest of what is below it, down to y = 2, is in the second.
    let second = one + one - (top + bottom) * 0.5 - first;

    // Rounding each end, not the width, makes the errors of neighbouring steps cancel.
    let (x0, x1) = (x0 * FULL, x1 * FULL);
    let first = round::<S>(x1 * first) - round::<S>(x0 * first);
    let second = round::<S>(x1 * second) - round::<S>(x0 * second);
    [first, second - first, round::<S>(x1) - round::<S>(x0) - second]
}

/// From 2²³ to 2²⁴, the last bit of an `f32` is worth exactly 1.
pub(super) const UNIT_PRECISION: f32 = (3 << 22) as f32;

/// The nearest integer, plus a constant that cancels in differences.
#[inline(always)]
fn round<S: Simd>(value: S::f32s) -> S::i32s {
    (value + UNIT_PRECISION).bitcast()
}
