//! Where the lines through the pixels' centres are inside polygons: the classic scan conversion.

use std::ops::Range;

use kurbo::Point;

use crate::error::Result;
use crate::limits::Limit;
use crate::outline::FillRule;

const CROSSINGS: Limit = Limit::new(16_000_000, "crossings of a mask's rows");

/// Visits each row from 0 on, with the ends of each stretch of ink along the line through its
/// centres. Stretches that touch are one.
pub(super) fn spans(
    edges: impl Iterator<Item = [Point; 2]>,
    rule: FillRule,
    mut visit: impl FnMut(usize, f64, f64),
) -> Result<()> {
    let mut crossings: Vec<(u32, i32, f64)> = Vec::new();
    for [from, to] in edges {
        let (top, bottom, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let rows = centres(top.y, bottom.y, u32::MAX as usize);
        CROSSINGS.check((crossings.len() + rows.len()) as f64)?;
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        let x = |row: usize| top.x + (row as f64 + 0.5 - top.y) * slope;
        crossings.extend(rows.map(|row| (row as u32, winding, x(row))));
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.2.total_cmp(&b.2)));
    let (mut winding, mut start) = (0, 0.0);
    for together in crossings.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)) {
        let ((row, _, x), was_inside) = (together[0], rule.is_inside(winding));
        winding += together.iter().map(|crossing| crossing.1).sum::<i32>();
        match (was_inside, rule.is_inside(winding)) {
            (false, true) => start = x,
            (true, false) => visit(row as usize, start, x),
            _ => {}
        }
    }
    Ok(())
}

/// Those of `count` pixels whose centres lie from `from` up to, but not at, `to`.
#[inline]
pub(super) fn centres(from: f64, to: f64, count: usize) -> Range<usize> {
    let first_from = |at: f64| {
        let pixel = at as usize;
        count.min(pixel + usize::from(pixel as f64 + 0.5 < at))
    };
    first_from(from)..first_from(to)
}
