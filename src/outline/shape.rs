//! Curves that are filled together.

use std::fmt::Debug;
use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Rect, Vec2};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::curve::Curve;
use super::trace::{OutlineMode, Tracer, control_points};
use crate::error::{Error, Result, positive};
use crate::limits;

/// Which side of crossing or nested curves is inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// Wherever the curves wind round a point on balance. Fonts use this.
    #[default]
    NonZero,
    /// Wherever a ray from a point crosses the curves an odd number of times, so that an inner
    /// contour is a hole whichever way it winds.
    EvenOdd,
}

impl FillRule {
    #[inline]
    pub(crate) fn is_inside(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
        }
    }
}

/// Geometry that becomes curves once the tolerance is known.
pub(crate) trait Source: Debug + Send + Sync {
    /// The box round the true geometry, or `None` if there is none.
    fn bounds(&self) -> Option<Rect>;

    /// Curves within `tolerance` of the true geometry.
    fn curves(&self, tolerance: f64) -> Result<Arc<[Curve]>>;

    /// The same for a picture that does not show the knots, where time matters and their number
    /// does not.
    fn quick_curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        self.curves(tolerance)
    }

    /// Whether its curves are at hand, whatever the tolerance.
    fn is_solved(&self) -> bool {
        false
    }

    /// The same for measuring, where the curves need not be splines.
    fn exact_curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        self.curves(tolerance)
    }
}

#[derive(Debug)]
struct Solved {
    curves: Arc<[Curve]>,
    bounds: Option<Rect>,
}

impl Source for Solved {
    fn is_solved(&self) -> bool {
        true
    }

    fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    fn curves(&self, _: f64) -> Result<Arc<[Curve]>> {
        Ok(self.curves.clone())
    }
}

/// Exact Béziers, to which splines will be fitted.
#[derive(Debug)]
struct Unfitted(Solved);

impl Source for Unfitted {
    fn bounds(&self) -> Option<Rect> {
        self.0.bounds
    }

    fn curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        let (mut tracer, mut curves) = (Tracer::default(), Vec::new());
        for exact in self.0.curves.iter() {
            tracer.refit(exact, tolerance, &mut curves);
        }
        Ok(curves.into())
    }

    fn quick_curves(&self, tolerance: f64) -> Result<Arc<[Curve]>> {
        Ok(Tracer::refit_quickly(&self.0.curves, tolerance).into())
    }

    fn exact_curves(&self, _: f64) -> Result<Arc<[Curve]>> {
        Ok(self.0.curves.clone())
    }
}

impl Solved {
    fn new(curves: Vec<Curve>) -> Self {
        let bounds = curves.iter().map(Curve::bounds).reduce(|a, b| a.union(b));
        Self { curves: curves.into(), bounds }
    }
}

/// Fitted curves and where they go. Copies of a glyph share their curves.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub(crate) curves: Arc<[Curve]>,
    pub(crate) offset: Vec2,
}

/// Curves that are filled as one, with y up: a word, or a part with its holes.
///
/// A shape has no resolution. Whatever in it must be fitted with splines is fitted when it is
/// drawn, to the tolerance of that drawing. Cloning it does not copy the geometry.
///
/// Make one from a [`Curve`], collect it from several, or use [`Shape::from_path`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Shape {
    pub(super) parts: Vec<(Arc<dyn Source>, Vec2)>,
    pub(crate) fill_rule: FillRule,
    /// Whether its file asks for lines and no fill.
    pub(crate) hollow: bool,
    /// Whether it is painted white, like paper, over the shapes before it.
    pub(crate) blank: bool,
}

impl Shape {
    /// The shape of curves that are known to lie inside `bounds`, which need not be tight.
    pub(crate) fn within(curves: Arc<[Curve]>, bounds: Rect) -> Self {
        Self::from_source(Solved { curves, bounds: Some(bounds) })
    }

    /// The outline of a box.
    pub(crate) fn of_box(area @ Rect { x0, y0, x1, y1 }: Rect) -> Self {
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
        Self::within([Curve::polyline(&corners, true)].into(), area)
    }

    pub(crate) fn from_source(source: impl Source + 'static) -> Self {
        Self { parts: vec![(Arc::new(source), Vec2::ZERO)], ..Self::default() }
    }

    /// The shape of a path of lines and Béziers. Only contours that end in `ClosePath` are filled.
    pub fn from_path(path: &BezPath, mode: OutlineMode) -> Result<Self> {
        for (index, element) in path.iter().enumerate() {
            control_points(element)
                .try_for_each(limits::check_point)
                .map_err(|e| e.at_index(index))?;
        }
        let fitted_later = mode == OutlineMode::Spline;
        let mut curves = Vec::new();
        Tracer::default().trace(
            path,
            if fitted_later { OutlineMode::Exact } else { mode },
            0.0,
            &mut curves,
        );
        let solved = Solved::new(curves);
        Ok(if fitted_later {
            Self::from_source(Unfitted(solved))
        } else {
            Self::from_source(solved)
        })
    }

