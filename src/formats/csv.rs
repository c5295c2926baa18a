//! CSV out: the line segments of a drawing. Also how every text format writes a number.

use std::fmt;
use std::io::Write;

use crate::drawing::{Crop, Drawing};
use crate::error::Result;

/// Prints the fewest digits that read back as the same `f64`, and zero without a sign.
#[derive(Clone, Copy)]
pub(crate) struct Number(pub(crate) f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0.0 => f.write_str("0"),
            plain if (1e-5..1e16).contains(&plain.abs()) => write!(f, "{plain}"),
            extreme => write!(f, "{extreme:e}"),
        }
    }
}

pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let export = drawing.clone().arcs(false).export(Crop::Cut)?;
    export.check_segments()?;
    writeln!(out, "contour,x,y")?;
    for (contour, (curve, offset)) in export.curves().enumerate() {
        for point in export.segments(curve, offset)? {
            writeln!(out, "{contour},{},{}", Number(point.x), Number(point.y))?;
        }
    }
    Ok(())
}
