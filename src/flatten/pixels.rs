//! The map from a shape's own coordinates to pixels.

use kurbo::{Affine, Point, Rect, Vec2};

use crate::outline::{Span, bounding_box};

/// An affine map to pixels, y down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ToPixels {
    /// A point near the picture. It is subtracted first, which loses nothing near it.
    pub(super) origin: Point,
    pub(crate) map: Affine,
}

impl From<Affine> for ToPixels {
    fn from(map: Affine) -> Self {
        Self { origin: Point::ZERO, map }
    }
}

impl ToPixels {
    /// The map for a drawing with y up, whose `origin` is the top left corner of the picture.
    pub(crate) fn flipped(origin: Point, scale: f64) -> Self {
        Self { origin, map: Affine::scale_non_uniform(scale, -scale) }
    }

    /// The map for geometry that is yet to be moved by `offset`.
    pub(crate) fn after(self, offset: Vec2) -> Self {
        Self { origin: self.origin - offset, ..self }
    }

    pub(crate) fn affine(self) -> Affine {
        self.map.pre_translate(-self.origin.to_vec2())
    }

    #[inline]
    fn vector(&self, Vec2 { x, y }: Vec2) -> Vec2 {
        let [a, b, c, d, ..] = self.map.as_coeffs();
        Vec2::new(a * x + c * y, b * x + d * y)
    }

    #[inline]
    pub(crate) fn point(&self, p: Point) -> Point {
        self.map * (p - self.origin).to_point()
    }

    #[inline]
    pub(crate) fn span(&self, span: &Span) -> Span {
        span.map(|p| self.point(p), |v| self.vector(v))
    }

    /// A box round the image of a box.
    #[inline]
    pub(crate) fn rect(&self, Rect { x0, y0, x1, y1 }: Rect) -> Rect {
        bounding_box([(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(|p| self.point(p.into())))
    }
}
