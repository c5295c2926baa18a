//! Smoothing: a spline with few knots that stays near noisy points, and keeps their corners and
//! straight sides.

mod arcs;
mod bspline;
mod plan;
mod run;
mod scan;
mod track;

use kurbo::{Point, Vec2};

use crate::error::{Result, positive};
use crate::outline::{Contour, Curve, Role, Span, distance_to_segment};
use crate::spline::End;
use plan::Plan;
use run::{Hold, RunEnds};

/// A corner, or an end of a straight side or of an open curve.
#[derive(Clone, Copy)]
struct Stop {
    /// The first point after it.
    before: usize,
    at: Point,
    corner: bool,
    /// Whether a line runs from it to the next stop.
    straight: bool,
    /// The directions in which curves arrive and leave, where those are known.
    tangents: [Option<Vec2>; 2],
}

impl Stop {
    fn corner(before: usize, at: Point) -> Self {
        Self { before, at, corner: true, straight: false, tangents: [None; 2] }
    }
}

impl Contour {
    /// Fits a curve with few knots that stays within `distance` of every point.
    ///
    /// Nothing bounds it between the points. Across a gap that is much wider than those beside it,
    /// their noise can carry the curve several times `distance` from the true outline.
    ///
    /// Straight sides, marked or found, become lines. Between them the curve is C2, except at marked
    /// corners and at those that [`corners`](Self::corners) finds behind the noise. Where no curve
    /// with fewer knots comes close enough, it goes through the points. The parameterization and end
    /// conditions play no part. A good `distance` is four times the standard deviation of the noise,
    /// or one pixel for a traced picture.
    ///
    /// ```
    /// use fairline::Contour;
    /// use fairline::kurbo::Vec2;
    ///
    /// let wobbly = (0..500).map(|i| {
    ///     let radius = if i % 2 == 0 { 9.98 } else { 10.02 };
    ///     (radius * Vec2::from_angle(f64::from(i) / 500.0 * std::f64::consts::TAU)).to_point()
    /// });
    /// assert!(Contour::closed(wobbly).smooth(0.1)?.span_count() <= 8);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn smooth(&self, distance: f64) -> Result<Curve> {
        positive("the smoothing distance", distance)?;
        let (contour, closed) = (self.checked()?, self.is_closed());
        let mut plan = Plan::new(&contour, distance);
        plan.settle(closed, distance);
        let mut curve = Curve::with_capacity(0, closed);
        if plan.stops.is_empty() {
            let (spans, role) = plan.fit(&plan.points, RunEnds::Periodic, distance)?;
            spans.into_iter().for_each(|span| curve.push(role, span));
        }
        let count = plan.stops.len();
        for at in 0..count - usize::from(!closed) {
            let [from, to] = [at, (at + 1) % count].map(|at| plan.stops[at]);
            let (spans, role) = if from.straight {
                (vec![Span::line(from.at, to.at)], Role::Added)
            } else {
                let is_free = [!closed && at == 0, !closed && at + 2 == count];
                let hold = |end: usize, tangent: Option<Vec2>| match tangent {
                    Some(tangent) => Hold::Clamped(tangent),
                    None if is_free[end] => Hold::Free,
                    None => Hold::Pinned,
                };
                let ends = RunEnds::Open([hold(0, from.tangents[1]), hold(1, to.tangents[0])]);
                let mut run: Vec<Point> =
                    [from.at].into_iter().chain(plan.between(from, to)).chain([to.at]).collect();
                run.dedup();
                plan.fit(&run, ends, distance)?
            };
            for (index, span) in spans.into_iter().enumerate() {
                curve.push(if index == 0 && from.corner { Role::Corner } else { role }, span);
            }
        }
        Ok(curve)
    }
}

