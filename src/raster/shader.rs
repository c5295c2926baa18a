//! Gradients, images and blend modes, by tiny-skia.

use kurbo::{Affine, Circle, Point, Rect, Vec2};
use tiny_skia::{
    BlendMode, FilterQuality, GradientStop, LinearGradient, PixmapMut, PixmapRef, RadialGradient,
    SpreadMode, SweepGradient, Transform,
};

use super::hsl;
use crate::paint::skia::single;
use crate::paint::{Bitmap, Blend, Color, Gradient, Shared, Spread};

/// A colour for each pixel of a picture.
pub(super) struct Shader {
    pub(super) source: Colors,
    pub(super) spread: Spread,
    /// From the source's own coordinates to pixels.
    pub(super) to_pixels: Affine,
    pub(super) opacity: f32,
}

pub(super) enum Colors {
    Gradient(Gradient, Vec<(f64, Color)>),
    Bitmap(Shared<Bitmap>, FilterQuality),
}

impl Shader {
    /// Fills `out` with the premultiplied pixels of `area`, a box of whole pixels.
    pub(super) fn shade(&self, area: Rect, out: &mut [u8]) {
        // tiny-skia computes in `f32`, so it is given small numbers.
        let to_area = self.to_pixels.then_translate(-area.origin().to_vec2());
        let spread = match self.spread {
            Spread::Pad => SpreadMode::Pad,
            Spread::Repeat => SpreadMode::Repeat,
            Spread::Reflect => SpreadMode::Reflect,
        };
        let shader = match &self.source {
            Colors::Gradient(gradient, stops) => self.gradient(*gradient, stops, spread, to_area),
            Colors::Bitmap(bitmap, quality) => {
                let pixels = PixmapRef::from_bytes(&bitmap.data, bitmap.width, bitmap.height);
                let transform = single(to_area);
                pixels
                    .map(|p| tiny_skia::Pattern::new(p, spread, *quality, self.opacity, transform))
            }
        };
        out.fill(0);
        if let Some(shader) = shader {
            fill(out, area, &tiny_skia::Paint { shader, ..plain(BlendMode::SourceOver) });
        }
        // A cubic filter overshoots, and a colour above its alpha would overflow when it is blended.
        if let Colors::Bitmap(_, FilterQuality::Bicubic) = self.source {
            for [red, green, blue, alpha] in out.as_chunks_mut().0 {
                [*red, *green, *blue] = [*red, *green, *blue].map(|level| level.min(*alpha));
            }
        }
    }

    fn gradient(
        &self,
        gradient: Gradient,
        stops: &[(f64, Color)],
        spread: SpreadMode,
        to_area: Affine,
    ) -> Option<tiny_skia::Shader<'static>> {
        let stop = |&(at, color): &(f64, Color)| {
            let [red, green, blue, alpha] = color.to_rgba();
            let mut color = tiny_skia::Color::from_rgba8(red, green, blue, alpha);
            color.apply_opacity(self.opacity);
            GradientStop::new(at as f32, color)
        };
        let forward = || stops.iter().map(stop).collect();
        // tiny-skia takes a gradient that is small in its own coordinates for one of no size.
        let unit = |origin: Point, size: f64| {
            let size = if size > 0.0 { size } else { 1.0 };
            (single(to_area.pre_translate(origin.to_vec2()).pre_scale(size)), size)
        };
        let point = |v: Vec2| tiny_skia::Point::from_xy(v.x as f32, v.y as f32);
        let origin = point(Vec2::ZERO);
        match gradient {
            Gradient::Linear([start, end]) => {
                let (transform, size) = unit(start, start.distance(end));
                LinearGradient::new(
                    origin,
                    point((end - start) / size),
                    forward(),
                    spread,
                    transform,
                )
            }
            Gradient::Radial([Circle { center, radius }, end]) => {
                let (transform, size) =
                    unit(center, center.distance(end.center).max(radius).max(end.radius));
                let [from, to] = [radius, end.radius].map(|radius| (radius / size) as f32);
                let end = point((end.center - center) / size);
                RadialGradient::new(origin, from, end, to, forward(), spread, transform)
            }
            Gradient::Sweep(centre, [start, end]) => {
                let (transform, _) = unit(centre, to_area.determinant().abs().sqrt().recip());
                let backward = || stops.iter().rev().map(|&(at, c)| stop(&(1.0 - at, c))).collect();
                let stops = if start > end { backward() } else { forward() };
                /// In degrees: a sweep of no angle is as sharp a change as tiny-skia can make.
                const NARROWEST: f64 = 1e-3;
                let (start, end) = (start.min(end), end.max(start).max(start.min(end) + NARROWEST));
                SweepGradient::new(origin, start as f32, end as f32, stops, spread, transform)
            }
        }
    }
}

