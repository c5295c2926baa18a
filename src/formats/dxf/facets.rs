//! Refitting curves that a program has written as many short lines.
//!
//! The ends of the lines are taken as points of the curve that was meant. Where they lie on circles
//! they become arcs, and otherwise a spline.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use crate::error::Result;
use crate::outline::arc::Arc;
use crate::outline::arcs::{Bend, angle};
use crate::outline::exact::{Chain, Piece};
use crate::outline::{Contour, Corners};

/// In radians, 25°. A circle of 15 facets or more is refitted, and a polygon of fewer sides is kept.
const LARGEST_TURN: f64 = 0.44;

/// A line this many times as long as its neighbour is a straight side.
const LONGER: f64 = 3.0;

const FEWEST_FACETS: usize = 3;

/// How far from their circle the points may be, as a share of the gap between it and a facet, and at
/// least as a share of the run's length.
const OF_SAGITTA: f64 = 0.02;
const OF_LENGTH: f64 = 2e-6;

/// Refits each run of facets, and returns how many lines that replaces. A spline passes within
/// `smooth` of the points, or without that through them.
pub(super) fn refit(chain: &mut Chain, smooth: Option<f64>) -> Result<usize> {
    let count = chain.pieces.len();
    let chord = |at: usize| chain.pieces[at].point(1.0) - chain.pieces[at].point(0.0);
    // Noise of up to the smoothing distance turns short lines any way.
    let noise = smooth.unwrap_or(0.0);
    let continues = |&a: &usize, &b: &usize| {
        let (first, second) = (chord(a).length(), chord(b).length());
        let is_even = first.max(second) <= LONGER * first.min(second) + 4.0 * noise;
        let turn = angle(chord(a), chord(b)).abs() - 4.0 * noise / first.min(second);
        chain.pieces[a].is_line()
            && chain.pieces[b].is_line()
            && chain.labels(a) == chain.labels(b)
            && is_even
            && turn <= LARGEST_TURN
    };
    let seam = (0..count).find(|&at| !continues(&((at + count - 1) % count), &at));
    let first = seam.filter(|_| chain.closed).unwrap_or(0);
    let order: Vec<usize> = (first..count).chain(0..first).collect();
    let (mut pieces, mut replaced) = (Vec::new(), 0);
    for run in order.chunk_by(continues) {
        let is_ring = chain.closed && seam.is_none();
        let end = if is_ring {
            chain.pieces[0].point(0.0)
        } else {
            chain.pieces[run[run.len() - 1]].point(1.0)
        };
        let points: Vec<Point> =
            run.iter().map(|&at| chain.pieces[at].point(0.0)).chain([end]).collect();
        let is_bent = run
            .windows(2)
            .filter(|pair| angle(chord(pair[0]), chord(pair[1])).abs() > 1e-7)
            .count()
            >= FEWEST_FACETS - 1;
        let fitted = match is_bent.then(|| arcs(&points, is_ring, noise)) {
            None => run.iter().map(|&at| chain.pieces[at].clone()).collect(),
            Some(Some(arcs)) => arcs,
            Some(None) => spline(&points, is_ring, smooth)?,
        };
        replaced += if is_bent { run.len() } else { 0 };
        pieces.extend(fitted.into_iter().map(|piece| (piece, chain.labels(run[0]).clone())));
    }
    if let Some(refitted) = Chain::of(pieces, chain.closed).filter(|_| replaced > 0) {
        *chain = refitted;
    }
    Ok(replaced)
}

fn spline(points: &[Point], is_ring: bool, smooth: Option<f64>) -> Result<Vec<Piece>> {
    let points = points.iter().copied();
    let contour = if is_ring { Contour::closed(points) } else { Contour::open(points) }
        .corners(Corners::Auto);
    let curve = smooth.map_or_else(|| contour.solve(), |distance| contour.smooth(distance))?;
    Ok(curve.spans().map(Piece::Cubic).collect())
}

/// The points as one circle, or as arcs and single lines that are tangent to one another.
fn arcs(points: &[Point], is_ring: bool, noise: f64) -> Option<Vec<Piece>> {
    /// In radians.
    const TANGENT: f64 = 2e-3;
    let length: f64 = points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let slack = noise.max(OF_LENGTH * length);
    if is_ring && let Some(circle) = circle(&points[1..], slack) {
        return Some(vec![circle]);
    }
    let (mut bends, mut rest) = (Vec::<Bend>::new(), points);
    while rest.len() > 1 {
        let (mut good, mut bad) = (FEWEST_FACETS - 1, rest.len());
        let mut best = (Bend::new(rest[0], rest[1], 0.0), 1);
        while good + 1 < bad {
            let last =
                if bad == rest.len() { (2 * good - 1).min(bad - 1) } else { (good + bad) / 2 };
            match arc(&rest[..=last], slack) {
                Some(bend) => (good, best) = (last, (bend, last)),
                None => bad = last,
            }
        }
        if bends.last().is_some_and(|last| angle(last.arrive, best.0.leave).abs() > TANGENT) {
            return None;
        }
        bends.push(best.0);
        rest = &rest[best.1..];
    }
    Some(bends.iter().filter_map(Bend::piece).collect())
}

/// Whether points are on a circle of this radius, by how far each is `aside` from it.
fn is_on(points: &[Point], radius: f64, slack: f64, aside: impl Fn(Point) -> f64) -> bool {
    let most = slack.max(OF_SAGITTA * points[0].distance_squared(points[1]) / (8.0 * radius));
    points.iter().all(|&point| aside(point).abs() <= most)
}

/// The arc through the first, middle and last point, if the others are on it.
fn arc(points: &[Point], slack: f64) -> Option<Bend> {
    let [start, middle, end] = [0, points.len() / 2, points.len() - 1].map(|at| points[at]);
    let turn = 2.0 * angle(middle - start, end - middle);
    let (bend, radius) =
        (Bend::new(start, end, turn), 0.5 * start.distance(end) / (0.5 * turn).sin().abs());
    (start != end && is_on(points, radius, slack, |point| bend.aside(point))).then_some(bend)
}

/// The least-squares circle (Kåsa's method), if the points are on it.
fn circle(points: &[Point], slack: f64) -> Option<Piece> {
    let count = points.len() as f64;
    let mean = points[0] + points.iter().map(|&point| point - points[0]).sum::<Vec2>() / count;
    let moment = |weight: fn(Vec2) -> f64| {
        points.iter().map(|&p| (p - mean) * weight(p - mean)).sum::<Vec2>()
    };
    let (by_x, by_y, right) = (moment(|v| v.x), moment(|v| v.y), 0.5 * moment(Vec2::hypot2));
    let centre = mean + Vec2::new(right.cross(by_y), by_x.cross(right)) / by_x.cross(by_y);
    let radius = points.iter().map(|point| point.distance(centre)).sum::<f64>() / count;
    let way = (points[0] - centre).cross(points[points.len() / 4] - centre).signum();
    let axes = [Vec2::new(radius, 0.0), Vec2::new(0.0, way * radius)];
    is_on(points, radius, slack, |point| point.distance(centre) - radius)
        .then(|| Piece::Arc(Arc::new(centre, axes, [Vec2::new(1.0, 0.0); 2], TAU)))
}
