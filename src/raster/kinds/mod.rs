//! The kinds of mask that [`MaskOptions`] can ask for, from any shape.
//!
//! ```text
//!     splines ── line segments ─┬────────────────────┬─ coverage ── LCD filter ── gamma
//!                               └─ merge ── stroke ──┼─ one bit, with dropout control
//!                                                    └─ merge ── distance field
//! ```

mod merge;
mod mono;
mod tone;

use kurbo::{Affine, BezPath, Cap, Join, PathEl, Rect, Shape as _, Vec2};

use super::canvas::Canvas;
use super::field;
use super::mask::Mask;
use crate::drawing::FIT_SHARE;
use crate::error::{Result, positive};
use crate::flatten::{Flattener, Pen, Polygons, Stroker, Stroking, ToPixels, Vertices};
use crate::font::{MaskKind, MaskOptions};
use crate::limits::{Limit, MASK_SIDE};
use crate::outline::{FillRule, Placed, Shape, Span, bounding_box};
use crate::paint::Color;
use merge::merge;
pub(super) use tone::Tone;

/// How far the segments may stray from the outline for coverage, in pixels: about one level.
const TOLERANCE: f64 = 0.003;

const OFFSET: Limit = Limit::new(1 << 28, "pixels from the origin to a mask");

impl Shape {
    /// The shape as a mask of any kind, such as a distance field, at `scale` pixels to the unit. The
    /// mask's `left` and `top` are measured from the shape's (0, 0).
    ///
    /// Only closed curves have an inside; a stroke follows the open ones too. The options that need
    /// a font, such as hinting, do nothing here.
    ///
    /// ```
    /// use fairline::{Contour, MaskKind, MaskOptions, Shape};
    ///
    /// let egg = Contour::closed([(0.0, 0.0), (2.0, 1.5), (0.0, 5.0), (-2.0, 1.5)]).solve()?;
    /// let field = Shape::from(egg).mask(10.0, MaskOptions::new().kind(MaskKind::Sdf).range(8.0))?;
    /// assert_eq!((field.data()[0], field.data().iter().max()), (0, Some(&255)));
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn mask(&self, scale: f64, options: MaskOptions) -> Result<Mask> {
        options.check()?;
        let to_pixels = ToPixels::from(Affine::FLIP_Y.pre_scale(positive("the scale", scale)?));
        let Some(bounds) = self.bounds() else { return Ok(Mask::default()) };
        let bounds =
            bounds.scale_from_origin(scale).inflate(0.5 * options.stroke, 0.5 * options.stroke);
        MASK_SIDE.check(bounds.size().max_side())?;
        OFFSET.check(bounds.x0.abs().max(bounds.y0.abs()))?;

        let tolerance =
            if options.kind.is_field() { field::tolerance(options.range) } else { TOLERANCE };
        let placed = self.fit(FIT_SHARE * tolerance / scale)?;
        let tolerance = (1.0 - FIT_SHARE) * tolerance;
        let (mut polygons, mut rule) = (flatten(&placed, to_pixels, tolerance)?, self.fill_rule);
        if options.stroke > 0.0 {
            let rings = merge(&polygons, rule)?;
            polygons = stroke(&rings, &placed, to_pixels, options.stroke, tolerance)?;
            rule = FillRule::NonZero;
        }
        Ok(match options.kind {
            MaskKind::Mono => mono::draw(polygons, rule)?,
            MaskKind::Sdf | MaskKind::Msdf => {
                field::draw(merge(&polygons, rule)?, options.range, options.kind == MaskKind::Msdf)?
            }
            _ => {
                let stripes = options.kind.channels() as f64;
                polygons.points.iter_mut().for_each(|point| point.x *= stripes);
                Tone::new(&options).apply(cover(&polygons, rule)?)
            }
        })
    }
}

/// The closed curves as polygons in pixels.
fn flatten(placed: &[Placed], to_pixels: ToPixels, tolerance: f64) -> Result<Polygons> {
    let flattener = Flattener { tolerance, vertices: Vertices::Balanced, view: None };
    let mut polygons = Polygons::default();
    for Placed { curves, offset } in placed {
        let to_pixels = to_pixels.after(*offset);
        for curve in curves.iter().filter(|curve| curve.is_closed()) {
            for span in curve.spans() {
                flattener.span(&to_pixels.span(&span), &mut polygons.points)?;
            }
            polygons.close();
        }
    }
    Ok(polygons)
}

/// The outline of a round pen along `rings`, and along those `placed` curves that have no inside.
fn stroke(
    rings: &Polygons,
    placed: &[Placed],
    to_pixels: ToPixels,
    width: f64,
    tolerance: f64,
) -> Result<Polygons> {
    let pen = Pen {
        width,
        cap: Cap::Round,
        join: Join::Round,
        miter_limit: Pen::MITER_LIMIT,
        clips_miters: false,
        dashes: Vec::new(),
        dash_offset: 0.0,
    };
    // Half of the tolerance is for the stroke's curves, and half for flattening them.
    let (everywhere, tolerance) =
        (Rect::ZERO.inflate(f64::MAX.sqrt(), f64::MAX.sqrt()), 0.5 * tolerance);
    let stroking = Stroking::new(&pen, Affine::IDENTITY.into(), everywhere, tolerance);
    let flattener = Flattener { tolerance, vertices: Vertices::Balanced, view: None };
    let (mut stroker, mut polygons, mut flattened) =
        (Stroker::default(), Polygons::default(), Ok(()));
    let mut follow = |spans: Vec<Span>, closed| {
        stroker.stroke(spans.into_iter(), (closed, Vec2::ZERO), &stroking, &mut |ring| {
            if flattened.is_ok() {
                flattened =
                    ring.iter().try_for_each(|span| flattener.span(span, &mut polygons.points));
                polygons.close();
            }
        })
    };
    for ring in rings.iter() {
        let ends = ring.iter().zip(ring.iter().cycle().skip(1));
        follow(ends.map(|(&from, &to)| Span::line(from, to)).collect(), true)?;
    }
    for Placed { curves, offset } in placed {
        // The glyphs of a single-line font are closed, but go back the way they came.
        for curve in curves.iter().filter(|curve| !curve.is_closed() || is_flat(&curve.to_path())) {
            let spans = curve.spans().map(|span| to_pixels.after(*offset).span(&span));
            follow(spans.collect(), curve.is_closed())?;
        }
    }
    flattened.map(|()| polygons)
}

fn is_flat(path: &BezPath) -> bool {
    path.area().abs() <= 1e-9 * path.control_box().size().max_side().powi(2)
}

/// The true coverage of polygons.
fn cover(polygons: &Polygons, rule: FillRule) -> Result<Mask> {
    // An edge that only rounding puts past a pixel's side adds no row or column.
    let bounds = bounding_box(polygons.points.iter().copied()).inflate(-1e-4, -1e-4);
    if bounds.width() <= 0.0 || bounds.height() <= 0.0 {
        return Ok(Mask::default());
    }
    let mut path = BezPath::new();
    for ring in polygons.iter() {
        path.move_to(ring[0]);
        path.extend(ring[1..].iter().copied().map(PathEl::LineTo));
    }
    let bounds = bounds.expand();
    let (width, height) = (bounds.width() as u32, bounds.height() as u32);
    let (mut data, place) =
        (vec![0; bounds.area() as usize], Affine::translate(-bounds.origin().to_vec2()));
    Canvas::from_mask(&mut data, width, height, width as usize)?.fill(
        &path,
        Color::BLACK,
        rule,
        place,
    )?;
    Ok(Mask::within(bounds, data))
}
