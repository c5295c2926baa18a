//! The changes of coverage in a mask, and their sums down its columns.

use fearless_simd::{
    Level, Simd, dispatch, i16x16, i16x32, i32x16, prelude::*, u8x16, u8x64, u16x16,
};

use super::area::{FRACTION_BITS, Patches, Placement};
use super::steps::{BAND, LANES, Steps};

/// Pixels of a row that are summed together. Their cells fill one line of the processor's cache.
const STRIP: usize = 16;

/// A pixel has one cell for steps that begin in the column to its left, and one for those in its
/// own. Two steps then write to the same four bytes or to none in common; a partial overlap would
/// stall the processor until the first write is done.
const CELLS: usize = 2 * STRIP;

/// Rows below the last into which steps on the bottom edge spill.
const SPILL: usize = 4;

/// In a wider mask it pays to note the strips that steps touch, and to copy the rest from above.
pub(super) const NARROW: usize = 128;

/// How far the steps of a band reach past its rows: up by rounding, down by their offset and length.
const OVERHANG: usize = 3;

/// Blocks whose patches are computed together, and then added.
const BATCH: usize = 8;

/// Flags that are read together.
const FLAGS: usize = 64;

/// Makes the sums round to the nearest level.
const HALF_LEVEL: i16 = 1 << (FRACTION_BITS - 1);

/// For each pixel, how much more it is covered than the one above. All zero between uses.
pub(in crate::raster) struct Cells {
    level: Level,
    memory: Vec<i16>,
    /// Where in `memory` the cells start, on a cache line.
    start: usize,
    /// For each strip, after two blank rows, whether a step begins in it.
    touched: Vec<u8>,
    /// Each column's sum so far, and the row of levels that they round to.
    sums: Vec<[i16; STRIP]>,
    levels: Vec<[u8; STRIP]>,
    patches: [Patches; BATCH],
    width: usize,
    height: usize,
    /// The strips in a row.
    strips: usize,
}

impl Default for Cells {
    fn default() -> Self {
        Self::with_level(Level::new())
    }
}

impl Cells {
    fn with_level(level: Level) -> Self {
        Self {
            level,
            memory: Vec::new(),
            start: 0,
            touched: Vec::new(),
            sums: Vec::new(),
            levels: Vec::new(),
            patches: [Patches::EMPTY; _],
            width: 0,
            height: 0,
            strips: 0,
        }
    }

    /// Starts a mask of at least one pixel.
    #[inline]
    pub(in crate::raster) fn begin(&mut self, width: usize, height: usize) {
        (self.width, self.height, self.strips) = (width, height, width.div_ceil(STRIP));
        let strips = (height + SPILL) * self.strips + 2;
        if self.memory.len() < strips * CELLS {
            // Fresh zeros cost nothing until they are touched.
            self.memory = vec![0; 2 * strips * CELLS];
            self.start = self.memory.as_ptr().align_offset(size_of::<[i16; CELLS]>()) % CELLS;
            self.touched = vec![0; 4 * strips + FLAGS];
        }
    }

    /// Adds steps, moved by `offset` and held inside the mask.
    #[inline]
    pub(in crate::raster) fn add(&mut self, steps: &Steps, offset: [f32; 2]) {
        let size = [self.width as f32, self.height as f32];
        let at = Placement { offset, size, stride: (self.strips * STRIP) as i32 };
        for (index, blocks) in steps.blocks.chunks(BATCH).enumerate() {
            dispatch!(self.level, simd => {
                for (block, patches) in blocks.iter().zip(&mut self.patches) {
                    patches.compute(simd, block, at);
                }
            });
            let count = (BATCH * LANES).min(steps.count - index * BATCH * LANES);
            if self.width <= NARROW {
                self.scatter::<false>(count);
            } else {
                self.scatter::<true>(count);
            }
        }
    }

    /// The mask, row after row. This clears the cells.
    #[inline]
    pub(in crate::raster) fn take(&mut self) -> Vec<u8> {
        let size = self.width * self.height;
        if self.width <= NARROW {
            let mut mask = vec![0; size + STRIP];
            dispatch!(self.level, simd => self.sum_all(simd, &mut mask));
            mask.truncate(size);
            mask
        } else {
            let mut mask = Vec::with_capacity(size);
            self.rows(&mut |_, levels| mask.extend_from_slice(levels));
            mask
        }
    }

