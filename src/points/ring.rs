//! What a ring of points shows as a whole: that it is smooth, or that it is a polygon.
//!
//! Where points are few, every turn is large and its neighbours say little about it. But points do
//! not lie on one circle, nor sides square to one another, by chance.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use super::corners::{angle, spread};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Smooth,
    Polygon,
}

/// In a ring of more points than this, the turns alone tell.
const MOST_POINTS: usize = 128;
/// The sine of the angle, about 0.05°, within which sides are parallel.
const PARALLEL: f64 = 1e-3;

/// The verdict on a ring of distinct points and the turns at them in degrees, if there is evidence.
pub(super) fn verdict(points: &[Point], turns: &[f64]) -> Option<Verdict> {
    let count = points.len();
    if !(4..=MOST_POINTS).contains(&count) {
        return None;
    }
    let ring = Ring::new(points);
    // Four points at the ends of the axes are as likely an ellipse as a rhombus.
    if count == 4 && (0..2).all(|i| is_square(ring.side(i) + ring.side(i + 1), X_AXIS)) {
        return None;
    }
    let sizes = || turns.iter().map(|turn| turn.abs());
    let is_convex = sizes().sum::<f64>() < 361.0;
    let on_circle = is_convex && ring.is_on_circle();
    // An ellipse at even steps is tried first, since it may have four sides along the axes.
    if count > 4 && ring.roughness(1) < 1e-4 {
        Some(Verdict::Smooth)
    } else if sizes().all(|size| size > 1.0) && ring.is_squared_up(on_circle) {
        Some(Verdict::Polygon)
    } else {
        let is_conic = (on_circle || is_convex && ring.is_on_conic()) && !ring.has_flats();
        // Four points a wave are a gear's teeth, so a wave needs more than that.
        let is_wavy =
            || count >= 8 && !ring.has_cusp(is_convex) && ring.roughness(count / 4) < 1e-3;
        (is_conic || is_wavy()).then_some(Verdict::Smooth)
    }
}

const X_AXIS: Vec2 = Vec2::new(1.0, 0.0);

fn is_parallel(a: Vec2, b: Vec2) -> bool {
    a.cross(b).powi(2) < PARALLEL * PARALLEL * a.hypot2() * b.hypot2()
}

/// Whether two directions are parallel or at right angles.
pub(super) fn is_square(a: Vec2, b: Vec2) -> bool {
    is_parallel(a, b) || is_parallel(a.turn_90(), b)
}

/// Points, with the first at the origin and the furthest from it at a distance of 1.
struct Ring(Vec<Vec2>);

impl Ring {
    fn new(points: &[Point]) -> Self {
        let size = points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
        Self(points.iter().map(|&point| (point - points[0]) / size).collect())
    }

    fn point(&self, i: usize) -> Vec2 {
        self.0[i % self.0.len()]
    }

    fn side(&self, i: usize) -> Vec2 {
        self.point(i + 1) - self.point(i)
    }

    fn sides(&self) -> impl Iterator<Item = Vec2> + Clone {
        (0..self.0.len()).map(|i| self.side(i))
    }

    /// Whether half of the sides or more are square to one another, with no arc between them.
    fn is_squared_up(&self, on_circle: bool) -> bool {
        let count = self.0.len();
        // Points at round angles on a circle also make such sides, but aslant and lopsided.
        let has_opposite = |i| is_parallel(self.side(i), self.side(i + count / 2));
        let may_slant = !on_circle || count == 4 || (0..count).all(has_opposite);
        // Any three sides in a row include one of them.
        self.sides().take(3).filter(|&datum| may_slant || is_square(datum, X_AXIS)).any(|datum| {
            let fits = |i: usize| is_square(self.side(i), datum);
            (0..count).filter(|&i| fits(i)).count() >= count.div_ceil(2)
                && (0..count).all(|i| (i..i + 3).any(fits))
        })
    }

    fn is_on_circle(&self) -> bool {
        /// Of the size. It allows for coordinates that are rounded to three or four digits.
        const WITHIN: f64 = 1e-3;
        // The circle through the largest triangle on the first point is the least upset by that.
        let most = |by: &dyn Fn(Vec2) -> f64| {
            self.0.iter().copied().fold(Vec2::ZERO, |a, b| if by(b) > by(a) { b } else { a })
        };
        let a = most(&|point| point.hypot2());
        let b = most(&|point| point.cross(a).abs());
        let centre = (a * b.hypot2() - b * a.hypot2()).turn_90() / (2.0 * a.cross(b));
        let radius = centre.length();
        self.0.iter().all(|&point| ((point - centre).length() - radius).abs() < WITHIN)
    }

    /// Whether each six points in a row lie on a conic, by Pascal's theorem in terms of areas.
    fn is_on_conic(&self) -> bool {
        let count = self.0.len();
        let holds = |first: usize| {
            let area = |corners: [usize; 3]| {
                let [a, b, c] = corners.map(|corner| self.point(first + corner));
                (b - a).cross(c - a)
            };
            let product = |triangles: [[usize; 3]; 4]| triangles.map(area).iter().product::<f64>();
            let left = product([[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]]);
            let right = product([[0, 1, 3], [0, 2, 4], [1, 2, 5], [3, 4, 5]]);
            (left / right - 1.0).abs() < 2e-3
        };
        // Symmetry alone puts a hexagon or an octagon on a conic, and gives it parallel sides.
        let has_twin = |i: usize| self.sides().take(i).any(|side| is_parallel(side, self.side(i)));
        count >= 6 && (0..count).all(holds) && (count > 8 || !(0..count).any(has_twin))
    }

    /// Whether the longest sides lie apart and far outdo all others, as the flats on a shaft do.
    fn has_flats(&self) -> bool {
        let longest = self.sides().map(Vec2::length).fold(0.0, f64::max);
        let share = |i: usize| self.side(i).length() / longest;
        (0..self.0.len()).all(|i| share(i) < 0.4 || share(i) > 0.9 && share(i + 1) < 0.4)
    }

    /// Whether the points turn back, as in a heart, or slow to a halt, as at the tip of a drop.
    fn has_cusp(&self, is_convex: bool) -> bool {
        (0..self.0.len()).any(|i| {
            let (a, b) = (self.side(i), self.side(i + 1));
            angle(a, b).abs() > 115.0 || is_convex && spread(&[a.length(), b.length()]) > 2.0
        })
    }

    /// The share of the bending that is in waves of more than `cycles` a round. A corner bends at
    /// one point, which spreads evenly over all frequencies.
    fn roughness(&self, cycles: usize) -> f64 {
        let count = self.0.len() as f64;
        let bends: Vec<Vec2> = (0..self.0.len()).map(|i| self.side(i + 1) - self.side(i)).collect();
        let power = |frequency: f64| {
            let step = Vec2::from_angle(TAU * frequency / count);
            let add = |sum: Vec2, &bend: &Vec2| sum * step.x + sum.turn_90() * step.y + bend;
            bends.iter().fold(Vec2::ZERO, add).hypot2() / count
        };
        let slow: f64 =
            (1..=cycles).map(|cycle| power(cycle as f64) + power(-(cycle as f64))).sum();
        1.0 - slow / bends.iter().map(|bend| bend.hypot2()).sum::<f64>()
    }
}
