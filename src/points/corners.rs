//! Finding the corners in a list of points.
//!
//! A short ring may be judged as a whole. Otherwise every sizeable turn starts as a corner. Those
//! that lie in an arc of like turns are struck off, and then, in a chain, each one that does not
//! stand out from a smooth neighbour. What is left stands out, or has only corners for neighbours,
//! as in a gear or a star.

use kurbo::{Point, Vec2};

use super::ring::{self, Verdict};
use crate::outline::Corners;

/// A turn below this, in degrees, is a corner only between straight sides.
const SLIGHT: f64 = 10.0;
/// Beside a turn this many times larger, a point is on a straight side.
const STRAIGHT: f64 = 100.0;
/// From here on, a turn stands out if it is twice its neighbour's. A slight one needs six times.
const PLAIN: f64 = 30.0;
/// A turn from here on is smooth only beside one that is nearly as large, or at the tip of a ramp.
const SHARP: f64 = 80.0;

/// The signed angle from one direction to another, in degrees.
pub(crate) fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to)).to_degrees()
}

/// The turn at each of a list of distinct points, and the length of the chord after it.
pub(crate) struct Turns {
    degrees: Vec<f64>,
    chords: Vec<f64>,
    closed: bool,
    verdict: Option<Verdict>,
}

impl Turns {
    pub(crate) fn new(points: &[Point], closed: bool) -> Self {
        let count = points.len();
        let chord = |i: usize| points[(i + 1) % count] - points[i];
        let turn = |i: usize| {
            let is_end = !closed && (i == 0 || i == count - 1);
            if is_end { 0.0 } else { angle(chord((i + count - 1) % count), chord(i)) }
        };
        let chords = (0..count).map(|i| chord(i).length()).collect();
        let degrees: Vec<f64> = (0..count).map(turn).collect();
        let verdict = closed.then(|| ring::verdict(points, &degrees)).flatten();
        Self { degrees, chords, closed, verdict }
    }

    /// Whether the points as a whole show that they have no corner.
    pub(super) fn are_smooth(&self) -> bool {
        self.verdict == Some(Verdict::Smooth)
    }

    pub(crate) fn degrees(&self) -> &[f64] {
        &self.degrees
    }

    /// For each point, whether it is a corner.
    pub(crate) fn corners(&self, rule: Corners) -> Vec<bool> {
        /// So that a turn of exactly the given angle counts, whatever its rounding.
        const ROUNDING: f64 = 1e-6;
        let least = match rule {
            Corners::Auto => return self.standing_out(),
            Corners::None => f64::INFINITY,
            Corners::All => 0.0,
            Corners::Angle(degrees) => degrees,
        };
        let turns = self.degrees.iter().enumerate();
        turns.map(|(i, turn)| !self.is_end(i) && turn.abs() >= least - ROUNDING).collect()
    }

