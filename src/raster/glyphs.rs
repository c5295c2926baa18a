//! Glyph masks with true area coverage.

use kurbo::{BezPath, Point, Rect, Vec2};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::exact::{Cells, Steps, Sweep};
use crate::error::{Error, Result, positive};
use crate::flatten::{Flattener, Polygons, ToPixels, Vertices};
use crate::font::{Font, GlyphId};
use crate::limits::MASK_SIDE;
use crate::outline::{
    Curve, FillRule, Follower, OutlineMode, Tracer, bounding_box, control_points,
};

/// The default bound on the memory for prepared glyphs.
const CACHE_BYTES: usize = 64 << 20;

/// How far the splines may stray from the font, and the segments from the splines, in pixels. An
/// edge that is off by their sum changes a pixel by 0.9 to 1.3 levels, and rounding by half a level.
const FIT_TOLERANCE: f64 = 0.0011;
const SEGMENT_TOLERANCE: f64 = 0.0024;

/// Up to this size, spans are too short to stay at the tolerance across a whole pixel, so it is
/// larger by this factor.
const SMALL_SIZE: f64 = 64.0;
const SMALL_SLACK: f64 = 1.4;

/// Ink that reaches less than this far into a row or column, in pixels, is under half a level.
const INVISIBLE: f64 = 0.0019;

/// A glyph's coverage: one byte a pixel, from 0 for none to 255 for full.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mask {
    left: i32,
    top: i32,
    width: u32,
    height: u32,
    data: Vec<u8>,
}

impl Mask {
    /// The pixels from the glyph's origin right to the mask's left edge.
    pub fn left(&self) -> i32 {
        self.left
    }

    /// The pixels from the baseline up to the mask's top edge.
    pub fn top(&self) -> i32 {
        self.top
    }

    /// The width in pixels; 0 for a glyph without ink.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels; 0 for a glyph without ink.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The coverage, top row first, with no padding.
    pub fn data(&self) -> &[u8] {
        &self.data
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Glyph {
    Character(char),
    Id(GlyphId),
}

/// A glyph's segments at one size, with overlaps resolved.
#[derive(Default)]
struct Prepared {
    /// In pixels from the glyph's origin, y down. The steps are measured from its top left corner.
    bounds: Rect,
    /// A small glyph has its steps whole, and a large one has them in bands.
    steps: Steps,
    bands: Vec<Steps>,
}

/// Draws unhinted glyph masks in which no pixel is more than 2 levels of 255 from its true area.
///
/// It keeps the line segments of each glyph and size that it has drawn, in a bounded cache, and
/// computes coverage anew on every call. For a variable font, make the rasterizer from the
/// [`Font`] with the variations wanted.
///
/// ```
/// let font = fairline::Font::builtin();
/// let mut glyphs = fairline::GlyphRasterizer::new(&font);
/// let mask = glyphs.rasterize('g', 16.0)?;
/// assert_eq!((mask.left(), mask.top(), mask.width(), mask.height()), (0, 9, 9, 13));
/// # Ok::<(), fairline::Error>(())
/// ```
pub struct GlyphRasterizer {
    preparer: Preparer,
    cache: FxHashMap<(Glyph, u64), Prepared>,
    cached_bytes: usize,
    cache_bytes: usize,
    cells: Cells,
}

impl GlyphRasterizer {
    /// A rasterizer for the glyphs of one font.
    pub fn new(font: &Font) -> Self {
        Self {
            preparer: Preparer {
                font: font.clone(),
                mode: OutlineMode::default(),
                memory: Memory::default(),
            },
            cache: FxHashMap::with_capacity_and_hasher(100, FxBuildHasher),
            cached_bytes: 0,
            cache_bytes: CACHE_BYTES,
            cells: Cells::default(),
        }
    }

    /// Chooses how outlines go through the splines. [`OutlineMode::Exact`] makes a glyph's first
    /// mask several times sooner than the default.
    #[must_use]
    pub fn outline(mut self, mode: OutlineMode) -> Self {
        self.preparer.mode = mode;
        self.forget();
        self
    }

    /// Bounds the memory kept for segments, 64 MiB by default. A full cache is emptied.
    #[must_use]
    pub fn cache_bytes(self, cache_bytes: usize) -> Self {
        Self { cache_bytes, ..self }
    }

    /// The mask of a character at `size` pixels per em. One that the font lacks gives `.notdef`;
    /// [`Font::glyph`] tells which those are.
    pub fn rasterize(&mut self, character: char, size: f64) -> Result<Mask> {
        self.mask(Glyph::Character(character), size, Vec2::ZERO)
    }

    /// The mask of a glyph at `size` pixels per em, with its origin moved by a subpixel `offset`,
    /// y up.
    pub fn rasterize_glyph(
        &mut self,
        glyph: GlyphId,
        size: f64,
        offset: impl Into<Vec2>,
    ) -> Result<Mask> {
        let offset = offset.into();
        MASK_SIDE.check(offset.length()).map_err(|_| {
            Error::invalid(format!("({}, {}) is not a subpixel offset", offset.x, offset.y))
        })?;
        self.mask(Glyph::Id(glyph), size, offset)
    }

    fn forget(&mut self) {
        self.cache.clear();
        self.cached_bytes = 0;
    }

    fn mask(&mut self, glyph: Glyph, size: f64, offset: Vec2) -> Result<Mask> {
        let key = (glyph, size.to_bits());
        if let Some(prepared) = self.cache.get(&key) {
            return Ok(prepared.draw(offset, &mut self.cells));
        }
        let prepared = self.preparer.prepare(glyph, size)?;
        let mask = prepared.draw(offset, &mut self.cells);
        let bytes = size_of_val(&key) + prepared.bytes();
        if self.cached_bytes + bytes > self.cache_bytes {
            self.forget();
        }
        if bytes <= self.cache_bytes {
            self.cached_bytes += bytes;
            self.cache.insert(key, prepared);
        }
        Ok(mask)
    }
}

impl std::fmt::Debug for GlyphRasterizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Preparer { font, mode, .. } = &self.preparer;
        f.debug_struct("GlyphRasterizer")
            .field("font", font)
            .field("outline", mode)
            .finish_non_exhaustive()
    }
}