fn plain(blend_mode: BlendMode) -> tiny_skia::Paint<'static> {
    tiny_skia::Paint {
        blend_mode,
        anti_alias: false,
        force_hq_pipeline: true,
        ..Default::default()
    }
}

/// Paints all of `pixels`, which are as large as `area`.
pub(super) fn fill(pixels: &mut [u8], area: Rect, paint: &tiny_skia::Paint) {
    let (width, height) = (area.width() as u32, area.height() as u32);
    let all = tiny_skia::Rect::from_xywh(0.0, 0.0, width as f32, height as f32);
    if let Some((mut pixmap, all)) = PixmapMut::from_bytes(pixels, width, height).zip(all) {
        pixmap.fill_rect(all, paint, Transform::identity(), None);
    }
}

/// Blends `source` into `pixels`. Both are as large as `area`.
pub(super) fn blend(pixels: &mut [u8], source: &[u8], area: Rect, blend: Blend, opacity: f32) {
    if matches!(blend, Blend::Hue | Blend::Saturation | Blend::Color | Blend::Luminosity) {
        return hsl::blend(pixels, source, blend, opacity);
    }
    if let Some(source) = PixmapRef::from_bytes(source, area.width() as u32, area.height() as u32) {
        let (quality, transform) = (FilterQuality::Nearest, Transform::identity());
        let shader = tiny_skia::Pattern::new(source, SpreadMode::Pad, quality, opacity, transform);
        fill(pixels, area, &tiny_skia::Paint { shader, ..plain(mode(blend)) });
    }
}

fn mode(blend: Blend) -> BlendMode {
    match blend {
        Blend::Normal => BlendMode::SourceOver,
        Blend::Clear => BlendMode::Clear,
        Blend::Source => BlendMode::Source,
        Blend::Destination => BlendMode::Destination,
        Blend::DestinationOver => BlendMode::DestinationOver,
        Blend::SourceIn => BlendMode::SourceIn,
        Blend::DestinationIn => BlendMode::DestinationIn,
        Blend::SourceOut => BlendMode::SourceOut,
        Blend::DestinationOut => BlendMode::DestinationOut,
        Blend::SourceAtop => BlendMode::SourceAtop,
        Blend::DestinationAtop => BlendMode::DestinationAtop,
        Blend::Xor => BlendMode::Xor,
        Blend::Plus => BlendMode::Plus,
        Blend::Multiply => BlendMode::Multiply,
        Blend::Screen => BlendMode::Screen,
        Blend::Overlay => BlendMode::Overlay,
        Blend::Darken => BlendMode::Darken,
        Blend::Lighten => BlendMode::Lighten,
        Blend::ColorDodge => BlendMode::ColorDodge,
        Blend::ColorBurn => BlendMode::ColorBurn,
        Blend::HardLight => BlendMode::HardLight,
        Blend::SoftLight => BlendMode::SoftLight,
        Blend::Difference => BlendMode::Difference,
        Blend::Exclusion => BlendMode::Exclusion,
        Blend::Hue => BlendMode::Hue,
        Blend::Saturation => BlendMode::Saturation,
        Blend::Color => BlendMode::Color,
        Blend::Luminosity => BlendMode::Luminosity,
    }
}
