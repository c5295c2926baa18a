//! The corners and straight sides behind points that are many and noisy.
//!
//! One point's turn is then mostly noise, and a corner falls between points. So the points are cut
//! into lines and arcs, and a corner is where two of those cross at a clear angle.

use kurbo::{Point, Vec2};

use super::Stop;
use super::arcs::{LONGEST, Moments, Primitive, pieces};
use super::track::Track;
use crate::outline::Corners;
use crate::points::angle;

/// The smoothing distance over the standard deviation of the noise that it is meant for.
pub(super) const DEVIATIONS: f64 = 4.0;
/// The same for choosing pieces, where the steps of pixels must pass for noise too.
const FOR_PIECES: f64 = 3.5;
/// A piece n distances long may hide a bend of this many radians over √n at its end. An arc counts
/// as shorter than a line.
const HIDDEN: f64 = 1.9;
const ARC_SHARE: f64 = 0.6;
/// The least turn, in radians, that is taken for a corner.
const LEAST_TURN: f64 = 0.15;
/// In distances: how deeply two pieces must cross, how near to their crossing a point must come,
/// and how far from both of them the points there may be.
const DEPTH: f64 = 0.6;
const NEAR: f64 = 0.7;
const MISS: f64 = 1.5;
/// The longest piece, in distances, that may be the blunted tip of a corner.
const TIP: f64 = 16.0;
/// A line is a straight side if the outline leaves it by this many distances within half its length.
const DEPARTURE: f64 = 15.0;

