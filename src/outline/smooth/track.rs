//! A coarse line through noisy points, which gives them parameters and shows their corners.

use kurbo::{Point, Vec2};

use crate::outline::corners::{Corners, Turns, angle};
use crate::outline::curve::distance_to_segment;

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

    /// The corners of the outline behind the noise, in order.
    pub(super) fn corners(&self, points: &[Point], rule: Corners, noise: f64) -> Vec<Cut> {
        /// Noise of a quarter of the distance turns points that are three distances apart by this.
        const JITTER: f64 = 25.0;
        if rule == Corners::None {
            return Vec::new();
        }
        let turns = Turns::new(points, self.closed);
        let calm = turns.degrees().iter().filter(|turn| turn.abs() < 3.0).count();
        let (is_clean, is_sparse) =
            (4 * calm > 3 * points.len(), 4 * self.centres.len() > 3 * points.len());
        if is_clean || is_sparse || rule == Corners::All {
            let count = points.len();
            let is_real = |&i: &usize| {
                let (before, after) = (points[(i + count - 1) % count], points[(i + 1) % count]);
                let off_line = distance_to_segment(points[i], before, after) > noise;
                rule != Corners::Auto || turns.degrees()[i].abs() > JITTER && (is_clean || off_line)
            };
            let corner = turns.corners(rule);
            let found = (0..count).filter(|&i| corner[i]).filter(is_real);
            return found.map(|i| Cut { before: i, apex: points[i] }).collect();
        }

        // Long arms average out more noise; short ones fit between corners that are close.
        let mut taken = vec![false; self.centres.len()];
        let mut cuts = Vec::new();
        for arm in [4, 3, 2, 1] {
            let bends = (0..taken.len()).filter_map(|at| Some((at, self.bend(at, arm, rule)?)));
            let mut bends: Vec<_> = bends.collect();
            bends.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
            for (at, (_, arms)) in bends {
                let near = || (-2..=2).filter_map(|offset| self.beside(at, offset));
                if !near().any(|other| taken[other])
                    && let Some(cut) = self.cut(points, at, arms, noise)
                {
                    taken[at] = true;
                    cuts.push(cut);
                }
            }
        }
        cuts.sort_by_key(|cut| cut.before);
        cuts.dedup_by_key(|cut| cut.before);
        cuts
    }

    fn beside(&self, at: usize, offset: isize) -> Option<usize> {
        let (at, count) = (at as isize + offset, self.centres.len() as isize);
        let fits = if self.closed { 2 * offset.abs() < count } else { (0..count).contains(&at) };
        fits.then(|| at.rem_euclid(count) as usize)
    }

    /// If the track turns at a centre while the arms on each side are straight: how clearly, and
    /// the far and near end of each arm.
    fn bend(&self, at: usize, arm: isize, rule: Corners) -> Option<(f64, [[Point; 2]; 2])> {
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
            _ => clearness > 15.0 && turn > 25.0 + 50.0 / (arm * arm) as f64,
        };
        is_corner.then_some((clearness, [before, after]))
    }

    /// The corner where two arms meet, unless the points round it off.
    fn cut(&self, points: &[Point], at: usize, arms: [[Point; 2]; 2], noise: f64) -> Option<Cut> {
        let [[a_far, a], [b_far, b]] = arms;
        let (along_a, along_b): (Vec2, Vec2) = (a - a_far, b - b_far);
        let apex = a + along_a * ((b - a).cross(along_b) / along_a.cross(along_b));
        let runs = (-1..=1).filter_map(|offset| self.beside(at, offset));
        let near: Vec<usize> =
            runs.flat_map(|run| self.starts[run]..self.starts[run + 1]).collect();
        let spacing = (a.distance(apex) + b.distance(apex)) / near.len() as f64;
        if !near
            .iter()
            .any(|&i| points[i].distance(apex) < 0.6 * noise + 0.5 * spacing.min(2.0 * noise))
        {
            return None;
        }
        // The points go over from one arm to the other where that leaves them nearest.
        let off = |i: usize, far| distance_to_segment(points[i], apex, far).powi(2);
        let costs = near.iter().scan(0.0, |cost, &i| {
            let so_far = *cost;
            *cost += off(i, a_far) - off(i, b_far);
            Some((so_far, i))
        });
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, before)| Cut { before, apex })
    }
}
