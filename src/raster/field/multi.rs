//! Multi-channel fields, after Chlumský's "Shape Decomposition for Multi-channel Distance Fields".
//!
//! Interpolating true distances rounds a corner. So each side of a corner is given two of the three
//! channels, and a channel holds the distance to the *line* of its nearest edge. That is linear, and
//! survives interpolation. The median of the three then has the corner again.
//!
//! ```text
//!       red and green
//!     ───────────────┐ · · ·    red goes on to the right,
//!                    │ green    blue goes on upward,
//!          ink       │ and      and green alone is rounded
//!                    │ blue
//! ```
//!
//! Unlike his, only the pixels beside the outline differ by channel. The others hold the true
//! distance, so channels cannot clash there, and glows and shadows are as from a plain field.

use kurbo::Point;

use super::{Grid, correct, tolerance};
use crate::error::Result;
use crate::flatten::Polygons;

/// A pixel further than this from the outline takes no part in interpolating it. It is over √2.
pub(super) const NEAR: f32 = 1.5;

/// Sets of channels, a bit for each. Any two of the three pairs share one channel.
const PAIRS: [u8; 3] = [0b110, 0b101, 0b011];
const ALL: u8 = 0b111;

/// The nearest edge of one channel.
#[derive(Clone, Copy)]
struct Nearest {
    square: f32,
    /// The signed distance to its line.
    aside: f32,
}

/// The three levels of each pixel, given its true distance.
pub(super) fn levels(boundary: &Polygons, grid: Grid, distances: &[f32]) -> Result<Vec<[u8; 3]>> {
    let reach = 2.0 * NEAR;
    let unseen = |&aside: &f32| [Nearest { square: reach * reach, aside }; 3];
    let mut nearest: Vec<_> = distances.iter().map(unseen).collect();
    for ring in boundary.iter() {
        for (index, channels) in colour_edges(ring, tolerance(grid.range)).into_iter().enumerate() {
            let edge = [ring[index], ring[(index + 1) % ring.len()]];
            let (unit, length) = ((edge[1] - edge[0]).normalize(), edge[0].distance(edge[1]));
            for [columns, rows] in grid.near(edge, reach.into()) {
                for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
                    let pixel = y * grid.width + x;
                    if distances[pixel].abs() < NEAR {
                        let offset = Point::new(x as f64 + 0.5, y as f64 + 0.5) - edge[0];
                        let (along, aside) = (unit.dot(offset), unit.cross(offset));
                        let square = (along - along.clamp(0.0, length)).powi(2) + aside * aside;
                        let own = Nearest { square: square as f32, aside: aside as f32 };
                        own.offer(channels, &mut nearest[pixel]);
                    }
                }
            }
        }
    }
    let mut levels: Vec<_> =
        nearest.into_iter().map(|channels| channels.map(|own| grid.level(own.aside))).collect();
    correct::correct(boundary, grid, distances, &mut levels)?;
    Ok(levels)
}

impl Nearest {
    /// Of two edges whose shared end is nearest, the one that faces the pixel wins.
    #[inline]
    fn offer(self, channels: u8, pixel: &mut [Self; 3]) {
        const ROUNDING: f32 = 2e-6;
        for (_, best) in pixel.iter_mut().enumerate().filter(|(bit, _)| channels >> bit & 1 == 1) {
            let faces = self.aside.abs() > best.aside.abs();
            if self.square < best.square + if faces { ROUNDING } else { -ROUNDING } {
                *best = self;
            }
        }
    }
}

/// The channels of the edge that starts at each vertex. They change at each corner.
fn colour_edges(ring: &[Point], tolerance: f64) -> Vec<u8> {
    let count = ring.len();
    let corners: Vec<usize> = (0..count)
        .filter(|&i| is_corner([count - 1, 0, 1].map(|step| ring[(i + step) % count]), tolerance))
        .collect();
    let mut channels = vec![ALL; count];
    let mut paint = |edges: std::ops::Range<usize>, pair: usize| {
        edges.for_each(|edge| channels[edge % count] = PAIRS[pair]);
    };
    match corners[..] {
        [] => {}
        // A teardrop changes its channels along the way, by way of all three.
        [tip] => {
            paint(tip..tip + count / 3, 0);
            paint(tip + count - count / 3..tip + count, 1);
        }
        [first, ..] => {
            for (side, &start) in corners.iter().enumerate() {
                match corners.get(side + 1) {
                    Some(&end) => paint(start..end, side % 3),
                    // The last side must differ from the first as well.
                    None => paint(start..first + count, (side % 3).max(1)),
                }
            }
        }
    }
    channels
}

/// Whether a polygon turns more sharply than flattening a smooth curve would make it.
fn is_corner([before, at, after]: [Point; 3], tolerance: f64) -> bool {
    /// In radians. No curve with a radius of more than a few tolerances turns so much in a step.
    const SHARP: f64 = 0.7;
    let (arrive, leave) = (at - before, after - at);
    let turn = arrive.cross(leave).atan2(arrive.dot(leave)).abs();
    // A chord of length l, between turns of θ, strays from its arc by lθ/12 when it is balanced.
    turn > SHARP || turn * arrive.length().min(leave.length()) > 12.0 * tolerance
}
