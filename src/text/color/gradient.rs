//! COLRv1's brushes as paints.

use kurbo::{Affine, Circle, Point};
use read_fonts::model::glyph::color::{Brush, ColorStop, Extend};

use crate::paint::{Color, Paint, Spread};

/// `color` gives the colour for a palette entry and an alpha.
pub(super) fn paint(brush: Brush, mut color: impl FnMut(u16, f32) -> Color) -> Paint {
    let point = |at: read_fonts::types::Point<f32>| Point::new(at.x.into(), at.y.into());
    let mut ramp = |stops: &[ColorStop]| -> Vec<_> {
        stops.iter().map(|own| (own.offset.into(), color(own.palette_index, own.alpha))).collect()
    };
    match brush {
        Brush::Solid { palette_index, alpha } => color(palette_index, alpha).into(),
        Brush::LinearGradient { p0, p1, color_stops, extend } => {
            Paint::linear(point(p0), point(p1), ramp(color_stops)).spread(spread(extend))
        }
        Brush::RadialGradient { c0, r0, c1, r1, color_stops, extend } => {
            let circles = [(c0, r0), (c1, r1)].map(|(at, r)| Circle::new(point(at), r.into()));
            radial(circles, ramp(color_stops), spread(extend))
        }
        Brush::SweepGradient { c0, start_angle, end_angle, color_stops, extend } => {
            // These angles run clockwise.
            Paint::sweep(Point::ZERO, start_angle.into(), end_angle.into(), ramp(color_stops))
                .spread(spread(extend))
                .transform(Affine::FLIP_Y.then_translate(point(c0).to_vec2()))
        }
    }
}

fn spread(extend: Extend) -> Spread {
    match extend {
        Extend::Repeat => Spread::Repeat,
        Extend::Reflect => Spread::Reflect,
        _ => Spread::Pad,
    }
}

/// A radius may be negative, where a stop lies past the tip of the cone of circles. The same gradient
/// is then given by two other circles of the cone.
fn radial([start, end]: [Circle; 2], stops: Vec<(f64, Color)>, spread: Spread) -> Paint {
    let growth = end.radius - start.radius;
    if start.radius.min(end.radius) >= 0.0 {
        return Paint::radial(start, end, stops).spread(spread);
    } else if growth == 0.0 {
        return Color::TRANSPARENT.into();
    }
    let circle =
        |t| Circle::new(start.center.lerp(end.center, t), (start.radius + t * growth).max(0.0));
    let tip = -start.radius / growth;
    if spread != Spread::Pad {
        // Both repeating and reflecting come round again after 2.
        let from =
            2.0 * if growth > 0.0 { (tip / 2.0).ceil() } else { ((tip - 1.0) / 2.0).floor() };
        return Paint::radial(circle(from), circle(from + 1.0), stops).spread(spread);
    }
    let [from, to] = if growth > 0.0 { [tip, tip + 1.0] } else { [tip - 1.0, tip] };
    let inner = stops.iter().filter(|stop| from < stop.0 && stop.0 < to);
    let inner = inner.map(|&(t, color)| (t - from, color));
    let ends = [from, to].map(|t| (t - from, color_at(&stops, t)));
    Paint::radial(circle(from), circle(to), [ends[0]].into_iter().chain(inner).chain([ends[1]]))
}

fn color_at(stops: &[(f64, Color)], t: f64) -> Color {
    let (before, after) = stops.split_at(stops.partition_point(|stop| stop.0 <= t));
    match (before.last(), after.first()) {
        (Some(&(t0, a)), Some(&(t1, b))) => {
            let (a, b, share) =
                (a.to_rgba().map(f64::from), b.to_rgba().map(f64::from), (t - t0) / (t1 - t0));
            let [red, green, blue, alpha] =
                [0, 1, 2, 3].map(|i| (a[i] + share * (b[i] - a[i])).round() as u8);
            Color::rgba(red, green, blue, alpha)
        }
        (before, after) => before.or(after).map_or(Color::TRANSPARENT, |stop| stop.1),
    }
}
