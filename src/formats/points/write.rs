//! Contours to a point file that reads back the same.

use std::io::Write;

use crate::drawing::Unit;
use crate::error::Result;
use crate::formats::csv::Number;
use crate::outline::Contour;

/// Writes the points with their marks. Corners that a rule would find are not among them, unless
/// the contour has been [`resolved`](Contour::resolved). `circles` says which are true circles.
pub(crate) fn write(
    contours: &[Contour],
    circles: &[bool],
    unit: Option<Unit>,
    out: &mut dyn Write,
) -> Result<()> {
    let unit = unit.map_or(String::new(), |unit| format!(" [{unit}]"));
    let last =
        |cell: &str| if circles.contains(&true) { format!(",{cell}") } else { String::new() };
    writeln!(out, "contour,x{unit},y{unit},corner,straight,closed{}", last(super::circle::COLUMN))?;
    for (id, contour) in contours.iter().enumerate() {
        let circle = last(if circles[id] { "1" } else { "0" });
        for (knot, point) in contour.points().iter().enumerate() {
            let marks = [contour.is_corner(knot), contour.is_straight(knot), contour.is_closed()];
            let [corner, straight, closed] = marks.map(u8::from);
            let (x, y) = (Number(point.x), Number(point.y));
            writeln!(out, "{id},{x},{y},{corner},{straight},{closed}{circle}")?;
        }
    }
    Ok(())
}
