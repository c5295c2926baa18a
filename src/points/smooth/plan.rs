//! Where smoothing must stop and start again: at corners, and at the ends of straight sides.

use std::borrow::Cow;

use kurbo::Point;

use super::Stop;
use super::scan::{self, Scan};
use super::track::Track;
use crate::limits::POINTS;
use crate::outline::{Contour, Corners};
use crate::points::{Reading, Turns, centroid};

/// Points are close if their usual chord is shorter than this many smoothing distances.
const CLOSE: f64 = 3.0;
/// A chord is a gap if it is this many times the smoothing distance, and half the usual chord.
const GAP: f64 = 4.0;
/// Noisy points that lie within about this many standard deviations of their centre are one point.
const SAME: f64 = 3.2;
/// Points are clean if their noise is less than these shares of the smoothing distance and of their
/// usual chord.
const CLEAN: [f64; 2] = [0.1, 0.02];
/// Points at even steps of up to this many distances are a scan too, if a line or arc takes in so
/// many of them on average.
const FAR: f64 = 20.0;
const LEAST_IN_PIECE: usize = 8;

/// The points to pass, and the stops among them in order.
pub(super) struct Plan<'a> {
    pub(super) points: Cow<'a, [Point]>,
    pub(super) stops: Vec<Stop>,
    /// Set where the points are too few to hold a curve between them: the standard deviation of
    /// their noise.
    pub(super) sparse: Option<f64>,
}

impl<'a> Plan<'a> {
    /// The plan for a checked contour.
    pub(super) fn new(contour: &'a Contour, distance: f64) -> Self {
        let turns = Turns::new(contour.points(), contour.is_closed());
        let noise = turns.noise();
        let is_clean = noise < (CLEAN[0] * distance).min(CLEAN[1] * turns.usual_chord());
        Self::of_scan(contour, &turns, distance, is_clean).unwrap_or_else(|| {
            // The estimate is rough, and too little noise does more harm than too much.
            Self::of_list(
                contour,
                &turns,
                (!is_clean).then(|| (2.0 * noise).min(distance / scan::DEVIATIONS)),
            )
        })
    }

    /// Where each point counts, the corners and sides are those of the curve through the points.
    fn of_list(contour: &'a Contour, turns: &Turns, noise: Option<f64>) -> Self {
        let (given, closed) = (contour.points(), contour.is_closed());
        // Noise decides the turns between points that all but coincide, so they are read as one.
        let track = noise
            .filter(|_| contour.corner_rule() == Corners::Auto)
            .map(|noise| Track::new(given, SAME * noise));
        let track = track.filter(|track| {
            (4..given.len()).contains(&track.centres.len()) && !contour.has_marks()
        });
        let merged = track.as_ref().map(|track| {
            let centres = track.centres.iter().copied();
            let merged = if closed { Contour::closed(centres) } else { Contour::open(centres) };
            (merged.corners(Corners::Auto), Turns::new(&track.centres, closed))
        });
        let (contour, turns) =
            merged.as_ref().map_or((contour, turns), |(contour, turns)| (contour, turns));
        let before = |knot: usize| track.as_ref().map_or(knot, |track| track.starts[knot]);
        let points = contour.points();
        let reading = Reading::new(points, turns, noise);
        let marked = match contour.corner_rule() {
            Corners::Auto => reading.mark(contour.clone(), turns),
            _ => reading.mark_sides(contour.clone().with_corners(turns), turns),
        };
        let count = points.len();
        let stop = |knot: usize| {
            let straight = marked.is_straight(knot);
            let follows_line = (closed || knot > 0) && marked.is_straight(knot + count - 1);
            let corner = marked.bends_at(knot);
            let tangents =
                marked.tangents_at(knot).map(|tangent| tangent.filter(|_| marked.is_corner(knot)));
            (corner || straight != follows_line).then_some(Stop {
                before: before(knot),
                at: points[knot],
                corner,
                straight,
                tangents,
            })
        };
        let stops = (0..count).filter_map(stop).collect();
        Self { points: given.into(), stops, sparse: Some(reading.noise) }
    }