impl Prepared {
    fn bytes(&self) -> usize {
        let bands = self.bands.iter().map(|band| size_of::<Steps>() + band.bytes());
        size_of::<Self>() + self.steps.bytes() + bands.sum::<usize>()
    }

    #[inline]
    fn draw(&self, offset: Vec2, cells: &mut Cells) -> Mask {
        let Rect { x0, y0, x1, y1 } = self.bounds + Vec2::new(offset.x, -offset.y);
        let (left, top) = (floor(x0 + INVISIBLE), floor(y0 + INVISIBLE));
        let (width, height) = (-floor(INVISIBLE - x1) - left, -floor(INVISIBLE - y1) - top);
        if width <= 0 || height <= 0 {
            return Mask::default();
        }
        let size = [width as usize, height as usize];
        let offset = [(x0 - f64::from(left)) as f32, (y0 - f64::from(top)) as f32];
        let data = if self.bands.is_empty() {
            cells.begin(size[0], size[1]);
            cells.add(&self.steps, offset);
            cells.take()
        } else {
            cells.scroll(size, &self.bands, offset)
        };
        Mask { left, top: -top, width: width as u32, height: height as u32, data }
    }
}

/// `f64::floor` is a library call on baseline x86-64.
#[inline]
fn floor(value: f64) -> i32 {
    let toward_zero = value as i32;
    toward_zero - i32::from(f64::from(toward_zero) > value)
}

/// The pipeline from a glyph to its segments.
struct Preparer {
    font: Font,
    mode: OutlineMode,
    memory: Memory,
}

#[derive(Default)]
struct Memory {
    path: BezPath,
    tracer: Tracer,
    curves: Vec<Curve>,
    polygons: Polygons,
    sweep: Sweep,
    steps: Steps,
}

impl Preparer {
    fn prepare(&mut self, glyph: Glyph, size: f64) -> Result<Prepared> {
        let Self { font, mode, memory } = self;
        let Memory { path, tracer, curves, polygons, sweep, steps } = memory;
        let scale = positive("the size", size)? / font.units_per_em();
        let glyph = match glyph {
            Glyph::Character(character) => font.glyph(character).unwrap_or_default(),
            Glyph::Id(id) => id,
        };
        font.read_outline(glyph, path)?;
        let to_pixels = ToPixels { origin: Point::ZERO, scale };
        let slack = if size <= SMALL_SIZE { SMALL_SLACK } else { 1.0 };
        let flattener = Flattener {
            tolerance: slack * SEGMENT_TOLERANCE,
            vertices: Vertices::ForArea,
            view: None,
        };
        check_size(bounding_box(path.iter().flat_map(control_points)), scale)?;

        polygons.clear();
        if *mode == OutlineMode::Exact {
            // Its curves would be the path's own spans.
            let mut follower = Follower::default();
            for &element in path.elements() {
                match follower.follow(element) {
                    Some(span) => flattener.span(&to_pixels.span(&span), &mut polygons.points)?,
                    None => polygons.close(),
                }
            }
            polygons.close();
        } else {
            curves.clear();
            tracer.trace(path.iter(), *mode, slack * FIT_TOLERANCE / scale, curves);
            for curve in curves.iter() {
                for span in curve.spans() {
                    flattener.span(&to_pixels.span(&span), &mut polygons.points)?;
                }
                polygons.close();
            }
        }

        let bounds = bounding_box(polygons.points.iter().copied());
        check_size(bounds, 1.0)?;
        steps.resolve(polygons, bounds, FillRule::NonZero, sweep)?;
        if steps.bytes() == 0 {
            return Ok(Prepared::default());
        }
        let bands = steps.bands(bounds);
        let steps = if bands.is_empty() { steps.clone() } else { Steps::default() };
        Ok(Prepared { bounds, steps, bands })
    }
}

/// Refuses a mask that is too large, or too far from the origin for its place to be an `i32`.
fn check_size(bounds: Rect, scale: f64) -> Result<()> {
    let Rect { x0, y0, x1, y1 } = bounds;
    let extents = [x1 - x0, y1 - y0, x0.abs() / 64.0, y0.abs() / 64.0];
    extents.into_iter().try_for_each(|extent| MASK_SIDE.check(extent * scale).map(drop))
}
