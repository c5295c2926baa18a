//! Which pixels differ. The images are cut into square cells, and only changed cells are examined.

use rayon::prelude::*;

use super::allowance::Allowance;
use super::cell::{Cell, Counts, Lean, SIDE, Scan};
use super::region::Region;
use super::sides::Sides;

/// Below this, waking other threads takes longer than the comparison.
const FEW_PIXELS: u64 = 1 << 18;

/// How many threads one pair of images may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Threads {
    One,
    All,
}

/// Differing pixels that lie close together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cluster {
    pub(super) region: Region,
    pub(super) pixels: u64,
    pub(super) largest: f32,
}

/// The cells of the area that is compared. A row of cells with no change is left empty.
pub(super) struct Grid(Vec<Vec<Cell>>);

impl Grid {
    pub(super) fn new(sides: &Sides<'_>, allowance: &Allowance, threads: Threads) -> Self {
        let Some(bounds) = sides.bounds else { return Self(Vec::new()) };
        let scan = Scan { sides, allowance, bounds };
        let (rows, row) = (0..bounds.height.div_ceil(SIDE), |row| scan.row(row));
        let mut grid = Self(if threads == Threads::One || bounds.area() < FEW_PIXELS {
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

    pub(super) fn counts(&self) -> Counts {
        self.0.iter().flatten().fold(Counts::default(), |all, Cell { counts, .. }| Counts {
            changed: all.changed + counts.changed,
            ignored: all.ignored + counts.ignored,
            past: all.past.plus(counts.past),
        })
    }

    /// Joins the differing pixels of cells that touch, in reading order.
    pub(super) fn clusters(&self) -> Vec<Cluster> {
        let mut seen: Vec<_> = self.0.iter().map(|cells| vec![false; cells.len()]).collect();
        let mut visit = |(column, row): (u32, u32)| {
            let flagged = &self.cell((column, row))?.differing;
            let region = flagged.bounds(column, row)?;
            let pixels = flagged.bits.iter().map(|bits| u64::from(bits.count_ones())).sum();
            let again = std::mem::replace(&mut seen[row as usize][column as usize], true);
            (!again).then_some(Cluster { region, pixels, largest: flagged.largest })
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
