//! From layers and groups to the scene that is painted.

mod group;
mod ink;
mod reduce;
mod work;

use std::sync::Arc;

use kurbo::Rect;
use rustc_hash::FxHashMap;

use super::compose::Compositor;
use super::coverage::Sampling;
use super::fill::{Fill, Region};
use super::scene::{Content, Node, Pass};
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::flatten::ToPixels;
use crate::limits::PASSES;
use crate::outline::{FillRule, Placed, stretches};
use crate::paint::{Bitmap, Color, Shading, Shared, Style};
use work::Work;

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
    /// The paint passes so far, shown or not.
    passes: usize,
    /// What the painters so far will paint, and their work.
    painted_pixels: f64,
    painted_work: f64,
    work: Work,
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
            passes: 0,
            painted_pixels: 0.0,
            painted_work: 0.0,
            work: Work::new(view),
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
        self.passes = PASSES.check(self.passes as f64 + 1.0)?;
        if !bounds.overlaps(self.view) {
            return Ok(());
        }
        let shading = shading.as_deref();
        if self.depth > 0 {
            self.work.pass(&fill.region, bounds.intersect(self.view), shading)?;
        }
        if let Some(repeats) =
            shading.and_then(|shading| self.few_repeats(shading, to_pixels, bounds))
        {
            self.draw_repeats(&repeats, fill, out)?;
        } else if let Some(ink) = self.ink(color, shading, to_pixels)? {
            out.push(Node { bounds, content: Content::Pass(Box::new(Pass { fill, within, ink })) });
        }
        Ok(())
    }
}
