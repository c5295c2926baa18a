//! The coverage of one fill in one tile of a picture, by either rasterizer.

use kurbo::{Point, Rect, Vec2};

use super::exact::budget;
use super::exact::{Boundary, Cells, Steps, Sweep};
use super::instances::{self, InstanceCache};
use super::skia::Skia;
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::flatten::{Outlines, Part, Polygons};
use crate::outline::FillRule;

/// The widest tile. Its cells then fit the second-level cache, and positions in `f32` are good to a
/// 30th of a level.
pub(super) const WIDEST: usize = 2046;

/// Each of tiny-skia's pixels costs 16 samples, so it pays to look closely for plain ones.
const WIDEST_SAMPLED: f64 = 256.0;

/// For each sliver in a row tiny-skia may walk the whole row, so tiles with more points than this are
/// made far narrower.
const CROWDED: usize = 1500;
const WIDEST_CROWDED: f64 = 8.0;

/// Outlines that are filled as one.
pub(super) struct Fill {
    outlines: Outlines,
    instances: InstanceCache,
    rule: FillRule,
    rasterizer: Rasterizer,
}

impl Fill {
    pub(super) fn new(outlines: Outlines, rule: FillRule, rasterizer: Rasterizer) -> Self {
        Self { instances: InstanceCache::new(&outlines), outlines, rule, rasterizer }
    }

    /// What the fill has in or near a tile.
    pub(super) fn parts(&self, tile: Rect) -> Vec<&Part> {
        self.outlines.parts(tile)
    }
}

/// Takes the coverage of some pixels of a row, after the column and row in the picture of the first.
pub(super) type Sink<'a> = &'a mut dyn FnMut(usize, usize, &[u8]);

/// One thread's memory for computing coverage.
#[derive(Default)]
pub(super) struct Coverage {
    polygons: Polygons,
    sweep: Sweep,
    adder: Adder,
    skia: Skia,
}

impl Coverage {
    /// Gives `sink` every pixel of `tile`, a box of whole pixels in which `fill` has these `parts`.
    pub(super) fn tile(
        &mut self,
        fill: &Fill,
        mut parts: Vec<&Part>,
        tile: Rect,
        sink: Sink,
    ) -> Result<()> {
        let lone = match fill.rasterizer {
            Rasterizer::TinySkia => Vec::new(),
            Rasterizer::Exact => instances::take_lone(&fill.outlines, &mut parts),
        };
        fill.outlines.flatten(&parts, tile, &mut self.polygons)?;
        budget::check(&self.polygons)?;
        match fill.rasterizer {
            Rasterizer::TinySkia => sample(&mut self.skia, &self.polygons, fill.rule, tile, sink),
            Rasterizer::Exact => self.exact(fill, &lone, tile, sink),
        }
    }

    fn exact(&mut self, fill: &Fill, lone: &[&Part], tile: Rect, sink: Sink) -> Result<()> {
        let Self { polygons, sweep, adder, .. } = self;
        if lone.is_empty() && plain(polygons, fill.rule, tile, sink) {
            return Ok(());
        }
        // InstanceCache are not clipped. Holding their steps inside a margin bends only those within it.
        let area = tile.inflate(1.0, 1.0);
        let (width, height) = (tile.width() as usize, tile.height() as usize);
        adder.cells.begin(width + 2, height + 2);
        adder.steps.reset(area.origin());
        sweep.resolve(polygons, fill.rule, adder)?;
        adder.flush();
        for part in lone {
            let Vec2 { x, y } = part.bounds.origin() - area.origin();
            adder
                .cells
                .add(fill.instances.get(&fill.outlines, part, fill.rule)?, [x as f32, y as f32]);
        }
        adder.cells.rows(&mut |row, levels| {
            if (1..=height).contains(&row) {
                sink(tile.x0 as usize, tile.y0 as usize + row - 1, &levels[1..=width]);
            }
        });
        Ok(())
    }
}

/// Adds a boundary to cells as it comes, so that its steps are never all in memory.
#[derive(Default)]
struct Adder {
    steps: Steps,
    cells: Cells,
}

impl Adder {
    fn flush(&mut self) {
        self.cells.add(&self.steps, [0.0; 2]);
        self.steps.clear();
    }
}

impl Boundary for Adder {
    fn stretch(&mut self, ink_below: bool, first: Point, between: &[Point], last: Point) {
        const HELD_BYTES: usize = 8 << 10;
        self.steps.stretch(ink_below, first, between, last);
        if self.steps.bytes() > HELD_BYTES {
            self.flush();
        }
    }
}

/// Halves `area` until its pieces are blank, solid, or narrow enough for tiny-skia.
fn sample(
    skia: &mut Skia,
    polygons: &Polygons,
    rule: FillRule,
    area: Rect,
    sink: Sink,
) -> Result<()> {
    if plain(polygons, rule, area, sink) {
        return Ok(());
    }
    let widest = if polygons.points.len() > CROWDED { WIDEST_CROWDED } else { WIDEST_SAMPLED };
    if area.width() > widest {
        let middle = area.center().x.round();
        return [Rect { x1: middle, ..area }, Rect { x0: middle, ..area }]
            .into_iter()
            .try_for_each(|half| sample(skia, &polygons.clipped(area, half), rule, half, sink));
    }
    let rows = skia.cover(polygons, rule, area)?.chunks_exact(area.width() as usize);
    rows.zip(area.y0 as usize..).for_each(|(levels, row)| sink(area.x0 as usize, row, levels));
    Ok(())
}

/// Covers `area` if it is blank or solid, which it is when all the edges run along its border.
fn plain(polygons: &Polygons, rule: FillRule, area: Rect, sink: Sink) -> bool {
    let mut along_top = 0.0;
    for [a, b] in polygons.edges() {
        let on = |side: f64, of: fn(Point) -> f64| of(a) == side && of(b) == side;
        if on(area.y0, |p| p.y) {
            along_top += b.x - a.x;
        } else if !(on(area.y1, |p| p.y) || on(area.x0, |p| p.x) || on(area.x1, |p| p.x)) {
            return false;
        }
    }
    let winding = (along_top / area.width()).round() as i32;
    let levels = if rule.is_inside(winding) { &[255; WIDEST] } else { &[0; WIDEST] };
    for row in area.y0 as usize..area.y1 as usize {
        sink(area.x0 as usize, row, &levels[..area.width() as usize]);
    }
    true
}
