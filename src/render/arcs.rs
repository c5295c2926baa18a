//! How many cubics usvg makes of an element's arcs.
//!
//! It keeps within a tenth of a unit of each arc, so the count grows as the sixth root of the radius.
//! A radius of 10⁶⁰ takes a few bytes to write, and more memory than there is.

use std::f64::consts::TAU;

use kurbo::{Arc, Point, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

/// The cubics of a whole turn, as kurbo's `Arc::append_iter` counts them.
pub(super) fn in_turn(radius: f64) -> f64 {
    const TOLERANCE: f64 = 0.1;
    (1.1163 * radius.abs() / TOLERANCE).powf(1.0 / 6.0).max(4.0)
}

/// The cubics of all the arcs in path data.
pub(super) fn in_path(data: &str) -> f64 {
    if !data.contains(['a', 'A']) {
        return 0.0;
    }
    let (mut start, mut from, mut cubics) = (Point::ZERO, Point::ZERO, 0.0);
    for segment in PathParser::from(data).map_while(Result::ok) {
        use PathSegment::*;
        let origin = if segment.is_abs() { Point::ZERO } else { from };
        let to = match segment {
            ClosePath { .. } => start,
            HorizontalLineTo { x, .. } => Point::new(origin.x + x, from.y),
            VerticalLineTo { y, .. } => Point::new(from.x, origin.y + y),
            MoveTo { x, y, .. }
            | LineTo { x, y, .. }
            | CurveTo { x, y, .. }
            | SmoothCurveTo { x, y, .. }
            | Quadratic { x, y, .. }
            | SmoothQuadratic { x, y, .. }
            | EllipticalArc { x, y, .. } => origin + (x, y),
        };
        if let EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, .. } = segment {
            let (radii, x_rotation) = (Vec2::new(rx, ry), x_axis_rotation.to_radians());
            let arc = Arc::from_svg_arc(&SvgArc { from, to, radii, x_rotation, large_arc, sweep });
            let count =
                |arc: Arc| in_turn(arc.radii.x.max(arc.radii.y)) * arc.sweep_angle.abs() / TAU;
            cubics += arc.map(count).filter(|count| !count.is_nan()).map_or(1.0, f64::ceil);
        } else if let MoveTo { .. } = segment {
            start = to;
        }
        from = to;
    }
    cubics
}
