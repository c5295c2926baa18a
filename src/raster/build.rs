//! From layers and groups to the scene that is painted.

use std::sync::Arc;

use image::imageops::{FilterType, resize};
use kurbo::{Affine, Rect, Size, Vec2};
use rustc_hash::FxHashMap;
use tiny_skia::FilterQuality;

use super::compose::{Compositor, TALLEST, WIDEST, windows};
use super::coverage::Sampling;
use super::fill::{Fill, Region};
use super::scene::{self, Content, Ink, Layer, Node, Painted, Pass};
use super::shader::{Colors, Shader};
use super::surface::Surface;
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::flatten::ToPixels;
use crate::limits::{GROUP_DEPTH, PAINT_PIXELS};
use crate::outline::{FillRule, Placed, Shape, stretches};
use crate::paint::{Bitmap, Blend, Clip, Color, Group, Item, Pattern, Shading, Shared, Style};

/// Builds the nodes of one picture.
pub(super) struct Builder<'a> {
    compositor: &'a mut Compositor,
    /// The pixels that will be painted.
    view: Rect,
    /// In pixels, for each of fitting and flattening.
    tolerances: [f64; 2],
    rasterizer: Rasterizer,
    /// What an open curve is drawn in where it crosses its own shape's fill.
    pub(super) paper: Color,
    /// Whether any ink is not grey, and whether any node can make the background transparent.
    pub(super) is_colored: bool,
    pub(super) erases: bool,
    depth: usize,
    /// The patterns and reduced images so far, by their source and size, and their pixels in all.
    bitmaps: FxHashMap<(usize, [u32; 2]), Shared<Bitmap>>,
    bitmap_pixels: f64,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        compositor: &'a mut Compositor,
        view: Rect,
        tolerances: [f64; 2],
        rasterizer: Rasterizer,
    ) -> Self {
        Self {
            compositor,
            view,
            tolerances,
            rasterizer,
            paper: Color::WHITE,
            is_colored: false,
            erases: false,
            depth: 0,
            bitmaps: FxHashMap::default(),
            bitmap_pixels: 0.0,
        }
    }

    /// Adds the fill and the stroke of a shape that has been fitted.
    pub(super) fn shape(
        &mut self,
        placed: Vec<Placed>,
        (rule, style): (FillRule, &Style),
        to_pixels: ToPixels,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        if let Some(group) = &style.group {
            return self.group(group, to_pixels.affine(), out);
        }
        let has =
            |closed| placed.iter().flat_map(|part| &*part.curves).any(|c| c.is_closed() == closed);
        // A fill that is out of sight still counts, so that the pixel format does not depend on the view.
        let is_filled =
            style.fill.is_visible() && (style.fills_open || has(true) || placed.is_empty());
        let strokes_open = style.stroke.is_none() && !style.fills_open && has(false);
        let open_stroke = strokes_open.then(|| style.open_stroke());
        let stroke =
            style.stroke.as_ref().or(open_stroke.as_ref()).filter(|s| s.color.is_visible());
        let mut filled = self.region(placed, rule, to_pixels);
        filled.takes[0] = style.fills_open;
        if style.is_crisp {
            filled.sampling = Sampling::Centre;
        }
        let fill_ink = (style.fill, &style.shading);
        let Some(stroke) = stroke else {
            return if is_filled { self.pass(filled, None, fill_ink, out) } else { Ok(()) };
        };

        let [most, least] = stretches(to_pixels.map);
        let (pen, rasterizer) = (stroke.pen(most)?, self.rasterizer);
        let thinnest = Some(pen.width * least / most);
        let stroked = Region {
            takes: [true, !strokes_open],
            sampling: if style.is_crisp {
                Sampling::Centre
            } else {
                Sampling::of(rasterizer, thinnest)
            },
            stroke: Some((pen, self.view)),
            rule: FillRule::NonZero,
            ..filled.clone()
        };
        // An open curve would be lost on its own shape's fill, so there it is bare paper.
        let engraved = (is_filled && strokes_open).then(|| (stroked.clone(), filled.clone()));
        let mut passes = [
            is_filled.then_some((filled, fill_ink)),
            Some((stroked, (stroke.color, &stroke.shading))),
        ];
        if style.stroke_behind {
            passes.reverse();
        }
        passes
            .into_iter()
            .flatten()
            .try_for_each(|(region, ink)| self.pass(region, None, ink, out))?;
        engraved
            .map_or(Ok(()), |(line, fill)| self.pass(line, Some(fill), (self.paper, &None), out))
    }

    fn region(&self, placed: Vec<Placed>, rule: FillRule, to_pixels: ToPixels) -> Region {
        let (sampling, tolerance) = (Sampling::of(self.rasterizer, None), self.tolerances[1]);
        Region { placed, takes: [true; 2], to_pixels, stroke: None, rule, sampling, tolerance }
    }

    fn pass(
        &mut self,
        region: Region,
        within: Option<Region>,
        (color, shading): (Color, &Option<Arc<Shading>>),
        out: &mut Vec<Node>,
    ) -> Result<()> {
        self.is_colored |= shading.is_some() || !color.is_grey();
        let (to_pixels, filler) = (region.to_pixels.affine(), &mut self.compositor.filler);
        let fill = Fill::new(region, filler)?;
        let within = within.map(|region| Fill::new(region, filler).map(Box::new)).transpose()?;
        let bounds = fill.bounds;
        if bounds.overlaps(self.view)
            && let Some(ink) = self.ink(color, shading.as_deref(), to_pixels)?
        {
            out.push(Node { bounds, content: Content::Pass(Box::new(Pass { fill, within, ink })) });
        }
        Ok(())
    }

    /// Adds a group, as a layer of its own only if that makes a difference.
    pub(super) fn group(
        &mut self,
        group: &Group,
        outer: Affine,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Some(to_pixels) = group.placed(outer) else { return Ok(()) };
        self.depth = GROUP_DEPTH.check(self.depth as f64 + 1.0)?;
        let (mut nodes, erased) = (Vec::new(), self.erases);
        for item in &group.items {
            match item {
                Item::Shape(shape, style) => {
                    let placed = self.fit(shape, to_pixels)?;
                    self.shape(
                        placed,
                        (shape.fill_rule, &style.of(shape)),
                        to_pixels.into(),
                        &mut nodes,
                    )?;
                }
                Item::Group(inner) => self.group(inner, to_pixels, &mut nodes)?,
                Item::Painted(painter) => {
                    self.is_colored = true;
                    let bounds = to_pixels
                        .transform_rect_bbox(painter.bounds())
                        .expand()
                        .intersect(self.view);
                    let painted =
                        Painted { painter: painter.clone(), to_pixels, pixels: None.into() };
                    let content = Content::Painted(Box::new(painted));
                    nodes.extend((bounds.area() > 0.0).then_some(Node { bounds, content }));
                }
            }
        }
        let Group { opacity, blend, isolated, .. } = *group;
        let blends = |node: &Node| matches!(&node.content, Content::Layer(layer) if layer.blend != Blend::Normal);
        let is_plain = opacity == 1.0 && blend == Blend::Normal && group.clips.is_empty();
        if is_plain && !(isolated && nodes.iter().any(blends)) {
            out.append(&mut nodes);
        } else {
            let mut bounds = hull(&nodes);
            let mut clips = Vec::new();
            for clip in &group.clips {
                let (clip, kept) = self.clip(clip, to_pixels)?;
                bounds = bounds.intersect(kept);
                clips.push(clip);
            }
            let bounds = if blend.is_unbounded() { self.view } else { bounds };
            let content = Content::Layer(Box::new(Layer { nodes, clips, opacity, blend }));
            out.extend((bounds.area() > 0.0).then_some(Node { bounds, content }));
            self.erases = erased || blend.erases();
        }
        self.depth -= 1;
        Ok(())
    }

    fn fit(&self, shape: &Shape, to_pixels: Affine) -> Result<Vec<Placed>> {
        let tolerance = self.tolerances[0] / stretches(to_pixels)[0];
        shape.fit_sharing(tolerance, None, true, &mut FxHashMap::default())
    }

    /// A clip, and a box round what it lets through.
    fn clip(&mut self, clip: &Clip, to_pixels: Affine) -> Result<(scene::Clip, Rect)> {
        let (mask, level): (_, fn([u8; 4]) -> u8) = match clip {
            Clip::Coverage(shape) => {
                let region =
                    self.region(self.fit(shape, to_pixels)?, shape.fill_rule, to_pixels.into());
                let fill = Fill::new(region, &mut self.compositor.filler)?;
                let bounds = fill.bounds;
                return Ok((scene::Clip::Coverage(Box::new(fill)), bounds));
            }
            Clip::Alpha(mask) => (mask, |pixel| pixel[3]),
            Clip::Luminance(mask) => (mask, luminance),
        };
        let mut nodes = Vec::new();
        self.group(mask, to_pixels, &mut nodes)?;
        let bounds = hull(&nodes);
        Ok((scene::Clip::Mask(nodes, level), bounds))
    }

    /// The ink of a paint whose shape goes to pixels by `outer`, if it draws anything.
    pub(super) fn ink(
        &mut self,
        color: Color,
        shading: Option<&Shading>,
        outer: Affine,
    ) -> Result<Option<Ink>> {
        let Some(shading) = shading else { return Ok(Some(Ink::Color(color))) };
        let mut to_pixels = outer * shading.transform;
        if !(to_pixels.is_finite() && to_pixels.determinant().is_normal()) {
            return Ok(None);
        }
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        let scales = Vec2::new(a.hypot(b), c.hypot(d));
        let source = match &shading.pattern {
            Pattern::Gradient(gradient, stops) if gradient.is_finite() => {
                Colors::Gradient(*gradient, stops.clone())
            }
            Pattern::Bitmap { bitmap, smooth: false } => {
                Colors::Bitmap(bitmap.clone(), FilterQuality::Nearest)
            }
            Pattern::Bitmap { bitmap, .. } if scales.x.min(scales.y) >= 0.5 => {
                Colors::Bitmap(bitmap.clone(), FilterQuality::Bicubic)
            }
            // A bilinear sample of twice the pixels averages the right number of them.
            Pattern::Bitmap { bitmap, .. } => {
                let own = Size::new(bitmap.width.into(), bitmap.height.into());
                let size = Size::new(own.width * scales.x.min(0.5), own.height * scales.y.min(0.5));
                let size = (2.0 * size).ceil();
                to_pixels = to_pixels
                    .pre_scale_non_uniform(own.width / size.width, own.height / size.height);
                let reduced =
                    self.bitmap(bitmap.id(), size, |_, size| Ok(reduced(bitmap, size)))?;
                Colors::Bitmap(reduced, FilterQuality::Bilinear)
            }
            Pattern::Tiles(group, tile) if tile.is_finite() && tile.size().min_side() > 0.0 => {
                let size = Size::new(tile.width() * scales.x, tile.height() * scales.y);
                let size = size.round().max(Size::new(1.0, 1.0));
                let to_tile = Affine::translate(-tile.origin().to_vec2())
                    .then_scale_non_uniform(size.width / tile.width(), size.height / tile.height());
                to_pixels *= to_tile.inverse();
                let drawn =
                    self.bitmap(group.id(), size, |own, size| own.tile(group, to_tile, size))?;
                Colors::Bitmap(drawn, FilterQuality::Bicubic)
            }
            Pattern::Gradient(..) | Pattern::Tiles(..) => return Ok(None),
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

/// A box round all the nodes, or one of no area.
fn hull(nodes: &[Node]) -> Rect {
    nodes.iter().map(|node| node.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// With the weights of CSS Masking, in 65,536ths.
fn luminance([red, green, blue, _]: [u8; 4]) -> u8 {
    ((13_926 * u32::from(red) + 46_885 * u32::from(green) + 4725 * u32::from(blue) + 32_768) >> 16)
        as u8
}

fn reduced(bitmap: &Bitmap, [width, height]: [u32; 2]) -> Vec<u8> {
    let pixels = image::ImageBuffer::<image::Rgba<u8>, _>::from_raw(
        bitmap.width,
        bitmap.height,
        &bitmap.data[..],
    );
    let pixels = pixels.expect("a bitmap has four bytes for each pixel");
    resize(&pixels, width, height, FilterType::Triangle).into_raw()
}
