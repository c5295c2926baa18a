//! Judging the pixels of one square cell.

use super::allowance::Allowance;
use super::motion::Motion;
use super::pixels::{Levels, contrast, distance, larger};
use super::region::Region;
use super::sides::Sides;

/// The side of a cell. One row of its pixels is the bits of a `u16`.
pub(super) const SIDE: u32 = 16;

/// How many standard deviations a window must lean by. If the signs of the differences `d` are
/// random, `|Σd| > z √Σd²` has a chance below `2 exp(−z²/2)` whatever their sizes (Hoeffding). At
/// five that is 7e-6 for a window, and it takes at least 26 pixels.
const SIGNIFICANCE: f32 = 5.0;

/// A bit for each pixel of a cell, row by row.
type Bits = [u16; SIDE as usize];

/// Some of a cell's pixels, and the largest difference among them.
#[derive(Clone, Copy, Default)]
pub(super) struct Flagged {
    pub(super) bits: Bits,
    pub(super) largest: f32,
}

impl Flagged {
    fn add(&mut self, column: u32, row: u32, difference: f32) {
        self.bits[row as usize] |= 1 << column;
        self.largest = larger(self.largest, difference);
    }

    /// The box around the pixels, for the cell at this column and row.
    pub(super) fn bounds(&self, column: u32, row: u32) -> Option<Region> {
        let top = self.bits.iter().position(|&bits| bits != 0)? as u32;
        let bottom = self.bits.iter().rposition(|&bits| bits != 0)? as u32;
        let columns = self.bits.iter().fold(0, |all, bits| all | bits);
        let (left, right) = (columns.trailing_zeros(), columns.ilog2());
        Some(Region::new(
            column * SIDE + left,
            row * SIDE + top,
            right + 1 - left,
            bottom + 1 - top,
        ))
    }
}

/// Sums over the pixels that changed by no more than their allowance.
#[derive(Clone, Copy, Default)]
pub(super) struct Lean {
    signed: Levels,
    squared: Levels,
    allowed: f32,
}

impl Lean {
    pub(super) fn plus(mut self, other: Self) -> Self {
        for channel in 0..4 {
            self.signed[channel] += other.signed[channel];
            self.squared[channel] += other.squared[channel];
        }
        Self { allowed: self.allowed + other.allowed, ..self }
    }

    /// Whether the sum is too large to be rounding, and too one-sided to be noise.
    pub(super) fn is_drift(&self) -> bool {
        let mut channels = self.signed.iter().zip(self.squared);
        channels.any(|(sum, squared)| sum.abs() > self.allowed.max(SIGNIFICANCE * squared.sqrt()))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// The pixels that count as different.
    pub(super) differing: Flagged,
    /// Those, and the ones that count too if the cell drifts.
    pub(super) suspect: Flagged,
    pub(super) counts: Counts,
    pub(super) lean: Lean,
}

/// What became of the pixels that changed at all, before drift is counted.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    /// Outside the ignored boxes, and inside them.
    pub(super) changed: u64,
    pub(super) ignored: u64,
    pub(super) past: Past,
}

/// The pixels that are past their own allowance.
#[derive(Clone, Copy, Default)]
pub(super) struct Past {
    pub(super) pixels: u64,
    /// The least `flat`, and the least `edge`, that would pass them all.
    pub(super) largest: f32,
    pub(super) edge: f32,
}

impl Past {
    pub(super) fn plus(self, other: Self) -> Self {
        let (largest, edge) = (larger(self.largest, other.largest), larger(self.edge, other.edge));
        Self { pixels: self.pixels + other.pixels, largest, edge }
    }
}

pub(super) struct Scan<'a> {
    pub(super) sides: &'a Sides<'a>,
    pub(super) allowance: &'a Allowance,
    pub(super) bounds: Region,
}

