//! The changes of coverage in a mask, and their sums down its columns.
//!
//! Each pixel holds how much more it is covered than the one above. That is zero except along the
//! outline, so only the tiles that the outline touches are summed: below one, each column keeps its
//! level until the next.
//!
//! ```text
//!      changes           sums
//!     0   0   0       0   0   0
//!    +¼  +1  +½       ¼   1   ½
//!    +¾   0  +½       1   1   1
//!     0   0   0       1   1   1
//!    −1  −1  −1       0   0   0
//! ```
//!
//! A step changes two pixels side by side, so a pixel has two 16-bit cells: one for steps that begin
//! in the column to its left, and one for those in its own. A step then adds one 32-bit number to a
//! row, and two steps write to the same four bytes or to none in common. A partial overlap would
//! stall the processor until the first write is done.
//!
//! ```text
//!    │ pixel 0   │ pixel 1   │ pixel 2   │
//!    │ left own  │ left own  │ left own  │
//!           └── step ──┘└── step ──┘
//! ```

use std::cell::Cell;

use fearless_simd::{
    Level, Simd, dispatch, f32x16, i16x16, i16x32, i32x16, prelude::*, u8x16, u8x64, u16x32,
};

use super::area::{FLAGS, FRACTION_BITS, FULL, Patches, Placement, UNIT_PRECISION};
use super::lanes::{LANES, indices};
use super::steps::Planes;
use crate::raster::bits::{self, Ones};
use crate::raster::tiles::{Area, TILE_HEIGHT, TILE_WIDTH, Tiles};

/// The cells of one row of a tile. They fill a line of the processor's cache.
type Line = [u8; 4 * TILE_WIDTH];

/// A line with no changes. Its own cells are biased by 2¹⁵, so that they borrow nothing from the
/// cell after them.
const CLEAR: Line = {
    let (mut line, mut pixel) = ([0; _], 0);
    while pixel < TILE_WIDTH {
        line[4 * pixel + 3] = 0x80;
        pixel += 1;
    }
    line
};

/// Rows below the last into which steps on the bottom edge spill.
const SPILL: usize = 3;

/// Blocks whose patches are computed together, and then added.
pub(super) const BATCH: usize = 8;

/// Makes the sums round to the nearest level.
const HALF_LEVEL: i32 = 1 << (FRACTION_BITS - 1);

pub(super) struct Grid {
    pub(super) level: Level,
    memory: Vec<u8>,
    /// Where in `memory` the cells start, on a cache line.
    start: usize,
    /// Whether a step has touched each tile, if `flagged`.
    flags: Vec<[u8; FLAGS]>,
    flagged: bool,
    /// The sums so far of each column of tiles, and their levels.
    sums: Vec<[i16; 2 * TILE_WIDTH]>,
    last_rows: [[u8; TILE_WIDTH]; 64],
    patches: [Patches; BATCH],
    pub(super) width: usize,
    pub(super) height: usize,
    /// The lines in a row.
    lines: usize,
}

impl Grid {
    pub(super) fn new(level: Level) -> Self {
        Self {
            level,
            memory: Vec::new(),
            start: 0,
            flags: Vec::new(),
            flagged: false,
            sums: Vec::new(),
            last_rows: [[0; _]; _],
            patches: Default::default(),
            width: 0,
            height: 0,
            lines: 0,
        }
    }

    #[cfg(test)]
    pub(super) fn is_clear(&self) -> bool {
        self.memory[self.start..].as_chunks().0.iter().all(|line| *line == CLEAR)
            && !self.flags.as_flattened().contains(&1)
    }

    #[inline]
    pub(super) fn begin(&mut self, width: usize, height: usize, flagged: bool) {
        (self.width, self.height, self.flagged) = (width, height, flagged);
        self.lines = width.div_ceil(TILE_WIDTH);
        let lines = (height + SPILL) * self.lines + 1;
        if self.memory.len() < self.start + lines * CLEAR.len() {
            self.grow(lines + lines / 2);
        }
        if flagged && self.flags.len() < height.div_ceil(TILE_HEIGHT) {
            self.flags.resize(height.div_ceil(TILE_HEIGHT), [0; FLAGS]);
        }
    }

    #[cold]
    fn grow(&mut self, lines: usize) {
        self.memory = Vec::with_capacity((lines + 1) * CLEAR.len());
        self.start = self.memory.as_ptr().align_offset(CLEAR.len()) % CLEAR.len();
        self.memory.resize(self.start, 0);
        (0..lines).for_each(|_| self.memory.extend_from_slice(&CLEAR));
    }