    /// The spans that are far longer and far flatter than the arcs on either side.
    pub(super) fn straights<'a>(&'a self, corner: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
        let leaves_arc = |end: usize, side: isize, long: f64| {
            let Some(next) = self.beside(end, side).filter(|&next| !corner[next]) else {
                return false;
            };
            let [before, after] = self.chords_at(next);
            let curvature = self.degrees[next].abs() / (before + after);
            long >= 4.0 * before.max(after) && self.degrees[end].abs() / long < 0.3 * curvature
        };
        (0..self.degrees.len()).filter(move |&from| {
            let Some(to) = self.beside(from, 1) else { return false };
            let fits = |end, side| corner[end] || leaves_arc(end, side, self.chords[from]);
            !(self.are_smooth() || corner[from] && corner[to]) && fits(from, -1) && fits(to, 1)
        })
    }

    fn standing_out(&self) -> Vec<bool> {
        let count = self.degrees.len();
        if let Some(verdict) = self.verdict {
            return vec![verdict == Verdict::Polygon; count];
        }
        let turning: f64 = self.degrees.iter().map(|turn| turn.abs()).sum();
        // An outline with a dent or two. One with teeth turns much further.
        let is_blob = turning < 600.0;
        let mut corner: Vec<bool> = (0..count).map(|i| self.is_candidate(i, is_blob)).collect();
        let mut doubted: Vec<usize> = (0..count).filter(|&i| corner[i]).collect();
        while let Some(i) = doubted.pop() {
            if corner[i] && self.blends_in(i, &corner) {
                corner[i] = false;
                doubted.extend([-1, 1].into_iter().filter_map(|side| self.beside(i, side)));
            }
        }
        let is_convex = self.closed && turning < 361.0;
        if is_convex && corner.iter().all(|&corner| corner) && self.is_round() {
            corner.fill(false);
        }
        corner
    }

    /// Whether a convex ring of a few sharp turns is more likely a circle or an egg than a polygon.
    fn is_round(&self) -> bool {
        let count = self.degrees.len();
        let boxy = (0..count).filter(|&i| self.is_right_angle(i)).count() >= (count - 2).min(2);
        spread(&self.chords) < if boxy { 1.02 } else { 2.0 }
    }

    fn is_candidate(&self, i: usize, is_blob: bool) -> bool {
        let size = self.degrees[i].abs();
        let [before, after] = [-1, 1].map(|side| self.along(i, side));
        let (low, high) = (before.min(after), before.max(after));
        if size < SLIGHT {
            // Rounded coordinates make short straight stretches too, but with slight turns side by
            // side all about.
            let is_slight = |at| (size / STRAIGHT..SLIGHT).contains(&self.along(i, at).abs());
            return size > 0.1
                && size > STRAIGHT * low.abs().max(high.abs())
                && (-8..8).all(|at| !(is_slight(at) && is_slight(at + 1)));
        }
        let in_wave = size < PLAIN && -low > size / 6.0 && -low < PLAIN;
        let on_ramp = size < 45.0 && high > 2.5 * size && low > size / 4.0;
        let (most_spread, most_turn) = if is_blob { (2.5, 100.0) } else { (1.5, SHARP) };
        let in_arc = spread(&[low, size, high]) <= most_spread && size.max(high) < most_turn;
        let falls_away = |side| self.along(i, 2 * side) < 0.75 * self.along(i, side);
        let on_crest =
            size < SHARP && high < size && size < 4.5 * low && falls_away(-1) && falls_away(1);
        let is_curved = low > 0.0
            && (in_arc || on_crest)
            && spread(&self.chords_at(i)) <= 3.0
            && !(-1..=1).filter_map(|side| self.beside(i, side)).any(|j| self.is_right_angle(j));
        !(in_wave || on_ramp || is_curved || self.tops_wave(i) || self.is_scattered_on_circle(i))
    }

    /// Whether the turns fall away steadily on both sides, until they are in the other sense.
    /// Beside a true corner they drop at once, and then stay level.
    fn tops_wave(&self, i: usize) -> bool {
        let size = self.degrees[i].abs();
        let sides = [-1, 1].map(|side| (self.along(i, side), self.along(i, 2 * side)));
        // Two equal turns are the ends of a tooth's land.
        let falls =
            |&(near, far): &(f64, f64)| near < 0.99 * size && near - far > 0.25 * (size - near);
        size < SHARP
            && sides.iter().all(falls)
            && sides.iter().any(|&(_, far)| far < 0.0)
            && sides.iter().any(|&(near, _)| near.abs() > size / STRAIGHT)
            && spread(&self.chords_at(i)) <= 3.0
    }

    /// Whether a point and its neighbours lie on one circle, at gaps that all differ. The corners
    /// of a polygon, or of a flat on a shaft, may lie on a circle too, but among equal gaps.
    fn is_scattered_on_circle(&self, i: usize) -> bool {
        let curvature = |at: usize| {
            let ([a, b], turn) = (self.chords_at(at), self.degrees[at].to_radians());
            turn.sin() * self.degrees[i].signum()
                / (a * a + b * b + 2.0 * a * b * turn.cos()).sqrt()
        };
        let five: Vec<usize> = (-2..=2).filter_map(|offset| self.beside(i, offset)).collect();
        let differ = |a: usize, b: usize| spread(&[self.chords[a], self.chords[b]]) > 1.001;
        let curvatures: Vec<f64> = five.iter().map(|&at| curvature(at)).collect();
        self.degrees.len() > 4
            && self.degrees[i].abs() < SHARP
            && curvatures.iter().all(|&curvature| curvature > 0.0)
            && spread(&curvatures) < 1.05
            && (0..five.len()).all(|a| (0..a).all(|b| differ(five[a], five[b])))
    }

    /// Whether a turn fails to stand out from those of its neighbours that are smooth.
    fn blends_in(&self, i: usize, corner: &[bool]) -> bool {
        let size = self.degrees[i].abs();
        let needed = match size {
            _ if self.closed && self.is_right_angle(i) => 1.0,
            SHARP.. => 1.4,
            PLAIN.. => 2.0,
            _ => 2.0 + 4.0 * (PLAIN - size) / (PLAIN - SLIGHT),
        };
        let smooth = |side| self.beside(i, side).filter(|&next| !corner[next]);
        let like = |side| match smooth(side) {
            // An end says nothing, so the turn beside it is a corner only after a straight stretch.
            Some(next) if self.is_end(next) => {
                let inner = self.beside(i, -side).filter(|&inner| !self.is_end(inner));
                inner.is_none_or(|inner| 6.0 * self.degrees[inner].abs() > size)
            }
            Some(next) => needed * self.degrees[next].abs() > size,
            None => false,
        };
        // Towards the tip of a slim ellipse the turns grow; beside a true corner they do not.
        let ramps = |side| {
            let (near, far) = (self.along(i, side), self.along(i, 2 * side));
            let growth = if far > 0.0 { (near / far).clamp(1.0, 2.5) } else { 1.0 };
            smooth(side).is_some() && 2.0 * near * growth > size + 1e-3
        };
        // The tip may also fall between two points.
        let twin = |side| size < SHARP && (0.7 * size..1.4 * size).contains(&self.along(i, side));
        [-1, 1].into_iter().any(|side| like(side) || ramps(side) && (ramps(-side) || twin(-side)))
    }

    fn is_end(&self, i: usize) -> bool {
        !self.closed && (i == 0 || i == self.degrees.len() - 1)
    }

    fn is_right_angle(&self, i: usize) -> bool {
        (self.degrees[i].abs() - 90.0).abs() < 0.5
    }

    fn beside(&self, i: usize, offset: isize) -> Option<usize> {
        let (at, count) = (i as isize + offset, self.degrees.len() as isize);
        if (0..count).contains(&at) {
            return Some(at as usize);
        }
        self.closed.then(|| at.rem_euclid(count) as usize)
    }

    /// A nearby turn, positive if it is in the same sense as the turn at `i`.
    fn along(&self, i: usize, offset: isize) -> f64 {
        self.beside(i, offset).map_or(0.0, |at| self.degrees[at] * self.degrees[i].signum())
    }

    fn chords_at(&self, i: usize) -> [f64; 2] {
        [self.chords[self.beside(i, -1).unwrap_or(i)], self.chords[i]]
    }
}

/// The largest of some positive numbers over the smallest.
pub(super) fn spread(sizes: &[f64]) -> f64 {
    sizes.iter().copied().fold(0.0, f64::max) / sizes.iter().copied().fold(f64::INFINITY, f64::min)
}
