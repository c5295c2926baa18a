//! The cheapest lines and arcs through noisy points: segmented least squares, by dynamic
//! programming.

use std::ops::Range;

use kurbo::{Point, Vec2};

/// The most points in a piece while searching, which keeps the time linear. Lines are joined later.
pub(super) const LONGEST: usize = 96;
/// What a line and an arc cost, in nats, apart from their points' errors.
const LINE_PRICE: f64 = 7.0;
const ARC_PRICE: f64 = 9.0;
/// Any three points lie on an arc, so it takes more to show one.
const LEAST_IN_ARC: usize = 5;

/// A line or a circle: the points at which [`offset`](Self::offset) is zero.
#[derive(Clone, Copy)]
pub(super) struct Locus {
    centroid: Point,
    /// The direction of travel in the middle.
    axis: Vec2,
    /// Over the axis it rises by `bend × (r² − mean r²) + slope × along`, r being from the centroid.
    bend: f64,
    slope: f64,
    mean_square: f64,
    /// The sum of the squared distances of its points.
    pub(super) error: f64,
}

impl Locus {
    /// The gradient, which points to the left, and about how far to the left a point is.
    fn level(&self, point: Point) -> (Vec2, f64) {
        let Self { axis, bend, slope, .. } = *self;
        let from = point - self.centroid;
        let height = bend * (from.hypot2() - self.mean_square) + slope * axis.dot(from);
        let gradient = axis.turn_90() - 2.0 * bend * from - slope * axis;
        (gradient.normalize(), (axis.cross(from) - height) / gradient.length())
    }

    pub(super) fn offset(&self, point: Point) -> f64 {
        self.level(point).1
    }

    /// The signed curvature.
    pub(super) fn curvature(&self) -> f64 {
        let steepness =
            1.0 + self.slope * self.slope + 4.0 * self.bend * self.bend * self.mean_square;
        2.0 * self.bend / steepness.sqrt()
    }

    /// The direction of travel abreast of a point.
    pub(super) fn direction(&self, point: Point) -> Vec2 {
        -self.level(point).0.turn_90()
    }

    /// Where it crosses another, by Newton's method from a point near there.
    pub(super) fn meet(&self, other: &Self, near: Point, within: f64) -> Option<Point> {
        let step = |point: Point, _| {
            let ((a, off_a), (b, off_b)) = (self.level(point), other.level(point));
            point + (b * off_a - a * off_b).turn_90() / a.cross(b)
        };
        let point = (0..5).fold(near, step);
        (self.offset(point).abs() + other.offset(point).abs() < within).then_some(point)
    }
}

/// The sums over some points that fit a line or a circle to them.
#[derive(Default)]
pub(super) struct Moments {
    first: Point,
    last: Vec2,
    count: f64,
    /// Of p, x·p, y·p and |p|²·p, where p is measured from the first point.
    sums: [Vec2; 4],
    fourth: f64,
}

impl Moments {
    pub(super) fn of(points: &[Point]) -> Self {
        let mut moments = Self::default();
        points.iter().for_each(|&point| moments.add(point));
        moments
    }

    pub(super) fn add(&mut self, point: Point) {
        if self.count == 0.0 {
            self.first = point;
        }
        let p = point - self.first;
        for (sum, weight) in self.sums.iter_mut().zip([1.0, p.x, p.y, p.hypot2()]) {
            *sum += weight * p;
        }
        (self.last, self.count, self.fourth) =
            (p, self.count + 1.0, self.fourth + p.hypot2().powi(2));
    }

