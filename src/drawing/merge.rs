//! Merging the overlaps of a drawing's layers, and trimming them to the view so that this is quick.

use kurbo::{Affine, Rect, Vec2};

use super::{Drawing, Frame, Layer};
use crate::error::{Error, ErrorKind, Result};
use crate::flatten::Pen;
use crate::outline::{Curve, Placed, crop, union};

/// The share of a tolerance that merging overlaps may use.
pub(super) const MERGE_SHARE: f64 = 0.1;

impl Drawing {
    /// Merges the overlaps of the layers that have a stroke. Those of a fill do not show.
    pub(super) fn merge_stroked(
        &self,
        mut layers: Vec<Layer>,
        frame: &Frame,
        tolerance: f64,
    ) -> Result<Vec<Layer>> {
        layers
            .iter_mut()
            .filter(|layer| layer.is_stroked())
            .for_each(|layer| self.trim(layer, frame));
        self.merged(&layers, MERGE_SHARE * tolerance, Layer::is_stroked)
    }

    /// Takes from a layer what is far outside an explicit view.
    pub(super) fn trim(&self, layer: &mut Layer, frame: &Frame) {
        let Some(view) = self.view else { return };
        let width = layer.style.open_stroke().width.units(frame.scale);
        let reach = Pen::MITER_LIMIT * width.abs();
        let near = view.union(frame.view()).inflate(reach, reach);
        // Curves that are not far larger than the view are left whole.
        let far = near.inflate(8.0 * near.width(), 8.0 * near.height());
        layer.placed = cropped(&layer.placed, near, far, crop::pressed);
    }

    /// One layer for each run of `chosen` layers that are painted alike. The others, and mere
    /// lines, are left as they are.
    pub(super) fn merged(
        &self,
        layers: &[Layer],
        tolerance: f64,
        chosen: fn(&Layer) -> bool,
    ) -> Result<Vec<Layer>> {
        let shapes = layers.iter().zip(&self.layers);
        let layers: Vec<_> =
            shapes.map(|(layer, (shape, _))| (layer, shape.hollow || !chosen(layer))).collect();
        let mut budget = union::Budget::adjustable();
        let merge = |run: &[(&Layer, bool)]| {
            let (first, kept) = run[0];
            let shapes: Vec<_> =
                run.iter().map(|(layer, _)| (&layer.placed[..], layer.fill_rule)).collect();
            let placed = if kept {
                first.placed.clone()
            } else {
                union::merge(&shapes, tolerance, &mut budget).map_err(advise)?
            };
            Ok(Layer { placed, fill_rule: first.fill_rule, style: first.style.clone() })
        };
        layers.chunk_by(|a, b| !a.1 && !b.1 && a.0.style == b.0.style).map(merge).collect()
    }
}

/// Adds the way round a limit on merging.
fn advise(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => {
            Error::limit(format!("{error}; `Drawing::merge_overlaps(false)` does not merge them"))
        }
        _ => error,
    }
}

/// Drops the curves that miss `near`, and has `cut` deal with those that leave `far`.
pub(super) fn cropped(
    placed: &[Placed],
    near: Rect,
    far: Rect,
    cut: fn(&Curve, Rect, &mut Vec<Curve>),
) -> Vec<Placed> {
    let mut kept = Vec::new();
    for part in placed {
        let hull = |curve: &Curve| curve.hull() + part.offset;
        if part.curves.iter().map(hull).all(|hull| hull.overlaps(near) && far.contains_rect(hull)) {
            kept.push(part.clone());
            continue;
        }
        let mut curves = Vec::new();
        for curve in part.curves.iter().filter(|curve| hull(curve).overlaps(near)) {
            cut(&curve.transformed(Affine::translate(part.offset)), far, &mut curves);
        }
        if !curves.is_empty() {
            kept.push(Placed { curves: curves.into(), offset: Vec2::ZERO });
        }
    }
    kept
}