    #[inline]
    pub(super) fn add(&mut self, planes: Planes, count: usize, scale: f32, offset: [f32; 2]) {
        let size = [self.width as f32, self.height as f32];
        let at = Placement { scale, offset, size, stride: (self.lines * TILE_WIDTH) as i32 };
        if self.flagged {
            self.add_batches::<true>(&planes, count, at);
        } else {
            self.add_batches::<false>(&planes, count, at);
        }
    }

    #[inline(never)]
    fn add_batches<const FLAGGED: bool>(&mut self, planes: &Planes, count: usize, at: Placement) {
        for start in (0..count).step_by(BATCH * LANES) {
            let count = (BATCH * LANES).min(count - start);
            dispatch!(self.level, simd => {
                for (index, patches) in self.patches[..count.div_ceil(LANES)].iter_mut().enumerate() {
                    patches.compute::<_, FLAGGED>(simd, planes, start + index * LANES, at);
                }
            });
            self.scatter::<FLAGGED>(count);
        }
    }

    /// Adds the first `count` patches to their cells and, if asked, notes their tiles.
    #[inline(always)]
    fn scatter<const FLAGGED: bool>(&mut self, count: usize) {
        let stride = self.lines * TILE_WIDTH;
        let (pairs, _) = self.memory[self.start + 2..].as_chunks_mut::<4>();
        // Three views of one length need only one check between them.
        let pairs = Cell::from_mut(pairs).as_slice_of_cells();
        let length = pairs.len() - 2 * stride;
        let rows = [&pairs[..length], &pairs[stride..][..length], &pairs[2 * stride..][..length]];
        let touched = self.flags.as_flattened_mut();
        let last_flag = touched.len().saturating_sub(2);
        for (Patches { pixels, changes, flags }, first) in
            self.patches.iter().zip((0..count).step_by(LANES))
        {
            let mut add = |lane: usize| {
                for (row, changes) in rows.iter().zip(changes) {
                    let pair = &row[pixels[lane] as usize];
                    pair.set(
                        u32::from_le_bytes(pair.get()).wrapping_add(changes[lane]).to_le_bytes(),
                    );
                }
                if FLAGGED && touched.len() >= 2 {
                    for flag in flags.iter().map(|flags| last_flag.min(flags[lane] as usize)) {
                        touched[flag..flag + 2].copy_from_slice(&[1; 2]);
                    }
                }
            };
            // Neighbouring steps often share a cell, and the later would wait for the earlier.
            if count - first >= LANES {
                for lane in 0..LANES {
                    add(lane * 5 % LANES);
                }
            } else {
                (0..count - first).for_each(add);
            }
        }
    }

    /// Adds horizontal lines sixteen pixels at a time, rounded as steps are.
    #[inline(always)]
    pub(super) fn add_horizontals<S: Simd>(&mut self, simd: S, horizontals: &[[f32; 3]]) {
        let (lines, _) = self.memory[self.start..].as_chunks_mut();
        for &[start, end, y] in horizontals {
            let (start, end) =
                (start.clamp(0.0, self.width as f32), end.clamp(0.0, self.width as f32));
            let (row, tile) = (y as usize, |x: f32| (x as usize / TILE_WIDTH).min(self.lines - 1));
            let below = (1.0 - (y - row as f32)) * FULL;
            for tile in tile(start.min(end))..=tile(start.max(end)) {
                let columns = indices(simd) + (tile * TILE_WIDTH) as f32;
                let first = left_of(end, columns, below) - left_of(start, columns, below);
                let all = left_of(end, columns, FULL) - left_of(start, columns, FULL);
                for (row, change) in [(row, first), (row + 1, all - first)] {
                    let line = &mut lines[row * self.lines + tile];
                    let sum = load(simd, line) + (change << 16).bitcast::<i16x32<S>>();
                    *line = little_endian(sum.bitcast()).to_array();
                    if self.flagged {
                        self.flags[row / TILE_HEIGHT][2 * tile] = 1;
                    }
                }
            }
        }
    }

    /// Sums every line into `mask`, which has room for one more.
    #[inline(always)]
    pub(super) fn sum_all<S: Simd>(&mut self, simd: S, mask: &mut [u8]) {
        let Self { width, height, lines: across, .. } = *self;
        let (lines, _) = self.memory[self.start..].as_chunks_mut();
        // The last line runs over into the next row of the mask, so it is written first.
        for column in (0..across).rev() {
            let mut sums = i32x16::splat(simd, HALF_LEVEL).bitcast();
            for row in 0..height {
                sums += take(simd, &mut lines[row * across + column]);
                let (left, right) = levels(sums).split();
                let words: i16x16<S> = left.relaxed_narrow(right);
                let (left, right) = words.max(0).cast_unsigned().split();
                let bytes: u8x16<S> = left.saturating_narrow(right);
                bytes.store_slice(&mut mask[row * width + column * TILE_WIDTH..][..TILE_WIDTH]);
            }
            for row in height..height + SPILL {
                lines[row * across + column] = CLEAR;
            }
        }
    }

