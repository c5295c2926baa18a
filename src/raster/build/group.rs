//! From groups to nodes. A group gets pixels of its own only if that makes a difference.

use std::sync::LazyLock;

use kurbo::{Affine, Rect};
use rustc_hash::FxHashMap;

use super::Builder;
use crate::error::Result;
use crate::limits::{FILTER_WORK, FILTERED_PIXELS, GROUP_DEPTH};
use crate::outline::{FillRule, Placed, Shape, is_upright, stretches};
use crate::paint::{Blend, Clip, Color, Group, Item, MaskChannel, Painter, Shared, linear_light};
use crate::raster::fill::Fill;
use crate::raster::scene::{self, Content, Ink, Layer, Node, Painted, hull};

impl Builder<'_> {
    pub(in crate::raster) fn group(
        &mut self,
        group: &Group,
        outer: Affine,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        let Some(to_pixels) = group.placed(outer) else { return Ok(()) };
        self.depth = GROUP_DEPTH.check(self.depth as f64 + 1.0)?;
        let (first, erased) = (out.len(), self.erases);
        for item in &group.items {
            match item {
                Item::Shape(shape, style) => {
                    let placed = self.fit(shape, to_pixels)?;
                    self.shape(placed, (shape.fill_rule, &style.of(shape)), to_pixels.into(), out)?;
                }
                Item::Group(inner) => self.group(inner, to_pixels, out)?,
                Item::Painted(painter) => self.painter(painter, to_pixels, out)?,
            }
        }
        let Group { opacity, blend, isolated, .. } = *group;
        let isolates = (isolated || !group.clips.is_empty()) && out[first..].iter().any(blends);
        if isolates || opacity < 1.0 || blend != Blend::Normal || !group.clips.is_empty() {
            let (mut bounds, mut clips) = (hull(&out[first..]), Vec::new());
            for clip in &group.clips {
                clips.extend(self.clip(clip, to_pixels, &mut bounds)?);
            }
            let is_plain = !isolates && blend == Blend::Normal && clips.is_empty();
            if !(is_plain && (opacity == 1.0 || fade_alone(&mut out[first..], opacity))) {
                let bounds = if blend.is_unbounded() { self.view } else { bounds };
                self.work.layer(bounds.intersect(self.view))?;
                let layer = Layer { nodes: out.split_off(first), clips, opacity, blend };
                let content = Content::Layer(Box::new(layer));
                out.extend((bounds.area() > 0.0).then_some(Node { bounds, content }));
                self.erases = erased || blend.erases();
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn painter(
        &mut self,
        painter: &Shared<dyn Painter>,
        to_pixels: Affine,
        out: &mut Vec<Node>,
    ) -> Result<()> {
        self.is_colored = true;
        let bounds = to_pixels.transform_rect_bbox(painter.bounds()).expand().intersect(self.view);
        if bounds.area() > 0.0 {
            self.painted_work += painter.work(to_pixels, bounds)?;
            self.painted_pixels += bounds.area();
            FILTER_WORK.check(self.painted_work)?;
            FILTERED_PIXELS.check(self.painted_pixels)?;
            let painted = Painted { painter: painter.clone(), to_pixels, pixels: None.into() };
            out.push(Node { bounds, content: Content::Painted(Box::new(painted)) });
        }
        Ok(())
    }

    fn fit(&self, shape: &Shape, to_pixels: Affine) -> Result<Vec<Placed>> {
        let tolerance = self.tolerances[0] / stretches(to_pixels)[0];
        shape.fit_sharing(tolerance, None, true, &mut FxHashMap::default())
    }

    /// A clip, unless it would keep all that is inside `bounds`. They shrink to what it keeps.
    fn clip(
        &mut self,
        clip: &Clip,
        to_pixels: Affine,
        bounds: &mut Rect,
    ) -> Result<Option<scene::Clip>> {
        let clip = match clip {
            Clip::Coverage(shape) => {
                let placed = self.fit(shape, to_pixels)?;
                self.coverage(placed, shape.fill_rule, to_pixels, *bounds)?
            }
            Clip::Page(page) if is_upright(to_pixels) => {
                let pixels = to_pixels.transform_rect_bbox(*page).inflate(-1e-3, -1e-3).expand();
                self.box_clip(pixels, Affine::IDENTITY, *bounds)?
            }
            Clip::Page(page) => self.box_clip(*page, to_pixels, *bounds)?,
            Clip::Mask(mask, level) => {
                let mut nodes = Vec::new();
                self.group(mask, to_pixels, &mut nodes)?;
                let level: fn([u8; 4]) -> u8 = match level {
                    MaskChannel::Alpha => |pixel| pixel[3],
                    MaskChannel::Luminance => luminance,
                    MaskChannel::LinearLuminance => linear_luminance,
                };
                Some(scene::Clip::Mask(nodes, level))
            }
        };
        *bounds = bounds.intersect(match &clip {
            Some(scene::Clip::Coverage(fill)) => fill.bounds,
            Some(scene::Clip::Mask(nodes, _)) => hull(nodes),
            None => *bounds,
        });
        Ok(clip)
    }

    pub(super) fn box_clip(
        &mut self,
        area: Rect,
        to_pixels: Affine,
        bounds: Rect,
    ) -> Result<Option<scene::Clip>> {
        let placed = self.fit(&Shape::of_box(area), to_pixels)?;
        self.coverage(placed, FillRule::NonZero, to_pixels, bounds)
    }

    fn coverage(
        &mut self,
        placed: Vec<Placed>,
        rule: FillRule,
        to_pixels: Affine,
        bounds: Rect,
    ) -> Result<Option<scene::Clip>> {
        if let Some(own) = as_box(&placed).filter(|_| is_upright(to_pixels)) {
            // A fill's bounds are wider than the fill by its tolerance.
            let slack = 1.25 * self.tolerances[1];
            let kept = to_pixels.transform_rect_bbox(own).inflate(slack, slack);
            if kept.contains_rect(bounds.intersect(self.view)) {
                return Ok(None);
            }
        }
        let fill =
            Fill::new(self.region(placed, rule, to_pixels.into()), &mut self.compositor.filler)?;
        Ok(Some(scene::Clip::Coverage(Box::new(fill))))
    }
}

fn blends(node: &Node) -> bool {
    matches!(&node.content, Content::Layer(layer) if layer.blend != Blend::Normal)
}

/// Fades the ink of the nodes, if they are one paint pass, which cannot overlap itself.
fn fade_alone(nodes: &mut [Node], opacity: f64) -> bool {
    let [Node { content: Content::Pass(pass), .. }] = nodes else { return false };
    match &mut pass.ink {
        Ink::Color(color) => *color = Color::faded(*color, opacity),
        Ink::Shader(shader) => shader.opacity *= opacity as f32,
    }
    true
}

/// The box that some curves are the outline of, if they are.
fn as_box(placed: &[Placed]) -> Option<Rect> {
    let [Placed { curves, offset }] = placed else { return None };
    let [curve] = &curves[..] else { return None };
    let (hull, mut area) = ((curve.span_count() == 4).then(|| curve.hull())?, 0.0);
    for span in curve.spans() {
        let chord = span.chord();
        (span.is_line() && chord.x * chord.y == 0.0).then_some(())?;
        area += chord.x * (span.start.y - hull.y0);
    }
    (curve.is_closed() && f64::abs(area) == hull.area()).then(|| hull + *offset)
}

/// With the weights of CSS Masking, in 65,536ths.
fn luminance([red, green, blue, _]: [u8; 4]) -> u8 {
    ((13_926 * u32::from(red) + 46_885 * u32::from(green) + 4725 * u32::from(blue) + 32_768) >> 16)
        as u8
}

fn linear_luminance(pixel @ [.., alpha]: [u8; 4]) -> u8 {
    static LINEAR: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|level| linear_light(level as f64 / 255.0) as f32));
    let alpha = usize::from(alpha);
    luminance(pixel.map(|level| {
        let straight = (255 * usize::from(level) + alpha / 2) / alpha.max(1);
        (LINEAR[straight.min(255)] * alpha as f32).round() as u8
    }))
}
