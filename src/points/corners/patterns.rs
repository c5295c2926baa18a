//! Patterns in a list as a whole. Those of a ring are counted by how many numbers they predict.
//!
//! Where points are few, every turn is large and its neighbours say little about it. But points do
//! not lie on one ellipse, nor sides square to one another, by chance.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use crate::points::{Turns, centroid, size};

/// In a ring of more points than this, the turns alone tell.
const MOST_POINTS: usize = 128;
/// How closely a pattern must hold, as a share of the size or in radians. It allows for
/// coordinates that are rounded to three or four digits.
const WITHIN: f64 = 1e-3;
/// The numbers that it takes to give a circle and a conic. The quarters break ties with square
/// sides, which points at round angles on a circle have, and which put a chamfered plate on a conic.
pub(super) const CIRCLE: f64 = 2.75;
const CONIC: f64 = 5.25;

/// How many numbers the best pattern of each kind predicts.
#[derive(Default)]
pub(super) struct Patterns {
    pub(super) polygon: f64,
    pub(super) smooth: f64,
}

impl Patterns {
    pub(super) fn of(points: &[Point], turns: &Turns) -> Self {
        let count = points.len();
        if !turns.is_closed() || count > MOST_POINTS {
            return Self::default();
        }
        let ring = UnitRing::new(points);
        let is_convex = turns.turns().iter().map(|turn| turn.abs()).sum::<f64>() < TAU + WITHIN;
        let is_even =
            turns.chords().iter().all(|chord| (chord / turns.chord(0) - 1.0).abs() < WITHIN);
        let has_cusp = turns.turns().iter().any(|turn| turn.abs() > 2.0);
        let waves = |cycles: usize| 2.0 * (count as f64 - 2.0 * cycles as f64 - 1.0);
        let smooth = [
            (is_convex && is_even, count as f64 - 1.0),
            (is_convex && ring.is_on_circle(), count as f64 - CIRCLE),
            (is_convex && ring.is_on_conic(), count as f64 - CONIC),
            (count > 4 && ring.roughness(1) < 0.1 * WITHIN, waves(1)),
            // Four points a wave are a gear's teeth, so a wave needs more than that.
            (count >= 8 && !has_cusp && ring.roughness(count / 4) < WITHIN, waves(count / 4)),
        ];
        let smooth = smooth.into_iter().filter(|pattern| pattern.0).map(|pattern| pattern.1);
        Self {
            polygon: ring.square_sides().saturating_sub(1) as f64,
            smooth: smooth.fold(0.0, f64::max),
        }
    }
}

/// Whether the points are those of a sine wave at equal steps, which turn by turn look like teeth.
///
/// The second differences `b` of a sinusoid on any straight axis satisfy
/// `b[i−1] + b[i+1] = 2 cos ω · b[i]`, where ω is its phase from one point to the next.
pub(super) fn is_sinusoid(points: &[Point]) -> bool {
    /// Fewer points could do so by symmetry alone.
    const LEAST_POINTS: usize = 8;
    /// With four points a cycle or fewer, a zigzag does so too.
    const LEAST_IN_CYCLE: f64 = 4.5;
    /// As a share of the largest second difference, in which rounding counts many times over.
    const MISFIT: f64 = 10.0 * WITHIN;
    let terms = points.windows(5).map(|five| {
        let bend = |i: usize| (five[i + 1] - five[i]) - (five[i] - five[i - 1]);
        (bend(1) + bend(3), bend(2))
    });
    let largest = terms.clone().max_by(|a, b| a.1.hypot2().total_cmp(&b.1.hypot2()));
    largest.filter(|_| points.len() >= LEAST_POINTS).is_some_and(|(sum, largest)| {
        let cosine = 0.5 * sum.dot(largest) / largest.hypot2();
        let fits = |(sum, bend): (Vec2, Vec2)| {
            (sum - 2.0 * cosine * bend).length() < MISFIT * largest.length()
        };
        cosine > (TAU / LEAST_IN_CYCLE).cos() && terms.clone().all(fits)
    })
}

/// Points about their centre, with the furthest at a distance of 1.
struct UnitRing(Vec<Vec2>);

impl UnitRing {
    fn new(points: &[Point]) -> Self {
        let (centre, radius) = (centroid(points), 0.5 * size(points));
        Self(points.iter().map(|&point| (point - centre) / radius).collect())
    }

    fn point(&self, i: usize) -> Vec2 {
        self.0[i % self.0.len()]
    }

    fn side(&self, i: usize) -> Vec2 {
        self.point(i + 1) - self.point(i)
    }

    /// The most sides that are at multiples of 45° to one another, if half of all sides are parallel
    /// or at right angles, and there is no room for an arc: three other sides in a row.
    fn square_sides(&self) -> usize {
        let count = self.0.len();
        let eighths: Vec<f64> = (0..count).map(|i| self.side(i).atan2() * 8.0 / TAU).collect();
        let square_to = |datum: f64| {
            let fits = |i: usize, step: f64| {
                let between = (eighths[i % count] - datum) / step;
                (between - between.round()).abs() * step * TAU / 8.0 < WITHIN
            };
            // Points along one side count once.
            let is_new = |i: usize| (eighths[i] - eighths[(i + 1) % count]).abs() > 0.5;
            let sides = |step| (0..count).filter(|&i| fits(i, step) && is_new(i)).count();
            let has_no_arc = (0..count).all(|i| (i..i + 3).any(|i| fits(i, 2.0)));
            (2 * sides(2.0) >= count && has_no_arc).then(|| sides(1.0))
        };
        eighths.iter().take(3).filter_map(|&datum| square_to(datum)).max().unwrap_or(0)
    }

    /// Whether the points lie on the circle that fits them best, by Kåsa's method.
    fn is_on_circle(&self) -> bool {
        let moment = |weight: fn(&Vec2) -> f64| self.0.iter().map(|p| *p * weight(p)).sum::<Vec2>();
        let (x, y, right) = (moment(|p| p.x), moment(|p| p.y), moment(|p| 0.5 * p.hypot2()));
        let centre = Vec2::new(right.cross(y), x.cross(right)) / x.cross(y);
        let radii = || self.0.iter().map(|&point| (point - centre).length());
        let radius = radii().sum::<f64>() / self.0.len() as f64;
        self.0.len() > 4 && radii().all(|other| (other - radius).abs() < WITHIN)
    }

    /// Whether each six points in a row lie on a conic, by Pascal's theorem in terms of areas.
    fn is_on_conic(&self) -> bool {
        let holds = |first: usize| {
            let area = |corners: [usize; 3]| {
                let [a, b, c] = corners.map(|corner| self.point(first + corner));
                (b - a).cross(c - a)
            };
            let product = |triangles: [[usize; 3]; 4]| triangles.map(area).iter().product::<f64>();
            let left = product([[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]]);
            let right = product([[0, 1, 3], [0, 2, 4], [1, 2, 5], [3, 4, 5]]);
            (left / right).ln().abs() < 2.0 * WITHIN
        };
        self.0.len() >= 6 && (0..self.0.len()).all(holds)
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
