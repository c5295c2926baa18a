//! The accumulation buffer: boundaries go in, and masks or tiles come out.

use fearless_simd::{Level, dispatch};
use kurbo::{Affine, Point, Vec2};

use super::cubics::Cubics;
use super::grid::{BATCH, Grid};
use super::lanes::LANES;
use super::steps::Steps;
use super::sweep::{Boundary, Stretch, Sweep};
use crate::error::Result;
use crate::flatten::Polygons;
use crate::outline::FillRule;
use crate::raster::tiles::{Area, Cover, TILE_HEIGHT, TILE_WIDTH, Tiles};

/// Up to this width, summing every pixel is quicker than noting the tiles that steps touch.
pub(in crate::raster) const NARROW: usize = 128;

/// An accumulation buffer. It is clear between uses.
pub(in crate::raster) struct Cells {
    grid: Grid,
    steps: Steps,
}

impl Default for Cells {
    fn default() -> Self {
        Self::with_level(Level::new())
    }
}

impl Cells {
    fn with_level(level: Level) -> Self {
        Self { grid: Grid::new(level), steps: Steps::default() }
    }

    /// Starts a mask of at least one pixel, and at most [`NARROW`] across.
    #[inline]
    pub(in crate::raster) fn begin_mask(&mut self, width: usize, height: usize) {
        self.grid.begin(width, height, false);
    }

    /// Starts an area, and returns where its top left corner is in the cells. Steps that leave the
    /// cells are bent, so there is a margin round it.
    pub(in crate::raster) fn begin_tiles(&mut self, area: Area) -> Vec2 {
        let [width, height] = area.size();
        self.grid.begin(TILE_WIDTH + width + 1, TILE_HEIGHT + height + 1, true);
        Vec2::new(TILE_WIDTH as f64, TILE_HEIGHT as f64)
    }

    /// Adds a boundary that `transform` maps to the cells.
    pub(in crate::raster) fn add(&mut self, cubics: &Cubics, transform: Affine) {
        /// Steps that are cut at a time. They stay in the first-level cache.
        const ENOUGH: usize = 4 * BATCH * LANES;
        let Self { grid, steps } = self;
        let (map, size) = (cubics.map(transform), [grid.width as f32, grid.height as f32]);
        let mut blocks = &cubics.blocks[..];
        while !blocks.is_empty() {
            steps.clear();
            blocks = steps.cut(grid.level, blocks, &map, Some(size), ENOUGH);
            grid.add(steps.planes(), steps.count, 1.0, [0.0; 2]);
            if !steps.horizontals.is_empty() {
                dispatch!(grid.level, simd => grid.add_horizontals(simd, &steps.horizontals));
            }
        }
    }

    /// Adds the boundary of `polygons` as the sweep finds it, so that it is never all in memory.
    pub(in crate::raster) fn add_swept(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        transform: Affine,
        sweep: &mut Sweep,
        held: &mut Cubics,
    ) -> Result<()> {
        held.reset(transform.inverse() * Point::ZERO);
        let mut adder = Adder { cells: self, held, transform };
        let done = sweep.resolve(polygons, rule, &mut adder);
        adder.flush();
        done
    }

    /// Adds steps, scaled and then moved.
    #[inline]
    pub(in crate::raster) fn add_steps(&mut self, steps: &Steps, scale: f32, offset: [f32; 2]) {
        self.grid.add(steps.planes(), steps.count, scale, offset);
    }

    /// Ends a mask, and gives it row after row.
    #[inline]
    pub(in crate::raster) fn take_mask(&mut self) -> Vec<u8> {
        let size = self.grid.width * self.grid.height;
        let mut mask = Vec::with_capacity(size + TILE_WIDTH);
        // Unlike zeros, which have their own way through the allocator, this reuses freed masks.
        mask.resize(size + TILE_WIDTH, 1);
        dispatch!(self.grid.level, simd => self.grid.sum_all(simd, &mut mask));
        mask.truncate(size);
        mask
    }

    /// Ends an area, and adds to `tiles` those of its own that are not `hidden`.
    pub(in crate::raster) fn take_tiles(
        &mut self,
        area: Area,
        hidden: &[u64],
        tiles: &mut Tiles,
    ) -> Cover {
        let cover = tiles.begin(area);
        dispatch!(self.grid.level, simd => self.grid.sum_touched(simd, area, hidden, tiles));
        cover
    }
}

struct Adder<'a> {
    cells: &'a mut Cells,
    held: &'a mut Cubics,
    transform: Affine,
}

impl Adder<'_> {
    fn flush(&mut self) {
        self.cells.add(self.held, self.transform);
        self.held.clear();
    }
}

impl Boundary for Adder<'_> {
    fn stretch(&mut self, stretch: Stretch) {
        const HELD_BYTES: usize = 8 << 10;
        self.held.stretch(stretch);
        if self.held.bytes() > HELD_BYTES {
            self.flush();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outline::Span;

    /// A ring of triangles with one curved side, and with edges of every slope.
    fn ring(size: f64) -> Cubics {
        let mut cubics = Cubics::default();
        let at = |turn: f64, radius: f64| {
            Point::new(0.5 * size, 0.5 * size) + size * radius * Vec2::from_angle(0.2 * turn)
        };
        for turn in (0..30).map(f64::from) {
            let [a, b, c] = [at(turn, 0.1), at(turn, 0.49), at(turn + 0.7, 0.45)];
            let curved = Span { leave: 0.2 * (b - a), ..Span::line(b, c) };
            [Span::line(a, b), curved, Span::line(c, a)].iter().for_each(|s| cubics.push(s, false));
        }
        cubics
    }

    /// The ring, less its top and left fifth.
    fn mask(level: Level, size: usize, tiled: bool) -> Vec<u8> {
        let (mut cells, side) = (Cells::with_level(level), size - size / 5);
        let offset = Vec2::splat(-((size / 5) as f64));
        let (area, mut tiles, mut mask) = (Area::of(side, side), Tiles::default(), Vec::new());
        if tiled {
            let corner = cells.begin_tiles(area);
            cells.add(&ring(size as f64), Affine::translate(corner + offset));
            let cover = cells.take_tiles(area, &[], &mut tiles);
            tiles.rows(cover, [side, side], |_, levels| mask.extend_from_slice(levels));
        } else {
            cells.begin_mask(side, side);
            cells.add(&ring(size as f64), Affine::translate(offset));
            mask = cells.take_mask();
        }
        assert!(cells.grid.is_clear());
        mask
    }

    #[test]
    fn every_instruction_set_gives_the_same_bytes() {
        let best = Level::new();
        let mut levels = vec![best];
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(best.as_sse4_2().map(Level::Sse4_2));
            levels.extend(best.as_avx2().map(Level::Avx2));
        }
        for (size, tiled) in [(5, false), (21, false), (NARROW, false), (20, true), (700, true)] {
            let plainest = mask(Level::baseline(), size, tiled);
            assert!(plainest.iter().any(|level| (20..235).contains(level)));
            assert!(levels.iter().all(|&level| mask(level, size, tiled) == plainest), "{size} px");
        }
    }
}
