//! The flags for cutters, which `text` and `shape` share.

use fairline::{Drawing, Offset, Resize, Unit};

use crate::console::{self, Failure};
use crate::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Cutting")]
pub struct CutArgs {
    /// Scale the geometry by a factor, or to a width (180x) or a height (x40)
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true)]
    pub resize: Option<Resize>,
    /// Convert to this unit, keeping the true size
    #[arg(long, value_name = "UNIT")]
    pub to_units: Option<Unit>,
    /// Move cut contours half this width away from the material
    #[arg(long, value_name = "K", value_parser = width, allow_hyphen_values = true, group = "moved")]
    kerf: Option<f64>,
    /// Grow the material by this distance, or shrink it if negative
    #[arg(long, value_name = "D", value_parser = values::number, allow_hyphen_values = true, group = "moved")]
    offset: Option<f64>,
    /// A layer that those two do not move, or none; may be repeated
    #[arg(long, value_name = "LAYER", requires = "moved")]
    engrave: Vec<String>,
    /// Draw the offset in red over the original
    #[arg(long, requires = "moved")]
    pub show_original: bool,
    /// Write splines as tangent arcs, and refit a faceted DXF
    #[arg(long, conflicts_with = "polyline")]
    pub arcs: bool,
    /// Write line segments in place of curves
    #[arg(long)]
    pub polyline: bool,
    /// Write an edge that two parts share only once
    #[arg(long)]
    pub cut_once: bool,
    /// Write DXF R12, for old software
    #[arg(long)]
    pub r12: bool,
}

fn width(text: &str) -> Result<f64, String> {
    let width = Some(values::number(text)?).filter(|&width| width >= 0.0);
    width.ok_or_else(|| "it cannot be negative; --offset can".into())
}

impl CutArgs {
    /// Whether any flag changes the geometry.
    pub fn changes_geometry(&self) -> bool {
        self.resize.is_some() || self.to_units.is_some() || self.moves()
    }

    pub fn moves(&self) -> bool {
        self.kerf.or(self.offset).is_some()
    }

    /// Converts a drawing and then resizes it, so that every length given is in the new unit.
    pub fn sized(&self, mut drawing: Drawing) -> fairline::Result<Drawing> {
        if let Some(unit) = self.to_units {
            drawing = drawing.to_unit(unit)?;
        }
        if let Some(size) = self.resize {
            drawing = drawing.resize(size)?;
        }
        Ok(drawing.arcs(self.arcs).polyline(self.polyline).cut_once(self.cut_once))
    }

    /// The drawing with its cut contours moved.
    pub fn moved(&self, drawing: &Drawing) -> Result<Drawing, Failure> {
        let Some(mut offset) = self.kerf.map(Offset::kerf).or(self.offset.map(Offset::by)) else {
            return Ok(drawing.clone());
        };
        if !self.engrave.is_empty() {
            offset = offset.engrave(self.engrave.iter().filter(|layer| *layer != "none"));
        }
        let (moved, warnings) = drawing.offset(&offset)?;
        warnings.iter().for_each(console::warn);
        Ok(moved)
    }
}