    #[inline(always)]
    pub(super) fn sum_touched<S: Simd>(
        &mut self,
        simd: S,
        area: Area,
        hidden: &[u64],
        tiles: &mut Tiles,
    ) {
        let across = self.lines;
        let (lines, _) = self.memory[self.start..].as_chunks_mut();
        self.sums.clear();
        self.sums.resize(across, i32x16::splat(simd, HALF_LEVEL).bitcast::<i16x32<S>>().to_array());
        // The columns of tiles that are wholly inked where they were last summed, and partly.
        let (mut solid, mut partial) = (0_u64, 0_u64);
        let rows = self.height.div_ceil(TILE_HEIGHT);
        for (row, flags) in self.flags[..rows].iter_mut().enumerate() {
            let mut touched = 0;
            for (half, flags) in flags.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                let flags: u16x32<S> =
                    u8x64::load_array(simd, std::mem::replace(flags, [0; 64])).bitcast();
                touched |= flags.simd_ne(0).to_bitmask() << (32 * half);
            }
            // The first and the last row and column are the margin.
            let inside = (1..rows - 1).contains(&row).then(|| area.top + row - 1);
            let shown = inside.map_or(0, |row| {
                !(hidden.get(row).unwrap_or(&0) >> area.left << 1) & bits::range(1, across - 1)
            });
            // Below a vertical edge, an untouched tile repeats the last row above it.
            let (mut filled, mut edges) = (solid & !touched, partial & shown & !touched);
            for column in Ones(touched | edges) {
                if touched >> column & 1 == 0 {
                    let last = u8x16::load_array_ref(simd, &self.last_rows[column % 64]);
                    tiles.push_levels(u8x64::block_splat(last).to_array(), true);
                    continue;
                }
                let mut sums = i16x32::load_array_ref(simd, &self.sums[column]);
                let lines = &mut lines[row * TILE_HEIGHT * across + column..][..3 * across + 1];
                let mut rows = [i32x16::splat(simd, 0); TILE_HEIGHT];
                for (row, levels_of_row) in rows.iter_mut().enumerate() {
                    sums += take(simd, &mut lines[row * across]);
                    *levels_of_row = levels(sums);
                }
                sums.store_array(&mut self.sums[column]);
                let upper = rows[0].relaxed_narrow(rows[1]).max(0).cast_unsigned();
                let lower = rows[2].relaxed_narrow(rows[3]).max(0).cast_unsigned();
                let levels: u8x64<S> = upper.saturating_narrow(lower);

                let (inked, full) =
                    (levels.simd_ne(0).to_bitmask(), levels.simd_eq(255).to_bitmask());
                let (bit, last_row) = (1 << column, 3 * TILE_WIDTH);
                let put = |set: u64, on: bool| set & !bit | u64::from(on) << column;
                solid = put(solid, !full >> last_row == 0);
                partial = put(partial, !full >> last_row != 0 && inked >> last_row != 0);
                filled = put(filled, full == u64::MAX);
                let is_edge = (inked != 0) & (full != u64::MAX) & (shown & bit != 0);
                edges |= u64::from(is_edge) << column;
                self.last_rows[column % 64] = levels.split().1.split().1.to_array();
                tiles.push_levels(levels.to_array(), is_edge);
            }
            if inside.is_some() {
                tiles.push_row((filled & shown) >> 1 << area.left, edges >> 1 << area.left);
            }
        }
    }
}

/// How much of each of `columns` lies left of `x`, times `full`, plus a constant.
#[inline(always)]
fn left_of<S: Simd>(x: f32, columns: f32x16<S>, full: f32) -> i32x16<S> {
    ((-columns + x).max(0.0).min(1.0) * full + UNIT_PRECISION).bitcast()
}

/// Cells are stored with their low byte first. This is its own inverse.
#[inline(always)]
fn little_endian<S: Simd>(bytes: u8x64<S>) -> u8x64<S> {
    if cfg!(target_endian = "big") {
        bytes.bitcast::<i32x16<S>>().swap_bytes().bitcast()
    } else {
        bytes
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, line: &Line) -> i16x32<S> {
    little_endian(u8x64::load_array_ref(simd, line)).bitcast()
}

/// The changes in a line, which is cleared.
#[inline(always)]
fn take<S: Simd>(simd: S, line: &mut Line) -> i16x32<S> {
    load(simd, &std::mem::replace(line, CLEAR)) ^ load(simd, &CLEAR)
}

/// The sum of each pixel's two cells, in levels.
#[inline(always)]
fn levels<S: Simd>(sums: i16x32<S>) -> i32x16<S> {
    let both: i32x16<S> = sums.bitcast();
    (both + (both << 16)) >> (16 + FRACTION_BITS)
}
