//! A coarse line through noisy points.

use kurbo::Point;

/// The centres of runs of points that lie close together.
pub(super) struct Track {
    pub(super) centres: Vec<Point>,
    /// The first point of each run, and then the number of points.
    pub(super) starts: Vec<usize>,
}

impl Track {
    /// Runs are about three times as long as `noise`, the most that a point is off.
    pub(super) fn new(points: &[Point], noise: f64) -> Self {
        let mut track = Self { centres: vec![points[0]], starts: vec![0] };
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
}
