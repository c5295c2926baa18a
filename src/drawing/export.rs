//! A drawing made ready for SVG, DXF, PDF and CSV: fitted, merged and cut to the view.

use std::sync::Arc;

use kurbo::{Affine, Point, Vec2};
use rayon::prelude::*;

use super::merge::{MERGE_SHARE, cropped};
use super::{Drawing, FIT_SHARE, Frame, Layer};
use crate::error::Result;
use crate::flatten::{Flattener, Vertices};
use crate::limits::{POINTS, SEGMENTS};
use crate::outline::exact::{Chain, Piece};
use crate::outline::{Curve, Placed, common_edges, crop, order};
use crate::paint::{Color, Style};

/// The number of arcs matters more than that of spans, so arcs leave the stages before them only
/// this much of their usual shares of the tolerance.
const BEFORE_ARCS: f64 = 0.1;

/// How a drawing's curves are written, in any format that has curves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutting {
    pub(crate) polyline: bool,
    pub(crate) arcs: bool,
    pub(crate) cut_once: bool,
    /// The share of the tolerance that offsetting has left.
    pub(super) unspent: f64,
    /// How much the drawing has grown since its line types were read.
    pub(crate) dash_scale: f64,
}

impl Cutting {
    pub(super) const DEFAULT: Self =
        Self { polyline: false, arcs: false, cut_once: false, unspent: 1.0, dash_scale: 1.0 };
}

/// What an explicit view does to a curve that leaves it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Crop {
    /// It is cut into open stretches, since a cutter must not follow the view's edge.
    Cut,
    /// It stays closed, to be filled. The file's own viewport hides the rest.
    Keep,
}

pub(crate) struct Export {
    pub(crate) frame: Frame,
    pub(crate) layers: Vec<Layer>,
    pub(crate) cutting: Cutting,
    /// Has what is left of the tolerance.
    flattener: Flattener,
}

impl Drawing {
    /// Writes line segments in place of curves in DXF, SVG and PDF, for cutters that want them.
    pub fn polyline(mut self, polyline: bool) -> Self {
        self.cutting.polyline = polyline;
        self
    }

    /// Writes splines and ellipses as tangent arcs in DXF, SVG and PDF, for machines that take only
    /// lines and arcs. They are within the [`tolerance`](Self::tolerance), and their number grows as
    /// `1/∛tolerance`. [`polyline`](Self::polyline) overrides this.
    pub fn arcs(mut self, arcs: bool) -> Self {
        self.cutting.arcs = arcs;
        self
    }

    /// Writes an edge that two contours share only once, in DXF, SVG, PDF and CSV. The later
    /// contour is left open there, so nothing is filled.
    pub fn cut_once(mut self, cut_once: bool) -> Self {
        self.cutting.cut_once = cut_once;
        self
    }

    /// The tolerance of the formats that have curves, in drawing units.
    pub(crate) fn vector_tolerance(&self, frame: &Frame) -> f64 {
        let bounds = self.bounds().unwrap_or_default();
        let of_size = 1e-5 * bounds.size().max_side();
        let of_pixel = 0.01 / frame.scale;
        self.tolerance.unwrap_or(if of_size > 0.0 { of_size.min(of_pixel) } else { of_pixel })
    }

    pub(crate) fn export(&self, crop: Crop) -> Result<Export> {
        let (frame, cutting) = (self.frame()?, self.cutting);
        let tolerance = cutting.unspent * self.vector_tolerance(&frame);
        let early = tolerance * if cutting.arcs && !cutting.polyline { BEFORE_ARCS } else { 1.0 };
        let mut layers = self.fit(early, None)?;
        layers.iter_mut().for_each(|layer| self.trim(layer, &frame));
        if self.merge_overlaps {
            layers = self.merged(&layers, MERGE_SHARE * early, |_| true)?;
        }
        if cutting.cut_once {
            cut_once(&mut layers, tolerance)?;
        }
        if let (Some(view), Crop::Cut) = (self.view, crop) {
            for layer in &mut layers {
                layer.placed = cropped(&layer.placed, view, view, crop::stretches);
            }
        }
        let used = early * (FIT_SHARE + if self.merge_overlaps { MERGE_SHARE } else { 0.0 });
        let flattener =
            Flattener { tolerance: tolerance - used, vertices: Vertices::OnCurve, view: None };
        let mut export = Export { frame, layers, cutting, flattener };
        SEGMENTS.check(export.curves().map(|(curve, _)| curve.span_count() as f64).sum())?;
        if cutting.polyline || cutting.arcs {
            export.check_segments()?;
        }
        if cutting.arcs && !cutting.polyline {
            to_arcs(&mut export.layers, tolerance - used)?;
        }
        Ok(export)
    }
}

