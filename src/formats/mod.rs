//! Point tables, airfoils, DXF and SVG.

pub(crate) mod csv;
mod decode;
pub(crate) mod dxf;
pub(crate) mod pdf;
pub(crate) mod points;
mod purpose;
mod shape;
mod shape_file;
mod sheet_frame;
mod stats;
pub(crate) mod svg;
mod table;
pub(crate) mod wording;

use std::path::Path;

pub use points::{PointLayout, Split};
pub use shape::ShapeReader;
pub use shape_file::ShapeFile;
pub use stats::Stats;
#[cfg(feature = "text")]
pub(crate) use table::dates;
pub use table::{Column, Table, TableReader, TimeScale};

use crate::drawing::Unit;
use crate::error::Warning;
use crate::outline::Shape;

/// What a DXF or SVG file holds.
#[derive(Debug, Default)]
pub(crate) struct Imported {
    /// Each is filled on its own, by its own rule. Open curves in them are stroked.
    pub(crate) shapes: Vec<Shape>,
    pub(crate) unit: Option<Unit>,
    pub(crate) warnings: Vec<Warning>,
}

/// Starts each warning with the name of its file.
pub(crate) fn in_file(warnings: Vec<Warning>, file: &Path) -> Vec<Warning> {
    warnings.iter().map(|warning| Warning::new(format!("{}: {warning}", file.display()))).collect()
}