    /// Visits the rows of the mask from the top, each with its number. This clears the cells.
    pub(in crate::raster) fn rows(&mut self, visit: &mut dyn FnMut(usize, &[u8])) {
        if self.width <= NARROW {
            self.take()
                .chunks_exact(self.width)
                .zip(0..)
                .for_each(|(levels, row)| visit(row, levels));
        } else {
            self.clear_sums();
            self.drain(self.height, 0, visit);
        }
    }

    /// The mask of `bands` of steps, each [`BAND`] rows below the last. The cells hold one band at a
    /// time, so that those of a large mask stay in the processor's cache.
    pub(in crate::raster) fn scroll(
        &mut self,
        [width, height]: [usize; 2],
        bands: &[Steps],
        [x, y]: [f32; 2],
    ) -> Vec<u8> {
        let (mut mask, mut top) = (Vec::with_capacity(width * height), 0);
        self.begin(width, BAND + OVERHANG);
        self.clear_sums();
        for (index, steps) in bands.iter().enumerate() {
            self.height = (height - top).min(BAND + OVERHANG);
            self.add(steps, [x, y - top as f32]);
            let (bottom, kept) = if index + 1 < bands.len() {
                ((index + 1) * BAND - 1, OVERHANG + SPILL)
            } else {
                (height, 0)
            };
            self.drain(bottom - top, kept, &mut |_, levels| mask.extend_from_slice(levels));
            top = bottom;
        }
        mask
    }

    fn clear_sums(&mut self) {
        self.sums.clear();
        self.sums.resize(self.strips, [HALF_LEVEL; STRIP]);
        self.levels.clear();
        self.levels.resize(self.strips, [0; STRIP]);
    }

    /// Sums and visits the first `rows`, and moves the next `kept` to the top. The rest are cleared.
    fn drain(&mut self, rows: usize, kept: usize, visit: &mut dyn FnMut(usize, &[u8])) {
        dispatch!(self.level, simd => self.sum_touched(simd, rows, visit));
        let (done, kept, all) =
            (rows * self.strips, kept * self.strips, (rows + kept.max(SPILL)) * self.strips);
        let (cells, _) = self.memory[self.start..].as_chunks_mut::<CELLS>();
        cells.copy_within(done..done + kept, 0);
        cells[done.max(kept)..all].fill([0; CELLS]);
        // The flags go with the two rows above them.
        let above = 2 * self.strips;
        let kept = if kept > 0 { kept + above } else { 0 };
        self.touched.copy_within(done..done + kept, 0);
        self.touched[kept..all + above].fill(0);
    }

    /// Adds the first `count` patches to their cells and, if asked, notes their strips.
    fn scatter<const NOTE: bool>(&mut self, count: usize) {
        let stride = self.strips * STRIP;
        let (pairs, _) = self.memory[self.start + 1..].as_chunks_mut::<2>();
        let touched = &mut self.touched[2 * self.strips..];
        for (Patches { pixels, changes }, first) in
            self.patches.iter().zip((0..count).step_by(LANES))
        {
            for lane in 0..LANES.min(count - first) {
                let pixel = pixels[lane] as usize;
                let pairs = &mut pairs[pixel..pixel + 2 * stride + 1];
                for (row, changes) in changes.iter().enumerate() {
                    let [left, right] = pairs[row * stride];
                    pairs[row * stride] = [
                        left.wrapping_add(changes[2 * lane]),
                        right.wrapping_add(changes[2 * lane + 1]),
                    ];
                }
                if NOTE {
                    touched[pixel / STRIP] = 1;
                    touched[(pixel + 1) / STRIP] = 1;
                }
            }
        }
    }

    /// Sums every strip into `mask`, which has room for one more.
    #[inline(always)]
    fn sum_all<S: Simd>(&mut self, simd: S, mask: &mut [u8]) {
        let Self { width, height, strips, .. } = *self;
        let (cells, _) = self.memory[self.start..].as_chunks_mut::<CELLS>();
        // The last strip runs over into the next row of the mask, so it is written first.
        for strip in (0..strips).rev() {
            let mut sums = i16x16::splat(simd, HALF_LEVEL);
            for row in 0..height {
                sums += take_changes(simd, &mut cells[row * strips + strip]);
                levels(sums).store_slice(&mut mask[row * width + strip * STRIP..][..STRIP]);
            }
            for row in height..height + SPILL {
                cells[row * strips + strip] = [0; CELLS];
            }
        }
    }