    /// Chooses the fill rule. The default is non-zero.
    pub fn fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule, ..self }
    }

    /// Adds the curves of `other`, moved by `offset`. Shapes that touch show no seam once joined.
    pub fn append(&mut self, other: &Self, offset: impl Into<Vec2>) {
        let offset = offset.into();
        self.parts.extend(other.parts.iter().map(|(source, at)| (source.clone(), *at + offset)));
    }

    /// The smallest box that holds the shape, or `None` if it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        let boxes = self.parts.iter().filter_map(|(source, at)| Some(source.bounds()? + *at));
        boxes.reduce(|a, b| a.union(b))
    }

    /// The shape's splines, within `tolerance` of its true outline.
    pub fn curves(&self, tolerance: f64) -> Result<Vec<Curve>> {
        let mut curves = Vec::new();
        for Placed { curves: shared, offset } in self.fit(tolerance)? {
            limits::POINTS.check(curves.len() as f64)?;
            curves.extend(shared.iter().map(|curve| curve.transformed(Affine::translate(offset))));
        }
        Ok(curves)
    }

    /// Puts other curves in place of the shape's, to be painted in the same way.
    #[cfg(feature = "formats")]
    pub(crate) fn replace(&mut self, curves: Vec<Curve>) {
        self.parts = Self::from_iter(curves).parts;
    }

    /// Fits each distinct part once.
    pub(crate) fn fit(&self, tolerance: f64) -> Result<Vec<Placed>> {
        self.fit_sharing(tolerance, None, false, &mut FxHashMap::default())
    }

    /// Leaves out the parts that lie outside `near`, and takes from `fitted` those that other shapes
    /// have had fitted at the same tolerance. With `quick`, the number of knots does not matter.
    pub(crate) fn fit_sharing(
        &self,
        tolerance: f64,
        near: Option<Rect>,
        quick: bool,
        fitted: &mut FxHashMap<*const (), Arc<[Curve]>>,
    ) -> Result<Vec<Placed>> {
        /// Fewer parts than this are not worth a second thread.
        const SHARED: usize = 8;
        check_tolerance(tolerance, self.bounds())?;
        self.parts.iter().try_for_each(|(_, offset)| limits::check_point(offset.to_point()))?;
        let shown = self.parts.iter().filter(|(source, offset)| {
            near.zip(source.bounds()).is_none_or(|(near, own)| near.overlaps(own + *offset))
        });
        let key = |source: &Arc<dyn Source>| Arc::as_ptr(source).cast::<()>();
        let curves = |source: &&Arc<dyn Source>| {
            if quick { source.quick_curves(tolerance) } else { source.curves(tolerance) }
        };
        // A drawing may have thousands of shapes that share nothing.
        if let [(source, _)] = &self.parts[..]
            && source.is_solved()
        {
            return shown
                .map(|(source, at)| Ok(Placed { curves: curves(&source)?, offset: *at }))
                .collect();
        }
        let mut seen = FxHashSet::default();
        let sources = shown.clone().map(|(source, _)| source);
        let new: Vec<_> =
            sources.filter(|s| !fitted.contains_key(&key(s)) && seen.insert(key(s))).collect();
        let curves: Result<Vec<_>> = match new.len() {
            ..SHARED => new.iter().map(curves).collect(),
            _ => new.par_iter().map(curves).collect(),
        };
        fitted.extend(new.into_iter().map(key).zip(curves?));
        let place = |(source, offset): &(_, Vec2)| Placed {
            curves: fitted[&key(source)].clone(),
            offset: *offset,
        };
        Ok(shown.map(place).collect())
    }
}

/// Refuses a tolerance that `f64` cannot keep at coordinates as large as those of `bounds`.
pub(crate) fn check_tolerance(tolerance: f64, bounds: Option<Rect>) -> Result<()> {
    /// Rounding alone gives a straight span a second derivative of a few units in the last place.
    const ROUNDING: f64 = 4.0 * f64::EPSILON;
    positive("the tolerance", tolerance)?;
    let Rect { x0, y0, x1, y1 } = bounds.unwrap_or_default();
    let magnitude = x0.abs().max(y0.abs()).max(x1.abs()).max(y1.abs());
    if tolerance < ROUNDING * magnitude {
        return Err(Error::limit(format!(
            "the tolerance is past the limit of precision for coordinates as large as \
             {magnitude:.1e}; use a larger tolerance or a smaller scale"
        )));
    }
    Ok(())
}

impl From<Curve> for Shape {
    fn from(curve: Curve) -> Self {
        Self::from_iter([curve])
    }
}

impl FromIterator<Curve> for Shape {
    fn from_iter<I: IntoIterator<Item = Curve>>(curves: I) -> Self {
        Self::from_source(Solved::new(curves.into_iter().collect()))
    }
}
