//! A shape under an affine map.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};
use rustc_hash::FxHashMap;

use super::curve::Curve;
use super::shape::{Shape, Source};
use crate::error::{Error, Result};
use crate::limits;

/// The most and the least that a map stretches a length: its singular values.
pub(crate) fn stretches(map: Affine) -> [f64; 2] {
    let [a, b, c, d, ..] = map.as_coeffs();
    let (turning, mirroring) = (Vec2::new(a + d, b - c).length(), Vec2::new(a - d, b + c).length());
    let most = 0.5 * (turning + mirroring);
    [most, map.determinant().abs() / most]
}

/// Whether a map is finite, and does not flatten the plane to a line.
pub(crate) fn is_invertible(map: Affine) -> bool {
    map.is_finite() && map.determinant().is_normal()
}

/// Whether a map keeps the axes along the axes.
pub(crate) fn is_upright(map: Affine) -> bool {
    let [a, b, c, d, ..] = map.as_coeffs();
    (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0)
}

impl Shape {
    /// The shape under `map`. It still has no resolution: tolerances apply after the map.
    ///
    /// A map that is singular or not finite is an error.
    pub fn transformed(&self, map: Affine) -> Result<Self> {
        if !is_invertible(map) {
            let cause = format!("the transform {:?} is singular or not finite", map.as_coeffs());
            return Err(Error::invalid(cause));
        }
        let (mut shape, linear) = (self.clone(), map.with_translation(Vec2::ZERO));
        // Parts that shared their geometry still do.
        let mut done = FxHashMap::<*const (), Arc<dyn Source>>::default();
        for ((source, offset), (original, _)) in shape.parts.iter_mut().zip(&self.parts) {
            *offset = (map * offset.to_point()).to_vec2();
            if linear != Affine::IDENTITY {
                let key = Arc::as_ptr(original).cast();
                *source = match done.get(&key) {
                    Some(known) => known.clone(),
                    None => Arc::new(Transformed::new(original.clone(), linear)?),
                };
                done.insert(key, source.clone());
            }
        }
        let Rect { x0, y0, x1, y1 } = shape.bounds().unwrap_or_default();
        limits::check_point(Point::new(x0, y0))?;
        limits::check_point(Point::new(x1, y1))?;
        Ok(shape)
    }
}

#[derive(Debug)]
struct Transformed {
    source: Arc<dyn Source>,
    linear: Affine,
    bounds: Option<Rect>,
}

impl Transformed {
    fn new(source: Arc<dyn Source>, linear: Affine) -> Result<Self> {
        /// How near the box of a turned outline is to the true one, as a part of its size.
        const PRECISION: f64 = 1e-7;
        let mut bounds = source.bounds().map(|bounds| linear.transform_rect_bbox(bounds));
        if let Some(own) =
            source.bounds().filter(|own| !is_upright(linear) && own.size().max_side() > 0.0)
        {
            let curves = source.exact_curves(PRECISION * own.size().max_side())?;
            let boxes = curves.iter().map(|curve| curve.transformed(linear).bounds());
            bounds = boxes.reduce(|a, b| a.union(b));
        }
        Ok(Self { source, linear, bounds })
    }

    fn mapped(
        &self,
        tolerance: f64,
        curves: impl Fn(&dyn Source, f64) -> Result<Arc<[Curve]>>,
    ) -> Result<Arc<[Curve]>> {
        let curves = curves(&*self.source, tolerance / stretches(self.linear)[0])?;
        Ok(curves.iter().map(|curve| curve.transformed(self.linear)).collect())
    }
}

impl Source for Transformed {
    fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    fn curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        self.mapped(tolerance, |source, tolerance| source.curves(tolerance))
    }

    fn quick_curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        self.mapped(tolerance, |source, tolerance| source.quick_curves(tolerance))
    }

    fn exact_curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        self.mapped(tolerance, |source, tolerance| source.exact_curves(tolerance))
    }
}
