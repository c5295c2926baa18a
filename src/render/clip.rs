//! From usvg's clip paths and masks to a group's clips.
//!
//! A clip path is the union of its shapes. Where that union can be written as one shape, its
//! coverage is exact, also along an edge that two of them share. Otherwise they are drawn as a mask.

use std::f64::consts::TAU;

use kurbo::{Affine, Rect, Vec2};
use usvg::{ClipPath, ColorInterpolation, Mask, MaskType, Node};

use super::convert::{Converter, fill_rule};
use crate::error::Result;
use crate::outline::{Curve, FillRule, Shape, Span};
use crate::paint::skia::{double, rect};
use crate::paint::{Clip, Group, MaskChannel};

/// The closed curves of one shape.
type Part = (Vec<Curve>, FillRule);

impl Converter<'_> {
    pub(super) fn add_clips(
        &mut self,
        first: Option<&ClipPath>,
        out: &mut Vec<Clip>,
    ) -> Result<()> {
        for clip in std::iter::successors(first, |clip| clip.clip_path()) {
            let (transform, mut parts) = (double(clip.transform()), Vec::new());
            let is_flat = self.add_parts(clip.root(), transform, &mut parts)?;
            out.push(match is_flat.then(|| union(parts)).flatten() {
                Some(shape) => Clip::Coverage(shape),
                // usvg gives the shapes of a clip path a black fill, and nothing else.
                None => {
                    Clip::Mask(self.group(clip.root())?.transform(transform), MaskChannel::Alpha)
                }
            });
        }
        Ok(())
    }

    /// Gathers the shapes of a group, and tells whether none has a clip of its own.
    fn add_parts(
        &mut self,
        group: &usvg::Group,
        outer: Affine,
        out: &mut Vec<Part>,
    ) -> Result<bool> {
        let (transform, mut is_flat) =
            (outer * double(group.transform()), group.clip_path().is_none());
        for node in group.children() {
            match node {
                Node::Path(path) if path.is_visible() && path.fill().is_some() => {
                    out.push((self.curves(path, transform, true)?.collect(), fill_rule(path)));
                    is_flat &= path.rendering_mode().use_shape_antialiasing();
                }
                Node::Group(inner) => is_flat &= self.add_parts(inner, transform, out)?,
                Node::Text(text) => is_flat &= self.add_parts(text.flattened(), transform, out)?,
                Node::Path(_) | Node::Image(_) => {}
            }
        }
        Ok(is_flat)
    }

    pub(super) fn add_masks(&mut self, first: Option<&Mask>, out: &mut Vec<Clip>) -> Result<()> {
        for mask in std::iter::successors(first, |mask| mask.mask()) {
            let level = match (mask.kind(), mask.color_interpolation()) {
                (MaskType::Alpha, _) => MaskChannel::Alpha,
                (MaskType::Luminance, ColorInterpolation::LinearRGB) => {
                    MaskChannel::LinearLuminance
                }
                (MaskType::Luminance, _) => MaskChannel::Luminance,
            };
            let region = Shape::of_box(rect(mask.rect().to_rect()));
            out.push(Clip::Mask(Group::new().group(self.group(mask.root())?).clip(region), level));
        }
        Ok(())
    }
}

/// One shape for the union of several, if each is convex or stands apart from all the others.
/// Convex shapes that turn the same way have their union as their non-zero fill.
fn union(mut parts: Vec<Part>) -> Option<Shape> {
    /// With more parts than this, they are not compared pair by pair.
    const FEW: usize = 256;
    parts.retain(|(curves, _)| !curves.is_empty());
    if let [(curves, rule)] = &mut parts[..] {
        return Some(Shape::from_iter(curves.drain(..)).fill_rule(*rule));
    }
    let hull = |(curves, _): &Part| curves.iter().map(Curve::hull).reduce(|a, b| a.union(b));
    let hulls: Vec<Rect> = parts.iter().filter_map(hull).collect();
    let mut all = Vec::new();
    for ((curves, rule), own) in parts.into_iter().zip(&hulls) {
        let is_apart =
            || hulls.iter().filter(|other| other.intersect(*own).area() > 0.0).count() <= 1;
        match turning(&curves) {
            Some(turn) if turn < 0.0 => all.push(curves[0].reversed()),
            Some(_) => all.extend(curves),
            None if rule == FillRule::NonZero && hulls.len() <= FEW && is_apart() => {
                all.extend(curves)
            }
            None => return None,
        }
    }
    Some(Shape::from_iter(all))
}

/// The angle that the curves turn through, if they are one convex ring: its control polygon then
/// turns only one way, and only once round.
fn turning(curves: &[Curve]) -> Option<f64> {
    /// In radians: more than rounding to `f32` bends a smooth join.
    const SLACK: f64 = 0.01;
    let [ring] = curves else { return None };
    let legs =
        |span: Span| [span.leave, 3.0 * span.chord() - span.leave - span.arrive, span.arrive];
    let legs: Vec<Vec2> = ring.spans().flat_map(legs).filter(|&leg| leg != Vec2::ZERO).collect();
    let pairs = legs.iter().zip(legs.iter().cycle().skip(1));
    let turns = pairs.map(|(a, b)| a.cross(*b).atan2(a.dot(*b)));
    let (net, total) =
        turns.fold((0.0, 0.0), |(net, total), turn| (net + turn, total + turn.abs()));
    (total < TAU + SLACK && f64::abs(net) > TAU - SLACK).then_some(net)
}
