//! From tiny-skia's geometry, which usvg shares, to ours and back.

use kurbo::{Affine, Cap, Join, PathEl, Point};
use tiny_skia::{LineCap, LineJoin, Path, PathSegment, Transform};

use super::style::Stroke;

pub(crate) fn single(transform: Affine) -> Transform {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, e, f)
}

pub(crate) fn double(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

pub(crate) fn elements(path: &Path) -> impl Iterator<Item = PathEl> {
    let at = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    path.segments().map(move |segment| match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(at(to)),
        PathSegment::LineTo(to) => PathEl::LineTo(at(to)),
        PathSegment::QuadTo(via, to) => PathEl::QuadTo(at(via), at(to)),
        PathSegment::CubicTo(a, b, to) => PathEl::CurveTo(at(a), at(b), at(to)),
        PathSegment::Close => PathEl::ClosePath,
    })
}

impl Stroke {
    /// Takes the caps and joins of a tiny-skia stroke.
    pub(crate) fn with_skia_style(self, stroke: &tiny_skia::Stroke) -> Self {
        let cap = match stroke.line_cap {
            LineCap::Butt => Cap::Butt,
            LineCap::Round => Cap::Round,
            LineCap::Square => Cap::Square,
        };
        let join = match stroke.line_join {
            LineJoin::Miter | LineJoin::MiterClip => Join::Miter,
            LineJoin::Round => Join::Round,
            LineJoin::Bevel => Join::Bevel,
        };
        let clips_miters = stroke.line_join == LineJoin::MiterClip;
        Self { cap, join, miter_limit: stroke.miter_limit.max(1.0).into(), clips_miters, ..self }
    }
}

#[cfg(feature = "render")]
pub(crate) fn rect(own: tiny_skia::Rect) -> kurbo::Rect {
    kurbo::Rect::new(own.left().into(), own.top().into(), own.right().into(), own.bottom().into())
}
