//! From paints to inks. A pattern is a bitmap of its tile, unless it shows only a few large tiles.

use kurbo::{Affine, Rect, Size, Vec2};
use tiny_skia::FilterQuality;

use super::Builder;
use super::reduce::reduce;
use crate::error::Result;
use crate::limits::{PAINT_PIXELS, PASSES};
use crate::outline::is_invertible;
use crate::paint::{Bitmap, Blend, Color, Group, Pattern, Shading, Shared, Spread};
use crate::raster::compose::{TALLEST, WIDEST, windows};
use crate::raster::fill::Fill;
use crate::raster::scene::{Clip, Content, Ink, Layer, Node, hull};
use crate::raster::shader::{Colors, Shader};
use crate::raster::surface::Surface;

/// In pixels: a length that is only rounding.
const SLIVER: f64 = 1e-2;

/// The copies of a pattern's tile that a fill shows.
pub(super) struct Repeats<'a> {
    group: &'a Group,
    tile: Rect,
    to_pixels: Affine,
    /// Their columns and rows, counted from `tile`.
    range: Rect,
    opacity: f64,
}

impl Builder<'_> {
    /// The copies inside `bounds`, if they are better drawn one by one: that is exact, and needs no
    /// memory for a tile as large as a poster.
    pub(super) fn few_repeats<'a>(
        &self,
        shading: &'a Shading,
        outer: Affine,
        bounds: Rect,
    ) -> Option<Repeats<'a>> {
        /// In pixels. A bitmap of a smaller tile is quicker than drawing the tile again.
        const LARGE: f64 = 1024.0 * 1024.0;
        const MOST: f64 = 16_384.0;
        let Pattern::Tiles(group, tile) = &shading.pattern else { return None };
        let to_pixels = outer * shading.transform;
        let from_index = Affine::new([tile.width(), 0.0, 0.0, tile.height(), tile.x0, tile.y0]);
        let from_index = to_pixels * from_index;
        let shown = bounds.inflate(-SLIVER, -SLIVER).intersect(self.view);
        let range = from_index.inverse().transform_rect_bbox(shown).expand();
        let is_large = from_index.determinant().abs() > LARGE;
        let is_few = range.area() <= if is_large { MOST } else { 1.0 };
        // A pattern inside a pattern multiplies the passes, which a bitmap does not.
        let has_room = is_large || self.passes < PASSES.most / 16;
        let repeats = Repeats { group, tile: *tile, to_pixels, range, opacity: shading.opacity };
        (is_few
            && has_room
            && shading.spread == Spread::Repeat
            && range.is_finite()
            && !shading.is_void())
        .then_some(repeats)
    }

    /// Adds the copies, clipped to `fill`. They are summed, so that no seam shows between them.
    pub(super) fn draw_repeats(
        &mut self,
        repeats: &Repeats,
        fill: Fill,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Repeats { group, tile, to_pixels, range, opacity } = *repeats;
        let (mut cells, erased) = (Vec::new(), self.erases);
        let blend = if range.area() > 1.0 { Blend::Plus } else { Blend::Normal };
        for index in 0..range.area() as u32 {
            let (row, column) = (index / range.width() as u32, index % range.width() as u32);
            let [column, row] = [range.x0 + f64::from(column), range.y0 + f64::from(row)];
            let to_pixels =
                to_pixels.pre_translate(Vec2::new(column * tile.width(), row * tile.height()));
            let mut nodes = Vec::new();
            self.group(group, to_pixels, &mut nodes)?;
            let bounds = hull(&nodes).intersect(fill.bounds);
            let clip = self.box_clip(tile, to_pixels, bounds)?;
            let bounds = bounds.intersect(to_pixels.transform_rect_bbox(tile));
            let layer = Layer { nodes, clips: clip.into_iter().collect(), opacity: 1.0, blend };
            let content = Content::Layer(Box::new(layer));
            cells.extend((bounds.area() > 0.0).then_some(Node { bounds, content }));
        }
        self.erases = erased;
        let (bounds, clips) = (hull(&cells), vec![Clip::Coverage(Box::new(fill))]);
        let layer = Layer { nodes: cells, clips, opacity, blend: Blend::Normal };
        let content = Content::Layer(Box::new(layer));
        out.extend((bounds.area() > 0.0).then_some(Node { bounds, content }));
        Ok(())
    }

    /// The ink of a paint whose shape goes to pixels by `outer`, if it draws anything.
    pub(in crate::raster) fn ink(
        &mut self,
        color: Color,
        shading: Option<&Shading>,
        outer: Affine,
    ) -> Result<Option<Ink>> {
        let Some(shading) = shading else { return Ok(Some(Ink::Color(color))) };
        let mut to_pixels = outer * shading.transform;
        if shading.is_void() || !is_invertible(to_pixels) {
            return Ok(None);
        }
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        let scales = Vec2::new(a.hypot(b), c.hypot(d));
        let source = match &shading.pattern {
            Pattern::Gradient(gradient, stops) => Colors::Gradient(*gradient, stops.clone()),
            Pattern::Bitmap { bitmap, smooth: false } => {
                Colors::Bitmap(bitmap.clone(), FilterQuality::Nearest)
            }
            Pattern::Bitmap { bitmap, .. } if scales.x.min(scales.y) >= 0.5 => {
                Colors::Bitmap(bitmap.clone(), FilterQuality::Bilinear)
            }
            // A bilinear sample of twice the pixels averages the right number of them.
            Pattern::Bitmap { bitmap, .. } => {
                let own = bitmap.area().size();
                let size = Size::new(own.width * scales.x.min(0.5), own.height * scales.y.min(0.5));
                let size = (2.0 * size - Size::new(SLIVER, SLIVER)).ceil().max(Size::new(1.0, 1.0));
                to_pixels = to_pixels
                    .pre_scale_non_uniform(own.width / size.width, own.height / size.height);
                let reduced = self.bitmap(bitmap.id(), size, |own, size| {
                    own.work.reduce(bitmap).map(|()| reduce(bitmap, size))
                })?;
                Colors::Bitmap(reduced, FilterQuality::Bilinear)
            }
            Pattern::Tiles(group, tile) => {
                let size = Size::new(tile.width() * scales.x, tile.height() * scales.y);
                let size = size.round().max(Size::new(1.0, 1.0));
                let to_tile = Affine::translate(-tile.origin().to_vec2())
                    .then_scale_non_uniform(size.width / tile.width(), size.height / tile.height());
                to_pixels *= to_tile.inverse();
                let drawn =
                    self.bitmap(group.id(), size, |own, size| own.tile(group, to_tile, size))?;
                // A bicubic sample would blur even a tile that lies on whole pixels.
                let is_whole = |own: &f64| (own - own.round()).abs() < 1e-6;
                let is_aligned = to_pixels.as_coeffs().iter().all(is_whole);
                Colors::Bitmap(
                    drawn,
                    if is_aligned { FilterQuality::Nearest } else { FilterQuality::Bicubic },
                )
            }
        };
        let (spread, opacity) = (shading.spread, shading.opacity as f32);
        Ok(Some(Ink::Shader(Box::new(Shader { source, spread, to_pixels, opacity }))))
    }

    /// The bitmap of a source at a size, which is made only once.
    fn bitmap(
        &mut self,
        source: usize,
        size: Size,
        make: impl FnOnce(&mut Self, [u32; 2]) -> Result<Vec<u8>>,
    ) -> Result<Shared<Bitmap>> {
        let [width, height] = [size.width as u32, size.height as u32];
        if let Some(known) = self.bitmaps.get(&(source, [width, height])) {
            return Ok(known.clone());
        }
        self.bitmap_pixels += size.area();
        PAINT_PIXELS.check(self.bitmap_pixels)?;
        let made = Shared::new(Bitmap { width, height, data: make(self, [width, height])? });
        self.bitmaps.insert((source, [width, height]), made.clone());
        Ok(made)
    }

    /// The pixels of one tile of a pattern.
    fn tile(
        &mut self,
        group: &Group,
        to_tile: Affine,
        [width, height]: [u32; 2],
    ) -> Result<Vec<u8>> {
        let (view, mut nodes) = (Rect::new(0.0, 0.0, width.into(), height.into()), Vec::new());
        let outer = (std::mem::replace(&mut self.view, view), self.erases);
        self.group(group, to_tile, &mut nodes)?;
        (self.view, self.erases) = outer;
        let (mut data, stride) = (vec![0; 4 * view.area() as usize], 4 * width as usize);
        for window in windows(view, WIDEST, TALLEST) {
            let data = &mut data[window.y0 as usize * stride + 4 * window.x0 as usize..];
            self.compositor.paint(&nodes, &mut Surface { data, stride, window })?;
        }
        Ok(data)
    }
}