    fn of_scan(contour: &'a Contour, turns: &Turns, distance: f64, is_clean: bool) -> Option<Self> {
        let (given, closed, rule) = (contour.points(), contour.is_closed(), contour.corner_rule());
        if rule == Corners::All || (0..given.len()).any(|knot| contour.is_straight(knot)) {
            return None;
        }
        let pixel = turns.pixel().filter(|&pixel| pixel < CLOSE * distance);
        let usual = turns.usual_chord();
        let is_gap = |chord: f64| chord > GAP * (0.5 * usual).max(distance);
        let is_close = pixel.is_some() || usual < CLOSE * distance;
        let is_even = || {
            let short = turns.chords().iter().filter(|&&chord| chord < 0.6 * usual).count();
            usual < FAR * distance
                && 20 * short < given.len()
                && turns.chords().iter().all(|&chord| chord < 2.0 * usual)
        };
        if pixel.is_none() && is_clean || !is_close && !is_even() {
            return None;
        }

        // A trace's long chords are rows of pixels, so they are straight however the rest bends.
        let step = pixel.unwrap_or(usual).max(distance);
        let is_side = |span: usize| match pixel {
            Some(_) => true,
            None => is_gap(turns.chords()[span]) && is_side(given, closed, span, distance),
        };
        let (points, places) = filled(given, turns, step, is_side);
        let (ordered, place) = in_own_order(&points, closed);
        let scan = Scan::new(&ordered, closed, distance);
        if pixel.is_none()
            && usual > distance
            && scan.points_per_piece(given.len()) < LEAST_IN_PIECE
        {
            return None;
        }
        let mut stops = place.restore(scan.stops(rule));

        let marked = (0..given.len()).filter(|&knot| contour.is_corner(knot));
        let marked: Vec<Stop> =
            marked.map(|knot| Stop::corner(places(knot), given[knot])).collect();
        let is_marked = |stop: &Stop| {
            let next = marked.partition_point(|mark| mark.before < stop.before);
            let beside = [next, next + marked.len().max(1) - 1]
                .map(|at| marked.get(at % marked.len().max(1)));
            beside.into_iter().flatten().any(|mark| mark.at.distance(stop.at) < GAP * distance)
        };
        stops.retain(|stop| !is_marked(stop));
        stops.extend(marked);
        stops.sort_by_key(|stop| (stop.before, !stop.corner));
        stops.dedup_by_key(|stop| stop.before);
        Some(Self { points, stops, sparse: (!is_close).then_some(distance / scan::DEVIATIONS) })
    }
}

fn is_side(points: &[Point], closed: bool, span: usize, distance: f64) -> bool {
    let (count, gap) = (points.len(), points[(span + 1) % points.len()] - points[span]);
    let side = |first: usize, way: usize, room: usize| {
        let all = (0..if closed { count / 2 } else { room })
            .map(move |step| points[(first + step * way) % count]);
        let from = points[first % count];
        // The limit on their number keeps the time linear where gaps are many.
        all.take(2000).take_while(move |point| point.distance(from) < gap.length())
    };
    scan::is_side(
        [side(span, count - 1, span + 1), side(span + 1, 1, count - span - 1)],
        gap,
        distance,
    )
}

/// The points with more, about `step` apart, along each span that is a side; and the place among
/// them of each given point.
fn filled<'a>(
    given: &'a [Point],
    turns: &Turns,
    step: f64,
    is_side: impl Fn(usize) -> bool,
) -> (Cow<'a, [Point]>, impl Fn(usize) -> usize) {
    let sides: Vec<usize> = (0..turns.chords().len()).filter(|&span| is_side(span)).collect();
    let length: f64 = sides.iter().map(|&span| turns.chords()[span]).sum();
    let step = step.max(length / (given.len() * 200).min(POINTS.most) as f64);
    let (mut points, mut places) = (Vec::new(), Vec::new());
    if !sides.is_empty() {
        let mut sides = sides.into_iter().peekable();
        for (span, &from) in given.iter().enumerate() {
            let parts = sides
                .next_if_eq(&span)
                .map_or(1.0, |_| (turns.chords()[span] / step - 0.5).ceil().max(1.0));
            places.push(points.len());
            let to = given[(span + 1) % given.len()];
            points.extend((0..parts as usize).map(|part| from.lerp(to, part as f64 / parts)));
        }
    }
    let points = if points.is_empty() { given.into() } else { points.into() };
    (points, move |knot: usize| places.get(knot).copied().unwrap_or(knot))
}

/// How a list was put in its own order.
struct Order {
    count: usize,
    first: usize,
    reversed: bool,
    closed: bool,
}

/// The points from a start and in a direction that their shape decides, so that the same corners
/// are found however they are listed.
fn in_own_order(points: &[Point], closed: bool) -> (Vec<Point>, Order) {
    let count = points.len();
    let centre = centroid(points);
    let out = |i: usize| points[i % count].distance_squared(centre);
    let (first, reversed) = if closed {
        let first = (0..count).max_by(|&a, &b| out(a).total_cmp(&out(b))).unwrap_or(0);
        (first, out(first + count / 5) < out(first + count - count / 5))
    } else if out(0) < out(count - 1) {
        (count - 1, true)
    } else {
        (0, false)
    };
    let order = Order { count, first, reversed, closed };
    ((0..count).map(|i| points[order.given(i)]).collect(), order)
}

impl Order {
    fn given(&self, own: usize) -> usize {
        (self.first + if self.reversed { self.count - own } else { own }) % self.count
    }

    /// Stops among the ordered points, as stops among the given ones.
    fn restore(&self, mut stops: Vec<Stop>) -> Vec<Stop> {
        if self.reversed {
            // What was the side after a stop is now the side after the next.
            stops.sort_by_key(|stop| stop.before);
            let ends_straight = !self.closed && stops.last().is_some_and(|stop| stop.straight);
            let mut straight = self.closed && stops.last().is_some_and(|stop| stop.straight);
            stops.iter_mut().for_each(|stop| std::mem::swap(&mut stop.straight, &mut straight));
            if ends_straight {
                stops.push(Stop {
                    corner: false,
                    straight,
                    ..Stop::corner(self.count, Point::ZERO)
                });
            }
            stops.retain(|stop| self.closed || stop.before > 0);
        }
        for stop in &mut stops {
            stop.before = self.given(if self.reversed {
                (stop.before + self.count - 1) % self.count
            } else {
                stop.before
            });
        }
        stops
    }
}