    #[inline(always)]
    fn sum_touched<S: Simd>(&mut self, simd: S, rows: usize, visit: &mut dyn FnMut(usize, &[u8])) {
        let Self { width, strips, .. } = *self;
        let (cells, _) = self.memory[self.start..].as_chunks_mut::<CELLS>();
        for row in 0..rows {
            for first in (0..strips).step_by(FLAGS) {
                // A step reaches two rows below the one that it begins in.
                let mut flags = u8x64::splat(simd, 0);
                for row in row..row + 3 {
                    flags |=
                        u8x64::from_slice(simd, &self.touched[row * strips + first..][..FLAGS]);
                }
                let in_row = u64::MAX >> FLAGS.saturating_sub(strips - first);
                let mut bits = flags.simd_ne(0).to_bitmask() & in_row;
                while bits != 0 {
                    let strip = first + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    let sums = i16x16::load_array(simd, self.sums[strip])
                        + take_changes(simd, &mut cells[row * strips + strip]);
                    sums.store_array(&mut self.sums[strip]);
                    levels(sums).store_array(&mut self.levels[strip]);
                }
            }
            visit(row, &self.levels.as_flattened()[..width]);
        }
    }
}

/// The sum of each pixel's two cells, which are cleared.
#[inline(always)]
fn take_changes<S: Simd>(simd: S, cells: &mut [i16; CELLS]) -> i16x16<S> {
    let both: i32x16<S> = i16x32::load_array(simd, std::mem::take(cells)).bitcast();
    let (low, high) = ((both + (both << 16)) >> 16).split();
    low.relaxed_narrow(high)
}

#[inline(always)]
fn levels<S: Simd>(sums: i16x16<S>) -> u8x16<S> {
    let levels: u16x16<S> = (sums.max(0) >> FRACTION_BITS).bitcast();
    let (low, high) = levels.split();
    low.saturating_narrow(high)
}

#[cfg(test)]
mod tests {
    use kurbo::{Point, Vec2};

    use super::super::Boundary;
    use super::*;

    /// A ring of triangles, with edges of every slope.
    fn steps(size: f64) -> Steps {
        let mut steps = Steps::default();
        let at = |turn: f64, radius: f64| {
            Point::new(0.5 * size, 0.5 * size) + size * radius * Vec2::from_angle(0.2 * turn)
        };
        for turn in (0..30).map(f64::from) {
            let corners = [at(turn, 0.1), at(turn, 0.49), at(turn + 0.7, 0.45), at(turn, 0.1)];
            corners.windows(2).for_each(|ends| steps.stretch(true, ends[0], &[], ends[1]));
        }
        steps
    }

    fn mask(level: Level, size: usize) -> Vec<u8> {
        let mut cells = Cells::with_level(level);
        cells.begin(size, size);
        cells.add(&steps(size as f64), [0.03, -0.02]);
        let mask = cells.take();
        assert!(cells.memory.iter().all(|&cell| cell == 0) && !cells.touched.contains(&1));
        mask
    }

    #[test]
    fn scrolling_gives_the_same_mask() {
        for size in [NARROW + 3, 4 * BAND - 1, 4 * BAND, 4 * BAND + 1, 1100] {
            let bounds = kurbo::Rect::new(0.0, 0.0, size as f64, size as f64);
            let mut cells = Cells::default();
            let scrolled =
                cells.scroll([size; 2], &steps(size as f64).bands(bounds), [0.03, -0.02]);
            assert!(cells.memory.iter().all(|&cell| cell == 0) && !cells.touched.contains(&1));
            let whole = mask(Level::new(), size);
            assert!(
                whole.len() == scrolled.len()
                    && whole.iter().zip(scrolled).all(|(a, b)| a.abs_diff(b) <= 1)
            );
        }
    }

    #[test]
    fn every_instruction_set_gives_the_scalar_result() {
        let best = Level::new();
        let mut levels = vec![best, Level::baseline()];
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(best.as_sse4_2().map(Level::Sse4_2));
            levels.extend(best.as_avx2().map(Level::Avx2));
        }
        for size in [5, 16, 17, NARROW, NARROW + 1, 1100] {
            let scalar = mask(Level::fallback(), size);
            assert!(scalar.iter().any(|level| (20..235).contains(level)));
            assert!(levels.iter().all(|&level| mask(level, size) == scalar), "{size} px");
        }
    }
}
