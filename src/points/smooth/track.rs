//! A coarse line through noisy points, which gives them parameters and shows their corners.

use kurbo::{Point, Vec2};

use crate::outline::{Corners, distance_to_segment};
use crate::points::corners::{Turns, angle};

/// The centres of runs of points that lie close together.
pub(super) struct Track {
    pub(super) centres: Vec<Point>,
    /// The first point of each run, and then the number of points.
    pub(super) starts: Vec<usize>,
    closed: bool,
}

/// A corner that is `apex`, and comes just before the point `before`.
pub(super) struct Cut {
    pub(super) before: usize,
    pub(super) apex: Point,
}

/// A place at which the track turns while the arms on each side are straight.
struct Bend {
    at: usize,
    /// The length of each arm, in runs.
    arm: isize,
    /// The far and near end of each arm.
    arms: [[Point; 2]; 2],
    turn: f64,
    clearness: f64,
}

/// The least turn, in degrees, that is told from noise.
const LEAST_TURN: f64 = 25.0;
/// The share of the turn between two arms that a corner makes at its very tip.
const SHARPNESS: f64 = 0.75;

impl Track {
    /// Runs are about three times as long as `noise`, the most that a point is off.
    pub(super) fn new(points: &[Point], closed: bool, noise: f64) -> Self {
        let mut track = Self { centres: vec![points[0]], starts: vec![0], closed };
        for (i, &point) in points.iter().enumerate().skip(1) {
            let last = track.centres.len() - 1;
            let centre = track.centres[last];
            let is_far = |point: &Point| point.distance(centre) > 1.5 * noise;
            // One point that strays does not end a run.
            if is_far(&point) && points.get(i + 1).is_none_or(is_far)
                || point.distance(centre) > 3.0 * noise
            {
                track.centres.push(point);
                track.starts.push(i);
            } else {
                track.centres[last] += (point - centre) / (i - track.starts[last] + 1) as f64;
            }
        }
        track.starts.push(points.len());
        track
    }

    /// The corners of the outline behind the noise, in any order.
    pub(super) fn corners(&self, points: &[Point], rule: Corners, noise: f64) -> Vec<Cut> {
        if rule == Corners::None {
            return Vec::new();
        }
        let (count, turns) = (points.len(), Turns::new(points, self.closed));
        let calm = turns.degrees().iter().filter(|turn| turn.abs() < 3.0).count();
        let is_clean = 4 * calm > 3 * count || rule == Corners::All;
        let is_sparse = 4 * self.centres.len() > 3 * count;

        // Where the points are clean, or far apart for their noise, their own turns tell.
        let is_real = |&i: &usize| {
            let (before, after) = (points[(i + count - 1) % count], points[(i + 1) % count]);
            let is_off_line = distance_to_segment(points[i], before, after) > 2.0 * noise;
            rule != Corners::Auto
                || turns.degrees()[i].abs() > LEAST_TURN && (is_clean || is_off_line)
        };
        let corner = if is_clean || is_sparse { turns.corners(rule) } else { Vec::new() };
        let found = (0..corner.len()).filter(|&i| corner[i]).filter(is_real);
        let mut cuts: Vec<Cut> = found.map(|i| Cut { before: i, apex: points[i] }).collect();
        if !is_clean {
            self.add_bends(points, rule, noise, &mut cuts);
        }
        cuts
    }

    /// Adds the corners that show in the track, other than those beside one that is known.
    fn add_bends(&self, points: &[Point], rule: Corners, noise: f64, cuts: &mut Vec<Cut>) {
        let run_of = |cut: &Cut| self.starts.partition_point(|&start| start <= cut.before) - 1;
        let mut taken = vec![false; self.centres.len()];
        cuts.iter().for_each(|cut| taken[run_of(cut)] = true);
        // Long arms average out more noise; short ones fit between corners that are close.
        for arm in [4, 3, 2, 1] {
            let bends = (0..taken.len()).filter_map(|at| self.bend(at, arm, rule));
            let mut bends: Vec<Bend> = bends.collect();
            bends.sort_by(|a, b| b.clearness.total_cmp(&a.clearness));
            for bend in bends {
                let is_free =
                    |at| (-2..=2).filter_map(|k| self.beside(at, k)).all(|run| !taken[run]);
                if is_free(bend.at)
                    && let Some(cut) = self.cut(points, &bend, noise)
                    && is_free(run_of(&cut))
                {
                    taken[run_of(&cut)] = true;
                    cuts.push(cut);
                }
            }
        }
    }