impl Scan<'_> {
    pub(super) fn row(&self, row: u32) -> Vec<Cell> {
        let top = row * SIDE;
        let band = Region::new(0, top, self.bounds.width, SIDE.min(self.bounds.height - top));
        if self.sides.are_stored_alike(band) {
            return Vec::new();
        }
        let mut tiles = [Tile::EMPTY; 2];
        let mut motion = None;
        let cell = |x| {
            let area = Region { x, width: SIDE.min(band.width - x), ..band };
            if self.sides.are_stored_alike(area) {
                return Cell::default();
            }
            for (side, tile) in tiles.iter_mut().enumerate() {
                tile.load(self.sides, side, area.with_neighbours(self.bounds));
            }
            let cell = self.cell(area, &tiles, None);
            if self.allowance.shift == 0 || cell.suspect.largest == 0.0 {
                return cell;
            }
            let motion =
                motion.get_or_insert_with(|| Motion::new(self.sides, self.allowance, SIDE));
            motion.search(area);
            self.cell(area, &tiles, Some(motion))
        };
        (0..band.width).step_by(SIDE as usize).map(cell).collect()
    }

    fn cell(&self, area: Region, [expected, actual]: &[Tile; 2], motion: Option<&Motion>) -> Cell {
        let (allowance, ignored) = (self.allowance, self.ignored(area));
        let mut cell = Cell::default();
        for row in 0..area.height {
            for column in 0..area.width {
                let (x, y) = (area.x + column, area.y + row);
                let (old, new) = (expected.pixel(x, y), actual.pixel(x, y));
                if old == new {
                    continue;
                }
                if ignored[row as usize] >> column & 1 == 1 {
                    cell.counts.ignored += 1;
                    continue;
                }
                cell.counts.changed += 1;
                let origin = motion.and_then(|motion| motion.origin(column, row));
                let old = origin.map_or(old, |origin| origin.levels);
                let (difference, mut contrast) = (distance(old, new), 0.0);
                if difference > allowance.flat {
                    cell.suspect.add(column, row, difference);
                    // The contrast is costly, and matters only while some `edge` could pass the cell.
                    if difference <= allowance.edge || cell.counts.past.edge <= 255.0 {
                        let here = || expected.contrast(x, y).min(actual.contrast(x, y));
                        contrast = origin.map_or_else(here, |origin| origin.contrast);
                    }
                    if difference > allowance.for_pixel(contrast) {
                        cell.differing.add(column, row, difference);
                        let edge = Allowance::edge_for(difference, contrast);
                        let past = Past { pixels: 1, largest: difference, edge };
                        cell.counts.past = cell.counts.past.plus(past);
                        continue;
                    }
                } else if difference == 0.0 {
                    continue;
                }
                let signed = std::array::from_fn(|channel| new[channel] - old[channel]);
                let (squared, allowed) = (signed.map(|d| d * d), allowance.for_drift(contrast));
                cell.lean = cell.lean.plus(Lean { signed, squared, allowed });
            }
        }
        cell
    }

    fn ignored(&self, area: Region) -> Bits {
        let mut bits = Bits::default();
        for part in self.allowance.ignored.iter().filter_map(|region| region.intersection(area)) {
            let columns = u16::MAX >> (SIDE - part.width) << (part.x - area.x);
            (part.y..part.bottom()).for_each(|y| bits[(y - area.y) as usize] |= columns);
        }
        bits
    }
}

/// One image's pixels in a cell and just around it.
struct Tile {
    area: Region,
    rows: [[Levels; Self::SIDE]; Self::SIDE],
}

impl Tile {
    const SIDE: usize = SIDE as usize + 2;
    const EMPTY: Self = Self {
        area: Region { x: 0, y: 0, width: 0, height: 0 },
        rows: [[[0.0; 4]; Self::SIDE]; Self::SIDE],
    };

    fn load(&mut self, sides: &Sides<'_>, side: usize, area: Region) {
        self.area = area;
        for (y, row) in (area.y..area.bottom()).zip(&mut self.rows) {
            sides.load(side, area.x.into(), y.into(), &mut row[..area.width as usize]);
        }
    }

    fn pixel(&self, x: u32, y: u32) -> Levels {
        self.rows[(y - self.area.y) as usize][(x - self.area.x) as usize]
    }

    /// The widest range of any channel over a pixel and its neighbours.
    fn contrast(&self, x: u32, y: u32) -> f32 {
        let around = Region::new(x, y, 1, 1).with_neighbours(self.area);
        let row = |y| (around.x..around.right()).map(move |x| self.pixel(x, y));
        contrast((around.y..around.bottom()).flat_map(row))
    }
}
