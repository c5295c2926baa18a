//! The coverage of one fill in one window, by either rasterizer.

use kurbo::{Affine, Rect};

use super::exact::{Cells, Cubics, Resolver, budget};
use super::skia::Skia;
use super::tiles::{Area, Cover, Tiles};
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::flatten::Polygons;
use crate::outline::{FillRule, Span, Subpaths};

/// How a pixel's coverage is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sampling {
    /// Its true area.
    Area,
    /// From 16×16 samples.
    Oversampled,
    /// All or nothing, by its centre.
    Centre,
}

impl Sampling {
    /// What a crossing costs, beside one that tiny-skia samples.
    pub(super) fn weight(self) -> f64 {
        if self == Self::Area { 3.0 } else { 1.0 }
    }

    /// That for a fill, or for a stroke of some `width` in pixels.
    pub(super) fn of(rasterizer: Rasterizer, width: Option<f64>) -> Self {
        /// Sixteen samples across cannot give a thinner stroke its weight, so it gets true area.
        const HAIRLINE: f64 = 1.0;
        match rasterizer {
            Rasterizer::TinySkia if width.is_none_or(|width| width >= HAIRLINE) => {
                Self::Oversampled
            }
            _ => Self::Area,
        }
    }
}

/// The tiles of a window whose coverage is wanted.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub(super) window: Rect,
    pub(super) area: Area,
    /// For each row of the window, the tiles that will be painted over. It may be empty.
    pub(super) hidden: &'a [u64],
}

impl Wanted<'_> {
    pub(super) fn pixels(&self) -> Rect {
        self.area.pixels(self.window)
    }
}

/// One thread's memory for computing coverage.
#[derive(Default)]
pub(super) struct Coverage {
    pub(super) tiles: Tiles,
    /// The input of [`Self::of_polygons`].
    pub(super) polygons: Polygons,
    resolver: Resolver,
    short: Subpaths,
    swept: Cubics,
    spare: Vec<Polygons>,
    cells: Cells,
    skia: Skia,
}

impl Coverage {
    /// Whether an outline is best resolved once, whole, and not window by window.
    pub(super) fn suits_whole(spans: usize, bounds: Rect) -> bool {
        /// In pixels. Within this, positions in `f32` are good to a tenth of a level.
        const LARGEST: f64 = 4096.0;
        spans <= Resolver::MOST_SPANS && bounds.width() <= LARGEST && bounds.height() <= LARGEST
    }

    /// Replaces `out` with the boundary of closed subpaths in pixels, which lie inside `bounds`.
    pub(super) fn resolve(
        &mut self,
        subpaths: &Subpaths,
        bounds: Rect,
        rule: FillRule,
        tolerance: f64,
        out: &mut Cubics,
    ) -> Result<()> {
        let (mut subpaths, short) = (subpaths, &mut self.short);
        if bounds.size().max_side() > 2.0 * LONGEST_SPAN {
            short.clear();
            for (spans, _) in subpaths.iter() {
                spans.iter().for_each(|span| push_short(span, &mut short.spans));
                short.finish(true);
            }
            subpaths = short;
        }
        self.resolver.resolve(subpaths, rule, tolerance, out).map(drop)
    }

    /// The true area of a boundary in pixels.
    pub(super) fn of_boundary(&mut self, boundary: &Cubics, wanted: Wanted) -> Cover {
        let to_cells = self.begin(wanted);
        self.cells.add(boundary, to_cells);
        self.cells.take_tiles(wanted.area, wanted.hidden, &mut self.tiles)
    }

    /// The coverage of the polygons, which lie inside the wanted area, and of boundaries that overlap
    /// nothing, each under its map to pixels. There are such `others` only for true area.
    pub(super) fn of_polygons<'a>(
        &mut self,
        rule: FillRule,
        sampling: Sampling,
        others: impl IntoIterator<Item = (&'a Cubics, Affine)>,
        wanted: Wanted,
    ) -> Result<Cover> {
        budget::check(&self.polygons)?;
        if sampling != Sampling::Area {
            let smooth = sampling == Sampling::Oversampled;
            let mask = self.skia.cover(&self.polygons, rule, smooth, wanted.pixels())?;
            return Ok(self.tiles.push_mask(wanted.area, wanted.hidden, mask));
        }
        let to_cells = self.begin(wanted);
        let polygons = std::mem::take(&mut self.polygons);
        let done = self.add_swept(&polygons, rule, wanted.pixels(), to_cells);
        self.polygons = polygons;
        others.into_iter().for_each(|(boundary, map)| self.cells.add(boundary, to_cells * map));
        // This clears the cells, so it comes before any error.
        let cover = self.cells.take_tiles(wanted.area, wanted.hidden, &mut self.tiles);
        done.map(|()| cover)
    }

    /// Sweeps the polygons in `area`, in halves while the sweep line would cut many edges.
    fn add_swept(
        &mut self,
        polygons: &Polygons,
        rule: FillRule,
        area: Rect,
        to_cells: Affine,
    ) -> Result<()> {
        const CROWDED: usize = 128;
        /// Every ring that is cut gains edges along the cut, so lower strips cost more than they save.
        const LOWEST: f64 = 64.0;
        // Edges along the top and the bottom come of clipping, and halving does not make them fewer.
        let inner =
            || polygons.edges().filter(|[a, b]| a.y != b.y || (a.y != area.y0 && a.y != area.y1));
        let is_crowded = polygons.points.len() > CROWDED
            && inner().map(|[a, b]| (a.x - b.x).abs()).sum::<f64>() > CROWDED as f64 * area.width();
        if !is_crowded || area.height() <= LOWEST {
            return self.cells.add_swept(
                polygons,
                rule,
                to_cells,
                &mut self.resolver.sweep,
                &mut self.swept,
            );
        }
        let (mut part, middle) = (self.spare.pop().unwrap_or_default(), area.center().y.round());
        for half in [Rect { y1: middle, ..area }, Rect { y0: middle, ..area }] {
            polygons.clip(area, half, &mut part);
            self.add_swept(&part, rule, half, to_cells)?;
        }
        self.spare.push(part);
        Ok(())
    }

    /// Starts on the cells, and returns the map to them from pixels.
    fn begin(&mut self, wanted: Wanted) -> Affine {
        Affine::translate(self.cells.begin_tiles(wanted.area) - wanted.pixels().origin().to_vec2())
    }
}

/// In pixels. A window cuts into steps the whole of each span that it shows any of.
const LONGEST_SPAN: f64 = 96.0;

fn push_short(span: &Span, out: &mut Vec<Span>) {
    let hull = span.hull();
    let count = (hull.size().max_side() / LONGEST_SPAN) as u32 + 1;
    if count == 1 || hull.width() == 0.0 {
        return out.push(*span);
    }
    let at = |index: u32| f64::from(index) / f64::from(count);
    out.extend((0..count).map(|index| span.part(at(index), at(index + 1))));
}
