//! Which pixels differ. The images are cut into square cells, and only changed cells are examined.

use rayon::prelude::*;

use super::allowance::Allowance;
use super::pixels::{Levels, Pixels, distance, larger};
use super::region::Region;

/// The side of a cell. One row of its pixels is the bits of a `u16`.
const SIDE: u32 = 16;

/// Below this, waking other threads takes longer than the comparison.
const FEW_PIXELS: u64 = 1 << 18;

/// How many standard deviations a window must lean by. If the signs of the differences `d` are
/// random, `|Σd| > z √Σd²` has a chance below `2 exp(−z²/2)` whatever their sizes (Hoeffding). At
/// five that is 7e-6 for a window, and it takes at least 26 pixels.
const SIGNIFICANCE: f32 = 5.0;

/// How many threads one pair of images may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Threads {
    One,
    All,
}

/// A bit for each pixel of a cell, row by row.
type Bits = [u16; SIDE as usize];

/// Some of a cell's pixels, and the largest difference among them.
#[derive(Clone, Copy, Default)]
struct Marks {
    bits: Bits,
    largest: f32,
}

impl Marks {
    fn add(&mut self, column: u32, row: u32, difference: f32) {
        self.bits[row as usize] |= 1 << column;
        self.largest = larger(self.largest, difference);
    }

