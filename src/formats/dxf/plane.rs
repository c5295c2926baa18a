//! The plane that a drawing lies in, if it is flat.

use super::space::{self, Space, Vec3};

/// A drawing is flat if its points are about this near to a plane, as a share of its size.
const FLAT: f64 = 1e-5;

/// The second moments of points about the first of them.
#[derive(Default)]
pub(super) struct Scatter {
    first: Option<Vec3>,
    moments: [Vec3; 3],
}

impl Scatter {
    pub(super) fn add(&mut self, point: Vec3) {
        let first = *self.first.get_or_insert(point);
        let offset: Vec3 = std::array::from_fn(|k| point[k] - first[k]);
        for (row, factor) in self.moments.iter_mut().zip(offset) {
            *row = std::array::from_fn(|k| row[k] + factor * offset[k]);
        }
    }

    /// The unit normal of the points' plane, which faces up, or else to the front or the right.
    ///
    /// The rows of the moments lie in that plane, so the largest of their cross products is normal to it.
    pub(super) fn normal(&self) -> Option<Vec3> {
        let size: f64 = (0..3).map(|k| self.moments[k][k]).sum();
        let rows = self.moments.map(|row| row.map(|moment| moment / size));
        let crosses = [0, 1, 2].map(|k| space::cross(rows[k], rows[(k + 1) % 3]));
        let largest =
            crosses.into_iter().max_by(|a, b| space::length(*a).total_cmp(&space::length(*b)))?;
        let normal = space::unit(largest).filter(|_| space::length(largest) > FLAT * FLAT)?;
        let dot = |a: Vec3, b: Vec3| (0..3).map(|k| a[k] * b[k]).sum::<f64>();
        let [x, y, z] = normal.map(|part| if part.abs() < FLAT { 0.0 } else { part });
        let way = if z == 0.0 { x - y } else { z }.signum();
        space::unit([x, y, z].map(|part| way * part))
            .filter(|_| dot(normal, rows.map(|row| dot(row, normal))) < FLAT * FLAT)
    }
}

/// The view that looks straight at a plane.
pub(super) fn facing(normal: Vec3) -> Space {
    let axes = Space::of_extrusion(normal).axes;
    Space { axes: std::array::from_fn(|k| axes.map(|axis| axis[k])), ..Space::WORLD }
}