    fn beside(&self, at: usize, offset: isize) -> Option<usize> {
        let (at, count) = (at as isize + offset, self.centres.len() as isize);
        let fits = if self.closed { 2 * offset.abs() < count } else { (0..count).contains(&at) };
        fits.then(|| at.rem_euclid(count) as usize)
    }

    fn bend(&self, at: usize, arm: isize, rule: Corners) -> Option<Bend> {
        let centre = |offset| self.beside(at, offset).map(|at| self.centres[at]);
        let side = |sign: isize| {
            let (near, far) = (centre(sign)?, centre(sign * (1 + arm))?);
            let (middle, beyond) = match arm {
                1 => (far, centre(sign * 3)?),
                _ => (centre(sign * (1 + arm / 2))?, far),
            };
            Some(([far, near], angle(middle - beyond, near - middle).abs()))
        };
        let ((before, bent_before), (after, bent_after)) = (side(-1)?, side(1)?);
        let turn = angle(before[1] - before[0], after[0] - after[1]).abs();
        // On an arc the turn is at most three times the bend of an arm.
        let clearness = turn - 2.5 * (bent_before + bent_after);
        let is_corner = match rule {
            Corners::Angle(least) => turn >= least && clearness > 0.0,
            _ => clearness > 15.0 && turn > LEAST_TURN + 50.0 / (arm * arm) as f64,
        };
        is_corner.then_some(Bend { at, arm, arms: [before, after], turn, clearness })
    }

    /// The corner where two arms meet, unless the points round it off.
    fn cut(&self, points: &[Point], bend: &Bend, noise: f64) -> Option<Cut> {
        let [[a_far, a], [b_far, b]] = bend.arms;
        let rough = meet((a, a - a_far), (b, b - b_far));
        let runs = (-1 - bend.arm..=1 + bend.arm).filter_map(|offset| self.beside(bend.at, offset));
        let near: Vec<usize> =
            runs.flat_map(|run| self.starts[run]..self.starts[run + 1]).collect();

        // The points go over from one arm to the other where that leaves them nearest.
        let off = |i: usize, far| distance_to_segment(points[i], rough, far).powi(2);
        let costs = near.iter().scan(0.0, |cost, &i| {
            Some(std::mem::replace(cost, *cost + off(i, a_far) - off(i, b_far)))
        });
        let (over, _) = costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let side = |rows: &[usize], far: Point| {
            tangent(rows.iter().map(|&i| points[i]), rough, far - rough)
        };
        let (a, b) = (side(&near[..over], a_far)?, side(&near[over..], b_far)?);
        let apex = meet(a, b);

        // In a bend, the two sides have nearly the same direction where they meet.
        let is_sharp = angle(-a.1, b.1).abs() > (SHARPNESS * bend.turn).max(LEAST_TURN);
        let spacing = (a_far.distance(rough) + b_far.distance(rough)) / near.len() as f64;
        let is_reached = near
            .iter()
            .any(|&i| points[i].distance(apex) < 0.8 * noise + 0.5 * spacing.min(2.0 * noise));
        (is_sharp && is_reached).then(|| Cut { before: near[over], apex })
    }
}

/// Where two lines, each a point and a direction, cross.
fn meet((a, along_a): (Point, Vec2), (b, along_b): (Point, Vec2)) -> Point {
    a + along_a * ((b - a).cross(along_b) / along_a.cross(along_b))
}

/// The tangent, abreast of `start`, to the parabola that fits the points along an arm best.
fn tangent(points: impl Iterator<Item = Point>, start: Point, arm: Vec2) -> Option<(Point, Vec2)> {
    let (mut powers, mut heights) = ([0.0; 5], [0.0; 3]);
    for offset in points.map(|point| (point - start) / arm.length_squared()) {
        let (x, y) = (arm.dot(offset), arm.cross(offset));
        (0..5).for_each(|k| powers[k] += x.powi(k as i32));
        (0..3).for_each(|k| heights[k] += y * x.powi(k as i32));
    }
    // The normal equations, with the coefficient of the square eliminated.
    let reduced = |i: usize, j: usize| powers[i + j] - powers[i + 2] * powers[j + 2] / powers[4];
    let [first, second] = [0, 1].map(|j| Vec2::new(reduced(0, j), reduced(1, j)));
    let right = Vec2::new(heights[0], heights[1])
        - Vec2::new(powers[2], powers[3]) * (heights[2] / powers[4]);
    let (height, slope) =
        (Vec2::new(right.cross(second), first.cross(right)) / first.cross(second)).into();
    let across = arm.turn_90();
    (powers[0] >= 3.0).then(|| (start + across * height, arm + across * slope))
}