/// Puts curves that stand for tangent arcs in place of splines. Copies of a glyph are fitted once.
fn to_arcs(layers: &mut [Layer], tolerance: f64) -> Result<()> {
    let mut parts: Vec<_> =
        layers.iter().flat_map(|layer| &layer.placed).map(|part| part.curves.clone()).collect();
    parts.sort_unstable_by_key(|curves| curves.as_ptr());
    parts.dedup_by_key(|curves| curves.as_ptr());
    let fit = |curve: &Curve| Chain::from_curve(curve).to_arcs(tolerance)?.curve(tolerance, &mut 0);
    let fitted = parts
        .par_iter()
        .map(|curves| curves.par_iter().map(fit).collect::<Result<Vec<_>>>().map(Arc::from));
    let fitted: Vec<Arc<[Curve]>> = fitted.collect::<Result<_>>()?;
    for part in layers.iter_mut().flat_map(|layer| &mut layer.placed) {
        part.curves =
            fitted[parts.partition_point(|curves| curves.as_ptr() < part.curves.as_ptr())].clone();
    }
    Ok(())
}

/// Takes out every stretch that lies along one that is cut before it. If there is any, the layers
/// become one, of lines in the order of cutting.
fn cut_once(layers: &mut Vec<Layer>, tolerance: f64) -> Result<()> {
    let all: Vec<_> = layers.iter().flat_map(Layer::curves).collect();
    POINTS.check(all.iter().map(|(curve, _)| curve.span_count() as f64).sum())?;
    let place = |at: usize| all[at].0.transformed(Affine::translate(all[at].1));
    let curves: Vec<Curve> = order::inner_first(&all).into_iter().map(place).collect();
    let stretches = common_edges::divide(&curves, tolerance)?;
    if stretches.iter().any(|&(is_shared, _)| is_shared) {
        let kept =
            stretches.into_iter().filter(|(is_shared, _)| !is_shared).map(|(_, curve)| curve);
        layers.truncate(1);
        layers[0].placed = vec![Placed { curves: kept.collect(), offset: Vec2::ZERO }];
        layers[0].style = Style::fill(Color::TRANSPARENT).stroke(layers[0].style.open_stroke());
    }
    Ok(())
}

impl Export {
    /// Every curve, with the offset that puts it in its place.
    pub(crate) fn curves(&self) -> impl Iterator<Item = (&Curve, Vec2)> {
        self.layers.iter().flat_map(Layer::curves)
    }

    /// Some of the curves in the order of cutting: each after all that lies inside it.
    pub(crate) fn in_order<'a>(
        &self,
        curves: impl Iterator<Item = (&'a Curve, Vec2)>,
    ) -> Vec<(&'a Curve, Vec2)> {
        let curves: Vec<_> = curves.collect();
        // Contours that have been opened were put in order while they were whole.
        if self.cutting.cut_once
            && self.layers.len() == 1
            && !curves.iter().all(|(c, _)| c.is_closed())
        {
            return curves;
        }
        order::inner_first(&curves).into_iter().map(|at| curves[at]).collect()
    }

    /// Refuses, before anything is written, curves that need too many segments.
    pub(crate) fn check_segments(&self) -> Result<()> {
        self.flattener.count(self.curves().map(|(curve, _)| curve)).map(drop)
    }

    /// The ends of a curve's line segments. A closed curve ends with its first point.
    pub(crate) fn segments(&self, curve: &Curve, offset: Vec2) -> Result<Vec<Point>> {
        let mut points = self.flattener.curve(curve)?;
        points.iter_mut().for_each(|point| *point += offset);
        Ok(points)
    }

    /// A curve in its place, as the pieces that were asked for.
    pub(crate) fn pieces(&self, curve: &Curve, offset: Vec2) -> Result<Vec<Piece>> {
        if self.cutting.polyline {
            let points = self.segments(curve, offset)?;
            return Ok(points
                .windows(2)
                .filter_map(|ends| Piece::line(ends[0], ends[1]))
                .collect());
        }
        let chain = match offset {
            Vec2::ZERO => Chain::from_curve(curve),
            _ => Chain::from_curve(&curve.transformed(Affine::translate(offset))),
        };
        Ok(chain.pieces)
    }
}
