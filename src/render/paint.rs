//! From usvg's paint servers to [`Paint`]s.

use std::sync::Arc;

use kurbo::{Affine, Circle, Point};
use usvg::{BaseGradient, ColorInterpolation, Opacity, SpreadMethod};

use super::census::LINEAR_STEPS;
use super::convert::Converter;
use crate::error::Result;
use crate::paint::skia::{double, rect};
use crate::paint::{Color, Paint, Spread, linear_light};

impl Converter<'_> {
    pub(super) fn paint(&mut self, source: &usvg::Paint, opacity: Opacity) -> Result<Paint> {
        let address = match source {
            usvg::Paint::Color(own) => return Ok(color(*own, opacity).into()),
            usvg::Paint::LinearGradient(own) => Arc::as_ptr(own).addr(),
            usvg::Paint::RadialGradient(own) => Arc::as_ptr(own).addr(),
            usvg::Paint::Pattern(own) => Arc::as_ptr(own).addr(),
        };
        if !self.paints.contains_key(&address) {
            let paint = self.server(source)?;
            self.paints.insert(address, paint);
        }
        let paint = self.paints[&address].clone();
        Ok(if opacity == Opacity::ONE { paint } else { paint.opacity(opacity.get().into()) })
    }

    fn server(&mut self, source: &usvg::Paint) -> Result<Paint> {
        let at = |x: f32, y: f32| Point::new(x.into(), y.into());
        Ok(match source {
            usvg::Paint::Color(own) => color(*own, Opacity::ONE).into(),
            usvg::Paint::LinearGradient(own) => placed(
                Paint::linear(at(own.x1(), own.y1()), at(own.x2(), own.y2()), stops(own)),
                own,
            ),
            usvg::Paint::RadialGradient(own) => {
                let start = Circle::new(at(own.fx(), own.fy()), own.fr().get().into());
                let end = Circle::new(at(own.cx(), own.cy()), own.r().get().into());
                placed(Paint::radial(start, end, stops(own)), own)
            }
            usvg::Paint::Pattern(own) => {
                let tile = rect(own.rect().to_rect());
                let content =
                    self.group(own.root())?.transform(Affine::translate(tile.origin().to_vec2()));
                Paint::pattern(content, tile).transform(double(own.transform()))
            }
        })
    }
}

fn color(usvg::Color { red, green, blue }: usvg::Color, opacity: Opacity) -> Color {
    Color::rgba(red, green, blue, opacity.to_u8())
}

fn placed(paint: Paint, gradient: &BaseGradient) -> Paint {
    paint.transform(double(gradient.transform())).spread(match gradient.spread_method() {
        SpreadMethod::Pad => Spread::Pad,
        SpreadMethod::Reflect => Spread::Reflect,
        SpreadMethod::Repeat => Spread::Repeat,
    })
}

fn stops(gradient: &BaseGradient) -> Vec<(f64, Color)> {
    let stop = |own: &usvg::Stop| (own.offset().get().into(), color(own.color(), own.opacity()));
    let stops: Vec<_> = gradient.stops().iter().map(stop).collect();
    if gradient.color_interpolation() != ColorInterpolation::LinearRGB {
        return stops;
    }
    let between = stops.windows(2).flat_map(|pair| in_linear_light(pair[0], pair[1]));
    between.chain(stops.last().copied()).collect()
}

/// Stops from `start` up to `end` that show their mix in linear light. They crowd towards both ends,
/// as a channel that is near black there changes fastest.
fn in_linear_light(start: (f64, Color), end: (f64, Color)) -> impl Iterator<Item = (f64, Color)> {
    (0..LINEAR_STEPS).map(move |step| {
        let even = f64::from(step) / f64::from(LINEAR_STEPS);
        let mix = |a: f64, b: f64| a + (b - a) * even * even * (3.0 - 2.0 * even);
        let [red, green, blue, alpha] = std::array::from_fn(|channel| {
            let [a, b] = [start.1, end.1].map(|own| f64::from(own.to_rgba()[channel]) / 255.0);
            let level =
                if channel == 3 { mix(a, b) } else { srgb(mix(linear_light(a), linear_light(b))) };
            (255.0 * level).round() as u8
        });
        (mix(start.0, end.0), Color::rgba(red, green, blue, alpha))
    })
}

/// The inverse of [`linear_light`].
fn srgb(light: f64) -> f64 {
    if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
