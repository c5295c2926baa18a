//! True distances, by letting each edge lower the squared distance of the pixels near it. The work
//! grows with the length of the outline and the square of the range, and not with the area.

use kurbo::Point;

use super::Grid;
use crate::error::Result;
use crate::flatten::Polygons;
use crate::limits::Limit;
use crate::outline::FillRule;
use crate::raster::scan;

const STEPS: Limit = Limit::new(u32::MAX as usize, "pixels visited for a distance field");

/// The pixels of a row that are measured at once, with vector instructions.
const LANES: usize = 4;

/// The signed distance from each pixel's centre, in pixels. It is true as far as half the range and
/// at least [`super::multi::NEAR`], and beyond that it is merely larger.
pub(super) fn distances(boundary: &Polygons, grid: Grid) -> Result<Vec<f32>> {
    let reach = (0.5 * grid.range).max(super::multi::NEAR.into());
    let boxes = boundary.edges().flat_map(|edge| grid.near(edge, reach));
    STEPS.check(boxes.map(|[columns, rows]| (columns.len() * rows.len()) as f64).sum())?;

    let stride = grid.width + LANES;
    let mut squares = vec![f32::MAX; stride * grid.height];
    for edge in boundary.edges() {
        for [columns, rows] in grid.near(edge, reach) {
            let corner = Point::new(columns.start as f64 + 0.5, rows.start as f64 + 0.5);
            let edge = Edge::new(edge, corner);
            let width = columns.len().next_multiple_of(LANES);
            for (down, row) in rows.enumerate() {
                edge.lower(down as f32, &mut squares[row * stride + columns.start..][..width]);
            }
        }
    }
    let mut distances = Vec::with_capacity(grid.width * grid.height);
    for row in squares.chunks(stride) {
        distances.extend(row[..grid.width].iter().map(|square| -square.sqrt()));
    }
    scan::spans(boundary.edges(), FillRule::NonZero, |row, from, to| {
        let row = &mut distances[row * grid.width..][..grid.width];
        row[scan::centres(from, to, grid.width)].iter_mut().for_each(|own| *own = own.abs());
    })?;
    Ok(distances)
}

/// An edge as seen from a pixel near it. Measuring along and across it keeps `f32` precise however
/// long it is.
struct Edge {
    direction: [f32; 2],
    /// How far the pixel is before the start, past the end, and to the side.
    before: f32,
    past: f32,
    aside: f32,
}

impl Edge {
    fn new([from, to]: [Point; 2], pixel: Point) -> Self {
        let unit = (to - from).normalize();
        Self {
            direction: [unit.x as f32, unit.y as f32],
            before: unit.dot(from - pixel) as f32,
            past: unit.dot(pixel - to) as f32,
            aside: unit.cross(pixel - from) as f32,
        }
    }

    /// Lowers the squared distances of a row, which starts `down` below the pixel.
    #[inline]
    fn lower(&self, down: f32, row: &mut [f32]) {
        let high = |a: f32, b: f32| if a > b { a } else { b };
        let [dx, dy] = self.direction;
        let mut right: [f32; LANES] = std::array::from_fn(|lane| lane as f32);
        for squares in row.as_chunks_mut::<LANES>().0 {
            for (square, right) in squares.iter_mut().zip(&mut right) {
                let (along, aside) =
                    (dx * *right + dy * down, self.aside + dx * down - dy * *right);
                let beyond = high(high(self.before - along, self.past + along), 0.0);
                let own = beyond * beyond + aside * aside;
                *square = if own < *square { own } else { *square };
                *right += LANES as f32;
            }
        }
    }
}