    /// The line by total least squares, and the circle by an algebraic fit over that line, whose
    /// error is scaled as Taubin's is.
    pub(super) fn fit(&self) -> [Locus; 2] {
        let [mean, x, y, cubic] = self.sums.map(|sum| sum / self.count);
        let square = x.x + y.y;
        let (x, y) = (x - mean.x * mean, y - mean.y * mean);
        let spread = |v: Vec2| v.x * x + v.y * y;
        let (mean_square, split) = (x.x + y.y, Vec2::new(x.x - y.y, 2.0 * x.y).length());
        let (along, across) = (0.5 * (mean_square + split), 0.5 * (mean_square - split));
        let axis =
            if x.x > y.y { Vec2::new(along - y.y, x.y) } else { Vec2::new(x.y, along - x.x) };
        let axis = axis.normalize() * axis.dot(self.last).signum();
        let centroid = self.first + mean;
        let line = Locus {
            centroid,
            axis,
            bend: 0.0,
            slope: 0.0,
            mean_square,
            error: across * self.count,
        };

        // The covariance of r² with the position, and its variance.
        let raw = cubic - square * mean;
        let with = raw - 2.0 * spread(mean);
        let variance =
            self.fourth / self.count - square * square - 4.0 * mean.dot(raw - spread(mean));
        let (with_along, with_across) = (axis.dot(with), axis.cross(with));
        let bend = with_across / (variance - with_along * with_along / along);
        let slope = -bend * with_along / along;
        let steepness = 1.0 + slope * slope + 4.0 * bend * bend * mean_square;
        let error = (across - bend * with_across) / steepness * self.count;
        let is_sound = self.count >= LEAST_IN_ARC as f64 && error.is_finite();
        [line, if is_sound { Locus { bend, slope, error, ..line } } else { line }]
    }
}

/// One piece of the outline: a line or an arc, with the points that it explains.
pub(super) struct Primitive {
    pub(super) points: Range<usize>,
    pub(super) is_line: bool,
    /// Its line or arc.
    pub(super) best: Locus,
    /// Its arc, which may be all but straight.
    pub(super) bent: Locus,
}

/// The cost of some points as one piece, and whether that is a line.
fn cost(moments: &Moments, deviation: f64) -> (f64, bool) {
    let [line, arc] = moments.fit().map(|fit| 0.5 * fit.error / (deviation * deviation));
    let (line, arc) = (line + LINE_PRICE, arc + ARC_PRICE);
    (line.min(arc), line <= arc)
}

/// The pieces that explain two or more points at least cost, given the standard deviation of their
/// noise.
pub(super) fn pieces(points: &[Point], deviation: f64) -> Vec<Primitive> {
    // For each number of points, their least cost and where their last piece starts.
    let mut best = vec![(f64::INFINITY, 0); points.len() + 1];
    best[0].0 = 0.0;
    for start in 0..points.len() {
        let mut moments = Moments::of(&points[start..=start]);
        for end in (start + 2..=points.len()).take(LONGEST) {
            moments.add(points[end - 1]);
            let total = best[start].0 + cost(&moments, deviation).0;
            if total < best[end].0 {
                best[end] = (total, start);
            } else if total > best[end].0 + 2.0 * ARC_PRICE {
                // A new piece from there would be cheaper, however far this one went.
                break;
            }
        }
    }
    let mut ends: Vec<usize> =
        std::iter::successors(Some(points.len()), |&end| (end > 0).then(|| best[end].1)).collect();
    ends.reverse();

    // Neighbours are joined while one line explains both at no more cost.
    let mut joined: Vec<(Range<usize>, Moments)> = Vec::new();
    for range in ends.windows(2).map(|pair| pair[0]..pair[1]) {
        let own = Moments::of(&points[range.clone()]);
        if let Some((last, moments)) = joined.last_mut() {
            let mut both = Moments { ..*moments };
            points[range.clone()].iter().for_each(|&point| both.add(point));
            let (together, apart) =
                (cost(&both, deviation), [&*moments, &own].map(|m| cost(m, deviation).0));
            if together.1 && together.0 < apart[0] + apart[1] {
                (last.end, *moments) = (range.end, both);
                continue;
            }
        }
        joined.push((range, own));
    }
    let piece = |(points, moments): (Range<usize>, Moments)| {
        let ([line, bent], is_line) = (moments.fit(), cost(&moments, deviation).1);
        Primitive { points, is_line, best: if is_line { line } else { bent }, bent }
    };
    joined.into_iter().map(piece).collect()
}
