//! One-bit masks, with [dropout control](https://learn.microsoft.com/typography/opentype/spec/ttch01#dropout-control).
//!
//! A pixel is on if its centre is in the ink. A stem that passes between two centres, both of them
//! off, turns on the one nearer to its middle. That is TrueType's "smart" rule with stubs, applied
//! along rows and then along columns.

use kurbo::Point;

use crate::error::Result;
use crate::flatten::Polygons;
use crate::outline::{FillRule, bounding_box};
use crate::raster::mask::Mask;
use crate::raster::scan;

const ON: u8 = 255;

/// Hinting puts edges exactly on centres, where rounding must not decide. This moves the outline so
/// that those on the left and at the bottom are inside, in pixels.
const NUDGE: f64 = 1e-6;

pub(super) fn draw(mut polygons: Polygons, rule: FillRule) -> Result<Mask> {
    let bounds = bounding_box(polygons.points.iter().copied()).expand();
    let (width, height) = (bounds.width() as usize, bounds.height() as usize);
    if width * height == 0 {
        return Ok(Mask::default());
    }
    let origin = bounds.origin().to_vec2() + kurbo::Vec2::new(NUDGE, -NUDGE);
    polygons.points.iter_mut().for_each(|point| *point -= origin);

    let mut levels = vec![0; width * height];
    // For each stem between centres: the pixel at its middle, and the pixel on its other side.
    let mut dropouts = Vec::new();
    scan::spans(polygons.edges(), rule, |row, from, to| {
        let inside = scan::centres(from, to, width);
        dropouts.extend(dropout(from, to, width).map(|pair| pair.map(|x| row * width + x)));
        levels[row * width..][inside].fill(ON);
    })?;
    let transposed = polygons.edges().map(|edge| edge.map(|p| Point::new(p.y, p.x)));
    scan::spans(transposed, rule, |column, from, to| {
        dropouts.extend(dropout(from, to, height).map(|pair| pair.map(|y| y * width + column)));
    })?;
    for [middle, other] in dropouts {
        if levels[other] != ON {
            levels[middle] = ON;
        }
    }
    // A dot can be so small that no row and no column meets it.
    for polygon in polygons.iter() {
        let own = bounding_box(polygon.iter().copied());
        let between = dropout(own.x0, own.x1, width).zip(dropout(own.y0, own.y1, height));
        if let Some(([x, _], [y, _])) = between.filter(|_| own.area() > 0.0) {
            levels[y * width + x] = ON;
        }
    }
    Ok(trimmed(bounds, &levels))
}

/// For a stretch of ink that holds none of `count` centres, the nearer and the further of the two
/// pixels whose centres it lies between.
fn dropout(from: f64, to: f64, count: usize) -> Option<[usize; 2]> {
    let inside = scan::centres(from, to, count);
    let [before, after] = [inside.start.saturating_sub(1), inside.start.min(count - 1)];
    let pair =
        if from.midpoint(to) < inside.start as f64 { [before, after] } else { [after, before] };
    inside.is_empty().then_some(pair)
}

/// The mask without its blank rows and columns.
fn trimmed(bounds: kurbo::Rect, levels: &[u8]) -> Mask {
    let width = bounds.width() as usize;
    let corners = levels.chunks(width).enumerate().filter_map(|(y, row)| {
        let (first, last) =
            (row.iter().position(|&own| own == ON)?, row.iter().rposition(|&own| own == ON)?);
        Some([Point::new(first as f64, y as f64), Point::new(last as f64 + 1.0, y as f64 + 1.0)])
    });
    let ink = bounding_box(corners.flatten());
    let rows = levels.chunks(width).take(ink.y1 as usize).skip(ink.y0 as usize);
    let data = rows.flat_map(|row| &row[ink.x0 as usize..ink.x1 as usize]).copied().collect();
    Mask::within(ink + bounds.origin().to_vec2(), data)
}
