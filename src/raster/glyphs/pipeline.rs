//! From an outline, through the splines, to its mask.

use fearless_simd::Level;
use kurbo::{Affine, BezPath, Rect, Vec2};

use crate::error::Result;
use crate::limits::{MASK_SIDE, SEGMENTS};
use crate::outline::{FillRule, OutlineMode, Subpaths, Tracer};
use crate::raster::exact::{Cells, Cubics, NARROW, Resolver, Steps};
use crate::raster::mask::Mask;
use crate::raster::tiles::{Area, Tiles, WIDEST};

/// How far the splines may stray from the font, in pixels. An edge that is off by this much all the
/// way across a pixel changes it by one level. The splines are on it at every knot, and rounding adds
/// half a level. Tests of whole fonts hold the sum, with the steps' share, to two.
const FIT_TOLERANCE: f64 = 0.0035;

/// How far the lines that stand for a crossed span may stray from it, in pixels.
const CROSSING_TOLERANCE: f64 = 0.002;

/// Ink that reaches less than this far into a row or column, in pixels, is under half a level.
const INVISIBLE: f64 = 0.0019;

/// The most rows of a mask that are drawn at a time. Their cells fit the second-level cache.
const TALLEST: usize = 256;

/// The boundary of an outline's ink, in its own units with y up.
pub(super) struct Outline {
    cubics: Cubics,
    /// With y down.
    bounds: Rect,
    /// Whether nothing in it was made to a tolerance.
    pub(super) suits_every_size: bool,
    swept: bool,
}

impl Outline {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.cubics.bytes()
    }

    /// Whether it can be drawn under a map. The sweep leaves out vertical edges, which bound no area
    /// below them only as long as they stay vertical.
    pub(super) fn suits(&self, map: Affine) -> bool {
        !self.swept || map.as_coeffs()[2] == 0.0
    }

    /// Its box in pixels, y down, at `scale` pixels to a unit.
    pub(super) fn upright_bounds(&self, scale: f64) -> Rect {
        self.bounds.scale_from_origin(scale)
    }
}

/// An outline cut into steps, for the scales up to one.
#[derive(Default)]
pub(super) struct Small {
    /// In the pixels of that scale, y down, from the top left corner of `bounds`.
    steps: Steps,
    /// The outline's units in one of those pixels.
    pixel: f64,
    /// In the outline's units, y down.
    bounds: Rect,
}

impl Small {
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.steps.bytes()
    }

    /// The mask at `scale` pixels to a unit, moved by an `offset` with y down.
    #[inline]
    fn draw(&self, scale: f64, offset: Vec2, cells: &mut Cells) -> Mask {
        let bounds = self.bounds.scale_from_origin(scale) + offset;
        let Some(mut mask) = blank(bounds) else { return Mask::default() };
        let offset = [bounds.x0 - f64::from(mask.left), bounds.y0 + f64::from(mask.top)];
        cells.begin_mask(mask.width as usize, mask.height as usize);
        cells.add_steps(&self.steps, (scale * self.pixel) as f32, offset.map(|v| v as f32));
        mask.data = cells.take_mask();
        mask
    }
}

/// Makes masks, one after another, in the same memory.
pub(super) struct Pipeline {
    level: Level,
    exact: Subpaths,
    traced: Subpaths,
    tracer: Tracer,
    resolver: Resolver,
    small: Small,
    cells: Cells,
    tiles: Tiles,
}

impl Default for Pipeline {
    fn default() -> Self {
        Self {
            level: Level::new(),
            exact: Subpaths::default(),
            traced: Subpaths::default(),
            tracer: Tracer::default(),
            resolver: Resolver::default(),
            small: Small::default(),
            cells: Cells::default(),
            tiles: Tiles::default(),
        }
    }
}

impl Pipeline {
    /// Takes in a path that is to be drawn at `scale` pixels to a unit, if its mask would not be far
    /// too large.
    pub(super) fn read(&mut self, path: &BezPath, scale: f64) -> Result<&mut Self> {
        self.exact.read(path.iter(), true);
        /// With fewer spans times pixels to a unit than this, no font's outline is too long.
        const SURELY_SHORT: f64 = 32.0;
        if self.exact.spans.len() as f64 * scale > SURELY_SHORT {
            let reach = |v: Vec2| v.x.abs() + v.y.abs();
            let spans = self.exact.spans.iter();
            let length: f64 =
                spans.map(|s| reach(s.leave) + reach(s.chord()) + reach(s.arrive)).sum();
            if length * scale > SEGMENTS.most as f64 {
                check_size(path.control_box().scale_from_origin(scale))?;
                SEGMENTS.check(length * scale)?;
            }
        }
        Ok(self)
    }

