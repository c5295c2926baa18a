//! The coverage of one fill in one band of a picture, by either rasterizer.

use kurbo::{Point, Rect};

use super::exact::{Cells, Steps, Sweep};
use super::skia::Skia;
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::flatten::Polygons;
use crate::outline::FillRule;

/// One thread's memory for computing coverage.
#[derive(Default)]
pub(super) struct Coverage {
    sweep: Sweep,
    steps: Steps,
    cells: Cells,
    skia: Skia,
    tile: Vec<u8>,
}

/// What is being covered, and the band's pixels.
struct Job<'a> {
    rasterizer: Rasterizer,
    rule: FillRule,
    out: &'a mut [u8],
    band: Rect,
}

impl Coverage {
    /// Fills `out` with a byte for each pixel of `band`, a box of whole pixels that holds `polygons`.
    pub(super) fn band(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        rasterizer: Rasterizer,
        band: Rect,
        out: &mut [u8],
    ) -> Result<()> {
        self.tiles(polygons, band, &mut Job { rasterizer, rule, out, band })
    }

    /// Halves `area` until its pieces are blank, solid, or narrow enough to rasterize.
    fn tiles(&mut self, polygons: &Polygons, area: Rect, job: &mut Job) -> Result<()> {
        let widest = match job.rasterizer {
            // Each of its pixels costs 16 samples, so it pays to look closely for plain ones.
            Rasterizer::TinySkia => 256.0,
            // Positions in `f32` are then good to a tenth of a level.
            Rasterizer::Exact => 4096.0,
        };
        let (left, width) = ((area.x0 - job.band.x0) as usize, area.width() as usize);
        let stride = job.band.width() as usize;
        if let Some(winding) = uniform_winding(polygons, area) {
            let level = if job.rule.is_inside(winding) { 255 } else { 0 };
            job.out.chunks_exact_mut(stride).for_each(|row| row[left..][..width].fill(level));
            return Ok(());
        }
        if area.width() > widest {
            let middle = area.center().x.round();
            let halves = [Rect { x1: middle, ..area }, Rect { x0: middle, ..area }];
            return halves
                .into_iter()
                .try_for_each(|half| self.tiles(&polygons.clipped(area, half), half, job));
        }
        match job.rasterizer {
            Rasterizer::TinySkia => self.skia.cover(polygons, job.rule, area, &mut self.tile)?,
            Rasterizer::Exact => {
                self.cells.begin(width, area.height() as usize);
                self.steps.reset(area.origin());
                self.sweep.resolve(polygons, job.rule, usize::MAX, &mut self.steps);
                self.cells.add(&self.steps, [0.0; 2]);
                let mut rows = job.out.chunks_exact_mut(stride);
                self.cells.rows(|levels| {
                    rows.next().into_iter().for_each(|row| row[left..][..width].copy_from_slice(levels));
                });
                return Ok(());
            }
        }
        for (row, tile) in job.out.chunks_exact_mut(stride).zip(self.tile.chunks_exact(width)) {
            row[left..][..width].copy_from_slice(tile);
        }
        Ok(())
    }
}

/// The winding number throughout `area`, if all the edges run along its border.
fn uniform_winding(polygons: &Polygons, area: Rect) -> Option<i32> {
    let mut along_top = 0.0;
    for [a, b] in polygons.edges() {
        let on = |side: f64, of: fn(Point) -> f64| of(a) == side && of(b) == side;
        if on(area.y0, |p| p.y) {
            along_top += b.x - a.x;
        } else if !(on(area.y1, |p| p.y) || on(area.x0, |p| p.x) || on(area.x1, |p| p.x)) {
            return None;
        }
    }
    Some((along_top / area.width()).round() as i32)
}