/// Noisy points, cut into pieces.
pub(super) struct Scan<'a> {
    points: &'a [Point],
    closed: bool,
    distance: f64,
    /// The centres of short runs of points, with the first point of each.
    centres: Vec<Point>,
    starts: Vec<usize>,
    pieces: Vec<Primitive>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(points: &'a [Point], closed: bool, distance: f64) -> Self {
        let Track { mut centres, mut starts } = Track::new(points, 0.5 * distance);
        starts.pop();
        let cut = |centres: &[Point]| match centres.len() {
            0..4 => Vec::new(),
            _ => pieces(centres, distance / FOR_PIECES),
        };
        if closed {
            // A ring starts where a piece does, as a short search round its first point shows.
            let lead = centres.len().min(3 * LONGEST);
            let first = cut(&centres[..lead]).iter().map(|piece| piece.points.start).nth(2);
            let first = first.or(cut(&centres[..lead]).last().map(|piece| piece.points.start));
            centres.rotate_left(first.unwrap_or(0));
            starts.rotate_left(first.unwrap_or(0));
        }
        let pieces = cut(&centres);
        let mut scan = Self { points, closed, distance, centres, starts, pieces };
        scan.drop_tips();
        scan
    }

    /// Drops each short piece that is only the blunted tip of a corner between its neighbours.
    fn drop_tips(&mut self) {
        let count = self.pieces.len();
        let mut kept = vec![true; count];
        let inner = if self.closed { 0..count } else { 1..count.saturating_sub(1) };
        for at in inner.filter(|_| count > 2) {
            let [before, after] = [at + count - 1, at + 1].map(|at| at % count);
            kept[at] = self.length(&self.pieces[at]) > TIP * self.distance
                || !(kept[before] && kept[after])
                || self.corner(&self.pieces[before], &self.pieces[after], Corners::Auto).is_none();
        }
        let mut kept = kept.into_iter();
        self.pieces.retain(|_| kept.next() == Some(true));
    }

    /// How many of the points that were `given` an average piece has.
    pub(super) fn points_per_piece(&self, given: usize) -> usize {
        given / self.pieces.len().max(1)
    }

    /// The corners and the ends of straight sides, in any order.
    pub(super) fn stops(&self, rule: Corners) -> Vec<Stop> {
        let count = self.pieces.len();
        let corner = |at: usize| {
            let before = &self.pieces[(at + count - 1) % count];
            self.corner(before, &self.pieces[at], rule).filter(|_| self.closed || at > 0)
        };
        let mut corners: Vec<Option<Stop>> = (0..count).map(corner).collect();
        let mut stops = Vec::new();
        for (at, piece) in self.pieces.iter().enumerate().filter(|(_, piece)| piece.is_line) {
            let is_end = [at == 0, at + 1 == count].map(|is_end| is_end && !self.closed);
            let is_held = [0, 1].map(|end| is_end[end] || corners[(at + end) % count].is_some());
            let ends =
                [0, 1].map(|end| self.end_of_side(piece, end == 1).filter(|_| !is_held[end]));
            if (0..2).any(|end| !is_held[end] && ends[end].is_none()) || is_held == [true; 2] {
                continue;
            }
            let [start, end] = ends;
            match (start, &mut corners[at]) {
                (Some(start), _) => stops.push(Stop { straight: true, ..start }),
                (None, Some(corner)) => corner.straight = true,
                (None, None) => stops.push(Stop { straight: true, ..self.stop_on(piece, 0) }),
            }
            stops.extend(end);
        }
        stops.extend(corners.into_iter().flatten());
        stops
    }

    fn length(&self, piece: &Primitive) -> f64 {
        self.centres[piece.points.start].distance(self.centres[piece.points.end - 1])
    }

    /// The corner between two pieces, unless noise or a tight bend could explain their angle.
    fn corner(&self, before: &Primitive, after: &Primitive, rule: Corners) -> Option<Stop> {
        let (last, first) = (self.centres[before.points.end - 1], self.centres[after.points.start]);
        let apex = before.best.meet(&after.best, last.midpoint(first), 0.01 * self.distance)?;
        let arms = [-before.best.direction(apex), after.best.direction(apex)];
        let turn = angle(-arms[0], arms[1]).abs();
        let least = match rule {
            Corners::Auto => 0.0,
            Corners::Angle(degrees) => degrees.to_radians(),
            Corners::None | Corners::All => return None,
        };
        // The shorter the pieces, the more of their angle may be a bend that neither shows.
        let shorter = self.length(before).min(self.length(after))
            * if before.is_line || after.is_line { 1.0 } else { ARC_SHARE };
        let hidden = (HIDDEN * (self.distance / shorter).sqrt()).max(LEAST_TURN);
        // Two that cross by so little could as well touch.
        let depth = 0.5 * turn * turn / (before.bent.curvature() - after.bent.curvature()).abs();
        let is_clear = turn > least.max(hidden) && depth > DEPTH * self.distance;

        // The points go over from one piece to the other where that leaves them nearest.
        let count = self.points.len();
        let from = self.starts[before.points.end - before.points.len().min(3)];
        let to = self.starts[after.points.start + (after.points.len() - 1).min(3)];
        let near = (from..if to > from { to } else { to + count }).map(|i| i % count);
        let off = |point: Point, arm: usize| match (point - apex).dot(arms[arm]) {
            0.0.. => [before, after][arm].best.offset(point).abs(),
            _ => point.distance(apex),
        };
        let costs = near.clone().scan(0.0, |cost, i| {
            let [early, late] = [0, 1].map(|arm| off(self.points[i], arm).powi(2));
            Some((i, std::mem::replace(cost, *cost + early - late)))
        });
        let (over, _) = costs.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let misses = near.clone().map(|i| off(self.points[i], 0).min(off(self.points[i], 1)));
        // A sharp tip may reach past the crossing, which is then drawn out to meet it.
        let outward = -(arms[0] + arms[1]).normalize();
        let beyond = near.clone().map(|i| (self.points[i] - apex).dot(outward)).fold(0.0, f64::max);
        let tip = apex + outward * (beyond - NEAR * self.distance).max(0.0);
        let nearest = near.map(|i| self.points[i].distance(apex)).fold(f64::INFINITY, f64::min);
        let step =
            [before, after].map(|piece| self.length(piece) / (piece.points.len() - 1) as f64);
        let reach =
            NEAR * self.distance / (0.5 * turn).cos().max(0.45) + 0.6 * step[0].max(step[1]);
        let is_reached = nearest < reach.min(self.length(before) + self.length(after))
            && misses.fold(0.0, f64::max) < MISS * self.distance;
        (is_clear && is_reached).then(|| Stop::corner(over, tip))
    }

    /// Where a line stops being a straight side, at its start or its `end`, if the outline then
    /// curves well away from it.
    fn end_of_side(&self, line: &Primitive, end: bool) -> Option<Stop> {
        let count = self.centres.len();
        let (tip, way) =
            if end { (line.points.end - 1, 1) } else { (line.points.start, count - 1) };
        let (from, half) = (self.centres[tip], 0.5 * self.length(line));
        let room = if self.closed {
            count
        } else if end {
            count - tip
        } else {
            tip + 1
        };
        let beyond = (0..room.min(4 * line.points.len()))
            .map(|step| self.centres[(tip + step * way) % count]);
        let leaves = |by: f64| {
            let mut near = beyond.clone().take_while(|centre| centre.distance(from) < half);
            near.find(|&centre| line.best.offset(centre).abs() > by * self.distance)
        };
        leaves(DEPARTURE)?;
        // The line has taken in the start of the curve, up to about a quarter of the distance off.
        let back = 0.5 * leaves(4.0)?.distance(from);
        let mut inside =
            (1..line.points.len() / 2).map(|step| if end { tip - step } else { tip + step });
        Some(self.stop_on(line, inside.find(|&at| self.centres[at].distance(from) >= back)?))
    }

    /// A stop on a line, abreast of the first point of a centre.
    fn stop_on(&self, line: &Primitive, centre: usize) -> Stop {
        let (before, point) = (self.starts[centre], self.points[self.starts[centre]]);
        let at = point - line.best.direction(point).turn_90() * line.best.offset(point);
        Stop { corner: false, ..Stop::corner(before, at) }
    }
}

/// Whether a long gap between noisy points is a straight side, and not a stretch of a curve that
/// was missed. `sides` are the points on each side of it, from the gap outwards.
pub(super) fn is_side(sides: [impl Iterator<Item = Point>; 2], gap: Vec2, distance: f64) -> bool {
    /// The most that a curve is taken to leave the line across a gap by, in radians.
    const STEEPEST: f64 = 0.6;
    let mut away = gap;
    let angles = sides.map(|points| {
        away = -away;
        let (mut moments, mut fit) = (Moments::default(), None);
        let points: Vec<Point> = points.collect();
        let centres = Track::new(&points, 0.5 * distance).centres;
        for (count, &centre) in (1..).zip(&centres) {
            moments.add(centre);
            let [_, arc] = moments.fit();
            if count > 2 && arc.error > f64::from(count) * (distance / DEVIATIONS).powi(2) {
                break;
            }
            fit = Some((arc, centre.distance(centres[0])));
        }
        let (arc, length) = fit?;
        let turn = angle(away, arc.direction(centres[0])).abs();
        // A curve is not carried much further than the points that show it.
        (turn < STEEPEST && length > 0.3 * gap.length()).then_some(turn > 4.0 * distance / length)
    });
    !matches!(angles, [Some(a), Some(b)] if a || b)
}
