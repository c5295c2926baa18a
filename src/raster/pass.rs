//! A picture as passes of colour: each layer's fill, then its stroke.

use kurbo::{Point, Rect, Vec2};

use super::coverage::{Coverage, Fill};
use super::paint::Canvas;
use crate::drawing::{Frame, Layer, Rasterizer};
use crate::error::Result;
use crate::flatten::{Outlines, ToPixels, outline_stroke};
use crate::outline::{Curve, FillRule, Placed};
use crate::paint::Color;

/// In pixels. Sixteen samples across cannot give a thinner stroke its weight, so it gets true area.
const HAIRLINE: f64 = 1.0;

/// A fill in its colour.
pub(super) struct Pass {
    pub(super) fill: Fill,
    pub(super) color: Color,
    /// Whether it would be lost on the pass before it, and so is drawn there as bare paper.
    engraves: bool,
}

/// Adds a layer's passes. `tolerance` is in pixels.
pub(super) fn add(
    layer: &Layer,
    frame: &Frame,
    tolerance: f64,
    rasterizer: Rasterizer,
    passes: &mut Vec<Pass>,
) -> Result<()> {
    let Layer { placed, fill_rule, style } = layer;
    let has = |closed| layer.curves().any(|(curve, _)| curve.is_closed() == closed);
    // A fill that is out of sight still counts, so that the pixel format does not depend on the view.
    let filled = style.fill.is_visible() && (has(true) || placed.is_empty());
    if filled {
        let fill =
            Fill::new(Outlines::new(placed, frame.to_pixels(), tolerance), *fill_rule, rasterizer);
        passes.push(Pass { fill, color: style.fill, engraves: false });
    }
    let stroke = style.open_stroke();
    if stroke.color.is_visible() && (style.stroke.is_some() || has(false)) {
        let chosen = |curve: &Curve| style.stroke.is_some() || !curve.is_closed();
        let (pen, view) = (stroke.pen(frame.scale)?, frame.size.to_rect());
        let curves = outline_stroke(placed, chosen, &pen, frame.to_pixels(), view, tolerance)?;
        let placed = [Placed { curves: curves.into(), offset: Vec2::ZERO }];
        let flip = ToPixels { origin: Point::ZERO, scale: 1.0 };
        let rasterizer = if pen.width < HAIRLINE { Rasterizer::Exact } else { rasterizer };
        let fill =
            Fill::new(Outlines::new(&placed, flip, tolerance), FillRule::NonZero, rasterizer);
        passes.push(Pass { fill, color: stroke.color, engraves: filled && style.stroke.is_none() });
    }
    Ok(())
}

/// Paints all the passes of one tile.
pub(super) fn paint(
    passes: &[Pass],
    background: Color,
    tile: Rect,
    coverage: &mut Coverage,
) -> Result<Canvas> {
    let mut canvas = Canvas::new(tile, background)?;
    for (index, Pass { fill, color, engraves }) in passes.iter().enumerate() {
        // A picture may have thousands of small fills, so each is painted only where it lies.
        let parts = fill.parts(tile);
        let Some(inked) = parts.iter().map(|part| part.bounds).reduce(|a, b| a.union(b)) else {
            continue;
        };
        let area = inked.inflate(1.0, 1.0).expand().intersect(tile);
        coverage.tile(fill, parts, area, &mut |x, y, levels| {
            canvas.coverage(x, y, levels.len()).copy_from_slice(levels);
        })?;
        canvas.paint(*color, area);
        if *engraves {
            let under = &passes[index - 1].fill;
            coverage.tile(under, under.parts(area), area, &mut |x, y, levels| {
                let own = canvas.coverage(x, y, levels.len());
                own.iter_mut().zip(levels).for_each(|(own, &level)| *own = level.min(*own));
            })?;
            canvas.paint(if background.is_visible() { background } else { Color::WHITE }, area);
        }
    }
    Ok(canvas)
}
