//! Coordinate systems in three dimensions. A drawing is seen from above, so z is dropped last.

use kurbo::{Affine, Point, Vec2};

pub(super) type Vec3 = [f64; 3];

pub(super) fn length([x, y, z]: Vec3) -> f64 {
    x.hypot(y).hypot(z)
}

/// The vector of length 1 in the same direction, if there is one.
pub(super) fn unit(v: Vec3) -> Option<Vec3> {
    let length = length(v);
    (length > 0.0).then(|| v.map(|part| part / length))
}

pub(super) fn cross(a: Vec3, b: Vec3) -> Vec3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The unit vector at an angle; exact at multiples of 90°.
pub(super) fn direction(degrees: f64) -> Vec2 {
    let unit = Vec2::from_angle(degrees.rem_euclid(360.0).to_radians());
    if degrees % 90.0 == 0.0 { unit.round() } else { unit }
}

/// An affine map of space: where the three axes and the origin go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Space {
    pub(super) axes: [Vec3; 3],
    pub(super) origin: Vec3,
}

impl Space {
    pub(super) const WORLD: Self =
        Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// The object coordinate system of an extrusion of length 1, by DXF's arbitrary axis algorithm.
    pub(super) fn of_extrusion(z: Vec3) -> Self {
        let near_pole = z[0].abs() < 1.0 / 64.0 && z[1].abs() < 1.0 / 64.0;
        let x = cross(Self::WORLD.axes[if near_pole { 1 } else { 2 }], z);
        let x = unit(x).unwrap_or(Self::WORLD.axes[0]);
        Self { axes: [x, cross(z, x), z], ..Self::WORLD }
    }

    fn vector(&self, v: Vec3) -> Vec3 {
        let [x, y, z] = self.axes;
        std::array::from_fn(|k| v[0] * x[k] + v[1] * y[k] + v[2] * z[k])
    }

    /// The same axes, from one of this space's own points.
    pub(super) fn at(&self, point: Vec3) -> Self {
        let moved = self.vector(point);
        Self { origin: std::array::from_fn(|k| self.origin[k] + moved[k]), ..*self }
    }

    /// The map that applies `inner` and then this.
    pub(super) fn around(&self, inner: &Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.vector(axis)), ..self.at(inner.origin) }
    }

    pub(super) fn rotated(&self, degrees: f64) -> Self {
        let Vec2 { x, y } = direction(degrees);
        self.around(&Self { axes: [[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]], ..Self::WORLD })
    }

    pub(super) fn scaled(&self, factors: Vec3) -> Self {
        Self { axes: std::array::from_fn(|k| self.axes[k].map(|part| part * factors[k])), ..*self }
    }

    pub(super) fn seen_vector(&self, v: Vec3) -> Vec2 {
        let [x, y, _] = self.vector(v);
        Vec2::new(x, y)
    }

    pub(super) fn seen(&self, point: Vec3) -> Point {
        Point::new(self.origin[0], self.origin[1]) + self.seen_vector(point)
    }

    /// How this space's plane z = 0 is seen.
    pub(super) fn seen_plane(&self) -> Affine {
        let [x, y, _] = self.axes;
        Affine::new([x[0], x[1], y[0], y[1], self.origin[0], self.origin[1]])
    }
}
