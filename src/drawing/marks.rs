//! Marks that show how a curve was made.

use std::sync::Arc;

use kurbo::{Circle, PathEl, Point, Rect, Shape as _};
use rustc_hash::FxHashSet;

use super::{Frame, Layer};
use crate::outline::{Curve, FillRule, OutlineMode, Placed, Role, Tracer};
use crate::paint::{Color, Style};

/// The colours are Okabe and Ito's, which colour-blind readers can tell apart. Radii are in pixels.
const KNOTS: [(Role, Color, f64); 3] = [
    (Role::Added, Color::rgb(240, 170, 0), 2.2),
    (Role::Smooth, Color::rgb(0, 114, 178), 3.2),
    (Role::Corner, Color::rgb(213, 60, 0), 3.2),
];

/// A white rim, in pixels, that sets a mark off from any fill.
const RIM: f64 = 1.0;

pub(super) fn knots(layers: &[Layer], frame: &Frame) -> Vec<Layer> {
    let mut marks = Vec::new();
    for (role, color, radius) in KNOTS {
        let centres = visible_knots(layers, role, frame);
        for (color, radius) in [(Color::WHITE, radius + RIM), (color, radius)] {
            let curves = marker(role, radius / frame.scale);
            let at = |centre: &Point| Placed { curves: curves.clone(), offset: centre.to_vec2() };
            let placed = centres.iter().map(at).collect();
            marks.push(Layer { placed, fill_rule: FillRule::NonZero, style: Style::fill(color) });
        }
    }
    marks
}

/// The knots with this role that are in view; at most one for each pixel.
fn visible_knots(layers: &[Layer], role: Role, frame: &Frame) -> Vec<Point> {
    let reach = 6.0 / frame.scale;
    let view = frame.view().inflate(reach, reach);
    let mut taken = FxHashSet::default();
    let mut centres = Vec::new();
    for Placed { curves, offset } in layers.iter().flat_map(|layer| &layer.placed) {
        for (knot, _) in curves.iter().flat_map(Curve::knots).filter(|&(_, found)| found == role) {
            let pixel = frame.to_pixels().point(knot + *offset);
            if view.contains(knot + *offset) && taken.insert((pixel.x as i64, pixel.y as i64)) {
                centres.push(knot + *offset);
            }
        }
    }
    centres
}

fn marker(role: Role, radius: f64) -> Arc<[Curve]> {
    let path: Vec<PathEl> = match role {
        Role::Corner => Rect::new(-radius, -radius, radius, radius).path_elements(radius).collect(),
        Role::Smooth | Role::Added => {
            Circle::new(Point::ZERO, radius).path_elements(radius).collect()
        }
    };
    let mut curves = Vec::new();
    Tracer::default().trace(path, OutlineMode::Exact, 0.0, &mut curves);
    curves.into()
}