impl Plan<'_> {
    /// The points from one stop up to the next.
    fn between(&self, from: Stop, to: Stop) -> impl Iterator<Item = Point> {
        let count = self.points.len();
        let end = if to.before > from.before { to.before } else { to.before + count };
        (from.before..end).map(move |i| self.points[i % count])
    }

    /// Gives an open curve a stop at each end, gives up each side that misses a point, and makes
    /// curves leave the other sides along them.
    fn settle(&mut self, closed: bool, distance: f64) {
        if !closed {
            let last = self.points.len() - 1;
            let end = |before, at| Stop { corner: false, ..Stop::corner(before, at) };
            let straight = self.stops.first().is_some_and(|stop| stop.before == 0 && stop.straight);
            self.stops.retain(|stop| stop.before > 0 && stop.before < last);
            self.stops.insert(0, Stop { straight, ..end(0, self.points[0]) });
            self.stops.push(end(last + 1, self.points[last]));
        }
        if self.sparse.is_some() {
            self.split_sides(distance);
        }
        let count = self.stops.len();
        for at in 0..count {
            let [from, to] = [at, (at + 1) % count].map(|at| self.stops[at]);
            let is_near = |point| distance_to_segment(point, from.at, to.at) <= distance;
            let straight = from.straight && from.at != to.at && self.between(from, to).all(is_near);
            self.stops[at].straight = straight;
            if straight {
                let along = Some((to.at - from.at).normalize());
                self.stops[at].tangents[0] = if from.corner { from.tangents[0] } else { along };
                self.stops[(at + 1) % count].tangents[1] =
                    if to.corner { to.tangents[1] } else { along };
            }
        }
        let is_end =
            |stop: &Stop| !closed && (stop.before == 0 || stop.before == self.points.len());
        self.stops.retain(|stop| stop.corner || stop.tangents != [None; 2] || is_end(stop));
    }

    /// A side that runs between two noisy points may miss a third. It is then drawn through that.
    fn split_sides(&mut self, distance: f64) {
        let (count, mut splits) = (self.points.len(), Vec::new());
        for (at, &from) in self.stops.iter().enumerate().filter(|(_, stop)| stop.straight) {
            let to = self.stops[(at + 1) % self.stops.len()];
            let misses =
                self.between(from, to).map(|point| distance_to_segment(point, from.at, to.at));
            let worst = (from.before..).zip(misses).skip(1).max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((before, _)) = worst.filter(|worst| worst.1 > distance) {
                let stop = Stop::corner(before % count, self.points[before % count]);
                splits.push(Stop { corner: false, straight: true, ..stop });
            }
        }
        self.stops.append(&mut splits);
        self.stops.sort_by_key(|stop| stop.before);
    }

    /// The spans for a run of points, and the role of the knots between them.
    fn fit(&self, points: &[Point], ends: RunEnds, distance: f64) -> Result<(Vec<Span>, Role)> {
        let mut fitted = run::fit(points, ends, distance, points.len());
        if let Some(noise) = self.sparse.filter(|_| points.len() > 2) {
            let kept = thinned(points, ends, noise);
            let outline = through(&kept, ends)?;
            let filled = filled(points, &outline, distance);
            if fitted.as_ref().is_some_and(|spans| !run::passes(spans, &filled, distance)) {
                fitted = run::fit(&filled, ends, FILLED * distance, points.len());
            }
            if fitted.is_none() && run::passes(&outline, &filled, distance) {
                return Ok((outline, Role::Smooth));
            }
        }
        Ok(match fitted {
            Some(spans) => (spans, Role::Added),
            None => (through(points, ends)?, Role::Smooth),
        })
    }
}

/// The share of the distance that a fit to samples of an outline may use. The rest is for what lies
/// between the samples.
const FILLED: f64 = 0.9;

/// The spline through every point of a run.
fn through(points: &[Point], ends: RunEnds) -> Result<Vec<Span>> {
    let end = |hold, chord: Vec2| match hold {
        // At this speed the span is the usual cubic for an arc.
        Hold::Clamped(tangent) => {
            let along = tangent.normalize();
            End::Slope(along * 2.0 / (1.0 + along.dot(chord.normalize()).max(0.0)))
        }
        Hold::Pinned => End::Quadratic,
        Hold::Free => End::Natural,
    };
    let last = points.len() - 1;
    let contour = match ends {
        RunEnds::Periodic => Contour::closed(points.iter().copied()),
        RunEnds::Open([from, to]) => Contour::open(points.iter().copied())
            .ends(end(from, points[1] - points[0]), end(to, points[last] - points[last - 1])),
    };
    Ok(contour.solve()?.spans().collect())
}

/// The points without those that are so near another, for the chords round them, that their noise
/// would swing the spline through them.
fn thinned(points: &[Point], ends: RunEnds, noise: f64) -> Vec<Point> {
    /// As a share of the longest chord nearby, and at most in deviations of the noise.
    const NEAR: f64 = 0.15;
    const FURTHEST: f64 = 40.0;
    let count = points.len();
    let chord = |i: usize| points[i % count].distance(points[(i + 1) % count]);
    let is_span = |i: &usize| ends == RunEnds::Periodic || (count..2 * count - 1).contains(i);
    let mut kept = vec![points[0]];
    for (i, &point) in points.iter().enumerate().skip(1) {
        let longest = (i + count - 3..i + count + 2).filter(is_span).map(chord).fold(0.0, f64::max);
        let end = points[if ends == RunEnds::Periodic { 0 } else { count - 1 }];
        let is_apart =
            |other: Point| point.distance(other) > (NEAR * longest).min(FURTHEST * noise);
        if is_apart(kept[kept.len() - 1]) && (i + 4 < count || is_apart(end))
            || ends != RunEnds::Periodic && i + 1 == count
        {
            kept.push(point);
        }
    }
    if kept.len() < 3 && ends == RunEnds::Periodic { points.to_vec() } else { kept }
}

/// The points, with samples of the outline through some of them wherever they are far apart.
fn filled(points: &[Point], outline: &[Span], distance: f64) -> Vec<Point> {
    const MOST_PARTS: f64 = 8.0;
    let (mut filled, mut rest) = (Vec::new(), points);
    for span in outline {
        let inside = rest
            .iter()
            .skip(1)
            .position(|&point| point == span.end)
            .map_or(rest.len(), |at| at + 1);
        let parts = (span.chord().length() / (2.0 * distance)).ceil().min(MOST_PARTS);
        let from = filled.len();
        filled.extend((1..parts as usize).map(|part| span.point(part as f64 / parts)));
        filled.extend(&rest[..inside]);
        if inside == 1 {
            filled[from..].rotate_right(1);
        } else {
            let along = |point: &Point| (*point - span.start).dot(span.chord());
            filled[from..].sort_by(|a, b| along(a).total_cmp(&along(b)));
        }
        rest = &rest[inside..];
    }
    filled.extend(rest);
    filled
}
