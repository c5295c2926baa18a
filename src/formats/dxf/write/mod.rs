//! DXF out. Lines stay lines and arcs stay arcs, each on its layer, with inner contours first.

mod bspline;
mod entities;
mod file;
mod layers;

use std::io::Write;

use crate::drawing::{Crop, Drawing, by_label};
use crate::error::Result;
use file::{Version, Writer};
use layers::Layers;

/// R2000, the oldest version that has SPLINE and LWPOLYLINE; or R2007 if the names or colours need it.
pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    write_as(drawing, false, out)
}

/// R12, which has neither splines nor ellipses.
pub(crate) fn write_r12(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    write_as(&drawing.clone().arcs(true), true, out)
}

fn write_as(drawing: &Drawing, r12: bool, out: &mut dyn Write) -> Result<()> {
    let export = drawing.export(Crop::Cut)?;
    let boxes = export.curves().map(|(curve, offset)| curve.bounds() + offset);
    let bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
    let (mut layers, mut most_entities) = (Layers::new(r12), 0);
    for (label, stretch) in export.curves().flat_map(|(curve, _)| by_label(curve)) {
        label.into_iter().for_each(|label| layers.add(label));
        most_entities += stretch.span_count();
    }
    let version = match (r12, layers.need_r2007()) {
        (true, _) => Version::R12,
        (false, false) => Version::R2000,
        (false, true) => Version::R2007,
    };
    let mut file = Writer::new(out, version);
    file.header(drawing.unit, bounds, most_entities + layers.len())?;
    file.tables(
        export.frame.view(),
        &layers.line_types(export.cutting.dash_scale),
        &layers.records(),
    )?;
    file.tags("0=SECTION|2=ENTITIES")?;
    for (curve, offset) in export.in_order(export.curves()) {
        for (label, stretch) in by_label(curve) {
            let pieces = export.pieces(&stretch, offset)?;
            file.contour(&pieces, stretch.is_ring(), layers.tags(label), export.cutting.polyline)?;
        }
    }
    Ok(file.end()?)
}
