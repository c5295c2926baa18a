//! A list of points as its turns and chords, which do not depend on where it lies or how it is turned.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Point, Vec2};

/// No turn is taken to be known better than this, in radians.
pub(super) const PRECISION: f64 = 1e-4;

/// The signed angle from one direction to another, in radians.
pub(crate) fn angle(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// The turn at each of a list of distinct points, and the length of the chord after it.
///
/// Indices may run past either end. A ring then goes round again, and an open list repeats its end.
pub(crate) struct Turns {
    turns: Vec<f64>,
    chords: Vec<f64>,
    closed: bool,
}

impl Turns {
    pub(crate) fn new(points: &[Point], closed: bool) -> Self {
        let count = points.len();
        let chord = |i: usize| points[(i + 1) % count] - points[i];
        let turn = |i: usize| {
            let is_end = !closed && (i == 0 || i == count - 1);
            if is_end { 0.0 } else { angle(chord((i + count - 1) % count), chord(i)) }
        };
        let chords = (0..count - usize::from(!closed)).map(|i| chord(i).length()).collect();
        Self { turns: (0..count).map(turn).collect(), chords, closed }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed
    }

    /// The turns in radians, anticlockwise. They are zero at the ends of an open list.
    pub(crate) fn turns(&self) -> &[f64] {
        &self.turns
    }

    pub(super) fn chords(&self) -> &[f64] {
        &self.chords
    }

    #[inline]
    fn get(&self, values: &[f64], index: isize) -> f64 {
        let count = values.len() as isize;
        match values.get(index as usize) {
            Some(&value) => value,
            None if self.closed => values[index.rem_euclid(count) as usize],
            None => values[index.clamp(0, count - 1) as usize],
        }
    }

    pub(super) fn turn(&self, knot: isize) -> f64 {
        self.get(&self.turns, knot)
    }

    pub(super) fn chord(&self, span: isize) -> f64 {
        self.get(&self.chords, span)
    }

    /// The signed curvature of the circle through a point and its two neighbours.
    pub(super) fn curvature(&self, knot: isize) -> f64 {
        let (turn, a, b) = (self.turn(knot), self.chord(knot - 1), self.chord(knot));
        let (short, long) = (a.min(b), a.max(b));
        // The angle between the longer chord and the circle. Past a right angle the circle would
        // widen again, and a spike would pass for a gentle bend.
        let (sine, cosine) = turn.abs().sin_cos();
        let bend = match Vec2::new(short / long + cosine, sine) {
            deflected if deflected.x > 0.0 => sine / deflected.length(),
            deflected => deflected.atan2() / FRAC_PI_2,
        };
        (2.0 * bend / long).copysign(turn)
    }

    /// About the most noise that the points can have, as a standard deviation: a quarter of them are
    /// well within it of a line or a circle through their neighbours.
    pub(super) fn noise(&self) -> f64 {
        /// The standard deviation over the lower quartile, with room to spare.
        const OF_QUARTILE: f64 = 5.0;
        let misfit = |span: isize| {
            let [a, b, c] = [span - 1, span, span + 1].map(|span| self.chord(span));
            let from_line = self.turn(span).abs() + self.turn(span + 1).abs();
            let change = self.curvature(span + 1) - self.curvature(span);
            from_line.min(0.5 * change.abs() * ((a + b) * (b + c)).sqrt())
                / (1.0 / a + 2.0 / b + 1.0 / c)
        };
        // Rounding leaves many points exactly in line, and those say nothing of its size.
        let is_turning =
            |&span: &isize| self.turn(span).abs().min(self.turn(span + 1).abs()) > PRECISION;
        let mut misfits: Vec<f64> =
            (0..self.chords.len() as isize).filter(is_turning).map(misfit).collect();
        match misfits.len() {
            0 => 0.0,
            count => OF_QUARTILE * *misfits.select_nth_unstable_by(count / 4, f64::total_cmp).1,
        }
    }

    /// The median length of the chords.
    pub(super) fn usual_chord(&self) -> f64 {
        let mut chords = self.chords.clone();
        *chords.select_nth_unstable_by(self.chords.len() / 2, f64::total_cmp).1
    }
}

/// The angle between a circle and a chord of it.
pub(super) fn deflection(curvature: f64, chord: f64) -> f64 {
    (0.5 * curvature * chord).clamp(-1.0, 1.0).asin()
}