    /// The outline that was read, good for scales up to `largest`.
    pub(super) fn prepare(&mut self, mode: OutlineMode, largest: f64) -> Result<Outline> {
        let Self { exact, traced, tracer, resolver, .. } = self;
        let subpaths = if mode == OutlineMode::Exact {
            exact
        } else {
            tracer.retrace(exact, mode, FIT_TOLERANCE / largest, traced);
            traced
        };
        let mut cubics = Cubics::default();
        let tolerance = CROSSING_TOLERANCE / largest;
        let swept = resolver.resolve(subpaths, FillRule::NonZero, tolerance, &mut cubics)?;
        let has_ink = !cubics.is_empty();
        let bounds = if has_ink { cubics.bounds(self.level, Affine::FLIP_Y) } else { Rect::ZERO };
        Ok(Outline {
            cubics,
            bounds,
            swept,
            suits_every_size: !swept && mode != OutlineMode::Spline,
        })
    }

    /// The mask under a map to pixels with y down, which the outline [`suits`](Outline::suits).
    pub(super) fn draw_under(&mut self, outline: &Outline, to_pixels: Affine) -> Result<Mask> {
        if outline.cubics.is_empty() {
            return Ok(Mask::default());
        }
        self.draw(outline, outline.cubics.bounds(self.level, to_pixels), to_pixels)
    }

    /// Cuts an outline into steps for scales up to `largest`, unless it is large there.
    pub(super) fn cut_small(&mut self, outline: &Outline, largest: f64) -> bool {
        let Rect { x0, y0, x1, y1 } = outline.upright_bounds(largest);
        let is_small =
            x1 - x0 <= (NARROW - 2) as f64 && [x0, y0, y1].iter().all(|v| v.abs() < 512.0);
        if is_small {
            let to_pixels = Affine::new([largest, 0.0, 0.0, -largest, -x0, -y0]);
            self.small.steps.set(self.level, &outline.cubics, to_pixels);
            (self.small.pixel, self.small.bounds) = (1.0 / largest, outline.bounds);
        }
        is_small
    }

    /// A copy of the steps that were cut last.
    pub(super) fn copy_small(&self) -> Small {
        Small { steps: self.small.steps.compacted(), ..self.small }
    }

    /// The mask of `kept` steps, or of those that were cut last.
    #[inline]
    pub(super) fn draw_small(&mut self, kept: Option<&Small>, scale: f64, offset: Vec2) -> Mask {
        kept.unwrap_or(&self.small).draw(scale, offset, &mut self.cells)
    }

    /// The mask under a map to pixels with y down, which puts the outline inside `bounds`.
    pub(super) fn draw(
        &mut self,
        outline: &Outline,
        bounds: Rect,
        to_pixels: Affine,
    ) -> Result<Mask> {
        check_size(bounds)?;
        let Some(mut mask) = blank(bounds) else { return Ok(Mask::default()) };
        let to_mask = to_pixels.then_translate(Vec2::new((-mask.left).into(), mask.top.into()));
        let (width, height) = (mask.width as usize, mask.height as usize);
        let Self { cells, tiles, .. } = self;
        if width <= NARROW && height <= TALLEST {
            cells.begin_mask(width, height);
            cells.add(&outline.cubics, to_mask);
            mask.data = cells.take_mask();
            return Ok(mask);
        }
        // Rows that come whole and in order need no memory cleared for them.
        let in_order = width <= WIDEST;
        mask.data =
            if in_order { Vec::with_capacity(width * height) } else { vec![0; width * height] };
        for top in (0..height).step_by(TALLEST) {
            for left in (0..width).step_by(WIDEST) {
                let size = [WIDEST.min(width - left), TALLEST.min(height - top)];
                let area = Area::of(size[0], size[1]);
                let corner = cells.begin_tiles(area) - Vec2::new(left as f64, top as f64);
                cells.add(&outline.cubics, to_mask.then_translate(corner));
                let cover = cells.take_tiles(area, &[], tiles);
                tiles.rows(cover, size, |row, levels| match in_order {
                    true => mask.data.extend_from_slice(levels),
                    false => {
                        mask.data[(top + row) * width + left..][..size[0]].copy_from_slice(levels)
                    }
                });
                tiles.release(cover);
            }
        }
        Ok(mask)
    }
}

/// The place of the mask that holds `bounds`, with no data yet, if it has any pixels.
#[inline]
fn blank(Rect { x0, y0, x1, y1 }: Rect) -> Option<Mask> {
    let (left, top) = (floor(x0 + INVISIBLE), floor(y0 + INVISIBLE));
    let (width, height) = (-floor(INVISIBLE - x1) - left, -floor(INVISIBLE - y1) - top);
    let has_pixels = width > 0 && height > 0 && x0 < x1;
    let (width, height) = (width as u32, height as u32);
    has_pixels.then_some(Mask { left, top: -top, width, height, data: Vec::new() })
}

/// `f64::floor` is a library call on baseline x86-64.
#[inline]
fn floor(value: f64) -> i32 {
    let toward_zero = value as i32;
    toward_zero - i32::from(f64::from(toward_zero) > value)
}

/// Refuses a mask that is too large, or too far from the origin for its place to be an `i32`.
fn check_size(Rect { x0, y0, x1, y1 }: Rect) -> Result<()> {
    let extents = [x1 - x0, y1 - y0, x0.abs() / 64.0, y0.abs() / 64.0];
    extents.into_iter().try_for_each(|extent| MASK_SIDE.check(extent).map(drop))
}
