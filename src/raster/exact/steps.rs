//! The boundary of the ink as short line segments, laid out for vector instructions.

use kurbo::{Point, Rect, Vec2};

use super::budget;
use super::cells::NARROW;
use super::sweep::{Boundary, Sweep};
use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::SEGMENTS;
use crate::outline::FillRule;

/// The longest step along either axis. It is short of 1 by more than `f32` rounds at 8192.
const LONGEST_STEP: f64 = 0.995;

pub(super) const LANES: usize = 16;

/// The rows of a band of a large mask.
pub(super) const BAND: usize = 128;

/// A vector's worth of steps. One that goes right has the ink below it, and one that goes left has
/// it above. Unused lanes are steps of no length.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    pub(super) x0: [f32; LANES],
    pub(super) y0: [f32; LANES],
    pub(super) x1: [f32; LANES],
    pub(super) y1: [f32; LANES],
}

/// Line segments of less than a pixel each way, measured from an origin near them. They know
/// nothing of the pixel grid, and can be drawn at any offset.
#[derive(Clone, Default)]
pub(in crate::raster) struct Steps {
    pub(super) blocks: Vec<Block>,
    pub(super) count: usize,
    origin: Point,
}

impl Steps {
    /// Replaces the steps with the whole boundary of `polygons`, measured from the top left corner of
    /// their `bounds`.
    pub(in crate::raster) fn resolve(
        &mut self,
        polygons: &Polygons,
        bounds: Rect,
        rule: FillRule,
        sweep: &mut Sweep,
    ) -> Result<()> {
        if polygons.points.len() as f64 * bounds.size().max_side() > SEGMENTS.most as f64 {
            SEGMENTS.check(polygons.edges().map(|[a, b]| a.distance(b)).sum())?;
        }
        budget::check(polygons)?;
        self.reset(bounds.origin());
        sweep.resolve(polygons, rule, self)
    }

    pub(in crate::raster) fn reset(&mut self, origin: Point) {
        self.clear();
        self.origin = origin;
    }

    pub(in crate::raster) fn clear(&mut self) {
        self.blocks.clear();
        self.count = 0;
    }

    pub(in crate::raster) fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
    }

    /// The steps sorted into bands by where they begin, if their `bounds` are wide enough for that to
    /// pay. Otherwise there are none.
    pub(in crate::raster) fn bands(&self, bounds: Rect) -> Vec<Self> {
        if bounds.width() < (NARROW + 2) as f64 {
            return Vec::new();
        }
        let mut bands = vec![Self::default(); bounds.height() as usize / BAND + 1];
        for step in 0..self.count {
            let (Block { x0, y0, x1, y1 }, lane) = (&self.blocks[step / LANES], step % LANES);
            let [from, to] =
                [(x0, y0), (x1, y1)].map(|(x, y)| Vec2::new(x[lane].into(), y[lane].into()));
            let band = (from.y.min(to.y) as usize / BAND).min(bands.len() - 1);
            bands[band].push(from, to);
        }
        bands.iter_mut().for_each(|band| band.blocks.shrink_to_fit());
        bands
    }

    #[inline]
    fn push(&mut self, from: Vec2, to: Vec2) {
        let lane = self.count % LANES;
        if lane == 0 {
            self.blocks.push(Block::default());
        }
        let block = &mut self.blocks[self.count / LANES];
        (block.x0[lane], block.y0[lane]) = (from.x as f32, from.y as f32);
        (block.x1[lane], block.y1[lane]) = (to.x as f32, to.y as f32);
        self.count += 1;
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point) {
        let (start, end) = (from - self.origin, to - self.origin);
        let along = end - start;
        let length = along.x.abs().max(along.y.abs());
        let mut before = start;
        if length > LONGEST_STEP {
            let count = (length * (1.0 / LONGEST_STEP)) as i32 + 1;
            let step = along / f64::from(count);
            for cut in 1..count {
                let next = start + step * f64::from(cut);
                self.push(before, next);
                before = next;
            }
        }
        self.push(before, end);
    }
}

impl Boundary for Steps {
    fn stretch(&mut self, ink_below: bool, first: Point, between: &[Point], last: Point) {
        let mut left = first;
        for &right in between.iter().chain([&last]) {
            let (from, to) = if ink_below { (left, right) } else { (right, left) };
            self.line(from, to);
            left = right;
        }
    }
}