    /// The box around the pixels, for the cell at this column and row.
    fn bounds(&self, column: u32, row: u32) -> Option<Region> {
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
struct Lean {
    signed: Levels,
    squared: Levels,
    allowed: f32,
}

impl Lean {
    fn plus(mut self, other: Self) -> Self {
        for channel in 0..4 {
            self.signed[channel] += other.signed[channel];
            self.squared[channel] += other.squared[channel];
        }
        Self { allowed: self.allowed + other.allowed, ..self }
    }

    /// Whether the sum is too large to be rounding, and too one-sided to be noise.
    fn is_drift(&self) -> bool {
        let mut channels = self.signed.iter().zip(self.squared);
        channels.any(|(sum, squared)| sum.abs() > self.allowed.max(SIGNIFICANCE * squared.sqrt()))
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The pixels that count as different.
    differing: Marks,
    /// Those, and the ones that count too if the cell drifts.
    suspect: Marks,
    changed: u32,
    lean: Lean,
}

/// Differing pixels that lie close together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cluster {
    pub(super) region: Region,
    pub(super) pixels: u64,
    pub(super) largest: f32,
}

/// The cells of the area that two images share. A row of cells with no change is left empty.
pub(super) struct Grid(Vec<Vec<Cell>>);

impl Grid {
    pub(super) fn new(images: [&Pixels<'_>; 2], allowance: &Allowance, threads: Threads) -> Self {
        let Some(shared) = images[0].bounds().intersection(images[1].bounds()) else {
            return Self(Vec::new());
        };
        let scan = Scan { images, allowance, shared };
        let (rows, row) = (0..shared.height.div_ceil(SIDE), |row| scan.row(row));
        let mut grid = Self(if threads == Threads::One || shared.area() < FEW_PIXELS {
            rows.map(row).collect()
        } else {
            rows.into_par_iter().map(row).collect()
        });
        grid.mark_drift();
        grid
    }

    /// The columns in which a row of pixels differs.
    pub(super) fn differing(&self, y: u32) -> impl Iterator<Item = u32> {
        let cells = self.0.get((y / SIDE) as usize).into_iter().flatten();
        let rows = cells.map(move |cell| cell.differing.bits[(y % SIDE) as usize]).zip(0..);
        rows.filter(|&(bits, _)| bits != 0).flat_map(|(bits, column)| {
            (0..SIDE).filter(move |x| bits >> x & 1 == 1).map(move |x| column * SIDE + x)
        })
    }

    /// The number of pixels that changed at all, whether they count or not.
    pub(super) fn changed(&self) -> u64 {
        self.0.iter().flatten().map(|cell| u64::from(cell.changed)).sum()
    }

    /// Joins the differing pixels of cells that touch, in reading order.
    pub(super) fn clusters(&self) -> Vec<Cluster> {
        let mut seen: Vec<_> = self.0.iter().map(|cells| vec![false; cells.len()]).collect();
        let mut visit = |(column, row): (u32, u32)| {
            let marks = &self.cell((column, row))?.differing;
            let region = marks.bounds(column, row)?;
            let pixels = marks.bits.iter().map(|bits| u64::from(bits.count_ones())).sum();
            let again = std::mem::replace(&mut seen[row as usize][column as usize], true);
            (!again).then_some(Cluster { region, pixels, largest: marks.largest })
        };
        let mut clusters = Vec::new();
        for start in self.places() {
            let Some(mut cluster) = visit(start) else { continue };
            let mut frontier = vec![start];
            while let Some(place) = frontier.pop() {
                for next in window(place) {
                    let Some(part) = visit(next) else { continue };
                    cluster.region = cluster.region.union(part.region);
                    cluster.pixels += part.pixels;
                    cluster.largest = cluster.largest.max(part.largest);
                    frontier.push(next);
                }
            }
            clusters.push(cluster);
        }
        clusters
    }

    fn mark_drift(&mut self) {
        let drifts = |&centre: &(u32, u32)| {
            let leans = window(centre).filter_map(|place| Some(self.cell(place)?.lean));
            leans.fold(Lean::default(), Lean::plus).is_drift()
        };
        let centres: Vec<_> = self.places().filter(drifts).collect();
        for (column, row) in centres.into_iter().flat_map(window) {
            let cells = self.0.get_mut(row as usize);
            if let Some(cell) = cells.and_then(|cells| cells.get_mut(column as usize)) {
                cell.differing = cell.suspect;
            }
        }
    }

    fn cell(&self, (column, row): (u32, u32)) -> Option<&Cell> {
        self.0.get(row as usize)?.get(column as usize)
    }

    fn places(&self) -> impl Iterator<Item = (u32, u32)> {
        let rows = self.0.iter().zip(0..);
        rows.flat_map(|(cells, row)| (0..cells.len() as u32).map(move |column| (column, row)))
    }
}

/// The places of a cell and its neighbours.
fn window((column, row): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    let around = |centre: u32| centre.saturating_sub(1)..centre + 2;
    around(row).flat_map(move |row| around(column).map(move |column| (column, row)))
}

struct Scan<'a> {
    images: [&'a Pixels<'a>; 2],
    allowance: &'a Allowance,
    shared: Region,
}

impl Scan<'_> {
    fn row(&self, row: u32) -> Vec<Cell> {
        let top = row * SIDE;
        let band = Region::new(0, top, self.shared.width, SIDE.min(self.shared.height - top));
        if self.is_stored_alike(band) {
            return Vec::new();
        }
        let mut tiles = [Tile::EMPTY; 2];
        let cell = |x| {
            let area = Region { x, width: SIDE.min(band.width - x), ..band };
            if self.is_stored_alike(area) { Cell::default() } else { self.cell(area, &mut tiles) }
        };
        (0..band.width).step_by(SIDE as usize).map(cell).collect()
    }

    /// Equality of byte slices is `memcmp`, which uses the widest vectors that the machine has.
    fn is_stored_alike(&self, area: Region) -> bool {
        let ([expected, actual], count) = (self.images, area.width as usize);
        let alike = |y| expected.bytes(area.x, y, count) == actual.bytes(area.x, y, count);
        expected.layout == actual.layout && (area.y..area.bottom()).all(alike)
    }

    fn cell(&self, area: Region, [expected, actual]: &mut [Tile; 2]) -> Cell {
        let Self { allowance, images, shared } = *self;
        expected.load(images[0], area.with_neighbours(shared));
        actual.load(images[1], area.with_neighbours(shared));
        let ignored = self.ignored(area);
        let mut cell = Cell::default();
        for row in 0..area.height {
            for column in (0..area.width).filter(|column| ignored[row as usize] >> column & 1 == 0)
            {
                let (x, y) = (area.x + column, area.y + row);
                let (old, new) = (expected.pixel(x, y), actual.pixel(x, y));
                let difference = distance(old, new);
                if difference == 0.0 {
                    continue;
                }
                cell.changed += 1;
                let mut contrast = 0.0;
                if difference > allowance.flat {
                    cell.suspect.add(column, row, difference);
                    if difference <= allowance.edge {
                        contrast = expected.contrast(x, y).min(actual.contrast(x, y));
                    }
                    if difference > allowance.for_pixel(contrast) {
                        cell.differing.add(column, row, difference);
                        continue;
                    }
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

    fn load(&mut self, image: &Pixels<'_>, area: Region) {
        self.area = area;
        for (y, row) in (area.y..area.bottom()).zip(&mut self.rows) {
            image.load(area.x, y, &mut row[..area.width as usize]);
        }
    }

    fn pixel(&self, x: u32, y: u32) -> Levels {
        self.rows[(y - self.area.y) as usize][(x - self.area.x) as usize]
    }

    /// The widest range of any channel over a pixel and its neighbours.
    fn contrast(&self, x: u32, y: u32) -> f32 {
        let around = Region::new(x, y, 1, 1).with_neighbours(self.area);
        let (mut low, mut high) = ([f32::MAX; 4], [0.0; 4]);
        for y in around.y..around.bottom() {
            for pixel in (around.x..around.right()).map(|x| self.pixel(x, y)) {
                low = std::array::from_fn(|c| if pixel[c] < low[c] { pixel[c] } else { low[c] });
                high = std::array::from_fn(|c| larger(pixel[c], high[c]));
            }
        }
        distance(low, high)
    }
}
